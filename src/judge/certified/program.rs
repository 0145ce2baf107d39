//! Finding a certified checker, running it, and reading its answer.
//!
//! An exit code of 0 proves nothing: ACL2 and cake_lpr both end that way on a wrong proof. A success
//! is the exact success line from a program that then exits normally.

use std::io::{self, Write};
use std::path::{self, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use drat2lrat_checker::{Format, Options};
use rustix::fs::{Access, access};

use super::certifier::Certifier;
use super::folder::{FORMULA, Folder, PROOF, TARGET, cannot_read, cannot_write};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::sys::child::{Child, Exit};
use crate::sys::error::Context;

const SCRIPT: &str = "check.lisp";
const STDOUT: &str = "stdout";
const STDERR: &str = "stderr";

/// What the runtimes of OCaml, GCL, SBCL and CakeML say when memory runs out, in lower case.
const OUT_OF_MEMORY: [&str; 6] = [
    "s memout",
    "out of memory",
    "exhausted",
    "failed to allocate",
    "cannot allocate",
    "stack overflow",
];

/// What a certified checker says about a proof. A crash or a lack of memory is an error instead.
#[derive(Debug, PartialEq, Eq)]
pub enum Answer {
    Accepted,
    /// With the program's own words, escaped.
    Refused(String),
}

/// An installed checker.
#[derive(Clone, Debug)]
pub struct Program {
    certifier: Certifier,
    path: PathBuf,
}

impl Program {
    /// Looks on `PATH`, and for the Coq checker first beside this program.
    pub fn find(certifier: Certifier) -> Result<Self> {
        let name = certifier.program();
        let (ours, places) = match certifier {
            Certifier::Coq => (env::current_exe().ok(), "beside drat2lrat or on PATH"),
            _ => (None, "on PATH"),
        };
        let search_path = env::var_os("PATH").unwrap_or_default();
        let on_path = env::split_paths(&search_path).map(|folder| folder.join(name));
        let found = (ours.map(|ours| ours.with_file_name(name)).into_iter())
            .chain(on_path)
            .find(|path| path.is_file() && access(path, Access::EXEC_OK).is_ok());
        // It will run in another folder.
        match found.and_then(|path| path::absolute(path).ok()) {
            Some(path) => Ok(Program { certifier, path }),
            None => Err(Error::Program(format!(
                "--certified={certifier} needs the program {name} {places}; {}",
                certifier.how_to_install()
            ))),
        }
    }

    pub fn certifier(&self) -> Certifier {
        self.certifier
    }

    /// Starts on the files in `folder`. The Coq checker waits for its proof to be written to the
    /// result.
    pub fn start<'a>(
        &self,
        folder: &'a Folder,
        options: &Options,
        has_target: bool,
        control: &Control,
    ) -> Result<Running<'a>> {
        let mut command = self.command(folder, options, has_target)?;
        let mut child = Child::spawn(&mut command, control.stop())
            .context(|| format!("cannot run {}", self.path.display()))?;
        child.count_memory();
        Ok(Running {
            certifier: self.certifier,
            has_target,
            folder,
            stdin: child.take_stdin().map(|stdin| Box::new(stdin) as _),
            child,
        })
    }

    fn command(&self, folder: &Folder, options: &Options, has_target: bool) -> Result<Command> {
        let mut command = Command::new(&self.path);
        command.current_dir(folder.path());
        command.stdout(folder.create(STDOUT)?);
        command.stderr(folder.create(STDERR)?);
        match self.certifier {
            Certifier::Coq => {
                command.args([FORMULA, "-"]).stdin(Stdio::piped());
                if has_target {
                    command.args(["--target", TARGET]);
                }
                if options.format != Format::Lrat {
                    command.args(["--from", &options.format.to_string().to_lowercase()]);
                }
                if !options.assumptions.is_empty() {
                    let literals = options.assumptions.iter().map(i32::to_string);
                    command.args(["--assume", &Vec::from_iter(literals).join(" ")]);
                }
            }
            Certifier::CakeLpr => {
                command.args([FORMULA, PROOF]).stdin(Stdio::null());
                command.args(has_target.then_some(TARGET));
            }
            Certifier::Acl2 => {
                let forms = format!(
                    "(include-book \"projects/sat/lrat/stobj-based/run\" :dir :system)\n\
                     (lrat::lrat-check \"{FORMULA}\" \"{PROOF}\")\n"
                );
                fs::write(folder.join(SCRIPT), forms).map_err(cannot_write)?;
                // A user's customisation file could redefine the checker.
                command.env("ACL2_CUSTOMIZATION", "NONE");
                command.stdin(folder.open(SCRIPT)?);
            }
        }
        Ok(command)
    }
}

/// A checker at work. It is killed when this is dropped.
pub struct Running<'a> {
    certifier: Certifier,
    has_target: bool,
    folder: &'a Folder,
    stdin: Option<Box<dyn Write>>,
    child: Child,
}

impl Write for Running<'_> {
    /// The program may stop reading at any point. Its answer then says why.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stdin.take_if(|stdin| stdin.write_all(bytes).is_err());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Running<'_> {
    /// Ends the proof, and waits for the program.
    pub fn answer(mut self) -> Result<Answer> {
        self.stdin = None;
        let (certifier, name) = (self.certifier, self.certifier.program());
        let exit = (self.child.wait()).context(|| format!("cannot wait for {name}"))?;
        let read = |name| match fs::read(self.folder.join(name)) {
            Ok(bytes) => Ok(String::from_utf8_lossy(&bytes).into_owned()),
            Err(cause) => Err(cannot_read(cause)),
        };
        let (stdout, stderr) = (read(STDOUT)?, read(STDERR)?);

        let verdicts = stdout.lines().filter(|line| line.starts_with("s "));
        if exit == Exit::Code(0) && verdicts.eq([certifier.success_line(self.has_target)]) {
            return Ok(Answer::Accepted);
        }
        refusal(certifier, exit, &stdout, &stderr).map(Answer::Refused)
    }
}

/// Why a program has not accepted the proof: its refusal, or else what kept it from a verdict.
fn refusal(certifier: Certifier, exit: Exit, stdout: &str, stderr: &str) -> Result<String> {
    let output = format!("{stdout}\n{stderr}");
    let (name, words) = (certifier.program(), last_words(certifier, &output));
    let lower_case = output.to_lowercase();
    if OUT_OF_MEMORY.iter().any(|sign| lower_case.contains(sign)) {
        let cause = format!("{name} ran out of memory: {words}");
        return Err(Error::OutOfMemory(cause));
    }
    let refuses = match (certifier, exit) {
        (Certifier::Coq, Exit::Code(1)) => stdout.lines().any(|line| line == "s NOT VERIFIED"),
        (Certifier::Acl2, Exit::Code(0)) => output.contains("HARD ACL2 ERROR in"),
        (Certifier::CakeLpr, Exit::Code(0)) => true,
        _ => false,
    };
    if refuses {
        return Ok(format!("{name} refuses the proof: {words}"));
    }
    Err(Error::Program(match exit {
        _ if output.contains("ACL2 Error in ( INCLUDE-BOOK") => {
            let advice = certifier.how_to_install();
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
