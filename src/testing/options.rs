//! The settings of a solver's test.

use std::path::PathBuf;
use std::time::Duration;

use drat2lrat_elaborator::{Deletions, Format};

/// How a solver is tested. Start from [`TestOptions::default`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestOptions {
    /// How often the solver runs: by default 100 times, or once on each given formula. Runs beyond
    /// the given formulas get scrambled copies of them.
    pub runs: Option<u64>,
    /// The same seed gives the same formulas.
    pub seed: u64,
    /// The format of the solver's proofs.
    pub format: Format,
    /// Which deletions in them count.
    pub deletions: Deletions,
    /// The solver's time for one formula: by default 10 seconds, or 60 for a given one.
    pub timeout: Option<Duration>,
    /// The time for shrinking one finding.
    pub shrink_time: Duration,
    /// Whether to do all runs and report the first finding of each kind, or stop at the first.
    pub keep_going: bool,
    /// Each finding is saved in a new folder under this one.
    pub out: PathBuf,
    /// The `drat2lrat` program that the saved scripts call.
    pub program: PathBuf,
}

impl Default for TestOptions {
    fn default() -> Self {
        TestOptions {
            runs: None,
            seed: 0,
            format: Format::Drat,
            deletions: Deletions::default(),
            timeout: None,
            shrink_time: Duration::from_secs(120),
            keep_going: false,
            out: "findings".into(),
            program: "drat2lrat".into(),
        }
    }
}
