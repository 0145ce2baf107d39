#![no_main]

use drat2lrat_fuzz::decode;

const MAGIC: &[u8] = &[0x02, 0x21, 0x4c, 0x18];

/// Keeps the content from being taken for a stored file in its turn.
const FIRST_LINE: &[u8] = b"c a first line of text\n";

libfuzzer_sys::fuzz_target!(|input: (Vec<&[u8]>, u16, &[u8])| {
    let (blocks, cut, junk) = input;
    let blocks = [&[FIRST_LINE], &blocks[..blocks.len().min(4)]].concat();
    let (mut stored, plain) = (MAGIC.to_vec(), blocks.concat());
    for packed in blocks.into_iter().map(lz4_flex::compress) {
        stored.extend((packed.len() as u32).to_le_bytes());
        stored.extend(packed);
    }
    assert_eq!(decode(stored.clone(), usize::MAX), (plain.clone(), true));
    assert!(decode([&stored, junk].concat(), 7).0.starts_with(&plain));

    stored.truncate(MAGIC.len() + usize::from(cut));
    assert!(plain.starts_with(&decode(stored, usize::MAX).0));
});
