//! `--certified=acl2`, with the real ACL2.

use std::fs;

use fastrand::Rng;

use crate::random::Instance;
use crate::support::{Runnable, Sandbox, case, cases, expected, shared};
use crate::{FORMULA, PROOF, mock, mocked, sandbox_with};

const CHECK: &str = "check f.cnf p.lrat --certified=acl2";

#[test]
#[ignore = "needs ACL2"]
fn acl2_gives_the_verdicts_of_the_cases() {
    // ACL2 cannot read the formula that holds the empty clause.
    for row in expected(&cases("lrat"))
        .iter()
        .filter(|row| row[0] != "empty-clause-in-formula")
    {
        let mut command = Sandbox::new().command("check --certified=acl2");
        command.current_dir(cases("lrat"));
        command.args(["cnf", "lrat"].map(|extension| case("lrat", &row[0], extension)));
        command.run().gives(&row[1]);
    }
}

#[test]
#[ignore = "needs ACL2"]
fn acl2_accepts_random_refutations() {
    let (mut rng, sandbox) = (Rng::with_seed(2), Sandbox::new());
    for _ in 0..20 {
        Instance::refutation(&mut rng).write(&sandbox);
        sandbox.run(CHECK).verified().says("c certified by acl2");
    }
}

#[test]
#[ignore = "needs ACL2"]
fn acl2_refuses_a_proof_that_is_damaged_on_its_way() {
    let sandbox = sandbox_with(FORMULA, PROOF);
    mock(
        &sandbox,
        "acl2",
        "echo 5 0 1 0 > proof.lrat; PATH=${PATH#*:} exec acl2",
    );
    mocked(&sandbox, CHECK)
        .run()
        .not_verified()
        .says("that clause is not a unit");
}

#[test]
#[ignore = "needs ACL2"]
fn acl2_without_its_books_is_an_error() {
    let sandbox = sandbox_with(FORMULA, PROOF);
    mock(
        &sandbox,
        "acl2",
        "sed s/stobj-based/absent/ | PATH=${PATH#*:} acl2",
    );
    mocked(&sandbox, CHECK)
        .run()
        .fails("cannot load its LRAT checker; on Debian");
}

#[test]
#[ignore = "needs ACL2"]
fn neither_a_path_nor_a_customisation_file_is_read_as_lisp() {
    let sandbox = sandbox_with(FORMULA, PROOF);
    let name = "a\") (quit 7) \\ ; #.é";
    sandbox.write(format!("{name}.cnf"), FORMULA);
    sandbox.write("acl2-customization.lsp", "(quit 7)");
    fs::create_dir(sandbox.path(name)).unwrap();
    let mut command = sandbox.command("check --certified=acl2");
    command.args([&format!("{name}.cnf"), "p.lrat"]);
    command
        .env("TMPDIR", sandbox.path(name))
        .env("HOME", sandbox.path(""));
    command.run().verified();
}

#[test]
#[ignore = "needs ACL2 and DRAT2LRAT_SHARED"]
fn acl2_certifies_a_solvers_proof_with_rat_steps() {
    let files =
        ["cnf", "drat"].map(|extension| shared(&format!("bench/longmult15.{extension}.xz")));
    let sandbox = Sandbox::new();
    let run = sandbox.command("verify --certified=acl2").args(files).run();
    run.verified().says("c certified by acl2");
}

#[test]
#[ignore = "needs ACL2"]
fn acl2_certifies_a_refutation_under_assumptions() {
    let sandbox = Sandbox::with_pair("p cnf 3 3\n-3 1 2 0\n-1 2 0\n-2 -3 0\n", "");
    let run = sandbox.run("verify f.cnf p.drat --certified=acl2 --assume 3");
    run.verified().says("c certified by acl2");
}
