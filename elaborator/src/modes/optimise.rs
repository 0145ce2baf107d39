//! Trims a proof again and again.
//!
//! A trimmed proof offers propagation fewer and shorter clauses, so checking it finds another,
//! often smaller core. Each pass starts from the whole formula and deletes what is outside the
//! core, so that ids and statistics always refer to the formula that the user gave.

use crate::backward::Outcome;
use crate::core::drat::Role;
use crate::core::{Core, DetachedCore, Literals, TrimmedDrat};
use crate::data::clause::ClauseId;
use crate::forward::feed::Feed;
use crate::interface::error::{Error, Input};
use crate::interface::monitor::{Event, Monitor, Phase, ProgressOnly, proceed};
use crate::interface::options::{Deletions, Engine, Goal, Options, Scope};
use crate::proof_log::proof::Proof;
use crate::step::{Operation, ProofStep};

/// A proof of the same formula and target whose core is smaller.
#[derive(Debug)]
pub struct Optimised {
    proof: Proof,
    core: DetachedCore,
    dropped: u64,
}

impl Optimised {
    /// The core that the last pass found in it.
    pub fn core(&self, monitor: &dyn Monitor) -> Result<Core<'_>, Error> {
        proceed(monitor.progress(Phase::Checking, 0, None))?;
        Core::new(&self.proof, self.core.clone())
    }

    /// How many literals its lemmas lost in the passes that led to it.
    pub fn dropped_literals(&self) -> u64 {
        self.dropped
    }
}

/// The size of a core: as DRAT, and then what LRAT adds.
#[derive(Clone, Copy)]
struct CoreSize {
    lemmas: u64,
    literals: u64,
    hints: u64,
}

impl CoreSize {
    fn of(core: &Core, drat: &TrimmedDrat) -> CoreSize {
        CoreSize {
            lemmas: drat.size.0,
            literals: drat.size.1,
            hints: core.statistics().resolutions,
        }
    }

    fn shrinks_to(self, next: CoreSize) -> bool {
        (next.lemmas, next.literals) < (self.lemmas, self.literals)
    }

    fn covers(self, other: CoreSize) -> bool {
        other.lemmas <= self.lemmas && other.literals <= self.literals && other.hints <= self.hints
    }
}

impl Core<'_> {
    /// Trims until a pass gains neither a lemma nor a literal. Returns the last result that has
    /// no more lemmas, literals or hints than this core, or `None` if no pass improves on it.
    pub fn optimise(
        &self,
        literals: Literals,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<Option<Optimised>, Error> {
        // A trimmed proof is valid with every deletion honoured, whatever its source relied on.
        let options = Options {
            deletions: Deletions::Strict,
            scope: Scope::Core,
            goal: Goal::Conflict,
            // The lanes are faster, but keep more lemmas.
            engine: Engine::Scalar,
            ..options.clone()
        };
        let drat = self.to_drat(literals, monitor)?;
        let original = CoreSize::of(self, &drat);
        let mut proof = self.reread(&drat, &options, monitor)?;
        let mut dropped = drat.dropped_literals();
        drop(drat);

        let (mut previous, mut best) = (original, None);
        for number in 1.. {
            let Outcome::Verified(core) = proof.elaborate(&options, monitor)? else {
                return Err(Error::Internal("a trimmed proof does not verify"));
            };
            let drat = core.to_drat(literals, monitor)?;
            let size = CoreSize::of(&core, &drat);
            proceed(monitor.event(Event::Pass {
                number,
                lemmas: size.lemmas,
                literals: size.literals,
            }))?;
            // The first pass is kept on a tie: it is the one that brings dropped literals to LRAT.
            let shortened = number == 1 && dropped > 0;
            if !previous.shrinks_to(size) && !shortened {
                break;
            }
            let next = core.reread(&drat, &options, monitor)?;
            let newly_dropped = drat.dropped_literals();
            drop(drat);
            let core = core.detach();
            let proof = std::mem::replace(&mut proof, next);
            if original.covers(size) {
                best = Some(Optimised {
                    proof,
                    core,
                    dropped,
                });
            }
            dropped += newly_dropped;
            previous = size;
        }
        Ok(best)
    }

    /// The formula and the target of this core, with `drat` as their proof.
    fn reread(
        &self,
        drat: &TrimmedDrat,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<Proof, Error> {
        let proof = self.proof;
        let put =
            |feed: &mut Feed, kind, literals: &[i32]| feed.step(ProofStep::new(kind, literals));
        let mut next = proof.rebuild(options, &ProgressOnly(monitor), |feed| {
            let formula = ClauseId::each(proof.originals());
            proof.each_named(formula, |_, clause| put(feed, Operation::Add, clause))?;
            feed.start(Input::Proof)?;
            proof.each_named(self.unused(), |_, clause| {
                put(feed, Operation::Delete, clause)
            })?;
            // With the trusted clauses first, no step can precede one of its candidates.
            proof.each_named(self.trusted(), |_, clause| {
                put(feed, Operation::Trust, clause)
            })?;
            drat.for_each_step(|role, literals| match role {
                Role::Clearing | Role::Trusted => Ok(()),
                _ => put(feed, role.kind(), literals),
            })?;
            proof.feed_goals(feed)
        })?;
        next.trusted.numbers = Some(self.trusted_numbers().collect());
        next.summary.bytes_read = proof.summary.bytes_read;
        Ok(next)
    }
}
