//! How the cubes stand at the end of a run, as lines and as JSON fields.

use drat2lrat::cubes::{CubeCounts, OpenCube};
use drat2lrat::json::cubes_as_json;

use super::lines::{comment, style};
use super::record::field;

/// The text report lists at most this number of open cubes. JSON lists all.
const OPEN_CUBES_SHOWN: usize = 1000;

pub(super) fn ended(counts: CubeCounts, open_cubes: &[OpenCube]) {
    for cube in open_cubes.iter().take(OPEN_CUBES_SHOWN) {
        let reason = cube.reason.as_deref().unwrap_or("the run has ended first");
        comment(format_args!("open: {cube}: {reason}"));
    }
    if let more @ 1.. = open_cubes.len().saturating_sub(OPEN_CUBES_SHOWN) {
        comment(format_args!("and {more} more, which --json lists"));
    }
    let (done, open, split, resumed) = (counts.done, counts.open, counts.split, counts.resumed);
    comment(format_args!(
        "cubes: {done} done, {open} open, {split} split; {resumed} were done before this run"
    ));
    // A million open cubes take much memory as JSON.
    if style().json {
        for (key, value) in cubes_as_json(counts, open_cubes) {
            field(key, value);
        }
    }
}
