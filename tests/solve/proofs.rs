//! The ways in which a proof can come through the pipe.

use drat2lrat_elaborator::Encoding::{self, Binary, Text};
use drat2lrat_elaborator::{Format, ProofReader, ProofWriter, StepBatch};

use crate::support::{Runnable, Sandbox, expected, shared};
use crate::{FULL, OPEN, SAYS_NO, finding, proving, sandbox, solve, solve_in};

#[test]
fn a_solver_may_replace_the_pipe_by_a_file() {
    let script = format!("rm \"$2\"; {}", proving("2 0\n"));
    solve(FULL, "", &script).unsatisfiable();
}

/// A piece of a proof that is given as text, in an encoding.
fn encoded(text: &str, format: Format, encoding: Encoding) -> Vec<u8> {
    let mut reader = ProofReader::new(text.as_bytes(), format, Some(Text));
    let mut writer = ProofWriter::new(Vec::new(), format, encoding);
    let mut batch = StepBatch::default();
    while reader.read_batch(&mut batch).unwrap() {
        batch.steps().for_each(|step| writer.step(step).unwrap());
    }
    writer.finish().unwrap()
}

#[test]
fn two_writers_may_differ_in_their_encoding_with_no_pause_between_them() {
    let formula = "p cnf 24 9\n1 2 3 0\n1 2 -3 0\n1 -2 3 0\n1 -2 -3 0\n\
                   -1 2 3 0\n-1 2 -3 0\n-1 -2 3 0\n-1 -2 -3 0\n16 24 5 0\n";
    // In binary, the deletion starts with `d`, a space, a 0 and a line feed.
    let drat = ["1 2 0\n1 0\n", "d 16 24 5 0\n2 0\n0\n"];
    let lrat = [
        "10 1 2 0 1 2 0\n11 1 0 10 3 4 0\n",
        "11 d 9 0\n12 2 0 11 5 6 0\n13 0 11 12 7 8 0\n",
    ];
    for (format, [one, two]) in [
        (Format::Drat, drat),
        (Format::Dsr, drat),
        (Format::Lrat, lrat),
    ] {
        for (first, second) in [(Text, Binary), (Binary, Text)] {
            let sandbox = sandbox(formula);
            sandbox.write("one", encoded(one, format, first));
            sandbox.write("two", encoded(two, format, second));
            let options = format!("-W --from {}", format.name());
            // The second script hands both pieces to the pipe in one write.
            for writes in ["cat one > \"$2\"; cat two", "cat one two > both; cat both"] {
                let script = format!("{writes} >> \"$2\"; {SAYS_NO}");
                solve_in(&sandbox, &options, &script).run().unsatisfiable();
            }
        }
    }
}

#[test]
fn only_solve_lets_the_encoding_change() {
    let sandbox = Sandbox::with_pair(FULL, b"d 1 0\nd 2 0\na\x04\0a\0");
    let script = format!("cat p.drat > \"$2\"; {SAYS_NO}");
    solve_in(&sandbox, "", &script).run().unsatisfiable();
    solve_in(&sandbox, "-l out", &script).run().unsatisfiable();
    let run = sandbox.run("verify f.cnf p.drat");
    run.fails("text followed by binary");
}

#[test]
fn a_model_needs_no_proof() {
    let script = format!("echo nonsense > \"$2\"; {}", finding("1 2"));
    assert_eq!(solve(OPEN, "", &script).satisfiable(), [1, 2, 0]);
}

#[test]
fn every_format_is_taken() {
    let frat = "o 1 1 2 0\no 2 -1 2 0\no 3 1 -2 0\no 4 -1 -2 0\na 5 2 0\na 6 0\n";
    solve(FULL, "--from frat", &proving(frat)).unsatisfiable();
    let lrat = proving("5 2 0 1 2 0\n6 0 5 3 4 0\n");
    solve(FULL, "--from lrat", &lrat).unsatisfiable();
    solve(OPEN, "--from lrat", &lrat).unknown(1);

    let sandbox = Sandbox::with_witnesses();
    for format in ["dpr", "dsr"] {
        let script = format!("cat p.{format} > \"$2\"; {SAYS_NO}");
        let run = solve_in(&sandbox, &format!("--from {format}"), &script).run();
        run.unsatisfiable();
        solve_in(&sandbox, "", &script).run().unknown(1);
    }
}

#[test]
fn strict_honours_the_deletion_of_a_unit() {
    let formula = "p cnf 3 5\n3 0\n1 2 -3 0\n-1 2 -3 0\n1 -2 -3 0\n-1 -2 -3 0\n";
    let script = proving("d 3 0\n2 0\n0\n");
    solve(formula, "", &script).unsatisfiable();
    solve(formula, "--strict", &script).unknown(1);
}

#[test]
#[ignore = "needs xz and DRAT2LRAT_SHARED"]
fn the_proofs_of_satsuma_and_kissat_pass() {
    let folder = shared("public/dsr");
    let file = |name: &str, suffix: &str| {
        let names = [format!("{name}.{suffix}"), format!("{name}.{suffix}.xz")];
        let paths = names.map(|name| folder.join(name));
        paths.into_iter().find(|path| path.exists()).unwrap()
    };
    for row in expected(&folder) {
        let (name, verdict) = (&row[0], &row[1]);
        // The text of satsuma is followed by Kissat's binary, which only `solve` takes.
        let is_valid =
            (verdict == "verified" && name.starts_with("satsuma-")) || name == "text-then-binary";
        if !is_valid && verdict != "not-verified" {
            continue;
        }
        for lemmas_in_a_segment in ["", "7"] {
            let mut command = Sandbox::new().command("solve --from dsr");
            command.env("DRAT2LRAT_SEGMENT", lemmas_in_a_segment);
            command.current_dir(&folder).arg(file(name, "cnf"));
            command.args(["--", "sh", "-c", "xz -dcf \"$0\" > \"$2\"; exit 20"]);
            let run = command.arg(file(name, "dsr")).run();
            match is_valid {
                true => run.unsatisfiable(),
                false => run.unknown(1),
            };
        }
    }
}
