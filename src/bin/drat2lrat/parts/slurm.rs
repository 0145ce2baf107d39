//! Parts as the tasks of Slurm job arrays.
//!
//! Slurm schedules, requeues and limits the jobs. This only submits them, waits until the queue is
//! rid of them, and cancels them if the run ends sooner. How a job ended is never asked: a part
//! has a valid receipt or it has none, and a task may run any number of times.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, fs, iter, mem, thread};

use anyhow::{Context, Result, bail, ensure};
use rustix::process::{Pid, Signal, kill_process_group};

use super::create;
use super::directory::Directory;
use crate::args::Resources;
use crate::certified::Certification;
use crate::files;
use crate::process::cleanup::{self, Cleanup};
use crate::report::{self, progress};

/// Paths and options reach the task as arguments, so no shell ever parses them.
const SCRIPT: &str = r#"#!/bin/sh
# Usage: task.sh OFFSET PROGRAM ARGUMENT...
part=$(($1 + SLURM_ARRAY_TASK_ID))
program=$2
shift 2
exec "$program" check-part -j "${SLURM_CPUS_PER_TASK:-1}" "$@" "$part"
"#;

/// Options of sbatch that would take the array, the script or the waiting out of our hands.
const RESERVED: [&str; 6] = ["--array", "-a", "--wait", "-W", "--wrap", "--test-only"];

/// Slurm's own default for `MaxArraySize`.
const DEFAULT_ARRAY_SIZE: u32 = 1001;

/// The list of an array's indices has to fit into one argument.
const LONGEST_ARRAY: u32 = 10_000;

/// The controller is shared, so the pause between two questions grows from this to that.
const FIRST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// How long the controller may be out of reach, as during a restart.
const PATIENCE: Duration = Duration::from_secs(600);

/// How long a run that is ending waits for sbatch to name the job that is to be cancelled.
const LAST_CHANCE: Duration = Duration::from_secs(3);

/// A cluster that takes job arrays.
pub struct Slurm<'a> {
    /// The user's own options for sbatch.
    options: &'a [OsString],
    /// An array's indices run from 1 to this at most.
    array_length: u32,
}

/// The options that a task's `check-part` inherits.
pub fn worker(certification: Certification, resources: &Resources) -> Vec<String> {
    let seconds = resources.time_limit.as_secs_f64();
    let memory = resources.memory_limit.map(|size| size.0);
    let mut options = vec![format!("--time-limit={seconds}")];
    options.extend(memory.map(|bytes| format!("--memory-limit={bytes}")));
    options.extend((certification.certified).map(|kind| format!("--certified={kind}")));
    options
}

impl<'a> Slurm<'a> {
    /// Asks the cluster for its limits. Call this first, so that a missing Slurm costs no time.
    pub fn find(options: &'a [OsString]) -> Result<Self> {
        if let Some(option) = options.iter().find(|option| is_reserved(option)) {
            let option = option.display();
            bail!("cannot pass {option} to sbatch: drat2lrat lays out the array and waits for it");
        }
        let config = ask(client("scontrol").args(["show", "config"]))?;
        let array_length = array_length(&config);
        ensure!(
            array_length > 0,
            "this Slurm takes no job arrays: see its MaxArraySize"
        );
        Ok(Slurm {
            options,
            array_length,
        })
    }

    /// Has the parts checked, and returns when no task is left.
    pub fn run(&self, directory: &Directory, parts: &[u32], worker: Vec<String>) -> Result<()> {
        let work = std::path::absolute(directory.path())?;
        let logs = work.join("slurm");
        fs::create_dir_all(&logs).with_context(|| format!("cannot create {}", logs.display()))?;
        let mut script = create(&logs.join("task.sh"))?;
        script.write_all(SCRIPT.as_bytes())?;
        files::commit([script.finish()?])?;
        let program = env::current_exe().context("cannot find the path of this program")?;

        let offset = |part: u32| (part - 1) / self.array_length * self.array_length;
        let mut arrays = Vec::new();
        for parts in parts.chunk_by(|&one, &next| offset(one) == offset(next)) {
            let offset = offset(parts[0]);
            let mut sbatch = self.sbatch(&logs, &ranges(parts.iter().map(|part| part - offset)));
            sbatch.arg(offset.to_string()).arg(&program);
            let array = Array::submit(sbatch.args(&worker).arg(&work))?;
            let (id, parts) = (&array.job.id, ranges(parts.iter().copied()));
            report::comment(format_args!("submitted job {id} for parts {parts}"));
            arrays.push(array);
        }
        let ids = arrays.iter().map(|array| array.job.id.as_str());
        report::field("slurm_jobs", Vec::from_iter(ids));

        if wait(arrays, directory, parts)? < parts.len() {
            report::comment(format_args!(
                "some tasks ended without a receipt: see their logs in {}; \
                 the same command checks only the parts that are left",
                logs.display()
            ));
        }
        Ok(())
    }

    /// The call of sbatch up to the script. Of two equal options it takes the last, so our defaults
    /// stand before the user's.
    fn sbatch(&self, logs: &Path, indices: &str) -> Command {
        let mut output = OsString::from("--output=");
        output.push(logs_pattern(logs));
        let mut sbatch = client("sbatch");
        sbatch.env_remove("SBATCH_WAIT");
        sbatch.args(["--job-name=drat2lrat", "--open-mode=append"]);
        sbatch.arg(output).args(self.options);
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

/// A job that Slurm has accepted.
#[derive(Clone)]
struct Job {
    id: String,
    cluster: Option<String>,
}

impl Job {
    /// Reads what `sbatch --parsable` prints. A site's wrapper may say more around it.
    fn parse(output: &str) -> Option<Self> {
        output.lines().rev().find_map(|line| {
            let mut fields = line.trim().split(';').map(str::to_owned);
            let id = fields.next().filter(|id| id.parse::<u64>().is_ok())?;
            let cluster = fields.next();
            Some(Job { id, cluster })
        })
    }

    fn client(&self, program: &str) -> Command {
        let mut command = client(program);
        command.args(self.cluster.iter().map(|name| format!("--clusters={name}")));
        command
    }

    /// Whether a task is still pending, running or about to be requeued.
    fn is_queued(&self) -> io::Result<bool> {
        let mut squeue = self.client("squeue");
        squeue.args(["--noheader", "--all", "--format=%F", "--jobs", &self.id]);
        match ask(&mut squeue) {
            Ok(tasks) => Ok(tasks.lines().any(|line| line.trim() == self.id)),
            // The controller forgets a job some minutes after its end.
            Err(error) if error.to_string().contains("Invalid job id") => Ok(false),
            Err(error) => Err(error),
        }
    }

    fn cancel(self) {
        if let Err(error) = ask(self.client("scancel").arg(&self.id)) {
            let message = format!("job {} may still be running: {error}", self.id);
            let _ = writeln!(io::stderr(), "drat2lrat: {}", message.escape_debug());
        }
    }
}

/// A job that is cancelled when this is dropped, or when the process ends.
struct Array {
    job: Job,
    cancellation: Cleanup,
}

impl Array {
    fn submit(sbatch: &mut Command) -> io::Result<Self> {
        let (announce, announced) = mpsc::channel::<Job>();
        let (child, cancellation) = cleanup::guard(|| {
            let child = spawn(sbatch)?;
            let group = Pid::from_child(&child);
            // The run may end before sbatch has answered. With a full queue, it retries for long.
            let cancel = move || match announced.recv_timeout(LAST_CHANCE) {
                Ok(job) => job.cancel(),
                Err(RecvTimeoutError::Timeout) => drop(kill_process_group(group, Signal::KILL)),
                Err(RecvTimeoutError::Disconnected) => {}
            };
            Ok((child, cancel))
        })?;
        let job = answer(sbatch, child).and_then(|output| {
            let no_id = || io::Error::other(format!("sbatch named no job, but said {output:?}"));
            Job::parse(&output).ok_or_else(no_id)
        });
        if let Ok(job) = &job {
            let _ = announce.send(job.clone());
        }
        drop(announce);
        job.map(|job| Array { job, cancellation })
    }
}

/// Waits until the arrays have left the queue, and returns how many parts have a receipt by then.
fn wait(arrays: Vec<Array>, directory: &Directory, parts: &[u32]) -> Result<usize> {
    let receipts: HashSet<_> = parts.iter().map(|&part| directory.receipt(part)).collect();
    // Listing the directory also makes a network file system look for new files.
    let count_receipts = || {
        let present = directory.present_files().unwrap_or_default();
        let count = present.iter().filter(|&f| receipts.contains(f)).count();
        progress::show("checking parts", count as u64, Some(parts.len() as u64));
        count
    };
    let (mut pause, mut last_answer, mut done) = (FIRST_PAUSE, Instant::now(), 0);
    for array in arrays {
        loop {
            match array.job.is_queued() {
                Ok(false) => break,
                Ok(true) => last_answer = Instant::now(),
                Err(_) if last_answer.elapsed() < PATIENCE => {}
                Err(error) => return Err(error.into()),
            }
            thread::sleep(pause);
            pause = pause.mul_f64(1.2).min(LONGEST_PAUSE);
            let count = count_receipts();
            if mem::replace(&mut done, count) < count {
                report::comment(format_args!("{count} of {} parts are done", parts.len()));
            }
        }
        array.cancellation.dismiss();
    }
    Ok(count_receipts())
}

/// A command of Slurm's. The user's defaults for `squeue` and `scancel` could hide our jobs, and
/// Ctrl-C must not stop `sbatch` between submitting a job and naming it.
fn client(program: &str) -> Command {
    let mut command = Command::new(program);
    let own_defaults = format!("{}_", program.to_uppercase());
    for (name, _) in env::vars_os().filter(|_| program != "sbatch") {
        if name.as_encoded_bytes().starts_with(own_defaults.as_bytes()) {
            command.env_remove(name);
        }
    }
    command.stdin(Stdio::null()).process_group(0);
    command
}

/// Runs a command, and returns its standard output.
fn ask(command: &mut Command) -> io::Result<String> {
    let child = spawn(command)?;
    answer(command, child)
}

fn spawn(command: &mut Command) -> io::Result<Child> {
    let child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn();
    let program = command.get_program().display();
    child.map_err(|error| {
        io::Error::other(format!(
            "cannot run {program}, which --slurm needs: {error}"
        ))
    })
}

fn answer(command: &Command, child: Child) -> io::Result<String> {
    let (program, output) = (command.get_program().display(), child.wait_with_output()?);
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        let said = Vec::from_iter(said.lines()).join("; ");
        return Err(io::Error::other(format!("{program} failed: {said}")));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

fn is_reserved(option: &OsStr) -> bool {
    let option = option.to_string_lossy();
    let name = match option.strip_prefix("--") {
        Some(_) => option.split('=').next(),
        None => option.get(..2),
    };
    name.is_some_and(|name| RESERVED.contains(&name))
}

/// The longest array that starts at index 1, from the output of `scontrol show config`.
fn array_length(config: &str) -> u32 {
    let setting = |name: &str| {
        let value = config.split_once(name)?.1.trim_start_matches([' ', '=']);
        let digits = value.split(|c: char| !c.is_ascii_digit()).next()?;
        digits.parse::<u32>().ok()
    };
    // Indices stay below `MaxArraySize`.
    let indices = setting("MaxArraySize").unwrap_or(DEFAULT_ARRAY_SIZE);
    let tasks = setting("max_array_tasks").unwrap_or(LONGEST_ARRAY);
    indices.saturating_sub(1).min(tasks).min(LONGEST_ARRAY)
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
    fn arrays_keep_to_both_of_the_clusters_limits() {
        assert_eq!(array_length(""), 1000);
        assert_eq!(array_length("MaxArraySize            = 0\n"), 0);
        assert_eq!(array_length("MaxArraySize = 4000001\n"), LONGEST_ARRAY);
        let both = "MaxArraySize = 100001\nSchedulerParameters = max_array_tasks=50,defer\n";
        assert_eq!(array_length(both), 50);
    }

    #[test]
    fn runs_of_parts_become_ranges() {
        assert_eq!(ranges([2, 5, 6, 7, 9, 10].into_iter()), "2,5-7,9-10");
    }

    #[test]
    fn a_job_is_found_among_a_wrappers_words() {
        let job = Job::parse("welcome\n17;east\nbilled to us\n").unwrap();
        assert_eq!((&*job.id, job.cluster.as_deref()), ("17", Some("east")));
        assert!(Job::parse("Submitted nothing\n").is_none());
    }

    #[test]
    fn only_the_reserved_options_are_refused() {
        let reserved = |option: &str| is_reserved(option.as_ref());
        assert!(["--array=1-3", "-a1", "-W", "--wrap"].map(reserved) == [true; 4]);
        assert!(["--wait-all-nodes=1", "-Ateam", "8G", ""].map(reserved) == [false; 4]);
    }
}
