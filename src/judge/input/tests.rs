use std::io::ErrorKind::{InvalidData, UnexpectedEof};
use std::io::{self, Read, Write};

use super::magic::{COMPRESSION_LENGTH, LEGACY_LZ4};
use super::source::Source;
use crate::io::compression::Compression::{self, Bzip2, Gzip, Lz4, Lzma, Xz, Zstd};
use crate::io::compression::Encoder;

const SKIPPABLE: &[u8] = b"\x53\x2a\x4d\x18\x03\0\0\0abc";

/// The formats of this build.
fn formats() -> impl Iterator<Item = Compression> {
    let all = [Gzip, Xz, Lzma, Zstd, Bzip2, Lz4];
    all.into_iter().filter(|format| format.require().is_ok())
}

fn compress(compression: Compression, plain: &[u8]) -> Vec<u8> {
    let mut encoder = Encoder::new(Some(compression), Vec::new()).unwrap();
    encoder.write_all(plain).unwrap();
    encoder.finish().unwrap()
}

fn legacy_lz4(blocks: &[&[u8]]) -> Vec<u8> {
    let mut frame = LEGACY_LZ4.to_vec();
    for block in blocks.iter().map(|plain| lz4_flex::block::compress(plain)) {
        frame.extend((block.len() as u32).to_le_bytes());
        frame.extend(block);
    }
    frame
}

fn read(stored: &[u8]) -> (Vec<u8>, io::Result<usize>) {
    let mut plain = Vec::new();
    let result = Source::decoded("", io::Cursor::new(stored.to_vec())).read_to_end(&mut plain);
    (plain, result)
}

#[track_caller]
fn assert_reads(pieces: &[&[u8]], expected: &[u8]) {
    let (plain, result) = read(&pieces.concat());
    result.unwrap();
    assert_eq!(plain, expected);
}

fn clauses(count: u32) -> Vec<u8> {
    let lines = (1..count).map(|n| format!("{n} -{} 0\n", n % 7));
    lines.collect::<String>().into()
}

#[test]
fn concatenated_streams_are_read_to_the_last() {
    for format in formats() {
        let [a, b, c] = [&b"1 2 0\n"[..], b"", b"-1 0\n"].map(|part| compress(format, part));
        assert_reads(&[&a, &b, &c], b"1 2 0\n-1 0\n");
    }
}

#[test]
fn a_cut_at_any_byte_is_noticed_after_the_bytes_before_it() {
    for format in formats() {
        let first = compress(format, b"1 2 0\n");
        let packed = [first.clone(), compress(format, b"-1 0\n")].concat();
        for length in (COMPRESSION_LENGTH..packed.len()).filter(|&n| n != first.len()) {
            let (plain, result) = read(&packed[..length]);
            let place = format!("{format} cut at {length}");
            assert_eq!(result.expect_err(&place).kind(), UnexpectedEof, "{place}");
            assert!(b"1 2 0\n-1 0\n".starts_with(&plain), "{place}");
            assert!(length < first.len() || plain.len() >= 6, "{place}");
        }
    }
}

#[test]
fn no_mutation_makes_a_format_with_a_checksum_yield_other_bytes() {
    let (plain, mut rng) = (clauses(200), fastrand::Rng::with_seed(1));
    for format in formats() {
        let whole = compress(format, &plain);
        for run in 0..300 {
            let mut packed = whole.clone();
            for _ in 0..rng.usize(1..4) {
                let place = rng.usize(6..packed.len());
                match rng.u8(..3) {
                    0 => packed[place] = rng.u8(..),
                    1 => packed.insert(place, rng.u8(..)),
                    _ => drop(packed.remove(place)),
                }
            }
            let (decoded, result) = read(&packed);
            let is_sound = result.is_err() || decoded == plain;
            assert!(is_sound || format == Lzma, "{format}, run {run}");
        }
    }
}

#[test]
fn garbage_after_a_stream_or_a_wrong_checksum_is_an_error_after_all_of_the_content() {
    for plain in [clauses(3), clauses(20_000)] {
        for format in formats() {
            let whole = compress(format, &plain);
            let mut flawed = vec![[&whole[..], b"and then some other words"].concat()];
            if format != Lzma {
                flawed.push(whole.clone());
                flawed[1][whole.len() - 2] ^= 0x10;
            }
            for stored in flawed {
                let (decoded, result) = read(&stored);
                let error = result.unwrap_err();
                assert_eq!(error.kind(), InvalidData, "{error}");
                let words = format!("the {format} data is damaged");
                assert!(error.to_string().starts_with(&words), "{error}");
                assert!(decoded == plain, "{error}");
            }
        }
    }
}

#[test]
fn zeros_may_pad_a_stream_where_its_own_tools_allow_them() {
    for format in formats() {
        let stream = compress(format, b"1 0\n");
        let accepts = |pieces: &[&[u8]]| read(&pieces.concat()).1.is_ok();
        let found = [
            accepts(&[&stream, &[0]]),
            accepts(&[&stream, &[0; 100_000]]),
            accepts(&[&stream, &[0; 8], &stream]),
            accepts(&[&stream, &[0; 8], b"1"]),
        ];
        let expected = match format {
            Gzip | Bzip2 => [true, true, false, false],
            Xz => [false, true, true, false],
            Lzma | Zstd | Lz4 => [false; 4],
        };
        assert_eq!(found, expected, "{format}");
    }
}

#[test]
fn skippable_frames_may_stand_anywhere_but_not_be_cut() {
    for format in formats().filter(|format| matches!(format, Zstd | Lz4)) {
        let frame = compress(format, b"1 0\n");
        let pieces = [SKIPPABLE, SKIPPABLE, &frame, SKIPPABLE, &frame, SKIPPABLE];
        assert_reads(&pieces, b"1 0\n1 0\n");
        for length in 4..SKIPPABLE.len() {
            for before in [&frame[..], b""] {
                let (_, result) = read(&[before, &SKIPPABLE[..length]].concat());
                assert_eq!(result.unwrap_err().kind(), UnexpectedEof);
            }
        }
    }
}

#[test]
fn legacy_lz4_frames_mix_with_all_others() {
    let (legacy, present) = (legacy_lz4(&[b"1 ", b"2 "]), compress(Lz4, b"3 "));
    let pieces = [&legacy, &legacy, &present, &legacy, SKIPPABLE, &legacy];
    assert_reads(&pieces, b"1 2 1 2 3 1 2 1 2 ");
    let between_blocks = legacy_lz4(&[b"1 "]).len();
    for length in (5..legacy.len()).filter(|&length| length != between_blocks) {
        let (_, result) = read(&legacy[..length]);
        assert_eq!(result.unwrap_err().kind(), UnexpectedEof, "cut at {length}");
    }
}

#[test]
fn a_failure_of_the_file_is_not_called_damage() {
    struct Failing;
    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("the disk is gone"))
        }
    }
    let streams = formats().map(|format| compress(format, b"1 0\n"));
    for whole in streams.chain([legacy_lz4(&[b"1 0\n"]), b"1 0\n".to_vec()]) {
        for length in 0..=whole.len() {
            let stored = io::Cursor::new(whole[..length].to_vec()).chain(Failing);
            let error = io::copy(&mut Source::decoded("", stored), &mut io::sink()).unwrap_err();
            assert_eq!(error.to_string(), "the disk is gone");
        }
    }
}

#[test]
#[cfg(not(feature = "xz"))]
fn a_format_that_was_left_out_names_its_feature() {
    let error = read(b"\xfd7zXZ\0\0\x04").1.unwrap_err();
    assert!(error.to_string().contains("the feature \"xz\""), "{error}");
}
