//! What a caller chooses for a run with cubes.

use std::ffi::{OsStr, OsString};
use std::num::NonZeroUsize;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::PathBuf;
use std::time::Duration;

use bstr::ByteSlice;
use drat2lrat_elaborator::{Deletions, Format};

use crate::claim::Input;
use crate::error::{Error, Result};
use crate::slurm::options::Slurm;
use crate::text::shortened;

/// What stands for the number of a cube in the path of its proof.
const INDEX: &str = "{index}";

/// A formula, and the cubes by which it is to be solved.
#[derive(Debug)]
#[non_exhaustive]
pub struct CubeClaim {
    /// The formula that the answer is about, in DIMACS.
    pub formula: Input,
    /// Lines `a LITERALS 0`. Comments, and the header and clauses of an iCNF file, are passed over.
    pub cubes: Input,
    /// A first step from the formula to another, to which the cubes then belong.
    pub transformation: Option<Transformation>,
}

impl CubeClaim {
    /// The claim without a transformation.
    pub fn new(formula: impl Into<Input>, cubes: impl Into<Input>) -> Self {
        CubeClaim {
            formula: formula.into(),
            cubes: cubes.into(),
            transformation: None,
        }
    }
}

/// A proof that a target is satisfiable if the formula is.
#[derive(Debug)]
#[non_exhaustive]
pub struct Transformation {
    /// The proof. The suffix of its name tells its format, and without a known one it is DRAT.
    pub proof: Input,
    /// The target, in DIMACS.
    pub target: Input,
}

impl Transformation {
    /// A transformation from its fields.
    pub fn new(proof: impl Into<Input>, target: impl Into<Input>) -> Self {
        Transformation {
            proof: proof.into(),
            target: target.into(),
        }
    }
}

/// How cubes are solved. Start from [`CubeOptions::new`], or without a solver from the default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CubeOptions {
    /// The solver and its arguments, as for [`solve`](crate::solve()). It may be empty if there are
    /// `proofs`.
    pub solver: Vec<OsString>,
    /// The format of the solver's proofs and of `proofs`. By default the first is DRAT, and the
    /// second is told by the suffix.
    pub format: Option<Format>,
    /// Which deletions in a proof count.
    pub deletions: Deletions,
    /// Whether each line that the solver prints reaches the monitor, as an
    /// [`Event::Detail`](crate::Event::Detail).
    pub echo: bool,
    /// The wall-clock time after which the solver is stopped on one cube or cover.
    pub cube_time: Option<Duration>,
    /// The program, with its arguments, that splits a cube on which the solver is stopped or gives
    /// up. `{cnf}` and `{cubes}` stand for its two files, and one that is not mentioned is appended.
    pub cuber: Vec<OsString>,
    /// The path of proofs that exist already, with `{index}` for the number of the cube, from 1.
    pub proofs: Option<PathBuf>,
    /// Where receipts stay, so that a second call goes on where the first has stopped.
    pub work: Option<PathBuf>,
    /// Whether `work` also gets the certificates, for [`check`](crate::cubes::check()).
    pub keep: bool,
    /// Has the cubes solved on a cluster, whose nodes must see `work`.
    pub slurm: Option<Slurm>,
    /// How many cubes one task of the cluster gets. By default the square root of their number.
    pub batch_size: Option<NonZeroUsize>,
}

impl CubeOptions {
    /// The settings for this solver and its arguments.
    pub fn new(solver: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        CubeOptions {
            solver: solver.into_iter().map(|it| it.as_ref().into()).collect(),
            ..CubeOptions::default()
        }
    }

    /// Splits the command of a cuber into words, with the quotes of a shell but no expansion.
    ///
    /// # Errors
    ///
    /// If it has no word, or a quote that is not closed.
    pub fn set_cuber(&mut self, command: impl AsRef<OsStr>) -> Result<()> {
        let command = command.as_ref();
        let words = shlex::bytes::split(command.as_bytes()).filter(|words| !words.is_empty());
        let words = words.ok_or_else(|| {
            Error::Usage(format!(
                "the cuber's command {:?} is empty, or has a quote that is not closed",
                shortened(command.display())
            ))
        })?;
        self.cuber = words.into_iter().map(OsString::from_vec).collect();
        Ok(())
    }

    /// Refuses settings that do not go together.
    pub(super) fn validate(&self) -> Result<()> {
        let proofs = self.proofs.as_ref().map(|it| it.as_os_str().as_bytes());
        let refusal = if self.solver.is_empty() && proofs.is_none() {
            "name a solver, such as kissat"
        } else if proofs.is_some_and(|path| !path.contains_str(INDEX)) {
            "--proofs needs {index} where the number of the cube goes, as in out/{index}.drat"
        } else if self.format == Some(Format::Grit) {
            "the proof of a cube cannot be GRIT"
        } else if self.work.is_none() && self.keep {
            "--keep needs --work"
        } else if self.work.is_none() && self.slurm.is_some() {
            "--slurm needs --work"
        } else {
            return Ok(());
        };
        Err(Error::Usage(refusal.into()))
    }

    /// Where the proof of the cube with this number would be.
    pub(super) fn proof_of(&self, index: usize) -> Option<PathBuf> {
        let pattern = self.proofs.as_ref()?.as_os_str().as_bytes();
        Some(OsString::from_vec(pattern.replace(INDEX, index.to_string())).into())
    }
}
