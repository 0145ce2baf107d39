//! What the fast paths share: 64 bytes at a time.
//!
//! Taken one by one, each number would wait for the length of the one before it, and that length
//! cannot be predicted. So the ends of all numbers in a block are found first, as bits of one word.
//! Each number is then loaded as a word, and arithmetic finds its value without a branch.

pub(super) const BLOCK: usize = 64;

/// A block, and room for the loads that start in it. The last bytes of a buffer fill none, and are
/// left to the careful path.
pub(super) type Block = [u8; BLOCK + 16];

/// A word with 1 in each byte.
pub(super) const ONES: u64 = u64::from_le_bytes([1; 8]);

/// How far a fast path came in a list.
#[derive(Default)]
pub(crate) struct ListProgress {
    /// The bytes that it took.
    pub(crate) taken: usize,
    /// They include the 0 that closes the list.
    pub(crate) closed: bool,
}

/// A bit for each byte of the block: the top bit of what `test` makes of it, eight at a time.
#[inline(always)]
pub(super) fn mask(block: &Block, test: impl Fn(u64) -> u64) -> u64 {
    let mut mask = 0;
    for index in 0..BLOCK / 8 {
        let tops = test(load(block, 8 * index)) & (ONES * 0x80);
        // The product gathers the eight top bits in its highest byte.
        mask |= (tops.wrapping_mul(0x0002_0408_1020_4081) >> 56) << (8 * index);
    }
    mask
}

/// Eight bytes, the first in the lowest place.
#[inline(always)]
pub(super) fn load(block: &Block, start: usize) -> u64 {
    let mut word = [0; 8];
    word.copy_from_slice(&block[start..start + 8]);
    u64::from_le_bytes(word)
}
