//! A pass over a proof: its steps one by one, and what a report says about the file.
//!
//! A checker takes steps until it has a verdict. This module counts them, notes where a cut proof
//! ends, and words warnings and advice. Soundness rests only on
//! [`Steps::report`], which must pass on the verdict and the count of extra clauses.

use std::io::Read;

use crate::diagnosis::Clues;
use crate::error::{Error, Input, Position, Problem};
use crate::memory::{OutOfMemory, try_copy};
use crate::options::Format;
use crate::proof::{Proof, Step};
use crate::report::{Reason, Refusal, Report, Statistics, Verdict, Warning};
use crate::scanner::Scanner;

/// What the formulas of a check have contributed to its report.
#[derive(Clone, Default)]
pub struct Tally {
    /// The warnings so far.
    pub warnings: Vec<Warning>,
    /// The counts so far.
    pub statistics: Statistics,
}

/// The steps of a proof.
pub struct Steps<'a> {
    proof: Proof<'a>,
    clues: Clues,
    tally: Tally,
    /// How many steps have been read.
    count: u64,
    /// Where the step starts that the file ends in.
    cut: Option<Position>,
    has_empty_clause: bool,
}

impl<'a> Steps<'a> {
    /// Starts on a proof, after the formulas have been read.
    pub fn open(reader: impl Read + 'a, format: Format, tally: Tally) -> Result<Self, Error> {
        let scanner = Scanner::open(reader, Input::Proof)?;
        Ok(Steps {
            clues: Clues::new(scanner.ahead(), format, tally.statistics.clauses),
            proof: Proof::new(scanner, format),
            tally,
            count: 0,
            cut: None,
            has_empty_clause: false,
        })
    }

    /// Hands the next step to `take`. Returns `None` at the end of the proof, which for a cut
    /// proof is after its last whole step.
    #[inline(always)]
    pub fn next<T>(&mut self, take: impl FnOnce(Step) -> T) -> Result<Option<T>, Error> {
        let step = match self.proof.next_step() {
            Ok(Some(step)) => step,
            Ok(None) => return Ok(None),
            Err(error) if matches!(error.problem, Problem::CutOff) => {
                self.cut = Some(self.proof.start_of_step());
                return Ok(None);
            }
            Err(error) => return Err(self.clues.on_error(error, self.proof.scanner().ahead())),
        };
        self.count += 1;
        match &step {
            Step::Add(addition) => {
                self.clues.note(addition);
                self.has_empty_clause |= addition.lemma.is_empty();
                self.tally.statistics.lemmas += 1;
            }
            Step::Delete(_) => self.tally.statistics.deletions += 1,
        }
        Ok(Some(take(step)))
    }

    /// What has been counted so far, for the next of several proofs to go on with.
    pub fn take_tally(&mut self) -> Tally {
        std::mem::take(&mut self.tally)
    }

    /// The error for a lack of memory at the latest step.
    pub fn out_of_memory(&self) -> Error {
        self.proof.scanner().out_of_memory()
    }

    /// The refusal of the latest step, which is an addition.
    pub fn refuse_latest(&mut self, reason: Reason) -> Result<Refusal, Error> {
        let statistics = &mut self.tally.statistics;
        statistics.lemmas = statistics.lemmas.saturating_sub(1);
        let lemma = try_copy(self.proof.latest_lemma());
        Ok(Refusal::InvalidStep {
            step: self.count,
            position: self.proof.start_of_step(),
            lemma: lemma.map_err(|OutOfMemory| self.out_of_memory())?,
            reason,
        })
    }

    /// The refusal of a proof that has ended without the empty clause.
    pub fn refuse_end(&self) -> Refusal {
        self.cut.map_or(Refusal::NoEmptyClause, Refusal::CutOff)
    }

    /// The report that goes with a checker's verdict.
    pub fn report(mut self, verdict: Verdict) -> Report {
        match (&verdict, self.cut) {
            (Verdict::Refused(Refusal::CutOff(_)), _) => {}
            (_, Some(start)) => self.warn(Refusal::CutOff(start).to_string()),
            (Verdict::Refuted | Verdict::Transformed, None) if self.has_empty_clause => {
                self.parse_the_rest();
            }
            _ => {}
        }
        Report {
            advice: self.clues.on_verdict(&verdict, &self.tally.statistics),
            verdict,
            warnings: self.tally.warnings,
            statistics: self.tally.statistics,
        }
    }

    /// Nothing can undo a refutation, but the user should hear if the rest of the file is no proof.
    fn parse_the_rest(&mut self) {
        let error = loop {
            match self.proof.next_step() {
                Ok(Some(_)) => {}
                Ok(None) => return,
                Err(error) => break error,
            }
        };
        let problem = match error.problem {
            Problem::CutOff => Refusal::CutOff(self.proof.start_of_step()).to_string(),
            _ => error.to_string(),
        };
        self.warn(format!("ignored after the empty clause: {problem}"));
    }

    fn warn(&mut self, message: String) {
        let input = Input::Proof;
        self.tally.warnings.push(Warning { input, message });
    }
}
