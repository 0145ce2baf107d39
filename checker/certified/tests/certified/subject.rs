//! What the shared tests test: the proved checker, held to the hand-written one.

use std::io::{self, Read};

pub use drat2lrat_certified::check_model;
use drat2lrat_checker::{Error, Options, Refusal, Report, Verdict};

pub const NAME: &str = "drat2lrat-certified";
pub const PROGRAM: &str = env!("CARGO_BIN_EXE_drat2lrat-certified");
pub const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/cases");

pub fn check(
    formula: impl Read,
    proof: impl Read,
    target: Option<&mut dyn Read>,
) -> Result<Report, Error> {
    check_with(formula, proof, target, &Options::default())
}

pub fn check_with(
    formula: impl Read,
    proof: impl Read,
    target: Option<&mut dyn Read>,
    options: &Options,
) -> Result<Report, Error> {
    let (formula, proof) = (Recording::of(formula), Recording::of(proof));
    let target = target.map(Recording::of);
    let [mut first, mut second] = [(); 2].map(|()| target.as_ref().map(Recording::play));
    let [first, second] = [&mut first, &mut second].map(|it| it.as_mut().map(|it| it as _));

    let proved = drat2lrat_certified::check_with(formula.play(), proof.play(), first, options);
    let other = drat2lrat_checker::check_with(formula.play(), proof.play(), second, options);
    assert_eq!(
        summary(&proved),
        summary(&other),
        "{}",
        proof.bytes.escape_ascii()
    );
    proved
}

/// All of a result, but for which of several faults of one step is named.
fn summary(result: &Result<Report, Error>) -> String {
    match result {
        Ok(report) => {
            let verdict = match &report.verdict {
                Verdict::Refused(Refusal::InvalidStep {
                    step,
                    position,
                    lemma,
                    ..
                }) => {
                    format!("{step} {position} {lemma:?}")
                }
                verdict => format!("{verdict:?}"),
            };
            let rest = (&report.warnings, &report.advice, report.statistics);
            format!("{verdict} {rest:?}")
        }
        Err(error) => format!("{:?} {error}", error.input),
    }
}

/// The bytes of a reader, and the failure after them if there was one.
struct Recording {
    bytes: Vec<u8>,
    failure: Option<io::Error>,
}

impl Recording {
    fn of(mut reader: impl Read) -> Self {
        let mut bytes = Vec::new();
        let failure = reader.read_to_end(&mut bytes).err();
        Recording { bytes, failure }
    }

    fn play(&self) -> impl Read {
        self.bytes.as_slice().chain(Ending(self.failure.as_ref()))
    }
}

struct Ending<'a>(Option<&'a io::Error>);

impl Read for Ending<'_> {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        let again = |error: &io::Error| Err(io::Error::new(error.kind(), error.to_string()));
        self.0.map_or(Ok(0), again)
    }
}
