//! Proofs with hints: LRAT, text or binary, and GRIT.
//!
//! This reader serves those who rewrite such proofs. It knows the syntax and nothing of the
//! meaning, and no verdict rests on it: the checker has its own.

use std::io::Read;

use super::lexer::{Lexer, Token, is_blank};
use super::source::{Source, WINDOW};
use super::{Excerpt, Problem};
use crate::{Encoding, Error, Input, LratStep, Position, StepKind, Warning};

/// The most bytes that a binary number takes.
const LONGEST: usize = 10;

/// So many digits cannot overflow.
const SAFE_DIGITS: usize = 18;

const CLAUSE_ID: &str = "a clause id from 1 to 2^63 - 1";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Syntax {
    Lrat(Encoding),
    Grit,
}

/// Why a step is not complete.
enum Stop {
    End,
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Stop::Error(error)
    }
}

/// Reads an LRAT or GRIT proof a step at a time. It does its own buffering.
///
/// ```
/// use drat2lrat_elaborator::{LratReader, LratStep, Position};
///
/// let mut reader = LratReader::new(&b"9 1 2 0 1 6 3 0\n9 d 1 0\n"[..]);
/// let lemma = LratStep::Add { id: 9, literals: &[1, 2], hints: &[1, 6, 3] };
/// assert_eq!(reader.next_step()?, Some((lemma, Position::Line(1))));
/// assert_eq!(reader.next_step()?, Some((LratStep::Delete { ids: &[1] }, Position::Line(2))));
/// assert_eq!(reader.next_step()?, None);
/// # Ok::<(), drat2lrat_elaborator::Error>(())
/// ```
pub struct LratReader<R> {
    lexer: Lexer<R>,
    syntax: Option<Syntax>,
    /// Where the step being read starts.
    open: Option<Position>,
    ended: bool,
    id: u64,
    literals: Vec<i32>,
    hints: Vec<i64>,
    deleted: Vec<u64>,
}

impl<R: Read> LratReader<R> {
    /// A reader for LRAT, which detects the encoding.
    pub fn new(read: R) -> Self {
        LratReader {
            lexer: Lexer::new(Source::new(read, Input::Proof)),
            syntax: None,
            open: None,
            ended: false,
            id: 0,
            literals: Vec::new(),
            hints: Vec::new(),
            deleted: Vec::new(),
        }
    }

    /// A reader for GRIT. An original clause comes as an addition without hints.
    pub fn grit(read: R) -> Self {
        LratReader {
            syntax: Some(Syntax::Grit),
            ..LratReader::new(read)
        }
    }

    /// The next complete step and where it starts, or `None` at the end.
    pub fn next_step(&mut self) -> Result<Option<(LratStep<'_>, Position)>, Error> {
        if self.ended {
            return Ok(None);
        }
        let step = match self.read_step() {
            Ok(StepKind::Add) => LratStep::Add {
                id: self.id,
                literals: &self.literals,
                hints: &self.hints,
            },
            Ok(StepKind::Delete) => LratStep::Delete { ids: &self.deleted },
            Err(Stop::Error(error)) => return Err(error),
            Err(Stop::End) => {
                self.ended = true;
                return Ok(None);
            }
        };
        Ok(self.open.take().map(|start| (step, start)))
    }

    /// Whether the proof is cut off. This is empty until the end has been reached.
    pub fn warnings(&self) -> Vec<Warning> {
        let broken = self.lexer.source.is_cut().then(|| self.position());
        let position = self.open.or(broken).filter(|_| self.ended);
        Vec::from_iter(position.map(|position| Warning::CutOff { position }))
    }

    fn is_binary(&self) -> bool {
        self.syntax == Some(Syntax::Lrat(Encoding::Binary))
    }

    fn position(&self) -> Position {
        if self.is_binary() {
            Position::Byte(self.lexer.source.offset())
        } else {
            self.lexer.position()
        }
    }

    /// Text starts with an id. What starts with `d` and has only text in it is DRAT, and is read
    /// as text for the sake of the message.
    fn detect(&mut self) -> Result<Encoding, Error> {
        let source = &mut self.lexer.source;
        let is_text = |byte: &u8| byte.is_ascii_graphic() || is_blank(*byte);
        Ok(match source.peek()? {
            Some(b'd') if source.look_ahead(WINDOW)?.iter().all(is_text) => Encoding::Text,
            Some(b'a' | b'd') => Encoding::Binary,
            _ => Encoding::Text,
        })
    }

    fn read_step(&mut self) -> Result<StepKind, Stop> {
        if self.syntax.is_none() {
            self.syntax = Some(Syntax::Lrat(self.detect()?));
        }
        self.literals.clear();
        self.hints.clear();
        self.deleted.clear();
        let (kind, first_literal) = if self.is_binary() {
            self.start_binary_step()?
        } else {
            self.start_text_step()?
        };
        if kind == StepKind::Delete {
            while let id @ 1.. = self.number("a clause id or 0", |id| id >= 0)? {
                self.deleted.push(id.unsigned_abs());
            }
            return Ok(kind);
        }

        let mut literal = first_literal;
        while literal != 0 {
            self.literals.push(literal);
            literal = self.literal()?;
        }
        let (expected, least) = match self.syntax {
            Some(Syntax::Grit) => ("a positive hint or 0, as GRIT has no RAT steps", 0),
            _ => ("a hint or 0", i64::MIN),
        };
        loop {
            match self.number(expected, |hint| hint >= least)? {
                0 => return Ok(kind),
                hint => self.hints.push(hint),
            }
        }
    }

    /// Reads as far as the kind of the step shows, and the first literal of an addition.
    fn start_text_step(&mut self) -> Result<(StepKind, i32), Stop> {
        let is_grit = self.syntax == Some(Syntax::Grit);
        let token = self.lexer.token()?;
        self.open = (token != Token::End).then(|| self.lexer.position());
        self.id = match token {
            Token::End => return Err(Stop::End),
            Token::Number(0) if is_grit => return Ok((StepKind::Delete, 0)),
            Token::Number(id @ 0..) => id.unsigned_abs(),
            Token::Number(_) | Token::Mark(b'd') => {
                let found = self.lexer.quote_line()?;
                return Err(self.lexer.error(Problem::DratAsLrat(found)).into());
            }
            _ => return Err(self.unexpected(CLAUSE_ID)),
        };
        match self.token()? {
            Token::Mark(b'd') if !is_grit => Ok((StepKind::Delete, 0)),
            _ if self.id == 0 => Err(self.unexpected("\"d\" after the id 0")),
            token => Ok((StepKind::Add, self.lexer.literal(token, "a literal or 0")?)),
        }
    }

    fn start_binary_step(&mut self) -> Result<(StepKind, i32), Stop> {
        let start = self.position();
        let source = &mut self.lexer.source;
        let marker = source.peek()?.ok_or(Stop::End)?;
        if !matches!(marker, b'a' | b'd') {
            let found = Excerpt::new(source.look_ahead(Excerpt::LIMIT + 1)?);
            return Err(source.error(start, Problem::BadStepMarker(found)).into());
        }
        source.consume(1);
        self.open = Some(start);
        if marker == b'd' {
            return Ok((StepKind::Delete, 0));
        }
        self.id = self.number(CLAUSE_ID, |id| id > 0)?.unsigned_abs();
        Ok((StepKind::Add, self.literal()?))
    }

    fn literal(&mut self) -> Result<i32, Stop> {
        let expected = "a literal whose variable is at most 2147483647, or 0";
        Ok(self.number(expected, |literal| literal.abs() <= i32::MAX.into())? as i32)
    }

    /// The next number, which must be one that `fits`.
    #[inline]
    fn number(&mut self, expected: &'static str, fits: impl Fn(i64) -> bool) -> Result<i64, Stop> {
        if self.is_binary() {
            return self.binary_number(expected, fits);
        }
        let source = &mut self.lexer.source;
        if let Some((number, length)) = plain_number(source.buffered())
            && fits(number)
        {
            source.consume(length);
            return Ok(number);
        }
        match self.token()? {
            Token::Number(number) if fits(number) => Ok(number),
            _ => Err(self.unexpected(expected)),
        }
    }

    #[inline]
    fn binary_number(
        &mut self,
        expected: &'static str,
        fits: impl Fn(i64) -> bool,
    ) -> Result<i64, Stop> {
        let source = &mut self.lexer.source;
        let (mut code, mut length) = (0_u128, 0);
        while length < LONGEST {
            let byte = *source
                .look_ahead(length + 1)?
                .get(length)
                .ok_or(Stop::End)?;
            code |= u128::from(byte & 0x7f) << (7 * length);
            length += 1;
            if byte < 0x80 {
                let sign = if code & 1 == 1 { -1 } else { 1 };
                match i64::try_from(code >> 1) {
                    Ok(magnitude) if code != 1 && fits(sign * magnitude) => {
                        source.consume(length);
                        return Ok(sign * magnitude);
                    }
                    _ => break,
                }
            }
        }
        let found = Excerpt::new(&source.buffered()[..length]);
        let (position, problem) = (self.position(), Problem::Unexpected { expected, found });
        Err(self.lexer.source.error(position, problem).into())
    }

    /// The next token inside a step.
    fn token(&mut self) -> Result<Token, Stop> {
        match self.lexer.token()? {
            Token::End => Err(Stop::End),
            Token::Mark(b'-') if self.lexer.source.peek()?.is_none() => Err(Stop::End),
            token => Ok(token),
        }
    }

    fn unexpected(&mut self, expected: &'static str) -> Stop {
        Stop::Error(match self.lexer.quote_line() {
            Ok(found) => self.lexer.error(Problem::Unexpected { expected, found }),
            Err(error) => error,
        })
    }
}

/// The fast path for text: a space, then a number that a blank follows. Also returns the length.
#[inline]
fn plain_number(bytes: &[u8]) -> Option<(i64, usize)> {
    let (sign, start) = match bytes {
        [b' ', b'-', b'1'..=b'9', ..] => (-1, 2),
        [b' ', b'0'..=b'9', ..] => (1, 1),
        _ => return None,
    };
    let mut magnitude = 0;
    for (index, &byte) in bytes.iter().enumerate().skip(start).take(SAFE_DIGITS) {
        if !byte.is_ascii_digit() {
            return is_blank(byte).then_some((sign * magnitude, index));
        }
        magnitude = magnitude * 10 + i64::from(byte - b'0');
    }
    None
}
