//! Proofs in DRAT, text or binary.

use std::io::Read;

use super::lexer::{Lexer, Token};
use super::source::Source;
use super::steps::Steps;
use super::{Problem, binary, detect};
use crate::{Batch, Encoding, Error, Input, Position, StepKind, Warning};

/// Reads a proof in batches of steps. It does its own buffering.
///
/// An error of the kind [`UnexpectedEof`](std::io::ErrorKind::UnexpectedEof), which is how
/// decoders report a truncated archive, ends the proof with a warning.
///
/// ```
/// use drat2lrat_elaborator::{Batch, DratReader, Encoding};
///
/// let mut reader = DratReader::new(&b"a\x02\x05\0"[..], None);
/// assert_eq!(reader.encoding()?, Encoding::Binary);
/// let mut batch = Batch::default();
/// assert!(reader.read_batch(&mut batch)?);
/// assert_eq!(batch.steps().next().unwrap().literals, [1, -2]);
/// # Ok::<(), drat2lrat_elaborator::Error>(())
/// ```
pub struct DratReader<R> {
    lexer: Lexer<R>,
    steps: Steps,
    encoding: Option<Encoding>,
    ended: bool,
}

impl<R: Read> DratReader<R> {
    /// A reader for the given encoding, or for the one that it detects.
    pub fn new(read: R, encoding: Option<Encoding>) -> Self {
        DratReader {
            lexer: Lexer::new(Source::new(read, Input::Proof)),
            steps: Steps::default(),
            encoding,
            ended: false,
        }
    }

    /// The encoding, which the first call detects.
    pub fn encoding(&mut self) -> Result<Encoding, Error> {
        let encoding = match self.encoding {
            Some(encoding) => encoding,
            None => {
                self.lexer.skip_preamble()?;
                detect::encoding(&mut self.lexer.source)?
            }
        };
        Ok(*self.encoding.insert(encoding))
    }

    /// Replaces the contents of `batch` by the next steps. Returns `false` if none are left.
    pub fn read_batch(&mut self, batch: &mut Batch) -> Result<bool, Error> {
        if !self.ended {
            self.ended = !match self.encoding()? {
                Encoding::Text => self.read_text()?,
                Encoding::Binary => binary::read(&mut self.lexer.source, &mut self.steps)?,
            };
        }
        Ok(self.steps.hand_on(batch))
    }

    /// How many bytes have been parsed.
    pub fn bytes_read(&self) -> u64 {
        self.lexer.source.offset()
    }

    /// Whether the proof is cut off. This is empty until the last step has been read.
    pub fn warnings(&self) -> Vec<Warning> {
        let position = match (self.steps.open, self.encoding) {
            _ if !self.ended => return Vec::new(),
            (Some((_, start)), _) => start,
            _ if !self.lexer.source.is_cut() => return Vec::new(),
            (None, Some(Encoding::Binary)) => Position::Byte(self.bytes_read()),
            (None, _) => self.lexer.position(),
        };
        vec![Warning::CutOff { position }]
    }

    /// Improves an error of the formula's reader, if this unread proof has the missing header.
    pub fn blame_swap(mut self, mut error: Error) -> Error {
        if let Error::Syntax { problem, .. } = &mut error
            && matches!(problem, Problem::MissingHeader(_) | Problem::EmptyFormula)
            && matches!(self.lexer.token(), Ok(Token::Mark(b'p')))
        {
            *problem = Problem::Swapped;
        }
        error
    }

    /// Reads until the batch is due. Returns `false` at the end of the input.
    fn read_text(&mut self) -> Result<bool, Error> {
        let DratReader { lexer, steps, .. } = self;
        loop {
            let ran_dry = lexer.read_plain(steps);
            if steps.is_due(ran_dry) {
                return Ok(true);
            }
            match lexer.token()? {
                Token::End => return Ok(false),
                Token::Mark(b'd') if steps.open.is_some() => {
                    return Err(lexer.error(Problem::DeletionInsideStep));
                }
                Token::Mark(b'd') => steps.open = Some((StepKind::Delete, lexer.position())),
                Token::Mark(b'o' | b's') if lexer.is_first_on_line() => lexer.skip_line()?,
                Token::Mark(b'p') if lexer.is_first_on_line() => {
                    let found = lexer.quote_line()?;
                    return Err(lexer.error(Problem::FormulaAsProof(found)));
                }
                // The proof is cut right after a sign.
                Token::Mark(b'-') if lexer.source.peek()?.is_none() => {
                    steps.open.get_or_insert((StepKind::Add, lexer.position()));
                }
                token => {
                    let literal = lexer.literal(token, "a literal, 0 or \"d\"")?;
                    steps.push(literal, lexer.position());
                }
            }
        }
    }
}
