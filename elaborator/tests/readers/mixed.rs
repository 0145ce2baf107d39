//! Proofs whose encoding changes between steps.

use std::io::{self, Read};

use drat2lrat_elaborator::Encoding::{self, Binary, Text};
use drat2lrat_elaborator::{Format, Operation, ProofReader, ProofStep, ProofWriter, StepBatch};
use fastrand::Rng;

use crate::Pipe;

/// A step without its place: its kind, literals and hints.
type Content = (Operation, Vec<i32>, Vec<i64>);

/// The steps, and then the error or else the guess at why the proof would fail.
fn read(bytes: impl Read, format: Format) -> (Vec<Content>, Option<String>) {
    let mut reader = ProofReader::new(bytes, format, None).with_changing_encoding(true);
    let (mut batch, mut steps) = (StepBatch::default(), Vec::new());
    loop {
        match reader.read_batch(&mut batch) {
            Ok(true) => {
                let content = |it: ProofStep| (it.kind, it.literals.into(), it.hints.into());
                steps.extend(batch.steps().map(content));
            }
            Ok(false) => return (steps, reader.suspicion().map(|it| it.to_string())),
            Err(error) => return (steps, Some(error.to_string())),
        }
    }
}

/// Reads whole, and in pieces that end everywhere. All must agree.
#[track_caller]
fn mixed(bytes: &[u8], format: Format) -> (Vec<Content>, Option<String>) {
    let whole = read(bytes, format);
    for size in [1, 97] {
        assert_eq!(read(Pipe(bytes, size), format), whole);
    }
    whole
}

fn written(steps: &[Content], format: Format, encoding: Encoding) -> Vec<u8> {
    let mut writer = ProofWriter::new(Vec::new(), format, encoding);
    for (kind, literals, hints) in steps {
        let mut step = ProofStep::new(*kind, literals);
        (step.id, step.hints) = (16, hints);
        writer.step(step).unwrap();
    }
    writer.finish().unwrap()
}

/// A step that repeats no literal. In binary, most of its bytes are blanks, digits and signs.
fn random_step(rng: &mut Rng, format: Format) -> Content {
    let mut literals: Vec<i32> = vec![16, 5, -4, -6, 24, -24, 25, -22, -49, 50, -48, 1000];
    rng.shuffle(&mut literals);
    literals.truncate(rng.usize(1..6));
    if rng.u8(..16) == 0 {
        literals.extend(100..200);
    }
    let ids = literals
        .iter()
        .map(|literal| literal.abs().into())
        .collect();
    match (rng.bool(), format.has_ids()) {
        (true, false) => (Operation::Add, literals, Vec::new()),
        (false, false) => (Operation::Delete, literals, Vec::new()),
        (true, true) => (Operation::Add, literals, ids),
        (false, true) => (Operation::DeleteIds, Vec::new(), ids),
    }
}

#[test]
fn writers_may_take_turns_at_any_step() {
    use Format::{Dpr, Drat, Dsr, Lpr, Lrat, Lsr};
    for seed in 0..1200 {
        let rng = &mut Rng::with_seed(seed);
        let format = [Drat, Dpr, Dsr, Lrat, Lpr, Lsr][seed as usize % 6];
        let (mut steps, mut bytes) = (Vec::new(), Vec::new());
        for _ in 0..rng.usize(2..8) {
            let turn = Vec::from_iter((0..rng.usize(1..20)).map(|_| random_step(rng, format)));
            let log = rng.choice(["", "", "c a writer\n", "o proof\n"]).unwrap();
            bytes.extend(log.bytes());
            bytes.extend(written(&turn, format, rng.choice([Text, Binary]).unwrap()));
            steps.extend(turn);
        }
        assert_eq!(mixed(&bytes, format).0, steps, "seed {seed}");
    }
}

#[test]
fn a_binary_deletion_is_binary_unless_it_spells_a_whole_one_in_text() {
    let spellings: [&[i32]; 5] = [
        &[16],
        &[16, 24, 5],
        &[16, 24, 5, 25, 7],
        &[16, 25, 16],
        &[16, 25, 16, 24, 7],
    ];
    let padding = vec![(Operation::Delete, vec![1, 2, 3], Vec::new()); 40];
    for literals in spellings {
        let deletion = [(Operation::Delete, literals.to_vec(), Vec::new())];
        for (before, after) in [(Text, Text), (Text, Binary), (Binary, Text)] {
            for padding in [&[], &padding[..]] {
                let turns = [(padding, before), (&deletion, Binary), (padding, after)];
                let bytes = turns.map(|(steps, encoding)| written(steps, Format::Drat, encoding));
                let steps = [padding, &deletion, padding].concat();
                assert_eq!(mixed(&bytes.concat(), Format::Drat), (steps, None));
            }
        }
    }
}

/// A writer that never goes on.
struct Stalled;

impl Read for Stalled {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        panic!("the reader waits");
    }
}

#[test]
fn a_step_is_handed_on_without_waiting_for_the_next() {
    for bytes in [&b"d 1 0\n"[..], b"d 0\n\0", b"a\x02\0", b"1 0\n"] {
        let reader = ProofReader::new(bytes.chain(Stalled), Format::Drat, None);
        let mut reader = reader.with_changing_encoding(true);
        assert!(reader.read_batch(&mut StepBatch::default()).unwrap());
    }
}

#[test]
fn what_is_a_step_in_neither_encoding_is_an_error_in_its_place() {
    for (bytes, steps, message) in [
        (&b"1 0\nd 1 ? 0\n2 0\n"[..], 1, "line 2"),
        (b"1 0\na 2 0\n", 1, "line 2"),
        (b"1 0\na\x04\0?\x04\0", 2, "byte 7"),
        (b"a\x04\x001 0\n2 ? 0\n", 2, "line 2"),
        (b"o 1 1 2 0\no 2 -1 0\na 3 2 0 l 2 1 0\n", 0, "--from frat"),
    ] {
        let (read, error) = mixed(bytes, Format::Drat);
        let error = error.unwrap();
        assert_eq!(read.len(), steps, "{error}");
        assert!(
            error.contains(message) && !error.contains("followed by"),
            "{error}"
        );
    }
}
