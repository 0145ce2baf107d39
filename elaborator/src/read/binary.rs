//! Binary DRAT: `a` or `d`, then numbers in groups of seven bits, up to the number 0.

use std::io::Read;

use super::source::Source;
use super::steps::Steps;
use super::{Excerpt, Problem};
use crate::{Error, Position, StepKind};

/// The most bytes that a literal takes.
const LONGEST: usize = 5;

/// Reads until the batch is due. Returns `false` at the end of the input.
pub(super) fn read<R: Read>(source: &mut Source<R>, steps: &mut Steps) -> Result<bool, Error> {
    loop {
        let taken = read_plain(source.buffered(), source.offset(), steps);
        source.consume(taken);
        if steps.is_due(source.buffered().len() < LONGEST) {
            return Ok(true);
        }
        if !read_item(source, steps)? {
            return Ok(false);
        }
    }
}

fn kind_of(marker: u8) -> Option<StepKind> {
    match marker {
        b'a' => Some(StepKind::Add),
        b'd' => Some(StepKind::Delete),
        _ => None,
    }
}

/// The literal that `code` stands for: twice the variable, plus one if it is negated.
fn literal_of(code: u32) -> i32 {
    let (variable, sign) = ((code >> 1) as i32, (code & 1) as i32);
    (variable ^ -sign) + sign
}

/// The fast path: markers, and numbers of up to four bytes. Returns how many bytes it took.
fn read_plain(bytes: &[u8], offset: u64, steps: &mut Steps) -> usize {
    let mut rest = bytes;
    while let Some(&next) = rest.first_chunk::<4>() {
        let position = Position::Byte(offset + (bytes.len() - rest.len()) as u64);
        if steps.open.is_none() {
            let Some(kind) = kind_of(next[0]) else { break };
            steps.open = Some((kind, position));
            rest = &rest[1..];
            continue;
        }
        // The length of a number cannot be predicted, so no branch depends on it.
        let word = u32::from_le_bytes(next);
        let last_bytes = !word & 0x8080_8080;
        let groups = word & (last_bytes ^ last_bytes.wrapping_sub(1));
        let code = (0..4).fold(0, |code, i| code | (groups >> i) & (0x7f << (7 * i)));
        if last_bytes == 0 || code == 1 {
            break;
        }
        steps.push(literal_of(code), position);
        rest = &rest[last_bytes.trailing_zeros() as usize / 8 + 1..];
    }
    bytes.len() - rest.len()
}

/// The careful path: one marker or one number. Returns `false` at the end of the input.
fn read_item<R: Read>(source: &mut Source<R>, steps: &mut Steps) -> Result<bool, Error> {
    let position = Position::Byte(source.offset());
    if steps.open.is_none() {
        let Some(marker) = source.peek()? else {
            return Ok(false);
        };
        let Some(kind) = kind_of(marker) else {
            let found = Excerpt::new(source.look_ahead(Excerpt::LIMIT + 1)?);
            return Err(source.error(position, Problem::BadStepMarker(found)));
        };
        steps.open = Some((kind, position));
        source.consume(1);
        return Ok(true);
    }

    let mut bytes = [0; LONGEST];
    let mut code = 0;
    for (index, slot) in bytes.iter_mut().enumerate() {
        let Some(byte) = source.peek()? else {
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
