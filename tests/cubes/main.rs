//! `solve --cubes` and `check CNF DIR`, with a small solver and cuber that are scripts.

mod answers;
mod forgeries;
mod library;
mod manual;
mod proofs;
mod real;
mod resuming;
mod slurm;
mod splitting;
#[path = "../support/mod.rs"]
mod support;
mod transformation;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use support::{Run, Runnable, Sandbox};

/// The start of the solver's script. It notes each call in `calls`, as the units at the end of its
/// formula and the number of longer clauses after those.
const NOTE_CALL: &str = r#"
added=$(tail -n +$(($(grep -c '^[-0-9]' "${CUBED:-f.cnf}") + 2)) "$1")
units=$(echo "$added" | awk 'NF == 2 && !long { printf "%s%s", gap, $1; gap = " " } NF > 2 { long = 1 }')
premises=$(echo "$added" | awk 'NF > 2 { n++ } END { print n + 0 }')
echo "$units/$premises" >>calls
"#;

/// The end of that script, which solves the formula.
const SOLVE: &str = "exec awk -v proof=\"$2\" -f dpll.awk \"$1\"";

/// The four ways to colour 4 and 5.
const FOUR: &str = "a 4 5 0\na 4 -5 0\na -4 5 0\na -4 -5 0\n";

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The formula that says that 1 to `numbers` have a colouring with no progression of `length`.
/// For length 3 it is satisfiable up to 8, and for length 4 up to 34.
fn waerden(length: u32, numbers: u32) -> String {
    let mut script = Command::new(in_repository("examples/waerden.sh"));
    let run = script.args([length.to_string(), numbers.to_string()]).run();
    run.exits(0).stdout.clone()
}

/// A sandbox with `f.cnf`, the list `cubes`, and an honest solver.
fn sandbox(formula: &str, cubes: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", formula);
    sandbox.write("cubes", cubes);
    sandbox.write("dpll.awk", include_str!("dpll.awk"));
    sandbox.solver("");
    fs::create_dir(sandbox.path("tmp")).unwrap();
    sandbox
}

fn unsatisfiable(cubes: &str) -> Sandbox {
    sandbox(&waerden(3, 9), cubes)
}

fn satisfiable(cubes: &str) -> Sandbox {
    sandbox(&waerden(3, 8), cubes)
}

impl Sandbox {
    /// Has the solver run `first` before it solves. That can use `$units` and `$premises`.
    fn solver(&self, first: &str) {
        self.write("solver.sh", format!("{NOTE_CALL}\n{first}\n{SOLVE}\n"));
    }

    fn solving(&self, options: &str, cuber: Option<&str>) -> Command {
        let mut command = self.command(&format!("solve f.cnf --cubes cubes -t 300 {options}"));
        command.args(cuber.iter().flat_map(|cuber| ["--cuber", cuber]));
        command.args(["--", "sh", "solver.sh"]);
        command.env("TMPDIR", self.path("tmp"));
        command
    }

    /// Solves `f.cnf` with `cubes`, and checks that no temporary file is left.
    #[track_caller]
    fn solve(&self, options: &str) -> Run {
        let run = self.solving(options, None).run();
        assert_eq!(self.names_in("tmp"), [""; 0], "{run}");
        run
    }

    /// The calls of the solver since this was last asked, in the order of the alphabet.
    fn calls(&self) -> Vec<String> {
        let text = fs::read_to_string(self.path("calls")).unwrap_or_default();
        self.write("calls", "");
        let mut calls = Vec::from_iter(text.lines().map(str::to_owned));
        calls.sort();
        calls
    }

    fn names_in(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names =
            Vec::from_iter(entries.map(|it| it.unwrap().file_name().into_string().unwrap()));
        names.sort();
        names
    }

    /// The lines of the log in `d`.
    fn log(&self) -> Vec<Value> {
        let text = self.text("d/log.jsonl");
        Vec::from_iter(text.lines().map(|line| serde_json::from_str(line).unwrap()))
    }

    fn set_log(&self, lines: &[Value]) {
        let text = String::from_iter(lines.iter().map(|line| format!("{line}\n")));
        self.write("d/log.jsonl", text);
    }
}

/// The path of the certificate that a line of the log names.
fn certificate_of(line: &Value) -> String {
    let name = line["proved"]["certificate"]["file"].as_str().unwrap();
    format!("d/certificates/{name}")
}
