//! GRIT as LRAT.
//!
//! GRIT restates each clause of the formula that it uses, an *original*, under an id of its own
//! choice. LRAT knows the clause by its place in the formula. So the restatement is dropped, and
//! every id is translated.
//!
//! GRIT may also delete an original and restate it later, while LRAT cannot get it back. So a single
//! pass has to keep every original, and it takes a second pass to delete them in the right places.

use drat2lrat_elaborator::{Encoding, Format, Operation, ProofStep, ProofWriter};
use hashbrown::HashMap;

use super::clauses::LiveClauses;
use super::filter::{Filter, NextStage, delete_any};
use super::origins::Origin;
use super::spool::Spool;
use super::walk::{self, DeletionSize};
use crate::control::Control;
use crate::error::Result;
use crate::sys::temporary;

/// Translates in one pass. The LRAT deletes no original.
pub struct FromGrit(Translator);

impl FromGrit {
    pub fn new(formula: &mut LiveClauses) -> Self {
        FromGrit(Translator::new(formula))
    }
}

impl Filter for FromGrit {
    fn step(&mut self, step: ProofStep<'_>, origin: Origin, next: &mut NextStage) -> Result<()> {
        let originals = self.0.originals.len() as u64;
        self.0.step(step, origin, &mut |step, origin| {
            filter_deletion(step, |id| id > originals, origin, next)
        })
    }
}

/// Translates in two passes. The LRAT deletes each original where GRIT last does.
pub struct FromGritWithDeletions<'a> {
    translator: Translator,
    /// The result of the first pass, until the second reads it.
    spool: Option<ProofWriter<Spool>>,
    control: &'a Control,
}

impl<'a> FromGritWithDeletions<'a> {
    pub fn new(formula: &mut LiveClauses, control: &'a Control) -> Result<Self> {
        let spool = Spool::create_in(&temporary::folder())?;
        Ok(FromGritWithDeletions {
            translator: Translator::new(formula),
            spool: Some(ProofWriter::new(spool, Format::Lrat, Encoding::Binary)),
            control,
        })
    }
}

impl Filter for FromGritWithDeletions<'_> {
    fn step(&mut self, step: ProofStep<'_>, origin: Origin, _: &mut NextStage) -> Result<()> {
        let spool = self.spool.as_mut().expect("no step follows the finish");
        (self.translator).step(step, origin, &mut |step, _| Ok(spool.step(step)?))
    }

    fn finish(&mut self, next: &mut NextStage) -> Result<()> {
        let spool = self.spool.take().expect("a filter finishes once");
        let spooled = spool.finish()?.read_as("the converted proof")?;
        let mut is_last_deletion = |id: u64| {
            let original = self.translator.originals.get_mut(id as usize - 1);
            original.is_none_or(|original| {
                original.revivals -= 1;
                original.revivals == 0
            })
        };
        walk::spooled(
            spooled,
            Format::Lrat,
            DeletionSize::Whole,
            self.control,
            |step, origin| filter_deletion(step, &mut is_last_deletion, origin, next),
        )
    }
}

/// How GRIT has used a clause of the formula so far.
#[derive(Default)]
struct OriginalUse {
    /// The id of the first original with the same literals.
    first_copy: u64,
    /// How many live ids of GRIT stand for it.
    names: u64,
    /// How often it has been restated while no live id stood for it.
    revivals: u64,
}

/// The ids of one GRIT proof, and what they are in LRAT.
struct Translator {
    /// The id of the first original with these literals.
    by_literals: HashMap<Vec<i32>, u64>,
    originals: Vec<OriginalUse>,
    /// The id in LRAT of each live id of GRIT.
    ids: HashMap<u64, u64>,
    last_id: u64,
}

impl Translator {
    fn new(formula: &mut LiveClauses) -> Self {
        let (mut by_literals, mut originals) = (HashMap::new(), Vec::new());
        for (clause, id) in formula.renumber().into_iter().zip(1..) {
            originals.push(OriginalUse {
                first_copy: *by_literals.entry(as_set(clause)).or_insert(id),
                ..OriginalUse::default()
            });
        }
        Translator {
            by_literals,
            originals,
            ids: HashMap::new(),
            last_id: formula.count(),
        }
    }

    /// Passes on a step as LRAT. That deletes an original whenever no id of GRIT stands for it any more.
    fn step(&mut self, step: ProofStep<'_>, origin: Origin, next: &mut NextStage) -> Result<()> {
        if step.kind == Operation::DeleteIds {
            let ids = Vec::from_iter(step.ids().iter().filter_map(|&id| self.forget(id)));
            return delete_any(&ids, origin, next);
        }
        match self.add(step.id, step.literals, step.hints, origin)? {
            Some(hints) => next(step.with_id(self.last_id).with_hints(&hints), origin),
            None => Ok(()),
        }
    }

    /// Takes in a clause. If LRAT needs a lemma for it, this numbers it and returns its hints.
    fn add(
        &mut self,
        id: u64,
        literals: &[i32],
        hints: &[i64],
        origin: Origin,
    ) -> Result<Option<Vec<i64>>> {
        if self.ids.contains_key(&id) {
            return Err(origin.id_in_use(literals, id));
        }
        let hints = if hints.is_empty() {
            let reason = "a clause without hints must be in the formula, and this one is not";
            let original = self.restate_original(id, literals);
            let original = original.ok_or_else(|| origin.refuse(literals, reason))?;
            if !literals.is_empty() {
                self.ids.insert(id, original);
                return Ok(None);
            }
            // LRAT has to derive the empty clause, even if the formula holds it.
            vec![original.cast_signed()]
        } else {
            let translate = |&hint: &i64| match self.ids.get(&hint.unsigned_abs()) {
                Some(id) => Ok(id.cast_signed()),
                None => Err(origin.dead_hint(literals, hint)),
            };
            hints.iter().map(translate).collect::<Result<_>>()?
        };
        self.last_id += 1;
        self.ids.insert(id, self.last_id);
        Ok(Some(hints))
    }

    /// Finds the original with these literals. Among copies, the one with GRIT's id is preferred.
    fn restate_original(&mut self, id: u64, literals: &[i32]) -> Option<u64> {
        let first = *self.by_literals.get(&as_set(literals))?;
        let found = match self.originals.get(id as usize - 1) {
            Some(original) if original.first_copy == first => id,
            _ => first,
        };
        let original = &mut self.originals[found as usize - 1];
        original.revivals += u64::from(original.names == 0);
        original.names += 1;
        Some(found)
    }

    /// Deletes an id of GRIT. Returns its id in LRAT, unless another id of GRIT stands for that.
    fn forget(&mut self, id: u64) -> Option<u64> {
        let id = self.ids.remove(&id)?;
        let Some(original) = self.originals.get_mut(id as usize - 1) else {
            return Some(id);
        };
        original.names -= 1;
        (original.names == 0).then_some(id)
    }
}

/// The literals in the one order that makes equal clauses equal.
fn as_set(literals: &[i32]) -> Vec<i32> {
    let mut set = literals.to_vec();
    set.sort_unstable();
    set.dedup();
    set
}

/// Passes on an addition as it is, and of a deletion the ids that are wanted.
fn filter_deletion(
    step: ProofStep<'_>,
    mut is_wanted: impl FnMut(u64) -> bool,
    origin: Origin,
    next: &mut NextStage,
) -> Result<()> {
    if step.kind != Operation::DeleteIds {
        return next(step, origin);
    }
    let ids = Vec::from_iter(step.ids().iter().copied().filter(|&id| is_wanted(id)));
    delete_any(&ids, origin, next)
}
