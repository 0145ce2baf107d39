//! `--explain`, on the screen and in JSON.

mod support;

use serde_json::{Value, json};
use support::{FORMS, Sandbox};

#[test]
fn it_finds_the_first_invalid_step_and_the_deletion_to_blame() {
    let sandbox = Sandbox::with_case("paper-rup");
    let proof = sandbox.text("p.drat");
    sandbox.write("p.drat", format!("c lost too early:\nd 1 2 -3 0\n{proof}"));
    for form in FORMS {
        let command = format!("{form} f.cnf p.drat -U --explain");
        let failure = &sandbox.run(&format!("{command} --json")).exits(1).json()["failure"];
        assert_eq!((&failure["step"], &failure["line"]), (&json!(2), &json!(3)));
        assert_eq!(failure["lemma"], json!([1, 2]));
        let deletion = json!({"step": 1, "line": 2, "clause": [1, 2, -3]});
        assert_eq!(failure["deletion"], deletion);
        let assignment = failure["witness"]["assignment"].as_array().unwrap();
        assert!(assignment.contains(&json!(-1)) && assignment.contains(&json!(-2)));
        let run = sandbox.run(&command);
        run.not_verified()
            .says("c failed at proof line 3\n")
            .says("line 2");
    }
}

#[test]
fn it_lists_absent_deletions_when_there_is_no_conflict() {
    let sandbox = Sandbox::with_case("paper-rup");
    sandbox.write("p.drat", "1 2 0\nd 2 4 0\n1 3");
    let failure = &sandbox.run("f.cnf p.drat --explain --json").json()["failure"];
    assert_eq!(failure["step"], json!(null));
    assert_eq!(failure["cut_off"], true);
    let absent = json!([{"step": 2, "line": 2, "clause": [2, 4]}]);
    assert_eq!(failure["absent_deletions"], absent);
    sandbox.run("f.cnf p.drat --explain").not_verified();
}

/// The object `failure` of a run, which must say these words on the screen.
fn explained(sandbox: &Sandbox, arguments: &str, words: &str) -> Value {
    let command = format!("{arguments} --explain");
    let run = sandbox.run(&command);
    run.not_verified().says(words).never_says("--explain finds");
    sandbox.run(&format!("{command} --json")).exits(1).json()["failure"].take()
}

#[test]
fn it_names_the_candidate_of_a_witness_and_its_image() {
    let formula = "p cnf 4 5\n1 2 0\n-1 -2 0\n-1 3 0\n-2 4 0\n-3 4 0\n";
    let sandbox = Sandbox::with_pair(formula, "");
    for form in FORMS {
        let command = format!("{form} f.cnf p.drat --from dpr -f");
        sandbox.write("p.drat", "1 1 -2 0\n");
        let failure = explained(&sandbox, &command, "the witness maps the candidate");
        let candidate = &failure["witness"]["candidate"];
        assert_eq!(candidate["clause"], json!([-1, 3]));
        assert_eq!(candidate["image"], json!([3]));
        assert_eq!(candidate["is_lemma"], false);

        sandbox.write("p.drat", "1 1 -2 2 0\n");
        let failure = explained(&sandbox, &command, "two values");
        assert_eq!(failure["witness"]["two_values"], 2);
    }
}

#[test]
fn it_blames_a_deletion_for_a_missing_clause_of_the_target() {
    let sandbox = Sandbox::with_pair("p cnf 2 3\n1 2 0\n-1 2 0\n1 -2 0\n", "d 1 -2 0\n");
    sandbox.write("target", "p cnf 2 2\n2 0\n1 0\n");
    for form in FORMS {
        let command = format!("{form} f.cnf p.drat --target target");
        let missing = &explained(&sandbox, &command, "the first missing clause")["missing"];
        assert_eq!(missing["index"], 2);
        assert_eq!(missing["clause"], json!([1]));
        let deletions = json!([{"step": 1, "line": 1, "clause": [1, -2]}]);
        assert_eq!(missing["deletions"], deletions);
    }
}

#[test]
fn it_explains_each_way_in_which_a_proof_of_satisfiability_fails() {
    let sandbox = Sandbox::with_pair("p cnf 2 3\n1 2 0\n-1 2 0\n1 -2 0\n", "");
    let run = |proof, words| {
        sandbox.write("p.drat", proof);
        explained(&sandbox, "f.cnf p.drat -S", words)
    };
    let failure = run("1 0\nd 1 2 0\nd 1 -2 0\n", "these clauses are left");
    assert_eq!(
        failure["left"],
        json!({"count": 2, "clauses": [[-1, 2], [1]]})
    );

    let failure = run("-1 0\n", "propagation falsifies");
    let falsified = &failure["falsified"];
    let assignment = falsified["assignment"].as_array().unwrap();
    let clause = falsified["clause"].as_array().unwrap();
    assert!(!clause.is_empty());
    for lit in clause {
        assert!(assignment.contains(&json!(-lit.as_i64().unwrap())));
    }

    let failure = run("-1 -2 0\nd 1 2 0\n", "the first invalid step is step 2");
    assert_eq!(failure["witness"]["pivots"].as_array().unwrap().len(), 2);
}
