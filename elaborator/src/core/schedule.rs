//! Which clauses of a core a proof without hints must add and delete, and when.
//!
//! LRAT names the candidates of a step, but a DRAT checker finds them itself, so it matters when a
//! clause is deleted. A clause is *exposed* if a step after its last use touches one of its
//! literals, as a RAT step does its negated pivot: the clause must be gone by then.
//!
//! Most checkers ignore the deletion of a top-level unit's reason. An exposed clause that became
//! such a reason would stay, and break the step. So up to the last step that exposes a clause of
//! the core, the written proof must not imply more top-level units than the original did.

use hashbrown::HashMap;

use super::Core;
use super::twins::Twins;
use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::lit::{Lit, PerLit};
use crate::data::table::ById;
use crate::interface::error::Error;
use crate::interface::monitor::Monitor;
use crate::proof_log::records::Record;

pub(super) struct Schedule {
    /// For each literal, the last step that touches it.
    last_touch: PerLit<ClauseId>,
    /// The last step that exposes a clause of the core.
    last_exposure: ClauseId,
    /// The last step with a witness. A shorter clause could lose the literal that it makes true.
    last_witness: ClauseId,
    /// The lemmas that must keep all their literals: the goals, and the candidates of later steps,
    /// whose images would get shorter too.
    whole: ClauseSet,
    /// The unit lemmas that are left out, because a checker's own propagation finds them.
    implicit: ClauseSet,
    /// Clauses that are kept past their last use, because an omitted unit is propagated from them.
    prolonged: ClauseSet,
    /// For a lemma, the prolonged clauses that are deleted after it.
    overdue: HashMap<ClauseId, Vec<ClauseId>>,
}

/// When a derived unit or one of its antecedents is last needed, and last touched.
#[derive(Clone, Copy)]
struct Span {
    last_use: ClauseId,
    last_touch: ClauseId,
}

impl Schedule {
    pub(super) fn new(core: &Core, monitor: &dyn Monitor) -> Result<Self, Error> {
        let proof = core.proof;
        let mut schedule = Schedule {
            last_touch: PerLit::new(proof.variables(), ClauseId::NONE),
            last_exposure: ClauseId::NONE,
            last_witness: ClauseId::NONE,
            whole: ClauseSet::default(),
            implicit: ClauseSet::default(),
            prolonged: ClauseSet::default(),
            overdue: HashMap::new(),
        };
        for &goal in proof.goals.iter().flatten() {
            schedule.whole.insert(goal);
        }
        let mut units = Vec::new();
        core.for_each_lemma(
            monitor,
            |Record {
                 lemma,
                 justification,
                 ..
             }| {
                (justification.touched()).for_each(|lit| schedule.last_touch[lit] = lemma);
                if !justification.witness.is_empty() {
                    schedule.last_witness = lemma;
                }
                if justification.pivot.is_some() {
                    for group in justification.parts().1 {
                        schedule.whole.insert(group[0]);
                    }
                }
                let is_ours = proof.derived.contains(lemma) && !proof.trusted.contains(lemma);
                if is_ours && lemma < proof.lemmas.end {
                    units.push((lemma, justification.hints.to_vec()));
                }
                Ok(())
            },
        )?;

        let unreleased = Span {
            last_use: ClauseId::NEVER,
            last_touch: ClauseId::NONE,
        };
        let tracked = (units.iter()).flat_map(|(unit, hints)| hints.iter().chain([unit]));
        let mut spans: HashMap<_, _> = tracked.map(|&clause| (clause, unreleased)).collect();
        let mut live = proof.table_of(core.originals())?;
        core.for_each_lemma(monitor, |record| {
            live.insert(record.lemma, record.literals)?;
            for &clause in record.released {
                let last_touch = schedule.last_touch(live.get(clause));
                if last_touch > record.lemma {
                    schedule.last_exposure = schedule.last_exposure.max(last_touch);
                }
                if let Some(span) = spans.get_mut(&clause) {
                    (span.last_use, span.last_touch) = (record.lemma, last_touch);
                }
                live.remove(clause);
            }
            Ok(())
        })?;
        schedule.leave_to_propagation(&units, spans);
        Ok(schedule)
    }

    fn last_touch(&self, clause: &[Lit]) -> ClauseId {
        let steps = clause.iter().map(|&lit| self.last_touch[lit]);
        steps.max().unwrap_or(ClauseId::NONE)
    }

    /// Leaves out each unit that the forward pass derived, if the clauses that imply it can be kept
    /// for as long as it is needed.
    fn leave_to_propagation(
        &mut self,
        units: &[(ClauseId, Vec<ClauseId>)],
        mut spans: HashMap<ClauseId, Span>,
    ) {
        for (unit, hints) in units.iter().rev() {
            let until = spans[unit].last_use;
            if (hints.iter()).all(|hint| spans[hint].last_touch <= spans[hint].last_use) {
                self.implicit.insert(*unit);
                for hint in hints {
                    if let Some(span) = spans.get_mut(hint).filter(|span| span.last_use < until) {
                        span.last_use = until;
                        self.prolonged.insert(*hint);
                    }
                }
            }
        }
        for clause in self.prolonged.iter() {
            let last_use = spans[&clause].last_use;
            self.overdue.entry(last_use).or_default().push(clause);
            if last_use == ClauseId::NEVER {
                self.whole.insert(clause);
            }
        }
    }

    /// Whether the proof can do without this lemma of the core.
    pub(super) fn is_implicit(&self, lemma: ClauseId) -> bool {
        self.implicit.contains(lemma)
    }

    /// Whether a RUP lemma may lose literals.
    pub(super) fn may_shorten(&self, lemma: ClauseId) -> bool {
        lemma > self.last_exposure.max(self.last_witness) && !self.whole.contains(lemma)
    }

    /// The clauses that are not needed after a lemma, ascending.
    pub(super) fn released(&mut self, record: Record) -> Vec<ClauseId> {
        let mut clauses = self.overdue.remove(&record.lemma).unwrap_or_default();
        let is_due = |&&clause: &&ClauseId| !self.prolonged.contains(clause);
        clauses.extend(record.released.iter().filter(is_due));
        clauses.sort_unstable();
        clauses
    }

    /// Whether a clause that is not needed after a lemma is deleted. Checkers ignore the deletion of
    /// a unit and warn of it, so one stays unless it is exposed.
    pub(super) fn deletes(&self, clause: ClauseId, literals: &[Lit], after: ClauseId) -> bool {
        (literals.len() > 1 || self.last_touch(literals) > after) && !self.is_implicit(clause)
    }

    /// Calls `delete` for the formula's clauses outside the core that must go at the start. The others
    /// are not mentioned, so that the proof serves for the core alone as well.
    pub(super) fn clear(
        &self,
        core: &Core,
        needed: &ById,
        mut delete: impl FnMut(&[Lit]) -> Result<(), Error>,
    ) -> Result<Twins, Error> {
        let (mut twins, mut additions) = (None, core.proof.log.additions());
        for clause in core.unused() {
            let literals = additions.get(clause)?.literals;
            let could_add_units = self.last_exposure != ClauseId::NONE && literals.len() > 1;
            if could_add_units || self.last_touch(literals) != ClauseId::NONE {
                let originals = || Twins::of(core.originals().map(|id| needed.get(id)));
                if !twins.get_or_insert_with(originals).postpone(literals) {
                    delete(literals)?;
                }
            }
        }
        Ok(twins.unwrap_or_default().with_unused_copies())
    }
}
