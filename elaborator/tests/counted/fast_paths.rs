//! Each fast path of the engines, on a proof where it pays.

use drat2lrat_elaborator::{Encoding, Engine, Format, Goal, Proof, Propagation, StepKind};

use crate::support::shapes::{self, Shape};
use crate::support::{Case, Clause, dimacs};
use crate::{assert_saves, changed, core, options, ticks};

const HOLES: i32 = 7;

fn sits(pigeon: i32, hole: i32) -> i32 {
    1 + pigeon * HOLES + hole
}

/// The pigeonhole formula, refuted by trying every hole for one pigeon after another.
fn pigeonhole() -> Case {
    /// Derives that the first pigeons do not sit in the holes `taken`, and returns that lemma.
    fn refute(taken: &mut Vec<i32>, case: &mut Case) -> Clause {
        let mut branches = Vec::new();
        for hole in 0..HOLES {
            if !taken.contains(&hole) && taken.len() + 1 < HOLES as usize {
                taken.push(hole);
                branches.push((StepKind::Delete, refute(taken, case)));
                taken.pop();
            }
        }
        let seats = (0..).zip(taken.iter());
        let lemma: Clause = seats.map(|(pigeon, &hole)| -sits(pigeon, hole)).collect();
        case.steps.push((StepKind::Add, lemma.clone()));
        case.steps.extend(branches);
        lemma
    }

    let mut case = Case::default();
    for pigeon in 0..=HOLES {
        let somewhere = (0..HOLES).map(|hole| sits(pigeon, hole));
        case.formula.push(somewhere.collect());
        for other in 0..pigeon {
            let apart = |hole| vec![-sits(pigeon, hole), -sits(other, hole)];
            case.formula.extend((0..HOLES).map(apart));
        }
    }
    refute(&mut Vec::new(), &mut case);
    case
}

/// The units 1 to `n` are the lemmas, and one more clause contradicts them.
fn units(n: i32, mut formula: Vec<Clause>) -> Shape {
    formula.push((1..=n).map(|unit| -unit).collect());
    Shape::refutation(formula, (1..=n).map(|unit| vec![unit]))
}

/// The negation of each of `n` units starts a short chain that ends in a conflict. It also implies
/// a literal with a thousand useless consequences.
fn units_with_useless_consequences(n: i32) -> Shape {
    let (chain, useless) = (n + 1, n + 20);
    let starts = |unit| [vec![unit, chain], vec![unit, useless]];
    let mut formula: Vec<_> = (1..=n).flat_map(starts).collect();
    formula.extend((chain..chain + 10).map(|link| vec![-link, link + 1]));
    formula.push(vec![-chain, -chain - 10]);
    formula.extend((1..1000).map(|offset| vec![-useless, useless + offset]));
    units(n, formula)
}

#[test]
fn core_clauses_are_preferred_to_others_that_would_do() {
    // Each unit follows from two clauses that all share. All but the last also follow from two of
    // their own.
    let (n, shared) = (100, 101);
    let mut formula = vec![vec![-shared, shared + 1], vec![-shared, -shared - 1]];
    formula.extend((1..=n).map(|unit| vec![unit, shared]));
    for unit in 1..n {
        let own = 200 + unit;
        formula.extend([vec![-shared, own, unit], vec![-shared, -own, unit]]);
    }
    let on = options(Engine::Scalar);
    let off = changed(&on, |it| it.propagation = Propagation::Plain);
    let proof = units(n, formula).load(&on);
    assert!(core(&proof, &on).statistics().clauses < 110);
    assert!(core(&proof, &off).statistics().clauses > 250);
}

#[test]
fn core_clauses_propagate_first() {
    let on = changed(&options(Engine::Scalar), |it| {
        it.tuning.age_limits = [u32::MAX; 3];
    });
    let off = changed(&on, |it| it.propagation = Propagation::Plain);
    let proof = units_with_useless_consequences(200).load(&on);
    assert_saves(5.0, &proof, &on, &off);
}

#[test]
fn recently_used_variables_propagate_first() {
    let on = changed(&options(Engine::Scalar), |it| {
        it.propagation = Propagation::Plain;
    });
    let off = changed(&on, |it| it.tuning.age_limits = [u32::MAX; 3]);
    let proof = units_with_useless_consequences(200).load(&on);
    assert_saves(5.0, &proof, &on, &off);
}

#[test]
fn a_literal_with_a_long_watch_list_is_assumed_last() {
    let mut shape = shapes::shared_literal(100);
    // The lemmas hold without their literal 1, which has many other clauses.
    for clause in &mut shape.case.formula {
        clause.retain(|&lit| lit != 1);
    }
    let useless = (1000..3000).map(|lit| vec![1, lit]);
    shape.case.formula.extend(useless);
    let on = changed(&options(Engine::Scalar), |it| {
        it.tuning.least_huge_watch_list = usize::MAX;
    });
    let off = changed(&on, |it| it.tuning.long_watch_list = usize::MAX);
    assert_saves(3.0, &shape.load(&on), &on, &off);
}

#[test]
fn a_solvers_hints_spare_the_search() {
    let shape = units_with_useless_consequences(200);
    let on = changed(&options(Engine::Scalar), |it| {
        it.format = Format::Lrat;
        it.propagation = Propagation::Plain;
        it.tuning.age_limits = [u32::MAX; 3];
    });
    let mut lrat = Vec::new();
    let drat = shape.load(&on);
    let written = core(&drat, &on).write_lrat(&mut lrat, Encoding::Text, &());
    written.unwrap();
    // Without the deletions, the useless clauses stay in the way of a search.
    let lrat = String::from_utf8(lrat).unwrap();
    let lrat: Vec<_> = lrat.lines().filter(|line| !line.contains('d')).collect();
    let formula = dimacs(&shape.case.formula);
    let read = |lines: &[&str]| {
        let lrat = lines.join("\n");
        Proof::read(formula.as_bytes(), lrat.as_bytes(), None::<&[u8]>, &on, &()).unwrap()
    };
    let reverse_hints = |line: &&str| {
        let (lemma, hints) = line.split_once(" 0 ").unwrap();
        let hints = Vec::from_iter(hints.split(' ').rev().skip(1)).join(" ");
        format!("{lemma} 0 {hints} 0")
    };
    let reversed = Vec::from_iter(lrat.iter().map(reverse_hints));
    let reversed = read(&Vec::from_iter(reversed.iter().map(String::as_str)));
    let off = changed(&on, |it| it.tuning.hint_passes = 0);
    assert_saves(5.0, &reversed, &on, &off);

    // Exact hints need no passes of propagation at all.
    let ticks = |proof: &Proof| core(proof, &off).work().total;
    assert!(5 * ticks(&read(&lrat)) < ticks(&reversed));
}

#[test]
fn the_other_clauses_of_a_definition_skip_the_rup_check() {
    let on = changed(&options(Engine::Scalar), |it| {
        it.tuning.excess_ticks = u64::MAX;
    });
    let off = changed(&on, |it| it.tuning.rat_credit = 0);
    assert_saves(1.5, &shapes::gate_chain(200).load(&on), &on, &off);
}

#[test]
fn an_image_that_is_a_live_clause_is_found_without_propagation() {
    // Each literal of an image implies two more through clauses of the target, which are images
    // too.
    let n = 300;
    let mut shape = shapes::long_substitution(n);
    let useless = |x: i32| [vec![-x, 10 * n], vec![-x, 10 * n + 1]];
    let mut more: Vec<_> = (3..3 + 2 * n).flat_map(useless).collect();
    more.extend((2..100).map(|offset| vec![10 * n, 10 * n + offset]));
    shape.case.formula.extend(more.clone());
    shape.target.as_mut().unwrap().extend(more);
    let on = options(Engine::Scalar);
    let off = changed(&on, |it| it.tuning.hash_images = false);
    assert_saves(1.5, &shape.load(&on), &on, &off);
}

#[test]
fn lanes_are_chosen_and_save_work_where_the_variables_are_few() {
    let (on, off) = (options(Engine::Auto), options(Engine::Scalar));
    let proof = pigeonhole().load(None, &on);
    assert!(core(&proof, &on).work().lane_width.is_some());
    assert_saves(1.5, &proof, &on, &off);
}

#[test]
fn lanes_sweep_the_core_and_the_recent_lemmas_before_the_other_clauses() {
    let mut case = pigeonhole();
    let useless = |index| vec![100 + index % 20, 120 + index / 20 % 20, 140 + index / 400];
    case.formula.extend((0..8000).map(useless));
    let on = options(Engine::Lanes);
    let proof = case.load(None, &on);
    let plain = changed(&on, |it| it.propagation = Propagation::Plain);
    assert_saves(1.1, &proof, &on, &plain);
    let core_only = changed(&on, |it| it.tuning.recent_lemmas = 0);
    assert_saves(1.1, &proof, &on, &core_only);
}

#[test]
fn where_all_live_clauses_are_goals_those_that_hints_name_are_swept_first() {
    // Each lemma needs a whole chain, whose links stand in an order that takes many sweeps.
    let (lemmas, start, end) = (2000, 3000, 3040);
    let links = (start..end).step_by(2).chain((start + 1..end).step_by(2));
    let mut formula: Vec<_> = links.map(|link| vec![-link, link + 1]).collect();
    let useless = |index| {
        vec![
            4000 + index % 20,
            4020 + index / 20 % 20,
            4040 + index / 400,
        ]
    };
    formula.extend((0..8000).map(useless));
    formula.extend((1..=lemmas).flat_map(|own| [vec![own, start], vec![own, 5000, -end]]));
    let steps = Vec::from_iter((1..=lemmas).map(|own| (StepKind::Add, vec![own, 5000])));
    let mut live = formula.clone();
    live.extend(steps.iter().map(|(_, lemma)| lemma.clone()));

    let (case, off) = (Case { formula, steps }, options(Engine::Lanes));
    let on = changed(&off, |it| it.goal = Goal::LiveClauses);
    let fast = ticks(&case.load(None, &on), &on);
    let slow = ticks(&case.load(Some(&live), &off), &off);
    assert!(fast * 5 <= slow * 4, "{fast} ticks against {slow}");
}
