//! The build of the Coq checker refuses to rest on anything that is not proved.

use std::path::Path;

use crate::support::{Runnable, Sandbox};

#[test]
#[ignore = "needs Coq"]
fn the_build_fails_on_any_foreign_assumption() {
    let sandbox = Sandbox::new();
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("checker/coq");
    sandbox
        .program("cp")
        .arg("-R")
        .arg(source)
        .arg("coq")
        .run()
        .exits(0);
    sandbox.write(
        "coq/theories/Theorems.v",
        "From Coq Require Classical_Prop.
         Lemma admitted : True. Admitted.
         Module Uint63. Axiom add_spec : True. End Uint63.
         Unset Guard Checking.
         Fixpoint endless (n : nat) : True := endless n.
         Set Guard Checking.
         Definition refute_correct := admitted.
         Definition entails_correct := Uint63.add_spec.
         Definition read_correct := endless.
         Definition assume_correct := Classical_Prop.classic.",
    );
    let run = sandbox.program("make").args(["-C", "coq"]).run();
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
    assert!(!sandbox.path("coq/_build/drat2lrat-certified").exists());
}
