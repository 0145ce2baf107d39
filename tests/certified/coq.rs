//! `drat2lrat-certified` on its own, and behind `--certified`.

use std::collections::HashSet;
use std::io::Read;
use std::mem;
use std::path::Path;

use drat2lrat_checker::{Refusal, Verdict};
use fastrand::Rng;

use crate::random::Instance;
use crate::support::{Run, Runnable, Sandbox, cases, expected, shared};
use crate::{FORMULA, PROOF, sandbox_with};

const COQ: &str = "drat2lrat-certified";
const FILES: &str = "f.cnf p.lrat";

fn coq(sandbox: &Sandbox, arguments: &str) -> Run {
    sandbox.program(COQ).args(arguments.split(' ')).run()
}

/// The verdict of the Rust checker, if it has one.
fn ours(sandbox: &Sandbox, has_target: bool) -> Option<Verdict> {
    let (formula, proof) = (sandbox.read("f.cnf"), sandbox.read("p.lrat"));
    let target = has_target.then(|| sandbox.read("t.cnf"));
    let mut target = target.as_deref();
    let target = target.as_mut().map(|target| target as &mut dyn Read);
    let report = drat2lrat_checker::check(&formula[..], &proof[..], target);
    report.ok().map(|report| report.verdict)
}

#[track_caller]
fn assert_agrees(run: &Run, ours: &Option<Verdict>) {
    match ours {
        Some(Verdict::Refuted) => run.verified(),
        Some(Verdict::Transformed) => run.transformed(),
        Some(Verdict::Refused(Refusal::InvalidStep { step, position, .. })) => run
            .not_verified()
            .says(&format!("c step {step} ({position}): ")),
        Some(Verdict::Refused(_)) => run.not_verified(),
        // What ours takes for DRAT, and calls an error, may be just a wrong proof to the other.
        None if run.status.code() == Some(1) => run.not_verified(),
        None => run.fails("drat2lrat-certified: "),
    };
}

fn gives_the_verdicts_of(folder: &Path) {
    let sandbox = Sandbox::new();
    for row in expected(folder) {
        let files = ["cnf", "lrat"].map(|extension| folder.join(format!("{}.{extension}", row[0])));
        let alone = sandbox.program(COQ).args(&files).run();
        match &row[1][..] {
            "error" => alone.fails("looks like DRAT"),
            verdict => alone.gives(verdict),
        };
        sandbox
            .command("check --certified")
            .args(files)
            .run()
            .gives(&row[1]);
    }
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_gives_the_verdicts_of_the_cases() {
    gives_the_verdicts_of(&cases("lrat"));
}

#[test]
#[ignore = "needs drat2lrat-certified and DRAT2LRAT_SHARED"]
fn coq_gives_the_verdicts_of_the_public_proofs() {
    gives_the_verdicts_of(&shared("public/lrat"));
}

#[test]
#[ignore = "needs drat2lrat-certified and DRAT2LRAT_SHARED"]
fn coq_checks_the_pythagorean_transformation() {
    let [formula, proof, target] = ["cnf", "lrat", "target.cnf"]
        .map(|extension| shared(&format!("entail/pythagorean.{extension}.xz")));
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("check --certified");
    command.args([formula, proof]).arg("--target").arg(target);
    command.run().transformed().says("c certified by coq");
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_agrees_with_the_rust_checker_on_valid_and_mutated_proofs() {
    let (mut rng, sandbox) = (Rng::with_seed(3), Sandbox::new());
    let mut reasons = HashSet::new();
    for _ in 0..250 {
        let mut valid = Instance::new(&mut rng);
        valid.spread_variables(&mut rng);
        coq(&sandbox, valid.write(&sandbox)).exits(0);
        for _ in 0..6 {
            let mut mutant = valid.clone();
            mutant.mutate(&mut rng);
            let run = coq(&sandbox, mutant.write(&sandbox));
            let ours = ours(&sandbox, mutant.has_target());
            assert_agrees(&run, &ours);
            if let Some(Verdict::Refused(Refusal::InvalidStep { reason, .. })) = ours {
                reasons.insert(mem::discriminant(&reason));
            }
        }
    }
    assert_eq!(reasons.len(), 8, "the mutants must break every rule");
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_agrees_with_the_rust_checker_on_damaged_bytes() {
    let (mut rng, sandbox) = (Rng::with_seed(4), Sandbox::new());
    for _ in 0..1500 {
        let instance = Instance::new(&mut rng);
        let arguments = instance.write(&sandbox);
        let files = arguments.split(' ').filter(|word| !word.starts_with('-'));
        let name = rng.choice(files.collect::<Vec<_>>()).unwrap();
        let mut bytes = sandbox.read(name);
        let at = rng.usize(..=bytes.len());
        let byte = *rng.choice(b" \t\r\n-+0019%acdp\0\x01\x80\xff").unwrap();
        match rng.u8(0..4) {
            0 => bytes.truncate(at),
            1 if at < bytes.len() => bytes[at] = byte,
            _ => bytes.insert(at, byte),
        }
        sandbox.write(name, bytes);
        assert_agrees(
            &coq(&sandbox, arguments),
            &ours(&sandbox, instance.has_target()),
        );
    }
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_names_the_rule_that_a_step_breaks() {
    for (proof, message) in [
        ("4 2 0 1 2 0", "its id is that of a live clause"),
        (
            "5 2 0 9223372036854775807 0",
            "hint 9223372036854775807 is not live",
        ),
        ("5 0 1 0", "hint 1 is not unit"),
        ("5 0 0", "the empty clause has no pivot"),
        ("5 1 0 -2 1 3 -2 0", "candidate 2 is named twice"),
        ("5 1 0 -9 0", "candidate 9 is not live"),
        ("5 1 0 -1 0", "candidate 1 does not hold the negated pivot"),
        ("5 1 0 -2 0", "the hints of candidate 2 give no conflict"),
        ("5 1 0 -2 1 0", "holds the negated pivot is no candidate"),
        ("5 2 0 1 2 0", "ends without the empty clause"),
        ("5 2 0 1 2", "ends inside a step, at line 1"),
    ] {
        coq(&sandbox_with(FORMULA, proof), FILES)
            .not_verified()
            .says(message);
    }
    let sandbox = sandbox_with(FORMULA, "4 d 3 0");
    let run = coq(&sandbox, "f.cnf p.lrat --target f.cnf");
    run.not_verified()
        .says("clause 3 of the target is not live");
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_names_the_cause_and_place_of_bad_input() {
    for (formula, message) in [
        ("1 2 0\n", "f.cnf: line 1: expected the header"),
        (
            "p cnf 1 1\n1 \x1b",
            r"line 2: expected a literal or the 0 that ends the clause, found '\027'",
        ),
        ("p cnf 1 1\n1", "found the end of the file"),
        ("p cnf 1 1\n1-2 0", "expected a space"),
        ("p cnf 1 1\n1 -0", "-0 is no literal"),
        ("p cnf 1 1\n2147483648 0", "above the limit of 2147483647"),
        ("p cnf 1 1\n% 1 0", "the end of the line after '%'"),
        ("p cnf 1 1\rc note\r1 0\r", "lines end in CR alone"),
    ] {
        coq(&sandbox_with(formula, PROOF), FILES).fails(message);
    }
    for (proof, message) in [
        (
            &b"9223372036854775808 0 0"[..],
            "p.lrat: line 1: a number is above the limit of 2^63 - 1",
        ),
        (
            b"d\xff\xff\xff\xff\xff\xff\xff\xff\xff\x02",
            "byte 11: a number is above the limit",
        ),
        (b"5 2147483648 0 0", "a variable is above the limit"),
        (b"5 -0", "-0 is neither"),
        (b"5 x", "expected a number, found 'x'"),
        (b"-1 2 0", "a negative id"),
        (b"0 1 0 0", "0 is not an id"),
        (b"d\0x", "byte 2: expected 'a' or 'd', found 'x'"),
    ] {
        coq(&sandbox_with(FORMULA, proof), FILES).fails(message);
    }
    let sandbox = sandbox_with(FORMULA.replace("4", "5"), PROOF);
    coq(&sandbox, FILES)
        .verified()
        .says("c WARNING: f.cnf: the header announces 5 clauses");
    for (arguments, message) in [
        (
            "f.cnf p.lrat --target f.cnf",
            "announces 5 clauses, but there are 4",
        ),
        ("f.cnf absent", "absent: No such file"),
        ("f.cnf .", ".: cannot read"),
        ("f.cnf", "expected a formula and a proof"),
        ("f.cnf p.lrat --quick", "unexpected \"--quick\""),
        ("- -", "only one input can be standard input"),
    ] {
        coq(&sandbox, arguments).fails(message);
    }
    coq(&sandbox, "--help").exits(0).says("usage: ");
}

/// More literals than a primitive array has cells, and far more than a stack has frames.
#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_takes_a_clause_of_millions_of_literals() {
    let long: String = (1..=2_200_000)
        .map(|variable| format!("{variable} "))
        .collect();
    let sandbox = sandbox_with(
        format!("p cnf 2200000 1\n{long}0\n"),
        format!("2 {long}0 1 0\n2 d 1 0\n3 -2200000 -1 0 -2 0\n"),
    );
    coq(&sandbox, "f.cnf p.lrat --target f.cnf").transformed();
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn verify_with_coq_gives_the_verdicts_of_the_drat_cases() {
    for row in expected(&cases("drat")) {
        let run = Sandbox::with_case(&row[0]).run("verify f.cnf p.drat --certified");
        run.gives(&row[1]);
        assert_eq!(
            run.stdout.contains("c certified by coq"),
            row[1] == "verified",
            "{run}"
        );
    }
}

#[test]
#[ignore = "needs drat2lrat-certified and DRAT2LRAT_SHARED"]
fn coq_certifies_a_solvers_proof_whole_and_in_parts() {
    let files =
        ["cnf", "drat"].map(|extension| shared(&format!("bench/longmult15.{extension}.xz")));
    let sandbox = Sandbox::new();
    for options in ["", "--parts 3 --work parts"] {
        let mut command = sandbox.command(&format!("verify --certified {options}"));
        command.args(&files).run().verified();
    }
    sandbox
        .command("join --certified=coq")
        .arg(&files[0])
        .arg("parts")
        .run()
        .verified();
}
