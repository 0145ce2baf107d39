//! The channels that the theorems speak of. Each delivers the bytes of one file, and then its end.
//!
//! This module is trusted. The other channels of the program go to [`Feed`], which is not.

use std::io::{self, ErrorKind, Read, Write};
use std::mem;

use drat2lrat_checker::internal::{OutOfMemory, error_in};
use drat2lrat_checker::{Error, Input, Problem};

use crate::feed::Feed;
use crate::generated::{Memory, Outside};
use crate::runtime::Stop;

/// The bytes that the program has yet to receive.
#[derive(Default)]
pub struct Files {
    pub formula: Vec<u8>,
    pub assumptions: Vec<u8>,
    pub extra: Vec<u8>,
    pub target: Vec<u8>,
    pub model: Vec<u8>,
}

/// Reads an input through `look`, and returns all of its bytes with what `look` has found.
pub fn keep<T>(
    reader: impl Read,
    input: Input,
    look: impl FnOnce(&mut dyn Read) -> Result<T, Error>,
) -> Result<(Vec<u8>, T), Error> {
    let bytes = Some(Vec::new());
    let mut copying = CopyingReader { reader, bytes };
    let found = look(&mut copying).and_then(|found| {
        let rest = io::copy(&mut copying, &mut io::sink());
        rest.map_err(|cause| error_in(input, Problem::Io(cause)))?;
        Ok(found)
    });
    match (found, copying.bytes) {
        (Ok(found), Some(bytes)) => Ok((bytes, found)),
        (Err(error), _) if !is_out_of_memory(&error) => Err(error),
        _ => Err(error_in(input, Problem::OutOfMemory)),
    }
}

fn is_out_of_memory(error: &Error) -> bool {
    matches!(&error.problem, Problem::Io(cause) if cause.kind() == ErrorKind::OutOfMemory)
}

/// A reader that keeps what passes through it.
struct CopyingReader<R> {
    reader: R,
    /// `None` after a failure, since bytes may then be missing.
    bytes: Option<Vec<u8>>,
}

impl<R: Read> Read for CopyingReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut bytes = self.bytes.take().ok_or(ErrorKind::Other)?;
        let count = loop {
            match self.reader.read(buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        bytes.try_reserve(count)?;
        bytes.extend_from_slice(&buffer[..count]);
        self.bytes = Some(bytes);
        Ok(count)
    }
}

/// Literals in decimal, each followed by a space.
pub fn text_of(literals: &[i32]) -> Result<Vec<u8>, OutOfMemory> {
    const LONGEST: usize = "-2147483648 ".len();
    let mut text = Vec::new();
    for literal in literals {
        text.try_reserve(LONGEST)?;
        write!(text, "{literal} ").expect("a vector takes every byte");
    }
    Ok(text)
}

/// Everything outside the program.
pub struct Channels<'a, 'b> {
    pub files: Files,
    pub feed: &'a mut Feed<'b>,
}

/// A file is one message. What is left is empty, and so the next message is its end.
macro_rules! from_files {
    ($($channel:ident)*) => {$(
        fn $channel(&mut self, _: &Memory, message: &mut Vec<u8>) -> Result<(), Stop> {
            *message = mem::take(&mut self.files.$channel);
            Ok(())
        }
    )*};
}

macro_rules! from_the_feed {
    ($($channel:ident)*) => {$(
        fn $channel(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
            self.feed.$channel(memory, message)
        }
    )*};
}

macro_rules! from_the_translator {
    ($($channel:ident)*) => {$(
        fn $channel(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
            self.feed.translator.$channel(memory, message)
        }
    )*};
}

impl Outside for Channels<'_, '_> {
    from_files!(formula assumptions extra target model);
    from_the_feed!(base step cube_proved);
    from_the_translator!(
        names setup deletions lemma hints witness_domain witness_deltas groups touched_clauses
        own_group target_slot
    );
}
