//! What the end-to-end tests share: running the built program, and finding their inputs.

#![allow(dead_code, reason = "each test program uses its own part")]

pub mod pigeons;
pub mod slurm;

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Output, Stdio};
use std::time::{Duration, Instant};
use std::{env, fmt, fs, thread};

use serde_json::Value;

/// The program under test.
pub const PROGRAM: &str = env!("CARGO_BIN_EXE_drat2lrat");

/// The two ways to check a DRAT proof: DRAT-trim mode, and `verify`.
pub const FORMS: [&str; 2] = ["", "verify"];

/// A fresh folder in which commands run, so that tests can use short relative names.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Sandbox(tempfile::tempdir().unwrap())
    }

    /// A sandbox that holds a case of `tests/cases/drat` as `f.cnf` and `p.drat`.
    pub fn with_case(name: &str) -> Self {
        let read = |extension| fs::read(case("drat", name, extension)).unwrap();
        Self::with_pair(read("cnf"), read("drat"))
    }

    /// A sandbox that holds the pair of `examples`, a solver's proof with RAT steps, likewise.
    pub fn with_example() -> Self {
        let stem = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/pigeonhole");
        let read = |extension| fs::read(stem.with_extension(extension)).unwrap();
        Self::with_pair(read("cnf"), read("drat"))
    }

    /// A sandbox that holds this formula and this proof, likewise.
    pub fn with_pair(formula: impl AsRef<[u8]>, proof: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::new();
        sandbox.write("f.cnf", formula);
        sandbox.write("p.drat", proof);
        sandbox
    }

    /// A sandbox that holds a pigeonhole formula as `f.cnf`, and refutations `p.dpr` and `p.dsr`.
    pub fn with_witnesses() -> Self {
        let sandbox = Self::new();
        sandbox.write("f.cnf", pigeons::dimacs(&pigeons::formula(4)));
        sandbox.write("p.dpr", pigeons::dpr(4));
        sandbox.write("p.dsr", pigeons::dsr(4));
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::write(&path, content).unwrap();
        path
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Makes FIFOs, whose names are separated by spaces.
    pub fn fifos(&self, names: &str) {
        self.shell(&format!("mkfifo {names}")).exits(0);
    }

    /// Makes a link named `drat-trim` to our program.
    pub fn link(&self) -> PathBuf {
        self.link_as("drat-trim")
    }

    /// Makes a link of this name to our program.
    pub fn link_as(&self, name: &str) -> PathBuf {
        let link = self.path(name);
        std::os::unix::fs::symlink(PROGRAM, &link).unwrap();
        link
    }

    /// The names of all files in it, hidden ones too, in order.
    pub fn listing(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().to_string_lossy().into_owned())
            .collect();
        names.sort();
        names
    }

    /// Any program, set to run here with no input and with its output captured.
    pub fn program(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Our program with arguments that are separated by spaces. More can be added.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(PROGRAM);
        command.args(arguments.split_whitespace());
        command
    }

    /// Runs our program with arguments that are separated by spaces.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> Run {
        self.command(arguments).run()
    }

    /// Runs a line of `sh`, in which `"$0"` is our program.
    #[track_caller]
    pub fn shell(&self, script: &str) -> Run {
        self.program("sh").args(["-c", script, PROGRAM]).run()
    }
}

/// Running a command to its end. A program that is missing fails the test.
pub trait Runnable {
    fn run(&mut self) -> Run;
    fn run_with_input(&mut self, input: &[u8]) -> Run;
}

impl Runnable for Command {
    #[track_caller]
    fn run(&mut self) -> Run {
        match self.output() {
            Ok(output) => Run::new(format!("{self:?}"), output),
            Err(error) => panic!("cannot run {self:?}: {error}"),
        }
    }

    fn run_with_input(&mut self, input: &[u8]) -> Run {
        let mut child = self.stdin(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        thread::scope(|scope| {
            // The program is free to stop reading.
            scope.spawn(move || stdin.write_all(input));
            Run::new(format!("{self:?}"), child.wait_with_output().unwrap())
        })
    }
}

/// A finished run. Its assertions chain, and show all of the output when they fail.
pub struct Run {
    command: String,
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    fn new(command: String, output: Output) -> Self {
        Run {
            command,
            status: output.status,
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    /// Waits for a child that was spawned.
    pub fn of(child: Child) -> Self {
        Run::new("a child".to_owned(), child.wait_with_output().unwrap())
    }

    #[track_caller]
    pub fn exits(&self, code: i32) -> &Self {
        assert_eq!(self.status.code(), Some(code), "{self}");
        self
    }

    /// Standard output holds `c` lines and exactly this `s` line, or none.
    #[track_caller]
    pub fn ends(&self, line: Option<&str>, code: i32) -> &Self {
        let others = self.stdout.lines().filter(|line| !line.starts_with("c "));
        assert_eq!(others.collect::<Vec<_>>(), line.as_slice(), "{self}");
        self.exits(code)
    }

    #[track_caller]
    pub fn verified(&self) -> &Self {
        self.ends(Some("s VERIFIED"), 0)
    }

    #[track_caller]
    pub fn transformed(&self) -> &Self {
        self.ends(Some("s VERIFIED TRANSFORMATION"), 0)
    }

    #[track_caller]
    pub fn not_verified(&self) -> &Self {
        self.ends(Some("s NOT VERIFIED"), 1)
    }

    /// The answer is satisfiable. Returns the numbers on the `v` lines.
    #[track_caller]
    pub fn satisfiable(&self) -> Vec<i32> {
        let mut lines = self.stdout.lines().filter(|line| !line.starts_with("c "));
        assert_eq!(lines.next(), Some("s SATISFIABLE"), "{self}");
        self.exits(10);
        let words = lines.flat_map(|line| line.strip_prefix("v ").unwrap().split(' '));
        words.map(|word| word.parse().unwrap()).collect()
    }

    #[track_caller]
    pub fn unsatisfiable(&self) -> &Self {
        self.ends(Some("s UNSATISFIABLE"), 20)
    }

    #[track_caller]
    pub fn unknown(&self, code: i32) -> &Self {
        self.ends(Some("s UNKNOWN"), code)
    }

    /// Exit code 2, no verdict, and this text on standard error.
    #[track_caller]
    pub fn fails(&self, text: &str) -> &Self {
        assert!(self.stderr.contains(text), "no {text:?} in {self}");
        self.ends(None, 2)
    }

    /// The verdict is the one that a row of an `expected.tsv` names.
    #[track_caller]
    pub fn gives(&self, verdict: &str) -> &Self {
        match verdict {
            "verified" => self.verified(),
            "not-verified" => self.not_verified(),
            "error" => self.fails("error: "),
            _ => panic!("unknown verdict {verdict}"),
        }
    }

    /// Standard output holds this text.
    #[track_caller]
    pub fn says(&self, text: &str) -> &Self {
        assert!(self.stdout.contains(text), "no {text:?} in {self}");
        self
    }

    /// Neither stream holds this text.
    #[track_caller]
    pub fn never_says(&self, text: &str) -> &Self {
        let found = self.stdout.contains(text) || self.stderr.contains(text);
        assert!(!found, "{text:?} in {self}");
        self
    }

    /// Standard output, which must be one JSON value.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error} in {self}"))
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} ({})", self.command, self.status)?;
        write!(f, "{}--- standard error\n{}", self.stdout, self.stderr)
    }
}

/// `tests/cases/drat` or `tests/cases/lrat`.
pub fn cases(kind: &str) -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    root.join("tests/cases").join(kind)
}

/// One file of a case.
pub fn case(kind: &str, name: &str, extension: &str) -> PathBuf {
    cases(kind).join(format!("{name}.{extension}"))
}

/// A path in the collection of large and third-party inputs, for tests that are `#[ignore]`d.
pub fn shared(path: &str) -> PathBuf {
    let root = env::var_os("DRAT2LRAT_SHARED").expect(
        "DRAT2LRAT_SHARED must name the folder of large and third-party inputs, \
         which is not in this repository: see CONTRIBUTING.md",
    );
    (Path::new(&root).join(path).canonicalize())
        .unwrap_or_else(|error| panic!("{path} in {root:?}: {error}"))
}

/// The rows of the `expected.tsv` in a folder, without the heading.
pub fn expected(folder: &Path) -> Vec<Vec<String>> {
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows: Vec<_> = (table.lines().skip(1))
        .map(|row| row.split('\t').map(str::to_owned).collect())
        .collect();
    assert!(!rows.is_empty(), "{folder:?} lists no case");
    rows
}

/// Waits until something has happened, and fails the test if it does not within a minute.
#[track_caller]
pub fn wait_until(what: &str, mut happened: impl FnMut() -> bool) {
    let start = Instant::now();
    while !happened() {
        assert!(start.elapsed().as_secs() < 60, "waited in vain: {what}");
        thread::sleep(Duration::from_millis(5));
    }
}

/// Sends a signal to a child.
pub fn signal(child: &Child, signal: rustix::process::Signal) {
    rustix::process::kill_process(rustix::process::Pid::from_child(child), signal).unwrap();
}
