//! The way from an open claim to a report, through the phases of the elaborator.
//!
//! The proof is read, which runs the forward pass. The backward pass then finds the core and its
//! hints. The core is written to the outputs and, as a certificate, to the checkers. Outputs get
//! their final names only if nothing has failed.
//!
//! The notes have DRAT-trim's wording, which scripts search for.

use drat2lrat_elaborator::{
    self as elaborator, Conflict, Core, Deletions, Engine, Explanation, Format, Goal, Input,
    MemoryPlan, Moment, Optimised, Proof, SatVerdict, Satisfiability, Summary, Suspicion,
};

use super::options::{Mode, Options, for_elaborator};
use super::outputs::OutputWriter;
use crate::claim::Claim;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::failure::Failure;
use crate::judge::certified::certifier::Certifier;
use crate::judge::input::source::Source;
use crate::judge::lrat::Judge;
use crate::judge::running_check::RunningCheck;
use crate::monitor::Event;
use crate::proof_format::FormatChoice;
use crate::report::{Outcome, Report};
use crate::sys::memory::Size;
use crate::text::QuotedClause;

/// Elaborates the proof and fills the outputs. With a `judge`, only its checkers can declare
/// success.
pub fn elaborate(
    mut claim: Claim<Source>,
    options: &Options,
    mut writer: OutputWriter<'_>,
    judge: Option<&Judge>,
    control: &Control,
) -> Result<Report> {
    let FormatChoice { format, is_guess } = FormatChoice::new(options.format, &claim.proof.name);
    let mut settings = for_elaborator(options, format, control)?;
    settings.format_is_guess = is_guess;
    settings.trust = options.trust;
    settings.assumptions.clone_from(&claim.assumptions);
    // The lane engine may find fewer hints at the price of more lemmas, and optimising does not
    // remove those again. If no hints are written, only the lemmas count.
    if writer.wanted.optimise && !writer.writes_hints() {
        settings.engine = Engine::Scalar;
    }

    let mut check = None;
    if let Some(judge) = judge {
        let unshared = claim.target.take_if(|_| options.goal == Goal::LiveClauses);
        let (running, copy) = match options.trust {
            true => RunningCheck::start_trusting(judge, claim, format, control)?,
            false => RunningCheck::start(judge, claim, unshared, format, control)?,
        };
        (check, claim) = (Some(running), copy);
    }
    let elaboration = Elaboration {
        options,
        settings,
        control,
    };
    let (proof, mut report) = match options.mode {
        Mode::Satisfiability => elaboration.check_satisfiability(claim)?,
        _ => {
            let proof = elaboration.read(claim)?;
            let report = elaboration.check(&proof, &mut writer, check)?;
            (proof, report)
        }
    };
    report.summary = Some(proof.summary().clone());
    if let Outcome::NotVerified(failure) = &mut report.outcome {
        // A proof of satisfiability must be DRAT, so the advice to name another format would fail.
        let can_be_followed = |suspicion: &Suspicion| {
            options.mode != Mode::Satisfiability || !matches!(suspicion, Suspicion::Format(_))
        };
        let suspicion = proof.summary().suspicion.filter(can_be_followed);
        failure.likely_cause = suspicion.map(|it| it.to_string());
    } else {
        let moment = match options.mode {
            Mode::Backward | Mode::AllLemmas => Moment::Start,
            Mode::Forward | Mode::Satisfiability => Moment::End,
        };
        writer.commit(&proof, moment)?;
    }
    Ok(report)
}

/// The settings that all phases of one elaboration share.
struct Elaboration<'a> {
    options: &'a Options,
    settings: elaborator::Options,
    control: &'a Control,
}

impl Elaboration<'_> {
    /// Reads the inputs, which runs the forward pass.
    fn read(&self, claim: Claim<Source>) -> Result<Proof> {
        let (settings, control) = (&self.settings, self.control);
        let proof = control.timed("reading", || {
            with_names(claim, |claim| {
                Proof::read(claim.formula, claim.proof, claim.target, settings, control)
            })
        })?;
        control.event(Event::Read(proof.summary()));
        self.announce(proof.summary());
        self.announce_plan(proof.memory_plan(settings));
        Ok(proof)
    }

    /// Says how the memory is shared out, and whether that costs threads.
    fn announce_plan(&self, plan: MemoryPlan) {
        let (control, wanted) = (self.control, self.settings.threads);
        if plan.threads < wanted {
            control.note(format_args!(
                "the memory limit has room for {} of {wanted} threads",
                plan.threads
            ));
        }
        control.detail(format_args!(
            "memory plan: {} in all; about {} for each worker, of which there are {}; up to {} for \
             the proof and its hints, and temporary files beyond that",
            Size(control.memory()),
            Size(plan.worker_bytes),
            plan.workers,
            Size(plan.proof_bytes)
        ));
    }

    /// Gives the notes that follow the reading.
    fn announce(&self, summary: &Summary) {
        let (control, ignored) = (self.control, summary.ignored_deletions);
        if ignored > 0 && self.options.deletions == Deletions::Lenient {
            control.note(format_args!(
                "ignored {ignored} deletions of unit clauses and reasons; --strict honours them"
            ));
        }
        let is_forward = self.options.mode == Mode::Forward;
        if is_forward {
            control.note("start forward verification");
        }
        match summary.conflict {
            Conflict::Formula => control.note("trivial UNSAT"),
            Conflict::Proof if !is_forward => {
                control.note("detected empty clause; start verification via backward checking");
            }
            _ => {}
        }
    }

    /// Runs the backward pass, and acts on what it finds.
    fn check(
        &self,
        proof: &Proof,
        writer: &mut OutputWriter<'_>,
        check: Option<RunningCheck>,
    ) -> Result<Report> {
        use elaborator::Outcome as Found;
        let control = self.control;
        let found = control.timed("checking", || proof.elaborate(&self.settings, control));
        let failure = match found.map_err(Error::of_computation)? {
            Found::Verified(core) => return self.finish_with_core(proof, core, writer, check),
            Found::Derivation => {
                control
                    .note("every lemma is valid, but there is no conflict: this is no refutation");
                return Ok(Report::new(Outcome::Derivation));
            }
            Found::Invalid(failure) => failure.into(),
            Found::TargetMissing {
                index,
                position,
                clause,
                ..
            } => Failure::general(format_args!(
                "clause {index} of the target ({position}), \"{}\", is neither live at the end of \
                 the proof nor implied by propagation",
                QuotedClause(&clause)
            )),
            _ => {
                control.note("ERROR: no conflict");
                no_conflict(proof.summary())
            }
        };
        drop(check);
        self.fail(failure, || proof.explain(&self.settings, control))
    }

    /// Writes the outputs of a core, and waits for the checkers if there are any.
    fn finish_with_core(
        &self,
        proof: &Proof,
        core: Core<'_>,
        writer: &mut OutputWriter<'_>,
        mut check: Option<RunningCheck>,
    ) -> Result<Report> {
        let control = self.control;
        control.event(Event::Searched(core.work()));
        let optimise = || core.optimise(writer.wanted.literals, &self.settings, control);
        let best = (writer.wanted.optimise).then(|| control.timed("optimising", optimise));
        let best = best.transpose().map_err(Error::of_computation)?.flatten();
        let core = match &best {
            Some(best) => best.core(control).map_err(Error::of_computation)?,
            None => core,
        };
        if self.options.certified == Some(Certifier::Acl2) && self.settings.format == Format::Frat {
            refuse_witnesses(&core)?;
        }
        let dropped = best.as_ref().map_or(0, Optimised::dropped_literals);
        let mut report = control.timed("writing", || {
            if self.options.trust {
                writer.trusted(&core, check.as_mut())?;
            }
            writer.core(proof, &core, dropped, check.as_mut())?;
            match check {
                Some(check) => check.finish_elaborated().map(Report::of_decision),
                None if core.statistics().trusted_clauses > 0 => {
                    Ok(Report::new(Outcome::ElaboratedWithTrustedClauses))
                }
                None => Ok(Report::new(Outcome::Elaborated)),
            }
        })?;
        report.core = Some(core.statistics());
        let has_assumptions = !self.settings.assumptions.is_empty();
        report.failed_assumptions = has_assumptions.then(|| core.failed_assumptions());
        if report.failure().is_none() {
            writer.visit(&core)?;
        }
        Ok(report)
    }

    /// Checks a proof of satisfiability. It has no core, so the active clauses are the only output.
    fn check_satisfiability(&self, claim: Claim<Source>) -> Result<(Proof, Report)> {
        let (settings, control) = (&self.settings, self.control);
        let checked = control.timed("checking", || {
            with_names(claim, |claim| {
                Satisfiability::check(claim.formula, claim.proof, settings, control)
            })
        })?;
        control.event(Event::Read(checked.proof.summary()));
        let explain = || checked.explain(settings, control);
        let report = match &checked.verdict {
            SatVerdict::Satisfiable => {
                control.note(SatVerdict::Satisfiable);
                Report::new(Outcome::Elaborated)
            }
            SatVerdict::Invalid(failure) => self.fail(failure.clone().into(), explain)?,
            other => self.fail(Failure::general(other), explain)?,
        };
        Ok((checked.proof, report))
    }

    /// The report of a failure, which is explained if the options ask for that.
    fn fail(
        &self,
        failure: Failure,
        explain: impl FnOnce() -> Result<Explanation, elaborator::Error>,
    ) -> Result<Report> {
        failure_report(
            failure,
            self.options.explain.then_some(explain),
            self.control,
        )
    }
}

/// The report of a failure. If an explanation finds an earlier invalid step, that is blamed.
pub(super) fn failure_report(
    mut failure: Failure,
    explain: Option<impl FnOnce() -> Result<Explanation, elaborator::Error>>,
    control: &Control,
) -> Result<Report> {
    let explanation = explain.map(|explain| control.timed("explaining", explain));
    let explanation = explanation.transpose().map_err(Error::of_computation)?;
    if let Some(invalid) = explanation.as_ref().and_then(|it| it.invalid.as_ref()) {
        failure = invalid.failure.clone().into();
    }
    Ok(Report {
        explanation,
        ..Report::new(Outcome::NotVerified(failure))
    })
}

/// The failure of a proof that ends without a conflict.
pub(super) fn no_conflict(summary: &Summary) -> Failure {
    Failure::general(match summary.cut_off {
        Some(place) => format!("no conflict: the proof ends inside a step, at {place}"),
        None => "no conflict: the proof ends before it refutes the formula".into(),
    })
}

/// Fails if a lemma of the core has a witness, which ACL2's checker cannot take. For a FRAT proof
/// that is not known earlier.
fn refuse_witnesses(core: &Core<'_>) -> Result<()> {
    let mut needed = Format::Lrat;
    let visited = core.visit_lemmas(|lemma| {
        if !lemma.witness.is_empty() {
            needed = Format::Lpr;
        }
    });
    visited.map_err(Error::of_computation)?;
    Certifier::Acl2.admit(needed, false)
}

/// Hands a claim to a function of the elaborator, and names the input in its error.
pub(super) fn with_names<T>(
    claim: Claim<Source>,
    read: impl FnOnce(Claim<Source>) -> Result<T, elaborator::Error>,
) -> Result<T> {
    let (formula, proof) = (claim.formula.name.clone(), claim.proof.name.clone());
    let target = claim.target.as_ref().map(|target| target.name.clone());
    read(claim).map_err(|error| {
        Error::of_elaborator(error, |input| match input {
            Some(Input::Formula) => formula,
            Some(Input::Target) => target.unwrap_or_default(),
            _ => proof,
        })
    })
}
