//! The command line.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use drat2lrat_checker::{Format, Input, Options};

pub const USAGE: &str = "\
usage: drat2lrat-check CNF [PROOF] [--target CNF] [--from lrat|lpr|lsr] [--assume LITERALS]
Checks that a text or binary proof refutes a formula, or transforms it into the target.
The proof is LRAT, unless --from or the suffix .lpr or .lsr says otherwise.
--assume \"3 4 -5\" adds unit clauses to the formula, with the ids after its last clause.
A missing PROOF, or `-` for one file, is standard input.
Exits 0 if verified, 1 if not, 2 on errors, 3 if memory runs out.";

pub const STANDARD_INPUT: &str = "-";

pub enum Request {
    Help,
    Version,
    Check(Arguments),
}

pub struct Arguments {
    pub formula: OsString,
    pub proof: OsString,
    pub target: Option<OsString>,
    pub options: Options,
}

impl Arguments {
    pub fn name_of(&self, input: Input) -> &OsStr {
        match input {
            Input::Formula => &self.formula,
            Input::Proof => &self.proof,
            Input::Target => self.target.as_deref().unwrap_or_default(),
        }
    }
}

pub fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Request, String> {
    let mut files = Vec::new();
    let (mut target, mut from, mut assume) = (None, None, None);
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
            _ => return Err(misuse(&format!("unexpected {word:?}"))),
        };
        let value = attached.or_else(|| words.next());
        let value = value.ok_or_else(|| misuse(&format!("{name} needs a value")))?;
        if slot.replace(value).is_some() {
            return Err(misuse(&format!("{name} is given twice")));
        }
    }

    let (formula, proof) = match &files[..] {
        [formula] => (formula.clone(), STANDARD_INPUT.into()),
        [formula, proof] => (formula.clone(), proof.clone()),
        _ => return Err(misuse("name a formula and at most one proof")),
    };
    let inputs = [&formula, &proof].into_iter().chain(&target);
    if inputs.filter(|&file| file == STANDARD_INPUT).count() > 1 {
        return Err("only one file can be standard input".into());
    }
    if assume.is_some() && target.is_some() {
        return Err(misuse("--assume cannot be used with --target"));
    }

    let format = match from {
        Some(name) => format_named(&name)
            .ok_or_else(|| misuse(&format!("--from takes lrat, lpr or lsr, not {name:?}")))?,
        None => (Path::new(&proof).extension().and_then(format_named)).unwrap_or_default(),
    };
    let assumptions = literals(&assume.unwrap_or_default())?;
    Ok(Request::Check(Arguments {
        formula,
        proof,
        target,
        options: Options::new(format).assuming(assumptions),
    }))
}

/// Exit 0 is also the code for a verified proof, so a command that names files cannot get it by
/// asking for help.
fn is_alone(files: &[OsString], rest: &mut impl Iterator<Item = OsString>) -> bool {
    files.is_empty() && rest.next().is_none()
}

fn misuse(problem: &str) -> String {
    format!("{problem}\n{USAGE}")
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
        _ => Err(misuse(&format!(
            "--assume takes literals, from 1 to 2147483647 or their negations, not {word:?}"
        ))),
    };
    let text = text.to_string_lossy();
    text.split_ascii_whitespace().map(literal).collect()
}
