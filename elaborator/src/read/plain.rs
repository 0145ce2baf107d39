//! The fast path for text: literals, blanks, and the `d` of a deletion.
//!
//! The sign and the length of a literal cannot be predicted, so no branch depends on them: eight
//! bytes are loaded as one word, and arithmetic finds the digits and their value.

use super::lexer::{Lines, is_blank};
use super::steps::Steps;
use crate::{Input, Position, StepKind};

/// The last bytes of a buffer are left to the careful path, so that no load runs past its end.
pub(super) const MARGIN: usize = 12;

const ONES: u64 = u64::from_le_bytes([1; 8]);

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
    bytes.len() - rest.len()
}

/// The literal or 0 at the start of `bytes` and its length, if a blank follows it.
#[inline]
fn literal(bytes: &[u8; MARGIN]) -> Option<(i32, usize)> {
    let sign = usize::from(bytes[0] == b'-');
    let digits = u64::from_le_bytes(*bytes[sign..].first_chunk()?) ^ (ONES * u64::from(b'0'));
    // A digit is now a byte below 10. Adding 118 sets the top bit of any other.
    let others = (digits | digits.wrapping_add(ONES * 118)) & (ONES * 0x80);
    let count = others.trailing_zeros() as usize / 8;
    if count == 0 {
        return None;
    }
    let magnitude = decimal(digits << (64 - 8 * count));
    let length = sign + count;
    let literal = if sign == 1 { -magnitude } else { magnitude };
    (is_blank(bytes[length]) && magnitude >= sign as i32).then_some((literal, length))
}

/// The value of eight digits, the first in the lowest byte: joins pairs, then fours, then all.
#[inline]
fn decimal(digits: u64) -> i32 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32) as i32
}
