//! One job array, from its submission to its end.

use std::fs::File;
use std::io::{self, Seek};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use super::client;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::sys::cleanup::{self, Cleanup};
use crate::sys::error::Context;
use crate::sys::temporary;

/// A job that is cancelled when this is dropped, or when the process ends.
pub struct Array {
    job: Job,
    /// How many of its tasks were in the queue at the last look.
    pub tasks: usize,
    cancellation: Cleanup,
}

impl Array {
    /// Runs sbatch for so many tasks.
    ///
    /// The run may end while sbatch is at work. So its answer goes to a file in `folder`, where
    /// the cancellation finds it either way.
    pub fn submit(
        mut sbatch: Command,
        tasks: usize,
        folder: &Path,
        control: &Control,
    ) -> Result<Self> {
        let answer = temporary::file_in(folder)?;
        let copy = || answer.try_clone().context(|| "cannot run sbatch");
        let (late_answer, late_control) = (copy()?, control.clone());
        let cancellation = cleanup::on_end(move || {
            if let Some(Err(trouble)) = Job::parse(&read(&late_answer)).map(|job| job.cancel()) {
                late_control.note(trouble);
            }
        });
        client::ask(sbatch.stdout(copy()?), control)?;
        let answer = read(&answer);
        let job = Job::parse(&answer).ok_or_else(|| {
            let advice = "if it has submitted one, cancel that";
            Error::Program(format!(
                "sbatch named no job, but said {answer:?}; {advice}"
            ))
        })?;
        Ok(Array {
            job,
            tasks,
            cancellation,
        })
    }

    pub fn id(&self) -> &str {
        &self.job.id
    }

    /// Counts the tasks that are still pending, running or about to be requeued.
    pub fn look(&mut self, control: &Control) -> Result<()> {
        let Job { id, cluster } = &self.job;
        let mut squeue = client::command("squeue", cluster.as_deref());
        squeue.args([
            "--noheader",
            "--all",
            "--array",
            "--format=%F",
            "--jobs",
            id,
        ]);
        self.tasks = match client::ask(&mut squeue, control) {
            Ok(tasks) => tasks.lines().filter(|line| line.trim() == id).count(),
            // The controller forgets a job some minutes after its end.
            Err(error) if error.to_string().contains("Invalid job id") => 0,
            Err(error) => return Err(error),
        };
        Ok(())
    }

    /// Cancels the tasks that are left.
    pub fn end(self) -> Result<(), String> {
        let cancelled = match self.tasks {
            0 => Ok(()),
            _ => self.job.cancel(),
        };
        self.cancellation.dismiss();
        cancelled
    }
}

fn read(mut file: &File) -> String {
    let mut bytes = Vec::new();
    let _ = file.rewind().and_then(|()| io::copy(&mut file, &mut bytes));
    String::from_utf8_lossy(&bytes).into_owned()
}

/// A job that Slurm has accepted.
#[derive(Debug, PartialEq, Eq)]
struct Job {
    id: String,
    cluster: Option<String>,
}

impl Job {
    /// Reads what sbatch prints. A site's wrapper may say more around it, and the long form comes
    /// when the user's last option lacks its value, and takes `--parsable` for it.
    fn parse(output: &str) -> Option<Self> {
        output.lines().map(str::trim).rev().find_map(|line| {
            let mut fields = match line.strip_prefix("Submitted batch job ") {
                Some(rest) => rest.split(" on cluster "),
                None => line.split(";"),
            };
            let id = fields.next().filter(|id| id.parse::<u64>().is_ok())?;
            Some(Job {
                id: id.to_owned(),
                cluster: fields.next().map(str::to_owned),
            })
        })
    }

    /// This runs as the process ends, when no child can be registered any more, and must outlast
    /// a second Ctrl-C.
    fn cancel(&self) -> Result<(), String> {
        let mut scancel = client::command("scancel", self.cluster.as_deref());
        let said = match scancel.arg(&self.id).process_group(0).output() {
            Ok(output) if output.status.success() => return Ok(()),
            Ok(output) => String::from_utf8_lossy(&output.stderr).into_owned(),
            Err(cause) => cause.to_string(),
        };
        let cause = client::failure("scancel", &said);
        Err(format!("job {} may still be running: {cause}", self.id))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_is_found_among_a_wrappers_words_and_in_the_long_form() {
        let job = Job::parse("welcome\n17;east\nbilled to us\n").unwrap();
        assert_eq!((&*job.id, job.cluster.as_deref()), ("17", Some("east")));
        let long = Job::parse("Submitted batch job 17 on cluster east\n");
        assert_eq!(long, Some(job));
        assert_eq!(Job::parse("Submitted nothing\n"), None);
    }
}
