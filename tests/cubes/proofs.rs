//! Proofs that exist already.

use std::fs;

use crate::support::{Runnable, Sandbox, pigeons};
use crate::{FOUR, satisfiable, unsatisfiable};

const WITHOUT_SOLVER: &str = "solve f.cnf --cubes cubes --proofs out/{index}.drat";

/// Writes a proof for each of the lines with these numbers.
fn write_proofs(sandbox: &Sandbox, indices: &[usize]) {
    fs::create_dir_all(sandbox.path("out")).unwrap();
    let cubes = sandbox.text("cubes");
    let cubes = Vec::from_iter(cubes.lines().filter_map(|line| line.strip_prefix("a ")));
    for &index in indices {
        let literals = cubes[index - 1].split(' ').filter(|&it| it != "0");
        let units = String::from_iter(literals.map(|it| format!("{it} 0\n")));
        sandbox.write("under.cnf", sandbox.text("f.cnf") + &units);
        let solve = format!("awk -v proof=out/{index}.drat -f dpll.awk under.cnf");
        sandbox.shell(&solve).exits(20);
    }
}

#[test]
fn a_proof_takes_the_place_of_the_solver_for_its_cube() {
    let sandbox = unsatisfiable(&format!("p inccnf\n1 2 0\nc four\n{FOUR}"));
    write_proofs(&sandbox, &[1, 3]);
    for index in [1, 3] {
        let proof = sandbox.read(&format!("out/{index}.drat"));
        let packed = liblzma::encode_all(&proof[..], 1).unwrap();
        sandbox.write(format!("out/{index}.drat.xz"), packed);
    }
    let run = sandbox.solve("--proofs out/{index}.drat.xz --work d --keep");
    run.unsatisfiable();
    assert_eq!(sandbox.calls(), ["-4 -5/0", "/4", "4 -5/0"]);
    sandbox.run("check f.cnf d").verified();
}

#[test]
fn without_a_solver_the_leaves_of_a_tree_cover_the_formula() {
    for cubes in [
        FOUR,
        "a 1 0\na 2 -1 0\na 7 -2 -1 0\na -1 -7 -2 0\n",
        "a 8 0\na 1 0\na 1 0\na -1 0\n",
        "a 1 -1 0\na 0\na 2 0\na 3 0\n",
    ] {
        let sandbox = unsatisfiable(cubes);
        write_proofs(&sandbox, &[1, 2, 3, 4]);
        let run = sandbox.run(&format!("{WITHOUT_SOLVER} --work d --keep"));
        run.unsatisfiable();
        sandbox.run("check f.cnf d").verified();
    }
}

#[test]
fn without_a_solver_a_missing_proof_or_a_gap_stays_open() {
    let sandbox = unsatisfiable(FOUR);
    write_proofs(&sandbox, &[1, 2, 4]);
    let run = sandbox.run(WITHOUT_SOLVER);
    run.unknown(3).says("cube 3 (a -4 5 0): it has no proof");

    let sandbox = satisfiable("a 1 2 3 0\n");
    write_proofs(&sandbox, &[1]);
    let run = sandbox.run(WITHOUT_SOLVER);
    run.unknown(3).says("the cover: the cubes may leave a gap");
}

#[test]
fn a_wrong_proof_gives_exit_code_1_even_with_a_solver_or_for_a_repeated_cube() {
    let sandbox = unsatisfiable("a 9 0\na -9 0\na 9 0\n");
    for (index, proof) in [(2, "0\n"), (2, ""), (2, "1 x 0\n"), (3, "0\n")] {
        write_proofs(&sandbox, &[1, 2, 3]);
        let name = format!("out/{index}.drat");
        sandbox.write(&name, proof);
        let run = sandbox.solve("--proofs out/{index}.drat");
        run.unknown(1).says(&name);
    }
}

#[test]
fn ids_count_the_cube_as_it_is_written() {
    let formula = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
    let sandbox = crate::sandbox(formula, "a 2 2 1 0\n");
    sandbox.write("1.lrat", "8 0 7 6 4 0\n");
    let mut verify = sandbox.command("verify f.cnf 1.lrat --assume");
    verify.arg("2 2 1").run().verified();
    sandbox.solve("--proofs {index}.lrat").unsatisfiable();
    assert_eq!(sandbox.calls(), ["/1"]);
}

#[test]
fn one_directory_holds_certificates_with_and_without_witnesses() {
    let formula = pigeons::dimacs(&pigeons::formula(4));
    let sandbox = crate::sandbox(&formula, "a 99 0\na -99 1 0\n");
    sandbox.write("1.dsr", pigeons::dsr(4));
    let run = sandbox.solve("--proofs {index}.dsr --work d --keep -j 1");
    run.unsatisfiable();
    let names = sandbox.names_in("d/certificates").concat();
    assert!(
        names.contains(".lsr.") && names.contains(".lrat."),
        "{names}"
    );
    sandbox.run("check f.cnf d").verified();
}
