//! The number reader against `str::parse` and a plain binary encoder, on and off its shortcuts.

use super::Scanner;
use crate::error::Input;
use crate::number::{COUNT, Expected, HINT, ID, Integer, LITERAL, short_binary, short_text};

/// Long enough for a shortcut to apply to what comes before.
const PADDING: &[u8] = b"            ";

/// The number at the start of `bytes`, and how many bytes it takes. All three ways to read one
/// must agree.
fn read<T: Integer>(bytes: &[u8], is_binary: bool, expected: &Expected<T>) -> Option<(T, u64)> {
    let with = |read: &dyn Fn(&mut Scanner) -> Option<T>| {
        let mut bytes = bytes;
        let mut scanner = Scanner::open(&mut bytes, Input::Formula).unwrap();
        scanner.is_binary = is_binary;
        read(&mut scanner).map(|number| (number, scanner.source.offset()))
    };
    let general = with(&|scanner| scanner.any_number(expected).ok());
    let single = with(&|scanner| scanner.number(expected).ok());
    let listed = with(&|scanner| {
        let mut list = Vec::with_capacity(4);
        let is_whole = scanner.list(&mut list, expected).is_ok();
        list.first().copied().or(is_whole.then(T::default))
    });
    let agree = single == general && listed.map(|(n, _)| n) == general.map(|(n, _)| n);
    assert!(agree, "{}", bytes.escape_ascii());
    general
}

/// Each kind of number must be `number` where that is in its range, and be refused where not.
fn reads_as(bytes: &[u8], is_binary: bool, number: Option<i64>, len: usize) {
    fn within<T: TryFrom<i64>>(number: Option<i64>, least: i64, len: usize) -> Option<(T, u64)> {
        let number = number.filter(|&number| number >= least)?;
        Some((T::try_from(number).ok()?, len as u64))
    }
    let shown = bytes.escape_ascii();
    let literal = within(number, -2147483647, len);
    assert_eq!(read(bytes, is_binary, &LITERAL), literal, "{shown}");
    let hint = within(number, -9223372036854775807, len);
    assert_eq!(read(bytes, is_binary, &HINT), hint, "{shown}");
    let natural = within(number, 0, len);
    assert_eq!(read(bytes, is_binary, &ID), natural, "{shown}");
    assert_eq!(read(bytes, is_binary, &COUNT), natural, "{shown}");
}

/// `word` holds no blank and no `c`.
fn agrees_with_parse(word: &[u8]) {
    // `parse` also takes `+1` and `-0`.
    let number = str::from_utf8(word).ok().and_then(|word| word.parse().ok());
    let number = number.filter(|&number| word[0] != b'+' && (number != 0 || word[0] != b'-'));
    reads_as(word, false, number, word.len());
    reads_as(&[word, PADDING].concat(), false, number, word.len());
    let after_space = [b" ", word, b"\n", PADDING].concat();
    reads_as(&after_space, false, number, word.len() + 1);
}

/// The numbers next to each power of two and of ten, up to more than any reader takes.
fn edges() -> impl Iterator<Item = u128> {
    let powers = (0..70)
        .map(|n| 1 << n)
        .chain((0..22).map(|n| 10_u128.pow(n)));
    powers.flat_map(|power| [power - 1, power, power + 1])
}

#[test]
fn numbers_of_each_length_are_read_as_parse_reads_them() {
    let scattered = (1..300_u64).map(|n| n.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (n % 64));
    for magnitude in edges().chain(scattered.map(u128::from)) {
        for prefix in ["", "-", "0", "-000", "+", "--"] {
            agrees_with_parse(format!("{prefix}{magnitude}").as_bytes());
        }
    }
    agrees_with_parse(b"-");
}

#[test]
fn any_byte_at_any_place_of_a_number_is_read_as_parse_reads_it() {
    for word in ["7", "-1", "905", "-8172635", "90817263", "123456789"] {
        for place in 0..word.len() {
            for byte in (0..=u8::MAX).filter(|byte| !b" \t\r\nc".contains(byte)) {
                let mut word = word.as_bytes().to_vec();
                word[place] = byte;
                agrees_with_parse(&word);
            }
        }
    }
}

#[test]
fn binary_numbers_are_read_as_they_are_written() {
    for code in edges() {
        let mut bytes = Vec::new();
        let mut rest = code;
        while rest >= 0x80 {
            bytes.push((rest % 0x80 + 0x80) as u8);
            rest /= 0x80;
        }
        bytes.push(rest as u8);

        let magnitude = i64::try_from(code / 2).ok().filter(|_| code != 1);
        let number = magnitude.map(|magnitude| [magnitude, -magnitude][(code % 2) as usize]);
        for after in [&[][..], &[0; 9], &[0xff; 9], &[0x7f; 9]] {
            reads_as(&[&bytes, after].concat(), true, number, bytes.len());
        }
        reads_as(&bytes[..bytes.len() - 1], true, None, 0);
    }
}

#[test]
fn the_shortcuts_apply_to_short_numbers() {
    for word in ["0", "-7", "4096", "-1234567", "99999999"] {
        let (written, len) = short_text(&[word.as_bytes(), PADDING].concat()).unwrap();
        assert_eq!((HINT.admit(written), len), (word.parse().ok(), word.len()));
    }
    for (bytes, number, len) in [
        ([3, 0xff, 0, 0], -1, 1),
        ([0x80, 0x80, 0x80, 1], 1 << 20, 4),
    ] {
        let (written, taken) = short_binary(&bytes).unwrap();
        assert_eq!((HINT.admit(written), taken), (Some(number), len));
    }
}

#[test]
fn a_list_of_short_numbers_takes_the_shortcut_as_far_as_it_has_room() {
    let mut text = &b"7 -20 3 0 4          "[..];
    let mut scanner = Scanner::open(&mut text, Input::Proof).unwrap();
    let mut list = Vec::with_capacity(2);
    assert!(!scanner.take_short::<_, false>(&mut list, &LITERAL));
    assert_eq!(list, [7, -20]);
    list.clear();
    assert!(scanner.take_short::<_, false>(&mut list, &LITERAL));
    assert_eq!(list, [3]);
}
