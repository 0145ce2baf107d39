//! Explanations in words.

use drat2lrat_elaborator::StepKind::{Add, Delete};
use drat2lrat_elaborator::{Explanation, Format, Options, Proof, Redundancy, Satisfiability};

use crate::support::Case;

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

fn report_in(format: Format, formula: &str, steps: &str) -> String {
    let mut options = Options::default();
    options.format = format;
    explain(formula, steps, &options).to_string()
}

/// The lemma 1 is not RAT here, and holds by the witness 1 -2 3.
const CHOICE: &str = "p cnf 4 5\n1 2 0\n-1 -2 0\n-1 3 0\n-2 4 0\n-3 4 0\n";

#[test]
fn a_step_with_a_witness_is_reported_with_the_candidate_and_its_image() {
    assert_eq!(
        report_in(Format::Dpr, CHOICE, "d -2 4 0\n1 1 -2 3 0\n"),
        "the first invalid step is step 2, at line 2: 1 1 -2 3 0\n\
         the lemma is not RUP, and its witness does not justify it\n\
         with the lemma assumed false, propagation stops at: -1 2 0\n\
         the witness maps the candidate -3 4 0 to the image 4 0\n\
         with the image assumed false too, there is no conflict; propagation adds: -4 -3 0\n\
         the lemma would hold but for this deletion:\n  \
         step 1, at line 1: d -2 4 0\n"
    );
    for (step, line) in [
        (
            "1 1 -2 1 3 -4 0\n",
            "the witness maps the candidate -1 3 0 to the image -4 0\n",
        ),
        (
            "1 1 1 1 3 0\n",
            "no literal of the lemma true, so the lemma is its own candidate\n",
        ),
        (
            "1 1 1 1 1 0\n",
            "the witness maps the candidate 1 0 to the image 1 0\n",
        ),
        (
            "1 1 -2 3 1 -3 4 0\n",
            "the witness gives variable 3 two values\n",
        ),
    ] {
        let report = report_in(Format::Dsr, CHOICE, step);
        assert!(report.contains(line), "{report}");
        assert!(
            report.ends_with("the lemma or its witness is wrong, or a step before it is missing\n")
        );
    }
}

#[test]
fn the_deleted_image_of_a_candidate_is_blamed_although_it_is_a_candidate_too() {
    let formula = "p cnf 7 2\n3 6 7 0\n4 6 7 0\n";
    let report = report_in(Format::Dsr, formula, "d 4 6 7 0\n5 5 5 3 4 4 3 0\n");
    assert!(
        report.ends_with("but for this deletion:\n  step 1, at line 1: d 4 6 7 0\n"),
        "{report}"
    );
}

#[test]
fn a_witness_is_not_looked_at_where_only_rup_is_allowed() {
    let mut options = Options::default();
    (options.format, options.redundancy) = (Format::Dpr, Redundancy::Rup);
    let report = explain(CHOICE, "1 1 -2 3 0\n", &options).to_string();
    assert!(
        report.contains("RAT steps are not allowed") && !report.contains("candidate"),
        "{report}"
    );
}

#[test]
fn the_reading_that_gets_further_is_the_one_explained() {
    // The variable 5 is defined anew, which fails while the deletion of its unit is ignored.
    let formula = "p cnf 5 4\n5 0\n1 2 0\n-1 2 0\n3 4 0\n";
    let steps = "d 5 0\n-5 -3 0\n-2 0\n";
    let report = report_in(Format::Dsr, formula, steps);
    assert!(
        report.starts_with(
            "this is about the proof with every deletion honoured, as it gets further that way\n\
             the first invalid step is step 3, at line 3: -2 0\n"
        ),
        "{report}"
    );
    let report = report_in(Format::Drat, formula, steps);
    assert!(
        report.starts_with("the first invalid step is step 2"),
        "{report}"
    );
    assert!(
        report.contains(
            "although it was deleted, as that was ignored:\n  step 1, at line 1: d 5 0\n"
        ),
        "{report}"
    );
}

#[test]
fn an_original_clause_that_the_formula_lacks_is_reported() {
    assert_eq!(
        report_in(Format::Frat, SQUARE, "o 1 1 2 0\no 2 1 0\na 3 0\n"),
        "the first invalid step is step 2, at line 2: 1 0\n\
         the clause is called original, but the formula does not hold it\n\
         the proof may belong to another formula, or the solver changed the clause as it read it\n"
    );
    let report = report_in(Format::Frat, SQUARE, "o 1 1 2 0\nd 1 1 2 0\no 2 2 1 0\n");
    assert!(
        report.ends_with(
            "the formula held it until this deletion, and no `o` step brings a clause back:\n  \
             step 2, at line 2: d 1 2 0\n"
        ),
        "{report}"
    );
}

#[test]
fn a_missing_clause_of_the_target_is_reported() {
    let report = |steps: &str, target: &str| {
        let (options, target) = (Options::default(), Some(target.as_bytes()));
        let proof = Proof::read(CHOICE.as_bytes(), steps.as_bytes(), target, &options, &());
        proof.unwrap().explain(&options, &()).unwrap().to_string()
    };
    assert_eq!(
        report("d 3 -1 0\n", "p cnf 4 2\n1 2 0\n2 4 0\n"),
        "every lemma is valid\n\
         the first missing clause of the target is clause 2, at line 3: 2 4 0\n\
         the clause is not live at the end of the proof, and not RUP there\n\
         with the clause assumed false, propagation stops at: -2 -4 1 -3 0\n\
         the clause would hold but for this deletion:\n  \
         step 1, at line 1: d -1 3 0\n"
    );
    let unrelated = report("", "p cnf 4 1\n3 0\n");
    assert!(unrelated.ends_with("no deletion is to blame: the proof does not add the clause\n"));
    assert_eq!(report("", "p cnf 4 1\n2 4 0\n"), "every lemma is valid\n");
}

#[test]
fn each_verdict_on_a_proof_of_satisfiability_is_explained() {
    let report = |formula: &str, steps: &str| {
        let options = Options::default();
        let checked = Satisfiability::check(formula.as_bytes(), steps.as_bytes(), &options, &());
        checked.unwrap().explain(&options, &()).unwrap().to_string()
    };
    assert_eq!(
        report(SQUARE, "d 2 1 0\n"),
        "the first invalid step is step 1, at line 1: d 2 1 0\n\
         the deleted clause is not RAT in the clauses that remain\n\
         with the clause assumed false, propagation stops at: -1 -2 0\n\
         each pivot has a candidate whose resolvent is not RUP:\n  \
         pivot 1, candidate -1 2 0, propagation adds: 0\n  \
         pivot 2, candidate 1 -2 0, propagation adds: 0\n\
         no deletion is to blame: clauses that make this one redundant must be added first\n"
    );
    assert_eq!(
        report(SQUARE, "1 0\n"),
        "the first invalid step is step 1, at line 1: 1 0\n\
         propagation conflicts after this addition, so no model is left\n\
         propagation falsifies the clause -1 -2 0 with: 1 2 0\n"
    );
    assert_eq!(
        report("p cnf 1 2\n1 0\n-1 0\n", ""),
        "no step is to blame: the formula has no model\n\
         propagation falsifies the clause -1 0 with: 1 0\n"
    );
    let formula = "p cnf 2 2\n1 2 0\n-1 2 0\n";
    assert_eq!(
        report(formula, "d 1 2 0\n"),
        "every step is valid, but these clauses are left:\n  -1 2 0\n"
    );
    assert_eq!(
        report(formula, "d 1 2 0\nd -1 2 0\n"),
        "every step is valid, and no clause is left\n"
    );
}
