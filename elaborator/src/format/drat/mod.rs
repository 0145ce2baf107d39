//! Proofs without ids: DRAT, DPR and DSR, text or binary. To the parser, a witness is just more
//! literals.

mod binary;
mod detect;

use std::io::Read;

pub(super) use self::binary::{DSR_ADDITION, DSR_DELETION};
use super::bytes::binary::Decoder;
use super::bytes::builder::BatchBuilder;
use super::bytes::lexer::{Lexer, Token};
use super::bytes::sink::ByteSink;
use super::mixed;
use crate::interface::error::Error;
use crate::problem::Problem;
use crate::step::{Encoding, Format, Operation, ProofStep};

/// How PicoSAT and booleforce start their first line.
const RUP_HEADER: &[u8] = b"%RUPD32";

/// Skips what comes before the first step, and finds the encoding unless it is `given`.
pub(super) fn start<R: Read>(
    lexer: &mut Lexer<R>,
    format: Format,
    given: Option<Encoding>,
) -> Result<Encoding, Error> {
    if given == Some(Encoding::Binary) {
        return Ok(Encoding::Binary);
    }
    while let Some(first) = lexer.peek_token()?
        && (lexer.is_at_solver_line() || (first == b'%' && is_rup_header(lexer)))
    {
        lexer.skip_line();
    }
    Ok(match (given, lexer.source.peek()) {
        (Some(encoding), _) => encoding,
        (None, Some(DSR_ADDITION | DSR_DELETION)) if format != Format::Drat => Encoding::Binary,
        (None, _) => detect::encoding(&mut lexer.source),
    })
}

/// Whether that line starts here, or the proof is cut inside its first word.
fn is_rup_header<R: Read>(lexer: &mut Lexer<R>) -> bool {
    let bytes = lexer.source.look_ahead(RUP_HEADER.len() + 2);
    let is_last = bytes.len() < RUP_HEADER.len() + 2;
    bytes.starts_with(RUP_HEADER) || (is_last && RUP_HEADER.starts_with(bytes.trim_ascii_end()))
}

/// Reads until the batch is due. Returns `false` at the end of the input.
pub(super) fn read<R: Read>(
    lexer: &mut Lexer<R>,
    format: Format,
    encoding: &mut Encoding,
    steps: &mut BatchBuilder,
) -> Result<bool, Error> {
    let mut decoder = Decoder::default();
    loop {
        let is_used_up = match encoding {
            Encoding::Text => lexer.read_plain(steps),
            Encoding::Binary => {
                binary::read_buffered(&mut lexer.source, format, &mut decoder, steps)
            }
        };
        if steps.is_due(is_used_up) {
            return Ok(true);
        }
        if steps.encoding_may_change && steps.open.is_none() {
            *encoding = mixed::next_encoding(lexer, *encoding)?;
        }
        let has_read = match encoding {
            Encoding::Text => read_token(lexer, steps)?,
            Encoding::Binary => binary::read_item(lexer, format, steps)?,
        };
        if !has_read {
            return Ok(false);
        }
    }
}

/// The careful path for text: one token. Returns `false` at the end of the input.
fn read_token<R: Read>(lexer: &mut Lexer<R>, steps: &mut BatchBuilder) -> Result<bool, Error> {
    if steps.open.is_some() && lexer.is_before_comment() {
        lexer.source.clues.has_comment_inside_step = true;
    }
    if lexer.peek_token()? == Some(b's') {
        lexer.note_answer();
    }
    match lexer.token()? {
        Token::End => return Ok(false),
        Token::Mark(b'd') if steps.open.is_some() => {
            return Err(lexer.error(Problem::DeletionInsideStep));
        }
        Token::Mark(b'd') => steps.open = Some((Operation::Delete, lexer.position())),
        Token::Mark(b't') if steps.open.is_some() => {
            return Err(lexer.error(Problem::TrustInsideStep));
        }
        Token::Mark(b't') if !steps.takes_trusted => {
            return Err(lexer.error(Problem::TrustedClause));
        }
        Token::Mark(b't') => steps.open = Some((Operation::Trust, lexer.position())),
        Token::Mark(b'o' | b's') if lexer.is_first_on_line() => lexer.skip_line(),
        Token::Mark(b'p') if lexer.is_first_on_line() => {
            return Err(lexer.quote(Problem::FormulaAsProof));
        }
        token => match lexer.literal(token, "a literal, 0 or \"d\"") {
            Ok(literal) => steps.push(literal, lexer.position()),
            Err(error) => {
                lexer.source.clues.has_comment_inside_step |=
                    lexer.text() == b"-" && lexer.is_before_comment();
                if !lexer.is_cut_after_sign() {
                    return Err(error);
                }
                steps.open.get_or_insert((Operation::Add, lexer.position()));
            }
        },
    }
    Ok(true)
}

/// Writes an addition, a trusted clause, or a deletion by literals.
#[inline]
pub(super) fn write_step(sink: &mut ByteSink, step: ProofStep<'_>) {
    match (step.kind, sink.encoding) {
        (Operation::Delete, _) => sink.letter(b'd'),
        (Operation::Trust, _) => sink.letter(b't'),
        (_, Encoding::Binary) => sink.letter(b'a'),
        (_, Encoding::Text) => {}
    }
    sink.numbers(step.literals);
    sink.end_step();
}
