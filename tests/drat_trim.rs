//! DRAT-trim's options and lines, and ours beside them: `--strict` and `--target`.

mod support;

use support::{FORMS, Runnable, Sandbox};

/// The clauses of a text with one on each line, as sorted sets in sorted order.
fn clauses(text: &str) -> Vec<Vec<i32>> {
    let literals = |line: &str| {
        let numbers = line.split_whitespace().map(|word| word.parse().unwrap());
        let mut clause: Vec<i32> = numbers.filter(|&number| number != 0).collect();
        clause.sort_unstable();
        clause
    };
    let lines = text
        .lines()
        .filter(|line| !line.starts_with(['c', 'p', 'd']));
    let mut clauses: Vec<_> = lines.map(literals).collect();
    clauses.sort();
    clauses
}

/// A refutation whose second step is invalid but not needed.
fn with_idle_mistake() -> Sandbox {
    let formula = "p cnf 6 6\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n-3 4 5 0\n-3 -4 5 0\n";
    Sandbox::with_pair(formula, "1 2 6 0\n3 0\n1 0\n0\n")
}

#[test]
fn a_link_prints_the_lines_that_scripts_search_for() {
    let sandbox = Sandbox::with_case("paper-rat-binary");
    let mut link = sandbox.program(sandbox.link());
    let run = link.args(["f.cnf", "p.drat"]).run();
    for line in [
        "c turning on binary mode checking\n",
        "c parsing input formula with 4 variables and 8 clauses\n",
        "c finished parsing, read 33 bytes from proof file\n",
        "c detected empty clause; start verification via backward checking\n",
        "c 8 of 8 clauses in core\n",
        "c 3 of 4 lemmas in core using ",
        " resolution steps\nc 1 RAT lemmas in core; 0 redundant literals in core lemmas\n",
        "\ns VERIFIED\nc verification time: ",
    ] {
        run.verified().says(line);
    }
}

#[test]
fn other_courses_have_their_own_lines() {
    let trivial = Sandbox::with_case("opposite-units").run("f.cnf p.drat");
    trivial.verified().says("c trivial UNSAT\n");
    let open = Sandbox::with_case("proof-is-empty-no-conflict").run("f.cnf");
    open.not_verified()
        .says("c reading proof from stdin\n")
        .says("c ERROR: no conflict\n");
}

#[test]
fn all_outputs_combine_and_the_trimmed_proof_refutes_the_core() {
    for form in FORMS {
        for options in [
            "",
            "-C",
            "-f",
            "-B",
            "-u",
            "-R",
            "-O",
            "-O -C -j 3",
            "--strict",
        ] {
            let sandbox = Sandbox::with_example();
            sandbox.write("f.cnf", sandbox.text("f.cnf") + "900 901 0\n");
            let outputs = "-c core -a active -l lemmas -L lrat -r trace";
            let run = sandbox.run(&format!("{form} f.cnf p.drat {outputs} {options}"));
            run.verified();
            assert!(sandbox.text("core").starts_with("p cnf 901 "), "{run}");
            sandbox.run("verify core lemmas -f -W").verified();
            sandbox.run("check f.cnf lrat").verified();
            assert_eq!(sandbox.read("lemmas").contains(&0), options.contains("-C"));
            assert!(!clauses(&sandbox.text("active")).is_empty());
            let trace = sandbox.text("trace");
            let last = trace.lines().last().unwrap();
            assert_eq!(last.split(' ').nth(1), Some("0"), "{last}");
        }
    }
}

#[test]
fn the_core_leaves_out_what_is_not_needed() {
    let sandbox = with_idle_mistake();
    let run = sandbox.run("f.cnf p.drat -c core -l lemmas");
    run.verified().says("c 4 of 6 clauses in core\n");
    let core = sandbox.text("core");
    assert!(core.starts_with("p cnf 6 4\n"));
    assert_eq!(clauses(&core), [[-2, -1], [-2, 1], [-1, 2], [1, 2]]);
    assert!(!sandbox.text("lemmas").contains('3'));
}

#[test]
fn two_outputs_cannot_share_a_file() {
    let sandbox = Sandbox::with_case("paper-rat");
    let run = sandbox.run("f.cnf p.drat -c out -L ./out");
    run.fails("cannot write ./out: two outputs name this file");
    let discarded = sandbox.run("f.cnf p.drat -c /dev/null -L /dev/null");
    discarded.verified();
}

#[test]
fn one_output_that_fails_holds_back_the_others() {
    let sandbox = Sandbox::with_example();
    let run = sandbox.shell("ulimit -f 16; \"$0\" f.cnf p.drat -c core -L lrat");
    run.fails("cannot write lrat");
    assert_eq!(sandbox.listing(), ["f.cnf", "p.drat"]);
}

#[test]
fn active_clauses_are_the_formula_or_in_forward_mode_what_the_proof_leaves() {
    let sandbox = Sandbox::with_case("reason-deleted");
    sandbox.run("f.cnf p.drat -a active").verified();
    let active = sandbox.text("active");
    assert_eq!(clauses(&active), clauses(&sandbox.text("f.cnf")));
    assert!(!active.contains('p'));

    let sandbox = Sandbox::with_pair("p cnf 3 2\n1 2 3 0\n1 2 -3 0\n", "1 2 0\nd 1 2 3 0\n");
    let run = sandbox.run("f.cnf p.drat -f -a active");
    run.ends(Some("s DERIVATION"), 1);
    assert_eq!(clauses(&sandbox.text("active")), [&[-3, 1, 2][..], &[1, 2]]);
}

#[test]
fn forward_mode_and_b_check_lemmas_that_nothing_needs() {
    let sandbox = with_idle_mistake();
    for form in FORMS {
        sandbox.run(&format!("{form} f.cnf p.drat")).verified();
        for option in ["-f", "-B"] {
            let run = sandbox.run(&format!("{form} f.cnf p.drat {option}"));
            run.not_verified().says("c failed at proof line 2\n");
            assert_eq!(run.stdout.contains("start forward ver"), option == "-f");
        }
    }
}

#[test]
fn valid_lemmas_without_a_conflict_are_a_derivation() {
    let sandbox = Sandbox::with_case("paper-rup");
    sandbox.write("p.drat", "1 2 0\n");
    for command in ["-f", "-B", "verify -f"] {
        let run = sandbox.run(&format!("{command} f.cnf p.drat -D -L out"));
        run.ends(Some("s DERIVATION"), 1).says("there is no core");
        assert_eq!(sandbox.listing(), ["f.cnf", "p.drat"]);
    }
    let report = sandbox.run("f.cnf p.drat -f --json").json();
    assert_eq!(report["verdict"], "derivation");
}

#[test]
fn rup_only_refuses_a_rat_step() {
    let refused = Sandbox::with_case("paper-rat").run("f.cnf p.drat -U");
    refused.not_verified().says("RAT steps are not allowed");
    let sandbox = Sandbox::with_case("paper-rup");
    sandbox.run("f.cnf p.drat -U").verified();
}

#[test]
fn deletions_can_be_ignored_or_honoured_strictly() {
    let early = Sandbox::with_case("antecedent-deleted-early");
    early.run("verify f.cnf p.drat -p").verified();
    let reason = Sandbox::with_case("reason-deleted");
    for form in FORMS {
        let lenient = reason.run(&format!("{form} f.cnf p.drat"));
        lenient.verified().says("c ignored 2 deletions");
        let strict = reason.run(&format!("{form} f.cnf p.drat --strict"));
        strict.not_verified().never_says("c ignored");
    }
}

#[test]
fn the_encoding_can_be_forced_and_the_later_option_wins() {
    let binary = Sandbox::with_case("paper-rat-binary");
    binary.run("f.cnf p.drat -I -i").verified();
    binary.run("f.cnf p.drat -i -I").fails("p.drat: line 1");
    let text = Sandbox::with_case("paper-rat");
    text.run("f.cnf p.drat -I").verified();
    text.run("f.cnf p.drat -i").fails("p.drat: byte 0");
}

#[test]
fn unused_literals_are_dropped_unless_r_or_lrat_keeps_them() {
    let sandbox = Sandbox::with_example();
    let trim = |options| {
        let run = sandbox.run(&format!("f.cnf p.drat -j 1 --json -l lemmas {options}"));
        let dropped = run.exits(0).json()["core"]["redundant_literals"].clone();
        sandbox.run("verify f.cnf lemmas").verified();
        let lemmas = clauses(&sandbox.text("lemmas"));
        (dropped.as_u64().unwrap(), lemmas.concat().len() as u64)
    };
    let (dropped, literals) = trim("");
    assert!(dropped > 0);
    assert_eq!(trim("-R"), (0, literals + dropped));
    assert_eq!(trim("-L lrat"), (0, literals + dropped));
}

#[test]
fn optimising_shrinks_a_solver_s_proof() {
    let sandbox = Sandbox::with_example();
    sandbox.run("f.cnf p.drat -j 1 -l once").verified();
    let run = sandbox.run("f.cnf p.drat -j 1 -l often -O");
    run.verified().says("c optimisation pass ");
    assert!(clauses(&sandbox.text("often")).len() < clauses(&sandbox.text("once")).len());
    sandbox.run("verify f.cnf often").verified();
}

#[test]
fn the_proof_is_deleted_only_once_it_is_verified() {
    let wrong = Sandbox::with_case("wrong-rat");
    wrong.run("f.cnf p.drat -D").not_verified();
    assert_eq!(wrong.listing(), ["f.cnf", "p.drat"]);
    let right = Sandbox::with_case("paper-rat");
    let linked = right.shell("ln -s p.drat link && \"$0\" f.cnf link -D && rm link");
    linked.verified().never_says("deleted");
    let run = right.run("f.cnf p.drat -D -L out");
    run.verified().says("c deleted proof p.drat\n");
    assert_eq!(right.listing(), ["f.cnf", "out"]);
}

#[test]
fn satisfiability_mode_wants_every_clause_deleted_as_rat() {
    let sandbox = Sandbox::with_case("wrong-rat");
    let run = |proof, options| {
        sandbox.write("p.drat", proof);
        sandbox.run(&format!("f.cnf p.drat -S {options}"))
    };
    let model = "1 0\n2 0\nd 1 2 0\nd -1 2 0\nd 1 -2 0\nd 1 0\nd 2 0\n";
    run(model, "").verified().says("is satisfiable");
    assert_eq!(
        run(model, "--json").json()["verdict"],
        "verified-satisfiable"
    );
    run("1 0\n", "").not_verified().says("and leaves 4");
    run("-1 0\n", "").not_verified().says("conflict");
    for options in ["-L out", "-p", "--target f.cnf"] {
        run(model, options).fails("cannot be used with");
    }
    sandbox.run("verify f.cnf p.drat -S").fails("'-S'");

    sandbox.write("f.cnf", "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n");
    let all = "d 1 2 0\nd -1 2 0\nd 1 -2 0\nd -1 -2 0\n";
    run(all, "").not_verified().says("failed at proof line 1\n");
}

#[test]
fn a_target_is_reached_or_its_first_missing_clause_is_named() {
    let sandbox = Sandbox::with_pair("p cnf 3 2\n1 2 3 0\n1 2 -3 0\n", "1 2 0\nd 1 2 3 0\n");
    sandbox.write("near", "p cnf 4 2\n2 1 0\n1 2 4 0\n");
    sandbox.write("far", "p cnf 3 2\n2 1 0\n1 0\n");
    sandbox.write("cut", "p cnf 3 2\n2 1 0\n");
    for form in FORMS {
        let run = |options| sandbox.run(&format!("{form} f.cnf p.drat {options}"));
        run("--target near -L lrat").transformed();
        sandbox.run("check f.cnf lrat --target near").transformed();
        let report = run("--target near --json").json();
        assert_eq!(report["verdict"], "verified-transformation");
        run("--target far")
            .not_verified()
            .says("clause 2 of the target (line 3), \"1 0\", is neither live");
        run("--target cut").fails("cut: line ");
    }
}
