//! The collections that are too large or too foreign to live in this repository.

mod support;

use std::fs;
use std::io::Read;
use std::path::Path;

use support::{FORMS, Run, Runnable, Sandbox, expected, shared};

/// Runs a command on `NAME.cnf` and its proof, such as `NAME.drat`.
fn run_on(command: &str, folder: &Path, name: &str, proof: &str) -> Run {
    let files = ["cnf", proof].map(|extension| folder.join(format!("{name}.{extension}")));
    Sandbox::new().command(command).args(files).run()
}

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn the_drat_proofs_of_other_checkers_get_their_verdicts() {
    let folder = shared("public/drat");
    for row in expected(&folder) {
        for form in FORMS {
            run_on(form, &folder, &row[0], "drat").gives(&row[1]);
            run_on(&format!("{form} --strict"), &folder, &row[0], "drat").gives(&row[2]);
        }
    }
}

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn the_lrat_proofs_of_other_checkers_get_their_verdicts() {
    let folder = shared("public/lrat");
    for row in expected(&folder) {
        run_on("check", &folder, &row[0], "lrat").gives(&row[1]);
    }
}

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn every_benchmark_verifies() {
    let mut pairs = 0;
    for entry in fs::read_dir(shared("bench")).unwrap() {
        let formula = entry.unwrap().path();
        if let Some(stem) = formula.to_str().unwrap().strip_suffix(".cnf.xz") {
            let files = [format!("{stem}.cnf.xz"), format!("{stem}.drat.xz")];
            Sandbox::new()
                .command("verify")
                .args(files)
                .run()
                .verified();
            pairs += 1;
        }
    }
    assert!(pairs >= 12, "only {pairs} pairs");
}

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn transformations_reach_their_targets_but_no_further() {
    for name in ["pythagorean", "simplified"] {
        let sandbox = Sandbox::new();
        let file = |ending| fs::read(shared(&format!("entail/{name}.{ending}.xz"))).unwrap();
        sandbox.write("f", file("cnf"));
        sandbox.write("p", file("drat"));
        let mut target = String::new();
        let packed = file("target.cnf");
        let mut decoder = liblzma::read::XzDecoder::new(&packed[..]);
        decoder.read_to_string(&mut target).unwrap();
        sandbox.write("target", &target);
        sandbox.write("further", target + "1000000 0\n");

        sandbox.run("verify f p --target target").transformed();
        sandbox.run("f p --target target -L lrat").transformed();
        sandbox.run("check f lrat --target target").transformed();
        sandbox.run("check f lrat").not_verified();
        for command in ["f p", "verify f p", "check f lrat"] {
            let run = sandbox.run(&format!("{command} --target further"));
            run.not_verified().says("1000000 0");
        }
    }
}
