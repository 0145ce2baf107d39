//! The jobs that Slurm has accepted: how to learn their ids, and how to cancel them.

use std::process::Command;

use rustix::process::getuid;

use super::client;
use super::patience::is_unanswered;
use crate::error::Result;

/// How often scancel is run while the controller does not answer. A run that is ending should not
/// wait for long, and scancel itself keeps trying for some seconds.
const CANCEL_ATTEMPTS: u32 = 3;

/// A job that Slurm has accepted.
#[derive(Debug, PartialEq, Eq)]
pub struct SlurmJob {
    pub id: String,
    /// The cluster that has it, unless that is the default one.
    pub cluster: Option<String>,
}

impl SlurmJob {
    /// Reads what sbatch prints. A site's wrapper may print more around it. sbatch prints its long
    /// sentence if the user's last option lacks a value, and so takes `--parsable` for that.
    pub fn parse(output: &str) -> Option<Self> {
        output.lines().map(str::trim).rev().find_map(|line| {
            let mut fields = match line.strip_prefix("Submitted batch job ") {
                Some(rest) => rest.split(" on cluster "),
                None => line.split(";"),
            };
            let id = fields.next().filter(|id| id.parse::<u64>().is_ok())?;
            Some(SlurmJob {
                id: id.to_owned(),
                cluster: fields.next().map(str::to_owned),
            })
        })
    }

    /// Cancels all of its tasks. The error is a sentence for the user.
    pub fn cancel(&self) -> Result<(), String> {
        let mut scancel = client::command("scancel", self.cluster.as_deref());
        scancel.arg(&self.id);
        let mut attempts = 1;
        loop {
            match client::ask_while_ending(&mut scancel) {
                Ok(_) => return Ok(()),
                Err(error) if is_unanswered(&error) && attempts < CANCEL_ATTEMPTS => attempts += 1,
                Err(error) => return Err(format!("job {} may still be running: {error}", self.id)),
            }
        }
    }
}

/// Finds the jobs of one submission when sbatch has not named them. Each submission has a script
/// with a random name, which squeue shows as the job's command. So the job's name and comment stay
/// free for the user.
#[derive(Clone)]
pub struct JobSearch {
    /// The file name of the script.
    pub script: String,
    /// The clusters that sbatch may have chosen. `None` is the default cluster.
    pub clusters: Vec<Option<String>>,
}

impl JobSearch {
    /// Returns the jobs, also those that have just ended. `ask` runs squeue.
    pub fn run(&self, ask: impl Fn(&mut Command) -> Result<String>) -> Result<Vec<SlurmJob>> {
        let mut jobs = Vec::new();
        for cluster in &self.clusters {
            let mut squeue = client::command("squeue", cluster.as_deref());
            squeue.args(["--noheader", "--all", "--states=all", "--format=%F %o"]);
            squeue.arg(format!("--user={}", getuid().as_raw()));
            let listing = ask(&mut squeue)?;
            let ours = listing.lines().filter(|line| line.contains(&self.script));
            for id in ours.filter_map(|line| line.split_whitespace().next()) {
                let job = SlurmJob {
                    id: id.to_owned(),
                    cluster: cluster.clone(),
                };
                // Each task that has started has a line of its own.
                if id.parse::<u64>().is_ok() && !jobs.contains(&job) {
                    jobs.push(job);
                }
            }
        }
        Ok(jobs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_is_found_among_a_wrappers_words_and_in_the_long_form() {
        let job = SlurmJob::parse("welcome\n17;east\nbilled to us\n").unwrap();
        assert_eq!((&*job.id, job.cluster.as_deref()), ("17", Some("east")));
        let long = SlurmJob::parse("Submitted batch job 17 on cluster east\n");
        assert_eq!(long, Some(job));
        assert_eq!(SlurmJob::parse("Submitted nothing\n"), None);
    }
}
