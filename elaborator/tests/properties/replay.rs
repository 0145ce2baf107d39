//! The forward pass on its own, and proofs that only have to keep their live clauses.

use std::collections::BTreeMap;

use drat2lrat_elaborator::StepKind::{Add, Delete};
use drat2lrat_elaborator::{Deletions, Format, Goal, Moment, Options, Outcome, Scope, replay};
use fastrand::Rng;

use crate::annotate::annotate;
use crate::judge::{self, Seen, certificate, core, text};
use crate::support::witness::split;
use crate::support::{Case, Clause, dimacs, for_each_seed, naive, random};
use crate::{hints, witnessed};

/// The steps that count, once their keys, the summary and the clauses that they leave live are
/// found to agree with a whole run.
fn replayed(formula: &[Clause], file: &[u8], options: &Options) -> Case {
    let (mut case, mut live) = (Case::default(), BTreeMap::new());
    let summary = replay(dimacs(formula).as_bytes(), file, options, &(), |step| {
        let format = if step.step == 0 {
            Format::Drat
        } else {
            options.format
        };
        let clause = naive::set(split(step.literals, format).0);
        match step.kind {
            Add => assert_eq!(live.insert(step.key, clause), None),
            Delete => assert_eq!(live.remove(&step.key), Some(clause)),
        }
        assert!(step.key < 10_000);
        match step.step {
            0 => case.formula.push(step.literals.to_vec()),
            _ => case.steps.push((step.kind, step.literals.to_vec())),
        }
        Ok(())
    });
    let proof = judge::read(formula, file, None, options);
    assert_eq!(&summary.unwrap(), proof.summary());
    assert_eq!(case.formula, formula);

    let active = text(|out| proof.write_active(out, Moment::End));
    let active = Case::parse(dimacs(&[]), active).steps;
    let mut active: Vec<_> = active.iter().map(|step| naive::set(&step.1)).collect();
    let mut live: Vec<_> = live.into_values().collect();
    active.sort();
    live.sort();
    assert_eq!(live, active);
    case
}

#[test]
fn the_steps_that_count_mean_the_same_with_every_deletion_honoured() {
    let ignored = Seen::default();
    for_each_seed(|rng, options| {
        let mut case = random::refutation(rng, Deletions::Strict);
        random::damage(rng, &mut case);
        for at in (0..case.steps.len()).rev() {
            if case.steps[at].1.len() == 1 && rng.bool() {
                case.steps
                    .insert(at + 1, (Delete, case.steps[at].1.clone()));
            }
        }
        let counted = replayed(&case.formula, case.drat().as_bytes(), options);
        let proof = case.load(None, options);
        ignored.add(proof.summary().ignored_deletions > 0);
        options.scope = Scope::All;
        let verdict = naive::check(&counted);
        match proof.elaborate(options, &()).unwrap() {
            Outcome::Verified(_) => assert_eq!(verdict, naive::Verdict::Refutation),
            Outcome::Derivation => assert_eq!(verdict, naive::Verdict::Derivation),
            _ => assert!(matches!(verdict, naive::Verdict::Invalid(_))),
        }
    });
    ignored.assert_often("proofs with an ignored deletion");
}

#[test]
fn a_proof_with_ids_replays_as_one_without() {
    for_each_seed(|rng, options| {
        let case = hints::refutation(rng, options);
        let file = hints::file(
            rng,
            &case.formula,
            &annotate(&case, options.format),
            options.format,
        );
        let counted = replayed(&case.formula, &file, options);
        assert_eq!(
            naive::check_as(&counted, options.format),
            naive::Verdict::Refutation
        );
    });
}

#[test]
fn variables_that_come_and_go_by_the_thousand_change_nothing() {
    for (seed, format) in [Format::Drat, Format::Lrat, Format::Drat]
        .into_iter()
        .enumerate()
    {
        let mut rng = Rng::with_seed(seed as u64);
        let mut options = Options::default();
        (options.format, options.deletions) =
            (format, [Deletions::Lenient, Deletions::Strict][seed / 2]);
        let (case, _) = std::iter::repeat_with(|| random::derivation(&mut rng, Deletions::Strict))
            .find(|(case, _)| case.steps.len() > 10)
            .unwrap();

        // The names come round again, long after their variables have been given to others.
        let mut names = (0..).map(|count| 1000 + count % 100_000 * 7);
        let (mut long, mut file) = (case.clone(), Vec::new());
        long.steps.clear();
        for step in &case.steps {
            for _ in 0..80_000 / case.steps.len() {
                let lemma: Clause = names.by_ref().take(2).collect();
                long.steps.extend([(Add, lemma.clone()), (Delete, lemma)]);
            }
            long.steps.push(step.clone());
        }
        if format == Format::Lrat {
            let mut live: Vec<_> = long
                .formula
                .iter()
                .map(|clause| naive::set(clause))
                .zip(1..)
                .collect();
            for ((kind, clause), id) in long.steps.iter().zip(1000..) {
                let literals: String = clause.iter().map(|lit| format!("{lit} ")).collect();
                if *kind == Add {
                    live.push((naive::set(clause), id));
                    file.extend(format!("{id} {literals}0 0\n").bytes());
                } else {
                    let copy = live.iter().rposition(|it| it.0 == naive::set(clause));
                    file.extend(format!("{id} d {} 0\n", live.remove(copy.unwrap()).1).bytes());
                }
            }
        } else {
            file = long.drat().into_bytes();
        }
        assert!(replayed(&long.formula, &file, &options).steps.len() > 150_000);
    }
}

#[test]
fn the_live_clauses_serve_as_the_target() {
    for_each_seed(|rng, options| {
        options.goal = Goal::LiveClauses;
        options.format = [Format::Drat, Format::Dpr, Format::Dsr][rng.usize(..3)];
        options.deletions = Deletions::Strict;
        let (case, live) = match options.format {
            Format::Drat => random::derivation(rng, options.deletions),
            format => witnessed::derivation(rng, format),
        };
        let proof = case.load(None, options);
        certificate(&core(&proof, options), &case.formula, Some(&live), options);

        // Every lemma that stays is needed, so one that loses the last model cannot pass.
        let mut case = case;
        while naive::is_satisfiable(&naive::live_after(&case, case.steps.len(), options.format)) {
            case.steps.push((Add, vec![random::literal(rng, 9)]));
        }
        let proof = case.load(None, options);
        assert!(matches!(
            proof.elaborate(options, &()).unwrap(),
            Outcome::Invalid(_)
        ));
    });
}
