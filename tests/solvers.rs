//! Real solvers on both ends: their proofs verify, and they find our cores unsatisfiable.

mod support;

use support::{FORMS, Runnable, Sandbox, pigeons};

const UNSATISFIABLE: i32 = 20;

type Formula = Vec<Vec<i32>>;

/// Far enough above the threshold that no seed in use here is satisfiable.
fn random(seed: u64, variables: i32) -> Formula {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut literal = || rng.i32(1..=variables) * if rng.bool() { 1 } else { -1 };
    let clause = |_| vec![literal(), literal(), literal()];
    (0..variables * 11 / 2).map(clause).collect()
}

/// Two chains of XOR gates sum the same inputs in different orders, and are said to differ.
fn parity_miter(seed: u64, inputs: i32) -> Formula {
    let mut formula = Formula::new();
    let mut fresh = inputs;
    let mut xor = |a: i32, b: i32| {
        fresh += 1;
        let c = fresh;
        formula.extend([[-a, -b, -c], [a, b, -c], [a, -b, c], [-a, b, c]].map(Vec::from));
        c
    };
    let mut order: Vec<_> = (1..=inputs).collect();
    let left = order.iter().copied().reduce(&mut xor).unwrap();
    fastrand::Rng::with_seed(seed).shuffle(&mut order);
    let right = order.iter().copied().reduce(&mut xor).unwrap();
    let differ = xor(left, right);
    formula.push(vec![differ]);
    formula
}

/// A sandbox for each generated formula, which it holds as `f.cnf`, with the link `drat-trim`.
fn sandboxes() -> impl Iterator<Item = Sandbox> {
    let seeded = (1..=4).flat_map(|n| [random(n as u64, 50 * n), parity_miter(n as u64, 6 * n)]);
    let formulas = [1, 4, 8].map(pigeons::formula).into_iter().chain(seeded);
    formulas.map(|formula| {
        let sandbox = Sandbox::new();
        sandbox.write("f.cnf", pigeons::dimacs(&formula));
        sandbox.link();
        sandbox
    })
}

#[test]
#[ignore = "needs cadical"]
fn cadicals_proofs_verify_and_it_refutes_our_cores() {
    for sandbox in sandboxes() {
        for options in ["--binary", "--no-binary", "-P2"] {
            let mut solver = sandbox.program("cadical");
            solver.args(["-q", options, "f.cnf", "p.drat"]);
            solver.run().exits(UNSATISFIABLE);
            sandbox.run("verify f.cnf p.drat").verified();
            let link = sandbox.shell("./drat-trim f.cnf p.drat -c core -l lemmas");
            link.verified().never_says("ERROR");
            sandbox.shell("cadical -q core").exits(UNSATISFIABLE);
            sandbox.run("verify core lemmas").verified();
        }
    }
}

#[test]
#[ignore = "needs cadical"]
fn cadicals_proofs_verify_while_it_writes_them() {
    for sandbox in sandboxes() {
        sandbox.fifos("fifo");
        for script in [
            "cadical -q f.cnf - | ./drat-trim f.cnf",
            "cadical -q f.cnf - | \"$0\" verify f.cnf",
            "cadical --no-binary f.cnf - | ./drat-trim f.cnf",
            "cadical f.cnf /dev/fd/3 3>&1 >/dev/null | gzip | ./drat-trim f.cnf",
            "cadical f.cnf fifo >/dev/null & ./drat-trim f.cnf fifo",
        ] {
            sandbox.shell(script).verified();
        }
    }
}

#[test]
#[ignore = "needs cadical"]
fn one_proof_of_several_calls_verifies_under_the_assumptions_of_each() {
    // Each of three formulas counts only while its selector is assumed.
    let (selectors, idle) = ([1001, 1002, 1003], 1004);
    let parts = [pigeons::formula(6), random(2, 100), parity_miter(3, 14)];
    let guarded = parts
        .into_iter()
        .zip(selectors)
        .flat_map(|(part, selector)| {
            (part.into_iter()).map(move |clause| [clause, vec![-selector]].concat())
        });
    let formula = Formula::from_iter(guarded);
    let calls = String::from_iter(selectors.map(|selector| format!("a {idle} {selector} 0\n")));
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", pigeons::dimacs(&formula));
    sandbox.write(
        "calls",
        format!("p inccnf\n{}{calls}", pigeons::lines(&formula)),
    );
    sandbox
        .shell("cadical -q calls p.drat")
        .exits(UNSATISFIABLE);

    for form in FORMS {
        sandbox.run(&format!("{form} f.cnf p.drat")).not_verified();
        let run = sandbox.run(&format!("{form} f.cnf p.drat --assume {idle}"));
        run.not_verified();
        for selector in selectors {
            let assume = format!("--assume={idle} {selector}");
            let mut command = sandbox.command(&format!("{form} f.cnf p.drat -c core -L l --json"));
            let report = command.arg(&assume).run().exits(0).json();
            assert_eq!(report["failed_assumptions"], serde_json::json!([selector]));
            sandbox
                .command("check f.cnf l")
                .arg(&assume)
                .run()
                .verified();
            sandbox.shell("cadical -q core").exits(UNSATISFIABLE);
        }
    }
}

#[test]
#[ignore = "needs cryptominisat5"]
fn the_frat_of_cryptominisat_verifies_and_becomes_a_certificate() {
    for sandbox in sandboxes() {
        let solver = sandbox.shell("cryptominisat5 --verb 0 --xor 0 f.cnf p.frat");
        solver.exits(UNSATISFIABLE);
        sandbox.run("verify f.cnf p.frat -L l.lrat").verified();
        sandbox.run("check f.cnf l.lrat").verified();
    }
}
