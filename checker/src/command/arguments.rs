//! The command line.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::path::Path;

use crate::error::Input;
use crate::options::{Format, Options};
use crate::scanner::QUOTED;

pub const STANDARD_INPUT: &str = "-";

pub fn usage(name: &str) -> String {
    format!(
        "\
usage: {name} CNF [PROOF] [--target CNF] [--from lrat|lpr|lsr] [--assume LITERALS] [--with CNF]
       {name} CNF --model FILE [--assume LITERALS]
Checks that a text or binary proof refutes a formula, or transforms it into the target.
The proof is LRAT, unless --from or the suffix .lpr or .lsr says otherwise.
--assume \"3 4 -5\" adds unit clauses to the formula, with the ids after its last clause.
--with adds the clauses of a second file, with the ids after those. They are trusted.
--model checks that a solver's output, or a list of literals, satisfies the formula.
A missing PROOF, or `-` for one file, is standard input.
Exits 0 if verified, 1 if not, 2 on errors, 3 if memory runs out."
    )
}

pub enum Request {
    Help,
    Version,
    Check(Arguments),
}

/// What is to be shown about the formula.
pub enum Claim {
    Refutation,
    /// With the file of the target.
    Transformation(OsString),
    /// With the file of the extra clauses.
    RefutationWith(OsString),
    Model,
}

pub struct Arguments {
    pub formula: OsString,
    pub proof_or_model: OsString,
    pub claim: Claim,
    pub options: Options,
}

impl Arguments {
    pub fn name_of(&self, input: Input) -> &OsStr {
        match (input, &self.claim) {
            (Input::Formula, _) => &self.formula,
            (Input::Proof, _) => &self.proof_or_model,
            (Input::Target, Claim::Transformation(file) | Claim::RefutationWith(file)) => file,
            (Input::Target, _) => OsStr::new(""),
        }
    }

    /// How many of the files are standard input.
    pub fn standard_inputs(&self) -> usize {
        let names = [Input::Formula, Input::Proof, Input::Target].map(|it| self.name_of(it));
        names.iter().filter(|&&name| name == STANDARD_INPUT).count()
    }

    /// A variable that is assumed to be both true and false.
    pub fn assumed_both_ways(&self) -> Option<u32> {
        let mut earlier = HashSet::new();
        let mut literals = self.options.assumptions.iter();
        let literal = literals.find(|&&it| earlier.insert(it) && earlier.contains(&-it))?;
        Some(literal.unsigned_abs())
    }
}

pub fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Request, String> {
    let mut files = Vec::new();
    let (mut target, mut from, mut assume, mut with, mut model) = (None, None, None, None, None);
    while let Some(word) = words.next() {
        if !matches!(word.as_encoded_bytes(), [b'-', _, ..]) {
            files.push(word);
            continue;
        }
        let option = word.to_str().unwrap_or_default();
        let (name, attached) = match option.split_once('=') {
            Some((name, value)) => (name, Some(value.into())),
            None => (option, None),
        };
        let slot = match name {
            "--help" | "-h" if is_alone(&files, &mut words) => return Ok(Request::Help),
            "--version" if is_alone(&files, &mut words) => return Ok(Request::Version),
            "--target" => &mut target,
            "--from" => &mut from,
            "--assume" => &mut assume,
            "--with" => &mut with,
            "--model" => &mut model,
            _ => return Err(format!("unexpected {}", quote(&word))),
        };
        let value = attached.or_else(|| words.next());
        let value = value.ok_or_else(|| format!("{name} needs a value"))?;
        if slot.replace(value).is_some() {
            return Err(format!("{name} is given twice"));
        }
    }

    let claim = match (target, with) {
        (None, None) if model.is_some() && from.is_none() => Claim::Model,
        _ if model.is_some() => {
            return Err("--model cannot be used with --target, --with or --from".into());
        }
        (Some(_), Some(_)) => return Err("--with cannot be used with --target".into()),
        (Some(_), _) if assume.is_some() => {
            return Err("--assume cannot be used with --target".into());
        }
        (Some(target), None) => Claim::Transformation(target),
        (None, Some(extra)) => Claim::RefutationWith(extra),
        (None, None) => Claim::Refutation,
    };
    let (formula, proof_or_model) = match (&files[..], model) {
        ([formula], Some(model)) => (formula.clone(), model),
        (_, Some(_)) => return Err("with --model, name a formula and no proof".into()),
        ([formula], None) => (formula.clone(), STANDARD_INPUT.into()),
        ([formula, proof], None) => (formula.clone(), proof.clone()),
        _ => return Err("name a formula and at most one proof".into()),
    };

    let suffix = Path::new(&proof_or_model).extension();
    let format = match from {
        Some(name) => format_named(&name)
            .ok_or_else(|| format!("--from takes lrat, lpr or lsr, not {}", quote(&name)))?,
        None => suffix.and_then(format_named).unwrap_or_default(),
    };
    let assumptions = literals(&assume.unwrap_or_default())?;
    Ok(Request::Check(Arguments {
        formula,
        proof_or_model,
        claim,
        options: Options::new(format).assuming(assumptions),
    }))
}

/// Exit 0 is also the code for a verified proof, so a command that names files cannot get it by
/// asking for help.
fn is_alone(files: &[OsString], rest: &mut impl Iterator<Item = OsString>) -> bool {
    files.is_empty() && rest.next().is_none()
}

/// The start of an argument, escaped and in quotes.
fn quote(word: impl AsRef<OsStr>) -> String {
    let word = word.as_ref().to_string_lossy();
    match word.char_indices().nth(QUOTED) {
        Some((end, _)) => format!("{:?}...", &word[..end]),
        None => format!("{word:?}"),
    }
}

fn format_named(name: &OsStr) -> Option<Format> {
    let formats = [Format::Lrat, Format::Lpr, Format::Lsr];
    let is_named = |format: &Format| name.eq_ignore_ascii_case(format.to_string());
    formats.into_iter().find(is_named)
}

/// Literals as in DIMACS, between blanks.
fn literals(text: &OsStr) -> Result<Vec<i32>, String> {
    let literal = |word: &str| match word.parse() {
        Ok(literal) if literal != 0 && literal != i32::MIN && !word.starts_with('+') => Ok(literal),
        _ => Err(format!(
            "--assume takes literals, from 1 to 2147483647 or their negations, not {}",
            quote(word)
        )),
    };
    let text = text.to_string_lossy();
    text.split_ascii_whitespace().map(literal).collect()
}
