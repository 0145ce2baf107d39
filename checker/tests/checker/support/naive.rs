//! The rules once more, over sets and with no regard for speed, and brute force.

use std::collections::{BTreeMap, BTreeSet};

use drat2lrat_checker::Format;

use super::{Clause, FORMATS, Step};

pub type Set = BTreeSet<i32>;
pub type Live = BTreeMap<i64, Set>;

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Refuted,
    /// A witness has half a pair.
    Malformed,
    /// The first invalid step, counted from 1.
    Invalid(u64),
    /// All steps are valid, and leave these clauses.
    Open(Live),
}

pub fn set(clause: &[i32]) -> Set {
    clause.iter().copied().collect()
}

pub fn number(formula: &[Clause]) -> Live {
    (1..)
        .zip(formula.iter().map(|clause| set(clause)))
        .collect()
}

pub fn check(formula: &[Clause], proof: &[Step], format: Format) -> Outcome {
    let mut live = number(formula);
    for (number, step) in (1..).zip(proof) {
        match step {
            Step::Delete(ids) => live.retain(|id, _| !ids.contains(id)),
            Step::Add {
                id,
                literals,
                hints,
            } => {
                let Some(lemma) = Lemma::parse(literals, format) else {
                    return Outcome::Malformed;
                };
                if live.contains_key(id) || is_valid(&live, *id, &lemma, hints) != Some(true) {
                    return Outcome::Invalid(number);
                } else if lemma.literals.is_empty() {
                    return Outcome::Refuted;
                }
                live.insert(*id, set(&lemma.literals));
            }
        }
    }
    match formula.iter().any(Vec::is_empty) {
        true => Outcome::Refuted,
        false => Outcome::Open(live),
    }
}

/// The literals that are true when those of `clause` are false.
pub fn negation<'a>(clause: impl IntoIterator<Item = &'a i32>) -> Set {
    clause.into_iter().map(|literal| -literal).collect()
}

pub fn is_contradictory(truths: &Set) -> bool {
    truths.iter().any(|literal| truths.contains(&-literal))
}

/// Among images, the truth value true. Its negation is false.
const TRUE: i64 = i64::MAX;

/// A lemma with its witness.
pub struct Lemma {
    pub literals: Clause,
    pub has_witness: bool,
    format: Format,
    /// Each literal of the witness and its negation, with all images that they are given.
    images: BTreeMap<i32, BTreeSet<i64>>,
}

impl Lemma {
    /// `None` if there is half a pair.
    pub fn parse(written: &[i32], format: Format) -> Option<Lemma> {
        let most_parts = 1 + FORMATS.iter().position(|&other| other == format).unwrap();
        let mut parts: Vec<Clause> = Vec::new();
        for &literal in written {
            if literal == written[0] && parts.len() < most_parts {
                parts.push(Vec::new());
            }
            parts.last_mut().unwrap().push(literal);
        }
        let after_pivot = |part: usize| parts.get(part).map_or(&[][..], |part| &part[1..]);
        let (trues, pairs) = (after_pivot(1), after_pivot(2));

        let mut given = Vec::from_iter(trues.iter().map(|&literal| (literal, TRUE)));
        for pair in pairs.chunks(2) {
            given.push((pair[0], i64::from(*pair.get(1)?)));
        }
        let overrules = |pair: &[i32]| pair[0].abs() == written[0].abs();
        if !written.is_empty() && !pairs.chunks(2).any(overrules) {
            given.push((written[0], TRUE));
        }
        let mut images: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for (literal, image) in given {
            images.entry(literal).or_default().insert(image);
            images.entry(-literal).or_default().insert(-image);
        }
        Some(Lemma {
            literals: parts.first().cloned().unwrap_or_default(),
            has_witness: parts.len() > 1,
            format,
            images,
        })
    }

    fn image_of(&self, literal: i32) -> i64 {
        let images = self.images.get(&literal);
        images.map_or(literal.into(), |images| *images.first().unwrap())
    }

    /// The candidates by id, with their images. The lemma has the id `id`.
    pub fn candidates(&self, live: &Live, id: i64) -> Live {
        if self.format == Format::Lrat {
            let negated_pivot = set(&[-self.literals[0]]);
            let candidates = live.iter().filter(|(_, d)| d.is_superset(&negated_pivot));
            return candidates
                .map(|(&id, d)| (id, d - &negated_pivot))
                .collect();
        }
        let is_changed = |clause: &Set| clause.iter().any(|&x| self.image_of(x) != x.into());
        let mut clauses = live.clone();
        clauses.retain(|_, clause| is_changed(clause));
        clauses.insert(id, set(&self.literals));
        clauses.retain(|_, clause| clause.iter().all(|&x| self.image_of(x) != TRUE));
        let image = |clause: Set| {
            let images = clause.into_iter().map(|x| self.image_of(x));
            images.filter(|&x| x != -TRUE).map(|x| x as i32).collect()
        };
        clauses.into_iter().map(|(id, d)| (id, image(d))).collect()
    }
}

/// `None` if a hint is broken.
fn is_valid(live: &Live, id: i64, lemma: &Lemma, hints: &[i64]) -> Option<bool> {
    if lemma.images.values().any(|images| images.len() > 1) {
        return Some(false);
    }
    let mut chains = hints.split(|&hint| hint < 0);
    let mut truths = negation(&lemma.literals);
    if conflicts(live, &mut truths, chains.next()?)? {
        return Some(true);
    }
    let pivot = *lemma.literals.first()?;

    let names = hints.iter().filter(|&&hint| hint < 0).map(|hint| -hint);
    let mut groups: BTreeMap<_, _> = names.clone().zip(chains).collect();
    if groups.len() < names.count() {
        return Some(false);
    }
    for (id, image) in lemma.candidates(live, id) {
        let chain = groups.remove(&id)?;
        if !conflicts(live, &mut (&truths | &negation(&image)), chain)? {
            return Some(false);
        }
    }
    let may_be_named = |clause: &Set| lemma.has_witness || clause.contains(&-pivot);
    Some(
        groups
            .keys()
            .all(|id| live.get(id).is_some_and(may_be_named)),
    )
}

fn conflicts(live: &Live, truths: &mut Set, chain: &[i64]) -> Option<bool> {
    if is_contradictory(truths) {
        return Some(true);
    }
    for hint in chain {
        let clause = live.get(hint)?;
        if clause.is_disjoint(truths) {
            match Vec::from_iter(clause - &negation(&*truths))[..] {
                [] => return Some(true),
                [unit] => truths.insert(unit),
                _ => return None,
            };
        }
    }
    Some(false)
}

/// Tries every assignment.
pub fn is_satisfiable(formula: &[Clause]) -> bool {
    let variables: Set = formula.iter().flatten().map(|x| x.abs()).collect();
    let variables = Vec::from_iter(variables);
    (0..1_u64 << variables.len()).any(|bits| {
        let bit = |literal: &i32| variables.binary_search(&literal.abs()).unwrap();
        let holds = |literal: &i32| (bits >> bit(literal) & 1 == 1) == (*literal > 0);
        formula.iter().all(|clause| clause.iter().any(holds))
    })
}
