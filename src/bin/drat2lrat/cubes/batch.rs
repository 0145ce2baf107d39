//! `solve-batch`, which each task of `solve --cubes --slurm` runs.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use drat2lrat::cubes::solve_batch;
use drat2lrat::sys::orphans;

use crate::common::Common;
use crate::process::limits::allow_many_files;

/// The arguments of `solve-batch`.
#[derive(Args)]
pub struct SolveBatch {
    /// The folder in which the run has put its batches
    folder: PathBuf,

    /// The number of the batch
    batch: u32,

    #[command(flatten)]
    common: Common,
}

impl SolveBatch {
    /// Solves the cubes of the batch.
    pub fn run(self) -> Result<()> {
        let control = self.common.start();
        allow_many_files();
        let _orphans = orphans::adopt().context("cannot adopt the solver's children")?;
        Ok(solve_batch(&self.folder, self.batch, &control)?)
    }
}
