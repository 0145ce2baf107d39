//! Proofs with trusted clauses: `--trust`, `--trusted-out`, `check --with`, and `drat-trim-t`.

mod support;

use drat2lrat::{
    CheckOptions, Claim, Control, CorePart, Error, Input, Options, Outcome, Output, Outputs,
    check_claim, elaborate_claim, verify_claim,
};
use serde_json::json;
use support::{FORMS, Run, Runnable, Sandbox};

/// It is satisfiable, and the proof needs its second and its fourth trusted clause.
const FORMULA: &str = "p cnf 4 3\n1 2 0\n-1 2 0\n1 -2 0\n";
const PROOF: &str = "t 5 6 0\nt -1 -2 7 0\n2 0\nt 3 4 0\nd 1 2 0\nt -7 0\n0\n";
const NEEDED: &str = "p cnf 7 2\nc trusted step 2\n-1 -2 7 0\nc trusted step 4\n-7 0\n";

const CHECKERS: [&str; 2] = ["", "--certified"];
const ADVICE: &str = "drat2lrat verify CNF PROOF --trust";

fn sandbox() -> Sandbox {
    Sandbox::with_pair(FORMULA, PROOF)
}

#[track_caller]
fn trusts(run: &Run) -> &Run {
    run.ends(Some("s VERIFIED WITH TRUSTED CLAUSES"), 0)
}

#[test]
fn without_the_option_a_trusted_step_is_an_error_whose_advice_works() {
    let sandbox = sandbox();
    sandbox.write("b.drat", b"a\x04\0t\x03\x05\0");
    for (proof, place) in [("p.drat", "line 1"), ("b.drat", "byte 3")] {
        for command in ["", "verify", "verify --certified", "-f", "-S"] {
            let run = sandbox.run(&format!("{command} f.cnf {proof}"));
            run.fails(ADVICE).fails(place);
        }
        let advised = ADVICE.replace("CNF", "f.cnf").replace("PROOF", proof);
        trusts(&sandbox.run(advised.trim_start_matches("drat2lrat")));
    }
}

#[test]
fn parts_refuse_a_trusted_step_and_point_to_verify() {
    let sandbox = sandbox();
    sandbox.run("verify f.cnf p.drat --parts 2").fails(ADVICE);
    sandbox
        .run("split f.cnf p.drat --parts 2 --out parts")
        .fails(ADVICE);
    let run = sandbox.run("verify f.cnf p.drat --parts 2 --trust");
    run.fails("verify --trust without --parts");
}

#[test]
fn solve_gives_no_answer_for_a_trusted_step_and_points_to_verify() {
    let sandbox = sandbox();
    sandbox.write("b.drat", b"a\x04\0t\x03\x05\0");
    for proof in ["p.drat", "b.drat"] {
        let script = format!("cat {proof} > \"$2\"; echo s UNSATISFIABLE; exit 20");
        sandbox.write("solver.sh", script);
        for options in ["", "-c core.cnf"] {
            let run = sandbox.run(&format!("solve f.cnf {options} -- sh solver.sh"));
            run.says("s UNKNOWN\n").says(ADVICE);
        }
    }
}

#[test]
fn the_needed_clauses_are_written_with_their_numbers_and_the_certificate_is_checked_with_them() {
    let sandbox = sandbox();
    for form in ["", "verify", "verify --certified"] {
        for options in ["", "-C", "-f", "-O", "--strict", "--from dsr"] {
            let outputs = "--trusted-out t.cnf -L p.lrat";
            trusts(&sandbox.run(&format!("{form} f.cnf p.drat --trust {outputs} {options}")))
                .says("trusted clauses in core\n");
            assert_eq!(sandbox.text("t.cnf"), NEEDED);
            for checker in CHECKERS {
                let check = format!("check f.cnf p.lrat {checker}");
                trusts(&sandbox.run(&format!("{check} --with t.cnf")))
                    .says("c the checker took 2 more clauses on trust\n");
                sandbox.run(&check).not_verified();
            }
        }
    }
}

#[test]
fn the_checker_reads_the_trusted_clauses_for_itself() {
    let sandbox = sandbox();
    trusts(&sandbox.run("verify f.cnf p.drat --trust -L p.lrat --trusted-out t.cnf.gz"));
    sandbox.write("weaker.cnf", NEEDED.replace("-7 0", "-7 3 0"));
    sandbox.write("bad.cnf", NEEDED.replace("-7 0", "x 0"));
    for checker in CHECKERS {
        let check = |file| sandbox.run(&format!("check f.cnf p.lrat {checker} --with {file}"));
        trusts(&check("t.cnf.gz"));
        check("weaker.cnf").not_verified();
        check("bad.cnf").fails("bad.cnf: line 5");
        check("absent.cnf").fails("absent.cnf");
    }
}

#[test]
fn the_other_outputs_hold_together_with_the_trusted_clauses() {
    let sandbox = sandbox();
    trusts(&sandbox.run("verify f.cnf p.drat --trust -c core.cnf -l lemmas.drat -r p.trace"))
        .says("c 2 of 4 trusted clauses in core\n");
    trusts(&sandbox.run("verify core.cnf lemmas.drat --trust")).says("c 2 of 2 trusted");
    assert!(sandbox.text("p.trace").contains("\n5 -7 0 0\n"));

    let run = sandbox.run("verify f.cnf p.drat --trust --trusted-out -");
    assert_eq!(run.exits(0).stdout, NEEDED);
}

#[test]
fn a_core_that_needs_none_is_a_plain_refutation() {
    let formula = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
    let sandbox = Sandbox::with_pair(formula, "t 3 4 0\n2 0\n0\n");
    for form in ["", "verify", "verify --certified"] {
        let command = format!("{form} f.cnf p.drat --trust --trusted-out t.cnf -L p.lrat");
        sandbox.run(&command).verified().says("c 0 of 1 trusted");
        assert_eq!(sandbox.text("t.cnf"), "p cnf 2 0\n");
        for checker in CHECKERS {
            sandbox
                .run(&format!("check f.cnf p.lrat {checker}"))
                .verified();
            sandbox
                .run(&format!("check f.cnf p.lrat {checker} --with t.cnf"))
                .verified();
        }
    }

    sandbox.write("p.drat", "2 0\nt 3 0\n0\n");
    for options in ["", "--trust"] {
        let run = sandbox.run(&format!("verify f.cnf p.drat {options}"));
        run.verified().says("WARNING").says("complete refutation");
    }
}

#[test]
fn a_step_that_is_not_rup_must_hold_against_later_trusted_clauses() {
    let sandbox = sandbox();
    let link = sandbox.link_as("drat-trim-t");
    for (name, proof) in [
        ("p.drat", "3 0\nt -3 0\n0\n"),
        ("p.drat", "3 4 0\nt -4 0\nt -3 0\n0\n"),
        ("p.dpr", "3 3 4 0\nt -3 0\n0\n"),
        ("p.dsr", "3 -4 3 -4 3 5 6 0\nt 4 0\nt -3 0\n0\n"),
    ] {
        sandbox.write(name, proof);
        for options in ["", "-f", "-B", "-O"] {
            for form in FORMS {
                let run = sandbox.run(&format!("{form} f.cnf {name} --trust {options}"));
                run.not_verified().says("c failed at proof line 1\n");
            }
            let mut command = sandbox.program(&link);
            command
                .args(["f.cnf", name])
                .args(options.split_whitespace());
            command.run().not_verified();
        }
    }

    sandbox.write("p.drat", "3 0\nt -3 0\n0\n");
    let explained = sandbox.run("verify f.cnf p.drat --trust --explain");
    explained
        .says("all trusted clauses are live from the start")
        .says("candidate -3 0");
    let report = sandbox
        .run("verify f.cnf p.drat --trust --explain --json")
        .json();
    assert_eq!(report["failure"]["trusted_first"], true);
}

#[test]
fn a_rat_step_that_holds_against_a_later_trusted_clause_gets_its_hints() {
    // The lemma is RAT on 3, with the later clause as its only candidate.
    let formula = "p cnf 5 4\n1 2 4 0\n1 2 -4 0\n-1 5 0\n-1 -5 0\n";
    let sandbox = Sandbox::with_pair(formula, "3 1 0\nt -3 2 0\n-1 0\nt -2 0\n0\n");
    for checker in CHECKERS {
        trusts(&sandbox.run(&format!("verify f.cnf p.drat --trust {checker}")))
            .says("c checking again with the trusted clauses first");
    }
}

#[test]
fn a_trusted_empty_clause_gets_a_warning() {
    let sandbox = Sandbox::with_pair(FORMULA, "2 0\nt 0\n");
    for form in ["", "verify", "verify --certified"] {
        let command = format!("{form} f.cnf p.drat --trust --trusted-out t.cnf -L p.lrat");
        trusts(&sandbox.run(&command)).says("c WARNING: the trusted clause at line 2 is empty");
        assert_eq!(sandbox.text("t.cnf"), "p cnf 4 1\nc trusted step 1\n0\n");
        trusts(&sandbox.run("check f.cnf p.lrat --with t.cnf"));
        sandbox.run(&format!("{command} -W")).exits(80);
    }
}

#[test]
fn the_ids_of_the_trusted_clauses_follow_the_assumptions() {
    let sandbox = Sandbox::with_pair(FORMULA, "2 0\nt -1 -2 4 0\n0\n");
    for checker in CHECKERS {
        let options = format!("--assume -4 {checker}");
        let outputs = "--trusted-out t.cnf -L p.lrat";
        trusts(&sandbox.run(&format!("verify f.cnf p.drat --trust {outputs} {options}")))
            .says("c failed assumptions: -4\n");
        trusts(&sandbox.run(&format!("check f.cnf p.lrat --with t.cnf {options}")));
    }
}

#[test]
fn json_has_its_own_verdict_and_the_counts() {
    let report = sandbox().run("verify f.cnf p.drat --trust --json").json();
    assert_eq!(report["verdict"], "verified-with-trusted-clauses");
    let counts = [&report, &report["core"], &report["checked"]].map(|it| &it["trusted_clauses"]);
    assert_eq!(json!(counts), json!([4, 2, 2]));
}

#[test]
fn options_that_do_not_go_with_trust_are_refused_and_a_failure_writes_nothing() {
    let sandbox = sandbox();
    for (command, cause) in [
        ("verify f.cnf p.drat --trusted-out t.cnf", "needs --trust"),
        ("verify f.cnf p.drat --trust --target f.cnf", "--target"),
        ("verify f.cnf p.drat --trust --trusted-out p.drat", "p.drat"),
        ("check f.cnf p.drat --with f.cnf --target f.cnf", "--target"),
        ("check f.cnf p.drat --from grit --with f.cnf", "GRIT"),
        ("check f.cnf . --with f.cnf", "against the formula alone"),
    ] {
        sandbox.run(command).fails(cause);
    }
    sandbox.write("p.drat", "t 3 0\n-2 0\n0\n");
    let command = "verify f.cnf p.drat --trust --trusted-out t.cnf";
    sandbox.run(command).not_verified();
    assert_eq!(sandbox.listing(), ["f.cnf", "p.drat"]);
}

#[test]
fn the_name_drat_trim_t_trusts_and_drat_trim_does_so_only_through_the_wrapper() {
    let sandbox = sandbox();
    let (fork, original) = (sandbox.link_as("drat-trim-t"), sandbox.link());
    let run = |program, options: &str| {
        let arguments = ["f.cnf", "p.drat"]
            .into_iter()
            .chain(options.split_whitespace());
        sandbox.program(program).args(arguments).run()
    };
    trusts(&run(&fork, "-b"));
    trusts(&run(&fork, "-f -b -w -I -u -p -R --trusted-out t.cnf"));
    assert_eq!(sandbox.text("t.cnf"), NEEDED);
    run(&fork, "--target f.cnf").fails("no trusted clauses");
    run(&original, "").fails(ADVICE);
    run(&original, "--trust").fails("drat-trim-t");

    let manual = include_str!("../docs/drat-trim.md");
    let line = manual
        .lines()
        .find(|line| line.contains("exec drat-trim-t"));
    sandbox
        .shell(&format!(
            "rm drat-trim && mkdir drat-trim && {}",
            line.unwrap()
        ))
        .exits(0);
    trusts(&sandbox.shell("PATH=.:$PATH ./drat-trim/drat-trim f.cnf p.drat -b"));
}

#[test]
fn in_a_proof_of_satisfiability_a_trusted_clause_is_an_ordinary_addition() {
    let sandbox = Sandbox::with_pair("p cnf 2 2\n1 2 0\n-1 2 0\n", "t 2 0\nd 1 2 0\nd -1 2 0\n");
    sandbox.run("f.cnf p.drat -S --trust").not_verified();
    sandbox.write("p.drat", sandbox.text("p.drat") + "d 2 0\n");
    sandbox.run("f.cnf p.drat -S --trust").verified();
}

#[test]
fn the_library_has_outcomes_of_its_own() {
    let claim = |proof: Vec<u8>| Claim::new(Input::bytes("f", FORMULA), Input::bytes("p", proof));
    let (control, mut options) = (Control::default(), Options::default());
    let refused = verify_claim(claim(PROOF.into()), &options, Outputs::default(), &control);
    assert!(matches!(refused, Err(Error::Malformed { .. })));

    options.trust = true;
    let (mut lrat, mut trusted, mut numbers) = (Vec::new(), Vec::new(), Vec::new());
    let mut visit = |part: CorePart| {
        if let CorePart::Trusted(number, literals) = part {
            numbers.push((number, literals.len()));
        }
    };
    let mut outputs = Outputs::default();
    outputs.lrat = Some(Output::writer("lrat", &mut lrat));
    outputs.trusted = Some(Output::writer("trusted", &mut trusted));
    outputs.visitor = Some(&mut visit);
    let report = verify_claim(claim(PROOF.into()), &options, outputs, &control).unwrap();
    let Outcome::VerifiedWithTrustedClauses(success) = report.outcome else {
        panic!("{report:?}");
    };
    assert!(!report.is_verified() && success.trusted_clauses() == 2);
    assert_eq!(numbers, [(2, 3), (4, 1)]);

    let with_file = |proof| {
        let mut claim = claim(proof);
        claim.trusted = Some(Input::bytes("trusted", trusted.clone()));
        claim
    };
    let again = check_claim(with_file(lrat), &CheckOptions::default(), &control);
    assert_eq!(again.unwrap().outcome, report.outcome);
    let misused = verify_claim(
        with_file(PROOF.into()),
        &options,
        Outputs::default(),
        &control,
    );
    assert!(matches!(misused, Err(Error::Usage(_))));

    let alone = elaborate_claim(claim(PROOF.into()), &options, Outputs::default(), &control);
    assert_eq!(
        alone.unwrap().outcome,
        Outcome::ElaboratedWithTrustedClauses
    );
}
