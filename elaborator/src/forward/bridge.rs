//! Keeps the units that the forward pass derives from breaking an SR step.
//!
//! A derived unit is a clause of the certificate, and so a candidate that the solver never had to
//! consider. Let the witness of the lemma C map that unit to the literal m. If the step is valid,
//! then m follows from the negation of C, but perhaps only by way of the images of the unit's
//! reasons, and not by propagation alone. So the auxiliary lemma C ∨ m, called a *bridge*, is added
//! before the step. It is RUP if the step is valid and the units that m rests on have bridges too.
//! Like any lemma, it is checked only if the core needs it.

use hashbrown::{HashMap, HashSet};

use super::propagator::Propagator;
use crate::data::clause::ClauseId;
use crate::data::lit::{Lit, Var};
use crate::data::table::Slot;
use crate::interface::error::Error;
use crate::proof_log::Addition;

/// Stores a lemma with a witness, and its bridges before it.
pub(super) fn store(propagator: &mut Propagator, lemma: Addition) -> Result<Slot, Error> {
    let images = missing_images(propagator, lemma);
    let bridge = |image| [lemma.literals, &[image]].concat();
    let first = propagator.log.now();
    // If the lemma is false already, its bridges are top-level units that the forward pass never
    // sees. No watch would fire for those, so they are given as hints.
    let is_false = lemma.literals.iter().all(|&lit| propagator.is_true(!lit));
    let mut hints = Vec::new();
    for &image in &images {
        let id = propagator.log.add(Addition {
            hints: &hints,
            ..Addition::of(&bridge(image))
        })?;
        hints.extend(is_false.then_some(id));
    }
    hints.extend_from_slice(lemma.hints);
    let slot = propagator.store(Addition {
        hints: &hints,
        ..lemma
    })?;
    let until = propagator.log.now();
    for (id, &image) in ClauseId::each(first..until).zip(&images) {
        propagator.log.end(id, until, &bridge(image))?;
    }
    Ok(slot)
}

/// The images of the derived units that the witness touches, and of all units that those rest on.
/// Each comes after those of its reason. An image that is assigned anyway is left out.
fn missing_images(propagator: &Propagator, lemma: Addition) -> Vec<Lit> {
    let mut mapped = HashMap::new();
    let mut stack: Vec<(Var, bool)> = Vec::new();
    for mapping in lemma.witness {
        let Some((unit, reason)) = propagator.unit_on(mapping.from.var()) else {
            continue;
        };
        let image = if unit == mapping.from {
            mapping.to
        } else {
            !mapping.to
        };
        let is_open = |image: Lit| lemma.literals.iter().all(|lit| lit.var() != image.var());
        if image == Lit::TRUE || propagator.is_true(image) {
            continue;
        }
        if image != Lit::FALSE && !propagator.is_true(!image) && is_open(image) {
            mapped.insert(unit.var(), image);
        }
        if reason.len() > 1 {
            stack.push((unit.var(), false));
        }
    }

    let (mut images, mut seen) = (Vec::new(), HashSet::new());
    while let Some((var, is_done)) = stack.pop().filter(|_| !mapped.is_empty()) {
        if is_done {
            images.extend(mapped.get(&var));
        } else if let Some((_, reason)) = propagator.unit_on(var).filter(|_| seen.insert(var)) {
            stack.push((var, true));
            stack.extend(reason.iter().map(|lit| (lit.var(), false)));
        }
    }
    images
}
