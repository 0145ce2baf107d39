//! The checker is trusted because it can be read. These tests keep it so.

use std::fs;
use std::path::Path;

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

#[test]
fn the_library_and_the_program_have_at_most_800_lines_of_code() {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap();
    let source: String = files.map(|file| read(file.unwrap().path())).collect();
    let is_code = |line: &&str| !line.is_empty() && !line.starts_with("//");
    let lines = source.lines().map(str::trim).filter(is_code).count();
    assert!(lines <= 800, "{lines} lines");
}

#[test]
fn nothing_else_needs_trust() {
    assert!(
        !read("Cargo.toml")
            .lines()
            .any(|line| line.starts_with('[') && line.contains("dependencies"))
    );
    for root in ["src/lib.rs", "src/main.rs"] {
        assert!(read(root).contains("\n#![forbid(unsafe_code)]\n"));
    }
}
