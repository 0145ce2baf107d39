//! The standalone program on large inputs, under limits on its memory and its processor time.

use std::io::{self, Write};
use std::process::Command;

use crate::subject::PROGRAM;
use crate::support::REFUTATION;
use crate::support::program::{folder, outcome, says};

/// Runs in this many MB of address space, and 60 s of processor time.
#[track_caller]
fn run_within(
    megabytes: u32,
    arguments: &str,
    feed: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> (i32, String, String) {
    let script = format!(
        "ulimit -v {}; ulimit -t 60; exec \"$0\" \"$@\"",
        megabytes << 10
    );
    let name = format!("limits-{}", std::panic::Location::caller().line());
    let mut command = Command::new("sh");
    command
        .current_dir(folder(&name))
        .args(["-c", &script, PROGRAM]);
    outcome(command.args(arguments.split(' ')), feed)
}

/// Checks the steps of `feed`, and then a refutation of `full`.
#[track_caller]
fn verifies_within(
    megabytes: u32,
    arguments: &str,
    feed: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) {
    let feed = |out: &mut dyn Write| {
        feed(out)?;
        out.write_all(REFUTATION.as_bytes())
    };
    assert_eq!(
        run_within(megabytes, arguments, feed),
        says(0, "s VERIFIED\n")
    );
}

#[test]
fn memory_follows_the_live_clauses_and_not_the_size_of_numbers() {
    verifies_within(24, "full", |out| {
        for n in 1..1_000_000_u64 {
            let (id, variable) = (n << 40, (1 + n % 1000) << 21);
            writeln!(out, "{id} 2 {variable} 2147483647 0 1 2 0 {id} d {id} 0")?;
        }
        Ok(())
    });
}

#[test]
fn variables_that_are_gone_take_no_memory() {
    verifies_within(24, "full", |out| {
        (3..1_000_000).try_for_each(|variable| writeln!(out, "7 {variable} 1 0 0 7 d 7 0"))
    });
}

#[test]
fn a_long_witness_looks_at_a_long_clause_once() {
    verifies_within(400, "full --from lpr", |out| {
        let literals = |sign| String::from_iter((10..500_000).map(|it| format!("{} ", sign * it)));
        // The witness makes all literals of clause 7 false but the last.
        writeln!(out, "7 {}3 0 0", literals(1))?;
        writeln!(out, "8 3 3 {}0 0", literals(-1))
    });
}

#[test]
fn a_huge_comment_takes_no_memory() {
    verifies_within(24, "full", |out| {
        let megabyte = "c".repeat(1 << 20);
        (0..64).try_for_each(|_| out.write_all(megabyte.as_bytes()))?;
        writeln!(out)
    });
}

#[test]
fn a_huge_clause_and_many_copies_take_linear_time() {
    verifies_within(400, "full", |out| {
        write!(out, "7")?;
        (2..1_000_000).try_for_each(|literal| write!(out, " {literal} {literal}"))?;
        writeln!(out, " 0 1 2 0")?;
        // All these ids agree in their low bits, and all are candidates of the last step.
        let mut ids = (1..500_000_u64).map(|n| n << 32);
        ids.clone()
            .try_for_each(|id| writeln!(out, "{id} 1000000 1 -1 0 0"))?;
        write!(out, "8 -1000000 0")?;
        ids.try_for_each(|id| write!(out, " -{id}"))?;
        writeln!(out, " 0")
    });
}

#[test]
fn a_witness_costs_no_scan_of_all_clauses_and_no_memory_for_the_dead() {
    verifies_within(40, "full --from lpr", |out| {
        (100..100_000).try_for_each(|id| writeln!(out, "{id} 1 2 0 1 0"))?;
        // No group names clause 7, so in each step the checker must see that it is satisfied.
        writeln!(out, "7 -3 4 0 0")?;
        let long = "11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 -3";
        (0..250_000).try_for_each(|_| writeln!(out, "8 3 3 4 0 0 0 d 8 0 8 4 {long} 0 7 0 0 d 8 0"))
    });
}

#[test]
fn memory_that_is_refused_anywhere_is_a_memout() {
    type Piece = fn(u32) -> String;
    let cases: [(&str, &str, Piece); 9] = [
        ("- refutation", "p cnf 1 1\n", |_| "1 1 1 1 1 1 1 1 ".into()),
        ("- refutation", "p cnf 1 1\n", |_| {
            "1 2 3 4 5 6 7 8 9 0\n".into()
        }),
        ("- refutation", "p cnf 1 1\n", |n| format!("{n} 0\n")),
        ("full refutation --target -", "p cnf 1 1\n", |_| {
            "1 2 0\n".into()
        }),
        ("full", "5 1 0 ", |_| "1 1 1 1 1 1 1 1 ".into()),
        ("full", "5 d ", |_| "1 1 1 1 1 1 1 1 ".into()),
        ("full", "", |n| {
            format!("{} 1 2 0 1 0\n", u64::from(n) << 32)
        }),
        ("full --from lsr", "", |n| format!("{n} 1 2 1 {n} 0 1 0\n")),
        ("full --from lsr", "7 -3 4 0 0\n", |n| {
            format!("{n} 3 {n} 3 4 0 0\n")
        }),
    ];
    for (arguments, start, piece) in cases {
        for megabytes in [14, 17] {
            let feed = |out: &mut dyn Write| {
                write!(out, "{start}")?;
                (10..5_000_000).try_for_each(|n| write!(out, "{}", piece(n)))
            };
            let outcome = run_within(megabytes, arguments, feed);
            assert_eq!(outcome, says(3, "s MEMOUT\n"), "{start}{}", piece(10));
        }
    }
}
