//! The monitor, cancellation and the limits. A call that does not stop hangs its test.

use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{env, fs};

use drat2lrat::{
    Certifier, CheckOptions, Claim, Control, Error, Event, Input, Limits, Monitor, Options,
    Outputs, Report, check_claim, verify_claim,
};
use rustix::process::{Pid, test_kill_process};

use crate::support::{Runnable, Sandbox};

const FORMULA: &str = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";

/// Keeps what it hears, and cancels once it has heard a certain thing.
#[derive(Default)]
struct Listener {
    heard: Mutex<Vec<String>>,
    cancels_on: Option<&'static str>,
    is_cancelled: AtomicBool,
}

impl Listener {
    fn hear(&self, text: &str) {
        self.is_cancelled
            .fetch_or(self.cancels_on == Some(text), Relaxed);
        self.heard.lock().unwrap().push(text.to_owned());
    }
}

impl Monitor for Listener {
    fn progress(&self, activity: &'static str, _: u64, _: Option<u64>) {
        self.hear(activity);
    }

    fn event(&self, event: Event<'_>) {
        match event {
            Event::Warning { message, .. } => self.hear(message),
            Event::Timed(phase, _) => self.hear(phase),
            _ => {}
        }
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }
}

fn cancelling_on(text: &'static str) -> Control {
    let listener = Listener {
        cancels_on: Some(text),
        ..Listener::default()
    };
    Control::new(Limits::default(), listener)
}

/// A call of each kind, on a proof that is made anew for it.
fn both(proof: impl Fn() -> Input, control: impl Fn() -> Control) -> [Result<Report, Error>; 2] {
    let claim = || Claim::new(Input::bytes("formula", FORMULA), proof());
    [
        verify_claim(claim(), &Options::default(), Outputs::default(), &control()),
        check_claim(claim(), &CheckOptions::default(), &control()),
    ]
}

#[test]
fn a_monitor_hears_of_progress_phases_and_warnings() {
    let listener = Arc::new(Listener::default());
    let control = Control::new(Limits::default(), listener.clone());
    let proof = Input::bytes("proof", "d 7 0\n2 0\n");
    let claim = Claim::new(Input::bytes("formula", FORMULA), proof);
    let report = verify_claim(claim, &Options::default(), Outputs::default(), &control);
    assert!(report.unwrap().is_verified());
    let heard = listener.heard.lock().unwrap();
    for text in [
        "reading the formula",
        "reading the proof",
        "deleted clause on proof line 1 does not occur: 7 0",
        "checking lemmas",
        "writing",
    ] {
        assert!(heard.iter().any(|it| it == text), "{text} in {heard:?}");
    }
}

#[test]
fn a_cancellation_in_any_phase_is_an_error_and_leaves_no_file() {
    for moment in [
        "reading the formula",
        "reading the proof",
        "reading",
        "checking lemmas",
        "writing the proof",
        "writing",
    ] {
        let sandbox = Sandbox::with_example();
        let claim = Claim::new(sandbox.path("f.cnf"), sandbox.path("p.drat"));
        let mut outputs = Outputs::default();
        outputs.lrat = Some(sandbox.path("out").into());
        let result = verify_claim(claim, &Options::default(), outputs, &cancelling_on(moment));
        assert!(
            matches!(result, Err(Error::Cancelled)),
            "{moment}: {result:?}"
        );
        assert_eq!(sandbox.listing(), ["f.cnf", "p.drat"]);
    }
}

#[test]
fn a_reader_that_blocks_or_never_ends_does_not_keep_a_call_from_stopping() {
    let (silent, _writer) = io::pipe().unwrap();
    let blocking = || Input::reader("proof", silent.try_clone().unwrap());
    let endless = || Input::reader("proof", b"c ".chain(io::repeat(b'x')));
    let mut limits = Limits::default();
    limits.time = Some(Duration::from_millis(100));
    for proof in [&blocking as &dyn Fn() -> Input, &endless] {
        for result in both(proof, || cancelling_on("reading the proof")) {
            assert!(matches!(result, Err(Error::Cancelled)), "{result:?}");
        }
        for result in both(proof, || Control::new(limits, ())) {
            let error = result.unwrap_err();
            assert!(matches!(error, Error::TimeLimit(_)), "{error:?}");
            assert_eq!(
                error.to_string(),
                "the time limit of 0.1 seconds was reached"
            );
        }
    }
}

/// One clause that never ends.
struct EndlessClause;

impl Read for EndlessClause {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let pairs = buffer.chunks_exact_mut(2);
        Ok(2 * pairs.map(|pair| pair.copy_from_slice(b"1 ")).count())
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_memory_limit_is_an_error_and_the_process_lives_on() {
    let mut limits = Limits::default();
    limits.memory = Some(30 << 20);
    let proof = || Input::reader("proof", EndlessClause);
    for result in both(proof, || Control::new(limits, ())) {
        let error = result.unwrap_err();
        assert!(matches!(error, Error::OutOfMemory(_)), "{error:?}");
        assert_eq!(error.to_string(), "the memory limit of 30M was reached");
    }
}

#[test]
fn a_stopped_call_takes_its_certified_checker_and_its_files_along() {
    if env::var_os("SANDBOX").is_none() {
        // Only a process of its own can have another `PATH`.
        let sandbox = Sandbox::new();
        let script = r#"printf '#!/bin/sh\necho $$ > "$SANDBOX/pid"; exec sleep 600' > cake_lpr
            chmod +x cake_lpr; mkdir tmp
            SANDBOX=$PWD TMPDIR=$PWD/tmp PATH=$PWD:$PATH "$0" a_stopped_call_takes"#;
        let mut shell = sandbox.program("sh");
        shell.args(["-c", script]).arg(env::current_exe().unwrap());
        shell.run().exits(0).says("1 passed");
        return;
    }

    struct OnceStarted(PathBuf);
    impl Monitor for OnceStarted {
        fn is_cancelled(&self) -> bool {
            self.0.metadata().is_ok_and(|pid| pid.len() > 0)
        }
    }
    let sandbox = PathBuf::from(env::var_os("SANDBOX").unwrap());
    let control = Control::new(Limits::default(), OnceStarted(sandbox.join("pid")));
    let claim = Claim::new(
        Input::bytes("formula", FORMULA),
        Input::bytes("proof", "2 0\n"),
    );
    let mut options = Options::default();
    options.certified = Some(Certifier::CakeLpr);
    let result = verify_claim(claim, &options, Outputs::default(), &control);
    assert!(matches!(result, Err(Error::Cancelled)), "{result:?}");

    let pid = fs::read_to_string(sandbox.join("pid")).unwrap();
    assert!(test_kill_process(Pid::from_raw(pid.trim().parse().unwrap()).unwrap()).is_err());
    assert_eq!(fs::read_dir(sandbox.join("tmp")).unwrap().count(), 0);

    // The Coq checker is already waiting when the elaborator finds that there is nothing to send.
    let claim = Claim::new(
        Input::bytes("formula", FORMULA),
        Input::bytes("proof", "0\n"),
    );
    options.certified = Some(Certifier::Coq);
    let result = verify_claim(claim, &options, Outputs::default(), &Control::default());
    assert!(!result.unwrap().is_verified());
    assert_eq!(fs::read_dir(sandbox.join("tmp")).unwrap().count(), 0);
}
