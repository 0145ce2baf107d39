//! The careful path for text: blanks, comments, line numbers, and one token at a time.

use std::io::Read;

use super::source::Source;
use super::steps::Steps;
use super::{Excerpt, Problem, plain};
use crate::{Error, Position};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

pub(super) const fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}

/// Whether `bytes` start like a line of a solver's own output.
pub(super) fn is_chatter(bytes: &[u8]) -> bool {
    match *bytes {
        [b'c' | b'o' | b's'] => true,
        [b'c' | b'o' | b's', next, ..] => is_blank(next),
        _ => false,
    }
}

/// A run of bytes between blanks or comments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Number(i64),
    /// A number of magnitude 2^63 or more.
    Huge,
    /// A single byte that is no digit, such as `d`.
    Mark(u8),
    /// Anything else.
    Word,
    End,
}

/// Counts lines. They end in LF, or in CR for as long as the file has shown no LF.
pub(super) struct Lines {
    /// The line of the next byte.
    pub(super) current: u64,
    /// The line of the last token, or 0.
    pub(super) of_token: u64,
    seen_line_feed: bool,
}

impl Lines {
    fn pass(&mut self, blank: u8) {
        match (blank, self.seen_line_feed) {
            (b'\n', false) => (self.current, self.seen_line_feed) = (2, true),
            (b'\n', true) | (b'\r', false) => self.current += 1,
            _ => {}
        }
    }
}

/// Splits text into tokens, in constant memory.
pub(crate) struct Lexer<R> {
    pub(crate) source: Source<R>,
    lines: Lines,
    /// The start of the last token, for messages.
    text: Vec<u8>,
    first_on_line: bool,
}

impl<R: Read> Lexer<R> {
    pub(crate) fn new(source: Source<R>) -> Self {
        Lexer {
            source,
            lines: Lines {
                current: 1,
                of_token: 0,
                seen_line_feed: false,
            },
            text: Vec::new(),
            first_on_line: true,
        }
    }

    /// The line of the last token.
    pub(crate) fn position(&self) -> Position {
        Position::Line(self.lines.of_token.max(1))
    }

    /// Whether the last token was the first on its line.
    pub(crate) fn is_first_on_line(&self) -> bool {
        self.first_on_line
    }

    /// Takes the fast path as far as it goes, and tells whether that is the end of the buffer.
    pub(super) fn read_plain(&mut self, steps: &mut Steps) -> bool {
        let bytes = self.source.buffered();
        let taken = if self.lines.seen_line_feed {
            plain::read(bytes, self.source.input(), &mut self.lines, steps)
        } else {
            0
        };
        self.source.consume(taken);
        self.source.buffered().len() <= plain::MARGIN
    }

    /// Reads the next token.
    pub(crate) fn token(&mut self) -> Result<Token, Error> {
        if !self.skip_to_token()? {
            return Ok(Token::End);
        }
        self.first_on_line = self.lines.of_token != self.lines.current;
        self.lines.of_token = self.lines.current;
        self.text.clear();

        let (mut magnitude, mut numeric) = (Some(0_i64), true);
        while let Some(byte) = self.source.peek()? {
            // A comment may follow a token without a blank. Inside a stray word, `c` is a letter.
            let whole = match self.text[..] {
                [b'd' | b'%'] => true,
                [.., last] => numeric && last.is_ascii_digit(),
                [] => false,
            };
            if is_blank(byte) || (byte == b'c' && whole) {
                break;
            }
            if byte.is_ascii_digit() {
                magnitude = magnitude
                    .and_then(|value| value.checked_mul(10)?.checked_add((byte - b'0').into()));
            } else {
                numeric &= byte == b'-' && self.text.is_empty();
            }
            if self.text.len() <= Excerpt::LIMIT {
                self.text.push(byte);
            } else if !numeric || magnitude.is_none() {
                // No format has a use for this token, and it may never end.
                break;
            }
            self.source.consume(1);
        }
        Ok(match (&self.text[..], numeric, magnitude) {
            (&[byte], ..) if !byte.is_ascii_digit() => Token::Mark(byte),
            (_, false, _) | ([b'-', ..], _, Some(0)) => Token::Word,
            (_, _, None) => Token::Huge,
            ([b'-', ..], _, Some(value)) => Token::Number(-value),
            (_, _, Some(value)) => Token::Number(value),
        })
    }

    /// The last token as a literal or 0. An error says that `expected` should stand here.
    pub(crate) fn literal(&mut self, token: Token, expected: &'static str) -> Result<i32, Error> {
        let problem = match token {
            Token::Number(value) if value.abs() <= i32::MAX.into() => return Ok(value as i32),
            Token::Number(_) | Token::Huge => Problem::VariableTooLarge(Excerpt::new(&self.text)),
            _ => Problem::Unexpected {
                expected,
                found: self.quote_line()?,
            },
        };
        Err(self.error(problem))
    }

    /// A syntax error on the line of the last token.
    pub(crate) fn error(&self, problem: Problem) -> Error {
        self.source.error(self.position(), problem)
    }

    /// The last token and what follows it on its line.
    pub(crate) fn quote_line(&mut self) -> Result<Excerpt, Error> {
        let mut text = self.text.clone();
        while text.len() <= Excerpt::LIMIT {
            let seen = text.len() - self.text.len();
            match self.source.look_ahead(seen + 1)?.get(seen) {
                None | Some(b'\r' | b'\n') => break,
                Some(&byte) => text.push(byte),
            }
        }
        Ok(Excerpt::new(&text))
    }

    /// Consumes `word` if it is the next token. This reads words that start like a comment.
    pub(super) fn keyword(&mut self, word: &[u8]) -> Result<bool, Error> {
        self.skip_blanks()?;
        let rest = self.source.look_ahead(word.len() + 1)?.strip_prefix(word);
        let found = rest.is_some_and(|rest| rest.first().is_none_or(|&byte| is_blank(byte)));
        if found {
            self.source.consume(word.len());
        }
        Ok(found)
    }

    /// Whether only blanks or a comment follow on this line.
    pub(super) fn is_at_line_end(&mut self) -> Result<bool, Error> {
        while let Some(blank @ (b' ' | b'\t')) = self.source.peek()? {
            if self.text.len() <= Excerpt::LIMIT {
                self.text.push(blank);
            }
            self.source.consume(1);
        }
        let next = self.source.peek()?;
        Ok(matches!(next, None | Some(b'\r' | b'\n' | b'c')))
    }

    /// Skips to the end of this line.
    pub(super) fn skip_line(&mut self) -> Result<(), Error> {
        let also = if self.lines.seen_line_feed {
            b'\n'
        } else {
            b'\r'
        };
        self.source.skip_until(b'\n', also).map(drop)
    }

    /// Skips what a solver prints before its first step, in either encoding.
    pub(super) fn skip_preamble(&mut self) -> Result<(), Error> {
        while self.skip_to_token()? && is_chatter(self.source.look_ahead(2)?) {
            self.skip_line()?;
        }
        Ok(())
    }

    /// Skips blanks and comments, and tells whether a token follows.
    fn skip_to_token(&mut self) -> Result<bool, Error> {
        if self.source.offset() == 0 && self.source.look_ahead(3)?.starts_with(BYTE_ORDER_MARK) {
            self.source.consume(BYTE_ORDER_MARK.len());
        }
        loop {
            match self.skip_blanks()? {
                Some(b'c') => self.skip_comment()?,
                next => return Ok(next.is_some()),
            }
        }
    }

    /// Returns the byte after the blanks.
    fn skip_blanks(&mut self) -> Result<Option<u8>, Error> {
        loop {
            match self.source.peek()? {
                Some(byte) if is_blank(byte) => self.lines.pass(byte),
                next => return Ok(next),
            }
            self.source.consume(1);
        }
    }

    fn skip_comment(&mut self) -> Result<(), Error> {
        let mut lone_returns = false;
        if !self.lines.seen_line_feed {
            self.skip_line()?;
            // A CR at the very end could be half of a CR LF.
            lone_returns = self.lines.current > 1 || self.source.look_ahead(2)?.len() > 1;
        }
        if self.source.skip_until(b'\n', b'\n')? || !lone_returns {
            return Ok(());
        }
        let position = Position::Line(self.lines.current);
        Err(self.source.error(position, Problem::CommentWithoutLineFeed))
    }
}
