//! The two promises of DEVELOPERS.md: what worked with a release keeps working, and what a release
//! stored still opens. `.ci/run` covers the APIs for Rust and Python.
//!
//! The files beside this one were taken from released programs. Add to them after a release, and
//! change one only to correct a result that was wrong.

mod options;
mod sessions;
mod stored;
#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::path::{Path, PathBuf};

use support::Sandbox;

/// A file beside this one.
fn pinned(name: &str) -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    root.join("tests/released").join(name)
}

/// A sandbox that holds a copy of all that a release stored.
fn stored_by(release: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    copy_folder(&pinned(release), &sandbox.path(""));
    sandbox
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap() {
        let entry = entry.unwrap();
        let (original, copy) = (entry.path(), to.join(entry.file_name()));
        if original.is_dir() {
            copy_folder(&original, &copy);
        } else {
            fs::write(copy, fs::read(original).unwrap()).unwrap();
        }
    }
}
