//! Proofs that are not DRAT in DRAT-trim mode, `verify` and `check`: how they are named, what is
//! written for them, and the links that stand in for their tools.

mod support;

use std::fs;

use serde_json::json;
use support::{FORMS, Sandbox};

const FORMULA: &str = "p cnf 3 5\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n1 3 0\n";

/// With a lemma that nothing needs, gaps in the ids, and a hint that is satisfied.
const LRAT: &str = "c solver\n10 3 2 0 5 2 0\n20 2 0 1 2 0\n20 d 1 2 0\n30 0 20 20 3 4 0\n";

const FRAT: &str = "o 11 1 2 0\no 12 -1 2 0\no 13 1 -2 0\no 14 -1 -2 0\no 15 1 3 0\n\
                    a 16 2 0 l 11 15 0\nd 11 2 1 0\nr 16 9 0\na 17 0\n";

fn with_proof(name: &str, proof: &str) -> Sandbox {
    let sandbox = Sandbox::with_pair(FORMULA, "2 0\n0\n");
    sandbox.write(name, proof);
    sandbox
}

#[test]
fn a_suffix_or_from_names_a_format_with_witnesses() {
    let sandbox = Sandbox::with_witnesses();
    for (format, alias, certificate) in [("dpr", "pr", "lpr"), ("dsr", "sr", "lsr")] {
        let copy =
            format!("cp p.{format} proof; cp proof p.{alias}; gzip -c proof > p.{format}.gz");
        sandbox.shell(&copy).exits(0);
        for form in FORMS {
            for proof in [
                format!("p.{format}"),
                format!("p.{alias}"),
                format!("p.{format}.gz"),
            ] {
                sandbox.run(&format!("{form} f.cnf {proof}")).verified();
            }
            let unnamed = sandbox.run(&format!("{form} f.cnf proof"));
            unnamed.not_verified().says(&format!("--from {format}"));
            let piped = format!("\"$0\" {form} f.cnf --from {format} -L l.{certificate} < proof");
            sandbox.shell(&piped).verified();
            let overruled = sandbox.run(&format!("{form} f.cnf p.{format} --from drat"));
            overruled.not_verified();
        }
        for command in ["", "verify", "check"] {
            sandbox
                .run(&format!("{command} f.cnf l.{certificate}"))
                .verified();
        }
        fs::rename(sandbox.path(format!("l.{certificate}")), sandbox.path("l")).unwrap();
        let unnamed = sandbox.run("check f.cnf l");
        unnamed
            .not_verified()
            .says(&format!("--from {certificate}"));
        sandbox
            .run(&format!("check f.cnf l --from {certificate}"))
            .verified();
    }
}

#[test]
fn every_option_and_output_works_with_witnesses() {
    let sandbox = Sandbox::with_witnesses();
    for (format, certificate) in [("dpr", "lpr"), ("dsr", "lsr")] {
        for options in ["", "-C", "-O", "-f", "--strict", "-j 3"] {
            let outputs = format!("-c core -l lemmas.{format} -L l.{certificate}");
            sandbox
                .run(&format!("verify f.cnf p.{format} {options} {outputs}"))
                .verified();
            sandbox
                .run(&format!("check f.cnf l.{certificate}"))
                .verified();
            sandbox
                .run(&format!("verify core lemmas.{format}"))
                .verified();
        }
        sandbox
            .run(&format!("verify f.cnf p.{format} -U"))
            .not_verified();
    }
}

#[test]
fn a_lemma_with_a_witness_reaches_a_target_that_no_rat_step_does() {
    let formula = "p cnf 4 5\n1 2 0\n-1 -2 0\n-1 3 0\n-2 4 0\n-3 4 0\n";
    let sandbox = Sandbox::with_pair(formula, "1 0\n");
    sandbox.write("t.cnf", formula.replace("4 5", "4 6") + "1 0\n");
    sandbox.write("p.dpr", "1 1 -2 3 0\n");
    sandbox.write("p.dsr", "1 1 -2 1 3 4 0\n");
    for form in FORMS {
        let run = |proof| sandbox.run(&format!("{form} f.cnf {proof} --target t.cnf"));
        run("p.dpr").transformed();
        run("p.dsr").transformed();
        run("p.drat").not_verified();
    }
}

#[test]
fn lrat_and_frat_are_trimmed_into_the_form_that_we_write() {
    for (name, proof) in [("p.lrat", LRAT), ("p.frat", FRAT)] {
        let sandbox = with_proof(name, proof);
        for form in FORMS {
            let command = format!("{form} f.cnf {name} -L l -c core -l lemmas -r trace --json");
            let report = sandbox.run(&command).exits(0).json();
            assert_eq!(report["core"]["clauses"], 4, "{name}");
            assert!(!sandbox.text("l").contains(" 3 2 0 ") && !sandbox.text("l").contains('c'));
            sandbox.run("check f.cnf l").verified();
            sandbox.run("verify core lemmas").verified();
            assert!(sandbox.text("trace").lines().count() > 4);
            let piped = format!("\"$0\" {form} f.cnf --from {} < {name}", &name[2..]);
            sandbox.shell(&piped).verified();
        }
    }
}

#[test]
fn verify_repairs_hints_that_check_refuses_but_honours_each_deletion() {
    let sandbox = with_proof("p.lrat", "6 2 0 2 0\n7 0 6 4 0\n");
    sandbox.run("check f.cnf p.lrat").not_verified();
    sandbox.run("verify f.cnf p.lrat").verified();
    sandbox.write("p.lrat", "6 2 0 1 2 0\n6 d 6 0\n7 d 1 0\n7 0 6 3 4 0\n");
    sandbox.run("check f.cnf p.lrat").not_verified();
    sandbox.write("p.lrat", "5 d 1 0\n6 2 0 1 2 0\n7 0 6 3 4 0\n");
    sandbox.run("verify f.cnf p.lrat").not_verified();
}

#[test]
fn drat_keeps_working_under_the_name_of_another_format() {
    for name in ["p.lrat", "p.frat", "p.grit", "p.lpr"] {
        for drat in ["2 0\n0\n", "a\x04\0a\0"] {
            let sandbox = with_proof(name, drat);
            for form in FORMS {
                sandbox.run(&format!("{form} f.cnf {name}")).verified();
            }
        }
    }
}

#[test]
fn a_proof_that_is_named_lrat_may_be_served_after_the_formula() {
    let padding = "c a formula that no pipe holds at once\n".repeat(10_000);
    let sandbox = with_proof("lrat", LRAT);
    sandbox.write("formula", padding + FORMULA);
    sandbox.fifos("f p.lrat");
    let script = "{ cat formula > f; cat lrat > p.lrat; } & \"$0\" verify f p.lrat -t 60";
    sandbox.shell(script).verified();
}

#[test]
fn a_command_names_the_formats_that_it_takes() {
    let sandbox = with_proof("p.frat", FRAT);
    sandbox
        .run("check f.cnf p.frat")
        .fails("p.frat looks like FRAT: verify checks that");
    sandbox
        .run("check f.cnf p.drat --from dsr")
        .fails("looks like DSR: verify checks that");
    sandbox
        .run("f.cnf p.drat -S --from dpr")
        .fails("must be DRAT");
    sandbox
        .run("f.cnf p.drat --from zrat")
        .fails("possible values: drat, dpr");
}

#[test]
fn a_failure_has_its_likely_cause_in_lines_and_in_json() {
    let sandbox = with_proof("model", "s SATISFIABLE\nv 1 2 3 0\n");
    sandbox.write("nothing", "");
    for command in ["", "verify", "check"] {
        let run = sandbox.run(&format!("{command} f.cnf nothing"));
        let report = sandbox
            .run(&format!("{command} f.cnf nothing --json"))
            .json();
        let cause = report["failure"]["likely_cause"].as_str().unwrap();
        assert!(cause.contains("empty"), "{cause}");
        run.not_verified().says(&format!("c {cause}\n"));
    }
    sandbox.write("wrong", "3 0\n0\n");
    let report = sandbox.run("verify f.cnf wrong --json").json();
    assert_eq!(report["failure"]["likely_cause"], json!(null));
}

#[test]
fn a_link_named_dpr_trim_reads_dpr_under_any_name() {
    let sandbox = Sandbox::with_witnesses();
    sandbox.link_as("dpr-trim");
    sandbox.write("check", sandbox.read("p.dpr"));
    for arguments in ["check", "check -L l.lpr -C -c core -t 100", "< check"] {
        sandbox
            .shell(&format!("./dpr-trim f.cnf {arguments}"))
            .verified();
    }
    sandbox.run("check f.cnf l.lpr").verified();
    sandbox.shell("./dpr-trim f.cnf /dev/null").not_verified();
}

#[test]
fn a_link_named_dsr_trim_has_that_tools_operands_and_lines() {
    let sandbox = Sandbox::with_witnesses();
    sandbox.link_as("dsr-trim");
    sandbox
        .shell("mkdir in; cp f.cnf in; cp p.dsr in/proof; cp p.dsr f.sr")
        .exits(0);
    for (arguments, written) in [
        ("f.cnf in/proof a", "a"),
        ("-d in f.cnf proof b", "in/b"),
        ("-n f", "f.lsr"),
        ("--name f .sr .c", "f.c"),
        ("-e -v -C core f.cnf - d < p.dsr", "d"),
    ] {
        let run = sandbox.shell(&format!("./dsr-trim {arguments}"));
        run.ends(Some("s VERIFIED UNSAT"), 0);
        sandbox
            .run(&format!("check f.cnf {written} --from lsr"))
            .verified();
    }
    sandbox.run("verify core p.dsr").verified();
    assert_eq!(
        sandbox.shell("./dsr-trim -q f.cnf < p.dsr").stdout,
        "s VERIFIED UNSAT\n"
    );
    sandbox.shell("./dsr-trim -U f.cnf p.dsr").not_verified();

    sandbox.shell("head -n 1 p.dsr > start").exits(0);
    sandbox.shell("./dsr-trim f.cnf start").not_verified();
    sandbox
        .shell("./dsr-trim -f f.cnf start")
        .ends(Some("s VALID"), 1);
    let run = sandbox.shell("./dsr-trim f.cnf start --emit-valid-formula-to live");
    run.ends(Some("s VALID"), 1);
    sandbox
        .run("verify f.cnf start --from dsr --target live -W")
        .transformed();
    assert!(sandbox.text("live").starts_with("p cnf 20 46\n"));
}

#[test]
fn a_link_named_dsr_trim_writes_as_the_proof_is_written_unless_told() {
    let sandbox = Sandbox::with_witnesses();
    sandbox.link_as("dsr-trim");
    sandbox.run("f.cnf p.dsr -C -l binary").verified();
    for (arguments, is_binary) in [
        ("p.dsr", false),
        ("binary", true),
        ("p.dsr -c", true),
        ("binary -A", false),
    ] {
        sandbox
            .shell(&format!("./dsr-trim f.cnf {arguments} l.lsr"))
            .exits(0);
        assert_eq!(sandbox.read("l.lsr").contains(&0), is_binary, "{arguments}");
        sandbox.run("check f.cnf l.lsr").verified();
    }
}
