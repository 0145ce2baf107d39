//! An engine's own copy of the live clauses, packed densely.
//!
//! They are in the order of their arrival, share cache lines, and their literals can be reordered.

use crate::data::clause::ClauseId;
use crate::data::lit::Lit;
use crate::data::prefetch::prefetch;
use crate::interface::error::Error;

/// Where a clause starts in the arena. It is even, which leaves one bit for those who store it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(crate) struct Place(pub(super) u32);

impl Place {
    /// No clause starts here.
    pub(crate) const NONE: Place = Place(0);
    /// Where the first one does.
    pub(crate) const FIRST: Place = Place(FIRST as u32);
}

/// What precedes a clause's literals.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct ClauseHeader {
    pub(crate) id: ClauseId,
    len: u32,
    /// For the lanes, the end of its lifetime. For the scalar engine, where the last search for a
    /// watch ended, times two, plus one for a core clause.
    state: u32,
}

const HEADER: usize = size_of::<ClauseHeader>() / size_of::<u32>();
const FIRST: usize = 2;

impl ClauseHeader {
    /// The state of a clause that the scalar engine has not searched yet.
    #[inline]
    pub(crate) fn unsearched(is_core: bool) -> u32 {
        2 << 1 | u32::from(is_core)
    }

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
    ) -> Result<Place, Error> {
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
        Ok(Place(start as u32))
    }

    #[inline]
    pub(crate) fn header(&self, place: Place) -> &ClauseHeader {
        bytemuck::from_bytes(bytemuck::cast_slice(&self.0[place.0 as usize..][..HEADER]))
    }

    #[inline]
    pub(crate) fn literals(&self, place: Place) -> &[Lit] {
        let len = self.header(place).len as usize;
        bytemuck::cast_slice(&self.0[place.0 as usize + HEADER..][..len])
    }

    pub(crate) fn promote(&mut self, place: Place) {
        self.0[place.0 as usize + HEADER - 1] |= 1;
    }

    /// The place after the last clause.
    pub(crate) fn end(&self) -> Place {
        Place(self.0.len() as u32)
    }

    #[inline]
    pub(crate) fn after(&self, place: Place) -> Place {
        Place(place.0 + self.header(place).words() as u32)
    }

    /// The places of all clauses, in order.
    pub(crate) fn places(&self) -> impl Iterator<Item = Place> {
        let within = |place| (place != self.end()).then_some(place);
        std::iter::successors(within(Place::FIRST), move |&place| {
            within(self.after(place))
        })
    }

    /// A clause of two or more literals. No other is ever watched or swept.
    #[inline]
    pub(crate) fn clause_mut(&mut self, place: Place) -> (&mut ClauseHeader, &mut [Lit]) {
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
    pub(crate) fn prefetch(&self, place: Place) {
        prefetch(&self.0, place.0 as usize + HEADER / 2);
    }

    /// Drops the clauses from `end` on. `moved` sees each id with its new place, which may be none.
    pub(crate) fn compact(&mut self, end: ClauseId, mut moved: impl FnMut(ClauseId, Place)) {
        let (mut from, mut to) = (FIRST, FIRST);
        while from < self.0.len() {
            let header = *self.header(Place(from as u32));
            if header.id < end {
                self.0.copy_within(from..from + header.words(), to);
                moved(header.id, Place(to as u32));
                to += header.words();
            } else {
                moved(header.id, Place::NONE);
            }
            from += header.words();
        }
        self.0.truncate(to);
    }
}
