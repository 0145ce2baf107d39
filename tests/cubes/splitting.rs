//! Cubes and covers that are too hard.

use crate::support::{Run, Runnable, Sandbox};
use crate::{FOUR, satisfiable, unsatisfiable};

/// Splits on the first variable that no unit and no added clause of the formula has.
const CUBER: &str = r#"
echo >>cuber-calls
tail -n +$(($(grep -c '^[-0-9]' f.cnf) + 2)) "$1" | tr -d - | tr ' ' '\n' >>used.$$
next=1; while grep -qx $next used.$$; do next=$((next + 1)); done
printf 'a %s 0\n' $next -$next >"$2"
"#;

const GIVE_UP: &str = "{ echo s UNKNOWN; exit 0; }";

fn solve_with_cuber(sandbox: &Sandbox, options: &str, script: &str) -> Run {
    sandbox.write("my cuber.sh", script);
    let cuber = "sh 'my cuber.sh' {cnf} {cubes}";
    sandbox.solving(options, Some(cuber)).run()
}

#[test]
fn a_cube_that_takes_too_long_stays_open_without_a_cuber() {
    let sandbox = unsatisfiable(FOUR);
    sandbox.solver("exec sleep 1000");
    let run = sandbox.solve("--cube-time 0.1");
    run.unknown(3).says("0 done, 4 open");
    run.says("open: cube 3 (a -4 5 0): the solver was still running after 0.1 seconds");
    let report = sandbox.solve("--cube-time 0.1 --json").exits(3).json();
    assert_eq!(report["cause"], "open-cubes");
}

#[test]
fn a_solver_that_is_stopped_after_its_refutation_causes_no_warning() {
    let sandbox = unsatisfiable("a 1 2 3 0\n");
    sandbox.solver("echo 0 >$2; exec sleep 1000");
    let run = sandbox.solve("--cube-time 0.5 -W");
    run.unknown(3).says("still running");
}

#[test]
fn a_cube_that_takes_too_long_is_split() {
    let sandbox = unsatisfiable("a 4 5 0\n");
    sandbox.solver("[ \"$units/$premises\" != '4 5/0' ] || exec sleep 1000");
    let run = solve_with_cuber(&sandbox, "--cube-time 4", CUBER);
    run.unsatisfiable();
    assert!(sandbox.calls().contains(&"4 5 -1/0".into()), "{run}");
}

#[test]
fn cubes_are_split_to_any_depth_and_checked_again() {
    let sandbox = unsatisfiable("a 4 5 0\n");
    let is_shallow = "case $units in '4 5' | '4 5 1' | '4 5 1 -2') true;; *) false;; esac";
    sandbox.solver(&format!("{is_shallow} && [ $premises = 0 ] && {GIVE_UP}"));
    let run = solve_with_cuber(&sandbox, "--work d --keep", CUBER);
    run.unsatisfiable().says("7 done, 0 open, 3 split");
    assert!(sandbox.calls().contains(&"4 5 1 -2 3/0".into()));
    let run = sandbox.run("check f.cnf d");
    run.verified().says("accepted 8 certificates");
}

#[test]
fn the_parts_of_a_cover_get_the_cubes_that_are_already_proved() {
    let sandbox = unsatisfiable("a 1 2 0\na -1 -2 0\n");
    sandbox.solver(&format!("[ \"$units/$premises\" = /2 ] && {GIVE_UP}"));
    let cuber = "grep -c -x -e '-1 -2 0' -e '1 2 0' $1 >seen; printf 'a 1 6 0\\na 7 8 0\\n' >$2";
    solve_with_cuber(&sandbox, "--work d --keep", cuber).unsatisfiable();
    assert_eq!(sandbox.text("seen"), "2\n");
    let calls = ["-1 -2/0", "/2", "/4", "1 2/0", "1 6/1", "7 8/2"];
    assert_eq!(sandbox.calls(), calls);
    sandbox.run("check f.cnf d").verified();
}

#[test]
fn a_cuber_that_leaves_out_the_models_does_not_hide_them() {
    let sandbox = satisfiable("a 4 -5 0\n");
    sandbox.solver(&format!("[ \"$units/$premises\" = '4 -5/0' ] && {GIVE_UP}"));
    let run = solve_with_cuber(&sandbox, "", "echo a 1 2 3 0 >$2");
    assert_eq!(run.satisfiable()[3..5], [4, -5]);
}

#[test]
fn a_cuber_that_fails_or_makes_no_progress_leaves_the_cube_open() {
    let sandbox = unsatisfiable("a 4 5 0\n");
    sandbox.solver(GIVE_UP);
    for (cuber, reason) in [
        ("echo no room >&2; exit 1", "exit code 1: no room"),
        ("echo a 1 0 >$2; kill -KILL $$", "died of SIGKILL"),
        ("true", "wrote no cubes"),
        ("mkfifo $2", "wrote no cubes"),
        ("echo a 1 >$2", "line 1: the cube does not end in 0"),
        ("echo a 10 0 >$2", "literal 10 is not in the formula"),
        (": >$2", "no progress"),
        ("echo a 0 >$2; exit 20", "no progress"),
        ("printf 'a 4 0\\na -4 0\\n' >$2", "no progress"),
    ] {
        let run = solve_with_cuber(&sandbox, "", cuber);
        run.unknown(3).says("open: cube 1 (a 4 5 0)").says(reason);
    }
    let run = sandbox.solving("", Some("./absent; touch shell")).run();
    run.unknown(3).says("cannot run the cuber ./absent;");
    assert!(!sandbox.path("shell").exists());
}

#[test]
fn a_cuber_that_repeats_itself_on_a_cover_makes_no_progress() {
    let sandbox = unsatisfiable("a 4 5 0\n");
    sandbox.solver(&format!("[ -z \"$units\" ] && {GIVE_UP}"));
    let run = solve_with_cuber(&sandbox, "", "echo a 1 2 0 >$2");
    run.unknown(3).says("2 done, 1 open, 1 split");
    run.says("open: the cover: the solver says UNKNOWN, and the cuber made no progress");
}

#[test]
fn a_split_is_not_made_again_by_the_next_run() {
    let sandbox = unsatisfiable("a 4 5 0\n");
    let hard = format!("[ \"$units/$premises\" = '4 5/0' ] && {GIVE_UP}");
    sandbox.solver(&format!("{hard}; [ \"$units\" = '4 5 -1' ] && exit 7"));
    solve_with_cuber(&sandbox, "--work d", CUBER).unknown(1);
    sandbox.calls();
    sandbox.solver(&hard);
    solve_with_cuber(&sandbox, "--work d", CUBER).unsatisfiable();
    assert_eq!(sandbox.calls(), ["/1", "4 5 -1/0", "4 5/2"]);
    assert_eq!(sandbox.text("cuber-calls"), "\n");
}
