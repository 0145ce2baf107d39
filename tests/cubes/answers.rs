//! One answer, whatever the list of cubes and whatever the solver does.

use serde_json::json;

use crate::support::{Runnable, wait_until};
use crate::{FOUR, satisfiable, unsatisfiable};

#[test]
fn each_cube_is_solved_and_then_the_cover() {
    let sandbox = unsatisfiable(FOUR);
    let run = sandbox.solve("");
    run.unsatisfiable().says("certified by coq");
    run.says("4 done, 0 open").says("trusts the receipts");
    let calls = ["-4 -5/0", "-4 5/0", "/4", "4 -5/0", "4 5/0"];
    assert_eq!(sandbox.calls(), calls);

    let report = sandbox.solve("--json").exits(20).json();
    let counts = json!({"done": 4, "open": 0, "split": 0, "resumed": 0, "total": 4});
    assert_eq!(report["cubes"], counts);
    assert_eq!(report["verdict"], "unsatisfiable");
    assert_eq!(report["trusts_receipts"], true);
}

#[test]
fn no_list_changes_the_answer() {
    for cubes in [
        "",
        "a 0\n",
        "a 1 2 3 0\n",
        "a 1 2 3 0\na 3 2 1 1 0\na 1 2 3 0\n",
        "a 1 -1 0\na 0\na 1 2 3 0\n",
        "a 1 2 3 40 0\na -40 4 5 6 0\n",
        "p inccnf\nc the clauses are not ours\n1 0\n-1\n0\n\n a\t1 2 3 0\r\n",
    ] {
        let sandbox = unsatisfiable(cubes);
        sandbox.solve("--work d --keep").unsatisfiable();
        sandbox.run("check f.cnf d").verified();
        let model = satisfiable(cubes).solve("").satisfiable();
        assert_eq!(model.len(), 9, "{cubes:?}");
    }
}

#[test]
fn a_model_ends_the_run_and_its_other_solvers() {
    let sandbox = satisfiable(FOUR);
    sandbox.solver("[ \"$units\" = '4 -5' ] || exec sleep 1000");
    let run = sandbox.solve("-j 4");
    assert_eq!(run.satisfiable()[3..5], [4, -5]);
    let mut check = sandbox.command("check f.cnf --model -");
    (check.run_with_input(run.stdout.as_bytes())).ends(Some("s VERIFIED SAT"), 0);
    sandbox.solve("-j 4 -n").ends(Some("s SATISFIABLE"), 10);
}

#[test]
fn a_cube_on_which_the_solver_fails_stays_open_and_the_others_go_on() {
    for (lie, cause) in [
        ("kill -SEGV $$", "crash"),
        ("echo s UNSATISFIABLE; exit 20", "no-proof"),
        ("echo 1 0 >$2; echo s UNSATISFIABLE; exit 20", "wrong-proof"),
        ("echo s SATISFIABLE; echo v 1 2 3 0; exit 10", "wrong-model"),
        ("echo s SATISFIABLE; exit 10", "no-model"),
    ] {
        let sandbox = unsatisfiable("a 20 0\na -20 0\n");
        sandbox.solver(&format!("if [ \"$units\" = 20 ]; then {lie}; fi"));
        let report = sandbox.solve("-j 1 --json").exits(1).json();
        assert_eq!(report["cause"], cause, "{report}");
        assert_eq!(report["cubes"]["done"], 1);
        let open = &report["open_cubes"];
        assert_eq!(
            (&open[0]["literals"], &open[1]),
            (&json!([20]), &json!(null))
        );
        let reason = report["failure"]["reason"].as_str().unwrap();
        assert!(reason.contains("cube 1 (a 20 0)"), "{reason}");
    }
}

#[test]
fn a_solver_that_calls_everything_unsatisfiable_is_not_believed() {
    let sandbox = satisfiable(FOUR);
    sandbox.solver("echo 0 >$2; echo s UNSATISFIABLE; exit 20");
    sandbox.solve("").unknown(1).says("open: cube 2 (a 4 -5 0)");
}

#[test]
fn a_proof_cannot_bring_trusted_clauses() {
    let sandbox = satisfiable(FOUR);
    sandbox.solver("printf 't 1 0\\nt -1 0\\n0\\n' >$2; echo s UNSATISFIABLE; exit 20");
    for options in ["", "--work d --keep"] {
        let run = sandbox.solve(options);
        run.unknown(1).says("drat2lrat verify CNF PROOF --trust");
    }
}

#[test]
fn proofs_are_checked_in_segments_while_they_are_written() {
    let sandbox = unsatisfiable("a 9 0\na -9 0\n");
    let mut solve = sandbox.solving("-v", None);
    let run = solve.env("DRAT2LRAT_SEGMENT", "1").run();
    run.unsatisfiable()
        .says("cube 2 (a -9 0): segments elaborated: ");
    run.never_says("cube 2 (a -9 0): segments elaborated: 1\n");
    run.says("cube 1 (a 9 0): solver: s UNSATISFIABLE");
}

#[test]
fn a_solver_that_always_fails_is_not_run_on_every_cube() {
    let cubes = String::from_iter((10..60).map(|variable| format!("a {variable} 0\n")));
    let sandbox = unsatisfiable(&cubes);
    sandbox.solver("exit 7");
    let run = sandbox.solve("-j 1");
    run.unknown(1).says("16 cubes in a row").says("50 open");
    assert_eq!(sandbox.calls().len(), 16);
}

#[test]
fn many_solvers_at_a_time_have_enough_files_and_need_no_first_line() {
    let cubes = String::from_iter((10..22).map(|it| format!("a 1 2 3 {it} 0\n")));
    let sandbox = unsatisfiable(&cubes);
    sandbox.solver("until [ $(wc -l <calls) -ge 12 ]; do sleep 0.1; done");
    let solve = "\"$0\" solve f.cnf --cubes cubes -j 12 -t 300 -- ./solver.sh";
    let run = sandbox.shell(&format!("chmod +x solver.sh; ulimit -Sn 64; {solve}"));
    run.unsatisfiable();
}

#[test]
#[cfg(target_os = "linux")]
fn a_run_that_is_killed_takes_the_children_of_its_solvers_along() {
    let sandbox = unsatisfiable("a 1 0\n");
    sandbox.solver("sleep 1000 & echo $! >child; mv child started; wait");
    let mut run = sandbox.solving("", None).spawn().unwrap();
    wait_until("the solver runs", || sandbox.path("started").exists());
    run.kill().and_then(|()| run.wait()).unwrap();
    // A process that has ended has no command line, even if nobody reaps it.
    let path = format!("/proc/{}/cmdline", sandbox.text("started").trim());
    let is_gone = || std::fs::read(&path).unwrap_or_default().is_empty();
    wait_until("the child is gone", is_gone);
}

#[test]
fn the_time_limit_lists_the_open_cubes() {
    let sandbox = unsatisfiable(FOUR);
    sandbox.solver("exec sleep 1000");
    let run = sandbox.run("solve f.cnf --cubes cubes -t 3 -j 1 -- sh solver.sh");
    run.unknown(3).says("the time limit of 3 seconds");
    run.says("open: cube 4 (a -4 -5 0): the run has ended first");
}

#[test]
fn the_bar_shows_the_counts_and_the_time_left() {
    let sandbox = unsatisfiable(FOUR);
    sandbox.solver("[ $premises = 0 ] || sleep 2.5");
    let run = sandbox.solve("-b");
    let is_bar = |line: &str| line.ends_with(" left; 4 done, 1 open, 0 split");
    assert!(run.unsatisfiable().stderr.lines().any(is_bar), "{run}");
}

#[test]
fn a_bad_list_is_an_error_that_names_its_line() {
    for (cubes, message) in [
        ("a 1 0\na 2", "cubes: line 2: the cube does not end in 0"),
        ("a 1 0 2 0\n", "line 1: the cube goes on after a 0"),
        ("a 1 x 0\n", "\"x\" is no literal"),
        ("a -2147483648 0\n", "\"-2147483648\" is no literal"),
        ("\ns SATISFIABLE\n", "line 2: \"s\" is no literal"),
        ("1 2 0 a 3 0\n", "\"a\" is no literal"),
    ] {
        unsatisfiable(cubes).solve("").fails(message);
    }
}

#[test]
fn options_that_do_not_go_together_are_refused() {
    let sandbox = unsatisfiable(FOUR);
    for (options, message) in [
        ("--assume 1", "cannot be used with"),
        ("-L proof.lrat", "cannot be used with"),
        ("--keep", "--work"),
        ("--slurm", "--work"),
        ("--target f.cnf", "--transformation"),
        ("--transformation f.cnf", "--target"),
        ("--proofs out.drat", "needs {index}"),
        ("--cuber '", "quote that is not closed"),
    ] {
        sandbox.solve(options).fails(message);
    }
    sandbox.run("solve f.cnf --work d -- true").fails("--cubes");
    sandbox.run("solve f.cnf --cubes cubes").fails("SOLVER");
    let missing = sandbox.run("solve f.cnf --cubes cubes -- ./absent");
    missing.fails("cannot start the solver ./absent");
    assert_eq!(sandbox.calls(), [""; 0]);
}
