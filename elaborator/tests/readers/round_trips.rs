//! Seeded random steps are written, scattered over lines and comments, and read back.

use drat2lrat_elaborator::Encoding::{Binary, Text};
use drat2lrat_elaborator::{
    Encoding, Format, FratWriter, HintedKind, HintedStep, LratStep, LratWriter, Position, StepKind,
};
use fastrand::Rng;

use crate::{Contents, OwnedHinted, encode, formula, hinted, proof};

type Steps = Vec<(StepKind, Vec<i32>)>;

fn random_steps(rng: &mut Rng, kinds: &[StepKind]) -> Steps {
    // In binary, these literals are the bytes of blanks, digits, a sign, a comment and a `d`.
    const TEXT_LIKE: [i32; 9] = [16, 5, -4, -6, 24, -24, -22, -49, 50];
    let largest = i32::MAX >> rng.u32(..31);
    let text_like = rng.u8(..4) == 0;
    let literal = |rng: &mut Rng| match (text_like, rng.bool()) {
        (true, _) => rng.choice(TEXT_LIKE).unwrap(),
        (false, true) => rng.i32(1..=largest),
        (false, false) => -rng.i32(1..=largest),
    };
    (0..rng.usize(1..16))
        .map(|_| {
            let kind = *rng.choice(kinds).unwrap();
            (kind, (0..rng.usize(..8)).map(|_| literal(rng)).collect())
        })
        .collect()
}

/// Replaces some blanks by runs of blanks and comments.
fn scatter(rng: &mut Rng, text: &[u8]) -> Vec<u8> {
    const GAPS: [&[u8]; 7] = [
        b"  ",
        b"\t",
        b"\n",
        b"\r\n",
        b" \n\n",
        // The word `c` after an id of LRAT would make a comment of the id too.
        b" c1 0\n",
        b"\nc\xff\0\n",
    ];
    let mut scattered = Vec::new();
    for &byte in text {
        if byte.is_ascii_whitespace() && rng.u8(..4) == 0 {
            scattered.extend(rng.choice(GAPS).unwrap());
        } else {
            scattered.push(byte);
        }
    }
    scattered
}

fn without_positions(contents: Contents) -> Steps {
    let steps = contents.steps.into_iter();
    steps.map(|step| (step.0, step.1)).collect()
}

#[test]
fn formulas_are_read_back() {
    for mut rng in (0..5000).map(Rng::with_seed) {
        let clauses = random_steps(&mut rng, &[StepKind::Add]);
        let mut bytes = format!("p cnf 9 {}\n", clauses.len()).into_bytes();
        bytes.extend(scatter(&mut rng, &encode(&clauses, Text)));
        assert_eq!(without_positions(formula(&bytes).unwrap()), clauses);
    }
}

#[test]
fn proofs_without_ids_are_read_back() {
    for mut rng in (0..10_000).map(Rng::with_seed) {
        let steps = random_steps(&mut rng, &[StepKind::Add, StepKind::Delete]);
        for bytes in [
            scatter(&mut rng, &encode(&steps, Text)),
            encode(&steps, Binary),
        ] {
            let read_back = proof(&bytes).map(without_positions);
            assert_eq!(read_back.as_ref(), Ok(&steps), "{}", bytes.escape_ascii());
        }
    }
}

/// A number of any length, from 1 to `limit`.
fn number(rng: &mut Rng, limit: i64) -> i64 {
    (rng.i64(limit / 2..=limit) >> rng.u32(..=limit.ilog2())).max(1)
}

/// Up to 40 numbers, so that some lists span several blocks of the fast path.
fn numbers(rng: &mut Rng, limit: i64, signs: &[i64]) -> Vec<i64> {
    let count = rng.usize(..40) >> rng.u32(..4);
    Vec::from_iter((0..count).map(|_| number(rng, limit) * rng.choice(signs).unwrap()))
}

/// A step as the reader of `format` gives it, but for its position and the id of an LRAT deletion.
fn random_hinted(rng: &mut Rng, format: Format) -> OwnedHinted {
    use HintedKind::{Add, Delete, Finalise, Original, Relocate};
    let id = number(rng, i64::MAX);
    let literals = numbers(rng, i32::MAX.into(), &[1, -1]);
    let mut literals = Vec::from_iter(literals.iter().map(|&literal| literal as i32));
    literals.truncate(format.witnesses().clause(&literals).len());
    let (hints, ids) = (
        numbers(rng, i64::MAX, &[1, -1]),
        numbers(rng, i64::MAX, &[1]),
    );
    let (kind, id, literals, hints) = match (format, rng.u8(..6)) {
        (_, 0 | 1) => (Add, id, literals, hints),
        (Format::Frat, 2) => (Original, id, literals, vec![]),
        (Format::Frat, 3) => (Finalise, id, literals, vec![]),
        (Format::Frat, 4) => (Relocate, 0, vec![], ids.repeat(2)),
        (Format::Frat, _) => (Delete, id, literals, vec![id]),
        _ => (Delete, 0, vec![], ids),
    };
    (kind, id.unsigned_abs(), literals, hints, Position::Line(0))
}

pub fn encode_hinted(steps: &[OwnedHinted], format: Format, encoding: Encoding) -> Vec<u8> {
    let mut frat = FratWriter::new(Vec::new(), encoding);
    let mut lrat = LratWriter::new(Vec::new(), encoding, 0).with_format(format);
    for &(kind, id, ref literals, ref hints, position) in steps {
        let ids = &Vec::from_iter(hints.iter().map(|hint| hint.unsigned_abs()));
        let written = match (format, kind) {
            (Format::Frat, _) => frat.step(HintedStep {
                kind,
                id,
                literals,
                hints,
                position,
            }),
            (_, HintedKind::Delete) => lrat.step(LratStep::Delete { ids }),
            _ => lrat.step(LratStep::Add {
                id,
                literals,
                hints,
            }),
        };
        written.unwrap();
    }
    [frat.finish().unwrap(), lrat.finish().unwrap()].concat()
}

#[test]
fn proofs_with_ids_are_read_back() {
    for mut rng in (0..2000).map(Rng::with_seed) {
        let format = rng
            .choice([Format::Lrat, Format::Lsr, Format::Frat])
            .unwrap();
        let steps = Vec::from_iter((0..rng.usize(1..12)).map(|_| random_hinted(&mut rng, format)));
        let text = encode_hinted(&steps, format, Text);
        // A zero byte in a comment before the first number would make it binary FRAT.
        let first = text
            .windows(2)
            .position(|pair| pair[0].is_ascii_digit() && pair[1] == b' ');
        let (head, tail) = text.split_at(first.map_or(text.len(), |digit| digit + 2));
        let scattered = [head, &scatter(&mut rng, tail)].concat();
        for bytes in [scattered, text, encode_hinted(&steps, format, Binary)] {
            let mut contents = hinted(&bytes, format);
            assert_eq!(contents.error, None, "{}", bytes.escape_ascii());
            for step in &mut contents.steps {
                step.4 = Position::Line(0);
                if format != Format::Frat && step.0 == HintedKind::Delete {
                    step.1 = 0;
                }
            }
            assert_eq!(contents.steps, steps, "{}", bytes.escape_ascii());
        }
    }
}
