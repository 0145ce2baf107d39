//! Lemmas and their witnesses, from the spelling of one format to that of another.
//!
//! A repeat of the first literal means nothing in DRAT, starts a witness in DPR, and the second
//! time starts the pairs in DSR. So a repeat that means nothing is dropped where the new format would
//! give it a meaning.

use std::borrow::Cow;

use drat2lrat_elaborator::{Format, Operation, ProofStep, Witnessed, Witnesses};

use super::filter::{Filter, NextStage};
use super::origins::Origin;
use crate::error::Result;

/// Spells the literals of lemmas, and of deletions by literals, as the format `to` must.
pub struct RespellWitnesses {
    pub from: Format,
    pub to: Format,
}

impl Filter for RespellWitnesses {
    fn step(&mut self, step: ProofStep<'_>, origin: Origin, next: &mut NextStage) -> Result<()> {
        let literals = match step.kind {
            Operation::Add => lemma(step.literals, (self.from, self.to), origin)?,
            Operation::Delete => clause(self.from.witnesses().clause(step.literals), self.to),
            _ => step.literals.into(),
        };
        next(step.with_literals(&literals), origin)
    }
}

/// A step's literals, which a reader has delivered, taken apart.
pub fn split(literals: &[i32], format: Format) -> Witnessed<'_> {
    (format.witnesses().split(literals)).expect("the readers refuse half a pair")
}

/// A clause that has no witness, as `to` must write it.
pub fn clause(literals: &[i32], to: Format) -> Cow<'_, [i32]> {
    match to.witnesses() {
        Witnesses::None => literals.into(),
        _ => with_one_pivot(literals),
    }
}

/// A lemma of `from` and its witness, as `to` must write them.
fn lemma(literals: &[i32], (from, to): (Format, Format), origin: Origin) -> Result<Cow<'_, [i32]>> {
    let step = split(literals, from);
    let lacking = match (step.trues, step.pairs, to.witnesses()) {
        ([], _, _) => return Ok(clause(literals, to)),
        (_, _, Witnesses::None) => "a witness",
        (_, [_, ..], Witnesses::Assignment) => "a substitution",
        _ => return Ok([step.lemma, &with_one_pivot(step.trues)].concat().into()),
    };
    let wider = if to.is_certificate() {
        from.certificate()
    } else {
        from.without_ids()
    };
    let reason = format!("this step has {lacking}, which {to} cannot hold; {wider} can");
    Err(origin.refuse(literals, reason))
}

fn with_one_pivot(literals: &[i32]) -> Cow<'_, [i32]> {
    match literals {
        [pivot, rest @ ..] if rest.contains(pivot) => {
            let others = rest.iter().filter(|&literal| literal != pivot);
            [pivot].into_iter().chain(others).copied().collect()
        }
        _ => literals.into(),
    }
}
