//! The reader and the writer of LRAT and GRIT steps.

use drat2lrat_elaborator::{Encoding, Error, LratReader, LratStep, LratWriter, Position, Warning};

/// Copies every step, and returns the bytes and the warnings.
fn copy(
    mut reader: LratReader<&[u8]>,
    mut writer: LratWriter<Vec<u8>>,
) -> Result<(Vec<u8>, Vec<Warning>), Error> {
    while let Some((step, _)) = reader.next_step()? {
        writer.step(step).unwrap();
    }
    Ok((writer.finish().unwrap(), reader.warnings()))
}

fn recode(lrat: &[u8], encoding: Encoding) -> Result<(Vec<u8>, Vec<Warning>), Error> {
    copy(
        LratReader::new(lrat),
        LratWriter::new(Vec::new(), encoding, 0),
    )
}

/// Numbers of every length, up to `limit`.
fn numbers(rng: &mut fastrand::Rng, limit: i64) -> Vec<i64> {
    let count = rng.usize(..5);
    let number = |_| (limit >> rng.u32(..=limit.ilog2())) * [1, -1][rng.usize(..2)];
    (0..count).map(number).collect()
}

fn random_proof(rng: &mut fastrand::Rng, steps: usize) -> Vec<u8> {
    let mut writer = LratWriter::new(Vec::new(), Encoding::Text, 0);
    for _ in 0..steps {
        let hints = &numbers(rng, i64::MAX);
        let ids = &Vec::from_iter(hints.iter().map(|hint| hint.unsigned_abs()));
        let literals = numbers(rng, i32::MAX.into());
        let literals = &Vec::from_iter(literals.iter().map(|&literal| literal as i32));
        let step = match ids.first() {
            Some(&id) if rng.bool() => LratStep::Add {
                id,
                literals,
                hints,
            },
            _ => LratStep::Delete { ids },
        };
        writer.step(step).unwrap();
    }
    writer.finish().unwrap()
}

#[test]
fn text_survives_a_trip_through_binary() {
    let text = random_proof(&mut fastrand::Rng::with_seed(1), 20_000);
    let (binary, _) = recode(&text, Encoding::Binary).unwrap();
    assert!(recode(&binary, Encoding::Text).unwrap() == (text, vec![]));
}

#[test]
fn binary_numbers_are_coded_like_literals() {
    let (binary, _) = recode(b"64 -1 0 -2 3 0 64 d 1 0", Encoding::Binary).unwrap();
    assert_eq!(binary, b"a\x80\x01\x03\0\x05\x06\0d\x02\0");
}

#[test]
fn layout_and_comments_mean_nothing() {
    let lrat = b"\xef\xbb\xbfc one\r\n 9\t1\n  -2 0 c two\n3 0 7 d\n3 0";
    let (text, _) = recode(lrat, Encoding::Text).unwrap();
    assert_eq!(text, b"9 1 -2 0 3 0\n9 d 3 0\n");
}

#[test]
fn grit_deletes_with_a_leading_zero() {
    let grit = &b"1 1 2 0 0\n9 1 0 1 6 0\n0 1 6 0\n"[..];
    let lrat = LratWriter::new(Vec::new(), Encoding::Text, 0);
    let (text, _) = copy(LratReader::grit(grit), lrat).unwrap();
    assert_eq!(text, b"1 1 2 0 0\n9 1 0 1 6 0\n9 d 1 6 0\n");
    let (same, _) = copy(LratReader::grit(grit), LratWriter::grit(Vec::new())).unwrap();
    assert_eq!(same, grit);
}

#[test]
fn a_cut_step_is_dropped_with_a_warning() {
    let whole: [(&[u8], _, _); 2] = [
        (b"5 1 0 2 0\n6 -1 0 -5 30 0", 10, Position::Line(2)),
        (
            b"a\n\x02\0\x04\0a\x0c\x03\0\x80\x01\0",
            6,
            Position::Byte(6),
        ),
    ];
    for (proof, start, position) in whole {
        for end in start + 1..proof.len() {
            let (text, warnings) = recode(&proof[..end], Encoding::Text).unwrap();
            assert_eq!(text, b"5 1 0 2 0\n");
            assert_eq!(warnings, [Warning::CutOff { position }]);
        }
    }
}

#[test]
fn errors_name_the_place_and_the_text() {
    let cases: [(&[u8], &str); 10] = [
        (b"d 1 2 0\n", "found \"d 1 2 0\": this looks like DRAT"),
        (b"\n-1 2 0\n", "line 2: expected a clause id, found \"-1 2"),
        (b"9223372036854775808 0 0", "id from 1 to 2^63 - 1, found"),
        (b"0 1 0 0", "expected \"d\" after the id 0"),
        (b"3 1 2147483648 0 0", "at most 2147483647, or 0, found"),
        (b"3 1 0 x 0", "line 1: expected a hint or 0, found \"x 0\""),
        (b"3 d -1 0", "expected a clause id or 0, found \"-1 0\""),
        (b"d\0x", "byte 2: a binary step starts with"),
        (b"a\x03\0\0", "byte 1: expected a clause id from 1"),
        (b"d\x80\x80\x80\x80\x80\x80\x80\x80\x80\x02\0", "byte 1: "),
    ];
    for (lrat, message) in cases {
        let error = recode(lrat, Encoding::Text).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    let error = LratReader::grit(&b"3 1 0 -2 0"[..]).next_step().err();
    assert!(error.unwrap().to_string().contains("GRIT has no RAT steps"));
}

#[test]
fn mutated_proofs_read_back_as_they_were_written() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..5000 {
        let mut proof = random_proof(&mut rng, 4);
        if rng.bool() {
            proof = recode(&proof, Encoding::Binary).unwrap().0;
        }
        let place = rng.usize(..proof.len());
        proof[place] = [rng.u8(..), b"-0 9dc\n\0"[rng.usize(..8)]][rng.usize(..2)];
        if let Ok((text, _)) = recode(&proof, Encoding::Text) {
            assert_eq!(recode(&text, Encoding::Text).unwrap().0, text);
        }
    }
}
