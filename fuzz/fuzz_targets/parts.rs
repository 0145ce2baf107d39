#![no_main]

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use drat2lrat::parts::{Trust, join};
use drat2lrat::{Control, Limits};
use tempfile::TempDir;

const STORED: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/../tests/cases/parts-version-1"
);

/// A copy of a finished directory, in which one file at a time is changed.
static DIRECTORY: LazyLock<TempDir> = LazyLock::new(|| {
    let copy = TempDir::new().unwrap();
    for entry in fs::read_dir(STORED).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), copy.path().join(entry.file_name())).unwrap();
    }
    copy
});

// Replacing a range of a real file reaches far more than writing JSON from nothing would.
libfuzzer_sys::fuzz_target!(|input: (bool, u16, u8, &[u8])| {
    let (is_manifest, start, length, replacement) = input;
    let name = if is_manifest {
        "manifest.json"
    } else {
        "receipt-2.json"
    };
    let (directory, stored) = (DIRECTORY.path(), Path::new(STORED));
    let original = fs::read(stored.join(name)).unwrap();
    let (before, rest) = original.split_at(usize::from(start) % original.len());
    let after = rest.get(length.into()..).unwrap_or_default();
    fs::write(directory.join(name), [before, replacement, after].concat()).unwrap();

    let formula = stored.join("formula-0.cnf").as_path().into();
    let control = Control::new(Limits::default(), ());
    if let Ok(joined) = join(formula, None, directory, Trust::AnyChecker, &control) {
        assert_eq!(joined.outcome.is_ok(), joined.gaps.is_empty());
    }
    fs::write(directory.join(name), original).unwrap();
});
