//! The `drat2lrat` command, which only parses, calls the library and prints.
//!
//! [`args`] defines the command line and hands over to the module of a command. A command says what
//! the library finds through [`report`], and returns a verdict or an error. [`process`] may end the
//! run at any moment before that, on a signal or at a limit.

mod args;
mod check;
mod common;
mod convert;
mod cubes;
mod drat_trim;
mod dsr_trim;
mod job;
mod manual;
mod parts;
mod process;
mod report;
mod solve;
mod test_solver;
mod verify;

use std::env;
use std::process::ExitCode;

fn main() -> ExitCode {
    // The proved checker gets a process of its own by starting this program again.
    if let Some(code) = drat2lrat::serve_proved_checker() {
        return code;
    }
    if let Ok(program) = env::current_exe() {
        drat2lrat::run_proved_checker_in(program);
    }
    // The first call starts the clock.
    report::elapsed();
    process::install();
    let command = args::parse(env::args_os().collect());
    report::finish(command.run())
}
