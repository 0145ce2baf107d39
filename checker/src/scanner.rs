//! From bytes to numbers, in text and in binary.
//!
//! In text, *blanks* and *comments* separate the words. A comment runs from a `c` up to the next
//! LF. Outside comments a CR or an LF ends a line, though only LFs count towards a line's number.

use std::io::{ErrorKind, Read};

use crate::error::{Error, Input, Position, Problem};
use crate::memory::{Grow, OutOfMemory};
use crate::number::{Expected, Integer, Written, is_blank, short_binary, short_text};
use crate::source::Source;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// The most bytes or characters of a word that a message quotes. No number is that long.
pub const QUOTED: usize = 30;

/// Tells one line of a text from another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Line {
    offset_of_first_word: u64,
}

pub struct Scanner<'a> {
    source: Source<'a>,
    input: Input,
    is_binary: bool,
    line: Line,
    line_number: u64,
    has_seen_cr: bool,
    stream_is_cut: bool,
}

impl<'a> Scanner<'a> {
    /// Starts on text, after a byte-order mark if there is one.
    pub fn open(reader: impl Read + 'a, input: Input) -> Result<Self, Error> {
        let mut source = Source::open(reader)
            .map_err(|OutOfMemory| Error::new(input, Position::Line(1), Problem::OutOfMemory))?;
        if source.ahead().starts_with(BYTE_ORDER_MARK) {
            source.consume(BYTE_ORDER_MARK.len());
        }
        let offset_of_first_word = source.offset();
        Ok(Scanner {
            source,
            input,
            is_binary: false,
            line: Line {
                offset_of_first_word,
            },
            line_number: 1,
            has_seen_cr: false,
            stream_is_cut: false,
        })
    }

    // Where the scanner is

    pub fn input(&self) -> Input {
        self.input
    }

    pub fn is_binary(&self) -> bool {
        self.is_binary
    }

    /// Reads the rest as binary.
    pub fn switch_to_binary(&mut self) {
        self.is_binary = true;
    }

    pub fn position(&self) -> Position {
        match self.is_binary {
            true => Position::Byte(self.source.offset()),
            false => Position::Line(self.line_number),
        }
    }

    pub fn line(&self) -> Line {
        self.line
    }

    /// Whether the next byte starts the first word of its line. Ask after skipping blanks.
    pub fn at_first_word(&self) -> bool {
        self.source.offset() == self.line.offset_of_first_word
    }

    /// Whether the end that was met is that of a cut stream. Only a proof can end so.
    pub fn stream_is_cut(&self) -> bool {
        self.stream_is_cut
    }

    // Bytes

    /// The next bytes, as far as they are in the buffer.
    pub fn ahead(&self) -> &[u8] {
        self.source.ahead()
    }

    /// The next bytes: at least `count` of them, unless the input ends or fails sooner.
    pub fn look_ahead(&mut self, count: usize) -> &[u8] {
        if self.ahead().len() < count {
            self.source.fill();
        }
        self.ahead()
    }

    /// The next byte, or `None` at the end.
    #[inline(always)]
    pub fn peek(&mut self) -> Result<Option<u8>, Error> {
        self.source.peek().or_else(|error| {
            // This is how a decompressor says that its stream is cut.
            if self.input == Input::Proof && error.kind() == ErrorKind::UnexpectedEof {
                self.stream_is_cut = true;
                return Ok(None);
            }
            Err(self.error(Problem::Io(error)))
        })
    }

    /// Takes the next byte if it is `wanted`, which is neither CR nor LF.
    #[inline(always)]
    pub fn take(&mut self, wanted: u8) -> Result<bool, Error> {
        let is_next = self.peek()? == Some(wanted);
        self.source.consume(is_next.into());
        Ok(is_next)
    }

    /// Takes all that is left.
    pub fn skip_to_end(&mut self) -> Result<(), Error> {
        while self.peek()?.is_some() {
            self.source.consume(self.ahead().len());
        }
        Ok(())
    }

    // Between words

    /// Skips spaces and tabs, and so stays on the line.
    #[inline(always)]
    pub fn skip_spaces(&mut self) -> Result<(), Error> {
        while self.take(b' ')? || self.take(b'\t')? {}
        Ok(())
    }

    /// Skips blanks, and returns the byte after them.
    #[inline(always)]
    pub fn skip_blanks(&mut self) -> Result<Option<u8>, Error> {
        let mut is_new_line = self.at_first_word();
        loop {
            match self.peek()? {
                Some(b' ' | b'\t') => {}
                Some(b'\r') => (is_new_line, self.has_seen_cr) = (true, true),
                Some(b'\n') => (is_new_line, self.line_number) = (true, self.line_number + 1),
                next => {
                    if is_new_line {
                        self.line.offset_of_first_word = self.source.offset();
                    }
                    return Ok(next);
                }
            }
            self.source.consume(1);
        }
    }

    /// Skips blanks and comments, and returns the first byte of the next word.
    #[inline(always)]
    pub fn next_word(&mut self) -> Result<Option<u8>, Error> {
        loop {
            match self.skip_blanks()? {
                Some(b'c') => self.skip_to_line_feed()?,
                next => return Ok(next),
            }
        }
    }

    /// Skips all before the next LF, or before the end.
    pub fn skip_to_line_feed(&mut self) -> Result<(), Error> {
        while let Some(byte) = self.peek()? {
            if byte == b'\n' {
                return Ok(());
            }
            self.has_seen_cr |= byte == b'\r';
            self.source.consume(1);
        }
        if self.has_seen_cr && self.position() == Position::Line(1) {
            return Err(self.malformed("lines end in CR alone, so a comment never ends"));
        }
        Ok(())
    }

    /// Whether a blank or the end is next.
    pub fn at_blank_or_end(&mut self) -> Result<bool, Error> {
        Ok(self.peek()?.is_none_or(is_blank))
    }

    /// Whether a word may end here: before a blank, a comment or the end.
    pub fn at_word_end(&mut self) -> Result<bool, Error> {
        Ok(self.at_blank_or_end()? || self.peek()? == Some(b'c'))
    }

    // Numbers

    /// Replaces `list` by the numbers before the next 0, and takes that too.
    #[inline(always)]
    pub fn list<T: Integer>(
        &mut self,
        list: &mut Vec<T>,
        expected: &Expected<T>,
    ) -> Result<(), Error> {
        list.clear();
        loop {
            // Each encoding gets a loop of its own.
            let is_done = match self.is_binary {
                true => self.take_short::<T, true>(list, expected),
                false => self.take_short::<T, false>(list, expected),
            };
            if is_done {
                return Ok(());
            }
            let number = self.any_number(expected)?;
            if number == T::default() {
                return Ok(());
            }
            list.try_push(number).map_err(|_| self.out_of_memory())?;
        }
    }

    /// Appends numbers to `list` while they are short and it has spare capacity, which covers nearly
    /// all of any file. Returns whether it took the closing 0.
    #[inline(always)]
    fn take_short<T: Integer, const IS_BINARY: bool>(
        &mut self,
        list: &mut Vec<T>,
        expected: &Expected<T>,
    ) -> bool {
        let mut rest = self.ahead();
        let mut is_done = false;
        while list.len() < list.capacity()
            && let Some((written, len)) = short_number(rest, IS_BINARY)
            && let Some(number) = expected.admit(written)
        {
            rest = &rest[len..];
            if number == T::default() {
                is_done = true;
                break;
            }
            list.push(number);
        }
        self.source.consume(self.ahead().len() - rest.len());
        is_done
    }

    /// The next number. Where the input ends instead, the problem is [`Problem::CutOff`].
    #[inline(always)]
    pub fn number<T: Integer>(&mut self, expected: &Expected<T>) -> Result<T, Error> {
        if let Some((written, len)) = short_number(self.ahead(), self.is_binary)
            && let Some(number) = expected.admit(written)
        {
            self.source.consume(len);
            return Ok(number);
        }
        self.any_number(expected)
    }

    /// The next number, read byte by byte.
    fn any_number<T: Integer>(&mut self, expected: &Expected<T>) -> Result<T, Error> {
        match self.is_binary {
            true => self.binary_number(expected),
            false => self.text_number(expected),
        }
    }

    /// A word of digits, perhaps after a `-`.
    fn text_number<T: Integer>(&mut self, expected: &Expected<T>) -> Result<T, Error> {
        self.next_word()?;
        let negative = self.take(b'-')?;
        let mut digits: Option<u64> = None;
        while let Some(byte @ b'0'..=b'9') = self.peek()?
            && let Some(tens) = digits.unwrap_or(0).checked_mul(10)
            && let Some(sum) = tens.checked_add((byte - b'0').into())
        {
            digits = Some(sum);
            self.source.consume(1);
        }

        let sign = if negative { "-" } else { "" };
        let is_whole_word = self.at_word_end()?;
        let Some(magnitude) = digits else {
            let error = self.unexpected(expected.name, sign);
            // The input may be cut before the number, or right after its sign.
            let is_cut = is_whole_word && self.next_word()?.is_none();
            return Err(if is_cut { self.cut_off() } else { error });
        };
        match expected.admit(Written::new(negative, magnitude)) {
            Some(number) if is_whole_word => Ok(number),
            _ => Err(self.unexpected(expected.name, &format!("{sign}{magnitude}"))),
        }
    }

    /// Groups of seven bits, the lowest first. All but the last have the eighth bit set.
    fn binary_number<T: Integer>(&mut self, expected: &Expected<T>) -> Result<T, Error> {
        let start = self.position();
        let mut code: u128 = 0;
        let mut found = None;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.peek()?.ok_or_else(|| self.cut_off())?;
            self.source.consume(1);
            code |= u128::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                found = u64::try_from(code).ok().map(Written::from_code);
                break;
            }
        }
        let number = found.and_then(|written| expected.admit(written));
        number.ok_or_else(|| {
            let (sign, magnitude) = (if code % 2 == 1 { "-" } else { "" }, code / 2);
            let message = format!("expected {}, found `{sign}{magnitude}`", expected.name);
            self.malformed(message).at(start)
        })
    }

    // Errors, at the scanner's position

    fn error(&self, problem: Problem) -> Error {
        Error::new(self.input, self.position(), problem)
    }

    pub fn cut_off(&self) -> Error {
        self.error(Problem::CutOff)
    }

    pub fn out_of_memory(&self) -> Error {
        self.error(Problem::OutOfMemory)
    }

    pub fn malformed(&self, message: impl Into<String>) -> Error {
        self.error(Problem::Syntax(message.into()))
    }

    /// Quotes the word that starts with `taken` and goes on at the next byte.
    pub fn unexpected(&self, wanted: &str, taken: &str) -> Error {
        let ahead = &self.ahead()[..self.ahead().len().min(QUOTED)];
        let rest = ahead.split(|&byte| is_blank(byte)).next().unwrap_or(ahead);
        let rest = rest.escape_ascii();
        self.malformed(format!("expected {wanted}, found `{taken}{rest}`"))
    }
}

/// The shortcut for either encoding. In text it may take a space first, but never a CR or an LF, so
/// the line stays the same.
#[inline(always)]
fn short_number(bytes: &[u8], is_binary: bool) -> Option<(Written, usize)> {
    match bytes {
        _ if is_binary => short_binary(bytes),
        [b' ', rest @ ..] => short_text(rest).map(|(written, len)| (written, len + 1)),
        _ => short_text(bytes),
    }
}

#[cfg(test)]
mod tests;
