use drat2lrat_elaborator::DratReader;
use drat2lrat_elaborator::Encoding::{self, Binary, Text};
use drat2lrat_elaborator::StepKind::{Add, Delete};

use crate::{Pipe, assert_refused, encode, proof, read_proof};

fn detected(bytes: &[u8]) -> Encoding {
    let [whole, trickled] = [usize::MAX, 1].map(|piece| {
        DratReader::new(Pipe(bytes, piece), None)
            .encoding()
            .unwrap()
    });
    assert_eq!(whole, trickled);
    whole
}

#[test]
fn text_is_text_whatever_its_comments_hold() {
    for text in [
        &b""[..],
        b"0",
        b"d 1 0",
        b"c \0a\x02\0\n1 0\n",
        b"d 1 0\nc \0\x01\xff\n",
        b"d 1 0\nc \0a\x02\0d\n2 0\n",
        b"d 1 c \0\n0\n",
        "d 1 0\nc 証明証明証明証明証明証明証明証明証明証明証明証明証明証明証明証明証明証明\n"
            .as_bytes(),
        b"d 1 0\ro proof\r2 0\r",
    ] {
        assert_eq!(detected(text), Text, "{}", text.escape_ascii());
    }
}

#[test]
fn binary_is_binary_however_much_it_looks_like_text() {
    let repeats = [&b"d"[..], &b" 1".repeat(20_000), b"\0"].concat();
    for binary in [
        &b"a\0"[..],
        b"d\0",
        b"d 0\n\0",
        b"d 0\nc\0a\x02\0",
        b"d c\0",
        b"aF",
        &repeats,
    ] {
        assert_eq!(detected(binary), Binary, "{}", binary.escape_ascii());
    }
}

#[test]
fn a_binary_first_step_may_be_longer_than_the_prefix() {
    // The first literals spell nothing, a whole step of text, and the start of a comment.
    for start in [vec![], vec![16, 24, 5], vec![16, -49]] {
        for kind in [Add, Delete] {
            let clause = start.iter().copied().chain(2000..100_000).collect();
            assert_eq!(detected(&encode(&[(kind, clause)], Binary)), Binary);
        }
    }
}

#[test]
fn a_text_first_step_may_be_longer_than_the_prefix() {
    assert_eq!(
        detected(&encode(&[(Delete, (1..100_000).collect())], Text)),
        Text
    );
    let comment = format!("d 1\nc {}\n0\n", "é".repeat(100_000));
    assert_eq!(detected(comment.as_bytes()), Text);
}

#[test]
fn damaged_text_gets_the_error_of_text() {
    assert_refused(proof("d 1 0\nKilled\n"), "line 2: expected");
    assert_refused(proof("d 1 0\n2 0\n\0\0\0\0"), "line 3: expected");
    assert_refused(proof("aborted\n"), "line 1: expected");
    assert_refused(proof("d 1 2 é 0\n1 0\n"), "line 1: expected");
}

#[test]
fn a_given_encoding_is_obeyed() {
    assert_refused(read_proof(&b"a\x02\0"[..], Some(Text)), "line 1: expected");
    assert_refused(
        read_proof(&b"1 0\n"[..], Some(Binary)),
        "byte 0: a binary step",
    );
}

#[test]
fn a_trailer_changes_no_encoding() {
    let trailers: [&[u8]; 6] = [
        b"UNSAT\n",
        b"\0",
        b"\0a\x02\0",
        b"\n",
        b"1 0\n",
        b"\xff\xfe",
    ];
    for trailer in trailers {
        for first in [vec![1], vec![16], vec![16, -49], vec![5, -24]] {
            for kind in [Add, Delete] {
                let steps = [(kind, first.clone()), (Add, vec![2]), (Add, vec![])];
                for encoding in [Text, Binary] {
                    let bytes = [&encode(&steps, encoding), trailer].concat();
                    assert_eq!(detected(&bytes), encoding, "{}", bytes.escape_ascii());
                }
            }
        }
    }
}
