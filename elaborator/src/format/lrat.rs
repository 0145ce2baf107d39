//! Proofs with hints: LRAT, LPR and LSR, text or binary, and GRIT.
//!
//! | step     | text                    | binary                    | binary LSR                | GRIT      |
//! |----------|-------------------------|---------------------------|---------------------------|-----------|
//! | addition | `id literals 0 hints 0` | `a id literals 0 hints 0` | `3 id literals 0 hints 0` | as text   |
//! | deletion | `id d ids 0`            | `d ids 0`                 | `4 id ids 0`              | `0 ids 0` |
//!
//! LRAT is defined in Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, "Efficient Certified RAT
//! Verification" (CADE 2017). No verdict rests on this syntax: the checker has a reader of its own.

use std::io::Read;

use super::bytes::builder::FULL;
use super::bytes::fields::{Field, Fields, Interruption};
use super::bytes::lexer::{Lexer, Token};
use super::bytes::lines::is_text;
use super::bytes::sink::ByteSink;
use super::bytes::source::WINDOW;
use crate::interface::error::Error;
use crate::problem::Problem;
use crate::step::{Encoding, Format, Operation, Position, ProofStep, StepBatch};

pub(super) const LSR_ADDITION: u8 = 3;
pub(super) const LSR_DELETION: u8 = 4;

/// A deletion of more ids than this may come in pieces. Each piece fills its batch.
const PIECE: usize = 2 * FULL;

const UNDOUBLED_ID: Field = Field::ID.without_sign();
const GRIT_HINT: Field = Field::from(0, "a positive hint or 0, as GRIT has no RAT steps");

/// Skips what comes before the first step, and finds the encoding.
///
/// Text starts with an id. What starts with `d` and has only text in it is DRAT, and is read as
/// text for the sake of the message.
pub(super) fn start<R: Read>(lexer: &mut Lexer<R>, format: Format) -> Result<Encoding, Error> {
    let first = lexer.skip_between_text_steps()?;
    let mut is_all_text = || (lexer.source.look_ahead(WINDOW).iter().copied()).all(is_text);
    Ok(match first {
        _ if format == Format::Grit => Encoding::Text,
        Some(b'd') if is_all_text() => Encoding::Text,
        Some(b'a' | b'd') => Encoding::Binary,
        Some(LSR_ADDITION | LSR_DELETION) if format == Format::Lsr => Encoding::Binary,
        _ => Encoding::Text,
    })
}

/// The ways in which the reading of LRAT can vary.
#[derive(Default)]
pub(super) struct LratOptions {
    /// Whether a long deletion comes in pieces.
    pub(super) splits_deletions: bool,
    /// The start of a deletion that has more pieces to come.
    pub(super) unfinished: Option<Position>,
    /// Whether the id of a binary addition is read as CaDiCaL 1.7 and 1.8 write it. Only the guess
    /// at the cause of a failure tries that.
    pub(super) has_undoubled_ids: bool,
}

/// Appends the next step to the batch.
pub(super) fn read_step<R: Read>(
    fields: &mut Fields<R>,
    format: Format,
    options: &mut LratOptions,
    batch: &mut StepBatch,
) -> Result<(), Interruption> {
    if let Some(position) = options.unfinished.take() {
        fields.open = Some(position);
        // There is a last piece even if the proof ends inside it.
        return read_deletion(fields, options, batch, 0, position)
            .inspect_err(|_| batch.close(Operation::DeleteIds, 0, position));
    }
    let (kind, id, position) = match fields.encoding {
        Encoding::Text => start_text_step(fields, format)?,
        Encoding::Binary => start_binary_step(fields, format, options)?,
    };
    if kind == Operation::DeleteIds {
        return read_deletion(fields, options, batch, id.unsigned_abs(), position);
    }
    fields.list(&Field::LITERAL, &mut batch.literals)?;
    match format {
        Format::Grit => fields.list(&GRIT_HINT, &mut batch.hints)?,
        _ => fields.list(&Field::HINT, &mut batch.hints)?,
    }
    batch.close(kind, id.unsigned_abs(), position);
    Ok(())
}

/// Reads the list of the deletion that starts at `position`, or a piece of it, as one step.
fn read_deletion<R: Read>(
    fields: &mut Fields<R>,
    options: &mut LratOptions,
    batch: &mut StepBatch,
    id: u64,
    position: Position,
) -> Result<(), Interruption> {
    let enough = batch.hints.len() + PIECE;
    while !fields.piece(&Field::ID_OR_ZERO, &mut batch.hints)? {
        if options.splits_deletions && batch.hints.len() > enough {
            options.unfinished = Some(position);
            break;
        }
    }
    batch.close(Operation::DeleteIds, id, position);
    if options.unfinished.is_some() {
        batch.mark_partial();
    }
    Ok(())
}

/// Reads up to the first list.
fn start_text_step<R: Read>(
    fields: &mut Fields<R>,
    format: Format,
) -> Result<(Operation, i64, Position), Interruption> {
    let token = loop {
        fields
            .lexer
            .skip_between_text_steps()?
            .ok_or(Interruption::End)?;
        let token = fields.lexer.token()?;
        // The elaborator frat-rs writes its comments as `id c text`.
        let may_be_comment = matches!(token, Token::Number(0..)) && format != Format::Grit;
        if !(may_be_comment && fields.lexer.is_before_comment_word()) {
            break token;
        }
    };
    let position = fields.open_step();
    let id = match token {
        Token::Number(0) if format == Format::Grit => {
            return Ok((Operation::DeleteIds, 0, position));
        }
        Token::Number(id @ 0..) => id,
        Token::Number(_) | Token::Mark(b'd') => {
            return Err(fields.lexer.quote(Problem::DratAsLrat).into());
        }
        _ => return Err(fields.unexpected(Field::ID.expected)),
    };
    if format != Format::Grit && fields.lexer.mark(b'd')? {
        return Ok((Operation::DeleteIds, id, position));
    }
    if id == 0 {
        return Err(match fields.lexer.token()? {
            Token::End => Interruption::End,
            _ => fields.unexpected("\"d\" after the id 0"),
        });
    }
    Ok((Operation::Add, id, position))
}

fn start_binary_step<R: Read>(
    fields: &mut Fields<R>,
    format: Format,
    options: &LratOptions,
) -> Result<(Operation, i64, Position), Interruption> {
    let marker = fields.lexer.skip_between_binary_steps();
    let (kind, id) = match (marker.ok_or(Interruption::End)?, format) {
        (b'a', _) if options.has_undoubled_ids => (Operation::Add, Some(&UNDOUBLED_ID)),
        (b'a', _) | (LSR_ADDITION, Format::Lsr) => (Operation::Add, Some(&Field::ID)),
        (b'd', _) => (Operation::DeleteIds, None),
        (LSR_DELETION, Format::Lsr) => (Operation::DeleteIds, Some(&Field::ID_OR_ZERO)),
        _ => return Err(fields.lexer.bad_marker().into()),
    };
    let position = fields.open_step();
    let id = id.map_or(Ok(0), |field| fields.number(field))?;
    Ok((kind, id, position))
}

/// What a writer must remember from one step to the next.
#[derive(Default)]
pub(super) struct LratState {
    /// The id of the last addition, which a deletion starts with in text and in LSR.
    pub(super) last_id: u64,
    /// Whether the last step was a partial deletion.
    is_deleting: bool,
}

#[inline]
pub(super) fn write_addition(
    sink: &mut ByteSink,
    format: Format,
    state: &mut LratState,
    step: ProofStep<'_>,
) {
    debug_assert!(!state.is_deleting, "a deletion lacks its last piece");
    match (sink.encoding, format) {
        (Encoding::Text, _) => {}
        (Encoding::Binary, Format::Lsr) => sink.letter(LSR_ADDITION),
        (Encoding::Binary, _) => sink.letter(b'a'),
    }
    state.last_id = step.id;
    sink.id(step.id);
    sink.numbers(step.literals);
    sink.end_list();
    sink.numbers(step.hints);
    sink.end_step();
}

#[inline]
pub(super) fn write_deletion(
    sink: &mut ByteSink,
    format: Format,
    state: &mut LratState,
    step: ProofStep<'_>,
) {
    let id = if step.id == 0 { state.last_id } else { step.id };
    match (sink.encoding, format) {
        _ if state.is_deleting => {}
        (Encoding::Text, Format::Grit) => sink.id(0),
        (Encoding::Text, _) => {
            sink.id(id);
            sink.letter(b'd');
        }
        (Encoding::Binary, Format::Lsr) => {
            sink.letter(LSR_DELETION);
            sink.id(id);
        }
        (Encoding::Binary, _) => sink.letter(b'd'),
    }
    sink.numbers(step.hints);
    state.is_deleting = step.is_partial;
    if !step.is_partial {
        sink.end_step();
    }
}
