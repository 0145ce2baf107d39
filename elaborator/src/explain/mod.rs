//! Explains why a proof fails.
//!
//! A backward pass over every lemma finds the first invalid one. The clauses that are live at that
//! step, its [`snapshot`], then go to a small [`propagator`] that shares no code with the engines.
//! That finds a [`counterexample`], and searches the deleted clauses for some to [`blame`].
//!
//! Invariant: a counterexample is checked against the definitions before it is reported. The idea
//! is that of the SICK certificates in Altmanninger and Rebola-Pardo, "Frying the Egg, Roasting the
//! Chicken: Unit Deletions in DRAT Proofs" (CPP 2020).

mod blame;
mod counterexample;
mod examine;
mod explanation;
mod propagator;
mod query;
mod renumbering;
mod report;
mod snapshot;

use crate::backward::Outcome;
use crate::interface::error::Error;
use crate::interface::failure::Reason;
use crate::interface::monitor::Monitor;
use crate::interface::options::{Options, Scope};
use crate::modes::satisfiable::{SatVerdict, Satisfiability};
use crate::proof_log::proof::{Conflict, Proof};
use examine::Examiner;
use explanation::Purpose;
pub use explanation::{
    ClausesLeft, Counterexample, Deletion, Explanation, FailedCandidate, FailedPivot, InvalidLemma,
    MissingClause, UnwantedConflict, Witness,
};

impl Proof {
    /// Checks every lemma, and says what is wrong with the proof. [`Options::scope`] is ignored.
    ///
    /// ```
    /// use drat2lrat_elaborator::{Options, Position, Proof};
    ///
    /// let formula = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
    /// let drat = "d 1 2 0\n1 0\n0\n";
    /// let options = Options::default();
    /// let proof = Proof::read(formula.as_bytes(), drat.as_bytes(), None::<&[u8]>, &options, &())?;
    /// let invalid = proof.explain(&options, &())?.invalid.unwrap();
    /// assert_eq!(invalid.failure.position, Position::Line(2));
    /// assert_eq!(invalid.deletions[0].clause, [1, 2]);
    /// # Ok::<(), drat2lrat_elaborator::Error>(())
    /// ```
    pub fn explain(&self, options: &Options, monitor: &dyn Monitor) -> Result<Explanation, Error> {
        let [all, core] = [Scope::All, Scope::Core].map(|scope| Options {
            scope,
            ..options.clone()
        });
        let (reading, (proof, mut outcome)) = self.further_reading(&all, monitor)?;
        let examiner = Examiner::new(proof, options, monitor);
        let has_target = proof.goals.is_some() && proof.summary.conflict == Conflict::None;
        let purpose = if has_target {
            Purpose::Target
        } else {
            Purpose::Conflict
        };

        let mut explanation = examiner.outline(purpose, invalid_step(&outcome))?;
        explanation.second_reading = !std::ptr::eq(reading, self);
        explanation.trusted_first = !std::ptr::eq(proof, reading);
        explanation.cut_off = self.summary.cut_off;
        if let Outcome::Invalid(failure) = outcome {
            explanation.invalid = Some(examiner.invalid_step(failure)?);
            if !has_target || proof.wanted.is_empty() {
                return Ok(explanation);
            }
            // Going backward the target comes first, so no lemma hides what is missing from it.
            outcome = proof.elaborate_once(&core, monitor)?;
        }
        if let Outcome::TargetMissing {
            index, position, ..
        } = outcome
        {
            explanation.missing = Some(examiner.missing_clause(index, position)?);
        }
        Ok(explanation)
    }

    /// Explains a segment of a stream. Its goals are no target: they are just what is live at its end.
    pub(crate) fn explain_segment(
        &self,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<Explanation, Error> {
        let forgotten = self.summary.forgotten_steps;
        Ok(Explanation {
            purpose: Purpose::Conflict,
            first_known_step: (forgotten > 0).then_some(forgotten + 1),
            ..self.explain(options, monitor)?
        })
    }

    /// A DPR or DSR proof may be read with some deletions ignored, or with all honoured. Returns
    /// the reading in which it gets further, with what [`Proof::elaborate_reading`] finds in it.
    /// Where the other one fails earlier, that is for the way it treats deletions, and not for a
    /// fault of the proof.
    fn further_reading(
        &self,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<(&Proof, (&Proof, Outcome<'_>)), Error> {
        let first = self.elaborate_reading(options, monitor)?;
        if let Some(step) = invalid_step(&first.1)
            && let Some(strict) = self.read_again(options, monitor)?
        {
            let second = strict.elaborate_reading(options, monitor)?;
            if invalid_step(&second.1).is_none_or(|other| other > step) {
                return Ok((strict, second));
            }
        }
        Ok((self, first))
    }
}

fn invalid_step(outcome: &Outcome) -> Option<u64> {
    match outcome {
        Outcome::Invalid(failure) => Some(failure.step),
        _ => None,
    }
}

impl Satisfiability {
    /// Gives the evidence for the verdict. The options must be those of the check.
    ///
    /// ```
    /// use drat2lrat_elaborator::{Options, Satisfiability};
    ///
    /// let (formula, drat) = ("p cnf 2 2\n1 2 0\n-1 2 0\n", "d 1 2 0\n");
    /// let options = Options::default();
    /// let checked = Satisfiability::check(formula.as_bytes(), drat.as_bytes(), &options, &())?;
    /// assert_eq!(checked.explain(&options, &())?.left.unwrap().clauses, [[-1, 2]]);
    /// # Ok::<(), drat2lrat_elaborator::Error>(())
    /// ```
    pub fn explain(&self, options: &Options, monitor: &dyn Monitor) -> Result<Explanation, Error> {
        let examiner = Examiner::new(&self.proof, options, monitor);
        let failure = match &self.verdict {
            SatVerdict::Invalid(failure) => Some(failure.clone()),
            _ => None,
        };
        let mut explanation =
            examiner.outline(Purpose::NoClause, failure.as_ref().map(|it| it.step))?;
        match (&self.verdict, failure) {
            (SatVerdict::Satisfiable, _) => {}
            (SatVerdict::ClausesLeft(_), _) => explanation.left = Some(examiner.clauses_left()?),
            (_, Some(deletion)) if deletion.reason != Reason::UnwantedConflict => {
                explanation.invalid = Some(examiner.invalid_step(deletion)?);
            }
            (_, addition) => explanation.unwanted = Some(examiner.conflict(addition)?),
        }
        Ok(explanation)
    }
}
