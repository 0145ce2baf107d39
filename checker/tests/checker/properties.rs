//! Seeded random proofs, judged by the checker, by the naive rules and by brute force.

use std::collections::HashSet;
use std::mem::discriminant;

use crate::subject::check_with;
use crate::support::generate::{Instance, forgery, instance, spoil};
use crate::support::naive::{self, Outcome};
use crate::support::{Clause, FORMATS, Rng, Step, binary, dimacs, run_as, run_to, text};
use drat2lrat_checker::{Format, Options, Problem, Reason, Refusal, Verdict};

fn is_refutation(proof: &[Step]) -> bool {
    matches!(proof.last(), Some(Step::Add { literals, .. }) if literals.is_empty())
}

/// Holds the checker to the naive rules, and both to brute force. Returns why a step is invalid.
fn judge(rng: &mut Rng, instance: &Instance, format: Format) -> Option<Reason> {
    let Instance { formula, proof } = instance;
    let case = format!(
        "{format}\n{}{}",
        dimacs(formula),
        text(proof).escape_ascii()
    );
    let bytes = match rng.one_in(2) {
        true => text(proof),
        false => binary(proof, format),
    };
    let verdict = run_as(format, dimacs(formula), bytes).map(|report| report.verdict);
    match (verdict, naive::check(formula, proof, format)) {
        (Ok(Verdict::Refuted), Outcome::Refuted) => {
            assert!(!naive::is_satisfiable(formula), "{case}");
        }
        (Ok(Verdict::Refused(Refusal::NoEmptyClause)), Outcome::Open(live)) => {
            let live = Vec::from_iter(live.into_values().map(Vec::from_iter));
            let is_sound = naive::is_satisfiable(&live) || !naive::is_satisfiable(formula);
            assert!(is_sound, "{case}");
        }
        (Ok(Verdict::Refused(Refusal::InvalidStep { step, reason, .. })), Outcome::Invalid(at)) => {
            assert_eq!(step, at, "{case}");
            return Some(reason);
        }
        (Err(error), Outcome::Malformed) => assert!(matches!(error.problem, Problem::Syntax(_))),
        disagreement => panic!("{disagreement:?}\n{case}"),
    }
    None
}

#[test]
fn valid_proofs_are_accepted_in_both_encodings() {
    for format in FORMATS {
        let (mut refutations, mut with_groups) = (0, 0);
        for seed in 0..800 {
            let rng = &mut Rng(seed);
            let instance = instance(rng, format);
            let expected = match is_refutation(&instance.proof) {
                true => Verdict::Refuted,
                false => Verdict::Refused(Refusal::NoEmptyClause),
            };
            for proof in [text(&instance.proof), binary(&instance.proof, format)] {
                let report = run_as(format, dimacs(&instance.formula), proof).unwrap();
                assert_eq!(report.verdict, expected, "{format}, seed {seed}");
                let steps = report.statistics.lemmas + report.statistics.deletions;
                assert_eq!(steps, instance.proof.len() as u64, "{format}, seed {seed}");
            }
            assert_eq!(judge(rng, &instance, format), None);

            let has_groups = |step: &&Step| match step {
                Step::Add { hints, .. } => hints.iter().any(|&hint| hint < 0),
                Step::Delete(_) => false,
            };
            refutations += usize::from(expected == Verdict::Refuted);
            with_groups += instance.proof.iter().filter(has_groups).count();
        }
        assert!(
            refutations > 200 && with_groups > 1000,
            "{refutations} {with_groups}"
        );
    }
}

#[test]
fn spoiled_proofs_fail_where_the_naive_rules_say() {
    for (format, rules) in FORMATS.into_iter().zip([8, 9, 10]) {
        let mut reasons = HashSet::new();
        for seed in 0..1000 {
            let rng = &mut Rng(seed);
            let mut instance = instance(rng, format);
            for _ in 0..4 {
                spoil(rng, &mut instance);
                reasons.extend(judge(rng, &instance, format).as_ref().map(discriminant));
            }
        }
        assert_eq!(reasons.len(), rules, "each rule should have been broken");
    }
}

#[test]
fn one_candidate_that_does_not_hold_is_always_noticed() {
    for format in FORMATS {
        let mut noticed = 0;
        for seed in 0..1000 {
            let rng = &mut Rng(seed);
            let forgery = forgery(rng, format);
            noticed += usize::from(judge(rng, &forgery, format).is_some());
        }
        assert!(noticed > 200, "{noticed}");
    }
}

#[test]
fn a_refutation_fails_on_each_satisfiable_neighbour_of_its_formula() {
    for format in FORMATS {
        let mut neighbours = 0;
        for seed in 0..400 {
            let rng = &mut Rng(seed);
            let mut instance = instance(rng, format);
            if !is_refutation(&instance.proof) {
                continue;
            }
            for index in 0..instance.formula.len() {
                let clause = instance.formula[index].clone();
                let other = rng.pick(&instance.formula)[0];
                let flipped = [&[-clause[0]], &clause[1..]].concat();
                for changed in [flipped, [&clause[..], &[-other]].concat()] {
                    instance.formula[index] = changed;
                    if naive::is_satisfiable(&instance.formula) {
                        assert!(judge(rng, &instance, format).is_some());
                        neighbours += 1;
                    }
                }
                instance.formula[index] = clause;
            }
        }
        assert!(neighbours > 200, "{neighbours}");
    }
}

#[test]
fn assumptions_are_unit_clauses_at_the_end_of_the_formula() {
    let mut refuted = 0;
    for seed in 0..1000 {
        let rng = &mut Rng(seed);
        let format = rng.pick(&FORMATS);
        let Instance { formula, proof } = instance(rng, format);
        let kept = formula.iter().rposition(|clause| clause.len() > 1);
        let (clauses, units) = formula.split_at(kept.map_or(0, |last| last + 1));
        let options = Options::new(format).assuming(units.concat());
        let proof = text(&proof);

        let assumed = check_with(dimacs(clauses).as_bytes(), &proof[..], None, &options).unwrap();
        let written = run_as(format, dimacs(&formula), &proof).unwrap();
        assert_eq!(assumed.verdict, written.verdict, "seed {seed}");
        assert_eq!(assumed.statistics.clauses, clauses.len() as u64);
        refuted += usize::from(assumed.verdict == Verdict::Refuted && !units.is_empty());
    }
    assert!(refuted > 20, "{refuted}");
}

#[test]
fn a_target_is_reached_exactly_if_its_clauses_are_live_and_then_stays_satisfiable() {
    let (mut reached, mut missed) = (0, 0);
    for seed in 0..2000 {
        let rng = &mut Rng(seed);
        let instance = instance(rng, Format::Lrat);
        let Outcome::Open(live) = naive::check(&instance.formula, &instance.proof, Format::Lrat)
        else {
            continue;
        };
        // Some of the live clauses, reversed and with a literal twice, and maybe one spoiled.
        let disguise = |set: &naive::Set| set.iter().rev().chain(set.first()).copied().collect();
        let kept = live.values().filter(|_| !rng.one_in(4));
        let mut target: Vec<Clause> = kept.map(disguise).collect();
        if let (Some(clause), true) = (target.last_mut(), rng.one_in(2)) {
            clause.remove(0);
        }
        if rng.one_in(2) {
            rng.shuffle(&mut target);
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
