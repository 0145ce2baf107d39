//! The forward pass: the live clauses, the rule for deletions, and the top-level units.
//!
//! It is a pipeline. The [`feed`] takes the readers' batches and [`normalise`]s them. The [`pass`]
//! keeps the live clauses, matches each deletion, and has its [`propagator`] look for the first
//! conflict. It holds nothing that is no longer live: that goes to the proof log.

mod bridge;
pub(crate) mod feed;
mod goals;
mod hinted;
mod index;
mod normalise;
mod pass;
mod propagator;
mod read;

use std::io::{self, Read};
use std::sync::Arc;

use crate::interface::error::Error;
use crate::interface::error::Input;
use crate::interface::monitor::Monitor;
use crate::interface::options::{Deletions, Options};
use crate::proof_log::proof::{Proof, Summary};
use crate::step::{Position, Step, StepKind};
use crate::tape::Budget;
use feed::Feed;
use pass::Pass;
pub use pass::Replayed;

impl Proof {
    /// Reads a DIMACS formula, a proof and, if there is one, the target, each once and in that
    /// order. Runs the forward pass as the steps arrive.
    pub fn read(
        formula: impl Read + Send,
        drat: impl Read + Send,
        target: Option<impl Read + Send>,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<Proof, Error> {
        let mut pass = Pass::new(options, Some(Budget::new(options)), monitor);
        feed::beside(&mut pass, |feed| {
            read::all(feed, formula, drat, target, options)
        })?;
        pass.into_proof()
    }

    /// Like [`Proof::read`], for clauses and steps in memory. The clauses of the formula and of
    /// the target count as one line each.
    pub fn from_steps<'a, C: AsRef<[i32]>>(
        formula: &[C],
        steps: impl IntoIterator<Item = Step<'a>>,
        target: Option<&[C]>,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<Proof, Error> {
        let options = Options {
            format: options.format.without_ids(),
            ..options.clone()
        };
        Proof::build(&options, Budget::new(&options), monitor, |feed| {
            additions(formula).try_for_each(|step| feed.step(step))?;
            feed.assume(&options.assumptions)?;
            feed.start(Input::Proof)?;
            steps.into_iter().try_for_each(|step| feed.step(step))?;
            if let Some(target) = target {
                feed.start(Input::Target)?;
                additions(target).try_for_each(|step| feed.step(step))?;
            }
            Ok(())
        })
    }

    /// Builds a proof on the calling thread, from the steps that `source` feeds.
    pub(crate) fn build(
        options: &Options,
        budget: Arc<Budget>,
        monitor: &dyn Monitor,
        source: impl FnOnce(&mut Feed) -> Result<(), Error>,
    ) -> Result<Proof, Error> {
        let mut pass = Pass::new(options, Some(budget), monitor);
        feed::here(&mut pass, source)?;
        pass.into_proof()
    }

    /// Builds a proof of the same formula with every deletion honoured. `source` feeds that formula
    /// with its assumptions, and the rest.
    pub(crate) fn rebuild(
        &self,
        options: &Options,
        monitor: &dyn Monitor,
        source: impl FnOnce(&mut Feed) -> Result<(), Error>,
    ) -> Result<Proof, Error> {
        let options = Options {
            deletions: Deletions::Strict,
            format: self.summary.format.without_ids(),
            assumptions: self.assumptions.clone(),
            ..options.clone()
        };
        let budget = Arc::clone(&self.log.budget);
        let mut proof = Proof::build(&options, budget, monitor, source)?;
        proof.repeating = self.repeating.clone();
        proof.summary.variables = self.summary.variables;
        Ok(proof)
    }

    /// The same proof with every deletion honoured, if it is of a kind that gets a second reading.
    pub(crate) fn read_again(
        &self,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<Option<&Proof>, Error> {
        let Some(reading) = &self.second_reading else {
            return Ok(None);
        };
        if let Some(proof) = reading.proof.get() {
            return Ok(Some(proof));
        }
        let monitor = crate::interface::monitor::ProgressOnly(monitor);
        let proof = self.rebuild(options, &monitor, |feed| {
            let scripts = [
                (Input::Formula, Some(&reading.formula)),
                (Input::Proof, Some(&reading.steps)),
                (Input::Target, reading.target.as_ref()),
            ];
            for (input, script) in scripts {
                let Some(script) = script else { continue };
                feed.start(input)?;
                script.play(0..script.len(), |step| feed.step(step))?;
            }
            Ok(())
        })?;
        Ok(Some(reading.proof.get_or_init(|| proof.into())))
    }
}

fn additions(clauses: &[impl AsRef<[i32]>]) -> impl Iterator<Item = Step<'_>> {
    clauses.iter().zip(1..).map(|(clause, line)| Step {
        kind: StepKind::Add,
        literals: clause.as_ref(),
        position: Position::Line(line),
    })
}

/// Runs the forward pass alone, in the memory of the live formula. `visit` sees the formula's
/// clauses, and then each step that counts, up to the first conflict. Those steps mean the same with
/// every deletion honoured. An error of `visit` comes back as [`Error::Write`].
///
/// ```
/// use drat2lrat_elaborator::{Options, replay};
///
/// let (formula, drat) = ("p cnf 3 2\n1 0\n2 3 0\n", "d 1 0\nd 3 2 0\n");
/// let mut seen = Vec::new();
/// let summary = replay(formula.as_bytes(), drat.as_bytes(), &Options::default(), &(), |step| {
///     Ok(seen.push(step.literals.to_vec()))
/// })?;
/// assert_eq!(seen, [vec![1], vec![2, 3], vec![3, 2]]);
/// assert_eq!(summary.ignored_deletions, 1);
/// # Ok::<(), drat2lrat_elaborator::Error>(())
/// ```
pub fn replay(
    formula: impl Read + Send,
    proof: impl Read + Send,
    options: &Options,
    monitor: &dyn Monitor,
    mut visit: impl FnMut(Replayed<'_>) -> io::Result<()>,
) -> Result<Summary, Error> {
    let mut pass = Pass::new(options, None, monitor);
    pass.visit = Some(&mut visit);
    feed::beside(&mut pass, |feed| {
        // With no proof log, a dead variable is never looked at again.
        feed.variable_limit = 1 << 16;
        read::all(feed, formula, proof, None::<&[u8]>, options)
    })?;
    pass.end_formula()?;
    Ok(pass.summary)
}
