//! The `drat2lrat` command: arguments, files, limits and reports around the two libraries.
//!
//! [`args`] defines the command line and hands over to the module of a command. A command opens its
//! [`files`], says what it finds through [`report`], and returns a verdict or an error. [`process`]
//! may end the run at any moment before that, on a signal or at a limit.

mod args;
mod certified;
mod check;
mod convert;
mod drat;
mod files;
mod judge;
mod manual;
mod parts;
mod process;
mod report;
mod test_solver;
mod verify;

fn main() {
    // The first look at the clock starts it.
    report::elapsed();
    process::install();
    let command = args::parse(std::env::args_os().collect());
    report::finish(command.run())
}
