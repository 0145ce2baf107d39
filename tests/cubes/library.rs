//! The Rust library.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use drat2lrat::cubes::{self, CubeClaim, CubeCounts, CubeOptions};
use drat2lrat::testing::FaultKind;
use drat2lrat::{Answer, Control, Error, Event, Input, Limits, Monitor};

use crate::{FOUR, in_repository, waerden};

fn claim(numbers: u32) -> CubeClaim {
    let formula = Input::bytes("formula", waerden(3, numbers));
    CubeClaim::new(formula, Input::bytes("cubes", FOUR))
}

fn honest() -> CubeOptions {
    let script = in_repository("tests/cubes/dpll.awk");
    let script = script.to_str().unwrap();
    CubeOptions::new(["awk", "-v", "proof={proof}", "-f", script])
}

#[test]
fn both_answers_are_certified_with_the_checker_on_a_thread() {
    let (folder, control) = (tempfile::tempdir().unwrap(), Control::default());
    let mut options = honest();
    (options.work, options.keep) = (Some(folder.path().to_owned()), true);
    let solved = cubes::solve(claim(9), &options, &control).unwrap();
    assert_eq!(solved.solution.answer, Answer::Unsatisfiable);
    let checked = cubes::check(claim(9).formula, folder.path(), &control).unwrap();
    assert!(checked.report.is_verified() && checked.certificates == 5);

    let solved = cubes::solve(claim(8), &options, &control).unwrap();
    assert!(matches!(solved.solution.answer, Answer::Satisfiable(_)));
    let checked = cubes::check(claim(8).formula, folder.path(), &control).unwrap();
    assert!(!checked.report.is_verified());
}

#[test]
fn open_cubes_are_in_the_result() {
    let mut options = CubeOptions::new(["sh", "-c", "sleep 1000"]);
    options.cube_time = Some(Duration::from_millis(10));
    let solved = cubes::solve(claim(9), &options, &Control::default()).unwrap();
    assert_eq!(
        solved.solution.answer,
        Answer::Unknown(FaultKind::OpenCubes)
    );
    assert_eq!(solved.open[1].literals, [4, -5]);
    assert_eq!((solved.counts.open, solved.open[1].index), (4, Some(2)));
}

/// Cancels once the cubes have been counted, and notes how many are open at the end.
#[derive(Default)]
struct Canceller(Mutex<(Option<CubeCounts>, usize)>);

impl Monitor for Canceller {
    fn event(&self, event: Event<'_>) {
        match event {
            Event::Cubes(counts) => self.0.lock().unwrap().0 = Some(counts),
            Event::CubesEnded(_, open) => self.0.lock().unwrap().1 = open.len(),
            _ => {}
        }
    }

    fn is_cancelled(&self) -> bool {
        self.0.lock().unwrap().0.is_some()
    }
}

#[test]
fn a_cancelled_call_tells_the_monitor_what_is_open() {
    let monitor = Arc::new(Canceller::default());
    let control = Control::new(Limits::default(), monitor.clone());
    let stopped = cubes::solve(claim(9), &honest(), &control);
    assert!(matches!(stopped, Err(Error::Cancelled)), "{stopped:?}");
    assert_eq!(monitor.0.lock().unwrap().1, 4);
}
