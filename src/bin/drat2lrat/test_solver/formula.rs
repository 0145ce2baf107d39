//! A formula in memory, and the changes that generating and shrinking make to it.

use std::collections::BTreeSet;
use std::io;

use drat2lrat_elaborator::{Batch, DimacsReader, DimacsWriter, Error, Header, Input};
use fastrand::Rng;

pub type Clause = Vec<i32>;

/// What a solver is given.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Formula {
    /// The header's count. It is at least the largest variable.
    pub variables: i32,
    pub clauses: Vec<Clause>,
}

impl Formula {
    /// The clauses under a header that fits them exactly.
    pub fn new(clauses: Vec<Clause>) -> Self {
        let largest = clauses.iter().flatten().map(|lit| lit.abs()).max();
        Formula {
            variables: largest.unwrap_or(0),
            clauses,
        }
    }

    pub fn read(input: impl io::Read) -> Result<Self, Error> {
        let mut reader = DimacsReader::new(input, Input::Formula);
        let (mut batch, mut clauses) = (Batch::default(), Vec::new());
        while reader.read_batch(&mut batch)? {
            clauses.extend(batch.steps().map(|step| step.literals.to_vec()));
        }
        Ok(Formula::new(clauses))
    }

    /// The plainest DIMACS, which every solver reads.
    pub fn to_dimacs(&self) -> io::Result<Vec<u8>> {
        let header = Header {
            variables: self.variables.unsigned_abs().into(),
            clauses: self.clauses.len() as u64,
        };
        let mut writer = DimacsWriter::new(Vec::new(), header);
        for clause in &self.clauses {
            writer.clause(clause)?;
        }
        writer.finish()
    }

    /// The variables that occur, ascending.
    pub fn used_variables(&self) -> Vec<i32> {
        let variables = self.clauses.iter().flatten().map(|lit| lit.abs());
        variables.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// What is left when `literal` is true.
    pub fn assuming(&self, literal: i32) -> Self {
        let mut clauses = self.clauses.clone();
        clauses.retain_mut(|clause| {
            clause.retain(|&lit| lit != -literal);
            !clause.contains(&literal)
        });
        Formula { clauses, ..*self }
    }

    /// With each variable replaced by the literal that `rename` gives for it.
    pub fn renamed(&self, rename: impl Fn(i32) -> i32) -> Self {
        let rename = |&lit: &i32| rename(lit.abs()) * lit.signum();
        let clauses = (self.clauses.iter()).map(|clause| clause.iter().map(rename).collect());
        Formula {
            clauses: clauses.collect(),
            ..*self
        }
    }

    /// With the variables numbered from 1, in the same order and without gaps.
    pub fn compacted(&self) -> Self {
        let used = self.used_variables();
        let rank = |variable| used.partition_point(|&other| other <= variable) as i32;
        Formula::new(self.renamed(rank).clauses)
    }

    /// The same problem in disguise: variables swapped and negated, clauses and literals reordered.
    pub fn scrambled(&self, rng: &mut Rng) -> Self {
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

/// The literal or its negation.
pub fn signed(rng: &mut Rng, literal: i32) -> i32 {
    if rng.bool() { literal } else { -literal }
}
