//! From bytes to numbers, in text and in binary, through one buffer of fixed size.
//!
//! When the reader fails, the bytes before the failure are still served, and then the input seems
//! to end. So whoever takes an end for a proper one must call [`Scanner::finish`].

use std::io::{self, ErrorKind::UnexpectedEof, Read};

use crate::{Error, Input, Position, Problem, Problem::CutOff, Problem::Io, Problem::Syntax};

const BUFFER: usize = 1 << 17;

/// The least and the greatest number that may stand in some place, and its name in a message.
pub struct Expected(pub i64, pub i64, pub &'static str);

pub const LITERAL: Expected = Expected(-2147483647, 2147483647, "a literal up to 2147483647");

pub struct Scanner<'a> {
    /// Once the reader has ended or failed, that result takes its place.
    source: Result<&'a mut dyn Read, Option<io::Error>>,
    input: Input,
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
            source: Ok(read),
            input,
            position: Position::Line(1),
            buffer: Vec::new(),
            at: 0,
        };
        scanner.fill();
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
    fn fill(&mut self) {
        self.buffer.clear();
        self.at = 0;
        if let Ok(read) = &mut self.source {
            match read.take(BUFFER as u64).read_to_end(&mut self.buffer) {
                Ok(BUFFER) => {}
                result => self.source = Err(result.err()),
            }
        }
    }

    /// At the end of the input: fails if the reader did. A proof whose stream is cut is a cut proof.
    pub fn finish(&mut self) -> Result<(), Error> {
        let failure = self.source.as_mut().err().and_then(Option::take);
        let is_cut = |io: &io::Error| self.input == Input::Proof && io.kind() == UnexpectedEof;
        let problem = failure.map(|io| if is_cut(&io) { CutOff } else { Io(io) });
        problem.map_or(Ok(()), |problem| Err(self.error(problem)))
    }

    fn error(&self, problem: Problem) -> Error {
        Error {
            input: self.input,
            position: self.position,
            problem,
        }
    }

    pub fn malformed(&self, message: impl Into<String>) -> Error {
        self.error(Syntax(message.into()))
    }

    /// The error for a word that starts with `start`, which is already taken. The word is quoted
    /// up to a length that no number has. If it is missing altogether, the input was cut off.
    pub fn unexpected(&mut self, wanted: &str, start: &str) -> Error {
        if self.peek().is_none() && matches!(start, "" | "-") {
            return self.finish().err().unwrap_or(self.error(CutOff));
        }
        let rest = self.ahead().iter().take_while(|&&byte| !is_space(byte));
        let rest: Vec<u8> = rest.take(30).copied().collect();
        let rest = rest.escape_ascii();
        self.malformed(format!("expected {wanted}, found `{start}{rest}`"))
    }

    /// The next bytes, as far as they are in the buffer.
    pub fn ahead(&self) -> &[u8] {
        &self.buffer[self.at..]
    }

    pub fn is_text(&self) -> bool {
        matches!(self.position, Position::Line(_))
    }

    /// The next byte, or `None` at the end.
    pub fn peek(&mut self) -> Option<u8> {
        if self.at >= self.buffer.len() {
            self.fill();
        }
        self.buffer.get(self.at).copied()
    }

    /// Takes the next byte, if there is one and it is `wanted`.
    pub fn take_if(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let byte = self.peek().filter(|&byte| wanted(byte))?;
        self.at += 1;
        match &mut self.position {
            Position::Line(line) => *line += u64::from(byte == b'\n'),
            Position::Byte(offset) => *offset += 1,
        }
        Some(byte)
    }

    /// Takes the next byte, if it is this one.
    pub fn take(&mut self, wanted: u8) -> bool {
        self.take_if(|byte| byte == wanted).is_some()
    }

    /// Whether a word of text may end here: before white space, a comment or the end.
    pub fn at_word_end(&mut self) -> bool {
        let next = self.peek();
        next.is_none_or(|byte| is_space(byte) || byte == b'c')
    }

    /// Skips white space and comments, if this is text. Returns the byte after them.
    #[inline(always)]
    pub fn peek_token(&mut self) -> Result<Option<u8>, Error> {
        while self.is_text() && (self.take_if(is_space).is_some() || self.take_comment()?) {}
        Ok(self.peek())
    }

    fn take_comment(&mut self) -> Result<bool, Error> {
        let (comment, mut returns) = (self.take(b'c'), false);
        while comment && let Some(byte) = self.take_if(|byte| byte != b'\n') {
            returns |= byte == b'\r';
        }
        if returns && self.position == Position::Line(1) && self.peek().is_none() {
            return Err(self.malformed("lines end in CR alone, so a comment never ends"));
        }
        Ok(comment)
    }

    /// Replaces `list` by the numbers before the next 0.
    #[inline(always)]
    pub fn list(&mut self, list: &mut Vec<i64>, expected: &Expected) -> Result<(), Error> {
        list.clear();
        while let number @ (..=-1 | 1..) = self.number(expected)? {
            list.push(number);
        }
        Ok(())
    }

    /// The next number. The end of the input is [`CutOff`].
    #[inline(always)]
    pub fn number(&mut self, expected: &Expected) -> Result<i64, Error> {
        if let Position::Byte(offset) = self.position {
            let Some((number, len)) = short_binary(self.ahead(), expected) else {
                return self.binary_number(expected);
            };
            (self.at, self.position) = (self.at + len, Position::Byte(offset + len as u64));
            return Ok(number);
        }
        // Nearly all of a text file is short numbers, each at the start of a step or after a space.
        self.take(b' ');
        let Some((number, len)) = short_text(self.ahead(), expected) else {
            return self.text_number(expected);
        };
        self.at += len;
        Ok(number)
    }

    fn text_number(&mut self, expected: &Expected) -> Result<i64, Error> {
        self.peek_token()?;
        let (negative, mut size) = (self.take(b'-'), None);
        while let Some(digit) = self.take_if(|byte| byte.is_ascii_digit() && size < Some(1 << 64)) {
            size = Some(10 * size.unwrap_or(0) + i128::from(digit - b'0'));
        }
        match size.and_then(|size| expected.admit(negative, size)) {
            Some(number) if self.at_word_end() => Ok(number),
            _ => Err(self.unexpected(expected.2, &spell(negative, size))),
        }
    }

    /// A number x is written as 2|x|, plus 1 if it is negative, in groups of seven bits from the
    /// lowest. All groups but the last have the eighth bit set.
    fn binary_number(&mut self, expected: &Expected) -> Result<i64, Error> {
        let (start, mut code, mut shift, mut more) = (self.position, 0, 0, true);
        while more && shift < 70 {
            let byte = self.take_if(|_| true);
            let byte = byte.ok_or_else(|| self.unexpected(expected.2, ""))?;
            code |= i128::from(byte & 0x7f) << shift;
            (shift, more) = (shift + 7, byte >= 0x80);
        }
        let number = expected.admit(code & 1 == 1, code >> 1).filter(|_| !more);
        number.ok_or_else(|| {
            self.position = start;
            let found = spell(code & 1 == 1, Some(code >> 1));
            self.malformed(format!("expected {}, found `{found}`", expected.2))
        })
    }
}

impl Expected {
    /// The number of this sign and size, if it is expected. There is no -0.
    fn admit(&self, negative: bool, size: i128) -> Option<i64> {
        let number = i64::try_from(if negative { -size } else { size }).ok()?;
        (size >= negative.into() && (self.0..=self.1).contains(&number)).then_some(number)
    }
}

fn spell(negative: bool, size: Option<i128>) -> String {
    "-".repeat(negative.into()) + &size.map_or(String::new(), |size| size.to_string())
}

pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}

/// A shortcut for a number of up to eight characters, with no branch for each digit. Returns the
/// number and its length, or `None` to leave the matter to the general code.
#[inline(always)]
fn short_text(text: &[u8], expected: &Expected) -> Option<(i64, usize)> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let text: &[u8; 9] = text.first_chunk()?;
    let word = u64::from_le_bytes(*text.first_chunk()?);
    // The next number waits only for the length: up to the first byte that is a space or less.
    let len = (word.wrapping_sub(0x21 * EACH) & (0x80 * EACH)).trailing_zeros() / 8;
    let negative = text[0] == b'-';
    // Turn the digits into bytes from 0 to 9, and the sign into 0. Shift out what follows them.
    let digits = word ^ (0x30 * EACH) ^ (u64::from(negative) * u64::from(b'-' ^ b'0'));
    let digits = digits.checked_shl(64 - 8 * len)?;
    let all_digits = (digits.wrapping_add(0x76 * EACH) | digits) & (0x80 * EACH) == 0;
    // Join neighbours into pairs, fours and all eight.
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    let size = fours.wrapping_mul(10_000 << 32 | 1) >> 32;
    let number = expected.admit(negative, size.into())?;
    (all_digits && is_space(text[len as usize])).then_some((number, len as usize))
}

/// The same shortcut for a binary number of up to four bytes.
fn short_binary(bytes: &[u8], expected: &Expected) -> Option<(i64, usize)> {
    let word = u64::from(u32::from_le_bytes(*bytes.first_chunk()?));
    let bits = std::num::NonZero::new(!word & 0x8080_8080)?.trailing_zeros() + 1;
    let group = |n: u32| (word & ((1 << bits) - 1) & (0x7f << (8 * n))) >> n;
    let code = i128::from(group(0) | group(1) | group(2) | group(3));
    Some((expected.admit(code & 1 == 1, code >> 1)?, bits as usize / 8))
}
