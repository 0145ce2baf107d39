//! The fast paths for text: numbers, blanks, and the `d` of a deletion.
//!
//! Digits are checked and summed eight at a time in one machine word. Each function stops in front
//! of the first word that it does not take, and leaves that to the lexer.

use super::block::{BLOCK, Block, ListProgress, ONES, load, mask};
use super::builder::BatchBuilder;
use super::lines::{Lines, is_blank};
use crate::interface::error::Input;
use crate::step::{Operation, Position};

/// Reads clauses or steps without ids from the start of `bytes`. Returns how many bytes it took.
pub(super) fn steps(
    bytes: &[u8],
    input: Input,
    lines: &mut Lines,
    steps: &mut BatchBuilder,
) -> usize {
    let mut line = lines.current;
    let takes_deletions = input == Input::Proof && !steps.encoding_may_change;
    let taken = words(bytes, |block, start, end| {
        let after = block[end];
        if after != b' ' && !is_blank(after) {
            return false;
        }
        match short_number(block, start, end) {
            Some(literal) => {
                steps.push(literal, Position::Line(line));
                lines.of_token = line;
            }
            None if start == end => {}
            None if block[start..end] == *b"d" && takes_deletions && steps.open.is_none() => {
                steps.open = Some((Operation::Delete, Position::Line(line)));
                lines.of_token = line;
            }
            None => return false,
        }
        line += u64::from(after == b'\n');
        true
    });
    lines.current = line;
    lines.recall(&bytes[..taken]);
    taken
}

/// Hands the numbers of a list to `take` until it refuses one. It passes no blank but spaces, so
/// that it stays on its line, and stops before the blank that follows the closing 0.
#[inline(always)]
pub(super) fn list(bytes: &[u8], mut take: impl FnMut(i64) -> bool) -> ListProgress {
    let mut closing = 0;
    let taken = words(bytes, |block, start, end| {
        let number = short_number(block, start, end).map(i64::from);
        match (
            number.or_else(|| long_number(block, start, end)),
            block[end],
        ) {
            (Some(0), after) if is_blank(after) => {
                closing = end - start;
                false
            }
            (Some(number), b' ') => take(number),
            (None, b' ') => start == end,
            _ => false,
        }
    });
    ListProgress {
        taken: taken + closing,
        closed: closing > 0,
    }
}

/// The number at the start of `bytes` and its length, if it is short and a blank follows it.
#[inline]
pub(super) fn number(bytes: &[u8]) -> Option<(i32, usize)> {
    let block = bytes.first_chunk()?;
    let end = (is_space_or_less(load(block, 0)) & (ONES * 0x80)).trailing_zeros() as usize / 8;
    let number = short_number(block, 0, end)?;
    is_blank(block[end]).then_some((number, end))
}

/// Shows `take` where each word starts and ends, until it refuses one. A word may be empty, and one
/// byte that is a space or less follows it. Returns the length of the words taken, with those bytes.
#[inline(always)]
fn words(bytes: &[u8], mut take: impl FnMut(&Block, usize, usize) -> bool) -> usize {
    let mut taken = 0;
    while let Some(block) = bytes[taken..].first_chunk() {
        let (mut ends, mut start) = (mask(block, is_space_or_less), 0);
        if ends == 0 {
            break;
        }
        while ends != 0 {
            let end = ends.trailing_zeros() as usize;
            if !take(block, start % BLOCK, end) {
                return taken + start;
            }
            (start, ends) = (end + 1, ends & (ends - 1));
        }
        taken += start;
    }
    taken
}

/// Sets the top bit of each byte that is a space or less. Adding 95 carries into the top bit of
/// every other ASCII byte.
#[inline(always)]
fn is_space_or_less(word: u64) -> u64 {
    !(((word & (ONES * 0x7f)) + ONES * 95) | word)
}

/// The word `block[start..end]`, if it is a number of at most eight digits.
#[inline(always)]
fn short_number(block: &Block, start: usize, end: usize) -> Option<i32> {
    let sign = usize::from(block[start] == b'-');
    let magnitude = digits(block, start + sign, end)?;
    let sign = sign as i32;
    (magnitude >= sign).then_some((magnitude ^ -sign) + sign)
}

/// The word `block[start..end]`, if it is a number of 9 to 16 digits.
#[inline]
fn long_number(block: &Block, start: usize, end: usize) -> Option<i64> {
    let (sign, middle) = (usize::from(block[start] == b'-'), end.checked_sub(8)?);
    let high = i64::from(digits(block, start + sign, middle)?);
    let magnitude = high * 100_000_000 + i64::from(digits(block, middle, end)?);
    let sign = sign as i64;
    (magnitude >= sign).then_some((magnitude ^ -sign) + sign)
}

/// The value of `block[start..end]`, if that is one to eight digits.
#[inline(always)]
fn digits(block: &Block, start: usize, end: usize) -> Option<i32> {
    let unused = (start + 8).wrapping_sub(end);
    if unused > 7 {
        return None;
    }
    let digits = (load(block, start) ^ (ONES * u64::from(b'0'))) << (8 * unused);
    // A digit is now a byte below 10. Adding 118 sets the top bit of any other.
    if (digits | digits.wrapping_add(ONES * 118)) & (ONES * 0x80) != 0 {
        return None;
    }
    // The first digit is in the lowest byte. Join pairs, then fours, then all.
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as i32)
}
