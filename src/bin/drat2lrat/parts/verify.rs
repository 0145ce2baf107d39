//! `verify --parts`: split, check, join.
//!
//! To resume, it simply starts over. The split comes out the same, and mends any damaged file on
//! its way, so the receipts that were valid still are, and only the other parts are checked.

use std::ffi::OsString;
use std::fs;
use std::io::ErrorKind;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;

use super::check::check;
use super::directory::{Directory, parse_count};
use super::in_parallel;
use super::join::{audit, join};
use super::receipt::Trust;
use super::slurm::{self, Slurm};
use super::split::Request;
use crate::args::Resources;
use crate::certified::Certification;
use crate::convert::{BadStep, Format};
use crate::drat::{Job, default_options};
use crate::judge::Judge;
use crate::process::cleanup;
use crate::report::{self, Verdict};

/// The options of `verify` that need the proof in one piece.
const WHOLE_RUN_ONLY: [&str; 10] = [
    "explain",
    "delete_proof",
    "ignore_deletions",
    "forward",
    "all_lemmas",
    "rup_only",
    "no_core_first",
    "binary_proof",
    "text_proof",
    "Outputs",
];

/// The options of `verify` for a check in parts.
#[derive(Args)]
#[command(next_help_heading = "Parts")]
pub struct InParts {
    /// Split the proof into K parts, check each on its own, and join their receipts
    #[arg(long, value_name = "K", value_parser = parse_count)]
    #[arg(conflicts_with_all = WHOLE_RUN_ONLY)]
    pub parts: Option<u32>,

    /// The format of the proof [default: what its name ends in, or else drat]
    #[arg(long, value_name = "FORMAT", requires = "parts")]
    from: Option<Format>,

    /// Keep parts and receipts here, so that a second run checks only what is left
    #[arg(long, value_name = "DIR", requires = "parts")]
    work: Option<PathBuf>,

    /// Check the parts as a Slurm job array; the nodes must see --work and this program
    #[arg(long, requires = "work")]
    slurm: bool,

    /// Pass one argument on to sbatch, such as --sbatch=--mem=8G; may be repeated
    #[arg(
        long,
        value_name = "OPTION",
        requires = "slurm",
        allow_hyphen_values = true
    )]
    sbatch: Vec<OsString>,
}

impl InParts {
    /// Checks the job's proof in so many parts.
    pub fn run(&self, parts: u32, job: &Job, certification: Certification) -> Result<Verdict> {
        let resources = &job.common.resources;
        let judge = certification.judge(true)?;
        let slurm = self.slurm.then(|| Slurm::find(&self.sbatch)).transpose()?;
        let (work, _removal) = match &self.work {
            Some(work) => (work.clone(), None),
            None => cleanup::temporary_folder()
                .map(|(folder, removal)| (folder, Some(removal)))
                .context("cannot create a temporary folder; name one with --work")?,
        };

        let request = Request {
            formula: &job.formula,
            proof: &job.proof,
            target: job.target.as_deref(),
            from: self.from,
            strict: job.rules.strict,
        };
        let (directory, ends) = match request.split(parts, &work) {
            Ok(split) => split,
            Err(error) => {
                error.downcast::<BadStep>()?.0.report();
                return Ok(Verdict::NotVerified);
            }
        };

        let trust = (certification.certified).map_or(Trust::AnyChecker, Trust::Only);
        let open = reopen(&directory, trust, resources.threads())?;
        report::timed("checking", || match &slurm {
            _ if open.is_empty() => Ok(()),
            Some(slurm) => slurm.run(&directory, &open, slurm::worker(certification, resources)),
            None => check_here(&directory, &open, &judge, resources),
        })?;
        Ok(join(&directory, &ends, trust, resources.threads()))
    }
}

/// Returns the parts that lack a valid receipt, and removes the ones that they have.
fn reopen(directory: &Directory, trust: Trust, threads: usize) -> Result<Vec<u32>> {
    let audited = directory.parts().zip(audit(directory, trust, threads));
    let open = Vec::from_iter(audited.filter_map(|(part, link)| link.is_err().then_some(part)));
    for receipt in open.iter().map(|&part| directory.receipt(part)) {
        match fs::remove_file(&receipt) {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            removed => removed.with_context(|| format!("cannot remove {}", receipt.display()))?,
        }
    }
    let (count, parts) = (open.len(), directory.manifest.parts);
    report::comment(format_args!("{count} of {parts} parts are to be checked"));
    report::field("checked_parts", &open[..]);
    Ok(open)
}

/// Gives each thread a part of its own, as parts share no work. Spare threads join in.
fn check_here(
    directory: &Directory,
    parts: &[u32],
    judge: &Judge,
    resources: &Resources,
) -> Result<()> {
    let mut options = default_options(resources)?;
    let at_a_time = options.threads.min(parts.len());
    options.threads /= at_a_time;
    options.hint_memory = options.hint_memory.map(|all| all / at_a_time as u64);
    let checked = in_parallel("checking parts", parts, at_a_time, |part| {
        check(directory, part, judge, &options).with_context(|| format!("part {part}"))?;
        report::detail(format_args!("checked part {part}"));
        Ok(())
    });
    checked.into_iter().collect()
}
