//! A seeded mutation fuzzer for the readers. For a long run:
//!
//! ```sh
//! DRAT2LRAT_FUZZ_RUNS=5000000 cargo test --release -p drat2lrat-checker --test fuzz
//! ```

mod support;

use drat2lrat_checker::Verdict;
use support::generate::instance;
use support::{Rng, binary, describe, dimacs, naive, run, text};

const MUTANTS_PER_SEED: u64 = 50;

/// Bytes that mean something to one of the readers.
const PIECES: [&[u8]; 20] = [
    b"0",
    b" 0 ",
    b"-",
    b"+",
    b"d",
    b"a",
    b"c",
    b"%",
    b"p cnf 1 1 ",
    b"\n",
    b"\r",
    b"\t",
    b"\0",
    b"\x01",
    b"\x80",
    b"\xff\xff\xff\xff\xff",
    b"2147483647",
    b"4294967297",
    b"9223372036854775807",
    b"18446744073709551617",
];

fn mutate(rng: &mut Rng, bytes: &mut Vec<u8>) {
    let at = rng.below(bytes.len() + 1);
    let end = bytes.len().min(at + 1 + rng.below(4));
    match rng.below(8) {
        0 => bytes.truncate(at),
        1 | 2 => _ = bytes.drain(at..end),
        3 => _ = bytes.splice(at..end, [rng.next() as u8]),
        4 => _ = bytes.splice(at..at, bytes[at..end].to_vec()),
        _ => _ = bytes.splice(at..at, rng.pick(&PIECES).to_vec()),
    }
}

/// Tabs for spaces, which keeps the scanner off its shortcut.
fn with_tabs(text: &[u8]) -> Vec<u8> {
    let tab = |&byte| if byte == b' ' { b'\t' } else { byte };
    text.iter().map(tab).collect()
}

#[test]
fn mutated_bytes_cause_no_panic_and_no_false_refutation() {
    let runs = std::env::var("DRAT2LRAT_FUZZ_RUNS").map_or(40_000, |runs| runs.parse().unwrap());
    let (mut refuted, mut errors) = (0, 0);
    for seed in 0..runs / MUTANTS_PER_SEED {
        let rng = &mut Rng(seed);
        let instance = instance(rng);
        let formula = dimacs(&instance.formula).into_bytes();
        let proofs = [text(&instance.proof), binary(&instance.proof)];
        for _ in 0..MUTANTS_PER_SEED {
            let (mut formula, mut proof) = (formula.clone(), rng.pick(&proofs));
            for _ in 0..=rng.below(3) {
                let victim = if rng.one_in(3) {
                    &mut formula
                } else {
                    &mut proof
                };
                mutate(rng, victim);
            }

            let result = run(&formula, &proof);
            errors += u64::from(result.is_err());
            if matches!(&result, Ok(report) if report.verdict == Verdict::Refuted) {
                let clauses = naive::parse_dimacs(&formula);
                assert!(!naive::is_satisfiable(&clauses), "seed {seed}");
                refuted += 1;
            }
            let message = describe(result);
            assert!(message.bytes().all(|byte| matches!(byte, b' '..=b'~')));
            if !matches!(proof[..], [b'a' | b'd', ..]) {
                let plain = describe(run(with_tabs(&formula), with_tabs(&proof)));
                assert_eq!(message, plain, "seed {seed}");
            }
        }
    }
    assert!(refuted > runs / 100 && errors > runs / 100);
}
