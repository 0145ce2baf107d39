//! The core as DIMACS, DRAT and TraceCheck, the live clauses, and optimising.

use std::collections::BTreeMap;

use drat2lrat_checker::Verdict;
use drat2lrat_elaborator::StepKind::{Add, Delete};
use drat2lrat_elaborator::{Deletions, Encoding, Error, Literals, Moment, Options, Outcome, Scope};

use crate::judge::{core, drat, lrat, text};
use crate::support::{Case, Clause, dimacs, for_each_seed, form, naive, random};

/// The number of lemmas, and of the literals in them.
fn size(case: &Case) -> (usize, usize) {
    let lemmas = case.steps.iter().filter(|step| step.0 == Add);
    (
        lemmas.clone().count(),
        lemmas.map(|step| step.1.len()).sum(),
    )
}

fn live_after(case: &Case) -> Vec<Clause> {
    let mut live = case.formula.clone();
    for (kind, clause) in &case.steps {
        naive::apply(&mut live, *kind, clause);
    }
    live
}

fn sorted_sets(clauses: &[Clause]) -> Vec<Clause> {
    let mut sets: Vec<Clause> = clauses
        .iter()
        .map(|clause| naive::set(clause).into_iter().collect())
        .collect();
    sets.sort();
    sets
}

#[test]
fn the_core_is_an_unsatisfiable_part_of_the_formula() {
    for_each_seed(|rng, options| {
        let case = random::refutation(rng, options.deletions);
        let proof = case.load(None, options);
        let written = text(|out| core(&proof, options).write_formula(out));
        let part = Case::parse(&written, "").formula;
        assert!(written.starts_with(&format!(
            "p cnf {} {}\n",
            proof.summary().variables,
            part.len()
        )));
        assert!(!naive::is_satisfiable(&part));
        let mut rest = case.formula.iter();
        assert!(
            part.iter()
                .all(|clause| rest.any(|other| naive::set(other) == naive::set(clause)))
        );
    });
}

#[test]
fn trimmed_drat_refutes_both_the_formula_and_the_core() {
    let dropped = std::cell::Cell::new(0);
    for_each_seed(|rng, options| {
        options.scope = [Scope::Core, Scope::All][rng.usize(..2)];
        let case = random::refutation(rng, options.deletions);
        let proof = case.load(None, options);
        let core = core(&proof, options);
        let [kept, shortened] = [Literals::Keep, Literals::Drop].map(|literals| {
            let drat = drat(&core, literals);
            let part = Case::parse(text(|out| core.write_formula(out)), &drat);
            assert_eq!(naive::check(&part), naive::Verdict::Refutation);
            let whole = Case::parse(dimacs(&case.formula), &drat);
            assert_eq!(naive::check(&whole), naive::Verdict::Refutation);
            assert_eq!(whole.steps.last(), Some(&(Add, vec![])));
            // It holds under the deletions that its source held under, too.
            let again = whole.load(None, options);
            assert!(matches!(
                again.elaborate(options, &()).unwrap(),
                Outcome::Verified(_)
            ));
            assert_eq!(again.summary().absent_deletions, 0);
            size(&whole)
        });
        let count = core
            .to_drat(Literals::Drop, &())
            .unwrap()
            .dropped_literals();
        if kept.0 == shortened.0 {
            assert_eq!(kept.1 - shortened.1, count as usize);
        }
        dropped.set(dropped.get() + count);
    });
    assert!(
        dropped.get() > 20,
        "too few literals were dropped to show anything"
    );
}

#[test]
fn trimmed_drat_leaves_the_target_live() {
    for_each_seed(|rng, options| {
        let (case, mut target) = random::derivation(rng, options.deletions);
        target.retain(|_| rng.bool());
        let proof = case.load(Some(&target), options);
        let trimmed = Case::parse(
            dimacs(&case.formula),
            drat(&core(&proof, options), Literals::Drop),
        );
        assert_eq!(naive::check(&trimmed), naive::Verdict::Derivation);
        let live = sorted_sets(&live_after(&trimmed));
        assert!(
            sorted_sets(&target)
                .iter()
                .all(|clause| live.contains(clause))
        );
    });
}

const SQUARE: &str = "p cnf 9 5\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n8 9 0\n";

#[test]
fn unused_literals_go_unless_they_are_to_be_kept() {
    let options = Options::default();
    let formula = "p cnf 4 6\n1 2 0\n1 -2 0\n-1 3 0\n-1 -3 0\n-4 2 0\n-4 -2 0\n";
    let proof = Case::parse(formula, "1 4 0\n-4 0\n").load(None, &options);
    let core = core(&proof, &options);
    assert!(drat(&core, Literals::Keep).starts_with("1 4 0\n"));
    assert!(drat(&core, Literals::Drop).starts_with("1 0\n"));
    assert_eq!(
        core.to_drat(Literals::Drop, &())
            .unwrap()
            .dropped_literals(),
        1
    );
}

#[test]
fn a_lemma_stays_whole_if_as_a_unit_it_would_outlive_its_deletion() {
    // The lemma -3 4 holds without 4. But the variable 3 is used again, with the other value.
    let formula = "p cnf 7 9\n-3 5 0\n-3 -5 0\n3 1 2 0\n-4 6 0\n-4 -6 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
    let steps = "-3 4 0\nd -3 5 0\nd -3 -5 0\n4 1 2 0\nd -3 4 0\nd 3 1 2 0\n3 0\n";
    let target = [vec![4, 1, 2], vec![3]];
    let options = Options::default();
    let proof = Case::parse(formula, steps).load(Some(&target), &options);
    let trimmed = drat(&core(&proof, &options), Literals::Drop);
    assert!(trimmed.lines().any(|line| line == "-3 4 0"), "{trimmed}");
}

#[test]
fn units_that_propagation_finds_are_not_spelled_out() {
    let options = Options::default();
    let proof = Case::parse("p cnf 3 4\n1 0\n-1 2 0\n-2 3 0\n-3 -1 0\n", "").load(None, &options);
    assert_eq!(drat(&core(&proof, &options), Literals::Drop), "0\n");
}

#[test]
fn each_clause_is_deleted_right_after_its_last_use() {
    let options = Options::default();
    let proof = Case::parse(SQUARE, "8 9 1 0\n1 0\n").load(None, &options);
    let core = core(&proof, &options);
    assert_eq!(drat(&core, Literals::Drop), "1 0\nd 1 2 0\nd 1 -2 0\n0\n");
    let mut binary = Vec::new();
    core.to_drat(Literals::Drop, &())
        .unwrap()
        .write(&mut binary, Encoding::Binary)
        .unwrap();
    assert_eq!(binary, b"a\x02\0d\x02\x04\0d\x02\x05\0a\0");
}

/// Each addition's literals and its positive hints, as sets, by id.
fn graph(text: &str) -> BTreeMap<i32, (Clause, Clause)> {
    let additions = text.lines().filter(|line| !line.contains('d')).map(|line| {
        let numbers: Vec<i32> = line.split(' ').map(|word| word.parse().unwrap()).collect();
        let mut lists = numbers[1..].split(|&number| number == 0).map(naive::set);
        let (literals, hints) = (lists.next().unwrap(), lists.next().unwrap());
        (
            numbers[0],
            (
                literals.into_iter().collect(),
                hints.range(1..).copied().collect(),
            ),
        )
    });
    additions.collect()
}

#[test]
fn the_resolution_graph_is_that_of_the_lrat_proof() {
    for_each_seed(|rng, options| {
        let case = random::refutation(rng, options.deletions);
        let proof = case.load(None, options);
        let core = core(&proof, options);
        let mut originals = graph(&text(|out| core.write_tracecheck(out, &())));
        let lemmas = originals.split_off(&(case.formula.len() as i32 + 1));
        assert_eq!(lemmas, graph(&lrat(&core)));
        assert_eq!(originals.len() as u64, core.statistics().clauses);
        for (&id, (literals, antecedents)) in &originals {
            assert_eq!(
                naive::set(literals),
                naive::set(&case.formula[id as usize - 1])
            );
            assert!(antecedents.is_empty());
        }
        let mut antecedents = lemmas.values().flat_map(|lemma| &lemma.1);
        assert!(antecedents.all(|id| originals.contains_key(id) || lemmas.contains_key(id)));
    });
}

#[test]
fn the_active_clauses_are_those_live_at_the_start_or_the_end() {
    for_each_seed(|rng, options| {
        let (case, live) = random::derivation(rng, options.deletions);
        let proof = case.load(None, options);
        for (moment, expected) in [(Moment::Start, &case.formula), (Moment::End, &live)] {
            let written = text(|out| proof.write_active(out, moment));
            let clauses = Case::parse(format!("p cnf 0 0\n{written}"), "").formula;
            assert_eq!(sorted_sets(&clauses), sorted_sets(expected));
        }
    });
}

#[test]
fn a_clause_whose_deletion_is_ignored_stays_active() {
    let case = Case {
        formula: vec![vec![1], vec![2, 3]],
        steps: vec![(Delete, vec![1])],
    };
    for (deletions, expected) in [
        (Deletions::Lenient, "1 0\n2 3 0\n"),
        (Deletions::Strict, "2 3 0\n"),
    ] {
        let mut options = Options::default();
        options.deletions = deletions;
        assert_eq!(
            text(|out| case.load(None, &options).write_active(out, Moment::End)),
            expected
        );
    }
}

#[test]
fn optimising_never_enlarges_a_proof_and_keeps_the_formulas_ids() {
    let shrunk = std::cell::Cell::new(0);
    for_each_seed(|rng, options| {
        let (case, target) = match rng.u8(..4) {
            0 => {
                let (case, live) = random::derivation(rng, options.deletions);
                (case, Some(live))
            }
            _ => (random::refutation(rng, options.deletions), None),
        };
        let literals = [Literals::Drop, Literals::Drop, Literals::Keep][rng.usize(..3)];
        let proof = case.load(target.as_deref(), options);
        let first = core(&proof, options);
        let Some(optimised) = first.optimise(literals, options, &()).unwrap() else {
            return;
        };
        let best = optimised.core(&()).unwrap();

        let formula = dimacs(&case.formula);
        let [before, after] =
            [&first, &best].map(|core| Case::parse(&formula, drat(core, literals)));
        assert_eq!(naive::check(&after), naive::check(&case));
        assert!(size(&after).0 <= size(&before).0);
        assert!(best.statistics().resolutions <= first.statistics().resolutions);
        shrunk.set(shrunk.get() + usize::from(size(&after) < size(&before)));

        form::assert_form(&case.formula, target.as_deref(), &lrat(&best));
        if target.is_none() {
            let report = drat2lrat_checker::check(formula.as_bytes(), lrat(&best).as_bytes(), None);
            assert!(matches!(report.unwrap().verdict, Verdict::Refuted));
        }
    });
    assert!(shrunk.get() > 5, "too few proofs shrank to show anything");
}

#[test]
fn a_full_disk_is_an_error_for_every_writer() {
    let options = Options::default();
    let proof = Case::parse(SQUARE, "1 0\n").load(None, &options);
    let core = core(&proof, &options);
    let mut room = [0; 4];
    for result in [
        core.write_formula(&mut room[..]),
        core.write_tracecheck(&mut room[..], &()),
        core.to_drat(Literals::Drop, &())
            .unwrap()
            .write(&mut room[..], Encoding::Text),
        proof.write_active(&mut room[..], Moment::Start),
    ] {
        assert!(matches!(result, Err(Error::Write(_))));
    }
}
