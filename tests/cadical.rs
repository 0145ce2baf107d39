//! A real solver on both ends: its proofs verify, and it finds our cores unsatisfiable.

mod support;

use support::{Runnable, Sandbox};

const UNSATISFIABLE: i32 = 20;

type Formula = Vec<Vec<i32>>;

fn pigeonhole(holes: i32) -> Formula {
    let sits = |pigeon, hole| pigeon * holes + hole + 1;
    let mut formula = Formula::new();
    for pigeon in 0..=holes {
        formula.push((0..holes).map(|hole| sits(pigeon, hole)).collect());
        for other in 0..pigeon {
            formula.extend((0..holes).map(|hole| vec![-sits(pigeon, hole), -sits(other, hole)]));
        }
    }
    formula
}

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
    let formulas = [1, 4, 8].map(pigeonhole).into_iter().chain(seeded);
    formulas.map(|formula| {
        let variables = formula.iter().flatten().map(|lit| lit.abs()).max().unwrap();
        let mut text = format!("p cnf {variables} {}\n", formula.len());
        for clause in formula {
            text.extend(clause.iter().map(|lit| format!("{lit} ")));
            text.push_str("0\n");
        }
        let sandbox = Sandbox::new();
        sandbox.write("f.cnf", text);
        sandbox.link();
        sandbox
    })
}

#[test]
#[ignore = "needs cadical"]
fn its_proofs_verify_and_it_refutes_our_cores() {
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
fn its_proofs_verify_while_it_writes_them() {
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
