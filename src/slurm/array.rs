//! One job array, from its submission to its end.
//!
//! Two things hold however sbatch and the run end. An array that Slurm has accepted is cancelled
//! unless its tasks are done. And no array is queued twice: when sbatch gets no answer, the
//! controller may have accepted the job all the same, so the queue is searched before another try.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::Path;
use std::process::Command;
use std::sync::Arc;

use tempfile::TempPath;

use super::client;
use super::job::{JobSearch, SlurmJob};
use super::patience::{Backoff, is_unanswered};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::sys::cleanup::{self, Cleanup};
use crate::sys::error::Context;
use crate::sys::temporary;

/// What each task runs. Paths and options reach it as arguments, so no shell ever parses them.
const SCRIPT: &str = r#"#!/bin/sh
# Usage: SCRIPT OFFSET PROGRAM COMMAND ARGUMENT...
number=$(($1 + SLURM_ARRAY_TASK_ID))
program=$2
command=$3
shift 3
exec "$program" "$command" -j "${SLURM_CPUS_PER_TASK:-1}" "$@" "$number"
"#;

/// A job that is cancelled when this is dropped, or when the process ends.
pub struct Array {
    job: SlurmJob,
    /// How many of its tasks were in the queue when squeue was last asked.
    pub tasks: usize,
    cancellation: Cleanup,
}

impl Array {
    /// Submits an array of `tasks` tasks to one of `clusters`. `sbatch_for` returns the call of
    /// sbatch for the path of the script, which is kept in `folder` while the array lives.
    pub fn submit(
        sbatch_for: impl FnOnce(&Path) -> Command,
        tasks: usize,
        folder: &Path,
        clusters: &[Option<String>],
        control: &Control,
    ) -> Result<Self> {
        let submission = Arc::new(Submission::new(folder, clusters)?);
        let (to_cancel, to_tell) = (submission.clone(), control.clone());
        let cancellation = cleanup::on_end(move || to_cancel.cancel(&to_tell));

        let mut sbatch = sbatch_for(&submission.script);
        let answer = submission.answer.try_clone();
        sbatch.stdout(answer.context(|| "cannot run sbatch")?);
        let job = match client::ask(&mut sbatch, control) {
            Ok(_) => submission.named_job()?,
            Err(error) if is_unanswered(&error) => submission.retry(&mut sbatch, error, control)?,
            Err(refusal @ Error::Program(_)) => {
                cancellation.dismiss();
                return Err(refusal);
            }
            Err(error) => return Err(error),
        };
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
    pub fn count_tasks(&mut self, control: &Control) -> Result<()> {
        let SlurmJob { id, cluster } = &self.job;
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

/// What identifies the job of one array, also while sbatch has not returned.
struct Submission {
    script: TempPath,
    /// The standard output of sbatch. It goes to a file, so that a run that ends while sbatch is
    /// at work still finds the job to cancel.
    answer: File,
    search: JobSearch,
}

impl Submission {
    fn new(folder: &Path, clusters: &[Option<String>]) -> Result<Self> {
        let write_script = || {
            let mut builder = tempfile::Builder::new();
            builder.prefix("task-").rand_bytes(12).suffix(".sh");
            let mut file = builder.tempfile_in(folder)?;
            file.write_all(SCRIPT.as_bytes())?;
            Ok(file.into_temp_path())
        };
        let written: io::Result<TempPath> = write_script();
        let script = written.context(|| format!("cannot write to {}", folder.display()))?;
        let name = script.file_name().unwrap_or_default();
        let search = JobSearch {
            script: name.to_string_lossy().into_owned(),
            clusters: clusters.to_vec(),
        };
        Ok(Submission {
            script,
            answer: temporary::file_in(folder)?,
            search,
        })
    }

    /// The job that sbatch has named.
    fn named_job(&self) -> Result<SlurmJob> {
        let (mut file, mut bytes) = (&self.answer, Vec::new());
        let _ = file.rewind().and_then(|()| io::copy(&mut file, &mut bytes));
        let answer = String::from_utf8_lossy(&bytes);
        SlurmJob::parse(&answer).ok_or_else(|| {
            let said = client::summary(&answer);
            Error::Program(format!("sbatch named no job, but said \"{said}\""))
        })
    }

    /// Goes on after sbatch got no answer: takes the job from the queue if it is there, and else
    /// runs sbatch again.
    fn retry(
        &self,
        sbatch: &mut Command,
        mut failure: Error,
        control: &Control,
    ) -> Result<SlurmJob> {
        let mut backoff = Backoff::new();
        let search = |backoff: &mut Backoff| {
            let is_failure_of_squeue = |error: &Error| matches!(error, Error::Program(_));
            backoff.retry(is_failure_of_squeue, control, || {
                self.search.run(|squeue| client::ask(squeue, control))
            })
        };
        let job = loop {
            let mut refusal = None;
            if is_unanswered(&failure) {
                backoff.sleep_after(failure, control)?;
            } else {
                refusal = Some(failure);
            }
            if let Some(job) = search(&mut backoff)?.pop() {
                break job;
            }
            if let Some(refusal) = refusal {
                return Err(refusal);
            }
            match client::ask(sbatch, control) {
                Ok(_) => break self.named_job()?,
                Err(error) => failure = error,
            }
        };
        // A busy controller may get to an earlier request only after it has answered the search.
        for copy in search(&mut backoff)?.iter().filter(|it| it.id != job.id) {
            copy.cancel()
                .unwrap_or_else(|trouble| control.note(trouble));
        }
        Ok(job)
    }

    /// Cancels the job, if there is one.
    fn cancel(&self, control: &Control) {
        let named = self.named_job().map(|job| vec![job]);
        match named.or_else(|_| self.search.run(client::ask_while_ending)) {
            Ok(jobs) => {
                for trouble in jobs.iter().filter_map(|job| job.cancel().err()) {
                    control.note(trouble);
                }
            }
            Err(error) => control.note(format_args!(
                "a job with the script {} may still be running: {error}",
                self.search.script
            )),
        }
    }
}
