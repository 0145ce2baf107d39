//! Vectors that grow without aborting the process when memory is refused.
//!
//! Whatever grows with the input does so through `try_reserve`, mostly by way of this module.

use std::collections::TryReserveError;

/// An allocation was refused.
#[derive(Debug)]
pub struct OutOfMemory;

impl From<TryReserveError> for OutOfMemory {
    fn from(_: TryReserveError) -> Self {
        OutOfMemory
    }
}

/// Fallible forms of the methods of `Vec`.
pub trait Grow<T> {
    /// Appends `item`.
    fn try_push(&mut self, item: T) -> Result<(), OutOfMemory>;

    /// Appends default values until the length is at least `len`.
    fn try_pad(&mut self, len: usize) -> Result<(), OutOfMemory>
    where
        T: Default;
}

impl<T> Grow<T> for Vec<T> {
    #[inline(always)]
    fn try_push(&mut self, item: T) -> Result<(), OutOfMemory> {
        if self.len() == self.capacity() {
            self.try_reserve(1)?;
        }
        self.push(item);
        Ok(())
    }

    #[inline(always)]
    fn try_pad(&mut self, len: usize) -> Result<(), OutOfMemory>
    where
        T: Default,
    {
        if self.len() < len {
            self.try_reserve(len - self.len())?;
            self.resize_with(len, T::default);
        }
        Ok(())
    }
}

/// A copy with no room to spare.
#[inline(always)]
pub fn try_copy<T: Copy>(items: &[T]) -> Result<Vec<T>, OutOfMemory> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(items.len())?;
    copy.extend_from_slice(items);
    Ok(copy)
}
