//! The fast path for the lists of a step with an id, in text and in binary.
//!
//! Taken one by one, each number would wait for the length of the one before it. So the ends of
//! all numbers in a block are found first, as bits of one word, and the processor overlaps the rest.

use std::hint::select_unpredictable;

use super::lines::is_blank;
use super::plain::{ONES, decimal};

const BLOCK: usize = 64;

/// A block, and room for the loads that start in it.
type Block = [u8; BLOCK + 24];

/// How far the fast path came.
pub(super) struct Run {
    /// The bytes that it took.
    pub(super) taken: usize,
    /// They include the 0 that closes the list.
    pub(super) closed: bool,
}

/// Hands binary numbers to `take`, before any sign is decoded, until it refuses one.
#[inline(always)]
pub(super) fn binary(bytes: &[u8], mut take: impl FnMut(u64) -> bool) -> Run {
    let mut taken = 0;
    while let Some(block) = bytes[taken..].first_chunk() {
        let (mut ends, mut start) = (mask(block, |word| !word), 0);
        while ends != 0 {
            let end = ends.trailing_zeros() as usize + 1;
            ends &= ends - 1;
            if end - start > 8 {
                break;
            }
            let word = u64::from_le_bytes(load(block, start % BLOCK));
            let code = join_groups(word & (u64::MAX >> (64 - 8 * (end - start))));
            if code == 0 || !take(code) {
                let closed = code == 0;
                taken += if closed { end } else { start };
                return Run { taken, closed };
            }
            start = end;
        }
        if start == 0 {
            break;
        }
        taken += start;
    }
    let closed = false;
    Run { taken, closed }
}

/// Hands decimal numbers to `take` until it refuses one. It passes no blank but spaces, so that it
/// stays on its line, and stops before the blank that follows the closing 0.
#[inline(always)]
pub(super) fn text(bytes: &[u8], mut take: impl FnMut(i64) -> bool) -> Run {
    // Adding 95 sets the top bit of each byte above a space.
    let up_to_space = |word: u64| !(((word & (ONES * 0x7f)) + ONES * 95) | word);
    let mut taken = 0;
    while let Some(block) = bytes[taken..].first_chunk() {
        let (mut ends, mut start) = (mask(block, up_to_space), 0);
        while ends != 0 {
            let end = ends.trailing_zeros() as usize;
            ends &= ends - 1;
            let number = number(block, start % BLOCK, end);
            match (number, block[end]) {
                (Some(0), blank) if is_blank(blank) => {
                    let (taken, closed) = (taken + end, true);
                    return Run { taken, closed };
                }
                (Some(number), b' ') if take(number) => {}
                (None, b' ') if end == start => {}
                _ => break,
            }
            start = end + 1;
        }
        if start == 0 {
            break;
        }
        taken += start;
    }
    let closed = false;
    Run { taken, closed }
}

/// The number in `block[start..end]`, if it is one of at most 16 digits.
#[inline(always)]
fn number(block: &Block, start: usize, end: usize) -> Option<i64> {
    let sign = usize::from(block[start] == b'-');
    let (start, count) = (start + sign, end - start - sign);
    let (magnitude, all_digits) = match count {
        1..=8 => {
            let (value, all_digits) = decimal(load(block, start), count);
            (i64::from(value), all_digits)
        }
        9..=16 => {
            let (high, high_digits) = decimal(load(block, start), count - 8);
            let (low, low_digits) = decimal(load(block, end - 8), 8);
            let value = i64::from(high) * 100_000_000 + i64::from(low);
            (value, high_digits && low_digits)
        }
        _ => return None,
    };
    let number = select_unpredictable(sign == 1, -magnitude, magnitude);
    (all_digits && magnitude >= sign as i64).then_some(number)
}

/// A bit for each byte of the block: the top bit of what `test` makes of it, eight at a time.
#[inline(always)]
fn mask(block: &Block, test: impl Fn(u64) -> u64) -> u64 {
    (0..BLOCK / 8).fold(0, |mask, index| {
        let tops = test(u64::from_le_bytes(load(block, 8 * index))) & (ONES * 0x80);
        // The product gathers the eight top bits in its highest byte.
        mask | (tops.wrapping_mul(0x0002_0408_1020_4081) >> 56) << (8 * index)
    })
}

#[inline(always)]
fn load(block: &Block, start: usize) -> [u8; 8] {
    let mut word = [0; 8];
    word.copy_from_slice(&block[start..start + 8]);
    word
}

/// Joins the low seven bits of each byte: pairs, then fours, then all.
#[inline(always)]
fn join_groups(word: u64) -> u64 {
    let pairs = (word & 0x007f_007f_007f_007f) | (word & 0x7f00_7f00_7f00_7f00) >> 1;
    let fours = (pairs & 0x0000_3fff_0000_3fff) | (pairs & 0x3fff_0000_3fff_0000) >> 2;
    (fours & 0x0fff_ffff) | (fours >> 32) << 28
}
