//! `verify --parts`: split, check, join.
//!
//! To resume, it simply starts over. The split comes out the same, and mends any damaged file on
//! its way, so the receipts that were valid still are, and only the other parts are checked.
//!
//! The splitter is not trusted. The judge hashes the user's formula and target on their way to it,
//! and the chain of receipts must connect those digests. The directory is locked throughout.

use std::io::ErrorKind;
use std::path::PathBuf;
use std::{fs, mem};

use super::audit::audit;
use super::check::check;
use super::directory::Directory;
use super::inputs::open_claim;
use super::join::{self, Joined};
use super::parallel::for_each_part;
use super::split::{Split, SplitOptions, write_parts};
use crate::claim::Claim;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::judge::certified::certifier::Certifier;
use crate::judge::chain::Trust;
use crate::judge::chain::ends::PendingEnds;
use crate::judge::lrat::Judge;
use crate::monitor::Event;
use crate::proof_format::FormatChoice;
use crate::slurm::cluster::{Cluster, Tasks};
use crate::slurm::options::Slurm;
use crate::sys::error::Context;
use crate::sys::temporary::Folder;
use crate::work::lock_directory;

/// The settings of [`verify`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// How the proof is split.
    pub split: SplitOptions,
    /// The formally verified checker that must accept every part.
    pub certified: Option<Certifier>,
    /// Where parts and receipts stay, so that a second call checks only what is left. By default
    /// they are temporary.
    pub work: Option<PathBuf>,
    /// Has the parts checked on a cluster, whose nodes must see `work`.
    pub slurm: Option<Slurm>,
}

impl VerifyOptions {
    /// The settings for this number of parts, checked on this machine.
    pub fn new(parts: u32) -> Self {
        VerifyOptions {
            split: SplitOptions::new(parts),
            certified: None,
            work: None,
            slurm: None,
        }
    }
}

/// What [`verify`] did.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use = "the proof may be wrong"]
pub struct Run {
    /// What was split.
    pub split: Split,
    /// The parts that had no valid receipt at the start.
    pub checked_parts: Vec<u32>,
    /// The ids of the job arrays.
    pub slurm_jobs: Vec<String>,
    /// The verdict.
    pub joined: Joined,
}

/// Splits a proof, checks the parts that lack a valid receipt, and joins. If another run is
/// using the work directory, this waits for its end.
///
/// # Errors
///
/// As for [`split`](super::inputs::split()), and if Slurm or a certified checker cannot be run.
pub fn verify(claim: Claim, options: &VerifyOptions, control: &Control) -> Result<Run> {
    control.run(|| {
        let (claim, mut files) = open_claim(claim, &options.split, control)?;
        let (ends, claim) = PendingEnds::start(claim);
        // A missing checker or a missing Slurm is found before the time for a split is spent.
        let format = FormatChoice::new(options.split.format, &claim.proof.name).format;
        Judge::new(options.certified, format, true)?;
        let cluster = (options.slurm.as_ref().map(|s| Cluster::find(s, control))).transpose()?;
        let temporary;
        let work = match (&options.work, &cluster) {
            (Some(work), _) => work,
            (None, None) => {
                temporary = Folder::create().map_err(|cause| {
                    Error::from(cause).within("no folder for the parts; name one with --work")
                })?;
                temporary.path()
            }
            (None, Some(_)) => return Err(Error::Usage("--slurm needs --work".to_owned())),
        };

        let _lock = lock_directory(work, "parts", control)?;
        let (split, directory) = write_parts(claim, &mut files, work, &options.split, control)?;
        let ends = ends.finish()?;
        let trust = options.certified.map_or(Trust::AnyChecker, Trust::Only);
        let open = parts_to_check(&directory, trust, control)?;
        let slurm_jobs = control.timed("checking", || match cluster {
            _ if open.is_empty() => Ok(Vec::new()),
            Some(cluster) => check_on(cluster, &directory, &open, options.certified, control),
            None => check_here(&directory, &open, options.certified, control).map(|()| Vec::new()),
        })?;
        let mut joined = join::between(&ends, &directory, trust, control)?;
        if let Err(failure) = &mut joined.outcome {
            failure.likely_cause = split.likely_cause.clone();
        }
        Ok(Run {
            split,
            checked_parts: open,
            slurm_jobs,
            joined,
        })
    })
}

/// Returns the parts that lack a valid receipt, and removes their invalid receipts.
fn parts_to_check(directory: &Directory, trust: Trust, control: &Control) -> Result<Vec<u32>> {
    let links = audit(directory, trust, control)?;
    let open = Vec::from_iter(links.into_iter().filter_map(|link| Some(link.err()?.part)));
    for receipt in open.iter().map(|&part| directory.receipt(part)) {
        match fs::remove_file(&receipt) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => {}
            removed => removed.context(|| format!("cannot remove {}", receipt.display()))?,
        }
    }
    let (count, parts) = (open.len(), directory.count);
    control.note(format_args!("{count} of {parts} parts are to be checked"));
    control.event(Event::PartsToCheck(&open));
    Ok(open)
}

/// Has parts checked on a cluster, and returns the ids of the jobs when no task is left.
fn check_on(
    mut cluster: Cluster<'_>,
    directory: &Directory,
    parts: &[u32],
    certified: Option<Certifier>,
    control: &Control,
) -> Result<Vec<String>> {
    let tasks = Tasks {
        plural: "parts",
        command: "check-part",
        options: Vec::from_iter(certified.map(|certifier| format!("--certified={certifier}"))),
        folder: directory.path(),
        numbers: parts,
        work: directory.path(),
    };
    let (total, mut done) = (parts.len(), 0);
    let look = || {
        // Listing the directory also makes a network file system look for new files.
        let count = directory.count_receipts(parts);
        control.progress("checking parts", count as u64, Some(total as u64))?;
        if mem::replace(&mut done, count) < count {
            control.note(format_args!("{count} of {total} parts are done"));
        }
        Ok(())
    };
    cluster.run(&tasks, look, control)?;
    if directory.count_receipts(parts) < total {
        control.note(format_args!(
            "some tasks ended without a receipt: {}; \
             the same command checks only the parts that are left",
            cluster.see_logs(tasks.work)
        ));
    }
    Ok(cluster.jobs)
}

/// Checks parts on the threads of this machine.
fn check_here(
    directory: &Directory,
    parts: &[u32],
    certified: Option<Certifier>,
    control: &Control,
) -> Result<()> {
    let judge = Judge::new(certified, directory.format, true)?;
    let checked = for_each_part("checking parts", parts, control, |part, share| {
        let report = check(directory, part, &judge, share);
        let _ = report.map_err(|error| error.within(format_args!("part {part}")))?;
        control.detail(format_args!("checked part {part}"));
        Ok(())
    });
    checked?.into_iter().collect()
}
