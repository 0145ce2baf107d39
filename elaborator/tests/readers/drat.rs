use std::io::{self, ErrorKind, Read};

use drat2lrat_elaborator::Position::{Byte, Line};
use drat2lrat_elaborator::StepKind::{Add, Delete};
use drat2lrat_elaborator::{Batch, DratReader, Encoding, Warning};

use crate::{Failing, assert_refused, encode, proof, read_proof};

#[test]
fn steps_keep_their_kind_their_literals_and_their_place() {
    let text = proof("1 -2 0\n\nd\t-2\n1 0 0").unwrap();
    assert_eq!(
        text.steps,
        [
            (Add, vec![1, -2], Line(1)),
            (Delete, vec![-2, 1], Line(3)),
            (Add, vec![], Line(4))
        ]
    );
    let binary = proof(b"a\x02\x81\x01\0d\x05\0a\0").unwrap();
    assert_eq!(
        binary.steps,
        [
            (Add, vec![1, -64], Byte(0)),
            (Delete, vec![-2], Byte(5)),
            (Add, vec![], Byte(8))
        ]
    );
}

#[test]
fn literals_of_every_length_survive_both_encodings() {
    let powers = (0..10)
        .map(|n| 10_i32.pow(n))
        .chain((0..31).map(|n| 1 << n));
    let variables = powers
        .flat_map(|power| [power, power.max(2) - 1])
        .chain([i32::MAX]);
    let clause: Vec<i32> = variables
        .flat_map(|variable| [variable, -variable])
        .collect();
    let steps = [(Add, clause.clone()), (Delete, clause.clone())];
    for encoding in [Encoding::Text, Encoding::Binary] {
        let contents = proof(encode(&steps, encoding)).unwrap();
        assert_eq!(contents.clauses(), [clause.clone(), clause.clone()]);
    }
}

#[test]
fn a_step_may_be_far_longer_than_a_batch() {
    let long: Vec<i32> = (1..300_000).collect();
    let steps = [(Add, vec![1]), (Add, long.clone()), (Delete, vec![2])];
    for encoding in [Encoding::Text, Encoding::Binary] {
        let contents = read_proof(&encode(&steps, encoding)[..], None).unwrap();
        assert_eq!(contents.clauses(), [vec![1], long.clone(), vec![2]]);
    }
}

#[test]
fn a_solvers_own_lines_are_skipped() {
    for end in ["\n", "\r\n", "\r"] {
        let text = ["o proof DRUP 5 0", "1 0", "  s", "0", "s UNSATISFIABLE"].join(end);
        assert_eq!(proof(text).unwrap().clauses(), [vec![1], vec![]]);
    }
    assert_refused(
        proof("1 0\n2 0 s UNSATISFIABLE\n"),
        "line 2: expected a literal",
    );
    assert_refused(proof("1 0\nsolved\n"), "line 2: expected a literal");
}

#[test]
fn a_solvers_own_lines_may_surround_binary_steps() {
    let output =
        b"c a solver\nc\no proof\nd\x02\0c 7 conflicts\nc\na\x04\0a\0s UNSATISFIABLE\nc bye";
    let contents = proof(output).unwrap();
    assert_eq!(contents.clauses(), [vec![1], vec![2], vec![]]);
    assert_eq!(
        (contents.positions()[0], contents.warnings),
        (Byte(21), vec![])
    );
    assert_eq!(proof(b"a\0s UNSATISFIABLE\n").unwrap().clauses(), [[]]);
    assert_refused(proof(b"a\0stop\n"), "byte 2: a binary step starts with");
}

#[test]
fn a_proof_cut_at_any_byte_keeps_its_complete_steps() {
    let steps = [
        (Delete, vec![-100, 2]),
        (Add, vec![-300, 20_000]),
        (Delete, vec![7]),
    ];
    for encoding in [Encoding::Text, Encoding::Binary] {
        let bytes = encode(&steps, encoding);
        let whole = proof(&bytes).unwrap().steps;
        let newline = usize::from(encoding == Encoding::Text);
        let ends = [0, 1, 2, 3].map(|count| encode(&steps[..count], encoding).len());
        for length in 2..bytes.len() {
            let contents = proof(&bytes[..length]).unwrap();
            let complete = ends[1..]
                .iter()
                .filter(|&&end| end - newline <= length)
                .count();
            assert_eq!(contents.steps, whole[..complete]);
            let cut = (length > ends[complete]).then(|| Warning::CutOff {
                position: whole[complete].2,
            });
            assert_eq!(contents.warnings, Vec::from_iter(cut));
        }
    }
}

#[test]
fn a_stream_that_breaks_off_between_steps_is_a_cut_proof() {
    for (bytes, place) in [
        (&b"1 0\n2 0\n"[..], "line 2"),
        (b"a\x02\0a\x04\0", "byte 6"),
    ] {
        let contents = read_proof(bytes.chain(Failing(ErrorKind::UnexpectedEof)), None).unwrap();
        assert_eq!(contents.clauses(), [[1], [2]]);
        let message = contents.warnings[0].to_string();
        assert!(
            message.starts_with(&format!("the proof is cut off at {place}")),
            "{message}"
        );
    }
}

#[test]
fn any_other_failure_of_the_stream_is_an_error() {
    let stream = b"1 0\n".chain(Failing(ErrorKind::InvalidData));
    assert_refused(read_proof(stream, None), "invalid data");
}

#[test]
fn steps_are_handed_on_before_the_reader_waits_for_more() {
    for bytes in [
        &b"1 0\n2 0\n3 0\n4"[..],
        b"a\x02\0a\x04\0a\x06\0a\x08\x02\x04\x06\x0a\x0c",
    ] {
        let mut reader = DratReader::new(bytes.chain(Failing(ErrorKind::WouldBlock)), None);
        let (mut batch, mut steps) = (Batch::default(), 0);
        while reader.read_batch(&mut batch).is_ok() {
            steps += batch.steps().len();
        }
        assert_eq!(steps, 3);
    }
}

#[test]
fn no_number_wraps_around() {
    for number in [
        "2147483648",
        "-2147483648",
        "4294967297",
        "18446744073709551617",
    ] {
        let message = format!(
            "line 2: the literal \"{number}\" is too large: the limit for a variable is 2147483647"
        );
        assert_refused(proof(format!("1 0\n{number} 0\n1 2 3 4 5 6 0\n")), &message);
    }
    for number in [&b"\x80\x80\x80\x80\x10"[..], b"\x82\x80\x80\x80\x80\x01"] {
        assert_refused(
            proof([b"a\x02\0a", number, b"\0"].concat()),
            "byte 4: the literal",
        );
    }
}

#[test]
fn an_endless_token_is_refused_at_once() {
    for byte in [0, b'x', b'9'] {
        let message = read_proof(io::repeat(byte), None).unwrap_err();
        assert!(
            message.starts_with("line 1: ") && message.contains("\"..."),
            "{message}"
        );
    }
}

#[test]
fn offending_text_is_quoted_with_escapes() {
    assert_eq!(
        proof(b"1 0\n\x1b[31m\"red\" \xff\n").unwrap_err(),
        r#"line 2: expected a literal, 0 or "d", found "\x1b[31m\"red\" \xff""#
    );
}

#[test]
fn other_formats_are_recognised() {
    assert_refused(
        proof("c\np cnf 1 1\n"),
        "line 2: this is a formula, not a proof",
    );
    assert_refused(
        proof("3 1 0 1 2 0\n3 d 1 2 0\n"),
        "line 2: found \"d\" inside a step",
    );
}

#[test]
fn damage_to_a_binary_proof_is_placed_by_its_byte() {
    let message = "byte 3: a binary step starts with \"a\" or \"d\", found \"\\x07\\x00\"";
    assert_refused(proof(b"a\x02\0\x07\0"), message);
    assert_refused(proof(b"a\x02\x01\0a\x02\0"), "byte 2: the binary number 1");
}

#[test]
fn a_deletion_of_an_absent_clause_is_worded_as_scripts_expect() {
    for (position, line) in [(Line(9), 9), (Byte(77), 4)] {
        let warning = Warning::AbsentDeletion {
            step: 4,
            position,
            clause: vec![1, -2],
        };
        let expected = format!("deleted clause on proof line {line} does not occur: 1 -2 0");
        assert_eq!(warning.to_string(), expected);
    }
}

#[test]
fn whole_steps_come_before_an_error_and_none_after_it() {
    let failing = || Failing(ErrorKind::InvalidData);
    let streams: [(Box<dyn Read>, _); 4] = [
        (Box::new(&b"1 0\n0\nUNSAT\n2 0\n"[..]), "line 3: expected"),
        (Box::new(&b"a\x02\0a\0UNSAT\na\0"[..]), "byte 5: a binary"),
        (Box::new(b"d 1 0\n0".chain(failing())), "invalid data"),
        (Box::new(b"a\x02\0a\0".chain(failing())), "invalid data"),
    ];
    for (stream, message) in streams {
        let (mut reader, mut batch) = (DratReader::new(stream, None), Batch::default());
        reader.encoding().unwrap();
        let mut steps = 0;
        let error = loop {
            match reader.read_batch(&mut batch) {
                Ok(more) => assert!(more),
                Err(error) => break error.to_string(),
            }
            steps += batch.steps().len();
        };
        assert_eq!(steps, 2);
        assert!(error.starts_with(message), "{error}");
        assert!(!reader.read_batch(&mut batch).unwrap());

        let warning = Warning::AfterRefutation { cause: error }.to_string();
        assert!(warning.starts_with("what follows the complete refutation cannot be parsed"));
        assert!(warning.contains(message));
    }
}

#[test]
fn a_first_line_of_picosat_is_skipped() {
    let text = format!("{:255}\n1 0\n0\n", "%RUPD32 4 8");
    for encoding in [None, Some(Encoding::Text)] {
        let contents = read_proof(text.as_bytes(), encoding).unwrap();
        assert_eq!(contents.positions(), [Line(2), Line(3)]);
    }
    for length in 1..12 {
        assert_eq!(proof(format!("{}\n", &text[..length])).unwrap().steps, []);
    }
    assert_refused(proof("1 0\n%RUPD32 4 8\n"), "line 2: expected");
    assert_refused(proof("%\n1 0\n0\n2 0\n"), "line 1: expected");
}

#[test]
fn text_that_is_cut_anywhere_may_have_gained_a_newline() {
    let text = "d -10 2 0\n-3 -4 0\n";
    for (length, end) in (1..text.len()).zip(["\n", "\r\n", " \n\n"].iter().cycle()) {
        let contents = proof(format!("{}{end}", &text[..length])).unwrap();
        let complete = text[..length].matches(" 0").count();
        assert_eq!(contents.steps.len(), complete);
        let is_whole = text[..length].trim_end().ends_with(" 0");
        assert_eq!(contents.warnings.is_empty(), is_whole);
    }
    assert_refused(proof("1 -\n2 0\n"), "line 1: expected a literal");
}
