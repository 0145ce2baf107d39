//! Help, completions, the manual page, and mistakes on the command line.

mod support;

use support::{Runnable, Sandbox};

#[test]
fn help_has_examples_and_the_version_is_the_crate_s() {
    let sandbox = Sandbox::new();
    sandbox.run("--help").exits(0).says("Examples:");
    sandbox.run("-h").exits(0).says("completions");
    let version = format!("drat2lrat {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(sandbox.run("--version").exits(0).stdout, version);
}

#[test]
fn completions_and_manual_know_the_commands_and_options() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let run = sandbox.run(&format!("completions {shell}"));
        run.exits(0).says("verify").says("memory-limit");
    }
    let page = sandbox.run("manual");
    page.exits(0).says(".TH drat2lrat 1").says("\\-\\-strict");
    sandbox.run("manual --out man").exits(0);
    assert!(sandbox.text("man/drat2lrat-check.1").contains("LRAT"));
    sandbox
        .run("manual --out man/drat2lrat.1")
        .fails("cannot write man/drat2lrat.1");
}

#[test]
fn options_stand_anywhere_and_may_be_repeated() {
    let sandbox = Sandbox::with_case("paper-rat");
    for command in [
        "-L verify -j 2 f.cnf -wC p.drat -t 5 -t 100",
        "-wj 2 --memory-limit 1G verify f.cnf --strict p.drat",
        "--threads=2 -j2 check f.cnf verify",
        "-- f.cnf p.drat",
    ] {
        sandbox.run(command).verified();
    }
}

#[test]
fn a_file_may_be_named_like_a_command() {
    let sandbox = Sandbox::with_case("paper-rat");
    sandbox.write("check", sandbox.read("f.cnf"));
    sandbox.write("help", sandbox.read("p.drat"));
    for command in ["./check help", "f.cnf help", "verify check help"] {
        sandbox.run(command).verified();
    }
    let mut link = sandbox.program(sandbox.link());
    link.args(["check", "help"]).run().verified();
}

#[test]
fn a_mistake_on_the_command_line_is_named() {
    let sandbox = Sandbox::with_case("paper-rat");
    sandbox.run("").fails("Usage:");
    sandbox.run("-v").fails("<CNF>");
    for (options, cause) in [
        ("third", "unexpected argument 'third'"),
        ("-x", "unexpected argument '-x'"),
        ("-L", "a value is required"),
        ("-j 0", "a number of threads from 1 to 1024"),
        ("-t soon", "a number of seconds"),
        ("-t nan", "a number of seconds"),
        ("--memory-limit 8X", "a size such as 500M"),
        ("--strict -p", "cannot be used with"),
    ] {
        sandbox.run(&format!("f.cnf p.drat {options}")).fails(cause);
    }
}

#[test]
fn the_environment_can_narrow_the_lanes() {
    let sandbox = Sandbox::with_example();
    let run = |lanes| {
        let mut command = sandbox.command("verify f.cnf p.drat -v -j 1");
        command.env("DRAT2LRAT_LANES", lanes).run()
    };
    let widths = ["off", "portable", "avx2", "avx512"];
    let used = |lanes| {
        let run = run(lanes);
        let says = |width| run.verified().stdout.contains(&format!("lanes: {width}\n"));
        widths.iter().position(says).unwrap()
    };
    let widest = used("");
    assert!(widest > 0, "the example is one for the lanes");
    for (bound, lanes) in widths.into_iter().enumerate() {
        assert_eq!(used(lanes), bound.min(widest), "{lanes}");
    }
    run("sse").fails("DRAT2LRAT_LANES is \"sse\"; expected avx512");
}

#[test]
fn a_mistaken_argument_cannot_forge_a_line() {
    for option in ["--", "--threads=", "--assume="] {
        let mut command = Sandbox::new().command("f.cnf p.drat");
        let run = command
            .arg(format!("{option}x\ns VERIFIED\n"))
            .current_dir("/")
            .run();
        assert!(
            !run.stderr.lines().any(|line| line == "s VERIFIED"),
            "{run}"
        );
        run.fails("x\\ns VERIFIED");
    }
}
