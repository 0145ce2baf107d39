//! The clauses that one explanation is about, numbered afresh.

use std::ops::Index;

use crate::clause::ClauseId;
use crate::lit::Lit;

#[derive(Debug)]
pub(super) struct Store {
    literals: Vec<Lit>,
    /// Where each clause ends. Entry 0 is where the first one starts.
    ends: Vec<usize>,
}

impl Store {
    pub(super) fn new() -> Self {
        Store {
            literals: Vec::new(),
            ends: vec![0],
        }
    }

    pub(super) fn push(&mut self, literals: &[Lit]) -> ClauseId {
        self.literals.extend_from_slice(literals);
        self.ends.push(self.literals.len());
        ClauseId(self.ends.len() as u32 - 1)
    }
}

impl Index<ClauseId> for Store {
    type Output = [Lit];

    #[inline]
    fn index(&self, id: ClauseId) -> &[Lit] {
        &self.literals[self.ends[id.index() - 1]..self.ends[id.index()]]
    }
}
