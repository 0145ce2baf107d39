//! A window of bytes that moves through an input once, front to back.

use std::io::{ErrorKind, Read};

use super::Problem;
use crate::{Error, Input, Position};

/// The size of the window. It stays in the second-level cache, as does the batch made from it.
pub(super) const WINDOW: usize = 1 << 16;

/// A buffered input that can look ahead, and knows how far it has come.
pub(crate) struct Source<R> {
    read: R,
    input: Input,
    window: Box<[u8]>,
    /// `window[start..end]` has been read but not consumed.
    start: usize,
    end: usize,
    /// How many bytes of the input lie before the window.
    passed: u64,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Open,
    Ended,
    /// The stream broke off, as a truncated archive does.
    Cut,
}

impl<R: Read> Source<R> {
    pub(crate) fn new(read: R, input: Input) -> Self {
        Source {
            read,
            input,
            window: vec![0; WINDOW].into(),
            start: 0,
            end: 0,
            passed: 0,
            state: State::Open,
        }
    }

    pub(crate) fn input(&self) -> Input {
        self.input
    }

    /// The bytes that can be had without waiting.
    pub(crate) fn buffered(&self) -> &[u8] {
        &self.window[self.start..self.end]
    }

    /// Moves past `count` buffered bytes.
    pub(crate) fn consume(&mut self, count: usize) {
        debug_assert!(count <= self.end - self.start);
        self.start += count;
    }

    /// How many bytes have been consumed.
    pub(crate) fn offset(&self) -> u64 {
        self.passed + self.start as u64
    }

    /// Whether the stream broke off. Only a proof can: for a formula that is an error.
    pub(crate) fn is_cut(&self) -> bool {
        self.state == State::Cut
    }

    /// The next byte, which stays unconsumed.
    #[inline]
    pub(crate) fn peek(&mut self) -> Result<Option<u8>, Error> {
        Ok(self.look_ahead(1)?.first().copied())
    }

    /// The buffered bytes: at least `count` of them, unless the input ends sooner.
    #[inline]
    pub(crate) fn look_ahead(&mut self, count: usize) -> Result<&[u8], Error> {
        if self.end - self.start < count {
            self.refill(count)?;
        }
        Ok(self.buffered())
    }

    #[cold]
    fn refill(&mut self, count: usize) -> Result<(), Error> {
        debug_assert!(count <= WINDOW);
        self.window.copy_within(self.start..self.end, 0);
        self.passed += self.start as u64;
        self.end -= self.start;
        self.start = 0;
        while self.end < count && self.state == State::Open {
            match self.read.read(&mut self.window[self.end..]) {
                Ok(0) => self.state = State::Ended,
                Ok(length) => self.end += length,
                Err(source) => match (source.kind(), self.input) {
                    (ErrorKind::Interrupted, _) => {}
                    (ErrorKind::UnexpectedEof, Input::Proof) => self.state = State::Cut,
                    (_, input) => return Err(Error::Read { input, source }),
                },
            }
        }
        Ok(())
    }

    /// Stops in front of the first of two bytes, and tells whether there is one.
    pub(super) fn skip_until(&mut self, one: u8, other: u8) -> Result<bool, Error> {
        loop {
            let bytes = self.look_ahead(1)?;
            let (found, length) = (memchr::memchr2(one, other, bytes), bytes.len());
            self.consume(found.unwrap_or(length));
            if found.is_some() || length == 0 {
                return Ok(found.is_some());
            }
        }
    }

    /// Reads to the end, so that a decoder in front gets to compare its checksum.
    pub(crate) fn drain(&mut self) -> Result<(), Error> {
        while self.peek()?.is_some() {
            self.start = self.end;
        }
        Ok(())
    }

    /// A syntax error in this input.
    pub(crate) fn error(&self, position: Position, problem: Problem) -> Error {
        Error::Syntax {
            input: self.input,
            position,
            problem,
        }
    }
}
