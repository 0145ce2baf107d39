//! Formulas in DIMACS CNF.
//!
//! Real files often have wrong counts in their header, so that alone is a warning. It becomes an
//! error when it points to damage that could turn into a false success, such as a stray 0 that
//! reads as the empty clause.

use std::io::{self, Read, Write};

use super::bytes::builder::BatchBuilder;
use super::bytes::lexer::{Lexer, Token};
use super::writer::ProofWriter;
use crate::interface::error::{Error, Input};
use crate::interface::warning::Warning;
use crate::problem::Problem;
use crate::step::{Encoding, Format, Position, ProofStep, StepBatch};

/// What the line `p cnf` claims. The file may hold more, or less.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Header {
    /// The largest variable.
    pub variables: u64,
    /// The number of clauses.
    pub clauses: u64,
}

/// Reads a formula in batches of clauses. It does its own buffering.
///
/// Some damage shows only in the counts, so a formula is sound only once the last call of
/// [`read_clauses`](Self::read_clauses) has returned `false`.
///
/// ```
/// use drat2lrat_elaborator::{StepBatch, DimacsReader, Input};
///
/// let mut reader = DimacsReader::new(&b"p cnf 2 2\n1 -2 0\n2 0\n"[..], Input::Formula);
/// let (mut batch, mut clauses) = (StepBatch::default(), Vec::new());
/// while reader.read_clauses(&mut batch)? {
///     clauses.extend(batch.steps().map(|step| step.literals.to_vec()));
/// }
/// assert_eq!(clauses, [vec![1, -2], vec![2]]);
/// # Ok::<(), drat2lrat_elaborator::Error>(())
/// ```
pub struct DimacsReader<R> {
    lexer: Lexer<R>,
    steps: BatchBuilder,
    /// Whether a lost clause would make success easier, and so must be an error.
    needs_all_clauses: bool,
    section: DimacsSection,
    declared: Option<Header>,
    /// The true counts so far.
    found: Header,
    /// The first clause that counts as damage if the header's count of clauses is wrong.
    doubt: Option<(Doubt, Position)>,
    /// Where text starts that follows the `%` line.
    trailer: Option<Position>,
}

/// How far the reader has come, once it has the header.
#[derive(Clone, Copy, PartialEq, Eq)]
enum DimacsSection {
    /// On the line of the header's second count, which is also that of its `p`.
    HeaderLine,
    /// On the last line of a header that has several.
    LaterHeaderLine,
    Clauses,
    End,
}

/// Why a clause may be the result of damage.
#[derive(Clone, Copy)]
enum Doubt {
    EmptyClause,
    /// The header may have taken the first literal of this clause for its second count.
    LostCount,
}

impl<R: Read> DimacsReader<R> {
    /// A reader whose errors name `input`.
    pub fn new(read: R, input: Input) -> Self {
        DimacsReader {
            lexer: Lexer::new(read, input),
            steps: BatchBuilder::default(),
            needs_all_clauses: input == Input::Target,
            section: DimacsSection::HeaderLine,
            declared: None,
            found: Header::default(),
            doubt: None,
            trailer: None,
        }
    }

    /// Refuses a formula that may have lost clauses, as it always does a target: one with fewer
    /// than its header says, or with text after its `%` line. A proof of satisfiability needs this.
    #[must_use]
    pub fn require_all_clauses(mut self) -> Self {
        self.needs_all_clauses = true;
        self
    }

    /// The header, which the first call reads.
    pub fn header(&mut self) -> Result<Header, Error> {
        let header = match self.declared {
            Some(header) => header,
            None => self.read_header().map_err(|error| self.cause_of(error))?,
        };
        Ok(*self.declared.insert(header))
    }

    /// Replaces the contents of `batch` by the next clauses. Returns `false` if none are left.
    pub fn read_clauses(&mut self, batch: &mut StepBatch) -> Result<bool, Error> {
        let declared = self.header()?.clauses;
        self.fill_batch().map_err(|error| self.cause_of(error))?;
        self.steps.batch.move_closed_steps(batch);

        let variables = batch.literals.iter().map(|literal| literal.unsigned_abs());
        self.found.variables = self.found.variables.max(variables.fold(0, u32::max).into());
        self.found.clauses += batch.len() as u64;
        if self.doubt.is_none() {
            let empty = batch.steps().find(|clause| clause.literals.is_empty());
            self.doubt = empty.map(|clause| (Doubt::EmptyClause, clause.position));
        }
        if self.section == DimacsSection::End {
            self.lexer.source.failure().map_or(Ok(()), Err)?;
            self.compare_count(declared)?;
        }
        Ok(!batch.is_empty())
    }

    /// What is odd about the formula. This is empty until the last clause has been read.
    pub fn warnings(&self) -> Vec<Warning> {
        let (Some(declared), DimacsSection::End) = (self.declared, self.section) else {
            return Vec::new();
        };
        let (input, found) = (self.lexer.source.input(), self.found);
        let variables = (found.variables > declared.variables).then_some(Warning::VariableCount {
            input,
            declared: declared.variables,
            found: found.variables,
        });
        let clauses = (found.clauses != declared.clauses).then_some(Warning::ClauseCount {
            input,
            declared: declared.clauses,
            found: found.clauses,
        });
        let trailer = (self.trailer).map(|position| Warning::Trailer { input, position });
        [variables, clauses, trailer]
            .into_iter()
            .flatten()
            .collect()
    }

    /// An error of the stream takes the place of a syntax error, which it has probably caused.
    fn cause_of(&mut self, error: Error) -> Error {
        self.lexer.source.failure().unwrap_or(error)
    }

    fn read_header(&mut self) -> Result<Header, Error> {
        let lexer = &mut self.lexer;
        match lexer.token()? {
            Token::Mark(b'p') => {}
            Token::End => return Err(lexer.error(Problem::EmptyFormula)),
            _ => return Err(lexer.quote(Problem::MissingHeader)),
        }
        let malformed = lexer.quote(Problem::BadHeader);
        if !lexer.keyword(b"cnf") {
            return Err(malformed);
        }
        let mut header = Header::default();
        for count in [&mut header.variables, &mut header.clauses] {
            let Token::Number(number @ 0..) = lexer.token()? else {
                return Err(malformed);
            };
            *count = number.unsigned_abs();
            if lexer.is_first_on_line() {
                self.section = DimacsSection::LaterHeaderLine;
            }
        }
        Ok(header)
    }

    /// Reads until the batch is due.
    fn fill_batch(&mut self) -> Result<(), Error> {
        while self.section != DimacsSection::End {
            let is_used_up =
                self.section == DimacsSection::Clauses && self.lexer.read_plain(&mut self.steps);
            if self.steps.is_due(is_used_up) {
                break;
            }
            match self.lexer.token()? {
                Token::End => self.end_clauses()?,
                Token::Mark(b'%')
                    if self.lexer.is_first_on_line() && self.lexer.is_at_line_end() =>
                {
                    self.end_clauses()?;
                    self.read_trailer()?;
                }
                _ if self.lexer.text().contains(&b'%') => {
                    return Err(self.lexer.quote(Problem::PercentNotAlone));
                }
                _ if self.lexer.is_first_on_line() && self.lexer.text().starts_with(b"x") => {
                    return Err(self.lexer.quote(Problem::XorConstraint));
                }
                token => {
                    let literal = self.lexer.literal(token, "a literal or 0")?;
                    if self.section != DimacsSection::Clauses {
                        self.follow_header_line(literal)?;
                    }
                    self.steps.push(literal, self.lexer.position());
                }
            }
        }
        Ok(())
    }

    /// Checks a number on the header's line, or the first one after it.
    fn follow_header_line(&mut self, literal: i32) -> Result<(), Error> {
        match (self.lexer.is_first_on_line(), self.steps.open) {
            (true, None) => self.section = DimacsSection::Clauses,
            (true, Some((_, start))) => {
                return Err((self.lexer.source).error(start, Problem::ClauseLeavesHeaderLine));
            }
            (false, None) if literal == 0 => {
                return Err(self.lexer.error(Problem::EmptyClauseOnHeaderLine));
            }
            (false, _) if self.section == DimacsSection::LaterHeaderLine => {
                self.doubt = Some((Doubt::LostCount, self.lexer.position()));
            }
            (false, _) => {}
        }
        Ok(())
    }

    fn end_clauses(&mut self) -> Result<(), Error> {
        if let Some((_, start)) = self.steps.open {
            return Err(self.lexer.source.error(start, Problem::UnfinishedClause));
        }
        self.section = DimacsSection::End;
        Ok(())
    }

    /// Reads what follows the `%` line, where SATLIB's files have a 0.
    fn read_trailer(&mut self) -> Result<(), Error> {
        let error = loop {
            match self.lexer.token() {
                Ok(Token::End) => return Ok(()),
                Ok(Token::Number(0)) => {}
                Ok(_) => break self.lexer.quote(Problem::TextInTrailer),
                Err(error) => break error,
            }
        };
        match error {
            Error::Syntax { position, .. } if !self.needs_all_clauses => {
                self.trailer = Some(position);
                self.lexer.source.drain();
                Ok(())
            }
            error => Err(error),
        }
    }

    /// A wrong count of clauses is an error if it points to damage that could give a success.
    fn compare_count(&self, declared: u64) -> Result<(), Error> {
        let (source, found) = (&self.lexer.source, self.found.clauses);
        Err(match self.doubt {
            _ if found == declared => return Ok(()),
            Some((Doubt::EmptyClause, position)) => {
                source.error(position, Problem::StrayEmptyClause { declared, found })
            }
            Some((Doubt::LostCount, position)) => {
                source.error(position, Problem::HeaderLostCount { declared, found })
            }
            None if found > declared || !self.needs_all_clauses => return Ok(()),
            None => self.lexer.error(match source.input() {
                Input::Target => Problem::TargetTooShort { declared, found },
                _ => Problem::FormulaTooShort { declared, found },
            }),
        })
    }
}

/// Writes a formula, a clause a line. It does its own buffering, so [`finish`](Self::finish) must
/// be called.
pub struct DimacsWriter<W>(ProofWriter<W>);

impl<W: Write> DimacsWriter<W> {
    /// A writer that starts with `header`.
    pub fn new(out: W, header: Header) -> Self {
        // A clause is written like an addition of DRAT in text.
        let mut writer = ProofWriter::new(out, Format::Drat, Encoding::Text);
        let line = format!("p cnf {} {}\n", header.variables, header.clauses);
        writer.encoder.sink.verbatim(line.as_bytes());
        DimacsWriter(writer)
    }

    /// Writes one clause. No literal may be 0 or `i32::MIN`.
    pub fn clause(&mut self, literals: &[i32]) -> io::Result<()> {
        self.0.step(ProofStep::add(literals))
    }

    /// Writes what is buffered, flushes the output and returns it.
    pub fn finish(self) -> io::Result<W> {
        self.0.finish()
    }
}
