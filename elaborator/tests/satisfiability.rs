//! Proofs of satisfiability, against their definition.

mod support;

use std::cell::Cell;

use drat2lrat_elaborator::StepKind::{Add, Delete};
use drat2lrat_elaborator::{Options, Position, Redundancy, SatVerdict, Satisfiability};
use fastrand::Rng;
use support::{Case, dimacs, for_each_seed, naive, random};

fn check(formula: &str, drat: &str, options: &Options) -> SatVerdict {
    Satisfiability::check(formula.as_bytes(), drat.as_bytes(), options, &())
        .unwrap()
        .verdict
}

/// The clauses left, or the first bad step. Step 0 is the formula.
fn by_definition(case: &Case) -> Result<u64, u64> {
    let mut live = case.formula.clone();
    if naive::is_rup(&live, &[]) {
        return Err(0);
    }
    for ((kind, clause), step) in case.steps.iter().zip(1..) {
        let before = live.len();
        naive::apply(&mut live, *kind, clause);
        if naive::is_rup(&live, &[]) || (live.len() < before && !naive::is_valid(&live, clause)) {
            return Err(step);
        }
    }
    Ok(live.len() as u64)
}

/// Adds a model as units, deletes the clauses that it satisfies, and then the units.
fn valid_case(rng: &mut Rng) -> Case {
    let variables = rng.i32(3..9);
    let mut formula = random::unsatisfiable(rng, variables);
    formula.pop();
    let mut live = formula.clone();
    for variable in 1..=variables {
        live.push(vec![variable]);
        if !naive::is_satisfiable(&live) {
            *live.last_mut().unwrap() = vec![-variable];
        }
    }
    let additions = live[formula.len()..].iter().map(|unit| (Add, unit.clone()));
    let mut steps: Vec<_> = additions.collect();
    rng.shuffle(&mut live[..formula.len()]);
    for mut clause in live {
        rng.shuffle(&mut clause);
        steps.push((Delete, clause));
    }
    Case { formula, steps }
}

#[test]
fn verdicts_and_failing_steps_are_those_of_the_definition() {
    let bad_deletions = Cell::new(0);
    for_each_seed(|rng, options| {
        let mut case = valid_case(rng);
        assert_eq!(by_definition(&case), Ok(0));
        for _ in 0..4 {
            let verdict = match check(&dimacs(&case.formula), &case.drat(), options) {
                SatVerdict::Satisfiable => Ok(0),
                SatVerdict::ClausesLeft(count @ 1..) => Ok(count),
                SatVerdict::Invalid(failure) => {
                    let (kind, clause) = &case.steps[failure.step as usize - 1];
                    assert_eq!(
                        (&failure.lemma, failure.position),
                        (clause, Position::Line(failure.step))
                    );
                    bad_deletions.set(bad_deletions.get() + usize::from(*kind == Delete));
                    Err(failure.step)
                }
                other => panic!("{other:?}"),
            };
            assert_eq!(verdict, by_definition(&case));
            random::damage(rng, &mut case);
        }
    });
    assert!(bad_deletions.get() > 50);
}

#[test]
fn no_proof_shows_an_unsatisfiable_formula_satisfiable() {
    for_each_seed(|rng, options| {
        let mut case = valid_case(rng);
        while naive::is_satisfiable(&case.formula) {
            let clause = random::clause(rng, 8);
            case.steps
                .insert(rng.usize(..=case.steps.len()), (Delete, clause.clone()));
            case.formula.push(clause);
        }
        assert_ne!(
            check(&dimacs(&case.formula), &case.drat(), options),
            SatVerdict::Satisfiable
        );
    });
}

#[test]
fn each_verdict_says_what_happened() {
    let square = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
    let mut options = Options::default();
    for (formula, drat, message) in [
        (
            "p cnf 0 0\n",
            "",
            "no clause is left: the formula is satisfiable",
        ),
        (
            square,
            "",
            "the proof must delete every clause, and leaves 4",
        ),
        (
            square,
            "d 1 2 0\nd 1 -2 0\nd -1 2 0\nd -1 -2 0\n",
            "the deleted clause is not RAT in the clauses that remain",
        ),
        (
            square,
            "1 0\n",
            "propagation conflicts after this addition, so no model is left",
        ),
        (
            "p cnf 1 2\n1 0\n-1 0\n",
            "d 1 0\nd -1 0\n",
            "propagation conflicts on the formula: it is unsatisfiable",
        ),
    ] {
        assert_eq!(check(formula, drat, &options).to_string(), message);
    }
    options.redundancy = Redundancy::Rup;
    let message = check("p cnf 1 1\n1 0\n", "d 1 0\n", &options).to_string();
    assert_eq!(
        message,
        "the deleted clause is not RUP in the clauses that remain"
    );
}
