//! The build of the Coq checker refuses to rest on anything that is not proved.

use std::fs;
use std::path::Path;

use crate::support::{Runnable, Sandbox};

#[test]
#[ignore = "needs Coq"]
fn the_build_fails_on_any_foreign_assumption() {
    let sandbox = Sandbox::new();
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("checker/coq");
    fs::create_dir_all(sandbox.path("coq/theories")).unwrap();
    let scripts = ["Makefile", "audit-axioms", "print-rust", "print-strings"];
    for name in scripts {
        fs::copy(source.join(name), sandbox.path("coq").join(name)).unwrap();
    }
    sandbox.write("coq/theories/Printer.v", "");
    sandbox.write(
        "coq/theories/Theorems.v",
        "From Coq Require Classical_Prop.
         Lemma admitted : True. Admitted.
         Module Uint63. Axiom add_spec : True. End Uint63.
         Unset Guard Checking.
         Fixpoint endless (n : nat) : True := endless n.
         Set Guard Checking.
         Theorem refute_correct : True. Proof. pose (admitted) as used. exact I. Qed.
         Theorem entails_correct : True. Proof. pose (Uint63.add_spec) as used. exact I. Qed.
         Theorem read_correct : True. Proof. pose (endless) as used. exact I. Qed.
         Theorem assume_correct : True. Proof. pose (Classical_Prop.classic) as used. exact I. Qed.",
    );
    let run = sandbox.program("make").args(["-C", "coq", "check"]).run();
    run.exits(2);
    for name in [
        "Lrat.Theorems.admitted",
        "Lrat.Theorems.Uint63.add_spec",
        "Lrat.Theorems.endless",
        "Coq.Logic.Classical_Prop.classic",
    ] {
        assert!(
            run.stderr
                .contains(&format!("the theorems assume {name}\n")),
            "{run}"
        );
    }
    assert!(!sandbox.path("coq/_build/generated.rs").exists());
}
