//! GRIT as LRAT.
//!
//! GRIT repeats each original clause that it uses, under an id of its own choice. LRAT knows the
//! clause by its place in the formula, so the repeat is dropped, and every id is translated.
//!
//! GRIT may also delete an original and repeat it later, while LRAT cannot get it back. One pass
//! therefore has to keep every original, and it takes a second to delete them in the right places.

use std::io::Write;

use drat2lrat_elaborator::{Encoding, Format, LratStep, LratWriter};
use hashbrown::HashMap;

use super::clauses::LiveClauses;
use super::origins::{Origin, OriginWriter, trace_back};
use super::spool::Spool;
use super::walk::{self, Named};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::failure::Failure;
use crate::sys::temporary;

/// Writes binary LRAT for a checker, which may stop reading once it has decided.
pub fn to_lrat(
    formula: Named<'_>,
    assumptions: &[i32],
    proof: Named<'_>,
    out: impl Write,
    control: &Control,
) -> Result<Translation> {
    // The checker warns of the formula.
    let mut formula = LiveClauses::read(formula, &control.share(1))?;
    for &literal in assumptions {
        formula.insert(formula.next_new_id(), [literal]);
    }
    let translator = Translator::new(&mut formula);
    let mut origins = OriginWriter::new(Spool::create_in(&temporary::folder())?);
    let (mut writer, mut is_read) = (LratWriter::new(out, Encoding::Binary, 0), true);
    let walked = translator.keeping_originals(proof, control, |step, origin| {
        origins.write(origin)?;
        is_read = is_read && writer.step(step).is_ok();
        Ok(())
    });
    let _ = writer.finish();
    Ok(Translation {
        origins: origins.into_inner(),
        obstacle: walked.err(),
    })
}

/// What [`to_lrat`] leaves, so that a failure can be laid at the right step.
pub struct Translation {
    origins: Spool,
    obstacle: Option<Error>,
}

impl Translation {
    /// Moves the checker's failure to its step of the GRIT. If the checker blames no step, this
    /// returns what stopped the translation, which then takes the place of the checker's verdict.
    pub fn blame(mut self, failure: Option<&mut Failure>) -> Result<Option<Failure>> {
        if let Some(failure) = failure
            && trace_back(failure, self.origins.read_as("the origins")?)
        {
            failure.reason += " (the ids are those of the proof converted to LRAT)";
            return Ok(None);
        }
        match self.obstacle {
            Some(Error::InvalidProof(failure)) => Ok(Some(*failure)),
            Some(error) => Err(error),
            None => Ok(None),
        }
    }
}

/// How GRIT has used a clause of the formula so far.
#[derive(Default)]
struct Original {
    /// The id of the first original with the same literals.
    first_copy: u64,
    /// How many live ids of GRIT stand for it.
    names: u64,
    /// How often it has got a name while it had none.
    lives: u64,
}

/// Visits the steps of one GRIT proof as LRAT.
pub struct Translator {
    /// The id of the first original with these literals.
    by_literals: HashMap<Vec<i32>, u64>,
    originals: Vec<Original>,
    /// The id in LRAT of each live id of GRIT.
    ids: HashMap<u64, u64>,
    last_id: u64,
}

impl Translator {
    pub fn new(formula: &mut LiveClauses) -> Self {
        let (mut by_literals, mut originals) = (HashMap::new(), Vec::new());
        for (clause, id) in formula.renumber().into_iter().zip(1..) {
            originals.push(Original {
                first_copy: *by_literals.entry(as_set(clause)).or_insert(id),
                ..Original::default()
            });
        }
        Translator {
            by_literals,
            originals,
            ids: HashMap::new(),
            last_id: formula.count(),
        }
    }

    /// The LRAT deletes no original.
    pub fn keeping_originals(
        mut self,
        proof: Named<'_>,
        control: &Control,
        mut visit: impl FnMut(LratStep<'_>, Origin) -> Result<()>,
    ) -> Result<()> {
        let originals = self.last_id;
        self.run(proof, control, |step, origin| {
            with_deletions(step, |id| id > originals, |step| visit(step, origin))
        })
    }

    /// The LRAT deletes each original when GRIT last does.
    pub fn deleting_originals(
        mut self,
        proof: Named<'_>,
        control: &Control,
        mut visit: impl FnMut(LratStep<'_>, Origin) -> Result<()>,
    ) -> Result<()> {
        let spool = Spool::create_in(&temporary::folder())?;
        let mut spool = LratWriter::new(spool, Encoding::Binary, 0);
        self.run(proof, control, |step, _| Ok(spool.step(step)?))?;

        let mut is_final = |id: u64| {
            (self.originals.get_mut(id as usize - 1)).is_none_or(|original| {
                original.lives -= 1;
                original.lives == 0
            })
        };
        let spooled = spool.finish()?.read_as("the converted proof")?;
        let walked = walk::lrat(spooled, Format::Lrat, control, |step, origin| {
            with_deletions(step, &mut is_final, |step| visit(step, origin))
        });
        walked.map(drop)
    }

    /// The LRAT deletes an original at the end of each of its lives.
    fn run(
        &mut self,
        proof: Named<'_>,
        control: &Control,
        mut visit: impl FnMut(LratStep<'_>, Origin) -> Result<()>,
    ) -> Result<()> {
        let walked = walk::lrat(proof, Format::Grit, control, |step, origin| match step {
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
        });
        walked.map(drop)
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
            let original = self.repeat_original(id, literals);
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
    fn repeat_original(&mut self, id: u64, literals: &[i32]) -> Option<u64> {
        let first = *self.by_literals.get(&as_set(literals))?;
        let found = match self.originals.get(id as usize - 1) {
            Some(original) if original.first_copy == first => id,
            _ => first,
        };
        let original = &mut self.originals[found as usize - 1];
        original.lives += u64::from(original.names == 0);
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

/// The literals in the one order that makes equal clauses equal.
fn as_set(literals: &[i32]) -> Vec<i32> {
    let mut set = literals.to_vec();
    set.sort_unstable();
    set.dedup();
    set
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
