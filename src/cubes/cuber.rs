//! Splitting a subproblem with the user's cuber. Nothing that it writes is trusted.

use std::collections::HashSet;
use std::convert::Infallible;
use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::ops::ControlFlow;
use std::process::{Command, Stdio};

use bstr::ByteSlice;

use super::list::read_cubes;
use crate::control::Control;
use crate::error::Result;
use crate::io::files::Files;
use crate::judge::cubes::cube::{Cube, Subproblem};
use crate::judge::input::source::Source;
use crate::solve::command::{append_missing, with_paths};
use crate::solve::plain::PlainFormula;
use crate::sys::child::{Child, Exit, signal_name};
use crate::sys::temporary::{Folder, cannot_write};
use crate::text::shortened;

/// What stands for each of its files in a cuber's arguments.
const MARKS: [&str; 2] = ["{cnf}", "{cubes}"];

/// How many of the last bytes on a cuber's standard error are kept.
const LONGEST_MESSAGE: usize = 1 << 12;

/// The clauses that a subproblem adds to the formula.
pub fn extra_clauses(problem: &Subproblem) -> Vec<Vec<i32>> {
    let units = problem.cube.literals().iter().map(|&literal| vec![literal]);
    (units.chain(problem.premises.iter().map(Cube::negation))).collect()
}

/// The cubes into which a split divides a subproblem: its own cube, extended by each of `cubes`.
/// Those that bring no progress are left out. They add no literal, contradict themselves, or are
/// already among the premises.
pub fn parts_of(problem: &Subproblem, cubes: &[Cube]) -> Vec<Cube> {
    let own = problem.cube.literals();
    let mut known: HashSet<_> = problem.premises.iter().map(Cube::digest).collect();
    known.insert(problem.cube.digest());
    let extend = |cube: &Cube| {
        let mut seen = HashSet::new();
        let mut literals = [own, cube.literals()].concat();
        literals.retain(|&literal| seen.insert(literal));
        let is_consistent = literals.iter().all(|literal| !seen.contains(&-literal));
        let part = Cube::try_from(literals).ok().filter(|_| is_consistent)?;
        known.insert(part.digest()).then_some(part)
    };
    cubes.iter().filter_map(extend).collect()
}

/// Runs a cuber on a subproblem, and returns the cubes that it writes. The inner error says why
/// they are of no use.
pub fn split(
    cuber: &[OsString],
    formula: &PlainFormula,
    problem: &Subproblem,
    control: &Control,
) -> Result<Result<Vec<Cube>, String>> {
    let folder = Folder::create()?;
    let [input, output] = ["formula.cnf", "cubes"].map(|name| folder.path().join(name));
    let file = File::create(&input).map_err(cannot_write)?;
    let header = formula.write(&extra_clauses(problem), file, control)?;
    let mut words = cuber.to_vec();
    append_missing(&mut words, MARKS);
    let words = with_paths(&words, [(MARKS[0], &input), (MARKS[1], &output)]);

    let cubes = run(&words, control).and_then(|()| {
        if !output.is_file() {
            return Err("the cuber wrote no cubes".into());
        }
        let source = Source::open(&output, &mut Files::new(control.stop()));
        let mut source = source.map_err(|error| error.to_string())?;
        source.name = "the cuber's output".into();
        read_cubes(source).map_err(|error| error.to_string())
    });
    control.proceed()?;
    // A formula has only so many cubes, so without new variables the splitting comes to an end.
    let is_new = |literal: &&i32| u64::from(literal.unsigned_abs()) > header.variables;
    Ok(cubes.and_then(|cubes| {
        if let Some(literal) = cubes.iter().flat_map(Cube::literals).find(is_new) {
            Err(format!(
                "the cuber's literal {literal} is not in the formula"
            ))
        } else if parts_of(problem, &cubes).is_empty() {
            Err("the cuber made no progress".into())
        } else {
            Ok(cubes)
        }
    }))
}

/// Runs the cuber to its end. It may exit as a solver does, as march_cu does if it has an answer.
fn run(words: &[OsString], control: &Control) -> Result<(), String> {
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).stdin(Stdio::null());
    command.stdout(Stdio::null()).stderr(Stdio::piped());
    let mut said = Vec::new();
    let mut follow = || -> io::Result<Exit> {
        let Ok(exit) = Child::spawn(&mut command, control.stop())?.follow(|printed| {
            said.extend(printed.map_or(&[][..], |(_, bytes)| bytes));
            said.drain(..said.len().saturating_sub(LONGEST_MESSAGE));
            ControlFlow::<Infallible>::Continue(())
        })?;
        Ok(exit)
    };
    let failure = match follow() {
        Ok(Exit::Code(0 | 10 | 20)) => return Ok(()),
        Ok(Exit::Code(code)) => format!("the cuber ended with exit code {code}"),
        Ok(Exit::Signal(number)) => format!("the cuber died of {}", signal_name(number)),
        Err(cause) => format!("cannot run the cuber {}: {cause}", words[0].display()),
    };
    Err(match said.trim_ascii().lines().next_back() {
        Some(message) => format!("{failure}: {}", shortened(message.as_bstr())),
        None => failure,
    })
}
