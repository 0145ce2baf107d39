//! Keeps the units that we derive from breaking an SR step.
//!
//! Such a unit is a clause of our output, and so a candidate that the solver never had to think
//! of. If the witness maps it to a literal m, then m follows from the negated lemma C, but perhaps
//! only by way of the images of its reasons, and not by propagation alone. So the step is preceded
//! by a *bridge*, the lemma C ∨ m. It is RUP if the step is valid and the bridges of earlier units
//! are there. Like any lemma, it is checked only if it is needed.

use super::propagator::Propagator;
use crate::error::Error;
use crate::journal::Addition;
use crate::lit::Lit;
use crate::table::Slot;

/// Stores a lemma with a witness, and its bridges before it.
pub(super) fn store(propagator: &mut Propagator, lemma: Addition) -> Result<Slot, Error> {
    let pairs = lemma.witness.iter();
    let pairs = pairs.filter(|pair| pair.true_literal().is_none());
    let mut images: Vec<(u32, Lit)> = pairs
        .filter_map(|pair| {
            let (order, unit) = propagator.implied_unit(pair.from.var())?;
            Some((order, if unit == pair.from { pair.to } else { !pair.to }))
        })
        .filter(|&(_, image)| !propagator.is_true(image))
        .filter(|&(_, image)| lemma.literals.iter().all(|lit| lit.var() != image.var()))
        .collect();
    images.sort_unstable();

    let bridge = |image| [lemma.literals, &[image]].concat();
    let first = propagator.timeline.now();
    for &(_, image) in &images {
        propagator.timeline.add(Addition::of(&bridge(image)))?;
    }
    let slot = propagator.store(lemma)?;
    let until = propagator.timeline.now();
    for (id, &(_, image)) in crate::clause::ClauseId::each(first..until).zip(&images) {
        propagator.timeline.end(id, until, &bridge(image))?;
    }
    Ok(slot)
}
