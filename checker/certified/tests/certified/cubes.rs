//! Refutations of cubes, as one claim.

use drat2lrat_certified::{Cube, check_cubes};
use drat2lrat_checker::Options;

use crate::support::{Clause, FULL, Rng, describe, dimacs};

type Round<'a> = (&'a [i32], &'a [usize], &'a str);

fn gives(formula: &str, rounds: &[Round]) -> String {
    let cubes = rounds.iter().map(|&(literals, premises, proof)| {
        Ok(Cube::new(
            literals.to_vec(),
            premises.to_vec(),
            proof.as_bytes(),
        ))
    });
    describe(check_cubes(formula.as_bytes(), cubes, &Options::default()))
}

const TRUE: Round = (&[1], &[], "6 0 5 2 4 0");
const FALSE: Round = (&[-1], &[], "6 0 5 1 3 0");
const COVER: Round = (&[], &[0, 1], "7 0 5 6 0");

#[test]
fn each_round_starts_from_the_whole_formula_and_from_nothing_else() {
    let deletes = (&[1][..], &[][..], "5 d 1 3 0 6 2 0 5 2 0 7 0 5 6 4 0");
    assert_eq!(gives(FULL, &[deletes, FALSE, COVER]), "refuted");
    // Neither the unit of the first cube nor its lemma is there for the second.
    for hints in ["6 4", "2 4"] {
        let proof = format!("9 0 5 {hints} 0");
        assert!(gives(FULL, &[deletes, (&[3], &[], &proof)]).starts_with("step 1 (line 1): hint"));
    }
}

#[test]
fn a_cube_that_is_not_proved_is_no_premise() {
    let not_live = "step 1 (line 1): hint 6 is not a live clause";
    assert_eq!(gives(FULL, &[TRUE, COVER]), not_live);
    assert_eq!(
        gives(FULL, &[TRUE, (&[], &[0, usize::MAX], COVER.2)]),
        not_live
    );
    let unfinished = "the proof does not add the empty clause";
    assert_eq!(gives(FULL, &[TRUE, (&[-1], &[], ""), COVER]), unfinished);
}

#[test]
fn only_the_empty_cube_ends_the_claim() {
    for rounds in [&[][..], &[TRUE, FALSE]] {
        assert_eq!(gives(FULL, rounds), "the cubes do not end in the empty one");
    }
    let error = "Proof, a cube holds 0, which is no literal";
    assert_eq!(gives(FULL, &[(&[1, 0], &[], "")]), error);
}

#[test]
fn a_cube_may_repeat_a_literal_contradict_itself_or_have_new_variables() {
    let rounds: [Round; 4] = [
        (&[7, -7], &[], "9 0 5 6 0"),
        (&[1, 1, 2147483647], &[], "9 0 5 2 4 0"),
        (&[1], &[1], "9 0 5 6 2 4 0"),
        (&[], &[2], "9 0 5 1 3 0"),
    ];
    assert_eq!(gives(FULL, &rounds), "refuted");
}

#[test]
fn a_rat_step_must_hold_against_the_cube_and_the_premises() {
    let satisfiable = "p cnf 2 1\n-1 0\n";
    let against_the_cube = gives(satisfiable, &[(&[2], &[], "3 -2 0 0 4 0 2 3 0")]);
    assert!(against_the_cube.ends_with("candidate 2 is left out"));
    let rounds: [Round; 2] = [(&[1], &[], "3 0 1 2 0"), (&[], &[0], "3 d 1 0 3 1 0 0")];
    assert!(gives(satisfiable, &rounds).ends_with("candidate 2 is left out"));
}

/// Splits on every variable. A leaf names a clause that it falsifies, or else any clause.
fn split(formula: &[Clause], cube: Vec<i32>, rounds: &mut Vec<(Vec<i32>, Vec<usize>, String)>) {
    let (premises, hints) = if cube.len() == 3 {
        let is_false = |clause: &Clause| clause.iter().all(|literal| cube.contains(&-literal));
        let id = 1 + formula.iter().position(is_false).unwrap_or(0);
        (vec![], id.to_string())
    } else {
        let variable = cube.len() as i32 + 1;
        let parts = [variable, -variable].map(|literal| {
            split(formula, [&cube[..], &[literal]].concat(), rounds);
            rounds.len() - 1
        });
        let first = formula.len() + cube.len() + 1;
        (parts.to_vec(), format!("{first} {}", first + 1))
    };
    let units = String::from_iter((1..=cube.len()).map(|n| format!("{} ", formula.len() + n)));
    rounds.push((cube, premises, format!("99 0 {units}{hints} 0")));
}

#[test]
fn a_full_split_passes_exactly_for_the_unsatisfiable_formulas() {
    let mut rng = Rng(5);
    let mut refuted = 0;
    for _ in 0..500 {
        let mut literal = || rng.pick(&[1, -1, 2, -2, 3, -3]);
        let formula = Vec::from_iter((0..9).map(|_| vec![literal(), literal()]));
        let is_true = |bits: i32, it: i32| (bits >> (it.abs() - 1) & 1 == 1) == (it > 0);
        let is_model = |bits| (formula.iter()).all(|it| it.iter().any(|&it| is_true(bits, it)));

        let mut rounds = Vec::new();
        split(&formula, Vec::new(), &mut rounds);
        let rounds = Vec::from_iter(rounds.iter().map(|it| (&it.0[..], &it.1[..], &it.2[..])));
        let is_refuted = gives(&dimacs(&formula), &rounds) == "refuted";
        assert_eq!(is_refuted, !(0..8).any(is_model), "{formula:?}");
        refuted += usize::from(is_refuted);
    }
    assert!((50..450).contains(&refuted), "{refuted}");
}
