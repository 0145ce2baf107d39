//! Binary DRAT: `a` or `d`, then numbers in groups of seven bits, up to the number 0.
//!
//! A solver that writes its proof to standard output puts lines of text between the steps.

use std::io::Read;

use crate::error::Error;
use crate::format::bytes::lexer::Lexer;
use crate::format::bytes::steps::Steps;
use crate::problem::{Excerpt, Problem};
use crate::step::{Entry, Format, Position, StepKind};

/// What dsr-trim's `compress` writes in place of `a` and `d`.
pub(crate) const DSR_ADDITION: u8 = 1;
pub(crate) const DSR_DELETION: u8 = 2;

/// The most bytes that a literal takes.
const LONGEST: usize = 5;

/// Reads until the batch is due. Returns `false` at the end of the input.
pub(super) fn read<R: Read>(
    lexer: &mut Lexer<R>,
    format: Format,
    steps: &mut Steps,
) -> Result<bool, Error> {
    loop {
        let source = &mut lexer.source;
        let taken = read_plain(source.buffered(), source.offset(), format, steps);
        source.consume(taken);
        if steps.is_due(source.buffered().len() < LONGEST) {
            return Ok(true);
        }
        if !read_item(lexer, format, steps)? {
            return Ok(false);
        }
    }
}

/// The kind of step that a byte starts.
fn kind_of(marker: u8, format: Format) -> Option<StepKind> {
    match marker {
        b'a' => Some(StepKind::Add),
        b'd' => Some(StepKind::Delete),
        DSR_ADDITION if format != Format::Drat => Some(StepKind::Add),
        DSR_DELETION if format != Format::Drat => Some(StepKind::Delete),
        _ => None,
    }
}

/// The literal that `code` stands for: twice the variable, plus one if it is negated.
fn literal_of(code: u32) -> i32 {
    let (variable, sign) = ((code >> 1) as i32, (code & 1) as i32);
    (variable ^ -sign) + sign
}

/// The fast path: all that is whole and right. Returns how many bytes it took.
fn read_plain(bytes: &[u8], offset: u64, format: Format, steps: &mut Steps) -> usize {
    let Steps { batch, open } = steps;
    let start = batch.literals.len();
    batch.literals.resize(start + bytes.len(), 0);
    let (mut end, mut taken) = (start, 0);
    loop {
        if open.is_none() {
            let Some(kind) = bytes.get(taken).and_then(|&marker| kind_of(marker, format)) else {
                break;
            };
            *open = Some((kind, Position::Byte(offset + taken as u64)));
            taken += 1;
        }
        let (count, length) = read_codes(&bytes[taken..], &mut batch.literals[end..]);
        end += count;
        taken += length;
        let Some((kind, position)) = open.take_if(|_| bytes.get(taken) == Some(&0)) else {
            break;
        };
        batch.entries.push(Entry {
            kind,
            end,
            position,
        });
        taken += 1;
    }
    batch.literals.truncate(end);
    for code in &mut batch.literals[start..] {
        *code = literal_of(*code as u32);
    }
    taken
}

/// Copies numbers to `codes` as long as they are literals. Returns their count and their length.
///
/// The length of a number cannot be predicted, so no branch depends on it: each byte stores the
/// number so far, and the last byte of a number moves on to the next slot.
#[inline]
fn read_codes(bytes: &[u8], codes: &mut [i32]) -> (usize, usize) {
    let (mut count, mut code, mut shift, mut length) = (0, 0_u64, 0, 0);
    for &byte in bytes {
        code |= u64::from(byte & 0x7f) << shift;
        let goes_on = u64::from(byte >> 7);
        // A number that goes on is given the top bit of a fifth byte, or its like before that.
        if (code | goes_on << 7 << shift).wrapping_sub(2) > u64::from(u32::MAX - 2) {
            break;
        }
        codes[count] = code as i32;
        count += 1 - goes_on as usize;
        code &= goes_on.wrapping_neg();
        shift = (shift + 7) & goes_on.wrapping_neg();
        length += 1;
    }
    (count, length - shift as usize / 7)
}

/// The careful path: one marker or number. Returns `false` at the end of the input.
fn read_item<R: Read>(
    lexer: &mut Lexer<R>,
    format: Format,
    steps: &mut Steps,
) -> Result<bool, Error> {
    if steps.open.is_none() {
        let Some(marker) = lexer.skip_between_binary_steps() else {
            return Ok(false);
        };
        let kind = kind_of(marker, format).ok_or_else(|| lexer.bad_marker())?;
        steps.open = Some((kind, Position::Byte(lexer.source.offset())));
        lexer.source.consume(1);
        return Ok(true);
    }

    let source = &mut lexer.source;
    let position = Position::Byte(source.offset());
    let mut bytes = [0; LONGEST];
    let mut code = 0;
    for (index, slot) in bytes.iter_mut().enumerate() {
        let Some(byte) = source.peek() else {
            return Ok(false);
        };
        source.consume(1);
        *slot = byte;
        code |= u64::from(byte & 0x7f) << (7 * index);
        match u32::try_from(code) {
            _ if byte >= 0x80 => {}
            Ok(1) => return Err(source.error(position, Problem::NegativeZero)),
            Ok(code) => {
                steps.push(literal_of(code), position);
                return Ok(true);
            }
            Err(_) => break,
        }
    }
    Err(source.error(position, Problem::VariableTooLarge(Excerpt::new(&bytes))))
}
