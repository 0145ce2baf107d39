//! The proof is checked while the solver runs.

use std::io::{BufRead, BufReader};

use rustix::process::Signal;

use crate::support::{Run, Runnable, signal};
use crate::{FULL, OPEN, proving, sandbox, solve, solve_in};

const ADVICE: &str = "verify on a stored proof may still pass";

/// A solver that writes this much of its proof, and then thinks for ever.
fn stalling(proof: &str) -> String {
    format!("printf -- '{proof}' > \"$2\"; sleep 1000")
}

#[test]
fn a_lemma_that_fails_stops_the_solver() {
    for proof in ["2 0\n-1 0\n", "a\\004\\000a\\003\\000"] {
        let run = solve(OPEN, "", &stalling(proof));
        run.unknown(1).says("step 2").says(ADVICE);
        run.never_says("finished parsing");
    }
}

#[test]
fn the_advice_for_a_lemma_outside_the_core_works() {
    let sandbox = sandbox(&(FULL.replace("2 4", "4 5") + "3 4 0\n"));
    let script = proving("-3 0\n5 6 0\n2 0\n0\n");
    let mut streamed = solve_in(&sandbox, "", &script);
    let run = streamed.env("DRAT2LRAT_SEGMENT", "1").run();
    run.unknown(1).says(ADVICE).says("-l FILE");
    solve_in(&sandbox, "-l out", &script).run().unsatisfiable();

    let run = solve(OPEN, "-l out", &proving("-1 0\n0\n"));
    run.unknown(1).never_says(ADVICE);
    let run = solve(OPEN, "", &proving("2 0\n"));
    run.unknown(1).never_says(ADVICE);
}

#[test]
fn the_likely_cause_is_named_before_the_proof_has_ended() {
    // The encoding of FRAT is told from its first 256 bytes.
    let xors = String::from_iter((1..30).map(|id| format!("o x {id} 1 2 0\n")));
    let from_xor = stalling(&(xors + "i 9 -1 0 l 1 0\nf 1 1 2 0\n"));
    let run = solve(OPEN, "--from frat", &from_xor);
    run.unknown(1).says("XOR reasoning");
    let run = solve(OPEN, "", &stalling("-1 -1 -2 0\n"));
    run.unknown(1).says("try --from dpr");
}

#[test]
fn the_progress_line_says_how_far_checking_is_behind() {
    let sandbox = sandbox(OPEN);
    let mut command = solve_in(&sandbox, "-b", &stalling("2 0\n"));
    let mut child = command.spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.as_mut().unwrap()).lines();
    let has_caught_up = lines.any(|line| {
        let line = line.unwrap();
        line.starts_with("c the solver's proof: 4 B in ")
            && line.ends_with("; checking is 0 lemmas behind")
    });
    signal(&child, Signal::TERM);
    let run = Run::of(child);
    assert!(has_caught_up, "{run}");
}
