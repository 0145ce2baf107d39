//! Reads the steps of an LRAT proof.
//!
//! | step     | text                    | binary                    |
//! |----------|-------------------------|---------------------------|
//! | addition | `id literals 0 hints 0` | `a id literals 0 hints 0` |
//! | deletion | `id d ids 0`            | `d ids 0`                 |

use crate::scanner::{Expected, LITERAL, Scanner, is_space};
use crate::{Error, Position, Problem};

const ID: Expected = Expected(0..=i64::MAX, "a clause id up to 9223372036854775807");
const HINT: Expected = Expected(-i64::MAX..=i64::MAX, "a hint up to 9223372036854775807");

pub enum Step<'a> {
    /// An id, a lemma and its hints.
    Add(u64, &'a [i64], &'a [i64]),
    Delete(&'a [i64]),
    /// The proof ends inside this step.
    CutOff,
    /// The proof ends before this step.
    End,
}

pub struct LratReader<'a> {
    scanner: Scanner<'a>,
    /// The error to give instead of a refusal, if the start of the proof looks like DRAT.
    drat: Option<Error>,
    lemma: Vec<i64>,
    ids: Vec<i64>,
}

impl<'a> LratReader<'a> {
    pub fn new(mut scanner: Scanner<'a>) -> Self {
        let drat = is_text_drat(scanner.ahead()) || is_binary_drat(scanner.ahead());
        // Text starts with an id, white space or a comment.
        if let [b'a' | b'd', ..] = scanner.ahead() {
            scanner.position = Position::Byte(0);
        }
        LratReader {
            drat: drat.then(|| scanner.malformed("this looks like DRAT; try `drat2lrat verify`")),
            scanner,
            lemma: Vec::new(),
            ids: Vec::new(),
        }
    }

    /// The next step, and where it starts.
    pub fn next_step(&mut self) -> Result<(Position, Step<'_>), Error> {
        let first = self.scanner.peek_token()?;
        let start = self.scanner.position;
        let step = match first {
            Some(first) => self.read_step(first),
            None if self.scanner.truncated => Ok(Step::CutOff),
            None => Ok(Step::End),
        };
        match step {
            Err(error) if matches!(error.problem, Problem::CutOff) => Ok((start, Step::CutOff)),
            step => Ok((start, step?)),
        }
    }

    fn read_step(&mut self, first: u8) -> Result<Step<'_>, Error> {
        let scanner = &mut self.scanner;
        if !scanner.is_text() && scanner.take_if(|byte| b"ad".contains(&byte))?.is_none() {
            return Err(scanner.unexpected("`a` or `d`", &[first]));
        }
        let binary_deletion = !scanner.is_text() && first == b'd';
        let id = if binary_deletion {
            0
        } else {
            scanner.number(&ID)?
        };
        let text_deletion = scanner.is_text() && scanner.peek_token()? == Some(b'd');
        if text_deletion
            && let word = scanner.word()?
            && word != b"d"
        {
            return Err(scanner.unexpected("`d` or a literal", &word));
        }
        if binary_deletion || text_deletion {
            scanner.list(&mut self.ids, &ID)?;
            return Ok(Step::Delete(&self.ids));
        }
        if id == 0 {
            return Err(scanner.malformed("a lemma cannot have the id 0"));
        }
        scanner.list(&mut self.lemma, &LITERAL)?;
        scanner.list(&mut self.ids, &HINT)?;
        Ok(Step::Add(id.unsigned_abs(), &self.lemma, &self.ids))
    }

    /// For a proof that got nowhere. The guess chooses a message, and never costs a valid proof.
    pub fn rule_out_drat(self) -> Result<(), Error> {
        self.drat.map_or(Ok(()), Err)
    }
}

/// Each whole line of text DRAT has a single 0, at its end, and a `d` at most at its start.
fn is_text_drat(prefix: &[u8]) -> bool {
    let whole = |line: &&[u8]| line.ends_with(b"\n") && !b"cos\r\n".contains(&line[0]);
    let lines = prefix.split_inclusive(|&byte| byte == b'\n').filter(whole);
    let mut verdicts = lines.map(|line| {
        let line = line.trim_ascii();
        let mut words = line
            .strip_prefix(b"d")
            .unwrap_or(line)
            .rsplit(|&byte| is_space(byte));
        words.next() == Some(b"0") && words.all(|word| !matches!(word, b"0" | b"d"))
    });
    !prefix.contains(&0) && verdicts.next() == Some(true) && verdicts.all(|drat| drat)
}

/// In binary DRAT a step starts after each zero byte, where in LRAT hints follow a lemma.
fn is_binary_drat(prefix: &[u8]) -> bool {
    let steps = || prefix.split_inclusive(|&byte| byte == 0);
    steps().all(|step| matches!(step[0], b'a' | b'd'))
        && (prefix == b"a\0" || steps().rev().skip(1).any(|step| step[0] == b'a'))
}
