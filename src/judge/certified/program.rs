//! Finding ACL2 or cake_lpr, running it, and reading its answer.
//!
//! An exit code of 0 proves nothing: ACL2 and cake_lpr both end that way on a wrong proof. A success
//! is the exact success line from a program that then exits normally.

use std::path::{self, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use rustix::fs::{Access, access};

use super::certifier::Certifier;
use super::folder::{FORMULA, PROOF, TARGET, WorkFolder, cannot_read, cannot_write};
use super::opinion::Opinion;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::sys::child::{Child, Exit};
use crate::sys::error::Context;

const SCRIPT: &str = "check.lisp";
const STDOUT: &str = "stdout";
const STDERR: &str = "stderr";

/// What the runtimes of GCL, SBCL and CakeML say when memory runs out, in lower case.
const OUT_OF_MEMORY: [&str; 5] = [
    "out of memory",
    "exhausted",
    "failed to allocate",
    "cannot allocate",
    "stack overflow",
];

/// ACL2 or cake_lpr, where it is installed.
#[derive(Clone, Debug)]
pub struct Program {
    certifier: Certifier,
    path: PathBuf,
}

impl Program {
    /// Looks on `PATH`.
    pub fn find(certifier: Certifier) -> Result<Self> {
        let search_path = env::var_os("PATH").unwrap_or_default();
        let found = env::split_paths(&search_path)
            .map(|folder| folder.join(certifier.name()))
            .find(|path| path.is_file() && access(path, Access::EXEC_OK).is_ok());
        // It will run in another folder.
        match found.and_then(|path| path::absolute(path).ok()) {
            Some(path) => Ok(Program { certifier, path }),
            None => Err(Error::Program(format!(
                "--certified={certifier} needs the program {certifier} on PATH; {}",
                how_to_install(certifier)
            ))),
        }
    }

    pub fn certifier(&self) -> Certifier {
        self.certifier
    }

    /// Runs on the files in `folder`.
    pub fn run(&self, folder: &WorkFolder, has_target: bool, control: &Control) -> Result<Opinion> {
        let certifier = self.certifier;
        let mut child = Child::spawn(&mut self.command(folder, has_target)?, control.stop())
            .context(|| format!("cannot run {}", self.path.display()))?;
        child.count_memory();
        let exit = (child.wait()).context(|| format!("cannot wait for {certifier}"))?;
        let read = |name| match fs::read(folder.join(name)) {
            Ok(bytes) => Ok(String::from_utf8_lossy(&bytes).into_owned()),
            Err(cause) => Err(cannot_read(cause)),
        };
        let (stdout, stderr) = (read(STDOUT)?, read(STDERR)?);

        let success = match (certifier, has_target) {
            (_, true) => "s VERIFIED TRANSFORMATION",
            (Certifier::CakeLpr, false) => "s VERIFIED UNSAT",
            (_, false) => "s VERIFIED",
        };
        let verdicts = stdout.lines().filter(|line| line.starts_with("s "));
        if exit == Exit::Code(0) && verdicts.eq([success]) {
            return Ok(Opinion::Accepted);
        }
        refusal(certifier, exit, &stdout, &stderr).map(Opinion::Refused)
    }

    fn command(&self, folder: &WorkFolder, has_target: bool) -> Result<Command> {
        let mut command = Command::new(&self.path);
        command.current_dir(folder.path());
        command.stdout(folder.create(STDOUT)?);
        command.stderr(folder.create(STDERR)?);
        if self.certifier == Certifier::Acl2 {
            let forms = format!(
                "(include-book \"projects/sat/lrat/stobj-based/run\" :dir :system)\n\
                 (lrat::lrat-check \"{FORMULA}\" \"{PROOF}\")\n"
            );
            fs::write(folder.join(SCRIPT), forms).map_err(cannot_write)?;
            // A user's customisation file could redefine the checker.
            command.env("ACL2_CUSTOMIZATION", "NONE");
            command.stdin(folder.open(SCRIPT)?);
        } else {
            command.args([FORMULA, PROOF]).stdin(Stdio::null());
            command.args(has_target.then_some(TARGET));
        }
        Ok(command)
    }
}

fn how_to_install(certifier: Certifier) -> &'static str {
    match certifier {
        Certifier::Acl2 => {
            "on Debian, run `apt-get install acl2 acl2-books acl2-books-source acl2-books-certs`"
        }
        _ => "build it from https://github.com/tanyongkiam/cake_lpr and put it on PATH",
    }
}

/// Why a program has not accepted the proof: its refusal, or else what kept it from a verdict.
fn refusal(certifier: Certifier, exit: Exit, stdout: &str, stderr: &str) -> Result<String> {
    let output = format!("{stdout}\n{stderr}");
    let (name, words) = (certifier.name(), last_words(certifier, &output));
    let lower_case = output.to_lowercase();
    if OUT_OF_MEMORY.iter().any(|sign| lower_case.contains(sign)) {
        let cause = format!("{name} ran out of memory: {words}");
        return Err(Error::OutOfMemory(cause));
    }
    let refuses = match (certifier, exit) {
        (Certifier::Acl2, Exit::Code(0)) => output.contains("HARD ACL2 ERROR in"),
        (Certifier::CakeLpr, Exit::Code(0)) => true,
        _ => false,
    };
    if refuses {
        return Ok(format!("{name} refuses the proof: {words}"));
    }
    Err(Error::Program(match exit {
        _ if output.contains("ACL2 Error in ( INCLUDE-BOOK") => {
            let advice = how_to_install(certifier);
            format!("ACL2 cannot load its LRAT checker; {advice}")
        }
        Exit::Code(code) => format!("{name} gave no verdict and exited with code {code}: {words}"),
        Exit::Signal(signal) => format!("{name} was killed by signal {signal}: {words}"),
    }))
}

/// The part of a program's output that says why it stopped, on one short line.
fn last_words(certifier: Certifier, output: &str) -> String {
    // ACL2's first error is the cause. A banner comes before it, and advice after a blank line.
    let error = ["HARD ACL2 ERROR", "Error"]
        .iter()
        .find_map(|mark| output.find(mark));
    let words = match error.filter(|_| certifier == Certifier::Acl2) {
        Some(start) => output[start..].split("\n\n").next().unwrap_or_default(),
        None => {
            &output[output
                .trim_end()
                .rmatch_indices('\n')
                .nth(2)
                .map_or(0, |(at, _)| at)..]
        }
    };
    let line = words.split_whitespace().collect::<Vec<_>>().join(" ");
    if line.is_empty() {
        return "it printed nothing".to_owned();
    }
    format!("{:?}", line.chars().take(300).collect::<String>())
}
