//! From bytes to numbers, in text and in binary, through one buffer of fixed size.

use std::io::{ErrorKind, Read};
use std::ops::RangeInclusive;

use crate::{Error, Input, Position, Problem};

const BUFFER: usize = 1 << 17;
/// No number is this long. A longer word is an error, and its message quotes only the start.
const LONGEST_WORD: usize = 40;

/// The numbers that may stand in some place, and their name in a message.
pub struct Expected(pub RangeInclusive<i64>, pub &'static str);

pub const LITERAL: Expected = Expected(-2147483647..=2147483647, "a literal up to 2147483647");

/// Numbers that were read as [`LITERAL`] fit.
pub fn narrow(literals: &[i64]) -> Vec<i32> {
    literals.iter().map(|&literal| literal as i32).collect()
}

pub struct Scanner<'a> {
    /// `None` once it has ended.
    read: Option<&'a mut dyn Read>,
    input: Input,
    /// The reader said that its stream was cut.
    pub truncated: bool,
    /// Where the next byte is. The kind of position says whether the input is text or binary.
    pub position: Position,
    buffer: Vec<u8>,
    /// How much of the buffer is used up.
    at: usize,
}

impl<'a> Scanner<'a> {
    /// Starts on text, with the buffer filled and a UTF-8 byte-order mark skipped.
    pub fn open(read: &'a mut dyn Read, input: Input) -> Result<Self, Error> {
        let mut scanner = Scanner {
            read: Some(read),
            input,
            truncated: false,
            position: Position::Line(1),
            buffer: Vec::new(),
            at: 0,
        };
        scanner.fill()?;
        match scanner.ahead() {
            [0xef, 0xbb, 0xbf, ..] => scanner.at = 3,
            // UTF-16 both ways round, gzip, xz, zstd, lz4 and bzip2.
            [0xff | 0xfe | 0x1f | 0xfd | 0x28 | 0x04, ..] | [b'B', b'Z', b'h', ..] => {
                return Err(scanner.malformed("compressed or UTF-16? Use `drat2lrat check`"));
            }
            _ => {}
        }
        Ok(scanner)
    }

    #[cold]
    fn fill(&mut self) -> Result<(), Error> {
        self.buffer.clear();
        self.at = 0;
        if let Some(read) = self.read.take() {
            match read.take(BUFFER as u64).read_to_end(&mut self.buffer) {
                Ok(count) => self.read = (count == BUFFER).then_some(read),
                Err(cut)
                    if cut.kind() == ErrorKind::UnexpectedEof && self.input == Input::Proof =>
                {
                    self.truncated = true;
                }
                Err(error) => return Err(self.error(Problem::Io(error))),
            }
        }
        Ok(())
    }

    /// The next bytes, as far as they are in the buffer.
    pub fn ahead(&self) -> &[u8] {
        &self.buffer[self.at..]
    }

    pub fn is_text(&self) -> bool {
        matches!(self.position, Position::Line(_))
    }

    fn error(&self, problem: Problem) -> Error {
        Error {
            input: self.input,
            position: self.position,
            problem,
        }
    }

    pub fn malformed(&self, message: impl Into<String>) -> Error {
        self.error(Problem::Syntax(message.into()))
    }

    pub fn unexpected(&self, wanted: &str, found: &[u8]) -> Error {
        let found = found.escape_ascii();
        self.malformed(format!("expected {wanted}, found `{found}`"))
    }

    /// The next byte, or `None` at the end.
    pub fn peek(&mut self) -> Result<Option<u8>, Error> {
        if self.at == self.buffer.len() {
            self.fill()?;
        }
        Ok(self.buffer.get(self.at).copied())
    }

    /// Takes the next byte, if there is one and it is `wanted`.
    pub fn take_if(&mut self, wanted: impl Fn(u8) -> bool) -> Result<Option<u8>, Error> {
        let next = self.peek()?.filter(|&byte| wanted(byte));
        self.at += usize::from(next.is_some());
        match &mut self.position {
            Position::Line(line) => *line += u64::from(next == Some(b'\n')),
            Position::Byte(offset) => *offset += u64::from(next.is_some()),
        }
        Ok(next)
    }

    /// Skips white space and comments, if this is text. Returns the byte after them.
    pub fn peek_token(&mut self) -> Result<Option<u8>, Error> {
        while self.is_text()
            && let Some(byte) = self.take_if(|b| is_space(b) || b == b'c')?
        {
            let mut returns = false;
            while byte == b'c'
                && let Some(byte) = self.take_if(|byte| byte != b'\n')?
            {
                returns |= byte == b'\r';
            }
            if returns && self.position == Position::Line(1) && self.peek()?.is_none() {
                return Err(self.malformed("lines end in CR alone, so a comment never ends"));
            }
        }
        self.peek()
    }

    /// The text up to the next white space or comment. In a stray word, a `c` is just a letter.
    pub fn word(&mut self) -> Result<Vec<u8>, Error> {
        let mut word = Vec::new();
        while word.len() < LONGEST_WORD
            && let complete = matches!(word[..], [.., b'0'..=b'9'] | [b'd' | b'%'])
            && let Some(byte) = self.take_if(|b| !(is_space(b) || complete && b == b'c'))?
        {
            word.push(byte);
        }
        Ok(word)
    }

    /// The next number. The end of the input is [`Problem::CutOff`].
    pub fn number(&mut self, expected: &Expected) -> Result<i64, Error> {
        if !self.is_text() {
            return self.binary_number(expected);
        }
        self.peek_token()?;
        if let Some((number, len)) = short_number(self.ahead(), expected) {
            self.at += len;
            return Ok(number);
        }
        let word = self.word()?;
        if matches!(word[..], [] | [b'-']) && self.peek()?.is_none() {
            return Err(self.error(Problem::CutOff));
        }
        let plain = |number| word[0] != b'+' && (word[0] == b'-') == (number < 0);
        match String::from_utf8_lossy(&word).parse() {
            Ok(n) if word.len() < LONGEST_WORD && plain(n) && expected.0.contains(&n) => Ok(n),
            _ => Err(self.unexpected(expected.1, &word)),
        }
    }

    /// A number x is written as 2|x|, plus 1 if it is negative, in groups of seven bits from the
    /// lowest. All groups but the last have the eighth bit set.
    fn binary_number(&mut self, expected: &Expected) -> Result<i64, Error> {
        let (start, mut code, mut shift, mut more) = (self.position, 0, 0, true);
        while more && shift < 70 {
            let byte = self.take_if(|_| true)?;
            let byte = byte.ok_or_else(|| self.error(Problem::CutOff))?;
            code |= i128::from(byte & 0x7f) << shift;
            (shift, more) = (shift + 7, byte >= 0x80);
        }
        let (sign, size) = (["", "-"][code as usize & 1], code >> 1);
        match i64::try_from(if code & 1 == 1 { -size } else { size }) {
            Ok(number) if !more && code != 1 && expected.0.contains(&number) => Ok(number),
            _ => {
                self.position = start;
                let found = format!("{sign}{size}{}", if more { "..." } else { "" });
                Err(self.unexpected(expected.1, found.as_bytes()))
            }
        }
    }

    /// Replaces `list` by the numbers before the next 0.
    pub fn list(&mut self, list: &mut Vec<i64>, expected: &Expected) -> Result<(), Error> {
        list.clear();
        loop {
            // Nearly all of a text file is short numbers, each after one space.
            let mut rest = &self.buffer[self.at..];
            while let (true, [b' ', text @ ..]) = (self.is_text(), rest)
                && let Some((number @ (..=-1 | 1..), len)) = short_number(text, expected)
            {
                list.push(number);
                rest = &text[len..];
            }
            self.at = self.buffer.len() - rest.len();
            match self.number(expected)? {
                0 => return Ok(()),
                number => list.push(number),
            }
        }
    }
}

pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}

/// A shortcut for a number of up to eight digits before white space, with no branch for each digit.
/// Returns the number and its length, or `None` to leave the matter to the general code.
#[inline(always)]
fn short_number(text: &[u8], expected: &Expected) -> Option<(i64, usize)> {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let text: &[u8; 10] = text.first_chunk()?;
    let sign = usize::from(text[0] == b'-');
    // Digits become the bytes 0 to 9. Adding 0x76 to any other sets its top bit, or it was set.
    let word = u64::from_le_bytes(*text[sign..].first_chunk()?) ^ (0x30 * EACH_BYTE);
    let others = (word.wrapping_add(0x76 * EACH_BYTE) | word) & (0x80 * EACH_BYTE);
    let len = others.trailing_zeros() as usize / 8;
    // Shift out what follows the digits. Then join neighbours into pairs, fours and all eight.
    let digits = word.checked_shl(64 - 8 * len as u32)?;
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    let size = (fours.wrapping_mul(10_000 << 32 | 1) >> 32) as i64;
    let number = if sign == 1 { -size } else { size };
    let valid = is_space(text[sign + len]) && size >= sign as i64 && expected.0.contains(&number);
    valid.then_some((number, sign + len))
}
