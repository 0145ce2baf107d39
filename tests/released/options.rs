//! Every released option is still taken, in each spelling and by each command that took it.

use std::fs;

use crate::pinned;
use crate::support::{Runnable, Sandbox};

#[test]
fn released_options_are_still_taken() {
    let sandbox = Sandbox::new();
    let dsr_trim = sandbox.link_as("dsr-trim");
    let table = fs::read_to_string(pinned("options.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let [option, values, commands] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row:?} is no row of the table");
        };
        let mut arguments = Vec::new();
        for spelling in option.split(", ") {
            let with_values = values.split_whitespace().map(|v| format!("{spelling}={v}"));
            arguments.extend(with_values.chain(values.is_empty().then(|| spelling.to_owned())));
        }
        for command in commands.split(' ') {
            for argument in &arguments {
                // An option or a value that is refused ends the parsing before `--help`. The help
                // shows that the short and the long spelling are still one option.
                let mut program = match command {
                    "dsr-trim" => sandbox.program(&dsr_trim),
                    "drat-trim-mode" => sandbox.command(""),
                    _ => sandbox.command(command),
                };
                let run = program.args([argument, "--help"]).run();
                run.exits(0).says(option);
            }
        }
    }
}

#[test]
fn help_does_not_hide_a_refused_option() {
    for argument in ["--no-such-option", "--strict=x", "--from=no-such-format"] {
        let run = Sandbox::new().run(&format!("verify {argument} --help"));
        run.exits(2);
    }
}

#[test]
fn released_shells_still_get_completions() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let run = Sandbox::new().run(&format!("completions {shell}"));
        run.exits(0).says("check-part");
    }
}
