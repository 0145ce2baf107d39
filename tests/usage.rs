//! Help, completions, the manual page, and mistakes on the command line.

mod support;

use support::Sandbox;

#[test]
fn help_has_examples_and_the_version_is_the_crate_s() {
    let sandbox = Sandbox::new();
    sandbox.run("--help").exits(0).says("Examples:");
    sandbox.run("-h").exits(0).says("completions");
    let version = format!("drat2lrat {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(sandbox.run("--version").exits(0).stdout, version);
}
