//! Proofs in FRAT, text or binary: each step is a letter and a list.
//!
//! | step | | step | |
//! |---|---|---|---|
//! | `o id literals 0` | a clause of the formula | `r from to ... 0` | ids change |
//! | `a id literals 0`, `l hints 0` | a lemma, and perhaps hints | `t n 0` | a counter |
//! | `d id literals 0`, `f id literals 0` | a clause dies, or never does | `c text` | a comment |

use std::io::{self, Read, Write};

use super::bytes::fields::{Field, Fields, Stop};
use super::bytes::lexer::{Lexer, Token};
use super::bytes::lines::{is_blank, is_solver_line, is_text};
use super::bytes::sink::Sink;
use crate::problem::{Excerpt, Problem};
use crate::step::{Encoding, HintedBatch, HintedKind, HintedStep, Position};

const LETTERS: &[u8] = b"oadfrtl";
const STEP: &str = "a step of FRAT: \"o\", \"a\", \"d\", \"f\", \"r\" or \"t\"";

const ID: Field = Field::ID.without_sign();
const ID_OR_ZERO: Field = Field::ID_OR_ZERO.without_sign();
const COUNTER: Field = Field::from(0, "a counter").without_sign();
const CLOSE: Field = Field {
    most: 0,
    ..Field::from(0, "the 0 after a counter").without_sign()
};

/// A binary step shows a zero or another unprintable byte within so many.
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

/// Reads the next step, and appends it to the batch unless it is a counter.
pub(super) fn read_step<R: Read>(
    fields: &mut Fields<R>,
    batch: &mut HintedBatch,
) -> Result<(), Stop> {
    let letter = next_letter(fields)?;
    let position = take_letter(fields, letter)?;
    let kind = match letter {
        b'o' => HintedKind::Original,
        b'a' => HintedKind::Add,
        b'd' => HintedKind::Delete,
        b'f' => HintedKind::Finalise,
        b'r' => return read_relocation(fields, batch, position),
        b't' => {
            fields.number(&COUNTER)?;
            return fields.number(&CLOSE).map(drop);
        }
        _ => {
            return Err((fields
                .lexer
                .source
                .error(position, Problem::HintsWithoutLemma))
            .into());
        }
    };
    if fields.encoding == Encoding::Text && fields.lexer.peek_token()? == Some(b'x') {
        fields.lexer.token()?;
        return Err(fields.lexer.quote(Problem::XorStep).into());
    }
    let id = fields.number(&ID)?;
    fields.list(&Field::LITERAL, &mut batch.literals)?;
    if kind == HintedKind::Delete {
        batch.hints.push(id);
    }
    batch.close(kind, id.unsigned_abs(), position);
    fields.open = None;

    // The lemma stands even if its hints are cut off.
    if kind == HintedKind::Add && next_letter(fields)? == b'l' {
        take_letter(fields, b'l')?;
        let HintedBatch { hints, entries, .. } = batch;
        fields.list(&Field::HINT, hints)?;
        if let Some(lemma) = entries.last_mut() {
            lemma.hints_end = hints.len();
        }
    }
    Ok(())
}

fn read_relocation<R: Read>(
    fields: &mut Fields<R>,
    batch: &mut HintedBatch,
    position: Position,
) -> Result<(), Stop> {
    let start = batch.hints.len();
    fields.list(&ID_OR_ZERO, &mut batch.hints)?;
    if (batch.hints.len() - start) % 2 == 1 {
        return Err((fields.lexer.source.error(position, Problem::HalfRelocation)).into());
    }
    batch.close(HintedKind::Relocate, 0, position);
    Ok(())
}

/// Skips blanks, comments and a solver's own lines. Returns the byte after them.
#[inline]
fn next_letter<R: Read>(fields: &mut Fields<R>) -> Result<u8, Stop> {
    let lexer = &mut *fields.lexer;
    loop {
        let next = match fields.encoding {
            Encoding::Text => lexer.peek_token()?,
            Encoding::Binary => lexer.skip_blanks(),
        };
        match next.ok_or(Stop::End)? {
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
fn take_letter<R: Read>(fields: &mut Fields<R>, letter: u8) -> Result<Position, Stop> {
    let is_binary = fields.encoding == Encoding::Binary;
    if LETTERS.contains(&letter) && (is_binary || fields.lexer.mark(letter)?) {
        return Ok(fields.open_step());
    }
    let lexer = &mut *fields.lexer;
    // FRAT-XOR has `x` after the usual letters, and `i` for what follows from XOR constraints.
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
        let problem = problem(matches!(letter, b'i' | b'x'), found);
        return Err(lexer.source.error(position, problem).into());
    }
    let is_xor = matches!(lexer.token()?, Token::Mark(b'i' | b'x'));
    Err(lexer.quote(|found| problem(is_xor, found)).into())
}

/// Writes FRAT steps as they are given. It does its own buffering, so [`finish`](Self::finish)
/// must be called.
///
/// ```
/// use drat2lrat_elaborator::{Encoding, FratWriter, HintedKind, HintedStep, Position};
///
/// let (kind, position) = (HintedKind::Add, Position::Line(1));
/// let mut writer = FratWriter::new(Vec::new(), Encoding::Text);
/// writer.step(HintedStep { kind, id: 5, literals: &[2], hints: &[1, 2], position })?;
/// assert_eq!(writer.finish()?, b"a 5 2 0 l 1 2 0\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct FratWriter<W>(Sink<W>);

impl<W: Write> FratWriter<W> {
    /// A writer for the given encoding.
    pub fn new(out: W, encoding: Encoding) -> Self {
        FratWriter(Sink::new(out, encoding))
    }

    /// Writes one step, without its position. A deletion is that of the clause `id`.
    pub fn step(&mut self, step: HintedStep<'_>) -> io::Result<()> {
        let sink = &mut self.0;
        sink.letter(match step.kind {
            HintedKind::Original => b'o',
            HintedKind::Add => b'a',
            HintedKind::Delete => b'd',
            HintedKind::Finalise => b'f',
            HintedKind::Relocate => b'r',
        });
        if step.kind == HintedKind::Relocate {
            (step.hints.iter()).for_each(|id| sink.unsigned(id.unsigned_abs()));
        } else {
            sink.unsigned(step.id);
            sink.numbers(step.literals);
        }
        if step.kind == HintedKind::Add && !step.hints.is_empty() {
            sink.number(0);
            sink.letter(b'l');
            sink.numbers(step.hints);
        }
        sink.end_step()
    }

    /// Writes what is buffered, flushes the output and returns it.
    pub fn finish(self) -> io::Result<W> {
        self.0.finish()
    }
}
