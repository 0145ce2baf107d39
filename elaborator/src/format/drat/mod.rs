//! Proofs without ids: DRAT, DPR and DSR, text or binary. A witness is just more literals here.

mod binary;
mod detect;

use std::io::{self, Read, Write};

pub(super) use self::binary::{DSR_ADDITION, DSR_DELETION};
use super::bytes::lexer::{Lexer, Token};
use super::bytes::sink::Sink;
use super::bytes::steps::Steps;
use crate::interface::error::Error;
use crate::problem::Problem;
use crate::step::{Encoding, Format, StepKind};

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
    encoding: Encoding,
    steps: &mut Steps,
) -> Result<bool, Error> {
    match encoding {
        Encoding::Text => read_text(lexer, steps),
        Encoding::Binary => binary::read(lexer, format, steps),
    }
}

fn read_text<R: Read>(lexer: &mut Lexer<R>, steps: &mut Steps) -> Result<bool, Error> {
    loop {
        let ran_dry = lexer.read_plain(steps);
        if steps.is_due(ran_dry) {
            return Ok(true);
        }
        if lexer.peek_token()? == Some(b's') {
            lexer.note_answer();
        }
        match lexer.token()? {
            Token::End => return Ok(false),
            Token::Mark(b'd') if steps.open.is_some() => {
                return Err(lexer.error(Problem::DeletionInsideStep));
            }
            Token::Mark(b'd') => steps.open = Some((StepKind::Delete, lexer.position())),
            Token::Mark(b'o' | b's') if lexer.is_first_on_line() => lexer.skip_line(),
            Token::Mark(b'p') if lexer.is_first_on_line() => {
                return Err(lexer.quote(Problem::FormulaAsProof));
            }
            token => match lexer.literal(token, "a literal, 0 or \"d\"") {
                Ok(literal) => steps.push(literal, lexer.position()),
                Err(_) if lexer.is_cut_after_sign() => {
                    steps.open.get_or_insert((StepKind::Add, lexer.position()));
                }
                Err(error) => return Err(error),
            },
        }
    }
}

/// Writes DRAT, DPR or DSR steps. It does its own buffering, so [`finish`](Self::finish) must be
/// called.
///
/// ```
/// use drat2lrat_elaborator::{DratWriter, Encoding, StepKind};
///
/// let mut writer = DratWriter::new(Vec::new(), Encoding::Text);
/// writer.step(StepKind::Add, &[1, -2])?;
/// writer.step(StepKind::Delete, &[3])?;
/// assert_eq!(writer.finish()?, b"1 -2 0\nd 3 0\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct DratWriter<W>(Sink<W>);

impl<W: Write> DratWriter<W> {
    /// A writer for the given encoding.
    pub fn new(out: W, encoding: Encoding) -> Self {
        DratWriter(Sink::new(out, encoding))
    }

    /// Writes one step, with any witness among its literals. None may be 0 or `i32::MIN`.
    pub fn step(&mut self, kind: StepKind, literals: &[i32]) -> io::Result<()> {
        let sink = &mut self.0;
        match (kind, sink.encoding) {
            (StepKind::Add, Encoding::Text) => {}
            (StepKind::Add, Encoding::Binary) => sink.letter(b'a'),
            (StepKind::Delete, _) => sink.letter(b'd'),
        }
        sink.numbers(literals);
        sink.end_step()
    }

    /// Writes what is buffered, flushes the output and returns it.
    pub fn finish(self) -> io::Result<W> {
        self.0.finish()
    }
}
