//! The clauses that are live only because their deletions were ignored.
//!
//! Some proofs rely on such a clause. In others it is a candidate that a later RAT, PR or SR step
//! does not cover, as when a solver reuses the variable of a deleted unit. A stored proof then gets a
//! second reading with every deletion honoured, which a stream cannot have. So in a stream the
//! forward pass tests each step against these clauses alone, and deletes those that block it.
//!
//! If a proof is valid with the deletions ignored, no clause blocks a step, and nothing changes. If
//! it is valid with all of them honoured, the clauses here are extra ones. They can only help
//! propagation, and are gone before they fail as candidates. So both kinds of proof pass.

use hashbrown::HashMap;

use super::normalise::Clause;
use super::propagator::Propagator;
use crate::data::lit::Lit;
use crate::data::substitution::{CONTRADICTORY, Mapping, Substitution};
use crate::data::table::Slot;
use crate::interface::error::Error;
use crate::step::{Format, Position, Witnesses};

/// The number and the position of a step that deletes a clause.
pub(super) type IgnoredStep = (u64, Position);

#[derive(Debug, Default)]
pub(super) struct KeptClauses {
    deletions: HashMap<Slot, IgnoredStep>,
    /// The clauses that hold each literal, with some that are gone.
    holding: HashMap<Lit, Vec<Slot>>,
    witness: Substitution,
    image: Vec<Lit>,
}

impl KeptClauses {
    pub(super) fn insert(&mut self, slot: Slot, literals: &[Lit], deletion: IgnoredStep) {
        self.deletions.insert(slot, deletion);
        for &lit in literals {
            self.holding.entry(lit).or_default().push(slot);
        }
    }

    /// Takes out the clauses that block a lemma of a proof in this format, and returns them with
    /// their deletions.
    pub(super) fn take_blocking(
        &mut self,
        propagator: &mut Propagator,
        lemma: Clause,
        format: Format,
    ) -> Result<Vec<(Slot, IgnoredStep)>, Error> {
        if self.deletions.is_empty() || lemma.witness == CONTRADICTORY {
            return Ok(Vec::new());
        }
        propagator.settle()?;
        if lemma.literals.iter().any(|&lit| propagator.is_true(lit)) {
            return Ok(Vec::new());
        }
        let touched = match (lemma.witness, format.witnesses()) {
            // To spare ordinary lemmas the test, DRAT has it only for the pivot of its definition.
            ([], Witnesses::None) => self.with_any(lemma.literals.iter().take(1).map(|&it| !it)),
            ([], _) => self.with_any(lemma.literals.iter().map(|&lit| !lit)),
            (witness, _) => self.with_any(witness.iter().flat_map(|mapping| mapping.touched())),
        };
        if touched.is_empty() {
            return Ok(Vec::new());
        }

        propagator.start_probing()?;
        let blocking = match (propagator.assume_false(lemma.literals)?, lemma.witness) {
            (true, _) => Vec::new(),
            (_, []) => self.blocking_rat(propagator, lemma.literals)?,
            (_, witness) => self.blocking_witness(propagator, witness, touched)?,
        };
        propagator.end_probing();
        let take = |slot| self.deletions.remove_entry(&slot);
        Ok(blocking.into_iter().filter_map(take).collect())
    }

    /// The kept clauses that hold one of these literals, and perhaps a few more.
    fn with_any(&mut self, literals: impl Iterator<Item = Lit>) -> Vec<Slot> {
        let mut found = Vec::new();
        for lit in literals {
            if let Some(slots) = self.holding.get_mut(&lit) {
                slots.retain(|slot| self.deletions.contains_key(slot));
                found.extend_from_slice(slots);
            }
        }
        found
    }

    /// Those of the `touched` clauses that fail as candidates. The negated lemma must be assumed.
    fn blocking_witness(
        &mut self,
        propagator: &mut Propagator,
        witness: &[Mapping],
        mut touched: Vec<Slot>,
    ) -> Result<Vec<Slot>, Error> {
        (self.witness).set(propagator.variables(), witness.iter().copied());
        touched.sort_unstable_by_key(|slot| slot.key());
        touched.dedup();
        let mut blocking = Vec::new();
        for slot in touched {
            if !self.covers(propagator, slot)? {
                blocking.push(slot);
            }
        }
        Ok(blocking)
    }

    /// The candidates that fail for the first pivot on which only kept clauses do. There are none if
    /// the lemma is RAT on any pivot. The negated lemma must be assumed.
    fn blocking_rat(
        &mut self,
        propagator: &mut Propagator,
        lemma: &[Lit],
    ) -> Result<Vec<Slot>, Error> {
        let mut chosen = None;
        'pivots: for &pivot in lemma {
            (self.witness).set(propagator.variables(), [Mapping::new(pivot, Lit::TRUE)]);
            let (mut blocking, mut slot) = (Vec::new(), Slot::NONE);
            while let Some(next) = propagator.table.next_slot(slot) {
                slot = next;
                if !self.covers(propagator, slot)? {
                    if chosen.is_some() || !self.deletions.contains_key(&slot) {
                        continue 'pivots;
                    }
                    blocking.push(slot);
                }
            }
            if blocking.is_empty() {
                return Ok(blocking);
            }
            chosen = Some(blocking);
        }
        Ok(chosen.unwrap_or_default())
    }

    /// Whether a clause is no candidate of the current witness, or propagation implies its image.
    fn covers(&mut self, propagator: &mut Propagator, slot: Slot) -> Result<bool, Error> {
        let clause = propagator.table.literals(slot);
        if !self.witness.apply(clause, &mut self.image) {
            return Ok(true);
        }
        let level = propagator.probed();
        let is_implied = propagator.assume_false(&self.image)?;
        propagator.backtrack(level);
        Ok(is_implied)
    }
}
