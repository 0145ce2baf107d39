//! Every clause of a run, in the order of its addition. Once the proof is read, threads share it.

use std::ops::{Index, Range};

use bitvec::vec::BitVec;

use crate::Error;
use crate::lit::Lit;

/// A clause's place in the [`Store`], counted from 1. The formula's clauses come first.
///
/// Ids also serve as the clock: "at `id`" is the moment just before that clause is added.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    bytemuck::Pod,
    bytemuck::Zeroable,
)]
#[repr(transparent)]
pub(crate) struct ClauseId(pub(crate) u32);

impl ClauseId {
    /// No clause.
    pub(crate) const NONE: ClauseId = ClauseId(0);
    /// The moment after every other.
    pub(crate) const NEVER: ClauseId = ClauseId(u32::MAX);

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn next(self) -> ClauseId {
        ClauseId(self.0 + 1)
    }

    /// The ids of a range, ascending.
    #[inline]
    pub(crate) fn each(
        range: Range<ClauseId>,
    ) -> impl DoubleEndedIterator<Item = ClauseId> + Clone {
        (range.start.0..range.end.0).map(ClauseId)
    }
}

/// The literals of each clause, in the order they were written and without repeats.
#[derive(Debug)]
pub(crate) struct Store {
    literals: Vec<Lit>,
    /// Where each clause ends. Entry 0 is where the first one starts.
    ends: Vec<usize>,
}

impl Store {
    pub(crate) fn new() -> Self {
        Store {
            literals: Vec::new(),
            ends: vec![0],
        }
    }

    /// The id that the next clause will get.
    #[inline]
    pub(crate) fn end(&self) -> ClauseId {
        ClauseId(self.ends.len() as u32)
    }

    #[inline]
    pub(crate) fn push(&mut self, literals: &[Lit]) -> Result<ClauseId, Error> {
        let id = self.end();
        if id == ClauseId::NEVER {
            return Err(Error::TooManyClauses);
        }
        self.literals.extend_from_slice(literals);
        self.ends.push(self.literals.len());
        Ok(id)
    }

    /// How many literals all clauses hold.
    pub(crate) fn literal_count(&self) -> usize {
        self.literals.len()
    }
}

impl Index<ClauseId> for Store {
    type Output = [Lit];

    #[inline]
    fn index(&self, id: ClauseId) -> &[Lit] {
        &self.literals[self.ends[id.index() - 1]..self.ends[id.index()]]
    }
}

/// A set of clauses, at a bit each.
#[derive(Clone, Debug, Default)]
pub(crate) struct ClauseSet(BitVec<u64>);

impl ClauseSet {
    /// The set of all clauses before `end`.
    pub(crate) fn all(end: ClauseId) -> Self {
        ClauseSet(BitVec::repeat(true, end.index()))
    }

    /// Reads the words directly: the backward pass asks once for every hint.
    #[inline]
    pub(crate) fn contains(&self, id: ClauseId) -> bool {
        let word = self.0.as_raw_slice().get(id.index() / 64);
        word.is_some_and(|word| word >> (id.index() % 64) & 1 == 1)
    }

    /// Adds a clause, and says whether it is new.
    #[inline(always)]
    pub(crate) fn insert(&mut self, id: ClauseId) -> bool {
        if self.0.len() <= id.index() {
            self.grow(id);
        }
        let (word, bit) = (
            &mut self.0.as_raw_mut_slice()[id.index() / 64],
            1 << (id.index() % 64),
        );
        let is_new = *word & bit == 0;
        if is_new {
            *word |= bit;
        }
        is_new
    }

    #[cold]
    fn grow(&mut self, id: ClauseId) {
        self.0
            .resize((id.index() + 1).next_multiple_of(1 << 12), false);
    }

    /// The members, ascending.
    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = ClauseId> {
        self.0.iter_ones().map(|index| ClauseId(index as u32))
    }
}
