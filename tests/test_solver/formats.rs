//! Solvers whose proofs are not DRAT.

use crate::support::{Runnable, Sandbox};
use crate::test_script;

/// Three pigeons in two holes: the variable `2p + h - 2` puts pigeon `p` in hole `h`.
const PIGEONS: &str = "p cnf 6 9\n1 2 0\n3 4 0\n5 6 0\n\
    -1 -3 0\n-1 -5 0\n-3 -5 0\n-2 -4 0\n-2 -6 0\n-4 -6 0\n";

/// Says unsatisfiable, with the proof that the sandbox holds.
const COPIES: &str = "cp proof \"$2\"; echo s UNSATISFIABLE; exit 20";

#[test]
fn a_proof_is_read_explained_and_repeated_in_the_format_that_is_named() {
    let frat = "o 7 1 2 0\na 20 -1 0\na 21 0\n";
    let lrat = "10 -1 0 4 5 2 3 9 0\n11 0 10 1 7 8 2 3 6 0\n";
    for (format, proof, needless) in [
        ("dpr", "-1 -1 2 3 -4 -5 6 0\n0\n", "1 2 0\n"),
        ("dsr", "-1 -1 2 -1 3 4 4 3 5 6 6 5 0\n0\n", "1 2 0\n"),
        ("frat", frat, "1 2 0\n"),
        ("lrat", lrat, "1 2 0\n"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("proof", proof);
        sandbox.write("f.cnf", PIGEONS);
        let options = format!("f.cnf --from {format} --shrink-time 0");
        test_script(&sandbox, &options, COPIES).run().verified();

        // With another clause in the place of its last one, the formula is satisfiable.
        sandbox.write("f.cnf", PIGEONS.replace("-4 -6 0\n", needless));
        let run = test_script(&sandbox, &options, COPIES).run();
        run.not_verified().says("the first invalid step is");
        let saved = sandbox.text(&format!("findings/wrong-proof/proof.{format}"));
        assert_eq!(saved, proof);
        let script = sandbox.text("findings/wrong-proof/repeat.sh");
        assert!(script.contains(&format!("--from={format}")), "{script}");
        let repeated = sandbox.shell("sh findings/wrong-proof/repeat.sh");
        repeated.not_verified().says("wrong-proof");
    }
}

#[test]
fn a_proof_in_another_format_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", PIGEONS);
    sandbox.write("proof", "o 7 1 2 0\na 20 -1 0\na 21 0\n");
    let run = test_script(&sandbox, "f.cnf --shrink-time 0", COPIES).run();
    run.not_verified().says("unreadable-proof").says("FRAT");
}

#[test]
#[ignore = "needs cryptominisat5"]
fn cryptominisat_passes() {
    let command = "test-solver --from frat --timeout 100 --json -- cryptominisat5 {cnf} {proof}";
    let json = Sandbox::new().run(command).exits(0).json();
    assert!(json["unsatisfiable"].as_u64() > Some(30), "{json}");
}

#[test]
#[ignore = "needs cryptominisat5"]
fn lemmas_that_cryptominisat_loses_are_caught() {
    let sandbox = Sandbox::new();
    let wrapper = r#"cryptominisat5 "$1" "$2"; code=$?; sed -i '/^a/d' "$2"; exit $code"#;
    let options = "--from frat --timeout 100 --shrink-time 600 --json";
    let json = test_script(&sandbox, options, wrapper)
        .run()
        .exits(1)
        .json();
    let finding = &json["findings"][0];
    assert_eq!(finding["kind"], "wrong-proof", "{json}");
    assert!(finding["clauses"].as_u64().unwrap() <= 20, "{json}");
}
