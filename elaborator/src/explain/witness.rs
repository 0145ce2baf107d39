//! Evidence that a lemma is invalid, which a reader can check without propagating.

use hashbrown::{HashMap, HashSet};

use super::explanation::{FailedCandidate, FailedPivot, Witness};
use super::trial::{Case, Map};
use crate::data::lit::{Lit, PerLit};
use crate::interface::error::Error;
use crate::step::Format;

const UNCONFIRMED: Error = Error::Internal("a lemma was refused, but no witness confirms that");

/// The checked witness of an invalid lemma.
pub(super) fn find(case: &Case) -> Result<Witness, Error> {
    let (scene, mut trial) = (case.scene, case.trial(&[], &[]));
    confirm(case, trial.propagator.trail(), &[])?;
    let mut witness = Witness {
        assignment: scene.named(trial.propagator.trail()),
        ..Witness::default()
    };
    for (index, rule) in case.rules.iter().enumerate() {
        let candidate = trial.failing_candidate(index)?.ok_or(UNCONFIRMED)?;
        let mut seen = HashSet::new();
        let image: Vec<_> = rule
            .image(candidate)
            .filter(|&lit| seen.insert(lit))
            .collect();

        let checkpoint = trial.propagator.checkpoint();
        trial.refute(index, candidate);
        confirm(case, trial.propagator.trail(), &image)?;
        let assignment = scene.named(&trial.propagator.trail()[witness.assignment.len()..]);
        trial.propagator.restore(checkpoint);

        match rule.map {
            Map::Pivot(pivot) => witness.pivots.push(FailedPivot {
                pivot: scene.proof.names.of(pivot),
                candidate: scene.named(candidate),
                assignment,
            }),
            Map::Witness(_) => {
                witness.candidate = Some(FailedCandidate {
                    clause: scene.named(candidate),
                    is_lemma: std::ptr::eq(candidate, case.lemma),
                    image: scene.named(&image),
                    assignment,
                });
            }
        }
    }
    Ok(witness)
}

/// Checks by the definition, with no watches, that `assignment` shows the lemma and `image` together
/// not to be RUP.
fn confirm(case: &Case, assignment: &[Lit], image: &[Lit]) -> Result<(), Error> {
    let mut truth = PerLit::new(case.scene.proof.variables(), false);
    assignment.iter().for_each(|&lit| truth[lit] = true);
    let is_at_rest = |clause: &&[Lit]| {
        let mut open = clause.iter().filter(|&&lit| !truth[!lit]);
        clause.iter().any(|&lit| truth[lit]) || open.nth(1).is_some()
    };
    let confirmed = assignment.iter().all(|&lit| !truth[!lit])
        && case.lemma.iter().chain(image).all(|&lit| truth[!lit])
        && case.live.iter().all(is_at_rest);
    confirmed.then_some(()).ok_or(UNCONFIRMED)
}

/// The first variable that a step, as it is written, gives two values.
pub(super) fn two_values(written: &[i32], format: Format) -> Option<u32> {
    let step = format.witnesses().split(written).ok()?;
    let pivot = *step.trues.first()?;
    let is_overruled = step.pairs.iter().any(|pair| pair[0].abs() == pivot.abs());
    let trues = step
        .trues
        .iter()
        .filter(|&&lit| lit != pivot || !is_overruled);
    // No literal is this large, so it can stand for true.
    let trues = trues.map(|&lit| (lit, i64::MAX));
    let pairs = step.pairs.iter().map(|&[from, to]| (from, i64::from(to)));
    let mut images = HashMap::new();
    trues.chain(pairs).find_map(|(from, to)| {
        let (variable, image) = (from.unsigned_abs(), to * i64::from(from.signum()));
        (*images.entry(variable).or_insert(image) != image).then_some(variable)
    })
}
