//! Following hints, to learn which of them a step needs.

use hashbrown::HashSet;

/// What a hint does under an assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It has a true literal, and is skipped.
    Satisfied,
    /// Its one open literal has become true.
    Unit,
    Conflict,
    /// It has several open literals.
    NotUnit,
}

/// The literals that are false, oldest first.
#[derive(Default)]
pub struct Assignment {
    falsified: HashSet<i32>,
    trail: Vec<i32>,
}

impl Assignment {
    pub fn trail(&self) -> &[i32] {
        &self.trail
    }

    /// Keeps the oldest `length` literals.
    pub fn backtrack(&mut self, length: usize) {
        for literal in self.trail.drain(length..) {
            self.falsified.remove(&literal);
        }
    }

    /// Starts afresh with a clause false, and returns `false` if it is a tautology. Otherwise the
    /// trail is the clause without repeats.
    pub fn start(&mut self, clause: &[i32]) -> bool {
        self.backtrack(0);
        self.falsify(clause.iter().copied())
    }

    /// Makes the literals false. Returns `false` at the first that is true.
    pub fn falsify(&mut self, literals: impl IntoIterator<Item = i32>) -> bool {
        for literal in literals {
            if self.falsified.contains(&-literal) {
                return false;
            }
            if self.falsified.insert(literal) {
                self.trail.push(literal);
            }
        }
        true
    }

    /// Propagates on one hint.
    pub fn follow(&mut self, hint: &[i32]) -> Effect {
        let mut open = hint.iter().filter(|&lit| !self.falsified.contains(lit));
        let is_true = |literal: &i32| self.falsified.contains(&-literal);
        let Some(&unit) = open.next() else {
            return Effect::Conflict;
        };
        let is_unit = open.all(|&literal| literal == unit);
        if is_true(&unit) || (!is_unit && hint.iter().any(is_true)) {
            Effect::Satisfied
        } else if is_unit {
            self.falsify([-unit]);
            Effect::Unit
        } else {
            Effect::NotUnit
        }
    }
}

/// The hints before the first candidate, and then each candidate's group, which starts with its
/// negated id.
pub fn groups(hints: &[i64]) -> (&[i64], impl Iterator<Item = &[i64]>) {
    let (prefix, rest) = hints.split_at(hints.iter().take_while(|&&hint| hint > 0).count());
    (prefix, rest.chunk_by(|_, &next| next > 0))
}

/// Puts the groups in the order that every checker takes: by ascending candidate.
pub fn sort_groups(hints: &mut [i64]) {
    if !hints.iter().filter(|&&hint| hint < 0).rev().is_sorted() {
        let (prefix, groups) = groups(hints);
        let (start, mut groups) = (prefix.len(), Vec::from_iter(groups));
        groups.sort_by_key(|group| -group[0]);
        let sorted = groups.concat();
        hints[start..].copy_from_slice(&sorted);
    }
}
