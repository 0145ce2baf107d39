//! The careful path for text: blanks, comments, a solver's own lines, and one token at a time.

use std::io::Read;

use super::block::Block;
use super::builder::BatchBuilder;
use super::lines::{Lines, is_blank, is_solver_line};
use super::source::Source;
use super::text;
use crate::interface::error::{Error, Input};
use crate::problem::{Excerpt, Problem};
use crate::step::Position;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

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

/// Splits text into tokens, in constant memory.
pub(crate) struct Lexer<R> {
    pub(crate) source: Source<R>,
    lines: Lines,
    /// The start of the last token, for messages.
    text: Vec<u8>,
    first_on_line: bool,
}

impl<R: Read> Lexer<R> {
    pub(crate) fn new(read: R, input: Input) -> Self {
        Lexer {
            source: Source::new(read, input),
            lines: Lines::new(),
            text: Vec::new(),
            first_on_line: true,
        }
    }

    /// The line of the last token.
    pub(crate) fn position(&self) -> Position {
        Position::Line(self.lines.of_token.max(1))
    }

    /// The start of the last token that the careful path has read.
    pub(crate) fn text(&self) -> &[u8] {
        &self.text
    }

    /// Whether the last token was the first on its line.
    pub(crate) fn is_first_on_line(&self) -> bool {
        self.first_on_line
    }

    /// Takes the fast path as far as it goes, and tells whether that is the end of the buffer.
    pub(crate) fn read_plain(&mut self, steps: &mut BatchBuilder) -> bool {
        if self.lines.seen_line_feed {
            let (bytes, input) = (self.source.buffered(), self.source.input());
            let taken = text::steps(bytes, input, &mut self.lines, steps);
            self.source.consume(taken);
        }
        self.source.buffered().len() < size_of::<Block>()
    }

    /// Reads the next token.
    #[inline]
    pub(crate) fn token(&mut self) -> Result<Token, Error> {
        if self.peek_token()?.is_none() {
            return Ok(Token::End);
        }
        self.start_token();
        let bytes = self.source.buffered();
        if let Some((number, length)) = text::number(bytes) {
            // A copy of fixed length is the faster one.
            self.text.extend_from_slice(&bytes[..8]);
            self.text.truncate(length);
            self.source.consume(length);
            return Ok(Token::Number(number.into()));
        }
        Ok(self.any_token())
    }

    /// Reads the next token if it is this letter.
    #[inline]
    pub(crate) fn mark(&mut self, letter: u8) -> Result<bool, Error> {
        let ends_it = |&next: &u8| is_blank(next) || next == b'c';
        let found = self.peek_token()? == Some(letter)
            && self.source.look_ahead(2).get(1).is_none_or(ends_it);
        if found {
            self.start_token();
            self.text.push(letter);
            self.source.consume(1);
        }
        Ok(found)
    }

    #[inline]
    fn start_token(&mut self) {
        self.first_on_line = std::mem::take(&mut self.lines.is_fresh);
        self.lines.of_token = self.lines.current;
        self.text.clear();
    }

    fn any_token(&mut self) -> Token {
        let (mut magnitude, mut numeric) = (Some(0_i64), true);
        while let Some(byte) = self.source.peek() {
            // A comment may follow a token without a blank. Inside a stray word, `c` is a letter.
            let whole = match self.text[..] {
                [b'd' | b'%' | b'-'] => true,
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
        match (&self.text[..], numeric, magnitude) {
            (&[byte], ..) if !byte.is_ascii_digit() => Token::Mark(byte),
            (_, false, _) | ([b'-', ..], _, Some(0)) => Token::Word,
            (_, _, None) => Token::Huge,
            ([b'-', ..], _, Some(value)) => Token::Number(-value),
            (_, _, Some(value)) => Token::Number(value),
        }
    }

    /// The last token as a literal or 0. An error says that `expected` should stand here.
    pub(crate) fn literal(&mut self, token: Token, expected: &'static str) -> Result<i32, Error> {
        match token {
            Token::Number(value) if value.abs() <= i32::MAX.into() => Ok(value as i32),
            Token::Number(_) | Token::Huge => {
                Err(self.error(Problem::VariableTooLarge(Excerpt::new(&self.text))))
            }
            _ => Err(self.unexpected(expected)),
        }
    }

    /// Whether the last token is a sign, and the text is cut after it. This moves past blanks.
    pub(crate) fn is_cut_after_sign(&mut self) -> bool {
        self.text == b"-" && matches!(self.peek_token(), Ok(None))
    }

    /// A syntax error on the line of the last token.
    pub(crate) fn error(&self, problem: Problem) -> Error {
        self.source.error(self.position(), problem)
    }

    /// A syntax error that quotes the last token and what follows it on its line.
    pub(crate) fn quote(&mut self, problem: impl FnOnce(Excerpt) -> Problem) -> Error {
        let mut text = self.text.clone();
        text.extend(self.rest_of_line(Excerpt::LIMIT + 1));
        self.error(problem(Excerpt::new(&text)))
    }

    /// The error for a last token that is not what is `expected`.
    pub(crate) fn unexpected(&mut self, expected: &'static str) -> Error {
        self.quote(|found| Problem::Unexpected { expected, found })
    }

    /// The error for a next byte that starts no binary step.
    pub(crate) fn bad_marker(&mut self) -> Error {
        let found = Excerpt::new(self.source.look_ahead(Excerpt::LIMIT + 1));
        let position = Position::Byte(self.source.offset());
        self.source.error(position, Problem::BadStepMarker(found))
    }

    /// Up to `limit` bytes of this line, which stay unconsumed. It waits for none beyond the line.
    pub(crate) fn rest_of_line(&mut self, limit: usize) -> &[u8] {
        let goes_on = |&length: &usize| {
            let next = self.source.look_ahead(length + 1).get(length);
            !matches!(next, None | Some(b'\r' | b'\n'))
        };
        let length = (0..limit).take_while(goes_on).count();
        &self.source.buffered()[..length]
    }

    /// Consumes `word` if it is the next token. This reads words that start like a comment.
    pub(crate) fn keyword(&mut self, word: &[u8]) -> bool {
        self.skip_blanks();
        let rest = self.source.look_ahead(word.len() + 1).strip_prefix(word);
        let found = rest.is_some_and(|rest| rest.first().is_none_or(|&byte| is_blank(byte)));
        if found {
            self.source.consume(word.len());
        }
        found
    }

    /// Whether only blanks follow on this line.
    pub(crate) fn is_at_line_end(&mut self) -> bool {
        while let Some(blank @ (b' ' | b'\t')) = self.source.peek() {
            if self.text.len() <= Excerpt::LIMIT {
                self.text.push(blank);
            }
            self.source.consume(1);
        }
        matches!(self.source.peek(), None | Some(b'\r' | b'\n'))
    }

    /// Whether a comment follows the last token on its line.
    #[inline]
    pub(crate) fn is_before_comment(&mut self) -> bool {
        while let Some(b' ' | b'\t') = self.source.peek() {
            self.source.consume(1);
        }
        self.source.peek() == Some(b'c')
    }

    /// Whether the last token is followed on its line by blanks and the word `c`.
    #[inline]
    pub(crate) fn is_before_comment_word(&mut self) -> bool {
        self.source.peek() != Some(b'c')
            && self.is_before_comment()
            && is_solver_line(self.source.look_ahead(2))
    }

    /// Skips to the end of this line.
    pub(crate) fn skip_line(&mut self) {
        let also = if self.lines.seen_line_feed {
            b'\n'
        } else {
            b'\r'
        };
        self.source.skip_until(b'\n', also);
    }

    /// Takes note if the next bytes are a solver's answer that it has found a model.
    pub(crate) fn note_answer(&mut self) {
        const ANSWER: &[u8] = b"s SAT";
        self.source.clues.says_satisfiable |= self.rest_of_line(ANSWER.len()) == ANSWER;
    }

    /// Whether a line of a solver's own output starts here.
    pub(crate) fn is_at_solver_line(&mut self) -> bool {
        let found = is_solver_line(self.source.look_ahead(2));
        if found {
            self.note_answer();
        }
        found
    }

    /// Skips blanks, comments and a solver's own lines, which count as comments here. Returns the
    /// byte after them.
    #[inline]
    pub(crate) fn skip_between_text_steps(&mut self) -> Result<Option<u8>, Error> {
        loop {
            match self.peek_token()? {
                Some(b'o' | b's') if self.is_at_solver_line() => self.skip_comment()?,
                next => return Ok(next),
            }
        }
    }

    /// Skips blanks and a solver's own lines. Returns the byte after them.
    #[inline]
    pub(crate) fn skip_between_binary_steps(&mut self) -> Option<u8> {
        while let Some(b'c' | b'o' | b's') = self.skip_blanks()
            && self.is_at_solver_line()
        {
            self.source.clues.has_log_lines = true;
            self.source.skip_until(b'\n', b'\n');
        }
        self.source.peek()
    }

    /// Skips blanks and comments. Returns the first byte of the next token.
    #[inline]
    pub(crate) fn peek_token(&mut self) -> Result<Option<u8>, Error> {
        loop {
            match self.skip_blanks() {
                Some(b'c') => self.skip_comment()?,
                Some(0xef) if self.skip_byte_order_mark() => {}
                next => return Ok(next),
            }
        }
    }

    /// Skips a byte-order mark at the very start, and tells whether there is one.
    pub(crate) fn skip_byte_order_mark(&mut self) -> bool {
        let source = &mut self.source;
        let found = source.offset() == 0 && source.look_ahead(3).starts_with(BYTE_ORDER_MARK);
        if found {
            source.consume(BYTE_ORDER_MARK.len());
        }
        found
    }

    /// Returns the byte after the blanks.
    #[inline]
    pub(crate) fn skip_blanks(&mut self) -> Option<u8> {
        loop {
            match self.source.peek() {
                Some(byte) if is_blank(byte) => self.lines.pass(byte),
                next => return next,
            }
            self.source.consume(1);
        }
    }

    fn skip_comment(&mut self) -> Result<(), Error> {
        let mut lone_returns = false;
        if !self.lines.seen_line_feed {
            self.skip_line();
            // A proof may be cut between a CR and its LF.
            let allowed = usize::from(self.source.input() == Input::Proof);
            lone_returns = self.lines.current > 1 || self.source.look_ahead(2).len() > allowed;
        }
        if self.source.skip_until(b'\n', b'\n') || !lone_returns {
            return Ok(());
        }
        let position = Position::Line(self.lines.current);
        Err(self.source.error(position, Problem::CommentWithoutLineFeed))
    }
}
