//! Random proofs in random numbers of parts, against the naive definitions.

use drat2lrat_elaborator::{Deletions, DratWriter, Encoding, StepKind};
use fastrand::Rng;

use super::proofs::{Case, dimacs, naive, random};
use super::support::{Run, Sandbox};

const ROUNDS: u64 = 60;

fn with(case: &Case) -> Sandbox {
    let sandbox = Sandbox::new();
    let mut drat = DratWriter::new(Vec::new(), Encoding::Text);
    for (kind, clause) in &case.steps {
        drat.step(*kind, clause).unwrap();
    }
    sandbox.write("f.cnf", dimacs(&case.formula));
    sandbox.write("p.drat", drat.finish().unwrap());
    sandbox
}

fn in_parts(sandbox: &Sandbox, rng: &mut Rng, arguments: &str) -> Run {
    let parts = rng.u32(1..=6);
    sandbox.run(&format!("verify f.cnf {arguments} --parts {parts}"))
}

/// Runs a test for each seed, under one reading of deletions and then the other.
fn for_each_seed(test: impl Fn(&mut Rng, Deletions, &str)) {
    for seed in 0..ROUNDS {
        println!("seed {seed}");
        let readings = [(Deletions::Lenient, ""), (Deletions::Strict, "--strict")];
        let (deletions, option) = readings[seed as usize % 2];
        test(&mut Rng::with_seed(seed), deletions, option);
    }
}

#[test]
fn valid_refutations_verify_as_drat_and_as_lrat() {
    for_each_seed(|rng, deletions, option| {
        let sandbox = with(&random::refutation(rng, deletions));
        in_parts(&sandbox, rng, &format!("p.drat {option}")).verified();
        (sandbox.run(&format!("f.cnf p.drat {option} -L p.lrat"))).verified();
        in_parts(&sandbox, rng, "p.lrat").verified();
    });
}

#[test]
fn valid_derivations_reach_their_target_and_refute_nothing() {
    for_each_seed(|rng, deletions, option| {
        let (case, live) = random::derivation(rng, deletions);
        let sandbox = with(&case);
        sandbox.write("t.cnf", dimacs(&live));
        in_parts(&sandbox, rng, &format!("p.drat {option} --target t.cnf")).transformed();
        in_parts(&sandbox, rng, &format!("p.drat {option}")).not_verified();
    });
}

#[test]
fn no_split_refutes_a_satisfiable_formula() {
    for_each_seed(|rng, deletions, option| {
        let mut case = random::refutation(rng, deletions);
        let sandbox = with(&case);
        (sandbox.run(&format!("f.cnf p.drat {option} -L p.lrat"))).verified();
        // Weakening a clause, unlike dropping it, keeps the ids that the LRAT proof uses.
        while !naive::is_satisfiable(&case.formula) {
            let index = rng.usize(..case.formula.len());
            case.formula[index].push(random::literal(rng, 9));
        }
        sandbox.write("f.cnf", dimacs(&case.formula));
        in_parts(&sandbox, rng, "p.lrat").not_verified();
        in_parts(&sandbox, rng, &format!("p.drat {option}")).not_verified();
        random::damage(rng, &mut case);
        in_parts(&with(&case), rng, &format!("p.drat {option}")).not_verified();
    });
}

#[test]
fn deletions_of_reasons_break_no_part() {
    for_each_seed(|rng, _, _| {
        let mut case = random::refutation(rng, Deletions::Lenient);
        let (mut live, mut steps) = (case.formula.clone(), Vec::new());
        for (kind, clause) in case.steps {
            naive::apply(&mut live, kind, &clause);
            steps.push((kind, clause));
            // A clause that some unit cannot do without is its reason in any order of propagation.
            let units = |formula: &[_]| naive::propagate(formula, &[]).map(|units| units.len());
            for index in 0..live.len() {
                let mut rest = live.clone();
                let clause = rest.swap_remove(index);
                if units(&live).is_some() && units(&rest) < units(&live) {
                    steps.push((StepKind::Delete, clause));
                }
            }
        }
        case.steps = steps;
        in_parts(&with(&case), rng, "p.drat").verified();
    });
}
