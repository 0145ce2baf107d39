//! What the tests share. The crate has no dependencies, not even for tests.

pub mod generate;
pub mod naive;
pub mod program;

use drat2lrat_checker::{Error, Format, Options, Report, Verdict};

use crate::subject::{check, check_with};

pub type Clause = Vec<i32>;

pub const FORMATS: [Format; 3] = [Format::Lrat, Format::Lpr, Format::Lsr];

/// All four clauses over two variables.
pub const FULL: &str = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
/// A refutation of [`FULL`].
pub const REFUTATION: &str = "5 2 0 1 2 0\n6 0 5 3 4 0\n";

pub fn run(formula: impl AsRef<[u8]>, proof: impl AsRef<[u8]>) -> Result<Report, Error> {
    check(formula.as_ref(), proof.as_ref(), None)
}

pub fn run_as(
    format: Format,
    formula: impl AsRef<[u8]>,
    proof: impl AsRef<[u8]>,
) -> Result<Report, Error> {
    check_with(
        formula.as_ref(),
        proof.as_ref(),
        None,
        &Options::new(format),
    )
}

pub fn run_to(formula: &str, proof: impl AsRef<[u8]>, target: &str) -> Result<Report, Error> {
    let mut target = target.as_bytes();
    check(formula.as_bytes(), proof.as_ref(), Some(&mut target))
}

/// The outcome as a user would read it.
pub fn describe(result: Result<Report, Error>) -> String {
    match result.map(|report| report.verdict) {
        Ok(Verdict::Refuted) => "refuted".into(),
        Ok(Verdict::Transformed) => "transformed".into(),
        Ok(Verdict::Refused(refusal)) => refusal.to_string(),
        Err(error) => format!("{:?}, {error}", error.input),
    }
}

#[derive(Clone, Debug)]
pub enum Step {
    Add {
        id: i64,
        /// The lemma and its witness, as they are written.
        literals: Vec<i32>,
        hints: Vec<i64>,
    },
    Delete(Vec<i64>),
}

fn line<T: ToString>(numbers: &[T]) -> String {
    let words = numbers.iter().map(|number| number.to_string() + " ");
    words.collect::<String>() + "0"
}

pub fn dimacs(formula: &[Clause]) -> String {
    let clauses = formula.iter().map(|clause| line(clause) + "\n");
    format!("p cnf {} {}\n", i32::MAX, formula.len()) + &clauses.collect::<String>()
}

pub fn text(proof: &[Step]) -> Vec<u8> {
    let lines = proof.iter().map(|step| match step {
        Step::Add {
            id,
            literals,
            hints,
        } => format!("{id} {} {}\n", line(literals), line(hints)),
        Step::Delete(ids) => format!("1 d {}\n", line(ids)),
    });
    lines.collect::<String>().into()
}

pub fn binary(proof: &[Step], format: Format) -> Vec<u8> {
    let is_lsr = format == Format::Lsr;
    let mut bytes = Vec::new();
    for step in proof {
        let (kind, numbers) = match step {
            Step::Add {
                id,
                literals,
                hints,
            } => {
                let literals = literals.iter().map(|&literal| literal.into()).collect();
                let numbers = [vec![*id], literals, vec![0], hints.clone()].concat();
                (if is_lsr { 3 } else { b'a' }, numbers)
            }
            Step::Delete(ids) if is_lsr => (4, [&[1], &ids[..]].concat()),
            Step::Delete(ids) => (b'd', ids.clone()),
        };
        bytes.push(kind);
        for number in numbers.into_iter().chain([0]) {
            let mut code = 2 * number.unsigned_abs() + u64::from(number < 0);
            while code >= 0x80 {
                bytes.push(code as u8 | 0x80);
                code >>= 7;
            }
            bytes.push(code as u8);
        }
    }
    bytes
}

/// A seeded generator of random numbers (SplitMix64).
pub struct Rng(pub u64);

impl Rng {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.next() % bound as u64) as usize
    }

    pub fn one_in(&mut self, cases: usize) -> bool {
        self.below(cases) == 0
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for index in 1..items.len() {
            items.swap(index, self.below(index + 1));
        }
    }
}
