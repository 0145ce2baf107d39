//! Two runs that want one directory.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::process::Child;

use rustix::process::Signal;

use super::support::{Run, Sandbox, signal, wait_until};

/// Starts a run that has the directory `d`, and waits for its proof on the pipe that is returned.
fn start_holder(sandbox: &Sandbox) -> (Child, File) {
    sandbox.fifos("pipe");
    let mut verify = sandbox.command("verify f.cnf pipe --parts 3 --work d");
    let holder = verify.spawn().unwrap();
    let pipe = File::create(sandbox.path("pipe")).unwrap();
    wait_until("the directory is locked", || {
        File::open(sandbox.path("d/drat2lrat.lock")).is_ok_and(|file| file.try_lock().is_err())
    });
    (holder, pipe)
}

#[test]
fn a_second_run_waits_for_the_first() {
    let sandbox = Sandbox::with_case("paper-rup");
    let (first, mut pipe) = start_holder(&sandbox);
    let mut verify = sandbox.command("verify f.cnf p.drat --parts 2 --work d");
    let mut second = verify.spawn().unwrap();
    let mut line = String::new();
    let mut stdout = BufReader::new(second.stdout.as_mut().unwrap());
    stdout.read_line(&mut line).unwrap();
    assert_eq!(line, "c d is in use by another run; waiting for it\n");

    pipe.write_all(&sandbox.read("p.drat")).unwrap();
    drop(pipe);
    Run::of(first).verified().says("3 of 3 parts have");
    Run::of(second).verified().says("2 of 2 parts have");
    assert!(!sandbox.path("d/drat2lrat.lock").exists());
}

#[test]
fn split_waits_too_but_not_past_its_time_limit_or_for_a_killed_run() {
    let sandbox = Sandbox::with_case("paper-rup");
    let (first, _pipe) = start_holder(&sandbox);
    let split = "split f.cnf p.drat --parts 2 --out d";
    let run = sandbox.run(&format!("{split} -t 1"));
    run.exits(3).says("in use");

    signal(&first, Signal::KILL);
    Run::of(first);
    sandbox.run(split).exits(0).never_says("in use");
}
