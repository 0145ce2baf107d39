//! Tells the encoding of each step, in a proof whose writers have taken turns.
//!
//! A pipe does not show where one writer ends, so the first bytes of a step must tell. A step of
//! text starts with a number, and a binary step with a letter or a control byte. The one step that
//! starts alike in both is a deletion without an id, since a blank is also a binary literal. But as
//! a binary step, `d 1 2 0` would repeat that literal, and its other bytes would happen to spell
//! numbers up to a closing 0. So whatever looks like that is text.
//!
//! This serves for formats whose steps have no other letters, which leaves out FRAT.

use std::io::Read;

use super::bytes::lexer::Lexer;
use super::bytes::lines::{PRINTABLE_STEP, is_blank, is_text};
use super::bytes::source::Source;
use crate::interface::error::Error;
use crate::step::Encoding;

/// Skips what follows a step in the `current` encoding, and returns the encoding of the next step.
/// What is a step in neither stays in the current one, whose error will make more sense.
///
/// The answer does not depend on how the bytes arrive, and waits for none beyond a faultless step.
pub(super) fn next_encoding<R: Read>(
    lexer: &mut Lexer<R>,
    current: Encoding,
) -> Result<Encoding, Error> {
    let first = match current {
        Encoding::Text => lexer.skip_between_text_steps()?,
        Encoding::Binary => lexer.skip_between_binary_steps(),
    };
    let source = &mut lexer.source;
    Ok(match first {
        Some(b'0'..=b'9' | b'-' | b'c') => Encoding::Text,
        Some(b'd' | b't') if is_text_deletion(source) => Encoding::Text,
        Some(b'a' | b'd' | b't' | 1..=4) if !ahead(source).all(is_text) => Encoding::Binary,
        _ => current,
    })
}

/// Whether the `d` that comes next starts a deletion in text, which is not empty. The `t` of a
/// trusted clause is told in the same way.
fn is_text_deletion<R: Read>(source: &mut Source<R>) -> bool {
    let mut bytes = ahead(source).skip(1);
    let Some(separator) = bytes.next().filter(|&byte| is_blank(byte)) else {
        return false;
    };
    let (mut last_two, mut is_repeated) = ([b'd', separator], false);
    for byte in bytes {
        if is_blank(byte) && is_blank(last_two[0]) && last_two[1] == b'0' {
            return is_repeated;
        } else if !(is_blank(byte) || byte.is_ascii_digit() || byte == b'-') {
            return false;
        }
        is_repeated |= byte == separator;
        last_two = [last_two[1], byte];
    }
    is_repeated
}

/// The next bytes, as many as a printable binary step can have. Each is read when it is asked for.
fn ahead<R: Read>(source: &mut Source<R>) -> impl Iterator<Item = u8> {
    (0..=PRINTABLE_STEP).map_while(|at| source.look_ahead(at + 1).get(at).copied())
}
