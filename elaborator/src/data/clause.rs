//! The ids of clauses, and sets and maps of them.
//!
//! Ids are dense and ascend in the order of addition, whatever ids the input uses. So a set is a
//! bit vector, and an id also names a moment in the proof.

use std::ops::Range;

use bitvec::vec::BitVec;
use hashbrown::HashMap;

use crate::data::prefetch::prefetch;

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
/// A clause's number in the order of addition, counted from 1. The formula's clauses come first.
///
/// An id also names a moment: "at `id`" is just before that clause is added.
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

    #[inline]
    pub(crate) fn previous(self) -> ClauseId {
        ClauseId(self.0 - 1)
    }

    /// The id that is `steps` smaller, or [`ClauseId::NONE`] if there is none.
    #[inline]
    pub(crate) fn back(self, steps: u32) -> ClauseId {
        ClauseId(self.0.saturating_sub(steps))
    }

    /// The ids of a range, ascending.
    #[inline]
    pub(crate) fn each(
        range: Range<ClauseId>,
    ) -> impl DoubleEndedIterator<Item = ClauseId> + Clone {
        (range.start.0..range.end.0).map(ClauseId)
    }
}

/// A clause is live for the lemmas after it and before `until`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lifetime {
    pub(crate) clause: ClauseId,
    pub(crate) until: ClauseId,
}

/// A set of clauses, at a bit each.
#[derive(Clone, Debug, Default)]
pub(crate) struct ClauseSet(BitVec<u64>);

impl ClauseSet {
    /// The set of all clauses before `end`.
    pub(crate) fn all(end: ClauseId) -> Self {
        ClauseSet(BitVec::repeat(true, end.index()))
    }

    /// The set of these clauses.
    pub(crate) fn of(clauses: impl Iterator<Item = ClauseId>) -> Self {
        let mut set = ClauseSet::default();
        clauses.for_each(|clause| _ = set.insert(clause));
        set
    }

    /// The members from `first` on, ascending.
    pub(crate) fn iter_from(&self, first: ClauseId) -> impl Iterator<Item = ClauseId> {
        let rest = self.0.get(first.index()..).unwrap_or_default();
        (rest.iter_ones()).map(move |offset| ClauseId(first.0 + offset as u32))
    }

    /// Whether a clause is in the set. It reads the words directly, since the backward pass asks
    /// once for every hint.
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

    /// The members, 64 ids to a word.
    pub(crate) fn words(&self) -> &[u64] {
        self.0.as_raw_slice()
    }
}

/// A value for each live clause. A value of all zeros stands for none.
///
/// Small ids index a table. The rest are hashed, so that memory follows the number of live clauses
/// and not the length of the proof.
#[derive(Debug)]
pub(crate) struct IdMap<T> {
    small: Vec<T>,
    large: HashMap<u64, T>,
}

impl<T: Copy + bytemuck::Zeroable> IdMap<T> {
    /// A map whose table covers the ids below `small`.
    pub(crate) fn new(small: usize) -> Self {
        IdMap {
            small: bytemuck::zeroed_vec(small),
            large: HashMap::new(),
        }
    }

    /// The table covers the ids below this.
    pub(crate) fn direct(&self) -> usize {
        self.small.len()
    }

    /// Lets the table cover more ids.
    pub(crate) fn widen(&mut self, small: usize) {
        let narrow = std::mem::replace(&mut self.small, bytemuck::zeroed_vec(small));
        self.small[..narrow.len()].copy_from_slice(&narrow);
        for (id, value) in self.large.extract_if(|&id, _| id < small as u64) {
            self.small[id as usize] = value;
        }
    }

    #[inline]
    pub(crate) fn prefetch(&self, id: u64) {
        prefetch(&self.small, id as usize);
    }

    #[inline]
    pub(crate) fn get(&self, id: impl Into<u64>) -> T {
        let id = id.into();
        let small = usize::try_from(id).ok().and_then(|id| self.small.get(id));
        let found = small.or_else(|| self.large.get(&id));
        found.copied().unwrap_or_else(T::zeroed)
    }

    #[inline]
    pub(crate) fn insert(&mut self, id: impl Into<u64>, value: T) {
        let id = id.into();
        match self.small_entry(id) {
            Some(entry) => *entry = value,
            None => _ = self.large.insert(id, value),
        }
    }

    #[inline]
    pub(crate) fn remove(&mut self, id: impl Into<u64>) -> T {
        let id = id.into();
        match self.small_entry(id) {
            Some(entry) => std::mem::replace(entry, T::zeroed()),
            None => self.large.remove(&id).unwrap_or_else(T::zeroed),
        }
    }

    /// All values, and some that are all zeros.
    pub(crate) fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.small.iter_mut().chain(self.large.values_mut())
    }

    #[inline]
    fn small_entry(&mut self, id: u64) -> Option<&mut T> {
        self.small.get_mut(usize::try_from(id).ok()?)
    }
}

impl From<ClauseId> for u64 {
    #[inline]
    fn from(id: ClauseId) -> u64 {
        id.0.into()
    }
}
