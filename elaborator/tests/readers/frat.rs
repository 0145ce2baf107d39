use drat2lrat_elaborator::HintedKind::{self, Add, Delete, Finalise, Original, Relocate};
use drat2lrat_elaborator::Position::{Byte, Line};
use drat2lrat_elaborator::{Format, Warning};

use crate::hinted;

const TEXT: &str = "o 1 1 2 0\na 5 2 0 l 1 -2 0\nt 7 0\nd 1 2 1 0\nr 5 200 0\na 6 0\nf 200 2 0\n";
const BINARY: &[u8] =
    b"o\x01\x02\x04\0a\x05\x04\0l\x02\x05\0t\x07\0d\x01\x04\x02\0r\x05\xc8\x01\0a\x06\0f\xc8\x01\x04\0";

fn steps(bytes: impl AsRef<[u8]>) -> Vec<(HintedKind, u64, Vec<i32>, Vec<i64>)> {
    let contents = hinted(bytes, Format::Frat);
    assert_eq!((contents.error, contents.warnings), (None, vec![]));
    let steps = contents.steps.into_iter();
    steps.map(|step| (step.0, step.1, step.2, step.3)).collect()
}

#[test]
fn every_kind_of_step_is_read_in_both_encodings() {
    let expected = [
        (Original, 1, vec![1, 2], vec![]),
        (Add, 5, vec![2], vec![1, -2]),
        (Delete, 1, vec![2, 1], vec![1]),
        (Relocate, 0, vec![], vec![5, 200]),
        (Add, 6, vec![], vec![]),
        (Finalise, 200, vec![2], vec![]),
    ];
    assert_eq!(steps(TEXT), expected);
    assert_eq!(steps(BINARY), expected);
    assert_eq!(hinted(TEXT, Format::Frat).steps[2].4, Line(4));
    assert_eq!(hinted(BINARY, Format::Frat).steps[2].4, Byte(16));
}

#[test]
fn comments_and_a_solvers_own_lines_mean_nothing() {
    let expected = steps("a 5 2 0 l 1 0");
    for bytes in [
        &b"\xef\xbb\xbfc one.\r\na  5\n2 0c two\n l\t1 0\ns UNSATISFIABLE\n"[..],
        b"a 5 2 0\nc \xe2\x88\xa8\nl 1 0\n",
        b"cone\0a\x05\x04\0ctwo\na\0l\x02\0",
        b"c a solver\nc\na\x05\x04\0l\x02\0c 7 conflicts\nc\n\ns UNSATISFIABLE\nc bye\n",
        b"a\x05\x04\0l\x02\0c two\nmore\n\0",
    ] {
        assert_eq!(steps(bytes), expected, "{}", bytes.escape_ascii());
    }
}

#[test]
fn a_first_binary_id_may_be_a_blank() {
    for id in [9, 10, 13, 32] {
        for (code, literal) in [(2, 1), (b'c', -49), (b'1', -24)] {
            let expected = (Original, id.into(), vec![literal], vec![]);
            assert_eq!(steps([b'o', id, code, 0]), [expected]);
        }
    }
}

#[test]
fn a_lemma_stands_when_its_hints_are_cut() {
    let contents = hinted("a 5 2 0\nl 1 -", Format::Frat);
    assert_eq!(contents.steps, [(Add, 5, vec![2], vec![], Line(1))]);
    assert_eq!(contents.warnings, [Warning::CutOff { position: Line(2) }]);
}

#[test]
fn a_proof_may_be_cut_at_any_byte() {
    for bytes in [TEXT.as_bytes(), BINARY] {
        let whole = hinted(bytes, Format::Frat).steps;
        for length in 0..bytes.len() {
            let contents = hinted(&bytes[..length], Format::Frat);
            assert_eq!(contents.error, None, "{length}");
            let mut pairs = contents.steps.iter().zip(&whole);
            assert!(pairs.all(|(cut, whole)| (cut.1, &cut.2) == (whole.1, &whole.2)));
        }
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let xor = "XOR steps are not supported";
    let cases: [(&[u8], &str, &str); 10] = [
        (
            b"o 1 1 0\nz 2 0\n",
            "line 2: expected a step of FRAT",
            "\"z 2 0\"",
        ),
        (
            b"o 1 1 0\nadd 2 0\n",
            "line 2: expected a step of FRAT",
            "\"add 2 0\"",
        ),
        (b"o\x01\0z\x02\0", "byte 3: expected a step of FRAT", "\"z"),
        (b"o 1 1 0\nl 1 0\n", "line 2: ", "\"l\" follows no \"a\""),
        (
            b"a 2 0 l 1 0\nl 1 0\n",
            "line 2: ",
            "\"l\" follows no \"a\"",
        ),
        (b"o\x01\0r\x01\0", "byte 3: ", "half a pair"),
        (b"a 0 1 0\n", "line 1: expected a clause id", "\"0 1 0\""),
        (
            b"t 1 2 0\n",
            "line 1: expected the 0 after a counter",
            "\"2 0\"",
        ),
        (b"o 1 1 0\nx 2 1 0\n", "line 2: found \"x 2 1 0\"", xor),
        (b"o\x01\0x\x02\0", "byte 3: ", xor),
    ];
    for (bytes, start, cause) in cases {
        let error = hinted(bytes, Format::Frat).error.unwrap();
        assert!(error.starts_with(start) && error.contains(cause), "{error}");
    }
}

#[test]
fn xor_steps_are_skipped_and_an_imported_clause_is_a_lemma_without_hints() {
    let expected = [(Add, 5, vec![2], vec![]), (Add, 6, vec![], vec![5])];
    let text = "o x 1 1 2 0\ni x 2 1 0 l 7 0\na x 3 2 0 l 1 2 0 u 4 0\ni 5 2 0 l 3 0\n\
                d x 1 1 2 0\na 6 0 l 5 0\nf x 3 2 0\n";
    assert_eq!(steps(text), expected);
    let binary = b"o\0x\x01\x02\x04\0a\0x\x03\x04\0l\x02\0i\x05\x04\0l\x06\0a\x06\0l\x0a\0";
    assert_eq!(steps(binary), expected);
    for length in 0..text.len() {
        assert_eq!(
            hinted(&text[..length], Format::Frat).error,
            None,
            "{length}"
        );
    }
}
