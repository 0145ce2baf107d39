//! The function behind the command.

use std::path::PathBuf;

use drat2lrat::testing::{FaultKind, TestOptions, TestReport, test_solver};
use drat2lrat::{Control, Error, Format, Input, Limits, Monitor};
use rustix::process::{Pid, test_kill_process};

use crate::FULL;
use crate::support::Sandbox;

/// Tests a script, in which `$1` is the formula, `$2` the proof, and `$0` the sandbox.
fn test(sandbox: &Sandbox, script: &str, control: &Control) -> Result<TestReport, Error> {
    let mut options = TestOptions::default();
    options.out = sandbox.path("findings");
    let here = sandbox.path("");
    let solver = [
        "sh",
        "-c",
        script,
        here.to_str().unwrap(),
        "{cnf}",
        "{proof}",
    ];
    test_solver(&solver, vec![Input::bytes("full", FULL)], &options, control)
}

#[test]
fn a_finding_holds_both_formulas_and_the_explanation() {
    let sandbox = Sandbox::new();
    let script = "printf 'd 1 2 0\\n2 0\\n0\\n' > \"$2\"; echo s UNSATISFIABLE";
    let report = test(&sandbox, script, &Control::default()).unwrap();
    assert_eq!((report.runs, report.failed), (1, 1));
    let finding = &report.findings[0];
    assert_eq!(
        (finding.kind, &*finding.source),
        (FaultKind::WrongProof, "full")
    );
    assert_eq!(finding.original.clauses.len(), 4);
    assert!(finding.formula.clauses.is_empty() && finding.explanation.is_some());
    assert_eq!(finding.folder, sandbox.path("findings/wrong-proof"));
}

#[test]
fn a_cancellation_kills_the_solver_and_leaves_nothing() {
    struct OnceItExists(PathBuf);
    impl Monitor for OnceItExists {
        fn is_cancelled(&self) -> bool {
            self.0.exists()
        }
    }
    let sandbox = Sandbox::new();
    let control = Control::new(Limits::default(), OnceItExists(sandbox.path("started")));
    let script = "cd \"$0\"; echo $$ \"$1\" > note; mv note started; exec sleep 1000";
    let error = test(&sandbox, script, &control).unwrap_err();
    assert!(matches!(error, Error::Cancelled), "{error}");

    let note = sandbox.text("started");
    let (solver, formula) = note.trim().split_once(' ').unwrap();
    assert!(test_kill_process(Pid::from_raw(solver.parse().unwrap()).unwrap()).is_err());
    assert!(!PathBuf::from(formula).parent().unwrap().exists());
    assert_eq!(sandbox.listing(), ["started"]);
}

#[test]
fn grit_is_refused_before_the_solver_runs() {
    let mut options = TestOptions::default();
    options.format = Format::Grit;
    let solver = ["absent", "{cnf}", "{proof}"];
    let error = test_solver(&solver, Vec::new(), &options, &Control::default()).unwrap_err();
    assert_eq!(error.to_string(), "a solver's proofs cannot be GRIT");
}
