//! The `t` steps of DRAT, DPR and DSR.

use drat2lrat_elaborator::{
    Encoding, Format, Operation, ProofReader, ProofStep, ProofWriter, StepBatch,
};

use crate::{Pipe, proof};

type Steps = Vec<(Operation, Vec<i32>)>;

/// Reads a proof whole, and byte by byte, which keeps the fast path out. Both must agree.
fn trusting(bytes: &[u8], format: Format) -> Result<Steps, String> {
    let [whole, trickled] = [usize::MAX, 1].map(|piece| {
        let mut reader =
            ProofReader::new(Pipe(bytes, piece), format, None).with_trusted_clauses(true);
        let (mut batch, mut steps) = (StepBatch::default(), Vec::new());
        while reader.read_batch(&mut batch).map_err(|it| it.to_string())? {
            steps.extend(batch.steps().map(|it| (it.kind, it.literals.to_vec())));
        }
        Ok(steps)
    });
    assert_eq!(whole, trickled);
    whole
}

#[test]
fn a_trusted_clause_is_read_as_it_is_written_wherever_it_stands() {
    // In binary, 16 is a space and 58 is the letter t.
    let mut steps = vec![
        (Operation::Trust, vec![16, 58, -1]),
        // As a lemma of DSR, this would have half a pair.
        (Operation::Trust, vec![3, 3, 3, 4]),
        (Operation::Add, vec![58]),
        (Operation::Trust, vec![]),
        (Operation::Delete, vec![-1, 16, 58]),
    ];
    for format in [Format::Drat, Format::Dpr, Format::Dsr] {
        for encoding in [Encoding::Text, Encoding::Binary].repeat(5) {
            steps.rotate_left(usize::from(encoding == Encoding::Text));
            let mut writer = ProofWriter::new(Vec::new(), format, encoding);
            for (kind, literals) in &steps {
                writer.step(ProofStep::new(*kind, literals)).unwrap();
            }
            assert_eq!(
                trusting(&writer.finish().unwrap(), format),
                Ok(steps.clone())
            );
        }
    }
}

#[test]
fn unless_it_is_asked_for_it_is_an_error_that_names_the_option_and_the_place() {
    for (bytes, place) in [
        (&b"t 1 0\n"[..], "line 1"),
        (b"1 0\nt 1 0\n", "line 2"),
        (b"t\x02\0", "byte 0"),
        (b"a\x02\0t\x02\0", "byte 3"),
    ] {
        let error = proof(bytes).unwrap_err();
        assert!(
            error.contains("--trust") && error.contains(place),
            "{error}"
        );
    }
}

#[test]
fn a_word_that_starts_with_t_is_no_step() {
    for text in ["total time: 3 s\n", "1 0\ntrue 0\n"] {
        let error = proof(text).unwrap_err();
        assert!(!error.contains("--trust"), "{error}");
    }
    let error = trusting(b"1 2\nt 3 0\n", Format::Drat).unwrap_err();
    assert!(
        error.contains("line 2") && error.contains("closing 0"),
        "{error}"
    );
}

#[test]
fn in_frat_it_stays_a_counter_and_formats_with_ids_cannot_write_it() {
    let steps = trusting(b"o 1 1 0\nt 1 0\na 2 0\n", Format::Frat).unwrap();
    assert_eq!(
        steps,
        [(Operation::Original, vec![1]), (Operation::Add, vec![])]
    );
    for format in [Format::Frat, Format::Lrat] {
        let mut writer = ProofWriter::new(Vec::new(), format, Encoding::Text);
        assert!(writer.step(ProofStep::trust(&[1])).is_err());
    }
}

#[test]
fn a_proof_that_starts_with_it_is_drat_whatever_its_suffix() {
    for format in [Format::Frat, Format::Lrat] {
        assert_eq!(format.confirm(&b"t 1 2 0\n1 0\n0\n"[..]).0, Format::Drat);
    }
}
