//! Running Slurm's commands.

use std::env;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::control::Control;
use crate::error::{Error, Result};
use crate::sys::child::{Child, Exit};

/// How long a run that is ending waits for sbatch to name the job that is to be cancelled.
const SBATCH_GRACE: Duration = Duration::from_secs(3);

/// A command for one cluster, or for the default one. The user's defaults for `squeue` and
/// `scancel` could hide our jobs, so only sbatch keeps its variables.
pub fn command(program: &str, cluster: Option<&str>) -> Command {
    let mut command = Command::new(program);
    let own_defaults = format!("{}_", program.to_uppercase());
    for (name, _) in env::vars_os().filter(|_| program != "sbatch") {
        if name.as_encoded_bytes().starts_with(own_defaults.as_bytes()) {
            command.env_remove(name);
        }
    }
    if let Some(cluster) = cluster {
        command.env_remove("SLURM_CLUSTERS");
        command.arg(format!("--clusters={cluster}"));
    }
    command.stdin(Stdio::null());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Runs a command, and returns its standard output. If it fails, the error quotes its message.
pub fn ask(command: &mut Command, control: &Control) -> Result<String> {
    let program = command.get_program().display().to_string();
    let grace = match &*program {
        "sbatch" => SBATCH_GRACE,
        _ => Duration::ZERO,
    };
    let answer = Child::spawn_with_grace(command, control.stop(), grace)
        .and_then(|mut child| child.output())
        .map_err(|cause| Error::io(format!("cannot run {program}, which --slurm needs"), cause))?;
    match answer.exit {
        Exit::Code(0) => Ok(answer.stdout),
        _ => Err(failure(&program, &answer.stderr)),
    }
}

/// Like [`ask`], for a cleanup action. No child can be registered while one runs, and the command
/// must outlast a second Ctrl-C, so it gets a process group of its own and is never killed.
pub fn ask_while_ending(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    match command.process_group(0).output() {
        Ok(output) if output.status.success() => Ok(String::from_utf8_lossy(&output.stdout).into()),
        Ok(output) => Err(failure(&program, &String::from_utf8_lossy(&output.stderr))),
        Err(cause) => Err(failure(&program, &cause.to_string())),
    }
}

/// The error for a program that has failed, and has printed `said`.
fn failure(program: &str, said: &str) -> Error {
    Error::Program(format!("{program} failed: {}", summary(said)))
}

/// The output of a command as one line, without repetitions. Of a long output only the end is
/// kept, where Slurm's commands give the cause of a failure.
pub fn summary(output: &str) -> String {
    const MOST_BYTES: usize = 1000;
    let mut lines = Vec::from_iter(output.lines());
    lines.dedup();
    let line = lines.join("; ");
    let excess = line.len().saturating_sub(MOST_BYTES);
    match (excess..).find_map(|start| line.get(start..)) {
        Some(end) if excess > 0 => format!("...{end}"),
        _ => line,
    }
}
