//! Proofs of real solvers, in parts.

use super::run_on;
use super::support::{Runnable, Sandbox, expected, shared};

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn public_lrat_proofs_keep_their_verdicts_in_parts() {
    let (sandbox, folder) = (Sandbox::new(), shared("public/lrat"));
    for row in expected(&folder) {
        let file = |extension| folder.join(format!("{}.{extension}", row[0]));
        run_on(&sandbox, "verify --parts 4", &file("cnf"), &file("lrat")).gives(&row[1]);
    }
}

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn solvers_proofs_verify_in_eight_parts() {
    for name in ["longmult15", "colour553"] {
        let file = |extension| shared(&format!("bench/{name}.{extension}.xz"));
        let verify = "verify --parts 8";
        run_on(&Sandbox::new(), verify, &file("cnf"), &file("drat")).verified();
    }
}

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn transformations_reach_their_targets_in_parts() {
    for (name, format) in [
        ("simplified", "drat"),
        ("pythagorean", "drat"),
        ("pythagorean", "lrat"),
    ] {
        let sandbox = Sandbox::new();
        let file = |extension| shared(&format!("entail/{name}.{extension}.xz"));
        let mut verify = sandbox.command("verify --parts 8 --target");
        verify.args([file("target.cnf"), file("cnf"), file(format)]);
        verify.run().transformed();
    }
}

#[test]
#[ignore = "needs DRAT2LRAT_SHARED"]
fn public_certificates_with_witnesses_keep_their_verdicts_in_parts() {
    for format in ["lpr", "lsr"] {
        let (sandbox, folder) = (Sandbox::new(), shared(&format!("public/{format}")));
        for row in expected(&folder) {
            let file = |extension| folder.join(format!("{}.{extension}", row[0]));
            run_on(&sandbox, "verify --parts 4", &file("cnf"), &file(format)).gives(&row[1]);
        }
    }
}
