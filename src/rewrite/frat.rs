//! FRAT without its ids and hints.

use std::io::Write;

use drat2lrat_elaborator::{HintedKind, HintedStep};

use super::lrat::ToDrat;
use super::origins::Origin;
use crate::error::Result;

/// Passes on one step. FRAT names its originals itself, so `drat` starts with no live clause.
pub fn to_drat(step: HintedStep<'_>, origin: Origin, drat: &mut ToDrat<impl Write>) -> Result<()> {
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
