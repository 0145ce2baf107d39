//! Reads a model from a solver's output, or from a bare list of literals.
//!
//! Soundness does not rest on this file: a formula is satisfiable whichever literals satisfy it.

use std::io::Read;

use crate::error::{Error, Input, Problem};
use crate::memory::{Grow, OutOfMemory};
use crate::number::LITERAL;
use crate::scanner::Scanner;

/// Reads the literals of a model, for [`check_model`](crate::check_model).
///
/// If any line starts with the word `v`, the model is what those lines hold, and all other lines
/// are passed over. Otherwise the file is a list of literals, which may have comments, `s` lines
/// and MiniSat's line `SAT`. A `0` means nothing in either form.
///
/// # Errors
///
/// When the file cannot be read, a word that should be a literal is none, or memory is refused.
/// The error's input is [`Input::Proof`].
pub fn read_model(mut file: impl Read) -> Result<Vec<i32>, Error> {
    let mut scanner = Scanner::open(&mut file, Input::Proof)?;
    let mut on_v_lines: Option<Vec<i32>> = None;
    // The other lines may be a solver's log, so an error in them waits until the end.
    let mut on_other_lines = Ok(Vec::new());

    while scanner.next_word()?.is_some() {
        if take_word(&mut scanner, "v")? {
            read_line(&mut scanner, on_v_lines.get_or_insert_default())?;
        } else if take_word(&mut scanner, "s")? || take_word(&mut scanner, "SAT")? {
            scanner.skip_to_line_feed()?;
        } else if let Ok(literals) = &mut on_other_lines {
            match read_line(&mut scanner, literals) {
                Err(error) if matches!(error.problem, Problem::Syntax(_)) => {
                    on_other_lines = Err(error);
                    scanner.skip_to_line_feed()?;
                }
                result => result?,
            }
        } else {
            scanner.skip_to_line_feed()?;
        }
    }
    if scanner.stream_is_cut() {
        return Err(scanner.malformed("the file is cut off"));
    }
    on_v_lines.map_or(on_other_lines, Ok)
}

/// Takes `word` if it is next, before a blank or the end.
fn take_word(scanner: &mut Scanner, word: &str) -> Result<bool, Error> {
    let ahead = scanner.look_ahead(word.len() + 1);
    let rest = ahead.strip_prefix(word.as_bytes());
    if !rest.is_some_and(|rest| rest.first().is_none_or(u8::is_ascii_whitespace)) {
        return Ok(false);
    }
    for byte in word.bytes() {
        scanner.take(byte)?;
    }
    Ok(true)
}

/// Appends the literals on the rest of the line.
fn read_line(scanner: &mut Scanner, literals: &mut Vec<i32>) -> Result<(), Error> {
    loop {
        scanner.skip_spaces()?;
        match scanner.peek()? {
            None | Some(b'\r' | b'\n' | b'c') => return Ok(()),
            // The general reader would look for the digits on a later line.
            Some(b'-') if !matches!(scanner.look_ahead(2), [_, b'0'..=b'9', ..]) => {
                return Err(scanner.unexpected(LITERAL.name, ""));
            }
            Some(_) => {}
        }
        let literal = scanner.number(&LITERAL)?;
        if literal != 0 {
            (literals.try_push(literal)).map_err(|OutOfMemory| scanner.out_of_memory())?;
        }
    }
}
