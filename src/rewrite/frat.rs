//! FRAT in its other encoding, or without its ids and hints.

use std::io::Write;

use drat2lrat_elaborator::{FratWriter, HintedKind, HintedStep};

use super::lrat::ToDrat;
use super::origins::Origin;
use super::walk::{self, Named};
use crate::control::Control;
use crate::error::Result;

/// Copies every step. Where the formula is at hand, a fault after the refutation is forgiven.
pub fn recode(
    proof: Named<'_>,
    has_formula: bool,
    mut writer: FratWriter<impl Write>,
    control: &Control,
) -> Result<()> {
    let mut is_refutation = false;
    let ending = walk::frat(proof, control, |step, _| {
        is_refutation |= brings_empty_clause(step);
        Ok(writer.step(step)?)
    })?;
    ending.accept(is_refutation && has_formula, control)?;
    Ok(writer.finish().map(drop)?)
}

/// Passes on the steps up to the empty clause. FRAT names its originals itself, so `drat` starts
/// with no live clause.
pub fn to_drat(
    proof: Named<'_>,
    has_formula: bool,
    mut drat: ToDrat<impl Write>,
    control: &Control,
) -> Result<()> {
    let mut is_refutation = false;
    let ending = walk::frat(proof, control, |step, origin| {
        if !is_refutation {
            pass_on(step, origin, &mut drat)?;
        }
        is_refutation |= brings_empty_clause(step);
        Ok(())
    })?;
    ending.accept(is_refutation && has_formula, control)?;
    Ok(drat.finish()?)
}

fn brings_empty_clause(step: HintedStep<'_>) -> bool {
    matches!(step.kind, HintedKind::Add | HintedKind::Original) && step.literals.is_empty()
}

fn pass_on(step: HintedStep<'_>, origin: Origin, drat: &mut ToDrat<impl Write>) -> Result<()> {
    match step.kind {
        HintedKind::Add => drat.add(step.id, step.literals, origin)?,
        HintedKind::Delete => drat.delete(step.id)?,
        HintedKind::Original => _ = drat.live.insert(step.id, step.literals),
        HintedKind::Relocate => {
            // All ids change at once, so two clauses may trade theirs.
            let take = |&[from, to]: &[i64; 2]| Some((to, drat.live.remove(from.unsigned_abs())?));
            for (id, clause) in Vec::from_iter(step.hints.as_chunks().0.iter().filter_map(take)) {
                let id = id.unsigned_abs();
                (drat.live.insert(id, clause.literals)).ok_or_else(|| origin.id_in_use(&[], id))?;
            }
        }
        _ => {}
    }
    Ok(())
}
