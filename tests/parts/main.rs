//! `split`, `check-part`, `join` and `verify --parts`.

mod formats;
mod join;
mod large;
mod locking;
mod messages;
#[path = "../../elaborator/tests/support/mod.rs"]
mod proofs;
mod properties;
mod slurm;
mod split;
#[path = "../support/mod.rs"]
mod support;
mod verify;

use std::fs;
use std::path::Path;

use serde_json::Value;
use support::{Run, Runnable, Sandbox};

const SQUARE: &str = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";

/// Splits the paper's first proof into three parts in `d`, each with a lemma.
fn split_in_three() -> Sandbox {
    let sandbox = Sandbox::with_case("paper-rup");
    (sandbox.run("split f.cnf p.drat --parts 3 --out d")).ends(None, 0);
    sandbox
}

/// The same, with a receipt for each part.
fn checked_in_three() -> Sandbox {
    let sandbox = split_in_three();
    for part in 1..=3 {
        sandbox.run(&format!("check-part d {part}")).transformed();
    }
    sandbox
}

fn read_json(sandbox: &Sandbox, name: &str) -> Value {
    serde_json::from_slice(&sandbox.read(name)).unwrap()
}

fn edit_json(sandbox: &Sandbox, name: &str, edit: impl FnOnce(&mut Value)) {
    let mut value = read_json(sandbox, name);
    edit(&mut value);
    sandbox.write(name, value.to_string());
}

/// The names and contents of the files in a folder, in order.
fn contents(folder: &Path) -> Vec<(String, Vec<u8>)> {
    let mut files = Vec::from_iter(fs::read_dir(folder).unwrap().map(|entry| {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        (name, fs::read(entry.path()).unwrap())
    }));
    files.sort();
    files
}

/// Puts a FIFO in the place of a file, so that whoever reads it is stuck halfway.
fn stall(sandbox: &Sandbox, name: impl AsRef<Path>) {
    let path = sandbox.path(name);
    fs::remove_file(&path).unwrap();
    sandbox.program("mkfifo").arg(path).run().exits(0);
}

/// Runs our program with a formula and a proof from outside the sandbox.
fn run_on(sandbox: &Sandbox, arguments: &str, formula: &Path, proof: &Path) -> Run {
    sandbox.command(arguments).arg(formula).arg(proof).run()
}
