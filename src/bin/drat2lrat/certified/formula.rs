//! Formulas for ACL2 and cake_lpr, which read only a plain layout.
//!
//! A file that the program can read is left exactly as it is. Any other is written again, and
//! then this module and the elaborator's DIMACS reader and writer are among what a user trusts.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use drat2lrat_elaborator::{Batch, DimacsReader, DimacsWriter, Header, Input};
use hashbrown::HashSet;

use super::{CANNOT_WRITE, Kind};

/// cake_lpr allocates for every variable that a header claims.
const MOST_UNUSED_VARIABLES: u64 = 1 << 20;

/// The set of a clause's literals, in the order of their first occurrence. `None` for a tautology.
pub fn as_set(clause: &[i32]) -> Option<Vec<i32>> {
    let mut seen = HashSet::with_capacity(clause.len());
    let set: Vec<_> = (clause.iter().copied().filter(|&lit| seen.insert(lit))).collect();
    (!set.iter().any(|lit| seen.contains(&-lit))).then_some(set)
}

/// What becomes of clauses that a program cannot take.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Clauses {
    AsWritten,
    /// Tautologies are left out, and so are repeats of a literal.
    AsSets,
}

/// A formula as the user wrote it, and how the program gets to see it.
pub struct Formula {
    written: Vec<Box<[i32]>>,
    shown: Clauses,
}

impl Formula {
    /// Reads the file at `path`, and replaces it if `kind` cannot read it.
    pub fn prepare(kind: Kind, path: &Path, input: Input) -> Result<Self> {
        let mut reader = DimacsReader::new(File::open(path)?, input);
        let (declared, mut batch, mut written) = (reader.header()?, Batch::default(), Vec::new());
        while reader.read_batch(&mut batch)? {
            written.extend(batch.steps().map(|step| Box::<[i32]>::from(step.literals)));
        }
        ensure!(
            kind != Kind::Acl2 || written.iter().all(|clause| !clause.is_empty()),
            "ACL2's checker cannot read a formula that holds the empty clause; \
             use --certified=coq or --certified=cake_lpr"
        );

        // cake_lpr takes any clause in the formula, but no tautology as a lemma for the target.
        let is_unfit = |clause: &[i32]| match (kind, input) {
            (Kind::Acl2, _) => as_set(clause).is_none_or(|set| set.len() < clause.len()),
            (_, Input::Target) => as_set(clause).is_none(),
            _ => false,
        };
        let shown = if written.iter().any(|clause| is_unfit(clause)) {
            Clauses::AsSets
        } else {
            Clauses::AsWritten
        };
        let formula = Formula { written, shown };
        let header_fits = kind == Kind::Acl2 || formula.fits(declared);
        if !(shown == Clauses::AsWritten && header_fits && is_plain(kind, path)?) {
            formula.write(path).context(CANNOT_WRITE)?;
        }
        Ok(formula)
    }

    /// Each clause of the user's file, as the program sees it. `None` if it does not.
    pub fn clauses(&self) -> impl Iterator<Item = Option<Vec<i32>>> {
        self.written.iter().map(|clause| match self.shown {
            Clauses::AsWritten => Some(clause.to_vec()),
            Clauses::AsSets => as_set(clause),
        })
    }

    pub fn largest_variable(&self) -> i32 {
        let literals = self.written.iter().flatten();
        literals.map(|lit| lit.abs()).max().unwrap_or(0)
    }

    /// The true counts of what the program sees.
    pub fn header(&self) -> Header {
        Header {
            variables: self.largest_variable().unsigned_abs().into(),
            clauses: self.clauses().flatten().count() as u64,
        }
    }

    fn fits(&self, declared: Header) -> bool {
        let Header { variables, clauses } = self.header();
        let fitting = variables..=variables + MOST_UNUSED_VARIABLES;
        declared.clauses == clauses && fitting.contains(&declared.variables)
    }

    fn write(&self, path: &Path) -> io::Result<()> {
        let mut writer = DimacsWriter::new(File::create(path)?, self.header());
        for clause in self.clauses().flatten() {
            writer.clause(&clause)?;
        }
        writer.finish().map(drop)
    }
}

/// Whether a well-formed DIMACS file has its header and each clause on a line of their own, and
/// nothing else but, for cake_lpr, lines of comment.
fn is_plain(kind: Kind, path: &Path) -> io::Result<bool> {
    let mut file = BufReader::new(File::open(path)?);
    let mut line = Vec::new();
    while file.read_until(b'\n', &mut line)? > 0 {
        let Some(text) = line.strip_suffix(b"\n") else {
            return Ok(false);
        };
        let text = text.strip_suffix(b"\r").unwrap_or(text);
        let words: Vec<_> = (text
            .split(|&byte| byte == b' ')
            .filter(|word| !word.is_empty()))
        .collect();
        let is_plain = match words[..] {
            [b"c", ..] => kind == Kind::CakeLpr,
            [b"p", b"cnf", variables, clauses] => is_number(variables) && is_number(clauses),
            [ref literals @ .., b"0"] => literals.iter().all(|word| is_literal(word)),
            _ => false,
        };
        if !is_plain {
            return Ok(false);
        }
        line.clear();
    }
    Ok(true)
}

fn is_number(word: &[u8]) -> bool {
    word.iter().all(u8::is_ascii_digit)
}

fn is_literal(word: &[u8]) -> bool {
    let digits = word.strip_prefix(b"-").unwrap_or(word);
    is_number(digits) && !digits.starts_with(b"0")
}
