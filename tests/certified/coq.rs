//! The checker that is proved in Coq, behind `--certified`. Its own crate has the tests of its rules.

mod agreement;
mod process;

use std::path::Path;

use crate::random::Instance;
use crate::support::{Runnable, Sandbox, cases, expected, pigeons, shared};
use crate::{FORMULA, PROOF, sandbox_with};

fn gives_the_verdicts_of(folder: &Path, suffix: &str) {
    let sandbox = Sandbox::new();
    for row in expected(folder) {
        let files = ["cnf", suffix].map(|extension| folder.join(format!("{}.{extension}", row[0])));
        let mut command = sandbox.command("check --certified");
        command.args(files).run().gives(&row[1]);
    }
}

#[test]
fn coq_needs_no_other_program_and_no_temporary_folder() {
    let sandbox = sandbox_with(FORMULA, PROOF);
    for command in ["check", "verify"] {
        let mut run = sandbox.command(&format!("{command} f.cnf p.lrat --certified --json"));
        let run = run.env("PATH", "").env("TMPDIR", "nowhere").run();
        assert_eq!(run.exits(0).json()["certified"], "coq");
    }
}

#[test]
fn a_wrong_proof_is_refused_at_its_place_in_the_users_file() {
    let sandbox = sandbox_with(FORMULA, "c note\n70 2 0 1 2 0\n90 0 70 3 0\n");
    let run = sandbox.run("check f.cnf p.lrat --certified");
    run.not_verified().says("step 2 (line 3)");
}

#[test]
fn verify_trims_whatever_check_accepts_before_the_proved_checker_sees_it() {
    let (mut rng, sandbox) = (fastrand::Rng::with_seed(3), Sandbox::new());
    for _ in 0..40 {
        let files = Instance::new(&mut rng).write(&sandbox);
        sandbox.run(&format!("check {files}")).exits(0);
        let given = sandbox.run(&format!("verify {files} --certified -L trimmed --json"));
        let trimmed = sandbox.run(&format!(
            "check {} --json",
            files.replace("p.lrat", "trimmed")
        ));
        let [given, trimmed] = [given, trimmed].map(|run| run.exits(0).json()["checked"].clone());
        assert!(given.is_object());
        assert_eq!(given, trimmed);
    }
}

#[test]
fn text_after_a_refutation_is_a_warning() {
    let sandbox = sandbox_with(
        FORMULA,
        PROOF.to_owned() + &"Killed after 3 s\n".repeat(200_000),
    );
    let run = sandbox.run("check f.cnf p.lrat --certified");
    run.verified().says("c WARNING: ").says("certified by coq");
}

#[test]
fn coq_gives_the_verdicts_of_the_cases() {
    gives_the_verdicts_of(&cases("lrat"), "lrat");
}

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn coq_gives_the_verdicts_of_the_public_proofs() {
    for suffix in ["lrat", "lpr", "lsr"] {
        gives_the_verdicts_of(&shared(&format!("public/{suffix}")), suffix);
    }
}

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn coq_checks_the_pythagorean_transformation() {
    let [formula, proof, target] = ["cnf", "lrat", "target.cnf"]
        .map(|extension| shared(&format!("entail/pythagorean.{extension}.xz")));
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("check --certified");
    command.args([formula, proof]).arg("--target").arg(target);
    command.run().transformed().says("c certified by coq");
}

#[test]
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
#[ignore = "needs DRAT2LRAT_SHARED"]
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
