//! Formulas in DIMACS CNF.

use std::io::Read;

use super::Problem;
use super::lexer::{Lexer, Token};
use super::source::Source;
use super::steps::Steps;
use crate::{Batch, Error, Input, Warning};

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
/// ```
/// use drat2lrat_elaborator::{Batch, DimacsReader, Input};
///
/// let mut reader = DimacsReader::new(&b"p cnf 2 2\n1 -2 0\n2 0\n"[..], Input::Formula);
/// let (mut batch, mut clauses) = (Batch::default(), Vec::new());
/// while reader.read_batch(&mut batch)? {
///     clauses.extend(batch.steps().map(|step| step.literals.to_vec()));
/// }
/// assert_eq!(clauses, [vec![1, -2], vec![2]]);
/// # Ok::<(), drat2lrat_elaborator::Error>(())
/// ```
pub struct DimacsReader<R> {
    lexer: Lexer<R>,
    steps: Steps,
    declared: Option<Header>,
    /// The true counts so far.
    found: Header,
    ended: bool,
}

impl<R: Read> DimacsReader<R> {
    /// A reader whose errors name `input`.
    pub fn new(read: R, input: Input) -> Self {
        DimacsReader {
            lexer: Lexer::new(Source::new(read, input)),
            steps: Steps::default(),
            declared: None,
            found: Header::default(),
            ended: false,
        }
    }

    /// The header, which the first call reads.
    pub fn header(&mut self) -> Result<Header, Error> {
        let header = match self.declared {
            Some(header) => header,
            None => self.read_header()?,
        };
        Ok(*self.declared.insert(header))
    }

    /// Replaces the contents of `batch` by the next clauses. Returns `false` if none are left.
    pub fn read_batch(&mut self, batch: &mut Batch) -> Result<bool, Error> {
        let declared = self.header()?.clauses;
        while !self.ended {
            let ran_dry = self.lexer.read_plain(&mut self.steps);
            if self.steps.is_due(ran_dry) {
                break;
            }
            self.read_token()?;
        }
        let any = self.steps.hand_on(batch);
        let variables = batch.literals.iter().map(|literal| literal.unsigned_abs());
        self.found.variables = self.found.variables.max(variables.fold(0, u32::max).into());
        self.found.clauses += batch.entries.len() as u64;

        let found = self.found.clauses;
        if self.ended && found < declared && self.lexer.source.input() == Input::Target {
            let problem = Problem::TargetTooShort { declared, found };
            return Err(self.lexer.error(problem));
        }
        Ok(any)
    }

    /// Where the header is wrong. This is empty until the last clause has been read.
    pub fn warnings(&self) -> Vec<Warning> {
        let (Some(declared), true) = (self.declared, self.ended) else {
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
        variables.into_iter().chain(clauses).collect()
    }

    fn read_header(&mut self) -> Result<Header, Error> {
        let lexer = &mut self.lexer;
        match lexer.token()? {
            Token::Mark(b'p') => {}
            Token::End => return Err(lexer.error(Problem::EmptyFormula)),
            _ => {
                let found = lexer.quote_line()?;
                return Err(lexer.error(Problem::MissingHeader(found)));
            }
        }
        let malformed = Problem::BadHeader(lexer.quote_line()?);
        let malformed = lexer.error(malformed);
        if lexer.keyword(b"cnf")?
            && let Token::Number(variables @ 0..) = lexer.token()?
            && let Token::Number(clauses @ 0..) = lexer.token()?
        {
            return Ok(Header {
                variables: variables.unsigned_abs(),
                clauses: clauses.unsigned_abs(),
            });
        }
        Err(malformed)
    }

    fn read_token(&mut self) -> Result<(), Error> {
        match self.lexer.token()? {
            Token::End => self.end(),
            Token::Mark(b'%')
                if self.lexer.is_first_on_line() && self.lexer.is_at_line_end()? =>
            {
                self.end()
            }
            token => {
                let literal = self.lexer.literal(token, "a literal or 0")?;
                self.steps.push(literal, self.lexer.position());
                Ok(())
            }
        }
    }

    fn end(&mut self) -> Result<(), Error> {
        if let Some((_, position)) = self.steps.open {
            return Err(self.lexer.source.error(position, Problem::UnfinishedClause));
        }
        self.ended = true;
        self.lexer.source.drain()
    }
}
