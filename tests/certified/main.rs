//! `--certified`. The tests that need `acl2` or Coq on `PATH` are ignored unless asked for.

mod acl2;
mod coq;
mod coq_build;
mod mocks;
mod random;
#[path = "../support/mod.rs"]
mod support;

use std::process::Command;
use std::{env, fs};

use support::{Runnable, Sandbox};

/// All four clauses over two variables, and their refutation.
const FORMULA: &str = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
const PROOF: &str = "5 2 0 1 2 0\n6 0 5 3 4 0\n";

/// A sandbox with `f.cnf` and `p.lrat`.
fn sandbox_with(formula: impl AsRef<[u8]>, proof: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", formula);
    sandbox.write("p.lrat", proof);
    sandbox
}

/// Installs a shell script as `bin/NAME`. It finds the sandbox in `$SANDBOX`.
fn mock(sandbox: &Sandbox, name: &str, script: &str) {
    sandbox.write("script", format!("#!/bin/sh\n{script}\n"));
    fs::create_dir_all(sandbox.path("bin")).unwrap();
    // Written from here, the file might still be open in another test's child when it is run.
    let mut install = sandbox.program("install");
    install
        .args(["script", &format!("bin/{name}")])
        .run()
        .exits(0);
}

/// Our program, with the mocks first on `PATH` and its temporary files in `tmp`.
fn mocked(sandbox: &Sandbox, arguments: &str) -> Command {
    fs::create_dir_all(sandbox.path("tmp")).unwrap();
    let path = env::var("PATH").unwrap();
    let mut command = sandbox.command(arguments);
    command.env("PATH", format!("bin:{path}"));
    command.env("SANDBOX", sandbox.path(""));
    command.env("TMPDIR", sandbox.path("tmp"));
    command
}
