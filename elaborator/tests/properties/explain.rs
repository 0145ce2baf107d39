//! Explanations of damaged proofs, against the naive definitions.

use std::fs;
use std::path::PathBuf;

use drat2lrat_elaborator::StepKind::{Add, Delete};
use drat2lrat_elaborator::{Deletions, Format, InvalidLemma, Options, Outcome, Redundancy, Scope};
use fastrand::Rng;

use crate::annotate::annotate;
use crate::evidence::Snapshot;
use crate::judge::{self, Seen};
use crate::support::witness::split;
use crate::support::{Case, for_each_seed, naive, random};
use crate::{hints, witnessed};

/// Like [`for_each_seed`]. Half the cases have so little memory that a chunk holds a few clauses.
pub fn in_any_memory(property: impl Fn(&mut Rng, &mut Options)) {
    for_each_seed(|rng, options| {
        options.memory = rng.bool().then_some(0);
        property(rng, options);
    });
}

/// Explains a case with every deletion honoured, and checks all that the explanation claims.
fn explain_and_confirm(case: &Case, options: &mut Options) -> Option<InvalidLemma> {
    options.deletions = Deletions::Strict;
    let explanation = case.load(None, options).explain(options, &()).unwrap();
    let verdict = match (&explanation.invalid, explanation.conflict) {
        (Some(invalid), _) => naive::Verdict::Invalid(invalid.failure.step),
        (None, true) => naive::Verdict::Refutation,
        (None, false) => naive::Verdict::Derivation,
    };
    // The units that the elaborator derives can justify a substitution that the definition refuses.
    if options.format != Format::Dsr {
        assert_eq!(verdict, naive::check_as(case, options.format));
    }
    let invalid = explanation.invalid.as_ref()?;
    let before = invalid.failure.step as usize - 1;
    assert_eq!(case.steps[before], (Add, invalid.failure.lemma.clone()));
    let snapshot = Snapshot::after(case, before, options.format);
    snapshot.confirm_absent(&explanation);
    snapshot.confirm_invalid(invalid);
    explanation.invalid
}

/// Counts the explanations that blame no deletion, one, and several.
#[derive(Default)]
struct Blames([Seen; 3]);

impl Blames {
    fn add(&self, deletions: usize) {
        self.0[deletions.min(2)].add(true);
    }

    fn assert_often(&self) {
        for (seen, what) in self.0.iter().zip(["no deletion", "one", "several"]) {
            seen.assert_often(&format!("explanations blame {what}"));
        }
    }
}

#[test]
fn explanations_of_damaged_proofs_hold_by_the_definitions() {
    let blames = Blames::default();
    in_any_memory(|rng, options| {
        let mut case = random::refutation(rng, Deletions::Strict);
        for _ in 0..4 {
            random::damage(rng, &mut case);
            if rng.bool() {
                let victims = rng.choose_multiple(case.formula.clone(), 3);
                case.steps
                    .splice(..0, victims.into_iter().map(|victim| (Delete, victim)));
            }
            if let Some(invalid) = explain_and_confirm(&case, options) {
                blames.add(invalid.deletions.len());
            }
        }
    });
    blames.assert_often();
}

#[test]
fn explanations_of_steps_with_witnesses_hold_by_the_definitions() {
    let (blames, own, two_values) = (Blames::default(), Seen::default(), Seen::default());
    in_any_memory(|rng, options| {
        options.format = witnessed::format(rng);
        let (mut case, _) = witnessed::either(rng, options.format);
        for _ in 0..4 {
            witnessed::damage(rng, &mut case, options.format);
            if let Some(InvalidLemma {
                witness, deletions, ..
            }) = explain_and_confirm(&case, options)
            {
                two_values.add(witness.two_values.is_some());
                if let Some(candidate) = witness.candidate {
                    own.add(candidate.is_lemma);
                    blames.add(deletions.len());
                }
            }
        }
    });
    blames.assert_often();
    own.assert_often("lemmas fail as their own candidates");
    two_values.assert_often("witnesses have two values");
}

#[test]
fn a_missing_clause_of_the_target_is_shown_not_to_be_rup() {
    let (blames, hidden) = (Blames::default(), Seen::default());
    in_any_memory(|rng, options| {
        options.deletions = Deletions::Strict;
        let (mut case, mut target) = random::derivation(rng, Deletions::Strict);
        let victims = target.iter().filter(|_| rng.bool());
        case.steps
            .extend(victims.map(|victim| (Delete, victim.clone())));
        target.retain(|_| rng.u8(..16) == 0);
        target.extend((0..8).map(|_| random::clause(rng, 6)));
        target.retain(|clause| naive::is_rup(&case.formula, clause) || rng.u8(..16) == 0);
        rng.shuffle(&mut target);
        random::damage(rng, &mut case);
        let explanation = case
            .load(Some(&target), options)
            .explain(options, &())
            .unwrap();
        if explanation.conflict {
            return assert_eq!(explanation.missing, None);
        }
        assert!(!explanation.to_string().contains("never conflicts"));
        let snapshot = Snapshot::after(&case, case.steps.len(), Format::Drat);
        let first = target
            .iter()
            .position(|clause| !naive::is_rup(&snapshot.live, clause));
        assert_eq!(
            explanation.missing.as_ref().map(|it| it.index as usize - 1),
            first
        );
        if let (Some(missing), Some(first)) = (&explanation.missing, first) {
            assert_eq!(naive::set(&missing.clause), naive::set(&target[first]));
            snapshot.confirm_missing(missing);
            blames.add(missing.deletions.len());
            hidden.add(explanation.invalid.is_some());
        }
    });
    blames.assert_often();
    hidden.assert_often("proofs have an invalid lemma too");
}

#[test]
fn every_failure_gets_an_explanation_in_any_format_and_mode() {
    let explained = Seen::default();
    in_any_memory(|rng, options| {
        let mut case = hints::refutation(rng, options);
        if rng.bool() && options.format != Format::Frat {
            options.format = options.format.without_ids();
        }
        let format = options.format;
        options.deletions = [Deletions::Lenient, Deletions::Ignored][usize::from(rng.u8(..4) == 0)];
        options.redundancy = [Redundancy::Rat, Redundancy::Rup][usize::from(rng.u8(..4) == 0)];
        options.scope = Scope::All;
        for _ in 0..3 {
            hints::damage(rng, &mut case, format);
            let file = match format.has_ids() {
                true => hints::file(rng, &case.formula, &annotate(&case, format), format),
                false => case.drat().into_bytes(),
            };
            rng.choice(&mut case.formula)
                .unwrap()
                .push(random::literal(rng, 9));
            let proof = judge::read(&case.formula, &file, None, options);
            let explanation = proof.explain(options, &()).unwrap();
            match (proof.elaborate(options, &()).unwrap(), explanation.invalid) {
                (Outcome::Invalid(failure), Some(invalid)) => {
                    assert_eq!(failure != invalid.failure, explanation.second_reading);
                    assert!(failure.step <= invalid.failure.step);
                    let (lemma, truth) = (
                        split(&invalid.failure.lemma, format).0,
                        &invalid.witness.assignment,
                    );
                    assert!(truth.is_empty() || lemma.iter().all(|lit| truth.contains(&-lit)));
                    explained.add(true);
                }
                (outcome, invalid) => {
                    assert!(invalid.is_none() && !matches!(outcome, Outcome::Invalid(_)))
                }
            }
        }
    });
    explained.assert_often("failures");
}

/// Plants a flipped literal, a dropped lemma or an early deletion.
fn plant(rng: &mut Rng, case: &mut Case, fault: usize) {
    let lemmas =
        (0..case.steps.len()).filter(|&at| case.steps[at].0 == Add && !case.steps[at].1.is_empty());
    let at = rng.choice(lemmas.collect::<Vec<_>>()).unwrap();
    let lemma = &mut case.steps[at].1;
    match fault {
        0 => *rng.choice(lemma.iter_mut()).unwrap() *= -1,
        1 => drop(case.steps.remove(at)),
        _ => {
            let deletion = (Delete, lemma.clone());
            case.steps.insert(at + 1, deletion);
        }
    }
}

#[test]
#[ignore = "needs the public proofs: set DRAT2LRAT_SHARED"]
fn faults_planted_in_real_proofs_are_located_where_a_naive_checker_locates_them() {
    let shared = std::env::var_os("DRAT2LRAT_SHARED").expect("DRAT2LRAT_SHARED is not set");
    let folder = PathBuf::from(shared).join("public/drat");
    let mut rng = Rng::with_seed(5);
    let mut located = [0; 3];
    for name in [
        "uuf-30-1",
        "uuf-50-2",
        "uuf-50-3",
        "uuf-100-1",
        "example-5-vars",
    ] {
        let [formula, drat] = ["cnf", "drat"]
            .map(|suffix| fs::read(folder.join(format!("{name}.{suffix}"))).unwrap());
        let original = Case::parse(formula, drat);
        for round in 0..24 {
            let mut case = original.clone();
            plant(&mut rng, &mut case, round % 3);
            let mut options = Options::default();
            options.threads = 1 + round % 2;
            located[round % 3] += usize::from(explain_and_confirm(&case, &mut options).is_some());
        }
    }
    assert!(located.iter().all(|&count| count >= 10), "{located:?}");
}
