//! All that a run says: `c` lines and one `s` line, or else one JSON object.
//!
//! The report belongs to the process and not to a command, because any thread may end the run and
//! must then finish it.

mod clock;
mod cubes;
mod end;
mod lines;
mod model;
mod outcome;
mod printer;
pub mod progress;
mod record;
mod verdict;

pub use clock::elapsed;
pub use drat2lrat::json::failure_as_json;
pub use end::{
    claim_end, delete_after_success, exit_on_usage, exit_without_memory, fail, finish, stop,
    stop_for, try_claim_end,
};
pub use lines::{Style, Warnings, comment, leave_stdout, start};
pub use model::model;
pub use outcome::{assumptions, elaboration, failure, outcome, success};
pub use printer::Printer;
pub use record::field;
pub use verdict::{Dialect, Ending, Verdict};
