//! The guess at why a proof fails, and the format that its start shows.

use std::io::{ErrorKind, Read};

use drat2lrat_elaborator::Encoding::{self, Binary, Text};
use drat2lrat_elaborator::Format::{self, Dpr, Drat, Dsr, Frat, Grit, Lpr, Lrat, Lsr};
use drat2lrat_elaborator::{Batch, DratReader, HintedBatch, HintedReader, StepKind, Suspicion};

use crate::round_trips::encode_hinted;
use crate::{Failing, Pipe, encode, hinted, proof};

/// The reader's guess after the last step or an error, and that error.
fn read_as(read: impl Read, format: Format) -> (Option<Suspicion>, Option<String>) {
    let (suspicion, end) = if format.has_ids() {
        let (mut reader, mut batch) = (
            HintedReader::new(read, format, None),
            HintedBatch::default(),
        );
        let end = std::iter::repeat_with(|| reader.read_batch(&mut batch))
            .find(|more| !matches!(more, Ok(true)));
        (reader.suspicion(), end)
    } else {
        let (mut reader, mut batch) = (
            DratReader::new(read, None).with_format(format),
            Batch::default(),
        );
        let end = std::iter::repeat_with(|| reader.read_batch(&mut batch))
            .find(|more| !matches!(more, Ok(true)));
        (reader.suspicion(), end)
    };
    (suspicion, end.unwrap().err().map(|error| error.to_string()))
}

fn suspicion(bytes: impl AsRef<[u8]>, format: Format) -> Option<Suspicion> {
    let whole = read_as(bytes.as_ref(), format);
    assert_eq!(whole, read_as(Pipe(bytes.as_ref(), 1), format));
    whole.0
}

/// A small proof in each format.
fn example(format: Format, encoding: Encoding) -> Vec<u8> {
    let text = match format {
        Drat => "1 2 0\nd 1 -3 2 0\n1 0\n0\n",
        Dpr => "1 2 0\n1 1 -2 3 0\nd 1 2 0\n0\n",
        Dsr => "1 2 0\n1 1 -2 1 3 4 0\nd 1 2 0\n0\n",
        Lrat => "9 1 2 0 1 6 3 0\n9 d 1 0\n10 0 9 8 6 0\n",
        Lpr => "6 1 1 -2 3 0 1 -5 4 0\n6 d 1 0\n7 0 6 2 0\n",
        Lsr => "6 1 1 -2 1 3 4 0 1 -3 4 -5 0\n6 d 1 0\n7 0 6 2 0\n",
        Frat => "o 1 1 2 0\no 2 -1 2 0\na 5 2 0 l 1 2 0\nd 1 2 1 0\na 6 0\nf 5 2 0\n",
        _ => "1 1 2 0 0\n2 -1 2 0 0\n5 2 0 1 2 0\n0 1 2 0\n6 0 5 3 4 0\n",
    };
    if format.has_ids() {
        return encode_hinted(&hinted(text, format).steps, format, encoding);
    }
    let steps = proof(text).unwrap().steps.into_iter();
    encode(
        &Vec::from_iter(steps.map(|step| (step.0, step.1))),
        encoding,
    )
}

/// Whether a proof in the format `real` means the same when it is read as `named`.
fn fits(real: Format, named: Format) -> bool {
    let is_relative = match named {
        Drat | Dpr | Dsr => !real.has_ids(),
        Lrat | Lpr | Lsr => real.is_certificate(),
        _ => real == named,
    };
    is_relative && real.witnesses() <= named.witnesses()
}

#[test]
fn each_format_is_named_under_each_wrong_name() {
    let mut misses = Vec::new();
    for &real in Format::ALL {
        for (encoding, banner) in [
            (Text, ""),
            (Binary, ""),
            (Text, "c hi\n"),
            (Binary, "c hi\n"),
        ] {
            let bytes = [banner.as_bytes(), &example(real, encoding)].concat();
            for &named in Format::ALL {
                let expected = (!fits(real, named)).then_some(Suspicion::Format(real));
                let found = suspicion(&bytes, named);
                if found != expected {
                    misses.push(format!("{real} in {encoding:?} as {named}: {found:?}"));
                }
            }
        }
    }
    assert!(misses.is_empty(), "{misses:#?}");
}

#[test]
fn lrat_without_deletions_parses_as_drat_and_is_still_named() {
    let lrat = "9 1 2 0 1 6 3 0\n10 0 9 8 6 0\n";
    assert_eq!(
        read_as(lrat.as_bytes(), Drat),
        (Some(Suspicion::Format(Lrat)), None)
    );
}

#[test]
fn a_witness_is_noticed_however_late_it_comes() {
    let text = "1 2 0\n".repeat(50_000) + "1 1 -2 0\n";
    assert_eq!(
        read_as(text.as_bytes(), Drat).0,
        Some(Suspicion::Format(Dpr))
    );
}

#[test]
fn the_bytes_1_and_2_point_to_dsr() {
    assert_eq!(
        suspicion(b"\x01\x02\0\x02\x02\0", Drat),
        Some(Suspicion::Format(Dsr))
    );
}

#[test]
fn two_encodings_in_one_proof_are_named() {
    for format in [Drat, Dsr, Lrat, Lsr, Frat] {
        let [text, binary] = [Text, Binary].map(|encoding| example(format, encoding));
        let found = suspicion([&text[..], &binary].concat(), format);
        assert_eq!(found, Some(Suspicion::TextThenBinary), "{format}");
        if format != Frat {
            let found = suspicion([binary, text].concat(), format);
            assert_eq!(found, Some(Suspicion::BinaryThenText), "{format}");
        }
    }
    for bytes in [
        &b"d 1 0\na\x02\0a\0"[..],
        b"c hello\nd 1 0\na\x02\0a\0",
        b"d 1 0\nd 2 0\na\x02\0a\0",
        b"1 0\na\n\0a\0",
        b"1 0\nd\x02\0a\0",
        b"1 0\nd \x02\0a\0",
    ] {
        let found = suspicion(bytes, Drat);
        assert_eq!(
            found,
            Some(Suspicion::TextThenBinary),
            "{}",
            bytes.escape_ascii()
        );
    }
}

#[test]
fn a_binary_proof_that_went_through_text_mode_is_named() {
    let far = b"a\x02\x04\0".repeat(30_000);
    for (bytes, format) in [
        (&b"a\r\n\x03\0a\x0b\x07\0a\0"[..], Drat),
        (&[&far[..], b"a\r\n\0"].concat(), Drat),
        (b"a\r\n\x02\0\x02\x04\0", Lrat),
        (b"a\x12\x02\0\r\n\x04\0", Lrat),
    ] {
        assert_eq!(suspicion(bytes, format), Some(Suspicion::CarriageReturns));
    }
    for intact in [&b"a\r\n\0a\n\0"[..], b"c hi\r\na\x02\0", b"1 0\r\n0\r\n"] {
        assert_eq!(suspicion(intact, Drat), None);
    }
}

#[test]
fn a_model_is_named_in_any_format() {
    for &format in Format::ALL {
        for model in [
            "c a solver\ns SATISFIABLE\nv 1 -2 0\n",
            "s SATISFIABLE\n",
            "v 1 -2 0\n",
            "SAT\n1 -2 0\n",
            "1 -2 3 0\n",
            "-1 -2 3 0\n",
        ] {
            assert_eq!(
                suspicion(model, format),
                Some(Suspicion::Model),
                "{model} {format}"
            );
        }
    }
    for output in [
        &b"1 2 0\ns SATISFIABLE\n"[..],
        b"a\x02\0s SATISFIABLE\nv 1 0\n",
    ] {
        assert_eq!(suspicion(output, Drat), Some(Suspicion::Model));
    }
    assert_eq!(suspicion("1 2 0\ns UNSATISFIABLE\n", Drat), None);
}

#[test]
fn a_proof_with_no_step_is_named() {
    for &format in Format::ALL {
        for text in ["", "\n", "c a solver\ns UNSATISFIABLE\n"] {
            assert_eq!(suspicion(text, format), Some(Suspicion::NoStep));
        }
    }
}

#[test]
fn plain_damage_raises_no_suspicion() {
    for text in [
        "1 2 0\nKilled\n",
        "1 2 0\n1 -",
        "1 1 0\n2 x 0\n",
        "1 0\n\0\0\0\0",
    ] {
        assert_eq!(suspicion(text, Drat), None, "{text}");
    }
    for text in [
        "9 1 2 0 1 6",
        "9 1 2 0 1 6 0\nKilled\n",
        "9 0 0\n",
        "9 1 0 77 0\n",
    ] {
        assert_eq!(suspicion(text, Lrat), None, "{text}");
    }
}

#[test]
fn a_syntax_error_says_what_is_suspected() {
    let error = read_as(&example(Lrat, Binary)[..], Drat).1.unwrap();
    assert!(
        error.starts_with("byte 5: a binary step starts with"),
        "{error}"
    );
    assert!(
        error.ends_with("; this looks like LRAT: try --from lrat"),
        "{error}"
    );
    for (suspicion, text) in [
        (
            Suspicion::Format(Dsr),
            "DSR, with witnesses: try --from dsr",
        ),
        (Suspicion::TextThenBinary, "text followed by binary"),
        (Suspicion::BinaryThenText, "binary followed by text"),
        (Suspicion::CarriageReturns, "a CR before each LF"),
        (Suspicion::Model, "found the formula satisfiable"),
        (Suspicion::NoStep, "the proof is empty"),
    ] {
        assert!(suspicion.to_string().contains(text), "{suspicion}");
    }
}

fn confirmed(bytes: impl AsRef<[u8]>, named: Format) -> Format {
    let (format, mut read) = named.confirm(Pipe(bytes.as_ref(), 1000));
    let mut again = Vec::new();
    read.read_to_end(&mut again).unwrap();
    assert!(again == bytes.as_ref());
    format
}

#[test]
fn the_start_tells_drat_under_another_suffix() {
    for encoding in [Text, Binary] {
        for named in [Lrat, Lpr, Lsr, Frat, Grit] {
            assert_eq!(confirmed(example(named, encoding), named), named);
        }
        let drat = example(Drat, encoding);
        for (named, real) in [(Lrat, Drat), (Lpr, Dpr), (Lsr, Dsr), (Frat, Drat)] {
            assert_eq!(confirmed(&drat, named), real);
            assert_eq!(confirmed([&drat[..], b"UNSAT\n"].concat(), named), real);
        }
    }
    for drat in [
        &b""[..],
        b"c nothing\n",
        b"0\n",
        b"2 0\n1 0\n",
        b"3 0\n1 2 0\n",
        b"1 4 0\n1 0\n4 0\n0\n",
        b"1 2 0 1 3 0 1 0 2 0 0\n",
        b"%RUPD32 4 8\n1 0\n0\n",
        b"d 1 2 0\n",
        b"1 2 0\n1 -",
        b"a\0",
        b"a\x02\0a\0",
        b"a\x78\0d\x02\x04\0",
        b"a\x02\0a\x04",
    ] {
        assert_eq!(confirmed(drat, Lrat), Drat, "{}", drat.escape_ascii());
    }
    for lrat in [
        &b"8 d 1 0\n"[..],
        b"5 0 1 2 0\n",
        b"5 0 77 0\n",
        b"5 2 0\n1 2 0\n6 0\n5 3 4 0\n",
        b"5 2 0 1 2 0 6 0 5 3 4 0",
        b"5 2 0 1 2 0\n6 0 5",
        b"a\x0a\0\x02\x04\0",
        b"a\x0a\0\x7e\x04\0",
        b"a\x78\x02\0d\x04\0a\x7a\0d\x06\0",
        b"d\0a\x0a\0\x02\x04\0s UNSATISFIABLE\n",
    ] {
        assert_eq!(confirmed(lrat, Lrat), Lrat, "{}", lrat.escape_ascii());
    }
}

#[test]
fn no_small_refutation_in_drat_is_taken_for_lrat() {
    for mut rng in (0..3000).map(fastrand::Rng::with_seed) {
        let (largest, mut steps) = (rng.i32(1..100), Vec::new());
        for _ in 0..rng.usize(..6) {
            let kind = [StepKind::Add, StepKind::Delete][usize::from(rng.u8(..6) == 0)];
            let count = rng.usize(1..4);
            let literal = |_| rng.i32(1..=largest) * [1, 1, 1, -1][rng.usize(..4)];
            steps.push((kind, Vec::from_iter((0..count).map(literal))));
        }
        steps.push((StepKind::Add, vec![]));
        for encoding in [Text, Binary] {
            for trailer in ["", "UNSAT\n", "done\n", "s UNSATISFIABLE\n"] {
                let bytes = [&encode(&steps, encoding), trailer.as_bytes()].concat();
                assert_eq!(confirmed(&bytes, Lrat), Drat, "{}", bytes.escape_ascii());
            }
        }
    }
}

#[test]
fn a_long_start_that_tells_nothing_is_read_past() {
    let (banner, deletions) = (b"c hello\n".repeat(20_000), b"d\x02\0".repeat(50_000));
    for start in [banner, deletions] {
        for format in [Drat, Lrat] {
            let bytes = [&start[..], &example(format, Binary)].concat();
            assert_eq!(confirmed(bytes, Lrat), format);
        }
    }
}

#[test]
fn an_error_during_the_look_comes_in_its_turn() {
    let (format, mut read) = Lrat.confirm(b"1 0\n".chain(Failing(ErrorKind::InvalidData)));
    let mut bytes = Vec::new();
    assert_eq!(
        read.read_to_end(&mut bytes).unwrap_err().kind(),
        ErrorKind::InvalidData
    );
    assert_eq!((format, &bytes[..]), (Drat, &b"1 0\n"[..]));
}
