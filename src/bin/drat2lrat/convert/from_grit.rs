//! GRIT as LRAT.
//!
//! GRIT repeats each original clause that it uses, under an id of its own choice. LRAT knows the
//! clause by its place in the formula, so the repeat is dropped, and every id is translated.
//!
//! GRIT may also delete an original and repeat it later, while LRAT cannot get it back. One pass
//! therefore has to keep every original, and it takes a second to delete them in the right places.

use std::env;

use anyhow::{Result, bail};
use drat2lrat_elaborator::{Encoding, LratStep, LratWriter};
use hashbrown::HashMap;

use super::steps::{BadStep, Formula, Until, as_set, for_each_hinted_step};
use super::{Format, Origin, OriginWriter, Spool, trace_back};
use crate::files::{Claim, Source};
use crate::judge::{Decision, Judge};

/// Visits the steps of a GRIT proof as LRAT that deletes no original.
pub fn for_each_step_keeping_originals(
    formula: &Formula,
    proof: Source,
    mut visit: impl FnMut(LratStep<'_>, Origin) -> Result<()>,
) -> Result<()> {
    let is_lemma = |id| id > formula.len() as u64;
    Translator::new(formula).run(proof, |step, origin| {
        with_deletions(step, is_lemma, |step| visit(step, origin))
    })
}

/// Visits the steps of a GRIT proof as LRAT that deletes each original when GRIT last does.
pub fn for_each_step(
    formula: &Formula,
    proof: Source,
    mut visit: impl FnMut(LratStep<'_>, Origin) -> Result<()>,
) -> Result<()> {
    let mut translator = Translator::new(formula);
    let mut spool = LratWriter::new(Spool::create_in(&env::temp_dir())?, Encoding::Binary, 0);
    translator.run(proof, |step, _| Ok(spool.step(step)?))?;

    let mut is_final = |id: u64| match translator.originals.get_mut(id as usize - 1) {
        Some(original) => {
            original.spells -= 1;
            original.spells == 0
        }
        None => true,
    };
    let spooled = spool.finish()?.read_as("the converted proof")?;
    for_each_hinted_step(spooled, Format::Lrat, Until::End, |step, origin| {
        with_deletions(step, &mut is_final, |step| visit(step, origin))
    })
}

/// Passes on an addition, or what is left of a deletion.
fn with_deletions(
    step: LratStep<'_>,
    mut is_wanted: impl FnMut(u64) -> bool,
    visit: impl FnOnce(LratStep<'_>) -> Result<()>,
) -> Result<()> {
    let LratStep::Delete { ids } = step else {
        return visit(step);
    };
    match &Vec::from_iter(ids.iter().copied().filter(|&id| is_wanted(id)))[..] {
        [] => Ok(()),
        ids => visit(LratStep::Delete { ids }),
    }
}

/// Lets a judge decide a claim whose proof is GRIT. The conversion needs no trust: the judge reads
/// the formula for itself, and gets LRAT.
pub fn decide(judge: &Judge, claim: Claim) -> Result<Decision> {
    let (claim, mut hearing) = judge.sit_beside(claim);
    drop(claim.target);
    let (formula, _) = super::read_formula(claim.formula)?;
    let mut origins = OriginWriter::new(Spool::create_in(&env::temp_dir())?);
    let mut writer = LratWriter::new(hearing.lrat(), Encoding::Binary, 0);
    let mut is_heard = true;
    let converted = for_each_step_keeping_originals(&formula, claim.proof, |step, origin| {
        origins.write(origin)?;
        let sent = writer.step(step);
        is_heard = sent.is_ok();
        Ok(sent?)
    });
    // A judge stops listening once it has decided.
    let _ = writer.finish();
    let mut decision = hearing.close()?;

    if let Err(failure) = &mut decision.outcome
        && trace_back(failure, origins.into_inner().read_as("")?)
    {
        failure.reason += " (the ids are those of the proof converted to LRAT)";
    } else if let Err(error) = converted
        && is_heard
    {
        decision.outcome = Err(error.downcast::<BadStep>()?.0);
    }
    Ok(decision)
}

/// How GRIT has used a clause of the formula so far.
#[derive(Clone, Copy, Default)]
struct Original {
    /// How many live ids of GRIT stand for it.
    names: u64,
    /// How often it has got a name while it had none.
    spells: u64,
}

struct Translator<'a> {
    formula: &'a Formula,
    /// The id of the first original with these literals.
    by_literals: HashMap<Box<[i32]>, u64>,
    originals: Vec<Original>,
    /// The id in LRAT of each live id of GRIT.
    ids: HashMap<u64, u64>,
    last_id: u64,
}

impl<'a> Translator<'a> {
    fn new(formula: &'a Formula) -> Self {
        let (mut by_literals, mut set) = (HashMap::new(), Vec::new());
        for (clause, id) in formula.iter().zip(1..) {
            as_set(clause, &mut set);
            by_literals.entry(set[..].into()).or_insert(id);
        }
        Translator {
            formula,
            by_literals,
            originals: vec![Original::default(); formula.len()],
            ids: HashMap::new(),
            last_id: formula.len() as u64,
        }
    }

    /// Visits the steps as LRAT that deletes an original at the end of each of its spells.
    fn run(
        &mut self,
        proof: Source,
        mut visit: impl FnMut(LratStep<'_>, Origin) -> Result<()>,
    ) -> Result<()> {
        let until = Until::EmptyClause;
        for_each_hinted_step(proof, Format::Grit, until, |step, origin| match step {
            LratStep::Delete { ids } => {
                let ids = &Vec::from_iter(ids.iter().filter_map(|&id| self.forget(id)));
                visit(LratStep::Delete { ids }, origin)
            }
            LratStep::Add {
                id,
                literals,
                hints,
            } => {
                let Some(hints) = &self.add(id, literals, hints, origin)? else {
                    return Ok(());
                };
                let lemma = LratStep::Add {
                    id: self.last_id,
                    literals,
                    hints,
                };
                visit(lemma, origin)
            }
        })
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
            bail!(BadStep::id_in_use(origin, literals, id));
        }
        let hints = if hints.is_empty() {
            let reason = "a clause without hints must be in the formula, and this one is not";
            let original = (self.repeat_original(id, literals))
                .ok_or_else(|| BadStep::new(origin, literals, reason))?;
            if !literals.is_empty() {
                self.ids.insert(id, original);
                return Ok(None);
            }
            // LRAT has to derive the empty clause, even if the formula holds it.
            vec![original.cast_signed()]
        } else {
            let translate = |&hint: &i64| match self.ids.get(&hint.unsigned_abs()) {
                Some(id) => Ok(id.cast_signed()),
                None => Err(BadStep::dead_hint(origin, literals, hint)),
            };
            hints.iter().map(translate).collect::<Result<_, _>>()?
        };
        self.last_id += 1;
        self.ids.insert(id, self.last_id);
        Ok(Some(hints))
    }

    /// Finds the original with these literals. Among copies, the one with GRIT's id is preferred.
    fn repeat_original(&mut self, id: u64, literals: &[i32]) -> Option<u64> {
        let found = match self.formula.get(id as usize - 1) {
            Some(clause) if **clause == *literals => id,
            _ => {
                let mut set = Vec::new();
                as_set(literals, &mut set);
                *self.by_literals.get(&set[..])?
            }
        };
        let original = &mut self.originals[found as usize - 1];
        original.spells += u64::from(original.names == 0);
        original.names += 1;
        Some(found)
    }

    /// Ends the life of an id of GRIT, and returns the id in LRAT if nothing else stands for that.
    fn forget(&mut self, id: u64) -> Option<u64> {
        let id = self.ids.remove(&id)?;
        let Some(original) = self.originals.get_mut(id as usize - 1) else {
            return Some(id);
        };
        original.names -= 1;
        (original.names == 0).then_some(id)
    }
}
