//! Binary DRAT: `a`, `d` or `t`, then numbers in groups of seven bits, up to the number 0.
//!
//! A solver that writes its proof to standard output puts lines of text between the steps.

use std::io::Read;

use crate::format::bytes::binary::Decoder;
use crate::format::bytes::builder::BatchBuilder;
use crate::format::bytes::lexer::Lexer;
use crate::format::bytes::lines::is_blank;
use crate::format::bytes::source::Source;
use crate::interface::error::Error;
use crate::problem::{Excerpt, Problem};
use crate::step::{Format, Operation, Position};

/// What dsr-trim's `compress` writes in place of `a` and `d`.
pub(crate) const DSR_ADDITION: u8 = 1;
pub(crate) const DSR_DELETION: u8 = 2;

/// The most bytes that a literal takes.
const LONGEST: usize = 5;

/// Takes the fast path as far as it goes, and tells whether that is the end of the buffer.
pub(super) fn read_buffered<R: Read>(
    source: &mut Source<R>,
    format: Format,
    decoder: &mut Decoder,
    steps: &mut BatchBuilder,
) -> bool {
    let taken = read_plain(source.buffered(), source.offset(), format, decoder, steps);
    source.consume(taken);
    source.buffered().len() < LONGEST
}

/// The kind of step that a byte starts. A `t` is left to the careful path.
fn kind_of(marker: u8, format: Format) -> Option<Operation> {
    match marker {
        b'a' => Some(Operation::Add),
        b'd' => Some(Operation::Delete),
        DSR_ADDITION if format != Format::Drat => Some(Operation::Add),
        DSR_DELETION if format != Format::Drat => Some(Operation::Delete),
        _ => None,
    }
}

/// The literal that `code` stands for: twice the variable, plus one if it is negated.
fn literal_of(code: u32) -> i32 {
    let (variable, sign) = ((code >> 1) as i32, (code & 1) as i32);
    (variable ^ -sign) + sign
}

/// The fast path: all that is plainly right. Returns how many bytes it took.
fn read_plain(
    bytes: &[u8],
    offset: u64,
    format: Format,
    decoder: &mut Decoder,
    steps: &mut BatchBuilder,
) -> usize {
    let mut taken = 0;
    loop {
        if steps.open.is_none() {
            let Some(kind) = bytes.get(taken).and_then(|&marker| kind_of(marker, format)) else {
                return taken;
            };
            let may_be_text = || bytes.get(taken + 1).is_none_or(|&next| is_blank(next));
            if steps.encoding_may_change && may_be_text() {
                return taken;
            }
            steps.open = Some((kind, Position::Byte(offset + taken as u64)));
            taken += 1;
        }
        let run = decoder.read(&bytes[taken..], i32::MIN, &mut steps.batch.literals);
        taken += run.taken;
        if !run.closed {
            return taken;
        }
        steps.push(0, Position::Byte(offset));
    }
}

/// The careful path: one marker or number. Returns `false` at the end of the input.
pub(super) fn read_item<R: Read>(
    lexer: &mut Lexer<R>,
    format: Format,
    steps: &mut BatchBuilder,
) -> Result<bool, Error> {
    if steps.open.is_none() {
        let Some(marker) = lexer.skip_between_binary_steps() else {
            return Ok(false);
        };
        let position = Position::Byte(lexer.source.offset());
        let kind = match marker {
            b't' if steps.takes_trusted => Operation::Trust,
            b't' => return Err(lexer.source.error(position, Problem::TrustedClause)),
            _ => kind_of(marker, format).ok_or_else(|| lexer.bad_marker())?,
        };
        steps.open = Some((kind, position));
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
