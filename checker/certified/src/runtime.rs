//! What the printed program calls: the arithmetic and the containers of `Language.v`.
//!
//! This module is trusted. Each function does what `exec` says of its operation, in every build
//! profile, except that it may also stop the program because memory is refused.

use std::collections::TryReserveError;
pub use std::hint::select_unpredictable as select;

/// Why a program has not come to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It ran `Fail`, with this cause and detail.
    Failed(&'static str, u64),
    /// An overflow, a division by zero, an index outside a list, or a word too wide for its cell.
    Undefined,
    /// An allocation was refused.
    OutOfMemory,
    /// The outside could not deliver a message.
    NoInput,
}

impl From<TryReserveError> for Stop {
    fn from(_: TryReserveError) -> Self {
        Stop::OutOfMemory
    }
}

/// The type in which a container keeps its words. Its default is 0.
pub trait Cell: Copy + Default + Into<u64> + TryFrom<u64> {
    /// The word, if it fits.
    #[inline(always)]
    fn of(word: u64) -> Result<Self, Stop> {
        Self::try_from(word).map_err(|_| Stop::Undefined)
    }
}

impl Cell for u8 {}
impl Cell for u32 {}
impl Cell for u64 {}

/// The empty list.
pub const NOTHING: &[u8] = &[];

/// A constant that is no word.
pub fn stop() -> Result<u64, Stop> {
    Err(Stop::Undefined)
}

#[inline(always)]
pub fn add(a: u64, b: u64) -> Result<u64, Stop> {
    a.checked_add(b).ok_or(Stop::Undefined)
}

#[inline(always)]
pub fn sub(a: u64, b: u64) -> Result<u64, Stop> {
    a.checked_sub(b).ok_or(Stop::Undefined)
}

#[inline(always)]
pub fn mul(a: u64, b: u64) -> Result<u64, Stop> {
    a.checked_mul(b).ok_or(Stop::Undefined)
}

#[inline(always)]
pub fn div(a: u64, b: u64) -> Result<u64, Stop> {
    a.checked_div(b).ok_or(Stop::Undefined)
}

#[inline(always)]
pub fn length<T>(list: &[T]) -> u64 {
    list.len() as u64
}

#[inline(always)]
pub fn item<T: Cell>(list: &[T], index: u64) -> Result<u64, Stop> {
    get(list, index)
        .map(|&cell| cell.into())
        .ok_or(Stop::Undefined)
}

/// An array is a `Vec`.
pub trait Array {
    /// Appends a word.
    fn push_word(&mut self, word: u64) -> Result<(), Stop>;
}

impl<T: Cell> Array for Vec<T> {
    #[inline(always)]
    fn push_word(&mut self, word: u64) -> Result<(), Stop> {
        let cell = T::of(word)?;
        if self.len() == self.capacity() {
            self.try_reserve(1)?;
        }
        self.push(cell);
        Ok(())
    }
}

/// A map from words to words, all 0 at first. It takes room for every key up to the largest that
/// was stored.
///
/// Invariant: there is a last cell, and it is 0. It stands for its own key and all larger ones, so a
/// lookup needs no branch. With one, the compiler would turn a `select` on it into a branch too.
pub struct Table<T>(Vec<T>);

impl<T: Cell> Default for Table<T> {
    fn default() -> Self {
        Table(vec![T::default()])
    }
}

impl<T: Cell> Table<T> {
    #[inline(always)]
    pub fn lookup(&self, key: u64) -> u64 {
        self.0[key.min(length(&self.0) - 1) as usize].into()
    }

    #[inline(always)]
    pub fn store(&mut self, key: u64, word: u64) -> Result<(), Stop> {
        let cell = T::of(word)?;
        if key >= length(&self.0) - 1 {
            grow_to(&mut self.0, key.saturating_add(1))?;
        }
        self.0[key as usize] = cell;
        Ok(())
    }
}

/// A map from words to lists of words, all empty at first. It takes room for every key up to the
/// largest that was stored.
#[derive(Default)]
pub struct Rows<T>(Vec<Box<[T]>>);

impl<T: Cell> Rows<T> {
    #[inline(always)]
    pub fn row(&self, key: u64) -> &[T] {
        get(&self.0, key).map_or(&[], |row| row)
    }

    #[inline(always)]
    pub fn store_row(&mut self, key: u64, row: &[T]) -> Result<(), Stop> {
        let mut copy = Vec::new();
        copy.try_reserve_exact(row.len())?;
        copy.extend_from_slice(row);
        if key >= length(&self.0) {
            grow_to(&mut self.0, key)?;
        }
        self.0[key as usize] = copy.into_boxed_slice();
        Ok(())
    }
}

#[inline(always)]
fn get<V>(values: &[V], index: u64) -> Option<&V> {
    values.get(usize::try_from(index).ok()?)
}

/// Appends default values until `index`, which is beyond the end, is the last index.
#[cold]
#[inline(never)]
fn grow_to<V: Default>(values: &mut Vec<V>, index: u64) -> Result<(), Stop> {
    let len = usize::try_from(index.saturating_add(1)).map_err(|_| Stop::OutOfMemory)?;
    values.try_reserve(len - values.len())?;
    values.resize_with(len, V::default);
    Ok(())
}
