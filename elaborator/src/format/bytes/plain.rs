//! The fast path for text: literals, blanks, and the `d` of a deletion.
//!
//! The sign and the length of a literal cannot be predicted, so no branch depends on them: eight
//! bytes are loaded as one word, and arithmetic finds the digits and their value.

use std::hint::select_unpredictable;

use super::lines::{Lines, is_blank};
use super::steps::Steps;
use crate::error::Input;
use crate::step::{Position, StepKind};

/// The last bytes of a buffer are left to the careful path, so that no load runs past its end.
pub(super) const MARGIN: usize = 16;

pub(super) const ONES: u64 = u64::from_le_bytes([1; 8]);

/// [`is_blank`] without a branch on which blank it is.
const BLANK: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte <= b' ' {
        table[byte as usize] = is_blank(byte);
        byte += 1;
    }
    table
};

/// Reads from the start of `bytes`, and returns how many it took.
pub(super) fn read(bytes: &[u8], input: Input, lines: &mut Lines, steps: &mut Steps) -> usize {
    let mut rest = bytes;
    while let Some(next) = rest.first_chunk::<MARGIN>() {
        let position = Position::Line(lines.current);
        let length = if let Some((literal, length)) = literal(next) {
            steps.push(literal, position);
            lines.of_token = lines.current;
            length
        } else if is_blank(next[0]) {
            0
        } else if next.starts_with(b"d ") && input == Input::Proof && steps.open.is_none() {
            steps.open = Some((StepKind::Delete, position));
            lines.of_token = lines.current;
            1
        } else {
            break;
        };
        lines.current += u64::from(next[length] == b'\n');
        rest = &rest[length + 1..];
    }
    let taken = bytes.len() - rest.len();
    lines.recall(&bytes[..taken]);
    taken
}

/// The literal or 0 at the start of `bytes` and its length, if a blank follows it.
#[inline(always)]
pub(super) fn literal(bytes: &[u8; MARGIN]) -> Option<(i32, usize)> {
    // The next load waits for the length, so that comes first, by the shortest way. Subtracting
    // 33 borrows at the first byte that is a space or below.
    let word = u128::from_le_bytes(*bytes);
    let (low, high) = (word as u64, (word >> 64) as u64);
    let [low, high] = [low, high].map(|half| half.wrapping_sub(ONES * 33) & (ONES * 0x80));
    let length = (u128::from(high) << 64 | u128::from(low)).trailing_zeros() as usize / 8;

    let sign = usize::from(bytes[0] == b'-');
    let count = length - sign;
    if !(1..=8).contains(&count) {
        return None;
    }
    let (magnitude, all_digits) = decimal(*bytes[sign..].first_chunk()?, count);
    let literal = select_unpredictable(sign == 1, magnitude.wrapping_neg(), magnitude);
    (all_digits && magnitude >= sign as i32 && BLANK[usize::from(bytes[length])])
        .then_some((literal, length))
}

/// The value of the first `count` bytes, from one to eight, and whether they are all digits.
#[inline(always)]
pub(super) fn decimal(text: [u8; 8], count: usize) -> (i32, bool) {
    let digits = (u64::from_le_bytes(text) ^ (ONES * u64::from(b'0'))) << (64 - 8 * count);
    // A digit is now a byte below 10. Adding 118 sets the top bit of any other.
    let all_digits = (digits | digits.wrapping_add(ONES * 118)) & (ONES * 0x80) == 0;
    // The first digit is in the lowest byte. Join pairs, then fours, then all.
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    let value = fours.wrapping_mul(10_000 << 32 | 1) >> 32;
    (value as i32, all_digits)
}
