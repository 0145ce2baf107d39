use std::io::{ErrorKind, Read};

use drat2lrat_elaborator::{
    Encoding, Error, Format, LratReader, LratStep, LratWriter, Position, Warning,
};

use crate::{Failing, hinted, read_hinted};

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
fn a_solvers_own_lines_may_surround_the_steps() {
    let text = b"c a solver\no proof\n9 1 0 2 0\ns x\n9 d 2 0 s UNSATISFIABLE\nc bye";
    let binary = b"c a solver\nc\n\na\x12\x02\0\x04\0c 7 conflicts\n\nd\x04\0s UNSATISFIABLE\nc";
    for output in [&text[..], binary] {
        let (text, warnings) = recode(output, Encoding::Text).unwrap();
        assert_eq!(
            (&text[..], warnings),
            (&b"9 1 0 2 0\n9 d 2 0\n"[..], vec![])
        );
    }
    assert_eq!(hinted(binary, Format::Lrat).steps[0].4, Position::Byte(14));
}

#[test]
fn text_whose_last_word_is_a_sign_is_cut() {
    for end in ["-", "-\n", "- \r\n\n", "-c bye\n"] {
        let contents = hinted(format!("5 1 0 2 0\n6 1 0 {end}"), Format::Lrat);
        let position = Position::Line(2);
        assert_eq!((contents.steps.len(), contents.error), (1, None));
        assert_eq!(contents.warnings, [Warning::CutOff { position }]);
    }
    let error = hinted("6 1 0 -\n2 0\n", Format::Lrat).error.unwrap();
    assert!(error.starts_with("line 1: expected a hint or 0, found \"-\""));
}

#[test]
fn whole_steps_come_before_an_error() {
    let contents = hinted("5 1 0 2 0\n6 0 5 0\nUNSAT\n", Format::Lrat);
    assert_eq!(contents.steps.len(), 2);
    assert!(contents.error.unwrap().starts_with("line 3: expected"));

    let stream = b"d\x02\0".chain(Failing(ErrorKind::InvalidData));
    let contents = read_hinted(stream, Format::Lrat);
    assert_eq!(contents.steps.len(), 1);
    assert_eq!(contents.error.unwrap(), "invalid data");
}

#[test]
fn binary_lsr_has_its_own_markers_and_an_id_in_deletions() {
    let (text, binary) = (
        b"9 1 0 2 0\n9 d 2 0\n",
        b"\x03\x12\x02\0\x04\0\x04\x12\x04\0",
    );
    let recode = |bytes, encoding| {
        let writer = LratWriter::new(Vec::new(), encoding, 0).with_format(Format::Lsr);
        let reader = LratReader::new(bytes).with_format(Format::Lsr);
        copy(reader, writer).unwrap().0
    };
    assert_eq!(recode(&text[..], Encoding::Binary), binary);
    assert_eq!(recode(binary, Encoding::Text), text);
    // With letters, it is coded as binary LRAT is.
    assert_eq!(recode(b"a\x12\x02\0\x04\0d\x04\0", Encoding::Text), text);
    assert!(hinted(binary, Format::Lpr).error.is_some());
}

/// Copies every step, long deletions in pieces. Also returns the size of each deletion or piece.
fn copy_in_pieces(lrat: &[u8], encoding: Encoding) -> (Vec<u8>, Vec<usize>, Vec<Warning>) {
    let mut reader = LratReader::new(lrat).in_pieces();
    let (mut writer, mut sizes) = (LratWriter::new(Vec::new(), encoding, 0), Vec::new());
    while let Some((step, _)) = reader.next_step().unwrap() {
        let LratStep::Delete { ids } = step else {
            writer.step(step).unwrap();
            continue;
        };
        let ids = ids.to_vec();
        writer.delete_piece(&ids, !reader.is_unfinished()).unwrap();
        sizes.push(ids.len());
    }
    (writer.finish().unwrap(), sizes, reader.warnings())
}

#[test]
fn a_long_deletion_can_pass_in_pieces() {
    let ids = Vec::from_iter((1..300_000).map(|id| id.to_string())).join(" ");
    let text = format!("0 d 7 0\n0 d {ids} 0\n9 1 0 2 0\n").into_bytes();
    let (binary, sizes, _) = copy_in_pieces(&text, Encoding::Binary);
    assert!(sizes.len() > 3 && sizes.iter().all(|&size| size < 140_000));
    assert!(copy_in_pieces(&binary, Encoding::Text).0 == text);

    let (cut, _, warnings) = copy_in_pieces(&text[..text.len() - 20], Encoding::Text);
    assert!(cut.ends_with(b" 0\n"));
    let position = Position::Line(2);
    assert_eq!(warnings, [Warning::CutOff { position }]);
}
