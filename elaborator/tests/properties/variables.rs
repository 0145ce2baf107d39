//! The elaborator reuses variables that no live clause holds. No output may show that.

use drat2lrat_elaborator::{Deletions, Literals, Options, Outcome, Scope, StepKind, Tuning};
use fastrand::Rng;

use crate::judge::{self, certificate};
use crate::support::{Case, for_each_seed, naive, random};

/// Renames variable 1 over and over, so that the core needs many variables that die. Some of their
/// names come back. The steps end with the formula as it was.
fn renamings(rng: &mut Rng, case: &Case) -> Case {
    let holds_it = |clause: &&Vec<i32>| clause.iter().any(|lit| lit.abs() == 1);
    let affected: Vec<_> = case.formula.iter().filter(holds_it).collect();
    let renamed = |clause: &[i32], name: i32| -> Vec<i32> {
        let rename = |&lit: &i32| if lit.abs() == 1 { lit * name } else { lit };
        clause.iter().map(rename).collect()
    };
    let (mut steps, mut old) = (Vec::new(), 1);
    let mut names: Vec<_> = (0..40).map(|_| rng.i32(100..150)).chain([1]).collect();
    names.dedup();
    for new in names {
        let definition = [vec![new, -old], vec![-new, old]];
        steps.extend(definition.clone().map(|clause| (StepKind::Add, clause)));
        for clause in &affected {
            steps.push((StepKind::Add, renamed(clause, new)));
            steps.push((StepKind::Delete, renamed(clause, old)));
        }
        steps.extend(definition.map(|clause| (StepKind::Delete, clause)));
        old = new;
    }
    Case {
        formula: case.formula.clone(),
        steps: [steps, case.steps.clone()].concat(),
    }
}

/// Runs a property with variables freed as often as can be, on every fourth seed.
fn with_reuse(property: impl Fn(&mut Rng, &Options, Case)) {
    for_each_seed(|rng, options| {
        if rng.u8(..4) == 0 {
            (options.deletions, options.tuning) = (Deletions::Strict, Tuning::TINY);
            let case = random::refutation(rng, Deletions::Strict);
            let case = renamings(rng, &case);
            property(rng, options, case);
        }
    });
}

#[test]
fn outputs_name_each_variable_as_the_proof_did() {
    with_reuse(|_, options, case| {
        let proof = case.load(None, options);
        let core = judge::core(&proof, options);
        certificate(&core, &case.formula, None, options);

        let added = case.steps.iter().map(|(_, clause)| naive::set(clause));
        let known: Vec<_> = added
            .chain(case.formula.iter().map(|it| naive::set(it)))
            .collect();
        let shown = core.visit_lemmas(|lemma| {
            assert!(lemma.literals.len() < 2 || known.contains(&naive::set(lemma.literals)));
        });
        shown.unwrap();

        let trimmed = Case {
            formula: case.formula.clone(),
            ..Case::parse("p cnf 0 0\n", judge::drat(&core, Literals::Keep))
        };
        assert_eq!(naive::check(&trimmed), naive::Verdict::Refutation);
    });
}

#[test]
fn failures_and_explanations_are_the_same_without_reuse() {
    with_reuse(|rng, options, mut case| {
        // A lemma that needs a clause which is long gone, or else any mistake.
        let place = rng.usize(..case.steps.len());
        if rng.bool() {
            let (_, clause) = case.steps[rng.usize(..=place)].clone();
            let lemma = clause.into_iter().take(2).collect();
            case.steps.insert(place, (StepKind::Add, lemma));
        } else {
            random::damage(rng, &mut case);
        }
        let mut reusing = options.clone();
        reusing.scope = Scope::All;
        let mut keeping = reusing.clone();
        keeping.tuning.least_variables_to_free = usize::MAX;
        let [with, without] = [reusing, keeping].map(|mut options| {
            // The size of a chunk follows the number of variables.
            options.tuning.largest_chunk = Tuning::DEFAULT.largest_chunk;
            let proof = case.load(None, &options);
            let failure = match proof.elaborate(&options, &()).unwrap() {
                Outcome::Invalid(failure) => Some(failure),
                _ => None,
            };
            (failure, proof.explain(&options, &()).unwrap())
        });
        assert_eq!(with, without);
    });
}
