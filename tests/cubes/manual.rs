//! The page of the manual that proves W(2; 4, 4) = 35, and its files.

use std::os::unix::fs::{PermissionsExt, symlink};
use std::{env, fs};

use crate::support::{Runnable, Sandbox};
use crate::{SOLVE, in_repository, waerden};

#[test]
fn the_formulas_are_what_their_script_prints() {
    for numbers in [34, 35] {
        let stored = in_repository(&format!("examples/waerden{numbers}.cnf"));
        assert_eq!(fs::read_to_string(stored).unwrap(), waerden(4, numbers));
    }
}

/// Runs the page's commands, with our small solver in the place of Kissat.
#[test]
fn its_commands_give_the_verdicts_that_it_shows() {
    let sandbox = Sandbox::new();
    symlink(in_repository("examples"), sandbox.path("examples")).unwrap();
    sandbox.link_as("drat2lrat");
    sandbox.write("dpll.awk", include_str!("dpll.awk"));
    let solver = sandbox.write("kissat", format!("#!/bin/sh\n{SOLVE}\n"));
    fs::set_permissions(solver, fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!(
        "{}:{}",
        sandbox.path("").display(),
        env::var("PATH").unwrap()
    );

    let page = fs::read_to_string(in_repository("docs/waerden.md")).unwrap();
    let blocks = Vec::from_iter(page.split("```").skip(1).step_by(2));
    let script = String::from_iter(blocks.iter().filter_map(|it| it.strip_prefix("sh\n")));
    let run = sandbox
        .program("sh")
        .args(["-c", &script])
        .env("PATH", path)
        .run();
    let verdicts = |text: &str| {
        Vec::from_iter(
            text.lines()
                .filter(|it| it.starts_with("s "))
                .map(str::to_owned),
        )
    };
    assert_eq!(verdicts(&run.stdout), verdicts(&page), "{run}");
    assert_eq!(verdicts(&page).len(), 4);
}
