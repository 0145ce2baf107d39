//! The collections that are too large or too foreign to live in this repository: test files of
//! other tools, and the output of real solvers. `DRAT2LRAT_SHARED` names their folder.

mod support;

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use drat2lrat_elaborator::Format;
use support::{FORMS, Run, Runnable, Sandbox, expected, shared};

/// The file `NAME.EXTENSION`, which may be packed.
fn file(folder: &Path, name: &str, extension: &str) -> PathBuf {
    let packed = folder.join(format!("{name}.{extension}.xz"));
    match packed.exists() {
        true => packed,
        false => packed.with_extension(""),
    }
}

/// Runs a command on `NAME.cnf` and its proof, such as `NAME.drat`.
fn run_on(command: &str, folder: &Path, name: &str, proof: &str) -> Run {
    let files = ["cnf", proof].map(|extension| file(folder, name, extension));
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

/// Each proof gets its verdict from each command, and each success leaves a certificate that checks.
fn assert_verdicts(format: Format, commands: &[&str]) {
    let folder = shared(&format!("public/{}", format.name()));
    for row in expected(&folder) {
        for command in commands {
            run_on(command, &folder, &row[0], format.name()).gives(&row[1]);
        }
        if row[1] != "verified" {
            continue;
        }
        let [formula, proof] = ["cnf", format.name()].map(|end| file(&folder, &row[0], end));
        for options in ["", "-C"] {
            let (sandbox, out) = (
                Sandbox::new(),
                format!("out.{}", format.certificate().name()),
            );
            let mut elaborate = sandbox.command(&format!("-L {out} {options}"));
            elaborate.args([&formula, &proof]).run().verified();
            sandbox
                .command("check")
                .arg(&formula)
                .arg(out)
                .run()
                .verified();
        }
    }
}

const ELABORATING: [&str; 3] = ["-j 1", "-j 3", "verify"];

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn the_dpr_proofs_get_their_verdicts() {
    assert_verdicts(Format::Dpr, &ELABORATING);
}

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn the_dsr_proofs_get_their_verdicts() {
    assert_verdicts(Format::Dsr, &ELABORATING);
}

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn the_frat_proofs_get_their_verdicts() {
    assert_verdicts(Format::Frat, &ELABORATING);
}

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn the_lpr_proofs_get_their_verdicts() {
    assert_verdicts(Format::Lpr, &["check", "verify"]);
}

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn the_lsr_proofs_get_their_verdicts() {
    assert_verdicts(Format::Lsr, &["check", "verify"]);
}

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn the_start_of_each_valid_proof_tells_whether_it_has_ids() {
    for &format in Format::ALL.iter().filter(|&&format| format != Format::Grit) {
        let folder = shared(&format!("public/{}", format.name()));
        for row in expected(&folder).iter().filter(|row| row[1] == "verified") {
            let path = file(&folder, &row[0], format.name());
            let stored = fs::File::open(&path).unwrap();
            let proof: Box<dyn Read> = match path.extension().unwrap() == "xz" {
                true => Box::new(liblzma::read::XzDecoder::new(stored)),
                false => Box::new(stored),
            };
            let named = if format.has_ids() {
                format
            } else {
                format.certificate()
            };
            assert_eq!(named.confirm(proof).0, format, "{path:?}");
        }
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
