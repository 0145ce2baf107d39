#![no_main]

use drat2lrat_fuzz::decode;

/// A pair of surrogates may be replaced where a read divides it. Only ASCII has a meaning.
fn ascii(text: &str) -> String {
    text.chars().filter(char::is_ascii).collect()
}

libfuzzer_sys::fuzz_target!(|input: (bool, bool, u8, Vec<u16>)| {
    let (is_big_endian, is_cut, piece, mut units) = input;
    // A zero after the mark would make it UTF-32.
    units.insert(0, u16::from(b'c'));
    let bytes = match is_big_endian {
        true => u16::to_be_bytes,
        false => u16::to_le_bytes,
    };
    let mut stored = Vec::from_iter([0xfeff].iter().chain(&units).copied().flat_map(bytes));
    stored.extend(is_cut.then_some(b'0'));

    let (plain, is_whole) = decode(stored, 1 + usize::from(piece));
    assert_eq!(is_whole, !is_cut);
    let expected = ascii(&String::from_utf16_lossy(&units));
    assert_eq!(ascii(str::from_utf8(&plain).unwrap()), expected);
});
