//! Recognises compressed files and archives by their first bytes, the "magic numbers".

use crate::io::compression::Compression;

/// How many bytes [`compression`] looks at.
pub(super) const COMPRESSION_LENGTH: usize = 14;

/// How many bytes [`unreadable`] looks at: the header of a file in a tar archive.
pub(super) const ARCHIVE_LENGTH: usize = 512;

pub(super) const LEGACY_LZ4: [u8; 4] = [0x02, 0x21, 0x4c, 0x18];

/// The format of the compressed stream that starts here.
pub(super) fn compression(start: &[u8]) -> Option<Compression> {
    match start {
        [0x1f, 0x8b, ..] => Some(Compression::Gzip),
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Compression::Xz),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => Some(Compression::Zstd),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Compression::Bzip2),
        [0x04, 0x22, 0x4d, 0x18, ..] => Some(Compression::Lz4),
        _ if start.starts_with(&LEGACY_LZ4) => Some(Compression::Lz4),
        _ => is_lzma(start).then_some(Compression::Lzma),
    }
}

/// Whether a frame starts here that zstd and lz4 both pass over.
pub(super) fn is_skippable_frame(start: &[u8]) -> bool {
    matches!(start, [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..])
}

/// Whether an lzma stream starts here. That format has no magic number, so this asks for a header
/// as its encoders write it. Its second byte is 0, which text lacks, and in a binary proof its
/// third could not start a step.
fn is_lzma(start: &[u8]) -> bool {
    let Some(&[properties, d0, d1, d2, d3, ref size @ .., 0]) =
        start.first_chunk::<COMPRESSION_LENGTH>()
    else {
        return false;
    };
    let (dictionary, size) = (
        u32::from_le_bytes([d0, d1, d2, d3]),
        u64::from_le_bytes(*size),
    );
    let is_round = dictionary >= 1 << 12
        && (matches!(dictionary >> dictionary.trailing_zeros(), 1 | 3)
            || dictionary % (1 << 20) == 0);
    properties < 9 * 5 * 5 && is_round && (size == u64::MAX || size < 1 << 38)
}

/// What a file is, if it is of a kind that we know and do not read.
pub(super) fn unreadable(start: &[u8]) -> Option<&'static str> {
    match start {
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] | [b'P', b'K', 7, 8, ..] => {
            Some("a zip archive")
        }
        [b'7', b'z', 0xbc, 0xaf, 0x27, 0x1c, ..] => Some("a 7z archive"),
        [b'R', b'a', b'r', b'!', 0x1a, 7, ..] => Some("a rar archive"),
        [b'L', b'Z', b'I', b'P', 0 | 1, ..] => Some("compressed with lzip"),
        [0x1f, 0x9d, ..] => Some("compressed with compress (.Z)"),
        _ => is_tar(start).then_some("a tar archive"),
    }
}

/// Whether a tar archive starts here. In every dialect, a field of the header holds the sum of the
/// header's bytes in octal. The field itself counts as blanks in that sum.
fn is_tar(start: &[u8]) -> bool {
    let Some(header) = start.first_chunk::<ARCHIVE_LENGTH>() else {
        return false;
    };
    let sum = |bytes: &[u8]| bytes.iter().copied().map(u32::from).sum::<u32>();
    let field = &header[148..156];
    let digits = str::from_utf8(field).map_or("", |text| text.trim_matches([' ', '\0']));
    // Text has no 0, and the header ends in some.
    header.ends_with(&[0; 4])
        && u32::from_str_radix(digits, 8) == Ok(sum(header) - sum(field) + sum(&[b' '; 8]))
}
