//! The calls of sbatch that start the tasks.

use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs, iter};

use super::array::Array;
use super::limits::ClusterLimits;
use super::options::{Arguments, Slurm};
use super::patience::{Backoff, is_unanswered};
use super::{client, waves};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::monitor::Event;
use crate::sys::error::Context;

/// The cluster that gets the job arrays, or the clusters among which sbatch chooses.
pub struct Cluster<'a> {
    slurm: &'a Slurm,
    arguments: Arguments,
    /// The names of the clusters that have answered. `None` is the default cluster.
    names: Vec<Option<String>>,
    /// The tightest of their limits.
    limits: ClusterLimits,
    /// The ids of the jobs that have been submitted.
    pub jobs: Vec<String>,
}

/// Work for a cluster. Each task runs `drat2lrat COMMAND OPTIONS FOLDER NUMBER`.
pub struct Tasks<'a> {
    /// What messages call the pieces of work, such as "parts".
    pub plural: &'static str,
    pub command: &'static str,
    pub options: Vec<String>,
    pub folder: &'a Path,
    /// The number of each task. They ascend, from 1 or more.
    pub numbers: &'a [u32],
    /// The work directory, whose folder `slurm` gets the logs.
    pub work: &'a Path,
}

impl<'a> Cluster<'a> {
    /// Asks the cluster for its limits. Call this first, so that a missing Slurm costs no time.
    pub fn find(slurm: &'a Slurm, control: &Control) -> Result<Self> {
        let arguments = Arguments::read(&slurm.sbatch)?;
        let ask = || ask_for_limits(arguments.clusters.as_deref(), control);
        let (names, limits) = Backoff::new().retry(is_unanswered, control, ask)?;
        if limits.array_length == 0 {
            let refusal = "this Slurm takes no job arrays: see its MaxArraySize";
            return Err(Error::Program(refusal.to_owned()));
        }
        Ok(Cluster {
            slurm,
            arguments,
            names,
            limits,
            jobs: Vec::new(),
        })
    }

    /// Submits the tasks, and returns when none is left. Meanwhile it calls `look` now and then. If
    /// that fails, the tasks are cancelled.
    pub fn run(
        &mut self,
        tasks: &Tasks<'_>,
        look: impl FnMut() -> Result<()>,
        control: &Control,
    ) -> Result<()> {
        let (logs, plural) = (logs_in(tasks.work), tasks.plural);
        let prepare = || {
            fs::create_dir_all(&logs)?;
            Ok((path::absolute(&logs)?, path::absolute(tasks.folder)?))
        };
        let (logs, folder) = prepare().context(|| format!("cannot create {}", logs.display()))?;

        let (time, memory) = (self.slurm.time, self.slurm.memory);
        let limits = [
            time.map(|time| format!("--time-limit={}", time.as_secs_f64())),
            memory.map(|bytes| format!("--memory-limit={bytes}")),
        ];
        let mut jobs = self.jobs.clone();
        let submit = |offset: u32, numbers: &[u32]| {
            let sbatch_for = |script: &Path| {
                let indices = ranges(numbers.iter().map(|number| number - offset));
                let mut sbatch = self.sbatch(&logs, &indices);
                sbatch.arg(script).arg(offset.to_string());
                sbatch.arg(&self.slurm.program).arg(tasks.command);
                sbatch.args(limits.iter().flatten().chain(&tasks.options));
                sbatch.arg(&folder);
                sbatch
            };
            let array = Array::submit(sbatch_for, numbers.len(), &logs, &self.names, control)?;
            let (id, numbers) = (array.id(), ranges(numbers.iter().copied()));
            control.note(format_args!("submitted job {id} for {plural} {numbers}"));
            jobs.push(id.to_owned());
            control.event(Event::Submitted(&jobs));
            Ok(array)
        };
        let (limits, clusters) = (self.limits, self.arguments.clusters.as_deref());
        let ran = waves::run(
            tasks.numbers,
            plural,
            limits,
            clusters,
            submit,
            look,
            control,
        );
        self.jobs = jobs;
        ran
    }

    /// Advice on where to find out why tasks have failed.
    pub fn see_logs(&self, work: &Path) -> String {
        match self.arguments.name_logs {
            true => "see their logs".to_owned(),
            false => format!("see their logs in {}", logs_in(work).display()),
        }
    }

    /// The call of sbatch up to the script. An option overrules a variable, and the last of two
    /// options the first. So our defaults stand before the user's, and yield to the variables.
    fn sbatch(&self, logs: &Path, indices: &str) -> Command {
        let mut sbatch = client::command("sbatch", None);
        for (variable, option, value) in [
            ("SBATCH_JOB_NAME", "--job-name=", "drat2lrat".into()),
            ("SBATCH_OPEN_MODE", "--open-mode=", "append".into()),
            ("SBATCH_OUTPUT", "--output=", logs_pattern(logs)),
        ] {
            if env::var_os(variable).is_none() {
                sbatch.arg(OsString::from_iter([option.into(), value]));
            }
        }
        sbatch.env_remove("SBATCH_WAIT").args(&self.arguments.words);
        sbatch.arg("--parsable").arg(format!("--array={indices}"));
        sbatch
    }
}

/// Returns the clusters that answer, of those that `--clusters` has `chosen`, and the tightest of
/// their limits. It is an error only if none answers, since sbatch too passes over the others.
fn ask_for_limits(
    chosen: Option<&str>,
    control: &Control,
) -> Result<(Vec<Option<String>>, ClusterLimits)> {
    let list = match chosen {
        Some(all) if all.eq_ignore_ascii_case("all") => {
            let mut sacctmgr = client::command("sacctmgr", None);
            sacctmgr.args(["--noheader", "--parsable2"]);
            sacctmgr.args(["list", "clusters", "format=Cluster"]);
            client::ask(&mut sacctmgr, control)?
        }
        names => names.unwrap_or_default().to_owned(),
    };
    let (mut names, mut limits, mut failure) = (Vec::new(), Vec::new(), None);
    for name in list.split([',', '\n']).filter(|name| !name.is_empty()) {
        match ClusterLimits::ask(Some(name), control) {
            Ok(answer) => {
                names.push(Some(name.to_owned()));
                limits.push(answer);
            }
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    match (limits.into_iter().reduce(ClusterLimits::tightest), failure) {
        (Some(tightest), _) => Ok((names, tightest)),
        (None, Some(failure)) => Err(failure),
        (None, None) => Ok((vec![None], ClusterLimits::ask(None, control)?)),
    }
}

fn logs_in(work: &Path) -> PathBuf {
    work.join("slurm")
}

/// A log for each task, in sbatch's notation for file names.
fn logs_pattern(logs: &Path) -> OsString {
    let folder = logs.as_os_str().as_bytes();
    // A backslash turns the notation off, so under such a path the tasks share one log.
    let (special, file) = match folder.contains(&b'\\') {
        true => (b'\\', "/tasks.out"),
        false => (b'%', "/%A_%a.out"),
    };
    let escape = |&byte: &u8| iter::repeat_n(byte, 1 + usize::from(byte == special));
    OsString::from_vec(folder.iter().flat_map(escape).chain(file.bytes()).collect())
}

/// Ascending numbers in sbatch's notation, such as `2,5-7`.
fn ranges(numbers: impl Iterator<Item = u32>) -> String {
    let numbers = Vec::from_iter(numbers);
    let runs = numbers.chunk_by(|one, next| one + 1 == *next);
    let words = runs.map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    Vec::from_iter(words).join(",")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_of_numbers_become_ranges() {
        assert_eq!(ranges([2, 5, 6, 7, 9, 10].into_iter()), "2,5-7,9-10");
    }
}
