//! What a worker is given, and what comes back. All of it can go through a file to a cluster.

use std::ffi::OsString;
use std::time::Duration;

use drat2lrat_elaborator::Deletions;
use serde::{Deserialize, Serialize};

use super::log::LogEntry;
use super::options::CubeOptions;
use crate::error::Result;
use crate::judge::cubes::cube::Subproblem;
use crate::solve::solution::Solution;

/// The settings that all tasks of a run share.
#[derive(Serialize, Deserialize)]
pub struct Method {
    pub solver: Vec<OsString>,
    pub cuber: Vec<OsString>,
    /// The name of the format of the proofs, if the caller has named one.
    pub format: Option<String>,
    pub is_strict: bool,
    pub echo: bool,
    pub cube_time: Option<Duration>,
    /// The folder that gets the certificates, if they are kept.
    pub certificates: Option<OsString>,
}

impl Method {
    /// The settings for a run that keeps no certificates.
    pub fn new(options: &CubeOptions) -> Self {
        Method {
            solver: options.solver.clone(),
            cuber: options.cuber.clone(),
            format: options.format.map(|format| format.name().to_owned()),
            is_strict: options.deletions == Deletions::Strict,
            echo: options.echo,
            cube_time: options.cube_time,
            certificates: None,
        }
    }
}

/// One attempt to refute a cube or a cover.
#[derive(Serialize, Deserialize)]
pub struct CubeTask {
    /// Tells the tasks of a run apart.
    pub number: usize,
    /// What messages call the cube.
    pub label: String,
    pub problem: Subproblem,
    /// The path of a proof that takes the place of the solver.
    pub proof: Option<OsString>,
}

/// How a task has ended.
pub enum TaskEnding {
    /// With a receipt, a split, or a model that nobody has checked yet.
    Found(LogEntry),
    /// With the cube still open, for the cause that this unknown answer has.
    Failed(Box<Solution>),
}

impl From<Solution> for TaskEnding {
    fn from(unknown: Solution) -> Self {
        TaskEnding::Failed(Box::new(unknown))
    }
}

/// A supply of tasks, which may grow as they end.
pub trait Agenda {
    /// A task that can start now.
    fn next_task(&mut self) -> Option<CubeTask>;

    /// Takes the ending of the task with this number.
    fn settle(&mut self, number: usize, ending: TaskEnding) -> Result<()>;

    /// Whether the tasks that are left or still running are of no more use.
    fn is_over(&self) -> bool;

    /// Is called after each ending, and now and then between them.
    fn tick(&mut self) -> Result<()>;
}
