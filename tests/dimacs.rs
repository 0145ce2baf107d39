//! The three readers of DIMACS find the same clauses in a file, or all refuse it.
//!
//! The checkers do not show their clauses, so proofs and targets ask for them.

mod support;

use std::collections::BTreeSet;
use std::fs;

use drat2lrat_checker as checker;
use drat2lrat_elaborator::{Batch, DimacsReader, Error, Input, Position};
use fastrand::Rng;
use support::cases;

type Clause = Vec<i32>;

#[derive(Debug, PartialEq)]
enum Reading {
    Clauses { clauses: Vec<Clause>, warns: bool },
    Refused { line: u64 },
}

/// What a checker says to a formula, an LRAT proof and perhaps a target.
#[derive(Debug, PartialEq)]
enum Answer {
    Success { warns: bool },
    Failure,
    Error { line: u64 },
}

type Checker<'a> = &'a dyn Fn(&[u8], &str, Option<&[u8]>) -> Answer;

fn elaborator(file: &[u8], role: Input) -> Reading {
    let (mut reader, mut batch) = (DimacsReader::new(file, role), Batch::default());
    let mut clauses = Vec::new();
    loop {
        match reader.read_batch(&mut batch) {
            Ok(true) => clauses.extend(batch.steps().map(|step| step.literals.to_vec())),
            Ok(false) => break,
            Err(Error::Syntax {
                position: Position::Line(line),
                ..
            }) => return Reading::Refused { line },
            Err(error) => panic!("{error}"),
        }
    }
    let warns = !reader.warnings().is_empty();
    Reading::Clauses { clauses, warns }
}

fn in_rust(formula: &[u8], proof: &str, mut target: Option<&[u8]>) -> Answer {
    let target = target.as_mut().map(|target| target as _);
    answer(checker::check_with(
        formula,
        proof.as_bytes(),
        target,
        &Default::default(),
    ))
}

fn in_coq(formula: &[u8], proof: &str, mut target: Option<&[u8]>) -> Answer {
    let target = target.as_mut().map(|target| target as _);
    answer(drat2lrat_certified::check_with(
        formula,
        proof.as_bytes(),
        target,
        &Default::default(),
    ))
}

fn answer(result: Result<checker::Report, checker::Error>) -> Answer {
    match result {
        Ok(report) if matches!(report.verdict, checker::Verdict::Refused(_)) => Answer::Failure,
        Ok(report) => Answer::Success {
            warns: !report.warnings.is_empty(),
        },
        Err(error) => match error.position {
            checker::Position::Line(line) => Answer::Error { line },
            checker::Position::Byte(_) => panic!("{error}"),
        },
    }
}

fn spell(clause: &Clause) -> String {
    let literals = clause.iter().map(|literal| format!("{literal} "));
    literals.collect::<String>() + "0"
}

/// These clauses in a file that raises no question.
fn plain<'a>(clauses: impl Iterator<Item = &'a Clause>) -> Vec<u8> {
    let lines = Vec::from_iter(clauses.map(|clause| spell(clause) + "\n"));
    format!("p cnf {} {}\n{}", i32::MAX, lines.len(), lines.concat()).into_bytes()
}

/// The answer to a file that should be refused.
fn refusal(checker: Checker, file: &[u8], role: Input) -> Answer {
    match role {
        Input::Target => checker(b"p cnf 0 0\n", "", Some(file)),
        _ => checker(file, "", None),
    }
}

/// Has the checker show that it reads `file` as `expected`. Of several faults it may name any.
fn assert_reads(checker: Checker, file: &[u8], role: Input, expected: &Reading) {
    let context = format!("as a {role}: {}", file.escape_ascii());
    let (clauses, success) = match *expected {
        Reading::Clauses { ref clauses, warns } => (clauses, Answer::Success { warns }),
        Reading::Refused { .. } => {
            let answer = refusal(checker, file, role);
            assert!(matches!(answer, Answer::Error { .. }), "{context}");
            return;
        }
    };
    let all = plain(clauses.iter());
    if role == Input::Target {
        // These clauses are enough, and each of them is needed.
        assert_eq!(checker(&all, "", Some(file)), success, "{context}");
        let set = |clause: &Clause| BTreeSet::from_iter(clause.clone());
        for needed in clauses {
            let is_other = |other: &&Clause| !other.is_empty() && set(other) != set(needed);
            let answer = checker(&plain(clauses.iter().filter(is_other)), "", Some(file));
            assert_eq!(answer, Answer::Failure, "without {needed:?} {context}");
        }
    } else {
        // Each id stands for its clause, the next one is free, and no other clause is empty.
        let count = clauses.len();
        let copy = |(id, clause)| format!("{} {} {id} 0\n", count + id, spell(clause));
        let proof: String = (1..).zip(clauses).map(copy).collect();
        assert_eq!(checker(file, &proof, Some(&all)), success, "{context}");
        let is_refuted = checker(file, "", None) == success;
        assert_eq!(is_refuted, clauses.iter().any(Vec::is_empty), "{context}");
    }
}

fn unescape(text: &str) -> Vec<u8> {
    let mut pieces = text.split('\\');
    let mut bytes = Vec::from(pieces.next().unwrap());
    for piece in pieces {
        let (byte, length) = match &piece[..1] {
            "n" => (b'\n', 1),
            "r" => (b'\r', 1),
            "t" => (b'\t', 1),
            _ => (u8::from_str_radix(&piece[1..3], 16).unwrap(), 3),
        };
        bytes.push(byte);
        bytes.extend(piece[length..].bytes());
    }
    bytes
}

/// Holds the elaborator and a checker to `tests/cases/dimacs.tsv`.
fn follow_the_table(checker: Checker) {
    let table = fs::read_to_string(cases("dimacs.tsv")).unwrap();
    assert!(table.lines().count() > 100);
    for row in table.lines().skip(1) {
        let row = Vec::from_iter(row.split('\t'));
        let [name, roles, file, result, line, clauses] = row[..] else {
            panic!("{row:?}");
        };
        let file = unescape(file);
        for role in [Input::Formula, Input::Target] {
            if roles != "both" && roles != role.to_string() {
                continue;
            }
            let reading = elaborator(&file, role);
            match &reading {
                Reading::Refused { line: found } => {
                    assert_eq!(result, "refused", "{name}");
                    if let Ok(line) = line.parse() {
                        assert_eq!(*found, line, "{name}");
                        assert_eq!(
                            refusal(checker, &file, role),
                            Answer::Error { line },
                            "{name}"
                        );
                    }
                }
                Reading::Clauses {
                    clauses: found,
                    warns,
                } => {
                    assert_eq!(result, if *warns { "warning" } else { "read" }, "{name}");
                    let found = Vec::from_iter(found.iter().map(spell)).join(" ");
                    assert_eq!(
                        found,
                        clauses.strip_suffix('-').unwrap_or(clauses),
                        "{name}"
                    );
                }
            }
            assert_reads(checker, &file, role, &reading);
        }
    }
}

/// A formula in a random layout, with up to two pieces of damage.
fn random_file(rng: &mut Rng) -> Vec<u8> {
    const GAPS: &str = "\t|  |\n|\r\n|\r| c 1 0\n|c\n|\nc %\r0\n|\n\n";
    const DAMAGE: &str = "|0|00|-0|-|1|-2|+1|%|%%|% c|\n%\n|\r%\r|\n %\t\r\n0\n|c|p|cnf|d|\0|\u{feff}|\
        007|2147483647|-2147483648|4611686018427387904|9223372036854775807|9223372036854775808";
    let pick = |rng: &mut Rng, choices: &'static str| {
        rng.choice(Vec::from_iter(choices.split('|'))).unwrap()
    };

    let count = rng.usize(..6);
    let declared =
        (count + usize::from(rng.u8(..8) == 0)).saturating_sub((rng.u8(..8) == 0).into());
    let mut words = vec!["p".into(), "cnf".into(), "9".into(), declared.to_string()];
    let mut line_ends = vec![words.len()];
    for _ in 0..count {
        let length = rng.usize(..12).div_ceil(3);
        words.extend((0..length).map(|_| (rng.i32(1..=10) * [1, -1][rng.usize(..2)]).to_string()));
        words.push("0".into());
        line_ends.push(words.len());
    }
    for word in ["%", "0"]
        .into_iter()
        .take(rng.usize(..6).saturating_sub(3))
    {
        words.push(word.into());
        line_ends.push(words.len());
    }

    let (line_end, disorder) = (pick(rng, "\n|\n|\n|\r\n|\r"), rng.u8(..4));
    let mut pieces = vec![pick(rng, "||||\u{feff}|c hello\n")];
    for (word, place) in words.iter().zip(1..) {
        let gap = match line_ends.contains(&place) {
            _ if rng.u8(..12) < disorder => pick(rng, GAPS),
            true => line_end,
            false => " ",
        };
        pieces.extend([word, gap]);
    }
    for _ in 0..rng.usize(..3) {
        let place = rng.usize(..pieces.len());
        match rng.u8(..8) {
            0 => pieces.truncate(place + 1),
            1..4 => pieces[place] = pick(rng, DAMAGE),
            _ => drop(pieces.splice(place..place, [" ", pick(rng, DAMAGE), " "])),
        }
    }
    pieces.concat().into_bytes()
}

fn agree_on_random_files(checker: Checker, rounds: u64) {
    let mut refusals = 0;
    for seed in 0..rounds {
        let file = random_file(&mut Rng::with_seed(seed));
        for role in [Input::Formula, Input::Target] {
            let reading = elaborator(&file, role);
            refusals += u64::from(matches!(reading, Reading::Refused { .. }));
            assert_reads(checker, &file, role, &reading);
        }
    }
    assert!(
        (rounds / 2..rounds * 3 / 2).contains(&refusals),
        "{refusals}"
    );
}

#[test]
fn the_elaborator_and_the_checker_follow_the_table() {
    follow_the_table(&in_rust);
}

#[test]
fn the_elaborator_and_the_checker_agree_on_random_files() {
    agree_on_random_files(&in_rust, 20_000);
}

#[test]
fn the_certified_checker_follows_the_table() {
    follow_the_table(&in_coq);
}

#[test]
fn the_elaborator_and_the_certified_checker_agree_on_random_files() {
    agree_on_random_files(&in_coq, 500);
}
