//! Reads the steps of an LRAT proof.
//!
//! | step     | text                    | binary                    |
//! |----------|-------------------------|---------------------------|
//! | addition | `id literals 0 hints 0` | `a id literals 0 hints 0` |
//! | deletion | `id d ids 0`            | `d ids 0`                 |

use crate::error::Result;
use crate::scanner::{Expected, LITERAL, Scanner};

const ID: Expected = Expected(0, i64::MAX, "a clause id up to 9223372036854775807");
const HINT: Expected = Expected(-i64::MAX, i64::MAX, "a hint up to 9223372036854775807");

pub enum Step {
    /// With the id of its lemma.
    Add(u64),
    Delete,
    /// There are no more steps.
    End,
}

/// Reads a step from its first byte on. `ids` gets the hints, or the clauses to delete.
pub fn read_step(scanner: &mut Scanner, lemma: &mut Vec<i64>, ids: &mut Vec<i64>) -> Result<Step> {
    let id = match scanner.peek() {
        None => return scanner.finish().map(|()| Step::End),
        _ if scanner.is_text() || scanner.take(b'a') => scanner.number(&ID)?,
        _ if scanner.take(b'd') => return scanner.list(ids, &ID).map(|()| Step::Delete),
        _ => return Err(scanner.unexpected("`a` or `d`", "")),
    };
    if scanner.is_text() && scanner.peek_token()? == Some(b'd') && scanner.take(b'd') {
        return match scanner.at_word_end() {
            true => scanner.list(ids, &ID).map(|()| Step::Delete),
            false => Err(scanner.unexpected("`d` or a literal", "d")),
        };
    }
    if id == 0 {
        return Err(scanner.malformed("a lemma cannot have the id 0"));
    }
    scanner.list(lemma, &LITERAL)?;
    scanner.list(ids, &HINT)?;
    Ok(Step::Add(id.unsigned_abs()))
}

/// Guesses from its start whether a proof is DRAT. Only the message for a bad proof depends on it.
pub fn looks_like_drat(start: &[u8]) -> bool {
    if start.contains(&0) {
        // A step starts after each zero byte, where in LRAT hints follow a lemma.
        let steps = start.split_inclusive(|&byte| byte == 0).map(|step| step[0]);
        return steps.clone().all(|kind| b"ad".contains(&kind))
            && steps.rev().skip(1).any(|kind| kind == b'a');
    }
    // Each whole line has one 0, at its end, and no `d` after an id.
    let is_drat = |line: &str| {
        let mut words = line.trim_start_matches('d').split_whitespace().rev();
        words.next() == Some("0") && words.all(|word| word != "0" && word != "d")
    };
    let text = String::from_utf8_lossy(start);
    let is_step = |line: &&str| line.ends_with('\n') && !line.starts_with(['c', 's', '\r', '\n']);
    let mut lines = text.split_inclusive('\n').filter(is_step);
    lines.next().is_some_and(is_drat) && lines.all(is_drat)
}
