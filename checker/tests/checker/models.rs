//! Reading a model, and judging it.

use drat2lrat_checker::{Input, read_model};

use crate::subject::check_model;
use crate::support::{Rng, dimacs};

fn judged(formula: &str, model: &[i32], assumptions: &[i32]) -> String {
    match check_model(formula.as_bytes(), model, assumptions).map(|report| report.outcome) {
        Ok(Ok(())) => "satisfied".into(),
        Ok(Err(refusal)) => refusal.to_string(),
        Err(error) => error.to_string(),
    }
}

#[test]
fn a_model_is_read_from_a_solvers_output_or_a_bare_list() {
    for file in [
        "c v 7\ns SATISFIABLE\nv 1 -2\nv 3 0\n",
        "solved in\n7 seconds\n-\nv\t1 -2 3\r\nversion 9\r\nv 0",
        "SAT\n1 -2 3 0\n",
        "\u{feff}1 c one\n-2\n\n  3",
    ] {
        assert_eq!(read_model(file.as_bytes()).unwrap(), [1, -2, 3], "{file}");
    }
    assert_eq!(read_model("s UNSATISFIABLE\n".as_bytes()).unwrap(), []);
}

#[test]
fn a_word_that_is_no_literal_is_an_error_with_its_line() {
    for (file, word) in [
        ("v 1\nv 2 x 0", "x"),
        ("1\n2147483648", "2147483648"),
        ("1\nUNSAT\nother", "UNSAT"),
        ("v\nv 1 -", "-"),
    ] {
        let error = read_model(file.as_bytes()).unwrap_err();
        let message = format!("line 2: expected a literal up to 2147483647, found `{word}`");
        assert_eq!((error.input, error.to_string()), (Input::Proof, message));
    }
}

#[test]
fn each_fault_of_a_model_is_named() {
    let formula = "p cnf 4 3\n1 2 0\n-1 3 0\n4 -4 0\n";
    assert_eq!(judged(formula, &[1, 3, 3, i32::MAX], &[3]), "satisfied");
    for (model, assumptions, message) in [
        (&[1, -1, 3][..], &[][..], "the model holds both 1 and -1"),
        (
            &[1, 2],
            &[],
            "the model does not satisfy clause 2, at line 3",
        ),
        (
            &[1, 3],
            &[-2],
            "the model does not satisfy the assumption -2",
        ),
        (&[1, 0], &[], "the model holds 0, which is no literal"),
        (&[1, 3], &[0], "cannot assume 0: it is no literal"),
    ] {
        assert_eq!(judged(formula, model, assumptions), message);
    }
}

#[test]
fn a_formula_that_may_have_lost_clauses_is_an_error() {
    let lost = judged("p cnf 1 2\n1 0\n", &[1], &[]);
    assert!(
        lost.ends_with("that lost clauses proves too little"),
        "{lost}"
    );
    let trailer = judged("p cnf 1 1\n1 0\n%\n-1 0\n", &[1], &[]);
    assert!(trailer.contains("only 0 after the line `%`"), "{trailer}");
    assert_eq!(judged("p cnf 1 1\n1 0\n1 0\n", &[1], &[]), "satisfied");
}

#[test]
fn a_partial_model_passes_exactly_if_every_completion_satisfies_the_formula() {
    let mut rng = Rng(1);
    let mut passed = 0;
    for _ in 0..3000 {
        let mut literals = |most| {
            let count = 1 + rng.below(most);
            Vec::from_iter((0..count).map(|_| rng.pick(&[1, -1, 2, -2, 3, -3])))
        };
        let (formula, model) = ([literals(4), literals(4)], literals(3));
        let is_true = |bits: i32, it: i32| (bits >> (it.abs() - 1) & 1 == 1) == (it > 0);
        let completions =
            Vec::from_iter((0..8).filter(|&bits| model.iter().all(|&it| is_true(bits, it))));
        let satisfies =
            |&bits: &i32| (formula.iter()).all(|clause| clause.iter().any(|&it| is_true(bits, it)));
        let expected = !completions.is_empty() && completions.iter().all(satisfies);
        let is_accepted = judged(&dimacs(&formula), &model, &[]) == "satisfied";
        assert_eq!(is_accepted, expected, "{formula:?} {model:?}");
        passed += usize::from(expected);
    }
    assert!((500..2500).contains(&passed), "{passed}");
}
