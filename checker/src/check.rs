//! A whole check: from the files to a verdict.

use std::io::Read;

use crate::diagnosis;
use crate::dimacs::{self, Role};
use crate::error::{Error, Input, Position, Problem, error_in};
use crate::memory::OutOfMemory;
use crate::options::Options;
use crate::proof::Step;
use crate::report::{Report, Verdict, Warning};
use crate::rules::{Checker, Failure};
use crate::scanner::Scanner;
use crate::steps::{Steps, Tally};
use crate::target::Target;

/// Checks that the LRAT `proof` refutes `formula` or, given a `target`, transforms it into the
/// target.
///
/// The inputs are plain bytes and need no buffering. The formula and then the target are read to
/// their ends, and the proof to its end or its first invalid step. What follows the empty clause is
/// only parsed, and at worst a warning. A proof whose reader fails with
/// [`UnexpectedEof`](std::io::ErrorKind::UnexpectedEof), as a decompressor does on a cut stream,
/// counts as cut off there. To cancel a check, let a reader fail.
///
/// # Errors
///
/// When an input cannot be read or is malformed, or memory is refused. A wrong proof is not an
/// error: its verdict is [`Verdict::Refused`].
pub fn check(
    formula: impl Read,
    proof: impl Read,
    target: Option<&mut dyn Read>,
) -> Result<Report, Error> {
    check_with(formula, proof, target, &Options::default())
}

/// Like [`check`], for a proof in any [`Format`](crate::options::Format) and under assumptions.
///
/// ```
/// use drat2lrat_checker::{Format, Options, Verdict, check_with};
///
/// // The assumption -4 gets the id 6. The lemma 1 has a witness that makes 1, -2 and 3 true.
/// let formula = "p cnf 4 5  1 2 0  -1 -2 0  -1 3 0  -2 4 0  -3 4 0";
/// let proof = "7 1 1 -2 3 0 1 -5 4 0\n8 0 7 3 5 6 0\n";
/// let options = Options::new(Format::Lpr).assuming([-4]);
/// let report = check_with(formula.as_bytes(), proof.as_bytes(), None, &options)?;
/// assert_eq!(report.verdict, Verdict::Refuted);
/// # Ok::<(), drat2lrat_checker::Error>(())
/// ```
///
/// # Errors
///
/// As for [`check`], and when the [assumptions](Options::assumptions) are not allowed.
pub fn check_with(
    mut formula: impl Read,
    mut proof: impl Read,
    target: Option<&mut dyn Read>,
    options: &Options,
) -> Result<Report, Error> {
    validate_options(options, target.is_some())?;
    let mut run = Run::new(options);
    let mut tally = run.read_formula(&mut formula, &options.assumptions)?;
    if let Some(target) = target {
        tally.warnings.extend(run.read_target(target)?);
    }
    run.judge(Steps::open(&mut proof, options.format, tally)?)
}

/// Like [`check_with`], for a refutation of a formula together with the `extra` clauses of a second
/// DIMACS file. The ids run through the formula, the assumptions, and then the extra clauses.
///
/// [`Verdict::Refuted`] then says nothing about the formula alone, unless
/// [`extra_clauses`](crate::Statistics::extra_clauses) is 0.
///
/// ```
/// use drat2lrat_checker::{Options, Verdict, check_with_extra};
///
/// let [formula, extra, proof] = ["p cnf 1 1  1 0", "p cnf 1 1  -1 0", "3 0 1 2 0"].map(str::as_bytes);
/// let report = check_with_extra(formula, extra, proof, &Options::default())?;
/// assert_eq!((report.verdict, report.statistics.extra_clauses), (Verdict::Refuted, 1));
/// # Ok::<(), drat2lrat_checker::Error>(())
/// ```
///
/// # Errors
///
/// As for [`check_with`]. Errors and warnings call the second file [`Input::Target`].
pub fn check_with_extra(
    mut formula: impl Read,
    mut extra: impl Read,
    mut proof: impl Read,
    options: &Options,
) -> Result<Report, Error> {
    validate_options(options, false)?;
    let mut run = Run::new(options);
    let mut tally = run.read_formula(&mut formula, &options.assumptions)?;
    let warnings = read_dimacs(&mut extra, Role::Extra, |_, clause| {
        tally.statistics.extra_clauses += 1;
        run.add_original(clause)
    })?;
    tally.warnings.extend(warnings);
    run.judge(Steps::open(&mut proof, options.format, tally)?)
}

/// Reads a formula or a target as a check would, stores nothing of it, and returns the warnings.
///
/// # Errors
///
/// When a check would fail on it: it cannot be read, or is malformed.
pub fn validate(mut dimacs: impl Read, input: Input) -> Result<Vec<Warning>, Error> {
    let role = match input {
        Input::Target => Role::Target,
        _ => Role::Formula,
    };
    read_dimacs(&mut dimacs, role, |_, _| Ok(()))
}

/// Hands each clause of a DIMACS file to `add`, with the place where it starts. Returns the warnings.
pub fn read_dimacs(
    reader: &mut dyn Read,
    role: Role,
    add: impl FnMut(Position, &[i32]) -> Result<(), OutOfMemory>,
) -> Result<Vec<Warning>, Error> {
    let mut scanner = Scanner::open(reader, role.input())?;
    let warnings = dimacs::read(&mut scanner, role, add);
    warnings.map_err(|error| diagnosis::on_formula(error, scanner.ahead()))
}

/// Fails if the assumptions are not literals, or are given together with a target.
pub fn validate_options(options: &Options, has_target: bool) -> Result<(), Error> {
    validate_assumptions(&options.assumptions)?;
    if has_target && !options.assumptions.is_empty() {
        let message = "a check with a target takes no assumptions";
        return Err(bad_options(message.into()));
    }
    Ok(())
}

pub fn validate_assumptions(assumptions: &[i32]) -> Result<(), Error> {
    match assumptions.iter().find(|&&x| x == 0 || x == i32::MIN) {
        Some(number) => Err(bad_options(format!(
            "cannot assume {number}: it is no literal"
        ))),
        None => Ok(()),
    }
}

fn bad_options(message: String) -> Error {
    error_in(Input::Formula, Problem::Options(message))
}

#[derive(Default)]
struct Run {
    checker: Checker,
    /// How many clauses the proof starts from. They have the ids from 1 on.
    originals: u64,
    has_empty_original: bool,
    target: Option<Target>,
}

impl Run {
    fn new(options: &Options) -> Self {
        Run {
            checker: Checker::new(options.format),
            ..Run::default()
        }
    }

    fn add_original(&mut self, clause: &[i32]) -> Result<(), OutOfMemory> {
        self.originals += 1;
        self.has_empty_original |= clause.is_empty();
        self.checker.add_original(self.originals, clause)
    }

    /// Adds the clauses of the formula, and then a unit clause for each assumption.
    fn read_formula(&mut self, reader: &mut dyn Read, assumptions: &[i32]) -> Result<Tally, Error> {
        let mut tally = Tally::default();
        let mut last = Position::Line(1);
        tally.warnings = read_dimacs(reader, Role::Formula, |start, clause| {
            last = start;
            self.add_original(clause)
        })?;
        tally.statistics.clauses = self.originals;
        for &literal in assumptions {
            let added = self.add_original(&[literal]);
            added.map_err(|OutOfMemory| Error::new(Input::Formula, last, Problem::OutOfMemory))?;
        }
        Ok(tally)
    }

    fn read_target(&mut self, reader: &mut dyn Read) -> Result<Vec<Warning>, Error> {
        let target = self.target.insert(Target::default());
        read_dimacs(reader, Role::Target, |start, it| target.push(start, it))
    }

    fn judge(self, mut steps: Steps) -> Result<Report, Error> {
        let verdict = self.verdict(&mut steps)?;
        Ok(steps.report(verdict))
    }

    /// Every success of a proof is decided here.
    fn verdict(mut self, steps: &mut Steps) -> Result<Verdict, Error> {
        // An unsatisfiable formula can be transformed into any target.
        let unsatisfiable = match self.target {
            Some(_) => Verdict::Transformed,
            None => Verdict::Refuted,
        };
        while let Some(result) = steps.next(|step| self.apply(step))? {
            match result {
                Ok(false) => {}
                Ok(true) => return Ok(unsatisfiable),
                Err(Failure::OutOfMemory) => return Err(steps.out_of_memory()),
                Err(Failure::Invalid(reason)) => {
                    return steps.refuse_latest(reason).map(Verdict::Refused);
                }
            }
        }
        match self.target {
            _ if self.has_empty_original => Ok(unsatisfiable),
            None => Ok(Verdict::Refused(steps.refuse_end())),
            Some(target) => {
                reach(&target, self.checker).map_err(|OutOfMemory| steps.out_of_memory())
            }
        }
    }

    /// Returns whether the step has added the empty clause.
    #[inline(always)]
    fn apply(&mut self, step: Step) -> Result<bool, Failure> {
        match step {
            Step::Add(addition) => {
                self.checker.add_lemma(&addition)?;
                Ok(addition.lemma.is_empty())
            }
            Step::Delete(ids) => {
                ids.iter().for_each(|&id| self.checker.delete(id));
                Ok(false)
            }
        }
    }
}

/// The verdict on a transformation whose steps were all valid.
fn reach(target: &Target, checker: Checker) -> Result<Verdict, OutOfMemory> {
    let (variables, clauses) = checker.into_clauses();
    let missing = target.first_missing(&variables, clauses)?;
    Ok(missing.map_or(Verdict::Transformed, Verdict::Refused))
}
