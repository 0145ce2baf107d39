//! A real solver, on the formulas of the shared folder.

use crate::support::{Runnable, Sandbox, shared};

#[test]
#[ignore = "needs cadical and DRAT2LRAT_SHARED"]
fn cadical_conquers_the_cubes_of_march() {
    let sandbox = Sandbox::new();
    for (name, code) in [("waerden34", 10), ("waerden35", 20), ("waerden97", 20)] {
        let [formula, cubes] = ["cnf", "cubes"].map(|it| shared(&format!("cubes/{name}.{it}")));
        for options in ["", "--work d --keep"] {
            let mut solve = sandbox.command(&format!("solve {options} --cubes"));
            let solve = solve.arg(&cubes).arg(&formula).args(["--", "cadical"]);
            solve.run().exits(code);
        }
        let check = sandbox.command("check").arg(&formula).arg("d").run();
        check.exits((code == 10).into());
    }
}

#[test]
#[ignore = "needs cadical and DRAT2LRAT_SHARED"]
fn the_pythagorean_triples_are_transformed_and_stay_open() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "cubes",
        "a 3120 0\na -3120 1680 0\na -3120 -1680 0\na -2520 0\n",
    );
    let file = |suffix| shared(&format!("entail/pythagorean.{suffix}.xz"));
    let mut solve = sandbox.command("solve --cubes cubes --cube-time 3 --work d --keep");
    solve
        .arg(file("cnf"))
        .arg("--transformation")
        .arg(file("drat"));
    solve.arg("--target").arg(file("target.cnf"));
    let run = solve.args(["--", "cadical"]).run();
    run.unknown(3).says("the transformation is certified");
    run.says("1 done, 3 open").says("open: cube 1 (a 3120 0)");

    let run = sandbox.command("check").arg(file("cnf")).arg("d").run();
    run.not_verified().says("accepted the transformation");
    run.says("accepted 1 certificates").says("do not cover");
}
