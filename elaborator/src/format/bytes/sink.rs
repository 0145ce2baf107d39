//! Letters, numbers and lists as bytes, in either encoding.
//!
//! A proof is mostly numbers of a few digits, whose lengths the processor cannot predict. So each
//! number is built in one word without a branch, the whole word is stored, and the cursor moves by
//! the number's length. The buffer always has room for the bytes that this writes in excess.

use std::io::{self, Write};

use crate::step::Encoding;

/// The most bytes that writing one number touches: a sign, 20 digits, a space, and some slack.
const WIDEST: usize = 24;

/// Room is made for this many numbers at a time, so that a long list needs little slack.
const NUMBERS_AT_ONCE: usize = 1 << 10;

/// A buffer of encoded steps.
pub(crate) struct ByteSink {
    pub(crate) encoding: Encoding,
    /// The first `len` bytes are the output. The rest is room for more.
    bytes: Vec<u8>,
    len: usize,
}

impl ByteSink {
    pub(crate) fn new(encoding: Encoding) -> Self {
        ByteSink {
            encoding,
            bytes: Vec::new(),
            len: 0,
        }
    }

    pub(crate) fn as_slice(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    /// Writes the bytes to `out`, and forgets them.
    pub(crate) fn drain_to(&mut self, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        out.write_all(self.as_slice())?;
        self.len = 0;
        Ok(())
    }

    /// Bytes that stand for themselves.
    #[inline(always)]
    pub(crate) fn verbatim(&mut self, bytes: &[u8]) {
        self.append(bytes.len(), |out| out.put_bytes(bytes));
    }

    /// The letter that starts a step or a list.
    #[inline(always)]
    pub(crate) fn letter(&mut self, letter: u8) {
        match self.encoding {
            Encoding::Text => self.verbatim(&[letter, b' ']),
            Encoding::Binary => self.verbatim(&[letter]),
        }
    }

    /// Literals or hints. In binary each is doubled, with its sign in the lowest bit.
    #[inline(always)]
    pub(crate) fn numbers<T: Copy + Into<i64>>(&mut self, numbers: &[T]) {
        for chunk in numbers.chunks(NUMBERS_AT_ONCE) {
            let encoding = self.encoding;
            let mut out = self.cursor(chunk.len() * WIDEST);
            // Plain loops keep the cursor in a register.
            if encoding == Encoding::Text {
                for number in chunk.iter().map(|&number| number.into()) {
                    out.decimal(number.unsigned_abs(), number < 0);
                }
            } else {
                for number in chunk.iter().map(|&number| number.into()) {
                    out.groups(number.unsigned_abs() << 1 | u64::from(number < 0));
                }
            }
            self.len = out.at;
        }
    }

    /// An id of LRAT, which is written like a hint.
    #[inline(always)]
    pub(crate) fn id(&mut self, id: u64) {
        self.numbers(&[id.cast_signed()]);
    }

    /// An id of FRAT, which is not doubled in binary.
    pub(crate) fn unsigned(&mut self, number: u64) {
        match self.encoding {
            Encoding::Text => self.append(WIDEST, |out| out.decimal(number, false)),
            Encoding::Binary => self.append(WIDEST, |out| out.groups(number)),
        }
    }

    /// The 0 that closes a list, when the step goes on.
    #[inline(always)]
    pub(crate) fn end_list(&mut self) {
        match self.encoding {
            Encoding::Text => self.verbatim(b"0 "),
            Encoding::Binary => self.verbatim(&[0]),
        }
    }

    /// The 0 that closes the last list of a step.
    #[inline(always)]
    pub(crate) fn end_step(&mut self) {
        match self.encoding {
            Encoding::Text => self.verbatim(b"0\n"),
            Encoding::Binary => self.verbatim(&[0]),
        }
    }

    /// Lets `write` touch up to `room` bytes after the output.
    #[inline(always)]
    fn append(&mut self, room: usize, write: impl FnOnce(&mut WriteCursor)) {
        let mut cursor = self.cursor(room);
        write(&mut cursor);
        self.len = cursor.at;
    }

    /// A cursor at the end of the output, with `room` bytes after it.
    #[inline(always)]
    fn cursor(&mut self, room: usize) -> WriteCursor<'_> {
        if self.bytes.len() < self.len + room {
            self.grow(room);
        }
        WriteCursor {
            bytes: &mut self.bytes,
            at: self.len,
        }
    }

    #[cold]
    fn grow(&mut self, room: usize) {
        self.bytes.resize(self.len + room.max(1 << 12), 0);
    }
}

/// The place in a buffer where the next byte goes.
struct WriteCursor<'a> {
    bytes: &'a mut [u8],
    at: usize,
}

/// The four digits of each number below 10,000, first digit lowest, as values and not yet as text.
static DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut n = 0;
    while n < 10_000 {
        table[n as usize] = (n / 1000) | (n / 100 % 10) << 8 | (n / 10 % 10) << 16 | (n % 10) << 24;
        n += 1;
    }
    table
};

impl WriteCursor<'_> {
    /// Writes the lowest `len` bytes of a word.
    #[inline(always)]
    fn put(&mut self, word: u64, len: usize) {
        self.bytes[self.at..self.at + 8].copy_from_slice(&word.to_le_bytes());
        self.at += len;
    }

    #[inline(always)]
    fn put_bytes(&mut self, bytes: &[u8]) {
        self.bytes[self.at..self.at + bytes.len()].copy_from_slice(bytes);
        self.at += bytes.len();
    }

    /// Writes a number in text, and a space.
    #[inline(always)]
    fn decimal(&mut self, magnitude: u64, is_negative: bool) {
        // One test of the bounds serves all stores, since their offsets are known to be small.
        let room = &mut self.bytes[self.at..][..WIDEST];
        let sign = usize::from(is_negative);
        room[0] = b'-';
        let len = if (1..100_000_000).contains(&magnitude) {
            let (high, low) = (magnitude as u32 / 10_000, magnitude as u32 % 10_000);
            let digits = u64::from(DIGITS[high as usize]) | u64::from(DIGITS[low as usize]) << 32;
            let leading_zeros = digits.trailing_zeros() as usize / 8 % 8;
            let text = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * leading_zeros);
            room[sign..][..8].copy_from_slice(&text.to_le_bytes());
            room[sign + 8 - leading_zeros] = b' ';
            8 - leading_zeros
        } else {
            rare_decimal(magnitude, &mut room[sign..])
        };
        self.at += sign + len + 1;
    }

    /// Writes seven bits a byte, lowest first. All bytes but the last have their top bit set.
    #[inline(always)]
    fn groups(&mut self, mut code: u64) {
        while code >= 1 << 28 {
            self.put_bytes(&[code as u8 | 0x80]);
            code >>= 7;
        }
        let pairs = (code & 0x3fff) | (code >> 14) << 16;
        let groups = (pairs & 0x007f_007f) | (pairs & 0x3f80_3f80) << 1;
        let last = (groups | 1).ilog2() / 8;
        let top_bits = 0x0080_8080 & ((1 << (8 * last)) - 1);
        self.put(groups | top_bits, last as usize + 1);
    }
}

/// Writes 0 or a number of more than eight digits, and a space. Returns the count of its digits.
#[cold]
fn rare_decimal(number: u64, room: &mut [u8]) -> usize {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(number).as_bytes();
    room[..digits.len()].copy_from_slice(digits);
    room[digits.len()] = b' ';
    digits.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(encoding: Encoding, number: i64) -> Vec<u8> {
        let mut sink = ByteSink::new(encoding);
        sink.numbers(&[number]);
        sink.as_slice().to_vec()
    }

    #[test]
    fn text_is_right_around_every_power_of_ten() {
        let powers = (0..19).map(|exponent| 10_i64.pow(exponent));
        let near = powers.flat_map(|power| [power - 1, power, power + 1]);
        for number in near.chain([i64::MAX]).flat_map(|number| [number, -number]) {
            let expected = format!("{number} ");
            assert_eq!(written(Encoding::Text, number), expected.as_bytes());
        }
    }

    #[test]
    fn binary_sets_the_top_bit_of_all_groups_but_the_last() {
        let binary = |number| written(Encoding::Binary, number);
        assert_eq!(binary(1), [2]);
        assert_eq!(binary(-63), [0x7f]);
        assert_eq!(binary(64), [0x80, 1]);
        assert_eq!(binary(-8193), [0x83, 0x80, 1]);
        assert_eq!(binary(-i64::from(u32::MAX)), [0xff, 0xff, 0xff, 0xff, 0x1f]);
    }
}
