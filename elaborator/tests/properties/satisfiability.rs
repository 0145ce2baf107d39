//! Proofs of satisfiability, against their definition.

use std::cell::Cell;

use drat2lrat_elaborator::StepKind::{Add, Delete};
use drat2lrat_elaborator::{Format, Options, Position, Redundancy, SatVerdict, Satisfiability};
use fastrand::Rng;

use crate::evidence::Snapshot;
use crate::explain::in_any_memory;
use crate::judge::Seen;
use crate::support::{Case, dimacs, for_each_seed, naive, random};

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
fn the_evidence_for_each_verdict_holds_by_the_definitions() {
    let [deletions, blamed, conflicts, left] = [(); 4].map(|()| Seen::default());
    in_any_memory(|rng, options| {
        let mut case = valid_case(rng);
        for _ in 0..4 {
            random::damage(rng, &mut case);
            let (formula, drat) = (dimacs(&case.formula), case.drat());
            let checked = Satisfiability::check(formula.as_bytes(), drat.as_bytes(), options, &());
            let explanation = checked.unwrap().explain(options, &()).unwrap();
            let verdict = by_definition(&case);
            let end = verdict.err().map_or(case.steps.len(), |step| step as usize);
            let mut snapshot = Snapshot::after(&case, end, Format::Drat);
            snapshot.confirm_absent(&explanation);
            match (
                verdict,
                &explanation.invalid,
                &explanation.unwanted,
                &explanation.left,
            ) {
                (Ok(0), None, None, None) => {}
                (Ok(count), None, None, Some(rest)) => {
                    assert_eq!(rest.count, count);
                    assert!(rest.clauses.len() >= count.min(8) as usize);
                    assert!(rest.clauses.iter().all(|clause| snapshot.is_live(clause)));
                    left.add(true);
                }
                (Err(step), Some(invalid), None, None) => {
                    assert_eq!(invalid.failure.step, step);
                    snapshot.deleted.pop();
                    snapshot.confirm_invalid(invalid);
                    deletions.add(true);
                    blamed.add(!invalid.deletions.is_empty());
                }
                (Err(step), None, Some(unwanted), None) => {
                    assert_eq!(unwanted.addition.as_ref().map_or(0, |it| it.step), step);
                    snapshot.confirm_conflict(unwanted);
                    conflicts.add(true);
                }
                other => panic!("{other:?}"),
            }
        }
    });
    deletions.assert_often("invalid deletions");
    blamed.assert_often("of them are blamed on an earlier one");
    conflicts.assert_often("conflicts");
    left.assert_often("proofs leave clauses");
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
