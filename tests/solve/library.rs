//! The function `solve`, in a process that it does not own.

use std::panic;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use drat2lrat::testing::FaultKind;
use drat2lrat::{
    Answer, Control, Error, Event, Input, Limits, Monitor, Outputs, Solution, SolveOptions, solve,
};

use crate::{FULL, OPEN, finding, proving};

fn solved(formula: &'static str, script: &str, control: &Control) -> Result<Solution, Error> {
    let mut options = SolveOptions::default();
    options.echo = true;
    let (formula, solver) = (Input::bytes("formula", formula), ["sh", "-c", script, "sh"]);
    solve(formula, &solver, &options, Outputs::default(), control)
}

#[test]
fn one_control_serves_for_every_kind_of_answer() {
    let control = Control::default();
    for (formula, script, answer) in [
        (OPEN, finding("1 2"), Answer::Satisfiable(vec![1, 2])),
        (FULL, finding("1 2"), Answer::Unknown(FaultKind::WrongModel)),
        (
            OPEN,
            proving("-1 0\n"),
            Answer::Unknown(FaultKind::WrongProof),
        ),
        (FULL, proving("2 0\n"), Answer::Unsatisfiable),
    ] {
        let solution = solved(formula, &script, &control).unwrap();
        let is_known = !matches!(answer, Answer::Unknown(_));
        assert_eq!(solution.report.is_verified(), is_known);
        assert_eq!(solution.answer, answer);
    }
}

#[test]
fn a_time_limit_ends_the_call() {
    let mut limits = Limits::default();
    limits.time = Some(Duration::from_millis(100));
    let result = solved(FULL, "sleep 1000", &Control::new(limits, ()));
    assert!(matches!(result, Err(Error::TimeLimit(_))), "{result:?}");
}

/// Cancels the call once the solver has printed something.
#[derive(Default)]
struct Impatient(Mutex<Option<String>>);

impl Monitor for Impatient {
    fn event(&self, event: Event<'_>) {
        if let Event::Detail(text) = event
            && let Some(line) = text.strip_prefix("solver: ")
        {
            *self.0.lock().unwrap() = Some(line.to_owned());
        }
    }

    fn is_cancelled(&self) -> bool {
        self.0.lock().unwrap().is_some()
    }
}

#[test]
fn the_monitor_hears_the_solver_and_may_cancel() {
    let monitor = Arc::new(Impatient::default());
    let control = Control::new(Limits::default(), monitor.clone());
    let result = solved(FULL, "echo $$; exec sleep 1000", &control);
    assert!(matches!(result, Err(Error::Cancelled)), "{result:?}");
    let pid = monitor.0.lock().unwrap().take().unwrap().parse().unwrap();
    let pid = rustix::process::Pid::from_raw(pid).unwrap();
    assert!(rustix::process::test_kill_process(pid).is_err());
}

/// Panics at the first event of some kind.
struct Panicking(fn(Event<'_>) -> bool);

impl Monitor for Panicking {
    fn event(&self, event: Event<'_>) {
        assert!(!self.0(event));
    }
}

#[test]
fn a_monitor_that_panics_ends_the_call() {
    let on_either_thread = [
        Panicking(|event| matches!(event, Event::Solving { .. })),
        Panicking(|event| matches!(event, Event::Warning { .. })),
    ];
    for monitor in on_either_thread {
        let control = panic::AssertUnwindSafe(Control::new(Limits::default(), monitor));
        let script = "yes d 1 0 > \"$2\"";
        let call = move || drop(solved(FULL, script, &{ control }.0));
        assert!(panic::catch_unwind(call).is_err());
    }
}
