//! DRAT proofs against the definitions.

use drat2lrat_elaborator::{Deletions, Options, Outcome, Reason, Redundancy, Scope, StepKind};

use crate::judge::verified;
use crate::support::{Case, for_each_seed, naive, random};

#[test]
fn valid_proofs_verify_and_give_lrat_in_the_promised_form() {
    let rat_steps = std::cell::Cell::new(0);
    for_each_seed(|rng, options| {
        options.scope = [Scope::Core, Scope::Core, Scope::All][rng.usize(..3)];
        let case = random::refutation(rng, options.deletions);
        assert_eq!(naive::check(&case), naive::Verdict::Refutation);
        let lrat =
            verified(&random::padded(rng, &case), None, options).expect("a valid proof is refused");
        let has_candidate = |line: &&str| {
            line.split_once(" 0 ")
                .is_some_and(|(_, hints)| hints.contains('-'))
        };
        rat_steps.set(rat_steps.get() + lrat.lines().filter(has_candidate).count());
    });
    assert!(
        rat_steps.get() > 50,
        "the generator yields too few RAT steps"
    );
}

#[test]
fn no_proof_refutes_a_satisfiable_formula() {
    for_each_seed(|rng, options| {
        let mut case = random::refutation(rng, options.deletions);
        while !naive::is_satisfiable(&case.formula) {
            case.formula.swap_remove(rng.usize(..case.formula.len()));
        }
        for _ in 0..4 {
            assert_eq!(verified(&random::padded(rng, &case), None, options), None);
            random::damage(rng, &mut case);
        }
    });
}

#[test]
fn a_damaged_proof_is_blamed_for_an_invalid_lemma_or_gives_valid_lrat() {
    for_each_seed(|rng, options| {
        options.deletions = Deletions::Strict;
        let mut case = random::refutation(rng, options.deletions);
        (0..3).for_each(|_| random::damage(rng, &mut case));
        let case = random::padded(rng, &case);
        match case.load(None, options).elaborate(options, &()).unwrap() {
            Outcome::Invalid(failure) => {
                let (before, rest) = case.steps.split_at(failure.step as usize - 1);
                assert_eq!(rest[0], (StepKind::Add, failure.lemma.clone()));
                let mut live = case.formula.clone();
                before
                    .iter()
                    .for_each(|(kind, clause)| naive::apply(&mut live, *kind, clause));
                assert!(!naive::is_valid(&live, &failure.lemma));
            }
            Outcome::NoConflict => assert_ne!(naive::check(&case), naive::Verdict::Refutation),
            _ => assert!(verified(&case, None, options).is_some()),
        }
    });
}

#[test]
fn checking_all_lemmas_strictly_agrees_with_the_definition() {
    for_each_seed(|rng, options| {
        (options.deletions, options.scope) = (Deletions::Strict, Scope::All);
        let mut case = random::refutation(rng, options.deletions);
        (0..rng.u8(1..4)).for_each(|_| random::damage(rng, &mut case));
        let case = random::padded(rng, &case);
        let verdict = match case.load(None, options).elaborate(options, &()).unwrap() {
            Outcome::Verified(_) => naive::Verdict::Refutation,
            Outcome::Invalid(failure) => naive::Verdict::Invalid(failure.step),
            Outcome::Derivation => naive::Verdict::Derivation,
            other => panic!("{other:?}"),
        };
        assert_eq!(verdict, naive::check(&case));
    });
}

#[test]
fn a_target_is_reached_exactly_if_propagation_implies_it() {
    for_each_seed(|rng, options| {
        let (case, live) = random::derivation(rng, options.deletions);
        let mut target: Vec<_> = live.iter().filter(|_| rng.bool()).cloned().collect();
        target.extend((0..rng.u8(..4)).map(|_| random::clause(rng, 6)));
        rng.shuffle(&mut target);
        let case = random::padded(rng, &case);
        let Some(missing) = target
            .iter()
            .position(|clause| !naive::is_rup(&live, clause))
        else {
            return assert!(verified(&case, Some(&target), options).is_some());
        };
        match case
            .load(Some(&target), options)
            .elaborate(options, &())
            .unwrap()
        {
            Outcome::TargetMissing { index, .. } => assert_eq!(index as usize, missing + 1),
            other => panic!("{other:?}"),
        }
    });
}

#[test]
fn a_refutation_reaches_any_target_and_leaves_it_live() {
    for_each_seed(|rng, options| {
        let case = random::refutation(rng, options.deletions);
        let target: Vec<_> = (0..rng.u8(..5)).map(|_| random::clause(rng, 12)).collect();
        assert!(verified(&case, Some(&target), options).is_some());
    });
}

#[test]
fn the_bytes_depend_on_neither_the_run_nor_the_place_of_the_hints() {
    for_each_seed(|rng, options| {
        let case = random::refutation(rng, options.deletions);
        let case = random::padded(rng, &case);
        let in_memory = verified(&case, None, options);
        options.hint_memory = Some(0);
        assert_eq!(verified(&case, None, options), in_memory);
    });
}

#[test]
fn rat_steps_are_refused_where_only_rup_is_allowed() {
    let formula = vec![
        vec![1, 2],
        vec![-1, 2],
        vec![1, -2],
        vec![-1, -2],
        vec![-3, 4],
        vec![-3, -4],
    ];
    let steps = vec![(StepKind::Add, vec![5, 5]), (StepKind::Add, vec![1])];
    let mut options = Options::default();
    (options.scope, options.redundancy) = (Scope::All, Redundancy::Rup);
    let proof = Case { formula, steps }.load(None, &options);
    let Outcome::Invalid(failure) = proof.elaborate(&options, &()).unwrap() else {
        panic!("a RAT step passed");
    };
    assert_eq!(
        (failure.step, failure.lemma, failure.reason),
        (1, vec![5, 5], Reason::NotRup)
    );
}
