//! `solve --cubes`.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::Args;
use drat2lrat::cubes::{self, CubeClaim, CubeOptions, Transformation};
use drat2lrat::sys::stop::Reason;
use drat2lrat::{Answer, Control, Error, Input, Solution};

use crate::common::{Resources, SlurmFlags, parse_seconds};
use crate::process::limits::allow_many_files;
use crate::report;

/// The options of `solve` for cube-and-conquer.
#[derive(Args)]
#[command(next_help_heading = "Cubes")]
pub struct InCubes {
    /// Solve the formula under each cube of this file, and then what the cubes leave out
    #[arg(long, value_name = "FILE", conflicts_with_all = ["assume", "KeptFiles"])]
    pub cubes: Option<PathBuf>,

    /// Keep receipts here, so that the same command goes on where it has stopped
    #[arg(long, value_name = "DIR", requires = "cubes")]
    work: Option<PathBuf>,

    /// Keep the certificates there too, for "check CNF DIR"
    #[arg(long, requires = "work")]
    keep: bool,

    /// Stop the solver on a cube or a cover after this much wall-clock time
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, requires = "cubes")]
    cube_time: Option<Duration>,

    /// Split such a cube with this command, such as 'march_cu {cnf} -d 4 -o {cubes}'
    #[arg(long, value_name = "COMMAND", requires = "cubes")]
    cuber: Option<OsString>,

    /// Take the proofs that exist at these paths, such as 'out/{index}.drat.xz'
    #[arg(long, value_name = "PATTERN", requires = "cubes")]
    proofs: Option<PathBuf>,

    /// First check this proof that the formula reduces to --target
    #[arg(long, value_name = "PROOF", requires_all = ["cubes", "target"])]
    transformation: Option<PathBuf>,

    /// The formula that --transformation reaches, and that the cubes belong to
    #[arg(long, value_name = "CNF", requires = "transformation")]
    target: Option<PathBuf>,

    #[command(flatten)]
    slurm: SlurmFlags,

    /// Give each Slurm task N cubes [default: the square root of their number]
    #[arg(long, value_name = "N", requires = "slurm")]
    batch_size: Option<NonZeroUsize>,
}

impl InCubes {
    /// Solves the cubes, with the solver and the formats that `options` already has.
    pub fn run(
        &self,
        mut claim: CubeClaim,
        mut options: CubeOptions,
        resources: &Resources,
        control: &Control,
    ) -> Result<Solution> {
        let input = |path: &Option<PathBuf>| path.as_deref().map(Input::from_argument);
        let transformation = input(&self.transformation).zip(input(&self.target));
        claim.transformation = transformation.map(|(proof, to)| Transformation::new(proof, to));
        (options.work, options.keep) = (self.work.clone(), self.keep);
        (options.cube_time, options.proofs) = (self.cube_time, self.proofs.clone());
        (options.slurm, options.batch_size) = (self.slurm.settings(resources)?, self.batch_size);
        if let Some(cuber) = &self.cuber {
            options.set_cuber(cuber)?;
        }
        allow_many_files();
        let solution = match cubes::solve(claim, &options, control) {
            Err(Error::TimeLimit(limit)) => report::stop_for(Reason::Time(limit)),
            solved => solved?.solution,
        };
        if solution.answer == Answer::Unsatisfiable {
            self.say_what_is_trusted();
        }
        Ok(solution)
    }

    fn say_what_is_trusted(&self) {
        let place = self.work.as_ref().map(|it| format!(" in {}", it.display()));
        report::comment(format_args!(
            "this answer trusts the receipts of the cubes{}, and the code that joins them",
            place.unwrap_or_default()
        ));
        report::comment(match self.keep {
            true => "\"drat2lrat check CNF DIR\" checks the certificates again, and trusts neither",
            false => "with --work DIR --keep, \"drat2lrat check CNF DIR\" would trust neither",
        });
        report::field("trusts_receipts", true);
    }
}
