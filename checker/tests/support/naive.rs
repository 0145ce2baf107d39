//! The rules of LRAT once more, over sets and with no regard for speed, and brute force.

use std::collections::{BTreeMap, BTreeSet};

use super::{Clause, Step};

pub type Set = BTreeSet<i32>;
pub type Live = BTreeMap<i64, Set>;

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Refuted,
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

pub fn check(formula: &[Clause], proof: &[Step]) -> Outcome {
    let mut live = number(formula);
    for (number, step) in (1..).zip(proof) {
        match step {
            Step::Delete(ids) => live.retain(|id, _| !ids.contains(id)),
            Step::Add { id, lemma, hints } => {
                if live.contains_key(id) || is_valid(&live, lemma, hints) != Some(true) {
                    return Outcome::Invalid(number);
                } else if lemma.is_empty() {
                    return Outcome::Refuted;
                }
                live.insert(*id, set(lemma));
            }
        }
    }
    Outcome::Open(live)
}

/// The literals that are true when those of `clause` are false.
pub fn negation<'a>(clause: impl IntoIterator<Item = &'a i32>) -> Set {
    clause.into_iter().map(|literal| -literal).collect()
}

pub fn is_contradictory(truths: &Set) -> bool {
    truths.iter().any(|literal| truths.contains(&-literal))
}

/// `None` if a hint is broken.
fn is_valid(live: &Live, lemma: &[i32], hints: &[i64]) -> Option<bool> {
    let mut chains = hints.split(|&hint| hint < 0);
    let mut truths = negation(lemma);
    if conflicts(live, &mut truths, chains.next()?)? {
        return Some(true);
    }
    let pivot = *lemma.first()?;
    let candidates = live.iter().filter(|(_, clause)| clause.contains(&-pivot));
    let named = hints.iter().filter(|&&hint| hint < 0).map(|hint| -hint);
    if !named.eq(candidates.clone().map(|(&id, _)| id)) {
        return Some(false);
    }
    Some(candidates.zip(chains).all(|((_, candidate), chain)| {
        let others = candidate.iter().filter(|&&literal| literal != -pivot);
        conflicts(live, &mut (&truths | &negation(others)), chain) == Some(true)
    }))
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

/// Reads a formula that the checker has accepted, with string methods.
pub fn parse_dimacs(bytes: &[u8]) -> Vec<Clause> {
    let text = String::from_utf8_lossy(bytes);
    let mut rest = text.trim_start();
    while rest.starts_with('c') {
        rest = rest.split_once('\n').unwrap().1.trim_start();
    }
    let rest = rest.strip_prefix('p').unwrap().trim_start();
    let lines = rest.strip_prefix("cnf").unwrap().split('\n');
    let text = Vec::from_iter(lines.map(|line| line.split('c').next().unwrap())).join(" ");
    let words = text.split('%').next().unwrap().split_ascii_whitespace();
    let numbers: Vec<i32> = words.skip(2).map(|word| word.parse().unwrap()).collect();
    assert!(numbers.last().is_none_or(|&last| last == 0));
    let clauses = numbers.split_inclusive(|&number| number == 0);
    clauses
        .map(|clause| clause[..clause.len() - 1].to_vec())
        .collect()
}
