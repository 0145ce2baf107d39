//! The settings of a solver's test.

use std::path::PathBuf;
use std::time::Duration;

use drat2lrat_elaborator::{Deletions, Format};

/// How a solver is tested. Start from [`TestOptions::default`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestOptions {
    /// How many formulas are tried: by default 100, or each given formula. Runs beyond the given
    /// formulas get scrambled copies of them.
    pub runs: Option<u64>,
    /// How often the solver is run on each formula until it fails, also while a formula is shrunk.
    /// The default is 1. More is for a solver that is not deterministic.
    pub repeat: u32,
    /// The same seed gives the same formulas.
    pub seed: u64,
    /// The format of the solver's proofs.
    pub format: Format,
    /// Which deletions in a proof are honoured.
    pub deletions: Deletions,
    /// Whether every lemma of a proof is checked, or only those that the refutation needs.
    pub all_lemmas: bool,
    /// Whether a wrong hint in LRAT, LPR, LSR or FRAT is a fault, even if its lemma is valid.
    pub check_hints: bool,
    /// Whether a warning about a proof is a fault, such as the deletion of an absent clause.
    pub fatal_warnings: bool,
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
            repeat: 1,
            seed: 0,
            format: Format::Drat,
            deletions: Deletions::default(),
            all_lemmas: false,
            check_hints: false,
            fatal_warnings: false,
            timeout: None,
            shrink_time: Duration::from_secs(120),
            keep_going: false,
            out: "findings".into(),
            program: "drat2lrat".into(),
        }
    }
}
