//! Reads the steps of a proof.
//!
//! | step     | text                    | binary                    | binary LSR, also          |
//! |----------|-------------------------|---------------------------|---------------------------|
//! | addition | `id literals 0 hints 0` | `a id literals 0 hints 0` | `3 id literals 0 hints 0` |
//! | deletion | `id d ids 0`            | `d ids 0`                 | `4 id ids 0`              |
//!
//! In LPR and LSR the literals are `p lemma [p trues [p pairs]]`, where p is the first of them. LPR
//! has no pairs. A text line `id c text`, which frat-rs writes, is a comment.

use crate::error::{Error, Position};
use crate::number::{HINT, ID, LITERAL, is_blank};
use crate::options::Format;
use crate::rules::{Addition, WrittenWitness};
use crate::scanner::Scanner;

const LSR_ADDITION: u8 = 3;
const LSR_DELETION: u8 = 4;

/// A step of a proof.
pub enum Step<'a> {
    /// It adds a lemma.
    Add(Addition<'a>),
    /// It deletes the clauses with these ids, none of which is 0.
    Delete(&'a [u64]),
}

pub struct Proof<'a> {
    scanner: Scanner<'a>,
    format: Format,
    /// Where the latest step starts.
    start: Option<Position>,
    literals: Vec<i32>,
    hints: Vec<i64>,
    ids: Vec<u64>,
}

impl<'a> Proof<'a> {
    pub fn new(scanner: Scanner<'a>, format: Format) -> Self {
        Proof {
            scanner,
            format,
            start: None,
            literals: Vec::new(),
            hints: Vec::new(),
            ids: Vec::new(),
        }
    }

    pub fn scanner(&self) -> &Scanner<'a> {
        &self.scanner
    }

    /// Where the step starts that was read last, or that the proof ends in.
    pub fn start_of_step(&self) -> Position {
        self.start.unwrap_or(self.scanner.position())
    }

    /// The lemma of the latest addition.
    pub fn latest_lemma(&self) -> &[i32] {
        split_witness(&self.literals, self.format).map_or(&[], |(lemma, _)| lemma)
    }

    /// The next step, or `None` at the end. A proof that ends inside a step, or whose stream is
    /// cut, has the problem [`CutOff`](crate::error::Problem::CutOff).
    #[inline(always)]
    pub fn next_step(&mut self) -> Result<Option<Step<'_>>, Error> {
        loop {
            let next = self.skip_solver_output()?;
            if self.start.is_none() && next.is_some_and(|byte| self.starts_binary_step(byte)) {
                self.scanner.switch_to_binary();
            }
            self.start = Some(self.scanner.position());
            match next {
                None if self.scanner.stream_is_cut() => return Err(self.scanner.cut_off()),
                None => return Ok(None),
                Some(marker) if self.scanner.is_binary() => {
                    return self.binary_step(marker).map(Some);
                }
                Some(_) => {}
            }
            let id = self.scanner.number(&ID)?;
            if !self.is_at_numbered_comment()? {
                return self.text_step(id).map(Some);
            }
        }
    }

    /// After an id: whether its line goes on with the word `c`.
    #[inline(always)]
    fn is_at_numbered_comment(&mut self) -> Result<bool, Error> {
        if !self.scanner.at_blank_or_end()? {
            return Ok(false);
        }
        self.scanner.skip_spaces()?;
        Ok(match *self.scanner.look_ahead(2) {
            [b'c'] => true,
            [b'c', next, ..] => is_blank(next),
            _ => false,
        })
    }

    fn starts_binary_step(&self, byte: u8) -> bool {
        match byte {
            b'a' | b'd' => true,
            LSR_ADDITION | LSR_DELETION => self.format == Format::Lsr,
            _ => false,
        }
    }

    /// What an error says was expected where a step may start.
    fn start_of_any_step(&self) -> &'static str {
        match (self.scanner.is_binary(), self.format) {
            (false, _) => ID.name,
            (true, Format::Lsr) => "`a`, `d` or the byte 3 or 4",
            (true, _) => "`a` or `d`",
        }
    }

    /// Skips blanks, comments, and the lines `c`, `s` and `o` that a solver prints. Returns the
    /// byte after them.
    #[inline(always)]
    fn skip_solver_output(&mut self) -> Result<Option<u8>, Error> {
        loop {
            let next = match self.scanner.is_binary() {
                true => self.scanner.skip_blanks()?,
                false => self.scanner.next_word()?,
            };
            match next {
                Some(letter @ (b'c' | b's' | b'o')) => self.skip_solver_line(letter)?,
                _ => return Ok(next),
            }
        }
    }

    fn skip_solver_line(&mut self, letter: u8) -> Result<(), Error> {
        let start = self.scanner.position();
        self.scanner.take(letter)?;
        if !self.scanner.at_blank_or_end()? {
            let taken = char::from(letter).to_string();
            let error = self.scanner.unexpected(self.start_of_any_step(), &taken);
            return Err(error.at(start));
        }
        self.scanner.skip_to_line_feed()
    }

    #[inline(always)]
    fn text_step(&mut self, id: u64) -> Result<Step<'_>, Error> {
        match self.scanner.next_word()? {
            None => Err(self.scanner.cut_off()),
            Some(b'd') => {
                self.scanner.take(b'd')?;
                if !self.scanner.at_word_end()? {
                    return Err(self.scanner.unexpected("`d` or a literal", "d"));
                }
                self.deletion()
            }
            Some(_) => self.addition(id),
        }
    }

    #[inline(always)]
    fn binary_step(&mut self, marker: u8) -> Result<Step<'_>, Error> {
        if !self.starts_binary_step(marker) {
            return Err(self.scanner.unexpected(self.start_of_any_step(), ""));
        }
        self.scanner.take(marker)?;
        if marker == b'd' {
            return self.deletion();
        }
        let id = self.scanner.number(&ID)?;
        match marker {
            LSR_DELETION => self.deletion(),
            _ => self.addition(id),
        }
    }

    fn deletion(&mut self) -> Result<Step<'_>, Error> {
        self.scanner.list(&mut self.ids, &ID)?;
        Ok(Step::Delete(&self.ids))
    }

    fn addition(&mut self, id: u64) -> Result<Step<'_>, Error> {
        let start = self.start_of_step();
        if id == 0 {
            let message = "a lemma cannot have the id 0";
            return Err(self.scanner.malformed(message).at(start));
        }
        self.scanner.list(&mut self.literals, &LITERAL)?;
        self.scanner.list(&mut self.hints, &HINT)?;
        let Some((lemma, witness)) = split_witness(&self.literals, self.format) else {
            let message = "the witness ends in half a pair";
            return Err(self.scanner.malformed(message).at(start));
        };
        Ok(Step::Add(Addition {
            id,
            lemma,
            witness,
            hints: &self.hints,
        }))
    }
}

/// The lemma and the witness among the literals of a step, or `None` if there is half a pair.
fn split_witness(literals: &[i32], format: Format) -> Option<(&[i32], Option<WrittenWitness<'_>>)> {
    let ([pivot, rest @ ..], Format::Lpr | Format::Lsr) = (literals, format) else {
        return Some((literals, None));
    };
    let most_parts = if format == Format::Lsr { 3 } else { 2 };
    let mut parts = rest.splitn(most_parts, |literal| literal == pivot);
    let lemma = &literals[..1 + parts.next().unwrap_or_default().len()];
    let Some(trues) = parts.next() else {
        return Some((lemma, None));
    };
    match parts.next().unwrap_or_default().as_chunks() {
        (pairs, []) => Some((lemma, Some(WrittenWitness { trues, pairs }))),
        _ => None,
    }
}
