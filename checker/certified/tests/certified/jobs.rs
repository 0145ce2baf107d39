//! Jobs of each kind, as another process sends them.

use std::process::Command;

use drat2lrat_certified::job::{self, Job, Kind, Reply};
use drat2lrat_checker::{Format, Input};

use crate::subject::PROGRAM;
use crate::support::program::{outcome, says};
use crate::support::{FULL, REFUTATION};

/// Each section comes in pieces of three bytes.
fn stream(kind: Kind, sections: &[&str]) -> Vec<u8> {
    let format = Format::Lrat;
    let (header, mut stream) = (Job { kind, format }.header(), Vec::new());
    for section in [&header[..]].iter().chain(sections) {
        for piece in section.as_bytes().chunks(3) {
            job::write_piece(&mut stream, piece).unwrap();
        }
        job::end_section(&mut stream).unwrap();
    }
    stream
}

fn replies(stream: &[u8]) -> String {
    let mut replies = Vec::new();
    job::serve(stream, &mut replies).unwrap();
    let replies = String::from_utf8(replies).unwrap();
    assert!(
        replies
            .split_inclusive('\n')
            .all(|line| Reply::parse(line).is_some())
    );
    replies
}

const IMPLICATION: &str = "p cnf 2 1\n-1 2 0\n";

#[test]
fn each_kind_of_job_is_accepted_and_refused() {
    let gives = |kind, sections: &[&str]| replies(&stream(kind, sections));
    let refutation = |assumed| gives(Kind::Refutation, &[assumed, IMPLICATION, "4 0 2 3 1 0"]);
    assert_eq!(refutation("1 -2"), "accepted 1 0 1 0\n");
    assert!(refutation("1 2").starts_with("refused step 1 (line 1): "));

    let reach = |target| gives(Kind::Transformation, &["", IMPLICATION, target, ""]);
    assert_eq!(reach(IMPLICATION), "accepted 1 0 0 0\n");
    assert!(reach(FULL).starts_with("refused the target's clause at line 2"));
    assert!(matches!(
        Reply::parse(&reach("p")),
        Some(Reply::Malformed(Input::Target, _))
    ));

    let with = |extra| {
        gives(
            Kind::RefutationWithExtra,
            &["1", IMPLICATION, extra, "4 0 2 3 1 0"],
        )
    };
    assert_eq!(with("p cnf 2 1 -2 0"), "accepted 1 1 1 0\n");
    assert!(with("p cnf 2 1 2 0").starts_with("refused "));

    let model = |literals| gives(Kind::Model, &["1", IMPLICATION, literals]);
    assert_eq!(model("1 2"), "accepted 1 0 0 0\n");
    assert!(model("-1").starts_with("refused the model does not satisfy the assumption 1"));
}

#[test]
fn each_cube_gets_a_reply_of_its_own() {
    let gives = |second| {
        let first = [
            "",
            FULL,
            "1",
            "",
            "LRAT",
            "6 0 5 2 4 0\nanything may follow",
        ];
        let rest = ["-1", "", "LSR", second, "", "0 1", "LRAT", "7 0 5 6 0"];
        replies(&stream(Kind::Cubes, &[&first[..], &rest].concat()))
    };
    assert_eq!(
        gives("6 0 5 1 3 0"),
        "cube-proved\ncube-proved\naccepted 4 0 3 0\n"
    );
    // Only the second cube's format has witnesses. As LRAT, this lemma would repeat a literal.
    assert!(gives("9 3 3 3 4 1 0 0 6 0 5 1 3 0").ends_with("accepted 4 0 4 0\n"));
    assert!(gives("9 3 3 4 -4 0 0").contains("two values"));
    assert!(gives("6 0 5 1 0").starts_with("cube-proved\nrefused step 1 (line 1): "));
}

#[test]
fn a_job_that_is_cut_is_never_a_shorter_file() {
    // Without its last clause, the target would be reached.
    let target = "p cnf 2 1\n-1 2 0\n1 0\n";
    let whole = stream(Kind::Transformation, &["", IMPLICATION, target, ""]);
    for length in 0..whole.len() {
        assert_eq!(
            replies(&whole[..length]),
            "failed the job ends inside a section\n"
        );
    }
    assert!(replies(b"\x01\0\0\0x\0\0\0\0").contains("another release"));
}

#[test]
fn the_program_serves_a_job() {
    let stream = stream(Kind::Refutation, &["", FULL, REFUTATION]);
    let served = outcome(Command::new(PROGRAM).arg(job::ARGUMENT), |it| {
        it.write_all(&stream)
    });
    assert_eq!(served, says(0, "accepted 4 0 2 0\n"));
}
