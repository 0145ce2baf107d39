//! The arguments of `solve_cubes` that no other function has.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use drat2lrat::Deletions;
use drat2lrat::cubes::{CubeOptions, Slurm};
use pyo3::prelude::*;

use crate::exception::exception;
use crate::request::{Request, seconds};
use crate::source::Source;

/// The dictionary that `_cubes.py` passes.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct CubeSettings<'py> {
    pub cubes: Bound<'py, Source>,
    solver: Vec<OsString>,
    strict: bool,
    work: Option<PathBuf>,
    keep: bool,
    cube_time: Option<f64>,
    /// The cuber's command as one string, which then overrules `cuber`.
    cuber_line: Option<OsString>,
    cuber: Vec<OsString>,
    proofs: Option<PathBuf>,
    slurm_program: Option<PathBuf>,
    sbatch: Vec<OsString>,
    batch_size: Option<NonZeroUsize>,
}

impl CubeSettings<'_> {
    pub fn options(&self, request: &Request<'_>) -> PyResult<CubeOptions> {
        let mut options = CubeOptions::new(&self.solver);
        options.format = request.format()?;
        if self.strict {
            options.deletions = Deletions::Strict;
        }
        (options.work, options.keep) = (self.work.clone(), self.keep);
        options.cube_time = (self.cube_time.map(|it| seconds("cube_time", it))).transpose()?;
        match &self.cuber_line {
            Some(line) => options.set_cuber(line).map_err(exception)?,
            None => options.cuber.clone_from(&self.cuber),
        }
        (options.proofs, options.batch_size) = (self.proofs.clone(), self.batch_size);
        if let Some(program) = &self.slurm_program {
            let slurm = options.slurm.insert(Slurm::new(program));
            slurm.sbatch.clone_from(&self.sbatch);
            (slurm.time, slurm.memory) = request.given_limits()?;
        }
        Ok(options)
    }
}
