//! A whole check: from the files to a verdict.

use std::io::Read;

use crate::advice::{self, Clues};
use crate::dimacs;
use crate::error::{Error, Input, Position, Problem};
use crate::memory::{OutOfMemory, try_copy};
use crate::options::Options;
use crate::proof::{Proof, Step};
use crate::report::{Refusal, Report, Statistics, Verdict, Warning};
use crate::rules::{Checker, Failure};
use crate::scanner::Scanner;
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
    run.read_formula(&mut formula, &options.assumptions)?;
    if let Some(target) = target {
        run.read_target(target)?;
    }
    run.judge(&mut proof, options)
}

/// Reads a formula or a target as a check would, stores nothing of it, and returns the warnings.
///
/// # Errors
///
/// When a check would fail on it: it cannot be read, or is malformed.
pub fn validate(mut dimacs: impl Read, input: Input) -> Result<Vec<Warning>, Error> {
    read_dimacs(&mut dimacs, input, |_, _| Ok(()))
}

fn read_dimacs(
    reader: &mut dyn Read,
    input: Input,
    add: impl FnMut(Position, &[i32]) -> Result<(), OutOfMemory>,
) -> Result<Vec<Warning>, Error> {
    let mut scanner = Scanner::open(reader, input)?;
    dimacs::read(&mut scanner, add).map_err(|error| advice::on_formula(error, scanner.ahead()))
}

fn validate_options(options: &Options, has_target: bool) -> Result<(), Error> {
    let assumptions = &options.assumptions;
    let message = match assumptions.iter().find(|&&x| x == 0 || x == i32::MIN) {
        Some(number) => format!("cannot assume {number}: it is no literal"),
        None if has_target && !assumptions.is_empty() => {
            "a check with a target takes no assumptions".to_string()
        }
        None => return Ok(()),
    };
    let problem = Problem::Options(message);
    Err(Error::new(Input::Formula, Position::Line(1), problem))
}

/// Why the steps of a proof came to an end.
enum End {
    EmptyClause,
    InvalidStep(Refusal),
    NoMoreSteps,
    /// The file ends inside the step that starts here.
    CutOff(Position),
}

#[derive(Default)]
struct Run {
    checker: Checker,
    formula_has_empty_clause: bool,
    target: Option<Target>,
    statistics: Statistics,
    warnings: Vec<Warning>,
}

impl Run {
    fn new(options: &Options) -> Self {
        Run {
            checker: Checker::new(options.format),
            ..Run::default()
        }
    }

    /// The clauses get the ids from 1 on, and the assumptions the next ones.
    fn read_formula(&mut self, reader: &mut dyn Read, assumptions: &[i32]) -> Result<(), Error> {
        let mut last = Position::Line(1);
        self.warnings = read_dimacs(reader, Input::Formula, |start, clause| {
            last = start;
            self.statistics.clauses += 1;
            self.formula_has_empty_clause |= clause.is_empty();
            self.checker.add_original(self.statistics.clauses, clause)
        })?;
        for (id, &literal) in (self.statistics.clauses + 1..).zip(assumptions) {
            let added = self.checker.add_original(id, &[literal]);
            added.map_err(|OutOfMemory| Error::new(Input::Formula, last, Problem::OutOfMemory))?;
        }
        Ok(())
    }

    fn read_target(&mut self, reader: &mut dyn Read) -> Result<(), Error> {
        let target = self.target.insert(Target::default());
        let add = |start, clause: &[i32]| target.push(start, clause);
        self.warnings
            .extend(read_dimacs(reader, Input::Target, add)?);
        Ok(())
    }

    fn judge(mut self, reader: &mut dyn Read, options: &Options) -> Result<Report, Error> {
        let scanner = Scanner::open(reader, Input::Proof)?;
        let mut clues = Clues::new(scanner.ahead(), options.format);
        let mut proof = Proof::new(scanner, options.format);

        let end = self.apply_steps(&mut proof, &mut clues);
        let end = end.map_err(|error| clues.on_error(error, proof.scanner().ahead()))?;
        match end {
            End::EmptyClause => self.parse_the_rest(&mut proof),
            // A cut proof is judged by its whole steps, which in these cases may be enough.
            End::CutOff(start) if self.target.is_some() || self.formula_has_empty_clause => {
                self.warn(Refusal::CutOff(start).to_string());
            }
            _ => {}
        }

        let verdict = self.verdict(end);
        let verdict = verdict.map_err(|OutOfMemory| proof.scanner().out_of_memory())?;
        Ok(Report {
            advice: clues.on_verdict(&verdict, &self.statistics),
            verdict,
            warnings: self.warnings,
            statistics: self.statistics,
        })
    }

    fn apply_steps(&mut self, proof: &mut Proof, clues: &mut Clues) -> Result<End, Error> {
        loop {
            let addition = match proof.next_step() {
                Ok(Some(Step::Add(addition))) => addition,
                Ok(Some(Step::Delete(ids))) => {
                    ids.iter().for_each(|&id| self.checker.delete(id));
                    self.statistics.deletions += 1;
                    continue;
                }
                Ok(None) => return Ok(End::NoMoreSteps),
                Err(error) if matches!(error.problem, Problem::CutOff) => {
                    return Ok(End::CutOff(proof.start_of_step()));
                }
                Err(error) => return Err(error),
            };

            clues.note(&addition);
            match self.checker.add_lemma(&addition) {
                Ok(()) => self.statistics.lemmas += 1,
                Err(Failure::OutOfMemory) => return Err(proof.scanner().out_of_memory()),
                Err(Failure::Invalid(reason)) => {
                    let lemma = try_copy(addition.lemma);
                    return Ok(End::InvalidStep(Refusal::InvalidStep {
                        step: self.statistics.lemmas + self.statistics.deletions + 1,
                        position: proof.start_of_step(),
                        lemma: lemma.map_err(|OutOfMemory| proof.scanner().out_of_memory())?,
                        reason,
                    }));
                }
            }
            if addition.lemma.is_empty() {
                return Ok(End::EmptyClause);
            }
        }
    }

    /// Every success is decided here.
    fn verdict(&mut self, end: End) -> Result<Verdict, OutOfMemory> {
        // An unsatisfiable formula can be transformed into any target.
        let unsatisfiable = match self.target {
            Some(_) => Verdict::Transformed,
            None => Verdict::Refuted,
        };
        let refusal = match (end, &self.target) {
            (End::EmptyClause, _) => return Ok(unsatisfiable),
            (End::InvalidStep(refusal), _) => refusal,
            _ if self.formula_has_empty_clause => return Ok(unsatisfiable),
            (End::NoMoreSteps, None) => Refusal::NoEmptyClause,
            (End::CutOff(start), None) => Refusal::CutOff(start),
            (End::NoMoreSteps | End::CutOff(_), Some(target)) => {
                let (variables, clauses) = std::mem::take(&mut self.checker).into_clauses();
                match target.first_missing(&variables, clauses)? {
                    None => return Ok(Verdict::Transformed),
                    Some((position, clause)) => Refusal::TargetMissing {
                        position,
                        clause: try_copy(clause)?,
                    },
                }
            }
        };
        Ok(Verdict::Refused(refusal))
    }

    /// Nothing can undo a refutation, but the user should hear if the file goes on with rubbish.
    fn parse_the_rest(&mut self, proof: &mut Proof) {
        let error = loop {
            match proof.next_step() {
                Ok(Some(_)) => {}
                Ok(None) => return,
                Err(error) => break error,
            }
        };
        let problem = match error.problem {
            Problem::CutOff => Refusal::CutOff(proof.start_of_step()).to_string(),
            _ => error.to_string(),
        };
        self.warn(format!("ignored after the empty clause: {problem}"));
    }

    fn warn(&mut self, message: String) {
        let input = Input::Proof;
        self.warnings.push(Warning { input, message });
    }
}
