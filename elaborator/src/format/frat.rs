//! Proofs in FRAT, text or binary: each step is a letter and a list.
//!
//! | step | | step | |
//! |---|---|---|---|
//! | `o id literals 0` | a clause of the formula | `r from to ... 0` | ids change |
//! | `a id literals 0`, `l hints 0` | a lemma, and perhaps hints | `t n 0` | a counter |
//! | `d id literals 0`, `f id literals 0` | a clause dies, or never does | `c text` | a comment |
//!
//! The format is that of Baek, Carneiro and Heule, "A Flexible Proof Format for SAT Solver-Elaborator
//! Communication" (TACAS 2021).
//!
//! CryptoMiniSat writes the extension FRAT-XOR, even for a formula without XOR constraints. There an
//! `x` after the letter makes the step one about an XOR, and such steps are skipped. The step
//! `i id literals 0` imports a clause from XORs. It is read as a lemma without hints.

use std::io::Read;

use super::bytes::fields::{Field, Fields, Interruption};
use super::bytes::lexer::{Lexer, Token};
use super::bytes::lines::{is_blank, is_solver_line, is_text};
use super::bytes::sink::ByteSink;
use crate::problem::{Excerpt, Problem};
use crate::step::{Encoding, Operation, Position, ProofStep, StepBatch};

const LETTERS: &[u8] = b"oadfrtli";
const STEP: &str = "a step of FRAT: \"o\", \"a\", \"d\", \"f\", \"r\" or \"t\"";

const ID: Field = Field::ID.without_sign();
const ID_OR_ZERO: Field = Field::ID_OR_ZERO.without_sign();
const COUNTER: Field = Field::from(0, "a counter").without_sign();
const CLOSE: Field = Field {
    most: 0,
    ..Field::from(0, "the 0 after a counter").without_sign()
};

/// A binary step shows a zero or another unprintable byte within this many bytes.
const EVIDENCE: usize = 256;

/// Skips what comes before the first step, and finds the encoding.
pub(super) fn start<R: Read>(lexer: &mut Lexer<R>) -> Encoding {
    lexer.skip_byte_order_mark();
    while let Some(first) = lexer.skip_blanks() {
        if first == b'c' {
            lexer.source.skip_until(b'\n', 0);
            if lexer.source.peek() == Some(0) {
                lexer.source.consume(1);
                return Encoding::Binary;
            }
        } else if first == b's' && lexer.is_at_solver_line() {
            lexer.skip_line();
        } else {
            break;
        }
    }
    let bytes = lexer.source.look_ahead(EVIDENCE);
    match &bytes[..bytes.len().min(EVIDENCE)] {
        [letter, rest @ ..] if LETTERS.contains(letter) && !goes_on_as_text(rest) => {
            Encoding::Binary
        }
        _ => Encoding::Text,
    }
}

/// Whether text follows the first letter. A blank does not tell: it is also a binary id.
fn goes_on_as_text(rest: &[u8]) -> bool {
    // A comment may hold any bytes, and so may what follows a whole step.
    let Some(end) = rest.iter().position(|&byte| byte == b'c' || !is_text(byte)) else {
        return true;
    };
    let has_word_end = |last: fn(&u8) -> bool| {
        (rest[..end].windows(2)).any(|pair| last(&pair[0]) && is_blank(pair[1]))
    };
    let is_convincing = match rest[end] {
        b'c' => has_word_end(u8::is_ascii_digit) || rest.iter().copied().all(is_text),
        _ => has_word_end(|&digit| digit == b'0'),
    };
    is_blank(rest[0]) && is_convincing
}

/// Reads the next step, and appends it to the batch unless it is a counter or about an XOR.
pub(super) fn read_step<R: Read>(
    fields: &mut Fields<R>,
    batch: &mut StepBatch,
) -> Result<(), Interruption> {
    let letter = next_letter(fields)?;
    let position = take_letter(fields, letter)?;
    let kind = match letter {
        b'o' => Operation::Original,
        b'a' | b'i' => Operation::Add,
        b'd' => Operation::DeleteIds,
        b'f' => Operation::Finalise,
        b'r' => return read_relocation(fields, batch, position),
        b't' => {
            fields.number(&COUNTER)?;
            return fields.number(&CLOSE).map(drop);
        }
        _ => {
            let source = &fields.lexer.source;
            return Err(source.error(position, Problem::HintsWithoutLemma).into());
        }
    };
    let is_xor = take_xor_mark(fields)?;
    let id = fields.number(&ID)?;
    fields.list(&Field::LITERAL, &mut batch.literals)?;
    if is_xor {
        return skip_xor_hints(fields, batch);
    }
    if kind == Operation::DeleteIds {
        batch.hints.push(id);
    }
    batch.close(kind, id.unsigned_abs(), position);
    fields.open = None;
    if letter == b'i' {
        fields.lexer.source.clues.imports_from_xor = true;
        return skip_xor_hints(fields, batch);
    }

    // The lemma stands even if its hints are cut off.
    if kind == Operation::Add && next_letter(fields)? == b'l' {
        take_letter(fields, b'l')?;
        fields.list(&Field::HINT, &mut batch.hints)?;
        batch.attach_hints();
    }
    Ok(())
}

/// Consumes the `x` after the letter of a step about an XOR, and tells whether there is one. In
/// binary a zero byte comes before it, where the id would be.
#[inline]
fn take_xor_mark<R: Read>(fields: &mut Fields<R>) -> Result<bool, Interruption> {
    if fields.encoding == Encoding::Text {
        return Ok(fields.lexer.mark(b'x')?);
    }
    let source = &mut fields.lexer.source;
    let is_xor = source.peek() == Some(0) && source.look_ahead(2).starts_with(b"\0x");
    if is_xor {
        source.consume(2);
    }
    Ok(is_xor)
}

/// Skips the lists `l` and `u` that may follow a step of XOR reasoning, and drops what the batch
/// holds of an open step.
fn skip_xor_hints<R: Read>(
    fields: &mut Fields<R>,
    batch: &mut StepBatch,
) -> Result<(), Interruption> {
    for letter in [b'l', b'u'] {
        fields.open = None;
        if next_letter(fields)? == letter
            && (fields.encoding == Encoding::Binary || fields.lexer.mark(letter)?)
        {
            fields.open_step();
            fields.list(&Field::HINT, &mut batch.hints)?;
        }
    }
    batch.truncate(batch.len());
    Ok(())
}

fn read_relocation<R: Read>(
    fields: &mut Fields<R>,
    batch: &mut StepBatch,
    position: Position,
) -> Result<(), Interruption> {
    let start = batch.hints.len();
    fields.list(&ID_OR_ZERO, &mut batch.hints)?;
    if (batch.hints.len() - start) % 2 == 1 {
        return Err((fields.lexer.source.error(position, Problem::HalfRelocation)).into());
    }
    batch.close(Operation::Relocate, 0, position);
    Ok(())
}

/// Skips blanks, comments and a solver's own lines. Returns the byte after them.
#[inline]
fn next_letter<R: Read>(fields: &mut Fields<R>) -> Result<u8, Interruption> {
    let lexer = &mut *fields.lexer;
    loop {
        let next = match fields.encoding {
            Encoding::Text => lexer.peek_token()?,
            Encoding::Binary => lexer.skip_blanks(),
        };
        match next.ok_or(Interruption::End)? {
            b'c' => skip_binary_comment(lexer),
            b's' if lexer.is_at_solver_line() => lexer.skip_line(),
            letter => return Ok(letter),
        }
    }
}

/// A binary comment ends in a zero byte. A solver's own line ends in an LF before the next step.
fn skip_binary_comment<R: Read>(lexer: &mut Lexer<R>) {
    let source = &mut lexer.source;
    let end = if is_solver_line(source.look_ahead(2)) {
        b'\n'
    } else {
        0
    };
    while source.skip_until(end, 0) {
        let is_closed = source.peek() == Some(0);
        source.consume(1);
        if is_closed
            || (source.peek()).is_none_or(|next| b"cs".contains(&next) || LETTERS.contains(&next))
        {
            return;
        }
    }
}

/// Opens a step with the next byte, which is `letter`.
#[inline]
fn take_letter<R: Read>(fields: &mut Fields<R>, letter: u8) -> Result<Position, Interruption> {
    let is_binary = fields.encoding == Encoding::Binary;
    if LETTERS.contains(&letter) && (is_binary || fields.lexer.mark(letter)?) {
        return Ok(fields.open_step());
    }
    let lexer = &mut *fields.lexer;
    // A step that starts with `x` belongs to XLRUP, the format that FRAT-XOR is elaborated to.
    let problem = |is_xor, found| match is_xor {
        true => Problem::XorStep(found),
        false => Problem::Unexpected {
            expected: STEP,
            found,
        },
    };
    if is_binary {
        let found = Excerpt::new(lexer.source.look_ahead(Excerpt::LIMIT + 1));
        let position = Position::Byte(lexer.source.offset());
        let problem = problem(letter == b'x', found);
        return Err(lexer.source.error(position, problem).into());
    }
    let is_xor = matches!(lexer.token()?, Token::Mark(b'x'));
    Err(lexer.quote(|found| problem(is_xor, found)).into())
}

/// Writes a step. A deletion is that of the one clause `step.id`.
pub(super) fn write_step(sink: &mut ByteSink, step: ProofStep<'_>) {
    sink.letter(match step.kind {
        Operation::Original => b'o',
        Operation::Add => b'a',
        Operation::Delete | Operation::DeleteIds => b'd',
        Operation::Finalise => b'f',
        Operation::Relocate => b'r',
        Operation::Trust => unreachable!("the encoder refuses a trusted clause in FRAT"),
    });
    if step.kind == Operation::Relocate {
        (step.hints.iter()).for_each(|id| sink.unsigned(id.unsigned_abs()));
    } else {
        sink.unsigned(step.id);
        sink.numbers(step.literals);
    }
    if step.kind == Operation::Add && !step.hints.is_empty() {
        sink.end_list();
        sink.letter(b'l');
        sink.numbers(step.hints);
    }
    sink.end_step();
}
