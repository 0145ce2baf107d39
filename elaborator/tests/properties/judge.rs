//! Gets the outputs of a proof, and holds its certificate to the checker and to the promised form.

use std::cell::Cell;

use drat2lrat_checker::{self as checker, Verdict};
use drat2lrat_elaborator::{Core, Encoding, Error, Format, Literals, Options, Outcome, Proof};

use crate::support::{Case, Clause, dimacs, form};

pub fn read(
    formula: &[Clause],
    proof: &[u8],
    target: Option<&[Clause]>,
    options: &Options,
) -> Proof {
    let (formula, target) = (dimacs(formula), target.map(dimacs));
    let target = target.as_ref().map(String::as_bytes);
    Proof::read(formula.as_bytes(), proof, target, options, &()).unwrap()
}

pub fn core<'a>(proof: &'a Proof, options: &Options) -> Core<'a> {
    match proof.elaborate(options, &()).unwrap() {
        Outcome::Verified(core) => core,
        other => panic!("a valid proof is refused: {other:?}"),
    }
}

pub fn bytes(write: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    bytes
}

pub fn text(write: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>) -> String {
    String::from_utf8(bytes(write)).unwrap()
}

pub fn drat(core: &Core, literals: Literals) -> String {
    text(|out| core.to_drat(literals, &())?.write(out, Encoding::Text))
}

pub fn lrat(core: &Core) -> String {
    text(|out| core.write_lrat(out, Encoding::Text, &()))
}

/// The trusted checker's verdict on a certificate for the format and the assumptions of `options`.
pub fn check(
    formula: &[Clause],
    proof: &[u8],
    target: Option<&[Clause]>,
    options: &Options,
) -> Verdict {
    let format = match options.format.certificate() {
        Format::Lpr => checker::Format::Lpr,
        Format::Lsr => checker::Format::Lsr,
        _ => checker::Format::Lrat,
    };
    let options = checker::Options::new(format).assuming(options.assumptions.clone());
    let target = target.map(dimacs);
    let mut target = target.as_ref().map(String::as_bytes);
    let target = target.as_mut().map(|target| target as _);
    let report = checker::check_with(dimacs(formula).as_bytes(), proof, target, &options);
    report.unwrap().verdict
}

/// The formula with the assumptions of `options`.
pub fn assuming(formula: &[Clause], options: &Options) -> Vec<Clause> {
    let units = options.assumptions.iter().map(|&lit| vec![lit]);
    formula.iter().cloned().chain(units).collect()
}

/// The text certificate of a core, once it has the promised form and the checker accepts it in both
/// encodings.
pub fn certificate(
    core: &Core,
    formula: &[Clause],
    target: Option<&[Clause]>,
    options: &Options,
) -> String {
    let text = lrat(core);
    form::assert_form_as(options.format, &assuming(formula, options), target, &text);
    let binary = bytes(|out| core.write_lrat(out, Encoding::Binary, &()));
    for proof in [text.as_bytes(), &binary] {
        let verdict = check(formula, proof, target, options);
        assert!(
            !matches!(verdict, Verdict::Refused(_)),
            "{verdict:?}\n{text}"
        );
    }
    text
}

/// The [`certificate`] of a case, if it verifies.
pub fn verified(case: &Case, target: Option<&[Clause]>, options: &Options) -> Option<String> {
    let proof = case.load(target, options);
    let Outcome::Verified(core) = proof.elaborate(options, &()).unwrap() else {
        return None;
    };
    Some(certificate(&core, &case.formula, target, options))
}

/// Counts how often a property met some kind of case. One that it never meets shows nothing.
#[derive(Default)]
pub struct Seen(Cell<usize>);

impl Seen {
    pub fn add(&self, count: impl Into<usize>) {
        self.0.set(self.0.get() + count.into());
    }

    pub fn assert_often(&self, what: &str) {
        assert!(self.0.get() >= 5, "only {} {what}", self.0.get());
    }
}
