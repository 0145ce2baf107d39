//! The forward pass: the live clauses, the rule for deletions, and the top-level units.
//!
//! It is a pipeline. The [`feed`] takes the readers' batches and [`normalise`]s them. The [`pass`]
//! keeps the live clauses, matches each deletion, and has its [`propagator`] look for the first
//! conflict. It holds nothing that is no longer live: that goes to the proof log.

mod bridge;
pub(crate) mod cuts;
pub(crate) mod feed;
mod goals;
mod hoisting;
mod ids;
mod index;
mod kept;
mod normalise;
mod pass;
mod propagator;
mod read;
mod second_reading;
mod segmenter;
mod streaming;

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::mpsc::SyncSender;

use crate::interface::error::Error;
use crate::interface::error::Input;
use crate::interface::monitor::Monitor;
use crate::interface::options::{Deletions, Options};
use crate::proof_log::proof::{Proof, Summary};
use crate::step::{Position, ProofStep};
use crate::tape::Budget;
use feed::Feed;
use pass::Pass;
pub(crate) use streaming::Lag;
use streaming::SegmentStream;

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
    /// the target count as one line each. The steps must be of the kinds that
    /// [`Options::format`] has.
    pub fn from_proof_steps<'a, C: AsRef<[i32]>>(
        formula: &[C],
        steps: impl IntoIterator<Item = ProofStep<'a>>,
        target: Option<&[C]>,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<Proof, Error> {
        Proof::build(options, Budget::new(options), monitor, |feed| {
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
            trust: self.trusted.are_allowed,
            ..options.clone()
        };
        let budget = Arc::clone(&self.log.budget);
        let mut proof = Proof::build(&options, budget, monitor, source)?;
        proof.repeating = self.repeating.clone();
        proof.summary.variables = self.summary.variables;
        Ok(proof)
    }

    /// Feeds the goals of this proof, if it has any, as the target of another.
    pub(crate) fn feed_goals(&self, feed: &mut Feed) -> Result<(), Error> {
        let Some(mut goals) = self.goals.clone() else {
            return Ok(());
        };
        feed.start(Input::Target)?;
        // In the order of their ids, they are read from the proof log in one go.
        goals.sort_unstable();
        self.each_named(goals, |_, clause| feed.step(ProofStep::add(clause)))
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
            let target = reading.target.as_ref().map(|_| Input::Target);
            for input in [Input::Formula, Input::Proof].into_iter().chain(target) {
                feed.start(input)?;
                second_reading::visit_input(self, reading, input, |step| feed.step(step))?;
            }
            Ok(())
        })?;
        Ok(Some(reading.proof.get_or_init(|| proof.into())))
    }
}

/// Reads a formula and its proof, and sends the segments. It waits while the channel is full. If the
/// proof has no conflict, the last segment has no goals.
pub(crate) fn read_segments(
    formula: impl Read + Send + 'static,
    proof: impl Read + Send + 'static,
    options: &Options,
    monitor: &dyn Monitor,
    segments: SyncSender<Proof>,
    lag: &Lag,
) -> Result<Summary, Error> {
    let mut pass = Pass::new(options, Some(Budget::new(options)), monitor);
    pass.stream_to(SegmentStream::new(options, segments, lag));
    let options = options.clone();
    feed::detached(&mut pass, move |feed| {
        read::all(feed, formula, proof, None::<&[u8]>, &options)
    })?;
    pass.send_last_segment()?;
    Ok(pass.summary)
}

fn additions(clauses: &[impl AsRef<[i32]>]) -> impl Iterator<Item = ProofStep<'_>> {
    let lines = clauses.iter().zip(1..);
    lines.map(|(clause, line)| ProofStep::add(clause.as_ref()).at(Position::Line(line)))
}

/// Runs the forward pass alone, in the memory of the live formula, and shows `visit` the steps that
/// it applies. Those mean the same with every deletion honoured.
///
/// The clauses of the formula come first, as [`Original`](crate::Operation::Original) steps with the
/// number 0. Then come the additions and the deletions by literals, each with its number in the
/// proof, up to the first conflict. Ignored deletions and those of absent clauses are left out.
/// Each step has the id of its clause. Ids are used again, so they are as small as the live formula
/// is. An error of `visit` comes back as [`Error::Write`].
///
/// ```
/// use drat2lrat_elaborator::{Options, applied_steps};
///
/// let (formula, drat) = (&b"p cnf 3 2\n1 0\n2 3 0\n"[..], &b"d 1 0\nd 3 2 0\n"[..]);
/// let mut seen = Vec::new();
/// let summary = applied_steps(formula, drat, &Options::default(), &(), |number, step| {
///     Ok(seen.push((number, step.literals.to_vec())))
/// })?;
/// assert_eq!(seen, [(0, vec![1]), (0, vec![2, 3]), (2, vec![3, 2])]);
/// assert_eq!(summary.ignored_deletions, 1);
/// # Ok::<(), drat2lrat_elaborator::Error>(())
/// ```
pub fn applied_steps(
    formula: impl Read + Send,
    proof: impl Read + Send,
    options: &Options,
    monitor: &dyn Monitor,
    mut visit: impl FnMut(u64, ProofStep<'_>) -> io::Result<()>,
) -> Result<Summary, Error> {
    let mut pass = Pass::new(options, None, monitor);
    pass.visit = Some(&mut visit);
    feed::beside(&mut pass, |feed| {
        read::all(feed, formula, proof, None::<&[u8]>, options)
    })?;
    pass.end_formula()?;
    Ok(pass.summary)
}
