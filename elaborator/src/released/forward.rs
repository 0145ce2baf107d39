//! The entries to the forward pass that take or give [`Step`]s.

use std::io::{self, Read};

use super::steps::{Step, StepKind};
use crate::forward::applied_steps;
use crate::interface::error::Error;
use crate::interface::monitor::Monitor;
use crate::interface::options::Options;
use crate::proof_log::proof::{Proof, Summary};
use crate::step::Position;

impl Proof {
    /// [`Proof::from_proof_steps`], for [`Step`]s. The format is taken
    /// [without ids](crate::Format::without_ids).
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
        let convert = |step: Step<'a>| step.kind.with_literals(step.literals).at(step.position);
        let steps = steps.into_iter().map(convert);
        Proof::from_proof_steps(formula, steps, target, &options, monitor)
    }
}

/// A clause of the formula, or a step that counts.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Replayed<'a> {
    /// The step's number, counted from 1, or 0 for a clause of the formula.
    pub step: u64,
    /// Addition or deletion.
    pub kind: StepKind,
    /// The literals as written, with any witness. A deletion by id has those of its clause.
    pub literals: &'a [i32],
    /// Where the step starts.
    pub position: Position,
    /// The same for a clause's addition and its deletion, and then free for another clause. Keys
    /// are as small as the live formula is.
    pub key: u32,
}

/// [`applied_steps`], for a visitor of [`Replayed`] steps.
pub fn replay(
    formula: impl Read + Send,
    proof: impl Read + Send,
    options: &Options,
    monitor: &dyn Monitor,
    mut visit: impl FnMut(Replayed<'_>) -> io::Result<()>,
) -> Result<Summary, Error> {
    applied_steps(formula, proof, options, monitor, |number, step| {
        visit(Replayed {
            step: number,
            kind: Step::of(step).kind,
            literals: step.literals,
            position: step.position,
            key: (step.id - 1) as u32,
        })
    })
}
