//! A stage between the reader of a proof and its writer.

use drat2lrat_elaborator::ProofStep;

use super::origins::Origin;
use crate::error::Result;

/// The next stage. Each step comes with the step of the user's proof that it was made from.
pub type NextStage<'a> = dyn FnMut(ProofStep<'_>, Origin) -> Result<()> + 'a;

/// Takes steps, and passes on any number of steps for each.
pub trait Filter {
    /// Passes on what comes before the first step.
    fn start(&mut self, _next: &mut NextStage) -> Result<()> {
        Ok(())
    }

    fn step(&mut self, step: ProofStep<'_>, origin: Origin, next: &mut NextStage) -> Result<()>;

    /// Passes on what it has held back.
    fn finish(&mut self, _next: &mut NextStage) -> Result<()> {
        Ok(())
    }
}

/// Several filters in a row are a filter.
impl Filter for [Box<dyn Filter + '_>] {
    fn start(&mut self, next: &mut NextStage) -> Result<()> {
        let Some((first, rest)) = self.split_first_mut() else {
            return Ok(());
        };
        rest.start(next)?;
        first.start(&mut |step, origin| rest.step(step, origin, next))
    }

    fn step(&mut self, step: ProofStep<'_>, origin: Origin, next: &mut NextStage) -> Result<()> {
        let Some((first, rest)) = self.split_first_mut() else {
            return next(step, origin);
        };
        first.step(step, origin, &mut |step, origin| {
            rest.step(step, origin, next)
        })
    }

    fn finish(&mut self, next: &mut NextStage) -> Result<()> {
        let Some((first, rest)) = self.split_first_mut() else {
            return Ok(());
        };
        first.finish(&mut |step, origin| rest.step(step, origin, next))?;
        rest.finish(next)
    }
}

/// Passes on a deletion of `ids`, unless there are none.
pub fn delete_any(ids: &[u64], origin: Origin, next: &mut NextStage) -> Result<()> {
    match ids {
        [] => Ok(()),
        _ => next(ProofStep::delete_ids(ids), origin),
    }
}
