//! Claims on paths and readers, their reports, and their outputs.

use std::io::{self, Read, Write};

use drat2lrat::{
    Certifier, CheckOptions, Claim, Control, CorePart, Encoding, Error, Format, Input, Mode,
    Options, Outcome, Output, Outputs, Report, check_claim, elaborate_claim, verify_claim,
};
use flate2::write::GzEncoder;

use crate::support::Sandbox;

const CLAUSES: [[i32; 2]; 5] = [[1, 2], [-1, 2], [1, 3], [1, -2], [-1, -2]];

fn claim(proof: &'static str) -> Claim {
    let formula = Input::clauses("formula", &CLAUSES).unwrap();
    Claim::new(formula, Input::bytes("proof", proof))
}

fn verified(claim: Claim, options: &Options) -> Result<Report, Error> {
    verify_claim(claim, options, Outputs::default(), &Control::default())
}

fn checked(claim: Claim) -> Result<Report, Error> {
    check_claim(claim, &CheckOptions::default(), &Control::default())
}

#[test]
fn a_report_has_the_counts_of_elaborator_and_checker() {
    let sandbox = Sandbox::with_case("paper-rat");
    let claim = Claim::new(sandbox.path("f.cnf"), sandbox.path("p.drat"));
    let report = verified(claim, &Options::default()).unwrap();
    let Outcome::Verified(success) = report.outcome else {
        panic!("{report:?}");
    };
    assert!(!success.is_transformation() && success.certified_by().is_none());
    assert_eq!(report.summary.unwrap().lemmas, 3);
    assert_eq!(report.core.unwrap().rat_lemmas, 1);
    assert_eq!(report.checked.unwrap().clauses, 8);
    assert_eq!(report.failed_assumptions, None);
}

#[test]
fn without_a_checker_nothing_is_verified() {
    let (options, control) = (Options::default(), Control::default());
    let report = elaborate_claim(claim("2 0\n"), &options, Outputs::default(), &control).unwrap();
    assert_eq!(report.outcome, Outcome::Elaborated);
    assert!(!report.is_verified() && report.failure().is_none());
}

#[test]
fn a_wrong_proof_is_a_report_and_is_explained_on_request() {
    let mut options = Options::default();
    for explain in [false, true] {
        options.explain = explain;
        let report = verified(claim("d 1 2 0\n2 0\n0\n"), &options).unwrap();
        assert_eq!(report.failure().unwrap().step.as_ref().unwrap().number, 2);
        assert_eq!(report.explanation.is_some(), explain);
        assert!(!report.is_verified());
    }
}

#[test]
fn a_target_makes_the_success_a_transformation() {
    let mut claim = claim("6 2 0 1 2 0\n");
    claim.target = Some(Input::clauses("target", &[[2]]).unwrap());
    let outcome = checked(claim).unwrap().outcome;
    assert!(matches!(outcome, Outcome::Verified(success) if success.is_transformation()));
}

#[test]
fn a_writer_gets_a_certificate_that_a_compressed_reader_brings_back() {
    let mut packed = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let mut outputs = Outputs::default();
    outputs.lrat = Some(Output::writer("certificate", &mut packed));
    outputs.encoding = Some(Encoding::Binary);
    let report = verify_claim(
        claim("2 0\n"),
        &Options::default(),
        outputs,
        &Control::default(),
    );
    assert!(report.unwrap().is_verified());

    let mut claim = claim("");
    claim.proof = Input::bytes("certificate", packed.finish().unwrap());
    assert!(checked(claim).unwrap().is_verified());
}

#[test]
fn a_visitor_sees_the_core_of_an_accepted_proof_only() {
    let visited = |proof| {
        let (mut clauses, mut lemmas) = (Vec::new(), Vec::new());
        let mut visit = |part: CorePart<'_>| match part {
            CorePart::Clause(clause) => clauses.push(clause.to_vec()),
            CorePart::Lemma(lemma) => lemmas.push(lemma.to_vec()),
            _ => panic!("{part:?}"),
        };
        let mut outputs = Outputs::default();
        outputs.visitor = Some(&mut visit);
        let _ = verify_claim(
            claim(proof),
            &Options::default(),
            outputs,
            &Control::default(),
        );
        (clauses, lemmas)
    };
    let (mut clauses, lemmas) = visited("3 2 0\n2 0\n0\n");
    clauses
        .iter_mut()
        .for_each(|clause| clause.sort_by_key(|lit| lit.abs()));
    assert_eq!(clauses, [[1, 2], [-1, 2], [1, -2], [-1, -2]]);
    assert!(lemmas.contains(&vec![2]) && lemmas.iter().all(|lemma| lemma.len() < 2));
    assert_eq!(visited("3 2 0\n"), (vec![], vec![]));
}

#[test]
fn the_report_names_the_failed_assumptions() {
    let formula = Input::clauses("formula", &CLAUSES[..2]).unwrap();
    let mut claim = Claim::new(formula, Input::bytes("proof", ""));
    claim.assumptions = vec![7, -2];
    let report = verified(claim, &Options::default()).unwrap();
    assert!(report.is_verified());
    assert_eq!(report.failed_assumptions, Some(vec![-2]));
}

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::ConnectionReset.into())
    }
}

impl Write for Broken {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(io::ErrorKind::StorageFull.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn an_error_has_a_type_and_names_its_file() {
    for run in [checked, |claim| verified(claim, &Options::default())] {
        let error = run(claim("6 x 0\n")).unwrap_err();
        assert!(matches!(&error, Error::Malformed { name, .. } if name == "proof"));
        assert!(error.to_string().starts_with("proof: line 1: "), "{error}");

        let mut with_target = claim("");
        with_target.target = Some(Input::bytes("target", "p cnf 1 1\nx"));
        let error = run(with_target).unwrap_err();
        assert!(error.to_string().starts_with("target: line 2: "), "{error}");

        let error = run(Claim::new(Input::reader("socket", Broken), "/dev/null")).unwrap_err();
        assert!(
            error.to_string().starts_with("cannot read socket: "),
            "{error}"
        );
        let kind = io::ErrorKind::ConnectionReset;
        assert!(matches!(error, Error::Io { cause, .. } if cause.kind() == kind));
    }
    let mut outputs = Outputs::default();
    outputs.core = Some(Output::writer("disk", Broken));
    let error = verify_claim(
        claim("2 0\n"),
        &Options::default(),
        outputs,
        &Control::default(),
    );
    assert!(
        error
            .unwrap_err()
            .to_string()
            .starts_with("cannot write disk: ")
    );
}

#[test]
fn options_that_do_not_go_together_are_refused() {
    let refusal = |result: Result<Report, Error>| match result {
        Err(Error::Usage(message)) => message,
        other => panic!("{other:?}"),
    };
    let assuming = |literal, has_target: bool| {
        let mut claim = claim("");
        claim.assumptions = vec![1, literal];
        claim.target = has_target.then(|| Input::bytes("target", "p cnf 0 0\n"));
        claim
    };
    for run in [checked, |claim| verified(claim, &Options::default())] {
        assert!(refusal(run(assuming(0, false))).starts_with("cannot assume 0"));
        assert!(refusal(run(assuming(i32::MIN, false))).starts_with("cannot assume -2147483648"));
        assert!(refusal(run(assuming(2, true))).contains("takes no assumptions"));
    }

    let elaborated = |claim, options: &Options| {
        elaborate_claim(claim, options, Outputs::default(), &Control::default())
    };
    let mut options = Options::default();
    options.mode = Mode::Satisfiability;
    assert!(refusal(verified(claim(""), &options)).contains("has no certificate"));
    assert!(refusal(elaborated(assuming(2, false), &options)).contains("nor assumptions"));
    (options.mode, options.format) = (Mode::Backward, Some(Format::Dsr));
    options.certified = Some(Certifier::CakeLpr);
    assert!(refusal(verified(claim(""), &options)).contains("cannot take DSR"));
    assert!(refusal(elaborated(claim(""), &options)).contains("only in verify and check"));
}
