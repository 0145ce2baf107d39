//! Proofs under assumptions, and what the visitors of a core are shown.

use drat2lrat_checker::Verdict;
use drat2lrat_elaborator::{Format, Options};
use fastrand::Rng;

use crate::annotate::annotate;
use crate::judge::{self, Seen, assuming, certificate, core, text, verified};
use crate::support::{Case, Clause, for_each_seed, naive, random};
use crate::{hints, witnessed};

/// A refutation of a formula that ends in unit clauses, which become the assumptions.
fn under_assumptions(rng: &mut Rng, options: &mut Options) -> Case {
    let variables = rng.i32(5..10);
    let count = rng.usize(1..5);
    options.assumptions = (0..count)
        .map(|_| random::literal(rng, variables + 1))
        .collect();
    let mut formula = Vec::new();
    while naive::is_satisfiable(&assuming(&formula, options)) {
        formula.extend(Some(random::clause(rng, variables)).filter(|clause| clause.len() > 2));
    }
    let whole = assuming(&formula, options);
    let mut prover = random::Prover::new(rng, whole, variables + 1, options.deletions);
    prover.wander(20, true);
    prover.refute(&mut Vec::new());
    Case {
        formula,
        ..prover.case
    }
}

#[test]
fn the_failed_assumptions_are_the_units_of_the_core_and_refute_the_formula() {
    let (needed, spared) = (Seen::default(), Seen::default());
    for_each_seed(|rng, options| {
        let case = under_assumptions(rng, options);
        let whole = Case {
            formula: assuming(&case.formula, options),
            ..case.clone()
        };
        options.format = [Format::Drat, Format::Lrat][rng.usize(..2)];
        let file = match options.format {
            Format::Drat => case.drat().into_bytes(),
            format => hints::file(rng, &whole.formula, &annotate(&whole, format), format),
        };
        let proof = judge::read(&case.formula, &file, None, options);
        assert_eq!(proof.summary().clauses, case.formula.len() as u64);
        let core = core(&proof, options);
        let lrat = certificate(&core, &case.formula, None, options);

        let (mut part, mut units) = (Vec::new(), Vec::new());
        core.visit_clauses(|clause| {
            part.push(clause.literals.to_vec());
            if let Some(place) = (clause.id as usize).checked_sub(case.formula.len() + 1) {
                units.push(options.assumptions[place]);
            }
        })
        .unwrap();
        assert_eq!(core.failed_assumptions(), units);
        assert_eq!(
            Case::parse(text(|out| core.write_formula(out)), "").formula,
            part
        );
        assert!(!naive::is_satisfiable(&part));
        needed.add(!units.is_empty());
        spared.add(units.len() < options.assumptions.len());

        options.assumptions.clear();
        if naive::is_satisfiable(&case.formula) {
            let verdict = judge::check(&case.formula, lrat.as_bytes(), None, options);
            assert_ne!(verdict, Verdict::Refuted);
            options.format = Format::Drat;
            assert_eq!(verified(&case, None, options), None);
        }
    });
    needed.assert_often("cores with assumptions");
    spared.assert_often("cores that spare an assumption");
}

#[test]
fn the_visitors_see_the_clauses_and_the_steps_of_the_certificate() {
    for_each_seed(|rng, options| {
        options.format = [Format::Drat, Format::Dpr, Format::Dsr][rng.usize(..3)];
        let case = match options.format {
            Format::Drat => random::refutation(rng, options.deletions),
            format => witnessed::refutation(rng, format),
        };
        let proof = case.load(None, options);
        let core = core(&proof, options);
        let (mut written, mut cited) = (Vec::new(), Vec::new());
        for line in judge::lrat(&core)
            .lines()
            .filter(|line| !line.contains('d'))
        {
            let numbers: Clause = line.split(' ').map(|word| word.parse().unwrap()).collect();
            let mut lists = numbers[1..].split(|&number| number == 0);
            written.push((numbers[0] as u64, naive::set(lists.next().unwrap())));
            cited.extend(lists.flatten().map(|hint| hint.abs()));
        }

        let mut lemmas = Vec::new();
        core.visit_lemmas(|lemma| {
            lemmas.push((
                lemma.id,
                naive::set(&[lemma.literals, lemma.witness].concat()),
            ));
        })
        .unwrap();
        // A clause that repeats a literal is derived again, which is no lemma of the proof.
        written.retain(|(id, _)| *id >= lemmas[0].0);
        assert_eq!(lemmas, written);

        let mut clauses = Vec::new();
        core.visit_clauses(|clause| {
            assert_eq!(
                naive::set(clause.literals),
                naive::set(&case.formula[clause.id as usize - 1])
            );
            clauses.push(clause.id as i32);
        })
        .unwrap();
        assert!(
            clauses
                .iter()
                .eq(naive::set(&cited).range(..=case.formula.len() as i32))
        );
        assert_eq!(clauses.len() as u64, core.statistics().clauses);
    });
}
