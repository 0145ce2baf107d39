//! The changes that generating and shrinking make to a formula.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::formula::Formula;

impl Formula {
    /// The variables that occur, ascending.
    pub(super) fn used_variables(&self) -> Vec<i32> {
        let variables = self.clauses.iter().flatten().map(|lit| lit.abs());
        variables.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The formula that is left when `literal` is true.
    pub(super) fn assuming(&self, literal: i32) -> Self {
        let mut clauses = self.clauses.clone();
        clauses.retain_mut(|clause| {
            clause.retain(|&lit| lit != -literal);
            !clause.contains(&literal)
        });
        Formula { clauses, ..*self }
    }

    /// The formula with each variable replaced by the literal that `rename` gives for it.
    pub(super) fn renamed(&self, rename: impl Fn(i32) -> i32) -> Self {
        let rename = |&lit: &i32| rename(lit.abs()) * lit.signum();
        let clauses = (self.clauses.iter()).map(|clause| clause.iter().map(rename).collect());
        Formula {
            clauses: clauses.collect(),
            ..*self
        }
    }

    /// The formula with its variables numbered from 1, in the same order and without gaps.
    pub(super) fn compacted(&self) -> Self {
        let used = self.used_variables();
        let rank = |variable| used.partition_point(|&other| other <= variable) as i32;
        Formula::new(self.renamed(rank).clauses)
    }

    /// An equivalent problem, with variables renamed and negated, and clauses and literals reordered.
    pub(super) fn scrambled(&self, rng: &mut Rng) -> Self {
        let used = self.used_variables();
        let mut names: Vec<_> = used.iter().map(|&name| signed(rng, name)).collect();
        rng.shuffle(&mut names);
        let mut formula = self.renamed(|name| names[used.partition_point(|&other| other < name)]);
        rng.shuffle(&mut formula.clauses);
        for clause in &mut formula.clauses {
            rng.shuffle(clause);
        }
        formula
    }
}

/// The literal or its negation, at random.
pub fn signed(rng: &mut Rng, literal: i32) -> i32 {
    if rng.bool() { literal } else { -literal }
}
