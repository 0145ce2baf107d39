//! A window of bytes that moves through an input once, front to back.
//!
//! When the stream fails, the bytes before the failure are still served, and then the input seems
//! to end. So a reader that has stopped, for whatever reason, must ask [`Source::failure`].

use std::io::{self, ErrorKind, Read};
use std::panic::AssertUnwindSafe;

use super::clues::Clues;
use crate::interface::error::{Error, Input};
use crate::problem::Problem;
use crate::step::{Encoding, Position};

/// The size of the window. It stays in the second-level cache, as does the batch made from it.
pub(crate) const WINDOW: usize = 1 << 16;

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
    state: StreamState,
    pub(crate) clues: Clues,
}

enum StreamState {
    Open,
    Ended,
    /// The stream broke off, as a truncated archive does.
    Cut,
    Failed(AssertUnwindSafe<io::Error>),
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
            state: StreamState::Open,
            clues: Clues::default(),
        }
    }

    pub(crate) fn input(&self) -> Input {
        self.input
    }

    /// The bytes that have been read and not consumed.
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
        matches!(self.state, StreamState::Cut)
    }

    /// The error of the stream, if the window has reached one. It is given out once.
    pub(crate) fn failure(&mut self) -> Option<Error> {
        match std::mem::replace(&mut self.state, StreamState::Ended) {
            StreamState::Failed(AssertUnwindSafe(source)) => Some(Error::Read {
                input: self.input,
                source,
            }),
            state => {
                self.state = state;
                None
            }
        }
    }

    /// Says that the first step of a proof starts here, and in which encoding.
    pub(crate) fn note_first_step(&mut self, encoding: Encoding) {
        let (offset, buffered) = (self.offset(), &self.window[self.start..self.end]);
        self.clues.note_first_step(encoding, buffered, offset);
    }

    /// The next byte, which stays unconsumed.
    #[inline]
    pub(crate) fn peek(&mut self) -> Option<u8> {
        self.look_ahead(1).first().copied()
    }

    /// The buffered bytes: at least `count` of them, unless the input ends sooner.
    #[inline]
    pub(crate) fn look_ahead(&mut self, count: usize) -> &[u8] {
        if self.end - self.start < count {
            self.refill(count);
        }
        self.buffered()
    }

    #[cold]
    fn refill(&mut self, count: usize) {
        debug_assert!(count <= WINDOW);
        self.window.copy_within(self.start..self.end, 0);
        self.passed += self.start as u64;
        self.end -= self.start;
        self.start = 0;
        while self.end < count && matches!(self.state, StreamState::Open) {
            match self.read.read(&mut self.window[self.end..]) {
                Ok(0) => self.state = StreamState::Ended,
                Ok(length) => {
                    let offset = self.passed + self.end as u64;
                    self.clues.note(&self.window[self.end..][..length], offset);
                    self.end += length;
                }
                Err(source) => match (source.kind(), self.input) {
                    (ErrorKind::Interrupted, _) => {}
                    (ErrorKind::UnexpectedEof, Input::Proof) => self.state = StreamState::Cut,
                    _ => self.state = StreamState::Failed(AssertUnwindSafe(source)),
                },
            }
        }
    }

    /// Stops in front of the first of two bytes, and tells whether there is one.
    pub(crate) fn skip_until(&mut self, one: u8, other: u8) -> bool {
        loop {
            let bytes = self.look_ahead(1);
            let (found, length) = (memchr::memchr2(one, other, bytes), bytes.len());
            self.consume(found.unwrap_or(length));
            if found.is_some() || length == 0 {
                return found.is_some();
            }
        }
    }

    /// Reads to the end, so that a decoder in front gets to compare its checksum.
    pub(crate) fn drain(&mut self) {
        while self.peek().is_some() {
            self.start = self.end;
        }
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
