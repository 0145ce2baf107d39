#![no_main]

use std::fs;
use std::sync::LazyLock;

use drat2lrat::parts::check_part;
use drat2lrat::{Control, Limits};
use tempfile::TempDir;

/// One part whose third step is invalid. Its origins are read to name that step.
static DIRECTORY: LazyLock<TempDir> = LazyLock::new(|| {
    let directory = TempDir::new().unwrap();
    for (name, content) in [
        (
            "manifest.json",
            r#"{"version":1,"parts":1,"format":"lrat"}"#,
        ),
        ("formula-0.cnf", "p cnf 1 1\n1 0\n"),
        ("part-1.lrat", "2 1 0 1 0\n2 d 1 0\n3 0 2 0\n"),
        ("formula-1.cnf", "p cnf 0 1\n0\n"),
    ] {
        fs::write(directory.path().join(name), content).unwrap();
    }
    directory
});

libfuzzer_sys::fuzz_target!(|origins: &[u8]| {
    fs::write(DIRECTORY.path().join("origins-1.bin"), origins).unwrap();
    let control = Control::new(Limits::default(), ());
    let checked = check_part(DIRECTORY.path(), 1, None, &control).unwrap();
    assert!(checked.report.failure().unwrap().step.is_some());
});
