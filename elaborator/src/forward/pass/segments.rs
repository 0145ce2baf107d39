//! Ends segments: those of a stored proof, whose jobs start, and those of a stream, which are sent away.

use super::Pass;
use crate::forward::normalise::Clause;
use crate::forward::streaming::SegmentStream;
use crate::interface::error::Error;
use crate::proof_log::segment::Segment;
use crate::proof_log::steps::{Action, Entry};
use crate::step::ProofStep;

impl Pass<'_> {
    /// Ends a segment before the next lemma, and starts its job.
    #[cold]
    pub(super) fn close_segment(&mut self) -> Result<(), Error> {
        let peak = self.propagator.log.peak();
        if !self.segmenter.plan_for(peak, self.names.len()) {
            return Ok(());
        }
        let first_lemma = self.end_formula()?;
        let start = (self.segmenter.last()).map_or(first_lemma, |last| last.lemmas.end);
        self.segmenter.start(Segment {
            lemmas: start..self.propagator.log.now(),
            read_at: self.segmenter.read_at,
            log: self.propagator.cut_log(start)?,
            units: self.propagator.units.since(start),
            derived: self.propagator.derived.iter_from(start).collect(),
            foreign: self.foreign.iter_from(start).collect(),
            names: self.names.clone(),
            first_new_variable: self.first_new_variable,
            first_lemma,
            format: self.summary.format,
        });
        Ok(())
    }

    /// Deletes the kept clauses that block the next lemma of a stream, and cuts before it if that is
    /// due. A cut changes all ids, so none may have been looked up yet.
    pub(super) fn before_streamed_lemma(
        &mut self,
        step: ProofStep,
        lemma: Clause,
    ) -> Result<(), Error> {
        while let Some(stream) = &mut self.stream {
            let blocking =
                stream
                    .kept
                    .take_blocking(&mut self.propagator, lemma, self.summary.format)?;
            if blocking.is_empty() {
                let words = step.literals.len() + step.hints.len();
                if stream.cuts_before(words, self.propagator.log.live()) {
                    self.send_segment(self.step - 1, self.summary.lemmas - 1)?;
                }
                break;
            }
            for (slot, (step, position)) in blocking {
                let action = Action::Delete(self.propagator.table.id(slot));
                self.propagator.log.add_step(Entry {
                    step,
                    position,
                    action,
                    spelling: &[],
                })?;
                self.propagator.remove(slot)?;
                self.summary.ignored_deletions -= 1;
            }
        }
        Ok(())
    }

    /// Sends the segment that ends with the step and the lemma of these numbers, and starts a new log
    /// with the live clauses as its formula.
    #[cold]
    pub(super) fn send_segment(&mut self, last_step: u64, last_lemma: u64) -> Result<(), Error> {
        let lemmas = self.end_formula()?..self.end_proof()?;
        let mut segment = self.take_proof(lemmas)?;
        segment.summary.lemmas = last_lemma;
        segment.goals = Some(self.propagator.renumber()?);
        segment.wants_all_live = true;
        self.summary.forgotten_steps = last_step;
        self.ids.renumber(&self.propagator.table);
        (self.first_lemma, self.end_of_lemmas) = (Some(self.propagator.log.now()), None);
        (self.stream.as_mut()).map_or(Ok(()), |stream| stream.send(segment, false))
    }

    /// Sends the rest of a stream, unless that has been done.
    pub(in crate::forward) fn send_last_segment(&mut self) -> Result<(), Error> {
        if self.stream.as_ref().is_none_or(SegmentStream::has_ended) {
            return Ok(());
        }
        let lemmas = self.end_formula()?..self.end_proof()?;
        self.goals.want_conflict(&mut self.propagator)?;
        let segment = self.take_proof(lemmas)?;
        (self.stream.as_mut()).map_or(Ok(()), |stream| stream.send(segment, true))
    }
}
