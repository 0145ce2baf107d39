//! No solver makes `solve` hang, and none leaves a process or a file behind.

use std::os::unix::process::ExitStatusExt;

use rustix::process::{Pid, Signal, test_kill_process};

use crate::support::{Run, Runnable, Sandbox, signal, wait_until};
use crate::{FULL, OPEN, finding, proving, sandbox, solve, solve_in};

/// Starts a child in its process group, and on Linux one that leaves it. Both hold the proof and
/// the standard streams open. Notes all ids in `pids`.
const STARTS_CHILDREN: &str = "exec 3> \"$2\"; sleep 1000 & echo $$ $! > pids
    if command -v setsid; then
        setsid sh -c 'echo $$ >> pids; touch ready; exec sleep 1000' &
        until [ -e ready ]; do sleep 0.01; done
    fi
    touch ready";

#[track_caller]
fn nothing_is_left(sandbox: &Sandbox) {
    for pid in sandbox.text("pids").split_whitespace() {
        let pid = Pid::from_raw(pid.parse().unwrap()).unwrap();
        assert!(test_kill_process(pid).is_err(), "{pid:?} is alive");
    }
    assert_eq!(sandbox.listing(), ["f.cnf", "pids", "ready", "solver.sh"]);
}

#[test]
fn children_that_hold_the_pipes_do_not_delay_the_answer() {
    let sandbox = sandbox(FULL);
    let script = format!("{STARTS_CHILDREN}; {}", proving("2 0\n"));
    solve_in(&sandbox, "", &script).run().unsatisfiable();
    nothing_is_left(&sandbox);
}

#[test]
#[cfg(target_os = "linux")]
fn a_child_that_keeps_making_files_beside_the_formula_leaves_none() {
    let child = "i=0; while :; do i=$((i+1)); true > \"$0.$i\"; done";
    let start = format!("setsid sh -c '{child}' \"$1\" & until [ -e \"$1.500\" ]; do :; done");
    solve(FULL, "", &format!("{start}; {}", proving("2 0\n"))).unsatisfiable();
}

#[test]
fn a_time_limit_stops_the_solver() {
    let sandbox = sandbox(FULL);
    let script = format!("{STARTS_CHILDREN}; wait");
    let run = solve_in(&sandbox, "-t 3", &script).run();
    run.unknown(3).says("time limit");
    nothing_is_left(&sandbox);
    let json = solve(FULL, "-t 0.2 --json", "sleep 1000").exits(3).json();
    assert_eq!(
        [&json["verdict"], &json["cause"]],
        ["unknown", "time-limit"]
    );
}

#[test]
fn a_signal_stops_the_solver() {
    let sandbox = sandbox(FULL);
    let script = format!("{STARTS_CHILDREN}; wait");
    let child = solve_in(&sandbox, "", &script).spawn().unwrap();
    wait_until("the solver has children", || sandbox.path("ready").exists());
    signal(&child, Signal::TERM);
    assert_eq!(Run::of(child).status.signal(), Some(libc::SIGTERM));
    nothing_is_left(&sandbox);
}

#[test]
fn a_flood_of_output_takes_no_memory() {
    let flood = "head -c 150000000 /dev/zero";
    let script = format!("{flood}; {flood} >&2; echo; {}", finding("1 2"));
    solve(OPEN, "--memory-limit 100M", &script).satisfiable();
}

#[test]
fn an_endless_model_is_stopped() {
    let run = solve(OPEN, "", "yes \"v $(seq -s ' ' 1000)\"");
    run.unknown(1).says("MiB of s and v lines");
}

#[test]
fn the_solver_may_go_on_writing_after_the_conflict() {
    let script = "{ echo 2 0 0; yes 1 2 0 | head -c 6000000; } > \"$2\" && exit 20";
    solve(FULL, "", script).unsatisfiable();
}
