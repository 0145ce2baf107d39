//! `drat2lrat-certified` on its own, and behind `--certified`.

mod agreement;
mod messages;
mod program;

use std::path::Path;

use self::program::{COQ, FILES, coq};
use crate::support::{Runnable, Sandbox, cases, expected, pigeons, shared};
use crate::{FORMULA, PROOF, sandbox_with};

fn gives_the_verdicts_of(folder: &Path, suffix: &str) {
    let sandbox = Sandbox::new();
    for row in expected(folder) {
        let files = ["cnf", suffix].map(|extension| folder.join(format!("{}.{extension}", row[0])));
        let alone = sandbox.program(COQ).args(&files).run();
        match &row[1][..] {
            "error" => alone.fails("drat2lrat-certified: "),
            verdict => alone.gives(verdict),
        };
        sandbox
            .command("check --certified")
            .args(files)
            .run()
            .gives(&row[1]);
    }
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_gives_the_verdicts_of_the_cases() {
    gives_the_verdicts_of(&cases("lrat"), "lrat");
}

#[test]
#[ignore = "needs drat2lrat-certified and DRAT2LRAT_SHARED"]
fn coq_gives_the_verdicts_of_the_public_proofs() {
    for suffix in ["lrat", "lpr", "lsr"] {
        gives_the_verdicts_of(&shared(&format!("public/{suffix}")), suffix);
    }
}

#[test]
#[ignore = "needs drat2lrat-certified and DRAT2LRAT_SHARED"]
fn coq_checks_the_pythagorean_transformation() {
    let [formula, proof, target] = ["cnf", "lrat", "target.cnf"]
        .map(|extension| shared(&format!("entail/pythagorean.{extension}.xz")));
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("check --certified");
    command.args([formula, proof]).arg("--target").arg(target);
    command.run().transformed().says("c certified by coq");
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_reads_what_solvers_write() {
    for proof in [
        &b"c banner\n5 2 0 1 2 0\ns UNSATISFIABLE\no 3\n6 0 5 3 4 0\n"[..],
        b"\xef\xbb\xbfc banner\nc\na\x0a\x04\0\x02\x04\0\nc x\0\no 3\na\x0c\0\x0a\x06\x08\0s UNSAT",
        b"5 1 0 -4 3 -2 1 0\n6 0 5 2 4 0\n",
    ] {
        let run = coq(&sandbox_with(FORMULA, proof), FILES);
        run.verified().never_says("WARNING");
    }
    for (rest, warning) in [
        (
            "real 0m1s\n",
            "ignored after the empty clause: p.lrat: line 3",
        ),
        ("7 1 0", "ends inside a step, at line 3"),
    ] {
        let run = coq(&sandbox_with(FORMULA, PROOF.to_owned() + rest), FILES);
        run.verified().says(warning);
    }
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_judges_a_proof_that_is_cut_anywhere_by_its_whole_steps() {
    let step = "5 -1 0 -1 2 -3 4 0";
    for length in 1..step.len() {
        for ending in ["", "\n"] {
            let sandbox = sandbox_with(FORMULA, step[..length].to_owned() + ending);
            let warning = "c WARNING: the proof ends inside a step, at line 1";
            coq(&sandbox, FILES).not_verified().says(warning);
        }
    }
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_needs_no_step_for_a_formula_with_the_empty_clause() {
    let formula = "p cnf 2 2\n1 2 0\n0\n";
    for proof in ["", "c nothing\n", "3 1 2 0 1 0\n", "3 1 2"] {
        coq(&sandbox_with(formula, proof), FILES).verified();
    }
    coq(&sandbox_with(formula, "3 0 1 0\n"), FILES).not_verified();
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_takes_the_format_from_the_option_or_else_the_suffix() {
    let formula = "p cnf 4 5\n1 2 0\n-1 -2 0\n-1 3 0\n-2 4 0\n-3 4 0\n";
    let sandbox = sandbox_with(formula, "");
    sandbox.write("t.cnf", "p cnf 1 1\n1 0\n");
    for name in ["p.lrat", "p.lpr", "p.lsr"] {
        sandbox.write(name, "6 1 1 -2 1 3 4 0 1 -3 4 -5 0\n");
    }
    let run = |proof: &str| coq(&sandbox, &format!("f.cnf {proof} --target t.cnf"));
    run("p.lsr").transformed();
    run("p.lrat --from lsr").transformed();
    run("p.lpr --from=lsr").transformed();
    run("p.lrat").not_verified().says("try --from lpr");
    run("p.lsr --from lrat").not_verified();
    sandbox.write("p.lpr", "6 1 1 -2 1 3 -4 0 1 -3 4 -5 0\n");
    run("p.lpr").not_verified().says("try --from lsr");
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_gives_assumptions_the_ids_after_the_last_clause() {
    // The header counts one clause too many.
    let sandbox = sandbox_with("p cnf 3 3\n-1 2 0\n-2 3 0\n", "9 0 3 1 2 5 0\n");
    let run = |assumed: &str| {
        let mut command = sandbox.program(COQ);
        command.args(["f.cnf", "p.lrat", "--assume", assumed]).run()
    };
    let note = "c the verdict is under the assumptions 1 1 -3\n";
    run(" 1\t01\n-3").verified().says(note);
    for others in ["1 -3", "1 1 3", ""] {
        run(others).not_verified();
    }
    for bad in [
        "0",
        "1 0 2",
        "2147483648",
        "-2147483648",
        "+1",
        "1,2",
        "1 c",
    ] {
        run(bad).fails("--assume takes literals");
    }
}

/// Lemmas of many more literals than the index of occurrences has room for, under ids that are used
/// again. It is given up and built anew, and must still list the clause that came last.
#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_finds_the_candidates_after_any_number_of_steps() {
    let long: String = (10..1010).map(|variable| format!("{variable} ")).collect();
    let churn = format!("3 1 {long}0 1 0\n3 d 3 0\n").repeat(400);
    let proof = |last: &str| format!("2 5 5 6 0 0\n{churn}3 1 7 0 1 0\n4 -7 -7 8 0 {last}0\n");
    let arguments = "f.cnf p.lrat --from lpr --target f.cnf";
    coq(&sandbox_with("p cnf 1 1\n1 0\n", proof("-3 1 ")), arguments).transformed();
    let run = coq(&sandbox_with("p cnf 1 1\n1 0\n", proof("")), arguments);
    run.not_verified().says("candidate 3 has no group");
}

/// The runtime meets the limit as it starts, in a collection, or in one large request.
#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_says_memout_wherever_memory_is_refused() {
    let sandbox = sandbox_with(pigeons::dimacs(&vec![vec![1, 2, 3, 4]; 400_000]), "");
    for kilobytes in (8_000..20_000).step_by(1_000).chain([30_000, 45_000]) {
        let run = sandbox.shell(&format!("ulimit -v {kilobytes}; exec {COQ} {FILES}"));
        run.ends(Some("s MEMOUT"), 3);
    }

    let sandbox = sandbox_with(FORMULA, PROOF);
    let endless = format!("ulimit -v 50000; (cat p.lrat; yes 1) | {COQ} f.cnf");
    sandbox.shell(&endless).verified().says("a step too long");
}

/// More literals than a primitive array has cells, and far more than a stack has frames.
#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_takes_a_clause_of_millions_of_literals() {
    let long: String = (1..=2_200_000)
        .map(|variable| format!("{variable} "))
        .collect();
    let sandbox = sandbox_with(
        format!("p cnf 2200000 1\n{long}0\n"),
        format!("2 {long}0 1 0\n2 d 1 0\n3 -2200000 -1 0 -2 0\n"),
    );
    coq(&sandbox, "f.cnf p.lrat --target f.cnf").transformed();
    sandbox.write("p.lpr", format!("2 2200001 2200001 {long}0 0\n"));
    coq(&sandbox, "f.cnf p.lpr --target f.cnf").transformed();
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn verify_with_coq_gives_the_verdicts_of_the_drat_cases() {
    for row in expected(&cases("drat")) {
        let run = Sandbox::with_case(&row[0]).run("verify f.cnf p.drat --certified");
        run.gives(&row[1]);
        assert_eq!(
            run.stdout.contains("c certified by coq"),
            row[1] == "verified",
            "{run}"
        );
    }
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn verify_with_coq_takes_witnesses_and_assumptions() {
    let mut formula = pigeons::formula(4);
    let sandbox = sandbox_with(pigeons::dimacs(&formula), "");
    sandbox.write("p.dpr", pigeons::dpr(4));
    sandbox.write("p.dsr", pigeons::dsr(4));
    for proof in ["p.dpr", "p.dsr"] {
        let run = sandbox.run(&format!("verify f.cnf {proof} --certified"));
        run.verified().says("c certified by coq");
    }

    // The first pigeon may stay out, unless the assumption forbids that.
    formula[0].push(99);
    sandbox.write("f.cnf", pigeons::dimacs(&formula));
    let run = sandbox.run("verify f.cnf p.dpr --certified --assume=-99");
    run.verified().says("c certified by coq");
    sandbox.run("verify f.cnf p.dpr --certified").not_verified();
}

#[test]
#[ignore = "needs drat2lrat-certified and DRAT2LRAT_SHARED"]
fn coq_certifies_a_solvers_proof_whole_and_in_parts() {
    let files =
        ["cnf", "drat"].map(|extension| shared(&format!("bench/longmult15.{extension}.xz")));
    let sandbox = Sandbox::new();
    for options in ["", "--parts 3 --work parts"] {
        let mut command = sandbox.command(&format!("verify --certified {options}"));
        command.args(&files).run().verified();
    }
    sandbox
        .command("join --certified=coq")
        .arg(&files[0])
        .arg("parts")
        .run()
        .verified();
}
