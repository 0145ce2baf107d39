//! Seeded random proofs, judged by the checker, by the naive rules and by brute force.

mod support;

use std::collections::HashSet;
use std::mem::discriminant;

use drat2lrat_checker::{Refusal, Verdict};
use support::generate::{instance, spoil};
use support::naive::{self, Outcome};
use support::{Clause, Rng, Step, binary, dimacs, run, run_to, text};

#[test]
fn valid_proofs_are_accepted_in_both_encodings() {
    let (mut refutations, mut rat_steps) = (0, 0);
    for seed in 0..2000 {
        let instance = instance(&mut Rng(seed));
        let expected = match instance.proof.last() {
            Some(Step::Add { lemma, .. }) if lemma.is_empty() => Verdict::Refuted,
            _ => Verdict::Refused(Refusal::NoEmptyClause),
        };
        for proof in [text(&instance.proof), binary(&instance.proof)] {
            let report = run(dimacs(&instance.formula), proof).unwrap();
            assert_eq!(report.verdict, expected, "seed {seed}");
            let steps = report.statistics.lemmas + report.statistics.deletions;
            assert_eq!(steps, instance.proof.len() as u64, "seed {seed}");
        }
        let is_rat = |step: &&Step| match step {
            Step::Add { hints, .. } => hints.iter().any(|&hint| hint < 0),
            Step::Delete(_) => false,
        };
        refutations += usize::from(expected == Verdict::Refuted);
        rat_steps += instance.proof.iter().filter(is_rat).count();
    }
    assert!(
        refutations > 500 && rat_steps > 500,
        "{refutations} {rat_steps}"
    );
}

#[test]
fn spoiled_proofs_fail_where_the_naive_rules_say_and_refute_nothing_satisfiable() {
    let mut reasons = HashSet::new();
    for seed in 0..3000 {
        let rng = &mut Rng(seed);
        let mut instance = instance(rng);
        for _ in 0..4 {
            spoil(rng, &mut instance);
            let (formula, proof) = (&instance.formula, &instance.proof);
            let bytes = if rng.one_in(2) {
                text(proof)
            } else {
                binary(proof)
            };
            let verdict = run(dimacs(formula), bytes).unwrap().verdict;
            match (verdict, naive::check(formula, proof)) {
                (Verdict::Refuted, Outcome::Refuted) => {
                    assert!(!naive::is_satisfiable(formula), "seed {seed}");
                }
                (Verdict::Refused(Refusal::NoEmptyClause), Outcome::Open(_)) => {}
                (
                    Verdict::Refused(Refusal::InvalidStep { step, reason, .. }),
                    Outcome::Invalid(expected),
                ) => {
                    assert_eq!(step, expected, "seed {seed}");
                    reasons.insert(discriminant(&reason));
                }
                disagreement => panic!("seed {seed}: {disagreement:?}"),
            }
        }
    }
    assert_eq!(reasons.len(), 8, "each rule should have been broken");
}

#[test]
fn a_target_is_reached_exactly_if_its_clauses_are_live_and_then_stays_satisfiable() {
    let (mut reached, mut missed) = (0, 0);
    for seed in 0..2000 {
        let rng = &mut Rng(seed);
        let instance = instance(rng);
        let Outcome::Open(live) = naive::check(&instance.formula, &instance.proof) else {
            continue;
        };
        // Some of the live clauses, reversed and with a literal twice, and maybe one spoiled.
        let disguise = |set: &naive::Set| set.iter().rev().chain(set.first()).copied().collect();
        let kept = live.values().filter(|_| !rng.one_in(4));
        let mut target: Vec<Clause> = kept.map(disguise).collect();
        if let (Some(clause), true) = (target.last_mut(), rng.one_in(2)) {
            clause.remove(0);
        }

        let is_live = |clause: &Clause| live.values().any(|set| *set == naive::set(clause));
        let formula = dimacs(&instance.formula);
        let report = run_to(&formula, text(&instance.proof), &dimacs(&target)).unwrap();
        match report.verdict {
            Verdict::Transformed => {
                assert!(target.iter().all(is_live), "seed {seed}");
                let satisfiable = naive::is_satisfiable(&instance.formula);
                assert!(
                    !satisfiable || naive::is_satisfiable(&target),
                    "seed {seed}"
                );
                reached += 1;
            }
            Verdict::Refused(Refusal::TargetMissing { clause, .. }) => {
                let first = target.iter().find(|clause| !is_live(clause));
                assert_eq!(Some(&clause), first, "seed {seed}");
                missed += 1;
            }
            verdict => panic!("seed {seed}: {verdict:?}"),
        }
    }
    assert!(reached > 100 && missed > 100, "{reached} {missed}");
}
