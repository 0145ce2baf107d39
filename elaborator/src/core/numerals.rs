//! The numbers of an LRAT proof, in text and in binary.
//!
//! A proof is mostly numbers of a few digits, in unpredictable lengths. So each is built in one
//! word without a branch, stored whole, and the cursor moves by its length.

/// A growing run of bytes, with slack at its end for whole-word stores.
#[derive(Debug, Default)]
pub(super) struct Buffer {
    bytes: Vec<u8>,
    len: usize,
}

/// The most that one number, or one of the marks around it, can touch.
const WIDEST: usize = 16;

impl Buffer {
    pub(super) fn as_slice(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    /// Lets `write` add up to `numbers` numbers and marks.
    #[inline]
    pub(super) fn append(&mut self, numbers: usize, write: impl FnOnce(&mut Cursor)) {
        let room = self.len + numbers * WIDEST;
        if self.bytes.len() < room {
            self.bytes.resize(room, 0);
        }
        let mut cursor = Cursor {
            bytes: &mut self.bytes,
            at: self.len,
        };
        write(&mut cursor);
        self.len = cursor.at;
    }
}

pub(super) struct Cursor<'a> {
    bytes: &'a mut [u8],
    at: usize,
}

impl Cursor<'_> {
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
}

/// One of the ways to write a proof with hints.
pub(super) trait Numerals {
    fn number(out: &mut Cursor, magnitude: u32, negative: bool);
    fn start_addition(out: &mut Cursor, id: u32);
    /// `id` is that of the last addition.
    fn start_deletion(out: &mut Cursor, id: u32);
    fn end_literals(out: &mut Cursor);
    fn end_step(out: &mut Cursor);
}

pub(super) struct Text;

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

impl Numerals for Text {
    #[inline(always)]
    fn number(out: &mut Cursor, magnitude: u32, negative: bool) {
        out.put(u64::from(b'-'), usize::from(negative));
        if !(1..100_000_000).contains(&magnitude) {
            out.put_bytes(itoa::Buffer::new().format(magnitude).as_bytes());
        } else {
            let (high, low) = (magnitude as usize / 10_000, magnitude as usize % 10_000);
            let digits = u64::from(DIGITS[high]) | u64::from(DIGITS[low]) << 32;
            let zeros = digits.trailing_zeros() as usize / 8;
            out.put(
                (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * zeros),
                8 - zeros,
            );
        }
        out.put_bytes(b" ");
    }

    #[inline]
    fn start_addition(out: &mut Cursor, id: u32) {
        Self::number(out, id, false);
    }

    #[inline]
    fn start_deletion(out: &mut Cursor, id: u32) {
        Self::number(out, id, false);
        out.put_bytes(b"d ");
    }

    #[inline]
    fn end_literals(out: &mut Cursor) {
        out.put_bytes(b"0 ");
    }

    #[inline]
    fn end_step(out: &mut Cursor) {
        out.put_bytes(b"0\n");
    }
}

pub(super) struct Binary;

impl Numerals for Binary {
    #[inline(always)]
    fn number(out: &mut Cursor, magnitude: u32, negative: bool) {
        let code = u64::from(magnitude) << 1 | u64::from(negative);
        let groups = (0..5).fold(0, |word, group| {
            word | (code >> (7 * group) & 0x7f) << (8 * group)
        });
        let last = (groups | 1u64).ilog2() / 8;
        out.put(
            groups | 0x80_8080_8080 & ((1 << (8 * last)) - 1),
            last as usize + 1,
        );
    }

    #[inline]
    fn start_addition(out: &mut Cursor, id: u32) {
        out.put_bytes(b"a");
        Self::number(out, id, false);
    }

    #[inline]
    fn start_deletion(out: &mut Cursor, _id: u32) {
        out.put_bytes(b"d");
    }

    #[inline]
    fn end_literals(out: &mut Cursor) {
        out.put_bytes(&[0]);
    }

    #[inline]
    fn end_step(out: &mut Cursor) {
        out.put_bytes(&[0]);
    }
}

/// Binary LSR differs from binary LRAT only in how its steps start.
pub(super) struct BinaryLsr;

impl Numerals for BinaryLsr {
    #[inline(always)]
    fn number(out: &mut Cursor, magnitude: u32, negative: bool) {
        Binary::number(out, magnitude, negative);
    }

    #[inline]
    fn start_addition(out: &mut Cursor, id: u32) {
        out.put_bytes(&[3]);
        Self::number(out, id, false);
    }

    #[inline]
    fn start_deletion(out: &mut Cursor, id: u32) {
        out.put_bytes(&[4]);
        Self::number(out, id, false);
    }

    #[inline]
    fn end_literals(out: &mut Cursor) {
        Binary::end_literals(out);
    }

    #[inline]
    fn end_step(out: &mut Cursor) {
        Binary::end_step(out);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written<N: Numerals>(magnitude: u32, negative: bool) -> Vec<u8> {
        let mut buffer = Buffer::default();
        buffer.append(1, |out| N::number(out, magnitude, negative));
        buffer.as_slice().to_vec()
    }

    #[test]
    fn text_is_right_around_every_power_of_ten() {
        let powers = (0..10).map(|exponent| 10u32.pow(exponent));
        for number in powers
            .flat_map(|power| [power - 1, power, power + 1])
            .chain([u32::MAX])
        {
            assert_eq!(
                written::<Text>(number, false),
                format!("{number} ").as_bytes()
            );
            assert_eq!(
                written::<Text>(number, true),
                format!("-{number} ").as_bytes()
            );
        }
    }

    #[test]
    fn binary_sets_the_top_bit_of_all_groups_but_the_last() {
        assert_eq!(written::<Binary>(1, false), [2]);
        assert_eq!(written::<Binary>(63, true), [0x7f]);
        assert_eq!(written::<Binary>(64, false), [0x80, 1]);
        assert_eq!(written::<Binary>(8193, true), [0x83, 0x80, 1]);
        assert_eq!(
            written::<Binary>(u32::MAX, true),
            [0xff, 0xff, 0xff, 0xff, 0x1f]
        );
    }
}
