//! Seeded random files, whole and mutated. `DRAT2LRAT_FUZZ_ROUNDS` sets the length of the run.

use drat2lrat_elaborator::Encoding::{Binary, Text};
use drat2lrat_elaborator::{Input, StepKind};
use fastrand::Rng;

use crate::{Contents, Pipe, encode, formula, proof, read_formula, read_proof};

type Steps = Vec<(StepKind, Vec<i32>)>;

fn seeded_rounds() -> impl Iterator<Item = Rng> {
    let rounds = std::env::var("DRAT2LRAT_FUZZ_ROUNDS").map_or(10_000, |text| {
        text.parse().expect("DRAT2LRAT_FUZZ_ROUNDS is a number")
    });
    (0..rounds).map(Rng::with_seed)
}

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

/// Replaces each blank by a random run of blanks and comments.
fn scatter(rng: &mut Rng, text: &[u8]) -> Vec<u8> {
    const GAPS: [&[u8]; 7] = [
        b"  ",
        b"\t",
        b"\n",
        b"\r\n",
        b" \n\n",
        b" c 1 0\n",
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

fn mutate(rng: &mut Rng, bytes: &mut Vec<u8>) {
    const PIECES: &[u8] =
        b"0|-|d |c|\r|\n|\0|%\n|s |p cnf |2147483648|99999999|\xff\xff\xff\xff|\x80|\x01|/|:";
    let pieces: Vec<&[u8]> = PIECES.split(|&byte| byte == b'|').collect();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + rng.usize(..4));
        let replacement = match rng.u8(..8) {
            0 => return bytes.truncate(start),
            1 => Vec::new(),
            2 => vec![rng.u8(..)],
            3 => bytes[rng.usize(..=start)..start].to_vec(),
            _ => rng.choice(&pieces).unwrap().to_vec(),
        };
        bytes.splice(start..end, replacement);
    }
}

fn without_positions(contents: Contents) -> Steps {
    contents
        .steps
        .into_iter()
        .map(|step| (step.0, step.1))
        .collect()
}

/// Any bytes give either true literals, or one printable line that starts with a place.
fn assert_well_behaved(result: &Result<Contents, String>) {
    match result {
        Ok(contents) => {
            let mut literals = contents.steps.iter().flat_map(|step| &step.1);
            assert!(literals.all(|&literal| literal != 0 && literal != i32::MIN));
        }
        Err(message) => {
            assert!(message.starts_with("line ") || message.starts_with("byte "));
            assert!(message.bytes().all(|byte| (b' '..=b'~').contains(&byte)));
        }
    }
}

#[test]
fn formulas_are_read_back_and_their_mutants_do_no_harm() {
    for mut rng in seeded_rounds() {
        let clauses = random_steps(&mut rng, &[StepKind::Add]);
        let mut bytes = format!("p cnf 9 {}\n", clauses.len()).into_bytes();
        bytes.extend(scatter(&mut rng, &encode(&clauses, Text)));
        assert_eq!(without_positions(formula(&bytes).unwrap()), clauses);

        mutate(&mut rng, &mut bytes);
        let result = formula(&bytes);
        assert_well_behaved(&result);
        assert_eq!(
            result,
            read_formula(Pipe(&bytes, rng.usize(2..200)), Input::Formula)
        );
    }
}

#[test]
fn proofs_are_read_back_and_their_mutants_do_no_harm() {
    for mut rng in seeded_rounds() {
        let steps = random_steps(&mut rng, &[StepKind::Add, StepKind::Delete]);
        for mut bytes in [
            scatter(&mut rng, &encode(&steps, Text)),
            encode(&steps, Binary),
        ] {
            let read_back = proof(&bytes).map(without_positions);
            assert_eq!(read_back.as_ref(), Ok(&steps), "{}", bytes.escape_ascii());

            mutate(&mut rng, &mut bytes);
            for encoding in [None, Some(Text), Some(Binary)] {
                let result = read_proof(&bytes[..], encoding);
                assert_well_behaved(&result);
                for piece in [1, rng.usize(2..200)] {
                    assert_eq!(result, read_proof(Pipe(&bytes, piece), encoding));
                }
            }
        }
    }
}
