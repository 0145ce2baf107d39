//! The kinds of numbers that the files hold, and shortcuts for reading short ones.
//!
//! A shortcut has no branch for each digit. It gives the same number as the general code in
//! `scanner`, or nothing.

/// What may stand in some place: a `T` that is at least `least`.
pub struct Expected<T> {
    least: T,
    /// Its name in a message.
    pub name: &'static str,
}

pub const LITERAL: Expected<i32> = Expected {
    least: -i32::MAX,
    name: "a literal up to 2147483647",
};

pub const COUNT: Expected<u64> = Expected {
    least: 0,
    name: "a count, as in `p cnf VARIABLES CLAUSES`",
};

pub const ID: Expected<u64> = Expected {
    least: 0,
    name: "a clause id up to 9223372036854775807",
};

pub const HINT: Expected<i64> = Expected {
    least: -i64::MAX,
    name: "a hint up to 9223372036854775807",
};

/// The type of an [`Expected`] number. Its default is 0.
pub trait Integer: Copy + Default + Ord + TryFrom<i64> {}

impl<T: Copy + Default + Ord + TryFrom<i64>> Integer for T {}

/// A number as it is written.
#[derive(Clone, Copy)]
pub struct Written {
    negative: bool,
    magnitude: u64,
}

impl Written {
    pub fn new(negative: bool, magnitude: u64) -> Self {
        Self {
            negative,
            magnitude,
        }
    }

    /// The binary formats write x as 2|x|, plus 1 if it is negative.
    #[inline(always)]
    pub fn from_code(code: u64) -> Self {
        Self::new(code % 2 == 1, code / 2)
    }
}

impl<T: Integer> Expected<T> {
    /// The number, if it is expected. There is no -0, and no magnitude beyond 2^63 - 1.
    #[inline(always)]
    pub fn admit(&self, written: Written) -> Option<T> {
        let magnitude = i64::try_from(written.magnitude).ok()?;
        if magnitude < i64::from(written.negative) {
            return None;
        }
        let number = if written.negative {
            -magnitude
        } else {
            magnitude
        };
        T::try_from(number).ok().filter(|&n| n >= self.least)
    }
}

pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}

/// A number of up to eight characters that is followed by a blank, and its length.
///
/// The characters are the eight bytes of one word, the first lowest, and are worked on together.
#[inline(always)]
pub fn short_text(text: &[u8]) -> Option<(Written, usize)> {
    /// Times a byte, this has that byte in each place.
    const EACH: u64 = 0x0101_0101_0101_0101;
    const TOP_BITS: u64 = 0x80 * EACH;

    let text: &[u8; 9] = text.first_chunk()?;
    let word = u64::from_le_bytes(*text.first_chunk()?);
    let negative = text[0] == b'-';

    // Subtracting 0x21 sets the top bit of a blank, and of no digit or sign. This only proposes a
    // length, from 0 to 8: the bytes before it and the one at it are tested below.
    let len = (word.wrapping_sub(0x21 * EACH) & TOP_BITS).trailing_zeros() / 8;

    // Turn each digit into its value, and the sign into a leading 0. Then shift the number to the
    // top of the word, which drops what follows it and brings in more leading zeros.
    let sign = u64::from(negative) * u64::from(b'-' ^ b'0');
    let digits = (word ^ (0x30 * EACH) ^ sign).checked_shl(64 - 8 * len)?;

    // A byte is at most 9 if its top bit is clear, and stays so when 0x76 is added.
    let all_digits = (digits | digits.wrapping_add(0x76 * EACH)) & TOP_BITS == 0;
    if !all_digits || !is_blank(text[len as usize]) {
        return None;
    }

    // Each product joins neighbours: digits into pairs, pairs into fours, and fours into all eight.
    let pairs = (digits.wrapping_mul((10 << 8) + 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul((100 << 16) + 1) >> 16) & 0x0000_ffff_0000_ffff;
    let magnitude = fours.wrapping_mul((10_000 << 32) + 1) >> 32;
    Some((Written::new(negative, magnitude), len as usize))
}

/// A binary number of up to four bytes, and its length.
#[inline(always)]
pub fn short_binary(bytes: &[u8]) -> Option<(Written, usize)> {
    let word = u32::from_le_bytes(*bytes.first_chunk()?);
    // The number ends with the first byte whose top bit is clear.
    let ends = !word & 0x8080_8080;
    if ends == 0 {
        return None;
    }
    let bits = ends.trailing_zeros() + 1;
    let number = u64::from(word) & ((1 << bits) - 1);
    let group = |n: u32| (number & (0x7f << (8 * n))) >> n;
    let code = group(0) + group(1) + group(2) + group(3);
    Some((Written::from_code(code), bits as usize / 8))
}
