//! The course of a run: what follows from each task's ending, and when the run is over.
//!
//! A cube on which the solver fails stays open, and the others go on, since one crash should not
//! end a week's run. A model, a refuted cover, or a wrong proof among those given ends the run.

use super::certify::blame;
use super::log::{LogEntry, LogWriter};
use super::plan::CubePlan;
use super::task::{Agenda, CubeTask, TaskEnding};
use super::worker::is_hard;
use crate::control::Control;
use crate::error::Result;
use crate::monitor::Event;
use crate::solve::fault::FaultKind;
use crate::solve::solution::{Answer, Solution};

/// After this number of faults in a row, the solver is taken to be broken, and the run ends.
const MOST_FAULTS_IN_A_ROW: usize = 16;

pub struct Conquest<'a> {
    pub plan: CubePlan<'a>,
    pub log: Option<LogWriter>,
    /// Has the proved checker judge a model.
    pub judge_model: &'a dyn Fn(&[i32]) -> Result<Solution>,
    pub control: &'a Control,
    /// The answer that a model has given, or the failure of a given proof.
    pub conclusion: Option<Solution>,
    /// The first fault of the solver, with the name of its cube.
    pub first_fault: Option<Solution>,
    pub faults_in_a_row: usize,
}

impl Conquest<'_> {
    fn record(&mut self, entry: &LogEntry) -> Result<()> {
        self.log.as_mut().map_or(Ok(()), |log| log.append(entry))
    }

    /// Waits until the log would survive a power cut.
    pub fn sync(&mut self) -> Result<()> {
        self.log.as_mut().map_or(Ok(()), LogWriter::sync)
    }

    /// Leaves the cube of a task open.
    fn fail(&mut self, task: usize, mut unknown: Solution) {
        let is_fault = !is_hard(&unknown);
        let label = self.plan.label(task);
        if let Some(failure) = unknown.report.failure() {
            self.control.detail(format_args!("{label}: {failure}"));
            self.plan.fail(task, failure.to_string());
        }
        blame(&mut unknown, &label);
        if self.plan.has_given_proof(task) {
            self.conclusion.get_or_insert(unknown);
        } else if is_fault {
            self.faults_in_a_row += 1;
            self.first_fault.get_or_insert(unknown);
            if self.faults_in_a_row == MOST_FAULTS_IN_A_ROW {
                self.control.note(format_args!(
                    "the solver has failed on {MOST_FAULTS_IN_A_ROW} cubes in a row, so the run ends"
                ));
            }
        }
    }
}

/// Whether the solution that a model has got ends the run. Otherwise the model is wrong.
pub fn is_conclusive(solution: &Solution) -> bool {
    matches!(
        solution.answer,
        Answer::Satisfiable(_) | Answer::Unknown(FaultKind::SatisfiableTarget)
    )
}

impl Agenda for Conquest<'_> {
    fn next_task(&mut self) -> Option<CubeTask> {
        self.plan.next_task()
    }

    fn settle(&mut self, task: usize, ending: TaskEnding) -> Result<()> {
        let entry = match ending {
            TaskEnding::Found(entry) => entry,
            TaskEnding::Failed(unknown) => {
                self.fail(task, *unknown);
                return Ok(());
            }
        };
        if let LogEntry::Model { literals, .. } = &entry {
            let solution = (self.judge_model)(literals)?;
            if !is_conclusive(&solution) {
                self.fail(task, solution);
                return Ok(());
            }
            self.conclusion = Some(solution);
        }
        self.record(&entry)?;
        match entry {
            LogEntry::Proved(logged) if !self.plan.proved.add(&logged.receipt) => {
                self.plan.fail(task, "its receipt is damaged".into());
            }
            LogEntry::Proved(_) => self.plan.succeed(task),
            LogEntry::Split { of, cubes } => {
                let (label, count) = (self.plan.label(task), cubes.len());
                (self.control).detail(format_args!("{label}: split into {count} cubes"));
                self.plan.note_split(of, cubes);
                self.plan.succeed(task);
            }
            LogEntry::Model { .. } => {}
        }
        self.faults_in_a_row = 0;
        Ok(())
    }

    fn is_over(&self) -> bool {
        self.conclusion.is_some()
            || self.plan.is_done()
            || self.faults_in_a_row >= MOST_FAULTS_IN_A_ROW
    }

    fn tick(&mut self) -> Result<()> {
        self.control.event(Event::Cubes(self.plan.counts()));
        self.log.as_mut().map_or(Ok(()), LogWriter::sync_if_due)?;
        self.control.proceed()
    }
}
