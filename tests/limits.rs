//! Time, memory and signals end a run in any phase, and large plain inputs stay within them.

mod support;

use std::fmt::Write as _;
use std::io::{self, Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};

use rustix::process::{Resource, Rlimit, Signal, setrlimit};
use support::{FORMS, Run, Runnable, Sandbox, signal, wait_until};

/// Far more than a linear run needs, and far less than a quadratic one.
const CAPS: &str = "-t 120 --memory-limit 1G";

const MILLION: i32 = 1_000_000;

/// The four clauses over the variables 1 and 2, which the lemma `1 0` refutes.
const SQUARE: &str = "1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";

fn lines(count: i32, line: impl Fn(&mut String, i32) -> std::fmt::Result) -> String {
    let mut text = String::new();
    (1..=count).for_each(|index| line(&mut text, index).unwrap());
    text
}

/// Has a command start with this action for a signal, and dump no core.
fn inherit(command: &mut Command, signal: i32, action: libc::sighandler_t) {
    let no_core = Rlimit {
        current: Some(0),
        maximum: Some(0),
    };
    // SAFETY: between fork and exec, the closure makes two system calls and does not allocate.
    unsafe {
        command.pre_exec(move || {
            libc::signal(signal, action);
            Ok(setrlimit(Resource::Core, no_core)?)
        });
    }
}

/// A run that has written the draft of its first output, and waits for a reader of its second.
fn stuck_while_writing(sandbox: &Sandbox, command: &str) -> Child {
    stuck_with(sandbox, command, libc::SIGXCPU, libc::SIG_DFL)
}

/// The same, with this action for a signal.
fn stuck_with(sandbox: &Sandbox, command: &str, signal: i32, action: libc::sighandler_t) -> Child {
    sandbox.fifos("fifo");
    sandbox.write("core", "old");
    let arguments = format!("{command} f.cnf p.drat -c core -L fifo");
    let mut command = sandbox.command(&arguments);
    inherit(&mut command, signal, action);
    let child = command.spawn().unwrap();
    let is_draft = |name: &String| {
        name.starts_with('.') && sandbox.path(name).metadata().is_ok_and(|m| m.len() > 0)
    };
    wait_until("a draft", || sandbox.listing().iter().any(is_draft));
    child
}

fn assert_untouched(sandbox: &Sandbox) {
    assert_eq!(sandbox.listing(), ["core", "f.cnf", "fifo", "p.drat"]);
    assert_eq!(sandbox.text("core"), "old");
}

#[test]
fn the_time_limit_ends_a_read_that_would_never_return() {
    let sandbox = Sandbox::with_case("paper-rat");
    sandbox.fifos("silent");
    for files in ["f.cnf silent", "silent /dev/null"] {
        for command in ["", "verify", "check"] {
            sandbox
                .run(&format!("{command} {files} -t 0.1"))
                .ends(Some("s TIMEOUT"), 3)
                .says("the time limit of 0.1 seconds was reached");
        }
    }
    let run = sandbox.run("f.cnf silent -t 0.1 --json");
    assert_eq!(run.exits(3).json()["verdict"], "timeout");
}

#[test]
fn the_time_limit_ends_the_writing_and_leaves_no_output() {
    let sandbox = Sandbox::with_case("paper-rat");
    Run::of(stuck_while_writing(&sandbox, "-t 3")).ends(Some("s TIMEOUT"), 3);
    assert_untouched(&sandbox);
}

#[test]
fn a_limit_on_cpu_time_is_a_timeout() {
    let sandbox = Sandbox::with_case("paper-rat");
    let child = stuck_while_writing(&sandbox, "");
    signal(&child, Signal::XCPU);
    Run::of(child).ends(Some("s TIMEOUT"), 3).says("CPU time");
    assert_untouched(&sandbox);
}

#[test]
fn a_signal_removes_the_drafts_and_then_takes_its_course() {
    use libc::*;
    let requests = [
        SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGPROF,
    ];
    let crashes = [SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP];
    let signals = requests.into_iter().chain(crashes);
    #[cfg(target_os = "linux")]
    let signals = signals.chain([SIGIO, SIGPWR, SIGSTKFLT, SIGRTMIN(), SIGRTMAX()]);
    for (sent, form) in signals.zip(FORMS.iter().cycle()) {
        let sandbox = Sandbox::with_case("paper-rat");
        // The tests themselves may run with a signal ignored, as in the background of a shell.
        let child = stuck_with(&sandbox, form, sent, SIG_DFL);
        sandbox
            .shell(&format!("kill -{sent} {}", child.id()))
            .exits(0);
        let run = Run::of(child);
        assert_eq!(run.status.signal(), Some(sent), "{run}");
        run.never_says("VERIFIED");
        assert_untouched(&sandbox);
    }
}

#[test]
fn a_signal_that_was_inherited_as_ignored_stays_so() {
    use Signal as S;
    for sent in [S::HUP, S::INT, S::TERM, S::USR1, S::XCPU, S::ABORT] {
        let sandbox = Sandbox::with_case("paper-rat");
        let child = stuck_with(&sandbox, "", sent.as_raw(), libc::SIG_IGN);
        signal(&child, sent);
        sandbox.run("check f.cnf fifo -t 60").verified();
        Run::of(child).verified();
    }
}

#[test]
fn children_are_heard_though_sigchld_was_inherited_as_ignored() {
    let sandbox = Sandbox::with_case("paper-rat");
    let checker = sandbox.write("cake_lpr", "#!/bin/sh\necho s VERIFIED UNSAT\n");
    sandbox.shell(&format!("chmod +x {checker:?}")).exits(0);
    sandbox.write("solver", "cp p.drat \"$2\"; echo s UNSATISFIABLE; exit 20");
    let mut certified = sandbox.command("verify f.cnf p.drat --certified=cake_lpr");
    certified.env("PATH", sandbox.path(""));
    let tested = sandbox.command("test-solver f.cnf -- sh solver {cnf} {proof}");
    for mut command in [certified, tested] {
        inherit(&mut command, libc::SIGCHLD, libc::SIG_IGN);
        command.run().verified();
    }
}

#[test]
fn an_endless_formula_runs_into_the_memory_limit() {
    let sandbox = Sandbox::with_case("paper-rat");
    let endless = "(echo p cnf 3 1; yes 1 2 3 0)";
    for command in ["", "verify", "check"] {
        let script = format!("{endless} | \"$0\" {command} - /dev/null --memory-limit 40M --json");
        let report = sandbox.shell(&script).exits(3).json();
        assert_eq!(report["verdict"], "memout");
        let message = report["message"].as_str().unwrap();
        assert!(message.contains("the memory limit of 40M was reached"));
        assert!(
            report["peak_memory"].as_u64().unwrap() < 80 << 20,
            "{report}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn memory_that_the_system_refuses_is_a_memout_and_no_abort() {
    let sandbox = Sandbox::with_case("paper-rat");
    for command in ["", "verify", "check"] {
        for kibibytes in [24_000, 40_000, 100_000] {
            let script = format!(
                "(echo p cnf 3 1; yes 1 2 3 0) | (ulimit -v {kibibytes}; \"$0\" {command} - /dev/null)"
            );
            sandbox.shell(&script).ends(Some("s MEMOUT"), 3);
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_modest_address_space_is_enough_for_a_modest_proof() {
    let script = "ulimit -v 200000; \"$0\" verify f.cnf p.drat -j 4";
    Sandbox::with_example().shell(script).verified();
}

#[test]
#[cfg(target_os = "linux")]
fn a_thread_that_the_system_refuses_is_a_memout_or_done_without() {
    let sandbox = Sandbox::with_example();
    sandbox.run("f.cnf p.drat -L p.lrat.gz").verified();
    sandbox.write("solver", "cp p.drat \"$2\"; echo s UNSATISFIABLE; exit 20");
    for command in [
        "f.cnf p.drat -j 64",
        "verify f.cnf p.drat -j 64",
        "verify f.cnf p.drat -j 64 --parts 8",
        "check f.cnf p.lrat.gz",
        "test-solver -j 64 f.cnf f.cnf f.cnf -- sh solver {cnf} {proof}",
    ] {
        // With stacks of 100 MB, each of these limits has room for one more thread.
        for threads in 0..9 {
            let script = format!(
                "ulimit -v {}; RUST_MIN_STACK=102400000 \"$0\" {command} -t 60",
                60_000 + 100_000 * threads
            );
            let run = sandbox.shell(&script);
            if threads == 0 || !run.status.success() {
                run.ends(Some("s MEMOUT"), 3);
            }
        }
    }
}

#[test]
fn a_header_that_claims_two_billion_clauses_costs_nothing() {
    let sandbox = Sandbox::with_pair(format!("p cnf 2000000000 2000000000\n{SQUARE}"), "1 0\n");
    let run = sandbox.run("verify f.cnf p.drat --memory-limit 32M");
    run.verified().says("WARNING");
}

#[test]
fn a_clause_of_a_million_literals_takes_linear_time() {
    // The lemma shortens the long clause, and the units then falsify it literal by literal.
    let long = lines(MILLION, |text, n| write!(text, "{} ", n + 2));
    let units = lines(MILLION, |text, n| writeln!(text, "-{} 1 0", n + 2));
    let rest = "-1 2 0\n-1 -2 0\n";
    let clauses = format!("{long}2 0\n{long}-2 0\n{units}{rest}");
    let formula = format!("p cnf {} {}\n{clauses}", MILLION + 2, MILLION + 4);
    let sandbox = Sandbox::with_pair(formula, format!("{long}0\nd {long}2 0\n1 0\n0\n"));
    sandbox
        .run(&format!("verify f.cnf p.drat {CAPS}"))
        .verified();
}

#[test]
fn a_chain_of_a_million_implications_takes_linear_time() {
    let last = MILLION + 1;
    // Written back to front, which is the worst order for an engine that sweeps over the clauses.
    let chain = lines(MILLION, |text, n| {
        writeln!(text, "-{} {} 0", last - n, last - n + 1)
    });
    let (x, y) = (last + 1, last + 2);
    let ends = format!("1 {x} 0\n1 -{x} 0\n-{last} {y} 0\n-{last} -{y} 0\n");
    let formula = format!("p cnf {y} {}\n{chain}{ends}", MILLION + 4);
    let step_by_step = lines(MILLION - 1, |text, n| {
        writeln!(text, "-1 {} 0\nd -1 {} 0", n + 2, n + 1)
    });
    // Here a million lemmas are live at once, all in the watch list of one literal.
    let undeleted = lines(MILLION - 1, |text, n| writeln!(text, "-1 {} 0", n + 2));
    for proof in [
        undeleted + "1 0\n",
        "1 0\n".to_owned(),
        "-1 0\n".to_owned(),
        step_by_step + "1 0\n",
    ] {
        let sandbox = Sandbox::with_pair(&formula, proof);
        sandbox
            .run(&format!("verify f.cnf p.drat {CAPS}"))
            .verified();
    }
}

#[test]
fn a_million_copies_of_one_clause_take_linear_time() {
    let copies = "1 2 0\n".repeat(MILLION as usize);
    let deletions = "d 2 1 0\n".repeat(2 * MILLION as usize);
    let formula = format!("p cnf 2 {}\n{copies}{SQUARE}", MILLION + 4);
    let sandbox = Sandbox::with_pair(formula, format!("{copies}{deletions}1 0\n"));
    let run = sandbox.run(&format!("verify f.cnf p.drat {CAPS}"));
    run.verified().never_says("WARNING");
}

#[test]
fn a_comment_of_a_gigabyte_takes_no_memory() {
    let sandbox = Sandbox::with_case("paper-rat");
    sandbox.run("f.cnf p.drat -L p.lrat").verified();
    for (command, rest) in [
        ("verify - p.drat", "f.cnf"),
        ("verify f.cnf -", "p.drat"),
        ("check f.cnf -", "p.lrat"),
    ] {
        let mut command = sandbox.command(&format!("{command} -t 120 --memory-limit 64M"));
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        let (comment, rest) = (io::repeat(b'c').take(1 << 30), sandbox.read(rest));
        let mut input = b"c ".chain(comment).chain(&b"\n"[..]).chain(&rest[..]);
        let mut stdin = io::BufWriter::with_capacity(1 << 16, child.stdin.take().unwrap());
        let sent = io::copy(&mut input, &mut stdin).and_then(|_| stdin.flush());
        drop(stdin);
        Run::of(child).verified();
        sent.unwrap();
    }
}
