//! What is wrong with the proof that a solver has written, if anything.
//!
//! A proof must first pass `verify`. The options can then ask for more: right hints, and no
//! warning. The first of these three that fails is the fault.

use std::io::{self, Cursor};
use std::path::Path;
use std::sync::{Arc, OnceLock};

use drat2lrat_elaborator::{Explanation, Format};

use super::hints;
use super::options::TestOptions;
use crate::claim::Claim;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::failure::Failure;
use crate::formula::Formula;
use crate::io::files::Files;
use crate::judge::input::source::Source;
use crate::judge::lrat::Judge;
use crate::monitor::{Event, Monitor};
use crate::report::Report;
use crate::solve::fault::{Fault, FaultKind};
use crate::verify::options::{Mode, Options};
use crate::{check, verify};

/// The file in which a solver should have refuted a formula.
pub struct WrittenProof<'a> {
    /// The formula comes from memory, in case the solver has changed its file.
    pub formula: &'a Formula,
    pub folder: &'a Path,
    /// The name of the proof's file in the folder.
    pub name: &'a str,
    pub options: &'a TestOptions,
}

impl WrittenProof<'_> {
    /// Checks the proof. Warnings go to `control`, unless the options make them faults.
    pub fn fault(&self, control: &Control) -> Result<Option<Fault>> {
        if !self.folder.join(self.name).is_file() {
            let reason = "the solver says unsatisfiable, but wrote no proof";
            return Ok(Some(FaultKind::NoProof.because(reason)));
        }
        let first_warning = Arc::new(FirstWarning::default());
        let control = &match self.options.fatal_warnings {
            true => control.reporting_to(first_warning.clone()),
            false => control.clone(),
        };
        match self.first_fault(control) {
            Ok(None) => Ok((first_warning.0.get()).map(|it| FaultKind::ProofWarning.because(it))),
            Err(error) if is_about_content(&error) => {
                Ok(Some(FaultKind::UnreadableProof.because(error)))
            }
            result => result,
        }
    }

    /// Finds the first invalid step of a wrong proof, and its cause.
    pub fn explain(&self, control: &Control) -> Result<Option<Explanation>> {
        let options = Options {
            explain: true,
            ..Options::default()
        };
        Ok(self.verify(options, control)?.explanation)
    }

    fn first_fault(&self, control: &Control) -> Result<Option<Fault>> {
        let report = self.verify(Options::default(), control)?;
        if !report.is_verified() {
            // A check of all lemmas reports no failure if they hold but reach no conflict.
            let no_conflict = "no conflict: every lemma is valid, but the formula is not refuted";
            let failure = report.failure().cloned();
            return Ok(Some(Fault {
                kind: FaultKind::WrongProof,
                failure: failure.unwrap_or_else(|| Failure::general(no_conflict)),
            }));
        }
        // The elaborator warns of an absent clause only in the formats without ids.
        let format = self.options.format;
        if format.has_ids() && report.summary.is_some_and(|it| it.absent_deletions > 0) {
            hints::warn_of_absent_ids(self.formula, self.open(control)?.proof, format, control)?;
        }
        if !self.options.check_hints {
            return Ok(None);
        }
        // `verify` has already given the warnings about this file.
        let wrong_hint = self.wrong_hint(&control.share(1))?;
        Ok(wrong_hint.map(|failure| Fault {
            kind: FaultKind::WrongHint,
            failure,
        }))
    }

    fn verify(&self, mut options: Options, control: &Control) -> Result<Report> {
        options.format = Some(self.options.format);
        options.deletions = self.options.deletions;
        if self.options.all_lemmas {
            options.mode = Mode::AllLemmas;
        }
        verify::decide(self.open(control)?, &options, &Judge::default(), control)
    }

    /// LRAT, LPR and LSR must pass `check` as they are. FRAT has looser rules for its hints.
    fn wrong_hint(&self, control: &Control) -> Result<Option<Failure>> {
        let claim = self.open(control)?;
        match self.options.format {
            Format::Frat => hints::first_wrong_hint(claim.proof, control),
            format => {
                let report = check::decide(claim, format, &Judge::default(), control)?;
                Ok(report.failure().cloned())
            }
        }
    }

    fn open(&self, control: &Control) -> Result<Claim<Source>> {
        let formula = Source::new("the formula", Cursor::new(self.formula.to_dimacs()));
        let mut proof = Source::open(self.folder.join(self.name), &mut Files::new(control.stop()))?;
        self.name.clone_into(&mut proof.name);
        Ok(Claim::of(formula, proof, None))
    }
}

/// Keeps the first warning of a check, and drops all other events.
#[derive(Default)]
struct FirstWarning(OnceLock<String>);

impl Monitor for FirstWarning {
    fn event(&self, event: Event<'_>) {
        if let Event::Warning { message, .. } = event {
            self.0.get_or_init(|| message.to_owned());
        }
    }
}

/// Whether the proof is malformed, damaged or cut off. The formula cannot be, since we wrote it.
fn is_about_content(error: &Error) -> bool {
    use io::ErrorKind::{InvalidData, UnexpectedEof};
    match error {
        Error::Io { cause, .. } => matches!(cause.kind(), InvalidData | UnexpectedEof),
        _ => matches!(error, Error::Malformed { .. }),
    }
}
