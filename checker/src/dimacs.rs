//! Reads a formula in DIMACS CNF, by the rules in `docs/formats.md`.
//!
//! Damage can make success easier: a stray 0 refutes any formula, and a target that lost clauses is
//! easier to reach. So damage that can be recognised is an error, while wrong counts alone are a
//! warning. The elaborator has a reader of its own, on purpose: one bug must not fool both.

use crate::error::{Error, Input, Position, Problem};
use crate::memory::OutOfMemory;
use crate::number::{COUNT, LITERAL, is_blank};
use crate::report::Warning;
use crate::scanner::{Line, Scanner};

pub const NO_HEADER: &str = "the header `p cnf` is missing";

/// What a DIMACS file is read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The formula that a proof starts from.
    Formula,
    /// Extra clauses that a proof starts from.
    Extra,
    /// The formula that a proof must reach.
    Target,
    /// The formula that a model must satisfy.
    ToSatisfy,
}

impl Role {
    /// What errors and warnings call the file.
    pub fn input(self) -> Input {
        match self {
            Role::Formula | Role::ToSatisfy => Input::Formula,
            Role::Extra | Role::Target => Input::Target,
        }
    }

    /// Why the file must not have lost clauses. A refutation is only harder without them.
    fn harm_of_loss(self) -> Option<&'static str> {
        match self {
            Role::Formula | Role::Extra => None,
            Role::Target => Some("a target that lost clauses proves too little"),
            Role::ToSatisfy => Some("a model of a formula that lost clauses proves too little"),
        }
    }
}

/// Hands each clause to `add`, with the place where it starts. They count only if this succeeds.
pub fn read(
    scanner: &mut Scanner,
    role: Role,
    mut add: impl FnMut(Position, &[i32]) -> Result<(), OutOfMemory>,
) -> Result<Vec<Warning>, Error> {
    let header = read_header(scanner)?;
    let mut found = Counts::default();
    // The first clause that is a sign of damage if the header's count is wrong too, and why.
    let mut suspect = None;
    let mut last_word = scanner.position();
    let mut clause = Vec::new();

    while scanner.next_word()?.is_some_and(|byte| byte != b'%') {
        let start = scanner.position();
        let starts_in_header = scanner.line() == header.line;
        read_clause(scanner, &mut clause)?;
        last_word = scanner.position();

        if starts_in_header && clause.is_empty() {
            let message = "an empty clause on the header's line; is its 0 a stray one?";
            return Err(scanner.malformed(message).at(start));
        } else if starts_in_header && scanner.line() != header.line {
            let message = "a clause starts on the header's line and ends on a later one; \
                           has the header a third number?";
            return Err(scanner.malformed(message).at(start));
        } else if starts_in_header && !header.is_one_line {
            suspect.get_or_insert((start, "a clause that may have lost a literal to the header"));
        } else if clause.is_empty() {
            suspect.get_or_insert((start, "an empty clause, which may be a stray 0"));
        }

        found.note(&clause);
        add(start, &clause).map_err(|OutOfMemory| scanner.out_of_memory())?;
    }
    let trailer = match scanner.peek()? {
        Some(_) => read_trailer(scanner, role, &mut last_word)?,
        None => None,
    };

    let mut warnings = Vec::new();
    if found.variables > header.counts.variables {
        let variable = found.variables;
        warnings.push(format!("variable {variable} is above the header's count"));
    }
    if found.clauses != header.counts.clauses {
        let (declared, found) = (header.counts.clauses, found.clauses);
        let miscount = format!("the header says {declared} clauses, but there are {found}");
        if let Some((start, suspect)) = suspect {
            let message = format!("{suspect}: {miscount}");
            return Err(scanner.malformed(message).at(start));
        }
        if found < declared
            && let Some(harm) = role.harm_of_loss()
        {
            let message = format!("{miscount}; {harm}");
            return Err(scanner.malformed(message).at(last_word));
        }
        warnings.push(miscount);
    }
    warnings.extend(trailer);

    let input = scanner.input();
    let warning = |message| Warning { input, message };
    Ok(warnings.into_iter().map(warning).collect())
}

#[derive(Default)]
struct Counts {
    /// The greatest variable.
    variables: u64,
    clauses: u64,
}

impl Counts {
    fn note(&mut self, clause: &[i32]) {
        for literal in clause {
            self.variables = self.variables.max(literal.unsigned_abs().into());
        }
        self.clauses += 1;
    }
}

struct Header {
    counts: Counts,
    /// The line of the second count.
    line: Line,
    /// Whether the `p` is on that line too.
    is_one_line: bool,
}

fn read_header(scanner: &mut Scanner) -> Result<Header, Error> {
    scanner.next_word()?;
    let (start, first_line) = (scanner.position(), scanner.line());
    if !take_p_cnf(scanner)? {
        return Err(scanner.malformed(NO_HEADER).at(start));
    }
    let mut count = || scanner.number(&COUNT).map_err(|error| error.at(start));
    let counts = Counts {
        variables: count()?,
        clauses: count()?,
    };
    Ok(Header {
        counts,
        line: scanner.line(),
        is_one_line: scanner.line() == first_line,
    })
}

/// Takes `p` and `cnf`, each with blanks after it. Here alone, a `c` starts no comment.
fn take_p_cnf(scanner: &mut Scanner) -> Result<bool, Error> {
    for word in ["p", "cnf"] {
        for byte in word.bytes() {
            if !scanner.take(byte)? {
                return Ok(false);
            }
        }
        if !scanner.peek()?.is_some_and(is_blank) {
            return Ok(false);
        }
        scanner.skip_blanks()?;
    }
    Ok(true)
}

/// Reads a clause with its 0. A clause without one is an error: with fewer literals it would be
/// stronger than the clause that was meant.
#[inline(always)]
fn read_clause(scanner: &mut Scanner, clause: &mut Vec<i32>) -> Result<(), Error> {
    let start = scanner.position();
    let Err(error) = scanner.list(clause, &LITERAL) else {
        return Ok(());
    };
    Err(match error.problem {
        Problem::CutOff => error.at(start),
        Problem::Syntax(_) if take_percent_line(scanner)? => {
            let message = "the clause has no 0 before the line `%`";
            scanner.malformed(message).at(start)
        }
        _ => error,
    })
}

/// Takes a `%`, and returns whether there was one that is alone on its line.
fn take_percent_line(scanner: &mut Scanner) -> Result<bool, Error> {
    if !(scanner.at_first_word() && scanner.take(b'%')?) {
        return Ok(false);
    }
    scanner.skip_spaces()?;
    scanner.at_blank_or_end()
}

/// SATLIB's files end in a line `%` and a line `0`. Reads from the `%` to the end of the file, so
/// that a decompressor in front gets to its checksum. Returns a warning about any other text.
fn read_trailer(
    scanner: &mut Scanner,
    role: Role,
    last_word: &mut Position,
) -> Result<Option<String>, Error> {
    *last_word = scanner.position();
    if !take_percent_line(scanner)? {
        return Err(scanner.malformed("a `%` must be alone on its line"));
    }
    let Err(error) = skip_zeros(scanner, last_word) else {
        return Ok(None);
    };
    if !matches!(error.problem, Problem::Syntax(_)) || role.harm_of_loss().is_some() {
        return Err(error);
    }
    scanner.skip_to_end()?;
    Ok(Some(format!("{error}; the rest of the file is ignored")))
}

/// Fails if the rest of the file has any word but a zero.
fn skip_zeros(scanner: &mut Scanner, last_word: &mut Position) -> Result<(), Error> {
    while scanner.next_word()?.is_some() {
        *last_word = scanner.position();
        let mut taken = "";
        while scanner.take(b'0')? {
            taken = "0";
        }
        if !scanner.at_word_end()? {
            return Err(scanner.unexpected("only 0 after the line `%`", taken));
        }
    }
    Ok(())
}
