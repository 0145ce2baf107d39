//! Formulas for ACL2 and cake_lpr, which read only a plain layout and know neither assumptions nor
//! trusted clauses.
//!
//! A file that the program can read is left exactly as it is. Any other is written again, and
//! then this module and the elaborator's DIMACS reader and writer are among what a user trusts.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use drat2lrat_elaborator::{Header, Input};
use hashbrown::HashSet;

use super::certifier::Certifier;
use super::folder::{cannot_read, cannot_write};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::formula::Formula;

/// cake_lpr allocates for every variable that a header claims.
const MOST_UNUSED_VARIABLES: u64 = 1 << 20;

/// A formula as the program gets to see it.
#[derive(Default)]
pub struct Prepared {
    /// One for each clause of the user's, and `None` if it is a tautology that is left out.
    pub clauses: Vec<Option<Vec<i32>>>,
    pub largest_variable: i32,
}

impl Prepared {
    /// Reads the file at `path`, and replaces it if the program cannot read it or there are
    /// `appended` clauses.
    pub fn new(
        certifier: Certifier,
        path: &Path,
        input: Input,
        appended: Vec<Vec<i32>>,
        control: &Control,
    ) -> Result<Self> {
        let (file, name) = (
            File::open(path).map_err(cannot_read)?,
            format!("the copy of the {input}"),
        );
        let (
            declared,
            Formula {
                clauses: mut written,
                ..
            },
        ) = Formula::read(file, &name, input, control)?;
        let is_extended = !appended.is_empty();
        written.extend(appended);
        if certifier == Certifier::Acl2 && written.iter().any(Vec::is_empty) {
            return Err(Error::Usage(
                "ACL2's checker cannot read a formula that holds the empty clause; \
                 use --certified=coq or --certified=cake_lpr"
                    .into(),
            ));
        }

        // cake_lpr takes any clause in the formula, but no tautology as a lemma for the target.
        let needs_sets = written.iter().any(|clause| match (certifier, input) {
            (Certifier::Acl2, _) => as_set(clause).is_none_or(|set| set.len() < clause.len()),
            (_, Input::Target) => as_set(clause).is_none(),
            _ => false,
        });
        let variables = written.iter().flatten().map(|literal| literal.abs());
        let formula = Prepared {
            largest_variable: variables.max().unwrap_or(0),
            clauses: match needs_sets {
                true => written.iter().map(|clause| as_set(clause)).collect(),
                false => written.into_iter().map(Some).collect(),
            },
        };
        let is_kept = !needs_sets
            && !is_extended
            && (certifier == Certifier::Acl2 || formula.fits(declared))
            && is_plain(certifier, path).map_err(cannot_read)?;
        if !is_kept {
            let shown = Formula::new(formula.clauses.iter().flatten().cloned().collect());
            (File::create(path).and_then(|file| shown.write(file))).map_err(cannot_write)?;
        }
        Ok(formula)
    }

    /// The true counts.
    fn header(&self) -> Header {
        Header {
            variables: self.largest_variable.unsigned_abs().into(),
            clauses: self.clauses.iter().flatten().count() as u64,
        }
    }

    fn fits(&self, declared: Header) -> bool {
        let Header { variables, clauses } = self.header();
        let fitting = variables..=variables + MOST_UNUSED_VARIABLES;
        declared.clauses == clauses && fitting.contains(&declared.variables)
    }
}

/// The set of a clause's literals, in the order of their first occurrence. `None` for a tautology.
fn as_set(clause: &[i32]) -> Option<Vec<i32>> {
    let mut seen = HashSet::with_capacity(clause.len());
    let set: Vec<_> = (clause.iter().copied().filter(|&lit| seen.insert(lit))).collect();
    (!set.iter().any(|lit| seen.contains(&-lit))).then_some(set)
}

/// Whether a well-formed DIMACS file has its header and each clause on a line of their own, and
/// nothing else but, for cake_lpr, lines of comment.
fn is_plain(certifier: Certifier, path: &Path) -> io::Result<bool> {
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
            [b"c", ..] => certifier == Certifier::CakeLpr,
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
