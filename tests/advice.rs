//! The advice in a message works. Each test provokes a message, and then does as it says.

mod support;

use std::io::Write;

use flate2::write::GzEncoder;
use support::{Runnable, Sandbox};

const FORMULA: &str = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
const DRAT: &str = "2 0\n0\n";
const LRAT: &str = "5 2 0 1 2 0\n6 0 5 3 4 0\n";

#[test]
fn check_sends_a_proof_without_hints_to_verify() {
    let sandbox = Sandbox::with_pair(FORMULA, DRAT);
    sandbox
        .run("check f.cnf p.drat")
        .fails("verify checks that, and");
    sandbox.run("verify f.cnf p.drat").verified();

    sandbox.write("p.drat", LRAT);
    sandbox
        .run("check f.cnf p.drat")
        .fails("--from lrat overrules the name");
    sandbox.run("check f.cnf p.drat --from lrat").verified();

    let sandbox = Sandbox::with_witnesses();
    sandbox.write("p", sandbox.read("p.dsr"));
    sandbox
        .run("check f.cnf p --from dsr")
        .fails("verify checks that, with --from dsr")
        .never_says("overrules");
    sandbox.run("verify f.cnf p --from dsr").verified();
}

#[test]
fn every_command_takes_the_options_that_its_report_names() {
    let formula = "p cnf 3 5\n3 0\n-3 1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
    let sandbox = Sandbox::with_pair(formula, "d 3 0\n2 0\n0\n");
    sandbox.write("small.cnf", FORMULA);
    sandbox.write("hinted", LRAT);
    for link in ["drat-trim", "dpr-trim", "dsr-trim"] {
        sandbox.link_as(link);
    }
    for program in [
        "\"$0\"",
        "\"$0\" verify",
        "./drat-trim",
        "./dpr-trim",
        "./dsr-trim",
    ] {
        let run = |arguments| sandbox.shell(&format!("{program} {arguments}"));
        run("f.cnf p.drat").exits(0).says("--strict honours them");
        run("f.cnf p.drat --strict")
            .not_verified()
            .says("--explain finds");
        run("f.cnf p.drat --strict --explain")
            .not_verified()
            .says("the first invalid step is step 2");

        let misread = run("small.cnf hinted").to_string();
        assert!(misread.contains("--from l"), "{misread}");
        run("small.cnf hinted --from lrat").exits(0);

        run("f.cnf p.drat -t 0").exits(3).says("-t sets it");
        run("f.cnf p.drat -t 100").exits(0);
        run("f.cnf p.drat --memory-limit 1K")
            .exits(3)
            .says("--memory-limit sets it\n");
        run("f.cnf p.drat --memory-limit 1G").exits(0);
    }
}

#[test]
fn a_proof_of_satisfiability_is_not_sent_to_a_format_that_it_cannot_have() {
    let sandbox = Sandbox::with_witnesses();
    sandbox.write("p", sandbox.read("p.dpr"));
    sandbox.run("f.cnf p").not_verified().says("--from dpr");
    sandbox
        .run("f.cnf p -S")
        .not_verified()
        .never_says("--from");
}

#[test]
fn a_second_input_on_standard_input_needs_a_file() {
    let sandbox = Sandbox::with_pair(FORMULA, DRAT);
    let run = |arguments| {
        sandbox
            .command(arguments)
            .run_with_input(FORMULA.as_bytes())
    };
    run("verify -").fails("name a file for the others");
    run("verify - p.drat").verified();
}

#[test]
fn a_file_that_cannot_be_read_is_unpacked_or_saved_anew() {
    let gzip = |bytes: &[u8]| {
        let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    };
    let once = gzip(FORMULA.as_bytes());
    let marked = format!("\u{feff}{FORMULA}");
    let utf32 = marked.chars().flat_map(|it| u32::from(it).to_le_bytes());
    for (refused, advice, mended) in [
        (gzip(&once), "unpack it first", &once[..]),
        (utf32.collect(), "save it as UTF-8", marked.as_bytes()),
    ] {
        let sandbox = Sandbox::with_pair(refused, DRAT);
        sandbox.run("verify f.cnf p.drat").fails(advice);
        sandbox.write("f.cnf", mended);
        sandbox.run("verify f.cnf p.drat").verified();
    }
}
