//! Explanations of damaged proofs, against the naive definitions.

mod support;

use std::cell::Cell;
use std::fs;
use std::path::PathBuf;

use drat2lrat_elaborator::StepKind::{Add, Delete};
use drat2lrat_elaborator::{Deletions, Explanation, InvalidLemma, Options, Proof, Redundancy};
use fastrand::Rng;
use support::{Case, Clause, for_each_seed, naive, random};

/// Explains a case with every deletion honoured, and checks all that the explanation claims.
fn explain_and_confirm(case: &Case, options: &mut Options) -> Option<InvalidLemma> {
    options.deletions = Deletions::Strict;
    let explanation = case.load(None, options).explain(options, &()).unwrap();
    let verdict = match (&explanation.invalid, explanation.conflict) {
        (Some(invalid), _) => naive::Verdict::Invalid(invalid.failure.step),
        (None, true) => naive::Verdict::Refutation,
        (None, false) => naive::Verdict::Derivation,
    };
    assert_eq!(verdict, naive::check(case));
    let invalid = explanation.invalid?;

    let (mut live, mut deleted, mut absent) = (case.formula.clone(), Vec::new(), Vec::new());
    for ((kind, clause), step) in case.steps.iter().zip(1..invalid.failure.step) {
        let before = live.len();
        naive::apply(&mut live, *kind, clause);
        match kind {
            Add => {}
            Delete if live.len() < before => deleted.push(clause.clone()),
            Delete => absent.push(step),
        }
    }
    assert!(
        explanation
            .absent_deletions
            .iter()
            .map(|deletion| deletion.step)
            .eq(absent)
    );
    assert_eq!(
        invalid.failure.lemma,
        case.steps[invalid.failure.step as usize - 1].1
    );
    confirm_witness(&invalid, &live);
    confirm_blame(&invalid, case, &live, &deleted);
    Some(invalid)
}

fn confirm_witness(
    InvalidLemma {
        failure, witness, ..
    }: &InvalidLemma,
    live: &[Clause],
) {
    let closure = |clause: &[i32]| naive::set(&naive::propagate(live, clause).unwrap());
    assert_eq!(naive::set(&witness.assignment), closure(&failure.lemma));
    let pivots: Clause = witness.pivots.iter().map(|failed| failed.pivot).collect();
    assert_eq!(naive::set(&pivots), naive::set(&failure.lemma));
    for failed in &witness.pivots {
        assert!(failed.candidate.contains(&-failed.pivot));
        assert!(
            live.iter()
                .any(|clause| naive::set(clause) == naive::set(&failed.candidate))
        );
        let rest = failed.candidate.iter().filter(|&&lit| lit != -failed.pivot);
        let resolvent: Clause = failure.lemma.iter().chain(rest).copied().collect();
        let assignment = [&witness.assignment[..], &failed.assignment].concat();
        assert_eq!(naive::set(&assignment), closure(&resolvent));
    }
}

fn confirm_blame(invalid: &InvalidLemma, case: &Case, live: &[Clause], deleted: &[Clause]) {
    let lemma = &invalid.failure.lemma;
    let holds_with = |restored: &[Clause]| naive::is_valid(&[live, restored].concat(), lemma);
    let blamed: Vec<Clause> = invalid
        .deletions
        .iter()
        .map(|deletion| deletion.clause.clone())
        .collect();
    for deletion in &invalid.deletions {
        let (kind, clause) = &case.steps[deletion.step as usize - 1];
        assert_eq!(
            (*kind, naive::set(clause)),
            (Delete, naive::set(&deletion.clause))
        );
    }
    assert_eq!(blamed.len() == 1, deleted.chunks(1).any(holds_with));
    assert_eq!(holds_with(&blamed), !blamed.is_empty());
    assert!(!blamed.is_empty() || !holds_with(deleted));
    for spared in 0..blamed.len() {
        assert!(!holds_with(
            &[&blamed[..spared], &blamed[spared + 1..]].concat()
        ));
    }
}

#[test]
fn explanations_of_damaged_proofs_hold_by_the_definitions() {
    // How often no deletion, one and several were blamed.
    let seen: [Cell<u32>; 3] = Default::default();
    for_each_seed(|rng, options| {
        let mut case = random::refutation(rng, Deletions::Strict);
        for _ in 0..4 {
            random::damage(rng, &mut case);
            if rng.bool() {
                let victims = rng.choose_multiple(case.formula.clone(), 3);
                case.steps
                    .splice(..0, victims.into_iter().map(|victim| (Delete, victim)));
            }
            if let Some(invalid) = explain_and_confirm(&case, options) {
                seen[invalid.deletions.len().min(2)].update(|count| count + 1);
            }
        }
    });
    assert!(seen.iter().all(|count| count.get() > 10), "{seen:?}");
}

#[test]
fn with_some_deletions_ignored_an_invalid_lemma_still_gets_its_witness() {
    for_each_seed(|rng, options| {
        options.deletions = [Deletions::Lenient, Deletions::Ignored][rng.usize(..2)];
        let mut case = random::refutation(rng, Deletions::Strict);
        for _ in 0..4 {
            random::damage(rng, &mut case);
            if let Some(invalid) = case
                .load(None, options)
                .explain(options, &())
                .unwrap()
                .invalid
            {
                let assignment = &invalid.witness.assignment;
                assert!(
                    invalid
                        .failure
                        .lemma
                        .iter()
                        .all(|lit| assignment.contains(&-lit))
                );
            }
        }
    });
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

fn explain(formula: &str, drat: &str, options: &Options) -> Explanation {
    let proof = Proof::read(
        formula.as_bytes(),
        drat.as_bytes(),
        None::<&[u8]>,
        options,
        &(),
    );
    proof.unwrap().explain(options, &()).unwrap()
}

fn report(formula: &str, drat: &str) -> String {
    explain(formula, drat, &Options::default()).to_string()
}

const SQUARE: &str = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";

#[test]
fn an_early_deletion_is_reported_with_the_witness() {
    assert_eq!(
        report(SQUARE, "c a comment\nd 2 1 0\n1 0\n0\n"),
        "the first invalid step is step 2, at line 3: 1 0\n\
         the lemma is not RUP, and not RAT on any of its literals\n\
         with the lemma assumed false, propagation stops at: -1 -2 0\n\
         each pivot has a candidate whose resolvent is not RUP:\n  \
         pivot 1, candidate -1 2 0, propagation adds: 0\n\
         the lemma would hold but for this deletion:\n  \
         step 1, at line 2: d 1 2 0\n"
    );
}

#[test]
fn a_wrong_lemma_blames_no_deletion() {
    let report = report("p cnf 3 2\n-1 2 0\n2 3 0\n", "d 2 3 0\n1 -3 0\n-2 0\n");
    assert!(report.contains("no deletion is to blame"), "{report}");
}

#[test]
fn a_long_chain_of_deletions_is_blamed_whole_and_shown_in_short() {
    const LENGTH: i32 = 50_000;
    let links = (1..=LENGTH).map(|from| vec![-from, from + 1]);
    let mut case = Case {
        formula: links.clone().collect(),
        steps: links.map(|link| (Delete, link)).collect(),
    };
    case.steps.push((Add, vec![-1, LENGTH + 1]));
    let mut options = Options::default();
    options.redundancy = Redundancy::Rup;
    let explanation = case.load(None, &options).explain(&options, &()).unwrap();
    let report = explanation.to_string();
    assert!(
        report.contains("but for these 50000 deletions") && report.ends_with("  and 49992 more\n")
    );
    let invalid = explanation.invalid.unwrap();
    assert_eq!(
        (invalid.deletions.len(), invalid.witness.pivots.len()),
        (50_000, 0)
    );
}

#[test]
fn a_long_assignment_is_shortened_only_in_print() {
    let units: String = (1..=100).map(|unit| format!("{unit} 0\n")).collect();
    let explanation = explain(
        &format!("p cnf 100 100\n{units}"),
        "0\n",
        &Options::default(),
    );
    assert!(explanation.to_string().contains(" 19 20 ... (80 more) 0\n"));
    assert_eq!(explanation.invalid.unwrap().witness.assignment.len(), 100);
}

#[test]
fn a_proof_without_a_conflict_is_diagnosed() {
    assert_eq!(
        report(SQUARE, ""),
        "every lemma is valid, but propagation never conflicts\n\
         the last step is complete: if steps were lost, they were lost whole\n"
    );
    assert_eq!(
        report(SQUARE, "d 2 2 7 0\n1"),
        "every lemma is valid, but propagation never conflicts\n\
         the proof is cut off at line 2: the solver may have been stopped, or the disk full\n\
         these deleted clauses were not live, so the solver may have changed a clause without logging it:\n  \
         step 1, at line 1: d 2 2 7 0\n"
    );
    assert_eq!(report(SQUARE, "1 0\n"), "every lemma is valid\n");
}
