//! An engine's own copy of the live clauses, in one vector of words.
//!
//! Each clause is a [`ClauseHeader`] followed by its literals, padded to an even length. Clauses
//! that were revived together share cache lines, and the engine is free to reorder their literals.
//!
//! Invariant: every [`ArenaRef`] in use, other than [`ArenaRef::NONE`], is the start of a clause.
//! [`Arena::compact`] moves the clauses, so its caller must drop all older ones.

use crate::data::clause::ClauseId;
use crate::data::lit::Lit;
use crate::data::prefetch::prefetch;
use crate::interface::error::Error;

/// The place of a clause: the index of its first word. It is even, which leaves one bit for those
/// who store it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(crate) struct ArenaRef(pub(super) u32);

impl ArenaRef {
    /// No clause starts here.
    pub(crate) const NONE: ArenaRef = ArenaRef(0);
    /// The place of the first clause.
    pub(crate) const FIRST: ArenaRef = ArenaRef(FIRST as u32);
}

/// What precedes a clause's literals.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct ClauseHeader {
    pub(crate) id: ClauseId,
    len: u32,
    /// For the lane engine, the end of the clause's lifetime. For the scalar engine, twice the
    /// index at which the last search for a watch ended, plus one for a core clause.
    state: u32,
}

/// The words of a header.
const HEADER: usize = size_of::<ClauseHeader>() / size_of::<u32>();
/// The index of the first clause. The words before it keep 0 free for [`ArenaRef::NONE`].
const FIRST: usize = 2;

impl ClauseHeader {
    /// The state of a clause that the scalar engine has not searched yet.
    #[inline]
    pub(crate) fn unsearched(is_core: bool) -> u32 {
        2 << 1 | u32::from(is_core)
    }

    /// Lane engine only: the first lemma for which the clause is no longer live.
    #[inline]
    pub(crate) fn until(&self) -> ClauseId {
        ClauseId(self.state)
    }

    #[inline]
    pub(crate) fn is_binary(&self) -> bool {
        self.len == 2
    }

    #[inline]
    pub(crate) fn is_core(&self) -> bool {
        self.state & 1 == 1
    }

    /// Scalar engine only: the index at which the last search for a watch ended.
    #[inline]
    pub(crate) fn searched(&self) -> usize {
        (self.state >> 1) as usize
    }

    #[inline]
    pub(crate) fn set_searched(&mut self, index: usize) {
        self.state = (index as u32) << 1 | self.state & 1;
    }

    /// The clause's size in the arena.
    pub(crate) fn words(&self) -> usize {
        (HEADER + self.len as usize).next_multiple_of(2)
    }
}

#[derive(Debug)]
pub(crate) struct Arena(Vec<u32>);

impl Arena {
    pub(crate) fn new() -> Self {
        Arena(vec![0; FIRST])
    }

    pub(crate) fn words(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn push(
        &mut self,
        id: ClauseId,
        state: u32,
        literals: &[Lit],
    ) -> Result<ArenaRef, Error> {
        let start = self.0.len();
        if literals.len() > i32::MAX as usize || start + HEADER + literals.len() > u32::MAX as usize
        {
            return Err(Error::TooManyLiterals);
        }
        let header = ClauseHeader {
            id,
            len: literals.len() as u32,
            state,
        };
        self.0
            .extend_from_slice(&bytemuck::cast::<_, [u32; HEADER]>(header));
        self.0.extend_from_slice(bytemuck::cast_slice(literals));
        self.0.resize(start + header.words(), 0);
        Ok(ArenaRef(start as u32))
    }

    #[inline]
    pub(crate) fn header(&self, place: ArenaRef) -> &ClauseHeader {
        bytemuck::from_bytes(bytemuck::cast_slice(&self.0[place.0 as usize..][..HEADER]))
    }

    #[inline]
    pub(crate) fn literals(&self, place: ArenaRef) -> &[Lit] {
        let len = self.header(place).len as usize;
        bytemuck::cast_slice(&self.0[place.0 as usize + HEADER..][..len])
    }

    /// Scalar engine only: marks a clause as one of the core.
    pub(crate) fn promote(&mut self, place: ArenaRef) {
        self.0[place.0 as usize + HEADER - 1] |= 1;
    }

    /// The place after the last clause.
    pub(crate) fn end(&self) -> ArenaRef {
        ArenaRef(self.0.len() as u32)
    }

    #[inline]
    pub(crate) fn after(&self, place: ArenaRef) -> ArenaRef {
        ArenaRef(place.0 + self.header(place).words() as u32)
    }

    /// The places of all clauses, in order.
    pub(crate) fn places(&self) -> impl Iterator<Item = ArenaRef> {
        let within = |place| (place != self.end()).then_some(place);
        std::iter::successors(within(ArenaRef::FIRST), move |&place| {
            within(self.after(place))
        })
    }

    /// The header and the literals of a clause, which must have at least two. Shorter clauses are
    /// never watched or swept.
    #[inline]
    pub(crate) fn clause_mut(&mut self, place: ArenaRef) -> (&mut ClauseHeader, &mut [Lit]) {
        debug_assert!(self.literals(place).len() >= 2);
        // SAFETY: places come from `push` and `compact` alone, and whoever compacts drops the old
        // ones. So a header starts here, and its literals, at least two, follow within the vector.
        unsafe {
            let start = self.0.as_mut_ptr().add(place.0 as usize);
            let header = &mut *start.cast::<ClauseHeader>();
            let len = header.len as usize;
            std::hint::assert_unchecked(len >= 2);
            (
                header,
                std::slice::from_raw_parts_mut(start.add(HEADER).cast(), len),
            )
        }
    }

    #[inline]
    pub(crate) fn prefetch(&self, place: ArenaRef) {
        prefetch(&self.0, place.0 as usize + HEADER / 2);
    }

    /// Drops the clauses whose ids are `end` or later. `moved` sees each id with its new place,
    /// which is [`ArenaRef::NONE`] for a dropped clause.
    pub(crate) fn compact(&mut self, end: ClauseId, mut moved: impl FnMut(ClauseId, ArenaRef)) {
        let (mut from, mut to) = (FIRST, FIRST);
        while from < self.0.len() {
            let header = *self.header(ArenaRef(from as u32));
            if header.id < end {
                self.0.copy_within(from..from + header.words(), to);
                moved(header.id, ArenaRef(to as u32));
                to += header.words();
            } else {
                moved(header.id, ArenaRef::NONE);
            }
            from += header.words();
        }
        self.0.truncate(to);
    }
}
