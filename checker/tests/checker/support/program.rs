//! Running the standalone program.

use std::fs;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::{FULL, REFUTATION};
use crate::subject::NAME;

/// A folder of a test's own, with the formula `full` and its proof `refutation`.
pub fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(NAME).join(name);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("full"), FULL).unwrap();
    fs::write(folder.join("refutation"), REFUTATION).unwrap();
    folder
}

/// The exit code, standard output and standard error, after `feed` has written standard input.
pub fn outcome(
    command: &mut Command,
    feed: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
) -> (i32, String, String) {
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    // The program need not read it all.
    _ = feed(&mut BufWriter::new(child.stdin.take().unwrap()));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let code = output.status.code().unwrap_or(-1);
    (code, text(output.stdout), text(output.stderr))
}

pub fn says(code: i32, stdout: &str) -> (i32, String, String) {
    (code, stdout.into(), String::new())
}
