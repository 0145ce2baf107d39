//! Reads a formula in DIMACS CNF.
//!
//! The elaborator has a reader of its own, on purpose: one bug must not fool both.

use std::io::Read;

use crate::scanner::{Expected, LITERAL, Scanner, is_space};
use crate::{Error, Input, Position, Warning};

const COUNT: Expected = Expected(0, i64::MAX, "a count, as in `p cnf VARIABLES CLAUSES`");

/// Hands each clause to `add`, with the place where it starts. The header's counts are only
/// compared with what is there.
pub fn read(
    read: &mut dyn Read,
    input: Input,
    mut add: impl FnMut(Position, &[i64]),
) -> Result<Vec<Warning>, Error> {
    let mut scanner = Scanner::open(read, input)?;
    let (declared_variables, declared) = header(&mut scanner)?;
    let (mut variables, mut clauses, mut clause) = (0, 0, Vec::new());
    while scanner.peek_token()?.is_some_and(|byte| byte != b'%') {
        let position = scanner.position;
        scanner.list(&mut clause, &LITERAL)?;
        variables = clause.iter().fold(variables, |max, lit| max.max(lit.abs()));
        clauses += 1;
        add(position, &clause);
    }
    // SATLIB's files end in a line `%`. What follows is no part of the formula. It is still read,
    // so that a decompressor in front gets to its checksum.
    while scanner.take(b'%') || scanner.take(b' ') || scanner.take(b'\t') {}
    if !scanner.at_word_end() {
        return Err(scanner.unexpected("the end of the line after `%`", ""));
    }
    while scanner.take_if(|_| true).is_some() {}
    scanner.finish()?;

    let excess = format!("variable {variables} is above the header's count");
    let miscount = format!("the header says {declared} clauses, but there are {clauses}");
    if clauses < declared && input == Input::Target {
        return Err(scanner.malformed(miscount + "; a target that lost clauses proves too little"));
    }
    let excess = (variables > declared_variables).then_some(excess);
    let messages = [excess, (clauses != declared).then_some(miscount)];
    let warning = |message| Warning { input, message };
    Ok(messages.into_iter().flatten().map(warning).collect())
}

fn header(scanner: &mut Scanner) -> Result<(i64, i64), Error> {
    scanner.peek_token()?;
    let p = scanner.take(b'p') && scanner.take_if(is_space).is_some();
    // Here alone, a `c` starts no comment.
    while p && scanner.take_if(is_space).is_some() {}
    if !(p && b"cnf".iter().all(|&byte| scanner.take(byte)) && scanner.at_word_end()) {
        scanner.finish()?;
        return Err(scanner.malformed("the header `p cnf` is missing; are the files swapped?"));
    }
    Ok((scanner.number(&COUNT)?, scanner.number(&COUNT)?))
}
