//! The call of sbatch that has parts checked.

use std::ffi::OsString;
use std::io::Write;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{self, Path};
use std::process::Command;
use std::{env, fs, iter};

use super::array::Array;
use super::limits::Limits;
use super::options::{Arguments, Slurm};
use super::{client, waves};
use crate::control::Control;
use crate::error::Result;
use crate::io::output::commit;
use crate::judge::certified::certifier::Certifier;
use crate::monitor::Event;
use crate::parts::directory::Directory;
use crate::rewrite::spool::Draft;
use crate::sys::error::Context;

/// Paths and options reach the task as arguments, so no shell ever parses them.
const SCRIPT: &str = r#"#!/bin/sh
# Usage: task.sh OFFSET PROGRAM ARGUMENT...
part=$(($1 + SLURM_ARRAY_TASK_ID))
program=$2
shift 2
exec "$program" check-part -j "${SLURM_CPUS_PER_TASK:-1}" "$@" "$part"
"#;

/// A cluster that takes job arrays.
pub struct Cluster<'a> {
    slurm: &'a Slurm,
    arguments: Arguments,
    limits: Limits,
}

impl<'a> Cluster<'a> {
    /// Asks the cluster for its limits. Call this first, so that a missing Slurm costs no time.
    pub fn find(slurm: &'a Slurm, control: &Control) -> Result<Self> {
        let arguments = Arguments::read(&slurm.sbatch)?;
        let limits = Limits::ask(arguments.clusters.as_deref(), control)?;
        Ok(Cluster {
            slurm,
            arguments,
            limits,
        })
    }

    /// Has the parts checked, and returns the ids of the jobs when no task is left.
    pub fn check(
        &self,
        directory: &Directory,
        parts: &[u32],
        certified: Option<Certifier>,
        control: &Control,
    ) -> Result<Vec<String>> {
        let logs = directory.path().join("slurm");
        let work = (fs::create_dir_all(&logs).and_then(|()| path::absolute(directory.path())))
            .context(|| format!("cannot create {}", logs.display()))?;
        let logs = work.join("slurm");
        let mut script = Draft::create(&logs.join("task.sh"), control)?;
        script.write_all(SCRIPT.as_bytes())?;
        commit([script.finish()?])?;

        let (time, memory) = (self.slurm.time, self.slurm.memory);
        let task_options = [
            time.map(|time| format!("--time-limit={}", time.as_secs_f64())),
            memory.map(|bytes| format!("--memory-limit={bytes}")),
            certified.map(|certifier| format!("--certified={certifier}")),
        ];
        let mut ids = Vec::new();
        let submit = |offset: u32, parts: &[u32]| {
            let mut sbatch = self.sbatch(&logs, &ranges(parts.iter().map(|part| part - offset)));
            sbatch.arg(offset.to_string()).arg(&self.slurm.program);
            sbatch.args(task_options.iter().flatten()).arg(&work);
            let array = Array::submit(sbatch, parts.len(), &logs, control)?;
            let (id, parts) = (array.id(), ranges(parts.iter().copied()));
            control.note(format_args!("submitted job {id} for parts {parts}"));
            ids.push(id.to_owned());
            control.event(Event::Submitted(&ids));
            Ok(array)
        };
        // Listing the directory also makes a network file system look for new files.
        let count_receipts = || directory.count_receipts(parts);
        let clusters = self.arguments.clusters.as_deref();
        waves::run(
            parts,
            self.limits,
            clusters,
            submit,
            count_receipts,
            control,
        )?;

        if count_receipts() < parts.len() {
            let place = (!self.arguments.name_logs).then(|| format!(" in {}", logs.display()));
            control.note(format_args!(
                "some tasks ended without a receipt: see their logs{}; \
                 the same command checks only the parts that are left",
                place.unwrap_or_default()
            ));
        }
        Ok(ids)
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
        sbatch.arg(logs.join("task.sh"));
        sbatch
    }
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
    fn runs_of_parts_become_ranges() {
        assert_eq!(ranges([2, 5, 6, 7, 9, 10].into_iter()), "2,5-7,9-10");
    }
}
