//! What all readers of proofs do alike: how a proof ends, and what is suspected of it.

use std::io::Read;
use std::panic::AssertUnwindSafe;

use crate::format::bytes::lexer::Token;
use crate::format::guess::{self, Seen};
use crate::format::syntax::Parser;
use crate::interface::error::Error;
use crate::interface::warning::Warning;
use crate::problem::{Problem, Suspicion};
use crate::step::{Encoding, Format, Position, Witnesses};

pub(super) struct Reading<R> {
    pub(super) parser: Parser<R>,
    state: State,
    seen: Seen,
}

enum State {
    Open,
    /// The error waits until the steps before it have been handed on.
    Failing(AssertUnwindSafe<Error>),
    Failed(Option<Suspicion>),
    Ended,
}

impl<R: Read> Reading<R> {
    pub(super) fn new(read: R, format: Format, encoding: Option<Encoding>) -> Self {
        Reading {
            parser: Parser::new(read, format, encoding),
            state: State::Open,
            seen: Seen {
                any_step: false,
                witnesses: Witnesses::None,
            },
        }
    }

    pub(super) fn is_open(&self) -> bool {
        matches!(self.state, State::Open)
    }

    /// Fails only if the stream does before its first byte. Any other error waits for its turn.
    pub(super) fn encoding(&mut self) -> Result<Encoding, Error> {
        if self.is_open() {
            if let Err(error) = self.parser.start() {
                self.end_with(Some(error));
            }
            let source = &mut self.parser.lexer.source;
            if source.offset() == 0
                && source.buffered().is_empty()
                && let Some(error) = source.failure()
            {
                self.state = State::Failed(None);
                return Err(error);
            }
        }
        Ok(self.parser.encoding.unwrap_or(Encoding::Text))
    }

    /// Takes what the parser said, and its steps: whether each is a lemma, its literals and its
    /// place. Returns how many steps stand.
    pub(super) fn review<'a>(
        &mut self,
        more: Result<bool, Error>,
        steps: impl ExactSizeIterator<Item = (bool, &'a [i32], Position)>,
    ) -> usize {
        let count = steps.len();
        self.seen.any_step |= count > 0;
        if self.parser.format.witnesses() == Witnesses::Substitution {
            for (index, (_, literals, position)) in steps.enumerate() {
                if let Err(half) = Witnesses::Substitution.split(literals) {
                    let source = &self.parser.lexer.source;
                    let error = source.error(position, Problem::HalfPair(half));
                    self.state = State::Failing(AssertUnwindSafe(error));
                    return index;
                }
            }
        } else {
            let lemmas = steps.filter(|&(is_lemma, ..)| is_lemma);
            let shown = lemmas.map(|(_, literals, _)| Witnesses::shown_by(literals));
            self.seen.witnesses = shown.fold(self.seen.witnesses, Witnesses::max);
        }
        if !matches!(more, Ok(true)) {
            self.end_with(more.err());
        }
        count
    }

    /// A stream that has failed is to blame for whatever its bytes lack.
    fn end_with(&mut self, error: Option<Error>) {
        self.state = match self.parser.lexer.source.failure().or(error) {
            Some(error) => State::Failing(AssertUnwindSafe(error)),
            None => State::Ended,
        };
    }

    /// What a call returns that has `steps` steps to hand on.
    pub(super) fn result(&mut self, steps: usize) -> Result<bool, Error> {
        match std::mem::replace(&mut self.state, State::Failed(None)) {
            State::Failing(AssertUnwindSafe(error)) if steps == 0 => Err(self.explain(error)),
            state => {
                self.state = state;
                Ok(steps > 0)
            }
        }
    }

    /// Adds the likely cause to a syntax error that does not name it already.
    fn explain(&mut self, mut error: Error) -> Error {
        let Error::Syntax { problem, .. } = &mut error else {
            return error;
        };
        if let Problem::FormulaAsProof(_) | Problem::HalfPair(_) | Problem::XorStep(_) = problem {
            return error;
        }
        let suspicion = guess::at_error(&mut self.parser, self.seen);
        self.state = State::Failed(suspicion);
        match (&*problem, suspicion) {
            (_, None)
            | (Problem::DeletionInsideStep, Some(Suspicion::Format(Format::Lrat)))
            | (Problem::DratAsLrat(_), Some(Suspicion::Format(Format::Drat))) => {}
            (_, Some(suspicion)) => {
                *problem = Problem::Suspected {
                    problem: Box::new(problem.clone()),
                    suspicion,
                };
            }
        }
        error
    }

    pub(super) fn suspicion(&self) -> Option<Suspicion> {
        match self.state {
            State::Open | State::Failing(_) => None,
            State::Failed(suspicion) => suspicion,
            State::Ended => guess::at_end(&self.parser, self.seen),
        }
    }

    pub(super) fn bytes_read(&self) -> u64 {
        self.parser.lexer.source.offset()
    }

    pub(super) fn warnings(&self) -> Vec<Warning> {
        let lexer = &self.parser.lexer;
        let position = match (self.parser.open, self.parser.encoding) {
            _ if !matches!(self.state, State::Ended) => return Vec::new(),
            (Some(start), _) => start,
            _ if !lexer.source.is_cut() => return Vec::new(),
            (None, Some(Encoding::Binary)) => Position::Byte(self.bytes_read()),
            (None, _) => lexer.position(),
        };
        vec![Warning::CutOff { position }]
    }

    pub(super) fn blame_swap(mut self, mut error: Error) -> Error {
        if let Error::Syntax { problem, .. } = &mut error
            && matches!(problem, Problem::MissingHeader(_) | Problem::EmptyFormula)
            && matches!(self.parser.lexer.token(), Ok(Token::Mark(b'p')))
        {
            *problem = Problem::Swapped;
        }
        error
    }
}
