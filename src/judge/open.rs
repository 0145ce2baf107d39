//! From the inputs that a caller names to the bytes that the checkers read.
//!
//! This is trusted: formula, target, assumptions and trusted clauses must reach the checkers as the
//! caller gave them.

use std::collections::HashSet;
use std::io::{self, Read, Write};

use super::input::source::Source;
use crate::claim::{Claim, Input};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::files::Files;

/// Opens the inputs of a claim, and reads nothing yet. Reading them will report progress.
pub fn open(claim: Claim, files: &mut Files, control: &Control) -> Result<Claim<Source>> {
    if claim.target.is_some() && !claim.assumptions.is_empty() {
        return Err(Error::Usage(
            "a claim with a target takes no assumptions".into(),
        ));
    }
    if claim.trusted.is_some() {
        admit_trust(&claim)?;
    }
    admit_assumptions(&claim.assumptions, control)?;
    let mut open =
        |input, activity| Source::open(input, files).map(|it| follow(it, activity, control));
    Ok(Claim {
        formula: open(claim.formula, "reading the formula")?,
        proof: open(claim.proof, "reading the proof")?,
        target: (claim.target.map(|it| open(it, "reading the target"))).transpose()?,
        assumptions: claim.assumptions,
        trusted: (claim
            .trusted
            .map(|it| open(it, "reading the trusted clauses")))
        .transpose()?,
    })
}

/// Refuses a claim that cannot have trusted clauses.
pub fn admit_trust(claim: &Claim) -> Result<()> {
    let refusal = "a claim with a target takes no trusted clauses";
    match claim.target {
        Some(_) => Err(Error::Usage(refusal.into())),
        None => Ok(()),
    }
}

/// Refuses assumptions that are no literals, and warns of those that contradict each other.
pub fn admit_assumptions(assumptions: &[i32], control: &Control) -> Result<()> {
    if let Some(number) = first_non_literal(assumptions) {
        return Err(Error::Usage(format!(
            "cannot assume {number}: the variables of literals run from 1 to 2147483647"
        )));
    }
    let mut earlier = HashSet::new();
    let contradicts = |&&literal: &&i32| earlier.insert(literal) && earlier.contains(&-literal);
    if let Some(literal) = assumptions.iter().find(contradicts) {
        let variable = literal.unsigned_abs();
        let warning = format_args!(
            "the assumptions contradict each other: they hold both {variable} and -{variable}, so \
             every formula is unsatisfiable under them"
        );
        control.warn("contradictory assumptions", warning);
    }
    Ok(())
}

/// Wraps a source, so that reading it reports the progress of `activity` and heeds cancellation.
pub fn follow(source: Source, activity: &'static str, control: &Control) -> Source {
    let (name, control) = (source.name.clone(), control.clone());
    let reporting = ReportingReader {
        source,
        activity,
        control,
    };
    Source::new(name, reporting)
}

struct ReportingReader {
    source: Source,
    activity: &'static str,
    control: Control,
}

impl Read for ReportingReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.source.progress();
        let told = (self.control).progress(self.activity, read.done(), read.total());
        told.map_err(io::Error::other)?;
        self.source.read(buffer)
    }
}

impl Input {
    /// A formula in memory, which messages call `name`. It counts as one clause a line, after a
    /// line for the header.
    ///
    /// # Errors
    ///
    /// If a clause holds 0 or `i32::MIN`.
    pub fn clauses(name: impl Into<String>, clauses: &[impl AsRef<[i32]>]) -> Result<Self> {
        Ok(Input::bytes(name, dimacs_of(clauses)?))
    }
}

/// Clauses as a DIMACS file. The checkers get this text, so it is not left to the elaborator's
/// writer.
pub(super) fn dimacs_of(clauses: &[impl AsRef<[i32]>]) -> Result<Vec<u8>> {
    let literals = clauses.iter().flat_map(|clause| clause.as_ref());
    let variables = literals.map(|literal| literal.unsigned_abs()).max();
    let mut text = format!("p cnf {} {}\n", variables.unwrap_or(0), clauses.len()).into_bytes();
    for clause in clauses {
        write_clause(&mut text, clause.as_ref())?;
    }
    Ok(text)
}

/// Appends a line of DIMACS.
fn write_clause(text: &mut Vec<u8>, clause: &[i32]) -> Result<()> {
    if let Some(number) = first_non_literal(clause) {
        return Err(Error::not_a_literal(number));
    }
    for literal in clause {
        write!(text, "{literal} ").expect("a vector takes every byte");
    }
    text.extend(b"0\n");
    Ok(())
}

fn first_non_literal(numbers: &[i32]) -> Option<i32> {
    (numbers.iter().copied()).find(|&number| number == 0 || number == i32::MIN)
}
