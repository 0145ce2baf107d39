//! Each message of `drat2lrat-certified`.

use super::program::{COQ, FILES, coq};
use crate::{FORMULA, PROOF, sandbox_with};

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
        ("c nothing", "the proof is empty"),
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
        (b"5 - 1", "expected a number, found ' '"),
        (b"5 1 0 d 1 0", "this looks like DRAT"),
        (b"sat\n", "line 1: expected a number, found 's'"),
        (b"5 d 0\rc note\r", "lines end in CR alone"),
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
        ("f.cnf p.lrat p.lrat", "expected a formula and a proof"),
        ("f.cnf p.lrat --from drat", "--from takes lrat, lpr or lsr"),
        ("f.cnf p.lrat --assume", "unexpected \"--assume\""),
        (
            "f.cnf p.lrat --assume 1 --target f.cnf",
            "cannot be used with --target",
        ),
        ("f.cnf p.lrat --quick", "unexpected \"--quick\""),
        ("- -", "only one input can be standard input"),
    ] {
        coq(&sandbox, arguments).fails(message);
    }
    coq(&sandbox, "--help").exits(0).says("usage: ");
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_names_what_is_wrong_with_a_witness() {
    let run = |proof: &[u8]| coq(&sandbox_with(FORMULA, proof), "f.cnf p.lrat --from lsr");
    for (proof, message) in [
        ("5 1 1 2 -2 0 1 3 0", "the witness gives -2 two values"),
        ("5 1 1 2 1 2 1 0 0", "the witness gives 2 two values"),
        ("5 3 3 1 0 -2 1 2 0", "candidate 4 has no group"),
        ("5 3 3 3 3 4 0 0", "candidate 5 has no group"),
        ("5 3 3 0 -5 0", "candidate 5 is not live"),
        ("5 3 3 0 -1 -1 0", "candidate 1 is named twice"),
        ("5 3 0 -1 0", "candidate 1 does not hold the negated pivot"),
    ] {
        run(proof.as_bytes()).not_verified().says(message);
    }
    run(b"c\n5 1 1 1 2 0 0").fails("line 2: the witness ends in half a pair");
    run(b"\x04\x02\0x").fails("byte 3: expected 'a', 'd' or the byte 3 or 4");
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_names_damage_to_a_formula() {
    for (formula, message) in [
        (
            "p cnf 1 1 0\n1 0\n",
            "line 1: an empty clause on the header's",
        ),
        (
            "p cnf 2 1 2\n1 0\n",
            "line 1: a clause starts on the header's",
        ),
        (
            "p cnf 1 1\n1 0\n0\n",
            "line 3: an empty clause, and the header",
        ),
        ("p cnf 2\n1 2 0\n-2 0\n", "a clause follows its last count"),
        ("p cnf 1 1\n1 0 %\n", "line 2: a '%' must be alone"),
        (
            "p cnf 1 9223372036854775808",
            "limit of 9223372036854775807",
        ),
        ("\u{fefe}p cnf 0 0", "expected a byte-order mark"),
    ] {
        coq(&sandbox_with(formula, PROOF), FILES).fails(message);
    }

    let sandbox = sandbox_with(FORMULA.to_owned() + "%\n0\n1 0\n", PROOF);
    let trailer = "f.cnf: line 8: the line '%' ends the formula, but more than zeros";
    let warning = format!("c WARNING: {trailer}");
    coq(&sandbox, FILES).verified().says(&warning);
    coq(&sandbox, "f.cnf p.lrat --target f.cnf").fails(trailer);

    let run = coq(&sandbox_with(FORMULA.replace("2 4", "1 4"), PROOF), FILES);
    run.verified()
        .says("variable 2 is above the header's count");
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_gives_no_verdict_that_it_cannot_write() {
    let sandbox = sandbox_with(FORMULA, PROOF);
    let run = sandbox.shell(&format!("{COQ} {FILES} >/dev/full"));
    run.fails("cannot write to standard output");
}
