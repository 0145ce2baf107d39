//! The model of a satisfiable answer, which the end of the report prints.

use std::fmt::Write;
use std::sync::OnceLock;

/// A `v` line takes no further literal once it has this many characters.
const FULL_LINE: usize = 68;

static MODEL: OnceLock<Vec<i32>> = OnceLock::new();

/// Has the model printed with the verdict, if that is a satisfiable one.
pub fn model(literals: Vec<i32>) {
    let _ = MODEL.set(literals);
}

pub(super) fn literals() -> Option<&'static [i32]> {
    MODEL.get().map(Vec::as_slice)
}

/// The `v` lines of the SAT competitions, without the last line break.
pub(super) fn v_lines(literals: &[i32]) -> String {
    let (mut text, mut line_start) = (String::from("v"), 0);
    for literal in literals.iter().chain(&[0]) {
        if text.len() - line_start >= FULL_LINE {
            line_start = text.len() + 1;
            text.push_str("\nv");
        }
        write!(text, " {literal}").expect("a string takes any text");
    }
    text
}
