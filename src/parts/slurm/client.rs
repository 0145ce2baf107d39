//! Running Slurm's commands.

use std::env;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::control::Control;
use crate::error::{Error, Result};
use crate::sys::child::{Child, Exit};

/// How long a run that is ending waits for sbatch to name the job that is to be cancelled.
const LAST_CHANCE: Duration = Duration::from_secs(3);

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

/// Runs a command, and returns its standard output. If it fails, the error has its own words.
pub fn ask(command: &mut Command, control: &Control) -> Result<String> {
    let program = command.get_program().display().to_string();
    let grace = match &*program {
        "sbatch" => LAST_CHANCE,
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

/// The error for a command that has failed with these lines.
pub fn failure(program: &str, said: &str) -> Error {
    let mut lines = Vec::from_iter(said.lines());
    lines.dedup();
    Error::Program(format!("{program} failed: {}", lines.join("; ")))
}
