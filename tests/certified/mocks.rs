//! How ACL2 and cake_lpr are found, fed and believed, with scripts in their place.

use std::fs;

use fastrand::Rng;
use rustix::process::{Pid, Signal, test_kill_process};

use crate::random::Instance;
use crate::support::{Run, Runnable, Sandbox, signal, wait_until};
use crate::{FORMULA, PROOF, mock, mocked, sandbox_with};

/// Each value of `--certified`, its program, and its success line.
const CHECKERS: [(&str, &str, &str); 2] = [
    ("acl2", "acl2", "s VERIFIED"),
    ("cake_lpr", "cake_lpr", "s VERIFIED UNSAT"),
];

/// Checks a valid refutation, with a script for a checker.
fn check_with(kind: &str, script: &str) -> Run {
    let sandbox = sandbox_with(FORMULA, PROOF);
    let (_, program, _) = CHECKERS.iter().find(|checker| checker.0 == kind).unwrap();
    mock(&sandbox, program, script);
    mocked(&sandbox, &format!("check f.cnf p.lrat --certified={kind}")).run()
}

/// Checks with a mock that accepts, and keeps the files that it was given in `given`.
fn capture(sandbox: &Sandbox, kind: &str, files: &str) {
    let (_, program, refuted) = CHECKERS.iter().find(|checker| checker.0 == kind).unwrap();
    let script = format!(
        r#"rm -rf "$SANDBOX/given"; cp -R . "$SANDBOX/given"; cat > "$SANDBOX/given/stdin"
        if [ -e target.cnf ]; then echo s VERIFIED TRANSFORMATION; else echo {refuted}; fi"#
    );
    mock(sandbox, program, &script);
    mocked(sandbox, &format!("check {files} --certified={kind}"))
        .run()
        .exits(0);
}

#[test]
fn a_missing_checker_is_an_error_that_says_how_to_install_it() {
    let sandbox = sandbox_with(FORMULA, PROOF);
    // Neither of these can be run.
    sandbox.write("acl2", "");
    fs::create_dir(sandbox.path("cake_lpr")).unwrap();
    for (option, advice) in [
        ("--certified=acl2", "apt-get install acl2 acl2-books"),
        ("--certified=cake_lpr", "put it on PATH"),
    ] {
        let mut command = sandbox.command(&format!("check {option} f.cnf p.lrat"));
        command.env("PATH", sandbox.path("")).run().fails(advice);
    }
}

#[test]
fn a_success_names_its_checker() {
    for (kind, _, line) in CHECKERS {
        let run = check_with(kind, &format!("echo {line}"));
        run.verified().says(&format!("c certified by {kind}"));
    }
    let sandbox = sandbox_with(FORMULA, PROOF);
    mock(&sandbox, "cake_lpr", "echo s VERIFIED UNSAT");
    let run = mocked(&sandbox, "check f.cnf p.lrat --certified=cake_lpr --json").run();
    assert_eq!(run.json()["certified"], "cake_lpr");
}

#[test]
fn only_the_exact_success_line_with_a_normal_exit_counts() {
    for (kind, _, line) in CHECKERS {
        for script in [
            "true".to_owned(),
            "echo s VERIFIED TRANSFORMATION".to_owned(),
            format!("echo c {line}"),
            format!("echo {line} NOT"),
            format!("echo {line} >&2"),
            format!("echo {line}; echo s NOT VERIFIED"),
            format!("echo {line}; exit 1"),
            format!("echo {line}; kill -KILL $$"),
        ] {
            let run = check_with(kind, &script);
            assert!(matches!(run.status.code(), Some(1 | 2)), "{script}: {run}");
            assert!(!run.stdout.contains("\ns VERIFIED"), "{script}: {run}");
        }
    }
}

#[test]
fn a_refusal_overrules_our_checker_and_is_quoted_safely() {
    for (kind, script) in [
        ("acl2", r"printf 'HARD ACL2 ERROR in X: no\033way\n\nBye'"),
        ("cake_lpr", r"printf 'c no\033way\n' >&2"),
    ] {
        let run = check_with(kind, script);
        run.not_verified()
            .says("refuses the proof")
            .says(r"no\u{1b}way");
    }
}

#[test]
fn a_wrong_proof_is_refused_at_its_place_in_the_users_file() {
    for (kind, program, line) in CHECKERS {
        let sandbox = sandbox_with(FORMULA, "c note\n70 2 0 1 2 0\n90 0 70 3 0\n");
        mock(&sandbox, program, &format!("echo {line}"));
        let run = mocked(&sandbox, &format!("check f.cnf p.lrat --certified={kind}")).run();
        run.not_verified().says("step 2 (line 3)");
    }
}

#[test]
fn a_crash_is_no_verdict() {
    for (kind, _, _) in CHECKERS {
        check_with(kind, "kill -KILL $$").fails("was killed by signal 9: it printed nothing");
        check_with(kind, "echo oops >&2; exit 7").fails("exited with code 7: \"oops\"");
    }
    let script = "echo Banner; echo 'ACL2 Error in ( INCLUDE-BOOK ...'";
    check_with("acl2", script).fails("ACL2 cannot load its LRAT checker; on Debian");
    let script = r"printf 'Banner\nHARD ACL2 ERROR in X: the cause\n\nAdvice'";
    check_with("acl2", script).says("refuses the proof: \"HARD ACL2 ERROR in X: the cause\"\n");
}

#[test]
fn a_lack_of_memory_is_memout() {
    for (kind, script) in [
        ("acl2", "echo 'Error: The storage for CONS is exhausted.'"),
        ("cake_lpr", "echo CakeML heap space exhausted. >&2; exit 1"),
    ] {
        check_with(kind, script).ends(Some("s MEMOUT"), 3);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_checkers_memory_counts_toward_the_limit() {
    let sandbox = sandbox_with(FORMULA, PROOF);
    let hog = "exec dd if=/dev/zero of=/dev/null bs=200M";
    mock(&sandbox, "cake_lpr", hog);
    let arguments = "check f.cnf p.lrat --certified=cake_lpr --memory-limit 100M -t 60";
    mocked(&sandbox, arguments).run().ends(Some("s MEMOUT"), 3);
}

#[test]
fn neither_the_checker_nor_its_files_outlive_an_interrupted_run() {
    let sandbox = sandbox_with(FORMULA, PROOF);
    let script = r#"echo $$ > pid; mv pid "$SANDBOX"; exec sleep 600"#;
    mock(&sandbox, "cake_lpr", script);
    let child = mocked(&sandbox, "check f.cnf p.lrat --certified=cake_lpr")
        .spawn()
        .unwrap();
    wait_until("the checker starts", || sandbox.path("pid").exists());
    signal(&child, Signal::TERM);
    Run::of(child).never_says("VERIFIED");
    let pid = Pid::from_raw(sandbox.text("pid").trim().parse().unwrap());
    assert!(test_kill_process(pid.unwrap()).is_err());
    assert_eq!(fs::read_dir(sandbox.path("tmp")).unwrap().count(), 0);
}

#[test]
fn an_unusable_temporary_folder_is_named() {
    let sandbox = sandbox_with(FORMULA, PROOF);
    mock(&sandbox, "cake_lpr", "echo s VERIFIED UNSAT");
    let mut command = mocked(&sandbox, "check f.cnf p.lrat --certified=cake_lpr");
    command.env("TMPDIR", "nowhere").run().fails("under TMPDIR");
}

#[test]
fn acl2_refuses_a_target_and_the_empty_clause() {
    let sandbox = sandbox_with("p cnf 0 1\n0\n", "2 0 1 0\n");
    mock(&sandbox, "acl2", "echo s VERIFIED");
    let run = |more| {
        mocked(
            &sandbox,
            &format!("check f.cnf p.lrat --certified=acl2 {more}"),
        )
        .run()
    };
    run("--target f.cnf").fails("takes no target");
    run("").fails("cannot read a formula that holds the empty clause");
}

#[test]
fn a_formula_is_rewritten_only_if_the_checker_cannot_read_it() {
    let change = |from, to| FORMULA.replacen(from, to, 1);
    for (formula, kept_for_acl2, kept_for_cake_lpr) in [
        (change("1 2 0\n", "1  2 0\r\n"), true, true),
        (change("p", "c note\np"), false, true),
        (change("1 2 0", "1 1 2 0"), false, true),
        (change("4", "5") + "1 -1 0\n", false, true),
        (change("4", "9"), true, false),
        (change("2", "1"), true, false),
        (change("2", "9"), true, true),
        (change("2", "1500000"), true, false),
        (change("2", "2000000000"), true, false),
        (change("1 2 0", "1\t2 0"), false, false),
        (change("4\n", "4\t\n"), false, false),
        (change("p", "cnote\np"), false, false),
        (change("0\n", "0 "), false, false),
        (change("0\n", "\n0\n"), false, false),
        (change("0\n", "0\n\n"), false, false),
        (change("0\n", "0 c note\n"), false, false),
        (FORMULA.trim_end().to_owned(), false, false),
        (format!("{FORMULA}%\n0\n"), false, false),
    ] {
        let sandbox = sandbox_with(&formula, "8 2 0 1 2 0\n9 0 8 3 4 0\n");
        for (kind, kept) in [("acl2", kept_for_acl2), ("cake_lpr", kept_for_cake_lpr)] {
            capture(&sandbox, kind, "f.cnf p.lrat");
            let expected = if kept { &formula } else { FORMULA };
            assert_eq!(
                sandbox.text("given/formula.cnf"),
                expected,
                "{kind}: {formula}"
            );
        }
    }
}

#[test]
fn a_proof_is_renumbered_and_loses_what_is_superfluous() {
    let proof = "c note\n90 2 -2 0 0\n80 2000 2000 1 0 0\n70 -2000 -1 0 -80 2 0\n\
                 60 2 0 1 1 90 2 999 0\n0 d 1 1 90 999 0\n50 0 60 3 4 0\n40 1 0 0\n";
    let sandbox = sandbox_with(FORMULA, proof);
    capture(&sandbox, "acl2", "f.cnf p.lrat");
    assert_eq!(
        sandbox.text("given/proof.lrat"),
        "5 3 1 0 0\n6 -3 -1 0 -5 0\n7 2 0 1 2 0\n7 d 1 0\n8 0 7 3 4 0\n"
    );
}

#[test]
fn normalised_proofs_stay_valid() {
    let (mut rng, sandbox) = (Rng::with_seed(1), Sandbox::new());
    for _ in 0..40 {
        let instance = Instance::new(&mut rng);
        let kind = if instance.has_target() || rng.bool() {
            "cake_lpr"
        } else {
            "acl2"
        };
        capture(&sandbox, kind, instance.write(&sandbox));
        let mut check = sandbox.command("check given/formula.cnf given/proof.lrat");
        check.args(instance.has_target().then_some("--target=given/target.cnf"));
        check.run().exits(0).never_says("WARNING");
    }
}

#[test]
fn a_checker_that_cannot_take_the_format_says_so_before_any_file_is_opened() {
    let sandbox = Sandbox::new();
    for (arguments, refusal) in [
        (
            "verify absent p.dsr --certified=cake_lpr",
            "cake_lpr cannot take DSR",
        ),
        (
            "check absent p.lsr --certified=cake_lpr",
            "use --certified=coq\n",
        ),
        (
            "verify absent p.sr.xz --certified=acl2",
            "acl2 cannot take DSR",
        ),
        (
            "verify absent p --from dpr --certified=acl2",
            "acl2 cannot take DPR",
        ),
        (
            "check absent p.lpr --certified=acl2",
            "or --certified=cake_lpr\n",
        ),
    ] {
        mocked(&sandbox, arguments).run().fails(refusal);
    }
}

#[test]
fn a_checker_that_knows_no_assumptions_gets_them_as_clauses() {
    // The header counts the clause that the file lacks, so it would fit with the assumption.
    let sandbox = sandbox_with("p cnf 2 3\n-1 2 0\n-1 -2 0\n", "4 0 3 1 2 0\n");
    for kind in ["acl2", "cake_lpr"] {
        capture(&sandbox, kind, "f.cnf p.lrat --assume 1");
        let formula = sandbox.text("given/formula.cnf");
        assert_eq!(formula, "p cnf 2 3\n-1 2 0\n-1 -2 0\n1 0\n");
        sandbox
            .run("check given/formula.cnf given/proof.lrat")
            .verified();
    }
}

#[test]
fn cake_lpr_gets_lpr_for_a_proof_with_witnesses() {
    let sandbox = Sandbox::with_witnesses();
    sandbox.run("f.cnf p.dpr -L p.lpr").verified();
    capture(&sandbox, "cake_lpr", "f.cnf p.lpr");
    let given = "check given/formula.cnf given/proof.lrat";
    sandbox.run(&format!("{given} --from lpr")).verified();
    sandbox.run(given).not_verified();
}

#[test]
fn text_after_a_refutation_is_a_warning_and_reaches_no_strict_checker() {
    let sandbox = sandbox_with(FORMULA, format!("{PROOF}Killed after 3 s\n"));
    for (kind, program, line) in CHECKERS {
        mock(
            &sandbox,
            program,
            &format!("grep -q Killed proof.lrat || echo {line}"),
        );
        for command in ["check", "verify"] {
            let run = mocked(
                &sandbox,
                &format!("{command} f.cnf p.lrat --certified={kind}"),
            )
            .run();
            run.verified().says("c WARNING: ");
        }
    }
}

#[test]
fn a_formula_with_the_empty_clause_needs_no_step_for_cake_lpr_either() {
    let sandbox = sandbox_with("p cnf 1 2\n1 0\n0\n", "");
    capture(&sandbox, "cake_lpr", "f.cnf p.lrat");
    let run = sandbox.run("check given/formula.cnf given/proof.lrat");
    run.verified().says("accepted 1 lemmas");
}

#[test]
fn acl2_takes_frat_unless_the_core_has_a_witness() {
    let sandbox = Sandbox::with_witnesses();
    mock(&sandbox, "acl2", "echo s VERIFIED");
    let as_frat = |proof: String| {
        let steps = proof
            .lines()
            .zip(100..)
            .map(|(step, id)| format!("a {id} {step}\n"));
        sandbox.write("p.frat", String::from_iter(steps));
        mocked(&sandbox, "verify f.cnf p.frat --certified=acl2").run()
    };
    as_frat(sandbox.text("p.dpr")).fails("that checker knows no witnesses");
    sandbox.write("f.cnf", FORMULA);
    as_frat("2 0\n0\n".into()).verified();
}
