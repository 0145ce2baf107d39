//! Proofs with hints: LRAT, LPR and LSR, text or binary, and GRIT.
//!
//! | step     | text                    | binary                    | binary LSR                | GRIT      |
//! |----------|-------------------------|---------------------------|---------------------------|-----------|
//! | addition | `id literals 0 hints 0` | `a id literals 0 hints 0` | `3 id literals 0 hints 0` | as text   |
//! | deletion | `id d ids 0`            | `d ids 0`                 | `4 id ids 0`              | `0 ids 0` |
//!
//! No verdict rests on this syntax: the checker has a reader of its own.

use std::io::{self, Read, Write};

use super::bytes::fields::{Field, Fields, Stop};
use super::bytes::lexer::{Lexer, Token};
use super::bytes::lines::is_text;
use super::bytes::sink::Sink;
use super::bytes::source::WINDOW;
use super::bytes::steps::FULL;
use crate::interface::error::Error;
use crate::problem::Problem;
use crate::step::{Encoding, Format, HintedBatch, HintedKind, LratStep, Position};

pub(super) const LSR_ADDITION: u8 = 3;
pub(super) const LSR_DELETION: u8 = 4;

/// A deletion of more ids may come in pieces. Each then ends its batch.
const PIECE: usize = 2 * FULL;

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

/// How a long deletion is handed on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Deletions {
    Whole,
    InPieces,
    /// In pieces, and the one that starts here has more to come.
    Unfinished(Position),
}

/// Appends the next step to the batch.
pub(super) fn read_step<R: Read>(
    fields: &mut Fields<R>,
    format: Format,
    deletions: &mut Deletions,
    batch: &mut HintedBatch,
) -> Result<(), Stop> {
    if let Deletions::Unfinished(position) = *deletions {
        // There is a last piece even if the proof ends inside it.
        (*deletions, fields.open) = (Deletions::InPieces, Some(position));
        let read = read_deleted(fields, deletions, &mut batch.hints, position);
        batch.close(HintedKind::Delete, 0, position);
        return read;
    }
    let (kind, id, position) = match fields.encoding {
        Encoding::Text => start_text_step(fields, format)?,
        Encoding::Binary => start_binary_step(fields, format)?,
    };
    let hints = &mut batch.hints;
    if kind == HintedKind::Delete {
        read_deleted(fields, deletions, hints, position)?;
    } else {
        fields.list(&Field::LITERAL, &mut batch.literals)?;
        match format {
            Format::Grit => fields.list(&GRIT_HINT, hints)?,
            _ => fields.list(&Field::HINT, hints)?,
        }
    }
    batch.close(kind, id.unsigned_abs(), position);
    Ok(())
}

/// Reads the ids of the deletion that starts at `position`, or a piece that fills the batch.
fn read_deleted<R: Read>(
    fields: &mut Fields<R>,
    deletions: &mut Deletions,
    ids: &mut Vec<i64>,
    position: Position,
) -> Result<(), Stop> {
    let enough = ids.len() + PIECE;
    while !fields.piece(&Field::ID_OR_ZERO, ids)? {
        if *deletions == Deletions::InPieces && ids.len() > enough {
            *deletions = Deletions::Unfinished(position);
            break;
        }
    }
    Ok(())
}

/// Reads up to the first list.
fn start_text_step<R: Read>(
    fields: &mut Fields<R>,
    format: Format,
) -> Result<(HintedKind, i64, Position), Stop> {
    fields.lexer.skip_between_text_steps()?.ok_or(Stop::End)?;
    let token = fields.lexer.token()?;
    let position = fields.open_step();
    let id = match token {
        Token::Number(0) if format == Format::Grit => return Ok((HintedKind::Delete, 0, position)),
        Token::Number(id @ 0..) => id,
        Token::Number(_) | Token::Mark(b'd') => {
            return Err(fields.lexer.quote(Problem::DratAsLrat).into());
        }
        _ => return Err(fields.unexpected(Field::ID.expected)),
    };
    if format != Format::Grit && fields.lexer.mark(b'd')? {
        return Ok((HintedKind::Delete, id, position));
    }
    if id == 0 {
        return Err(match fields.lexer.token()? {
            Token::End => Stop::End,
            _ => fields.unexpected("\"d\" after the id 0"),
        });
    }
    Ok((HintedKind::Add, id, position))
}

fn start_binary_step<R: Read>(
    fields: &mut Fields<R>,
    format: Format,
) -> Result<(HintedKind, i64, Position), Stop> {
    let marker = fields.lexer.skip_between_binary_steps();
    let (kind, id) = match (marker.ok_or(Stop::End)?, format) {
        (b'a', _) | (LSR_ADDITION, Format::Lsr) => (HintedKind::Add, Some(&Field::ID)),
        (b'd', _) => (HintedKind::Delete, None),
        (LSR_DELETION, Format::Lsr) => (HintedKind::Delete, Some(&Field::ID_OR_ZERO)),
        _ => return Err(fields.lexer.bad_marker().into()),
    };
    let position = fields.open_step();
    let id = id.map_or(Ok(0), |field| fields.number(field))?;
    Ok((kind, id, position))
}

/// Writes LRAT, LPR, LSR or GRIT steps as they are given. It does its own buffering, so
/// [`finish`](Self::finish) must be called.
///
/// ```
/// use drat2lrat_elaborator::{Encoding, LratStep, LratWriter};
///
/// let mut writer = LratWriter::new(Vec::new(), Encoding::Text, 8);
/// writer.step(LratStep::Delete { ids: &[2] })?;
/// writer.step(LratStep::Add { id: 9, literals: &[1, 2], hints: &[1, 6, 3] })?;
/// assert_eq!(writer.finish()?, b"8 d 2 0\n9 1 2 0 1 6 3 0\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct LratWriter<W> {
    sink: Sink<W>,
    format: Format,
    /// The id that a deletion carries, where it has one: that of the last addition.
    last_id: u64,
    /// A deletion has been begun, and its last piece is still to come.
    is_deleting: bool,
}

impl<W: Write> LratWriter<W> {
    /// A writer for LRAT. In text, deletions before the first addition carry the id `clauses`.
    pub fn new(out: W, encoding: Encoding, clauses: u64) -> Self {
        LratWriter {
            sink: Sink::new(out, encoding),
            format: Format::Lrat,
            last_id: clauses,
            is_deleting: false,
        }
    }

    /// A writer for GRIT. An original clause goes in as an addition without hints.
    pub fn grit(out: W) -> Self {
        LratWriter::new(out, Encoding::Text, 0).with_format(Format::Grit)
    }

    /// Writes LPR, LSR or GRIT instead. Only binary LSR and GRIT differ from LRAT in their syntax.
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Self {
        self.format = format;
        if format == Format::Grit {
            self.sink.encoding = Encoding::Text;
        }
        self
    }

    /// Sets the id that deletions carry in text LRAT and in LSR, up to the next addition.
    pub fn set_last_id(&mut self, id: u64) {
        self.last_id = id;
    }

    /// Writes one step.
    pub fn step(&mut self, step: LratStep<'_>) -> io::Result<()> {
        let (id, literals, hints) = match step {
            LratStep::Add {
                id,
                literals,
                hints,
            } => (id, literals, hints),
            LratStep::Delete { ids } => return self.delete_piece(ids, true),
        };
        let sink = &mut self.sink;
        match (sink.encoding, self.format) {
            (Encoding::Text, _) => {}
            (Encoding::Binary, Format::Lsr) => sink.letter(LSR_ADDITION),
            (Encoding::Binary, _) => sink.letter(b'a'),
        }
        self.last_id = id;
        sink.number(id.cast_signed());
        sink.numbers(literals);
        sink.number(0);
        sink.numbers(hints);
        sink.end_step()
    }

    /// Writes some ids of one deletion. No other step may come before its last piece.
    pub fn delete_piece(&mut self, ids: &[u64], is_last: bool) -> io::Result<()> {
        let sink = &mut self.sink;
        match (sink.encoding, self.format) {
            _ if self.is_deleting => {}
            (Encoding::Text, Format::Grit) => sink.number(0),
            (Encoding::Text, _) => {
                sink.number(self.last_id.cast_signed());
                sink.letter(b'd');
            }
            (Encoding::Binary, Format::Lsr) => {
                sink.letter(LSR_DELETION);
                sink.number(self.last_id.cast_signed());
            }
            (Encoding::Binary, _) => sink.letter(b'd'),
        }
        ids.iter().for_each(|id| sink.number(id.cast_signed()));
        self.is_deleting = !is_last;
        if is_last {
            sink.end_step()
        } else {
            sink.write_if_full()
        }
    }

    /// Writes what is buffered, flushes the output and returns it.
    pub fn finish(self) -> io::Result<W> {
        self.sink.finish()
    }
}
