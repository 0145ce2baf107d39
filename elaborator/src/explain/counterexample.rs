//! Finds the evidence that a lemma is invalid, which a reader can check without propagating.
//!
//! The evidence is an assignment that falsifies the lemma and under which no live clause is unit or
//! falsified. For each pivot or counterexample, a second such assignment also falsifies the image
//! of one candidate.

use hashbrown::{HashMap, HashSet};

use super::explanation::{Counterexample, FailedCandidate, FailedPivot};
use super::query::{Map, Query};
use crate::data::lit::{Lit, PerLit};
use crate::interface::error::Error;
use crate::step::Format;

const UNCONFIRMED: Error =
    Error::Internal("a lemma was refused, but no counterexample confirms that");

/// The checked counterexample of an invalid lemma.
pub(super) fn find(query: &Query) -> Result<Counterexample, Error> {
    let (snapshot, mut attempt) = (query.snapshot, query.attempt(&[], &[]));
    confirm(query, attempt.propagator.trail(), &[])?;
    let mut counterexample = Counterexample {
        assignment: snapshot.named(attempt.propagator.trail()),
        ..Counterexample::default()
    };
    for (index, rule) in query.rules.iter().enumerate() {
        let candidate = attempt.failing_candidate(index)?.ok_or(UNCONFIRMED)?;
        let mut seen = HashSet::new();
        let image: Vec<_> = rule
            .image(candidate)
            .filter(|&lit| seen.insert(lit))
            .collect();

        let checkpoint = attempt.propagator.checkpoint();
        attempt.refute(index, candidate);
        confirm(query, attempt.propagator.trail(), &image)?;
        let assignment =
            snapshot.named(&attempt.propagator.trail()[counterexample.assignment.len()..]);
        attempt.propagator.restore(checkpoint);

        match rule.map {
            Map::Pivot(pivot) => counterexample.pivots.push(FailedPivot {
                pivot: snapshot.names.of(pivot),
                candidate: snapshot.named(candidate),
                assignment,
            }),
            Map::Witness(_) => {
                counterexample.candidate = Some(FailedCandidate {
                    clause: snapshot.named(candidate),
                    is_lemma: std::ptr::eq(candidate, query.lemma),
                    image: snapshot.named(&image),
                    assignment,
                });
            }
        }
    }
    Ok(counterexample)
}

/// Checks by the definition, with no watches, that `assignment` shows the lemma and `image`
/// together not to be RUP.
fn confirm(query: &Query, assignment: &[Lit], image: &[Lit]) -> Result<(), Error> {
    let mut truth = PerLit::new(query.snapshot.variables(), false);
    assignment.iter().for_each(|&lit| truth[lit] = true);
    let is_at_rest = |clause: &&[Lit]| {
        let mut open = clause.iter().filter(|&&lit| !truth[!lit]);
        clause.iter().any(|&lit| truth[lit]) || open.nth(1).is_some()
    };
    let confirmed = assignment.iter().all(|&lit| !truth[!lit])
        && query.lemma.iter().chain(image).all(|&lit| truth[!lit])
        && query.live.iter().all(is_at_rest);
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
