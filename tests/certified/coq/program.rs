//! Running `drat2lrat-certified`.

use crate::support::{Run, Runnable, Sandbox};

pub const COQ: &str = "drat2lrat-certified";
pub const FILES: &str = "f.cnf p.lrat";

pub fn coq(sandbox: &Sandbox, arguments: &str) -> Run {
    sandbox.program(COQ).args(arguments.split(' ')).run()
}
