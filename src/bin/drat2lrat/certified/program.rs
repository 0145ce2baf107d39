//! Finding a certified checker, running it, and reading its answer.
//!
//! An exit code of 0 proves nothing: ACL2 and cake_lpr both end that way on a wrong proof. A success
//! is the exact success line from a program that then exits normally.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};
use std::process::{ChildStdin, Command, Stdio};
use std::{env, iter};

use anyhow::{Context, Result, bail};
use rustix::fs::{Access, access};
use rustix::io::retry_on_intr;
use rustix::process::{Pid, WaitId, WaitIdOptions, waitid};

use super::{CANNOT_WRITE, FORMULA, Kind, PROOF, TARGET, create};
use crate::process::cleanup::{self, Cleanup};
use crate::process::memory;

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

impl Kind {
    fn program(self) -> &'static str {
        match self {
            Kind::Coq => "drat2lrat-certified",
            Kind::Acl2 => "acl2",
            Kind::CakeLpr => "cake_lpr",
        }
    }

    fn how_to_install(self) -> &'static str {
        match self {
            Kind::Coq => {
                "with Coq 8.16 installed (on Debian: apt-get install coq libcoq-core-ocaml-dev make), \
                 run `make -C checker/coq install` in the source of drat2lrat"
            }
            Kind::Acl2 => {
                "on Debian, run `apt-get install acl2 acl2-books acl2-books-source acl2-books-certs`"
            }
            Kind::CakeLpr => {
                "build it from https://github.com/tanyongkiam/cake_lpr and put it on PATH"
            }
        }
    }

    fn success_line(self, has_target: bool) -> &'static str {
        match (self, has_target) {
            (Kind::Coq | Kind::Acl2, false) => "s VERIFIED",
            (Kind::CakeLpr, false) => "s VERIFIED UNSAT",
            (_, true) => "s VERIFIED TRANSFORMATION",
        }
    }
}

/// An installed checker.
#[derive(Clone, Debug)]
pub struct Program {
    kind: Kind,
    path: PathBuf,
}

impl Program {
    /// Looks on `PATH`, and for the Coq checker first beside this program.
    pub fn find(kind: Kind) -> Result<Self> {
        let name = kind.program();
        let ours = env::current_exe().ok().filter(|_| kind == Kind::Coq);
        let search_path = env::var_os("PATH").unwrap_or_default();
        let on_path = env::split_paths(&search_path).map(|folder| folder.join(name));
        let mut places = (ours.map(|ours| ours.with_file_name(name)).into_iter()).chain(on_path);
        let Some(path) =
            places.find(|path| path.is_file() && access(path, Access::EXEC_OK).is_ok())
        else {
            let beside = if kind == Kind::Coq {
                "beside drat2lrat or "
            } else {
                ""
            };
            bail!(
                "--certified={kind} needs the program {name} {beside}on PATH; {}",
                kind.how_to_install()
            );
        };
        // It will run in another folder.
        let path = path::absolute(path)?;
        Ok(Program { kind, path })
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Starts on the files in `folder`. The Coq checker waits for its proof to be written to the
    /// result.
    pub fn start(&self, folder: &Path, has_target: bool) -> Result<Running> {
        let mut command = self.command(folder, has_target)?;
        let ((pid, stdin), child) = cleanup::guard(|| {
            let mut child = command.spawn()?;
            let handles = (Pid::from_child(&child), child.stdin.take());
            Ok((handles, move || {
                drop(child.kill().and_then(|()| child.wait()))
            }))
        })
        .with_context(|| format!("cannot run {}", self.path.display()))?;
        Ok(Running {
            kind: self.kind,
            has_target,
            folder: folder.to_owned(),
            pid,
            stdin,
            _counted: memory::include(pid),
            _child: child,
        })
    }

    fn command(&self, folder: &Path, has_target: bool) -> Result<Command> {
        let mut command = Command::new(&self.path);
        command.current_dir(folder);
        command.stdout(create(folder, STDOUT)?);
        command.stderr(create(folder, STDERR)?);
        match self.kind {
            Kind::Coq => {
                command.args([FORMULA, "-"]).stdin(Stdio::piped());
                command.args(has_target.then_some(["--target", TARGET]).iter().flatten());
            }
            Kind::CakeLpr => {
                command.args([FORMULA, PROOF]).stdin(Stdio::null());
                command.args(has_target.then_some(TARGET));
            }
            Kind::Acl2 => {
                let script = folder.join("check.lisp");
                let forms = format!(
                    "(include-book \"projects/sat/lrat/stobj-based/run\" :dir :system)\n\
                     (lrat::lrat-check \"{FORMULA}\" \"{PROOF}\")\n"
                );
                fs::write(&script, forms).context(CANNOT_WRITE)?;
                // A user's customisation file could redefine the checker.
                command.env("ACL2_CUSTOMIZATION", "NONE");
                command.stdin(File::open(script)?);
            }
        }
        Ok(command)
    }
}

/// A checker at work. It is killed when this is dropped, or when the run ends.
pub struct Running {
    kind: Kind,
    has_target: bool,
    folder: PathBuf,
    pid: Pid,
    stdin: Option<ChildStdin>,
    _counted: Cleanup,
    _child: Cleanup,
}

impl Write for Running {
    /// The program may stop reading at any point. Its answer then says why.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stdin.take_if(|stdin| stdin.write_all(bytes).is_err());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Running {
    /// Ends the proof, and waits for the program.
    pub fn answer(mut self) -> Result<Answer> {
        self.stdin = None;
        // The cleanup reaps the child, so that it can never signal a process id that was reused.
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
        let status = retry_on_intr(|| waitid(WaitId::Pid(self.pid), options))?;
        let status = status.context("lost track of the certified checker")?;
        let read = |name| fs::read(self.folder.join(name));
        let (stdout, stderr) = (read(STDOUT)?, read(STDERR)?);
        let (stdout, stderr) = (
            String::from_utf8_lossy(&stdout),
            String::from_utf8_lossy(&stderr),
        );

        let (kind, name, code) = (self.kind, self.kind.program(), status.exit_status());
        let verdicts = stdout.lines().filter(|line| line.starts_with("s "));
        if code == Some(0) && verdicts.eq(iter::once(kind.success_line(self.has_target))) {
            return Ok(Answer::Accepted);
        }

        let output = format!("{stdout}\n{stderr}");
        let words = last_words(kind, &output);
        let lower_case = output.to_lowercase();
        if OUT_OF_MEMORY.iter().any(|sign| lower_case.contains(sign)) {
            let cause = format!("{name} ran out of memory: {words}");
            return Err(io::Error::new(io::ErrorKind::OutOfMemory, cause).into());
        }
        let refuses = match kind {
            Kind::Coq => code == Some(1) && stdout.lines().any(|line| line == "s NOT VERIFIED"),
            Kind::Acl2 => code == Some(0) && output.contains("HARD ACL2 ERROR in"),
            Kind::CakeLpr => code == Some(0),
        };
        if refuses {
            return Ok(Answer::Refused(format!(
                "{name} refuses the proof: {words}"
            )));
        }
        if kind == Kind::Acl2 && output.contains("ACL2 Error in ( INCLUDE-BOOK") {
            bail!(
                "ACL2 cannot load its LRAT checker; {}",
                kind.how_to_install()
            );
        }
        match (code, status.terminating_signal()) {
            (Some(code), _) => bail!("{name} gave no verdict and exited with code {code}: {words}"),
            (_, signal) => bail!(
                "{name} was killed by signal {}: {words}",
                signal.unwrap_or(0)
            ),
        }
    }
}

/// The part of a program's output that says why it stopped, on one short line.
fn last_words(kind: Kind, output: &str) -> String {
    // ACL2's first error is the cause. A banner comes before it, and advice after a blank line.
    let error = ["HARD ACL2 ERROR", "Error"]
        .iter()
        .find_map(|mark| output.find(mark));
    let words = match error.filter(|_| kind == Kind::Acl2) {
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
