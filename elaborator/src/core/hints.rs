//! The hints of the core, between the backward pass that finds them and the writers.
//!
//! They arrive latest lemma first and are read earliest first. So they are kept in blocks that can
//! be read in any order and by any thread, packed to as many bits as a clause id needs. Blocks
//! beyond the memory budget go to a temporary file.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Mutex, PoisonError};

use bitpacking::{BitPacker, BitPacker4x};

use crate::Error;
use crate::engine::Justification;
use crate::lit::Lit;
use crate::store::ClauseId;

/// A block ends with the lemma that brings it to this many words. Its text then fits in cache.
const BLOCK_WORDS: usize = 1 << 15;

/// How many words are packed to a common width.
const RUN: usize = BitPacker4x::BLOCK_LEN;

/// A lemma of the core.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Record<'a> {
    pub(crate) lemma: ClauseId,
    pub(crate) justification: Justification<'a>,
    /// The clauses that no later lemma needs.
    pub(crate) released: &'a [ClauseId],
}

/// All records, in blocks.
#[derive(Debug, Default)]
pub(crate) struct Hints {
    /// Latest lemmas first.
    blocks: Vec<Block>,
    file: Option<Mutex<File>>,
}

#[derive(Debug)]
struct Block {
    words: usize,
    bytes: Bytes,
}

#[derive(Debug)]
enum Bytes {
    InMemory(Box<[u8]>),
    Spilled { offset: u64, len: usize },
}

#[derive(Debug)]
pub(crate) struct HintWriter {
    hints: Hints,
    /// The open block. A record ends with its sizes, so that the block reads from its end.
    words: Vec<u32>,
    packed: Vec<u8>,
    budget: u64,
}

impl HintWriter {
    pub(crate) fn new(budget: Option<u64>) -> Self {
        HintWriter {
            hints: Hints::default(),
            words: Vec::new(),
            packed: Vec::new(),
            budget: budget.unwrap_or(u64::MAX),
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, record: Record) -> Result<(), Error> {
        let Justification { pivot, hints } = record.justification;
        let count = u32::try_from(hints.len()).or(Err(Error::TooManyLiterals))?;
        self.words.extend_from_slice(bytemuck::cast_slice(hints));
        self.words
            .extend_from_slice(bytemuck::cast_slice(record.released));
        self.words.extend([
            count,
            record.released.len() as u32,
            pivot.unwrap_or(Lit::NONE).0,
            record.lemma.0,
        ]);
        if self.words.len() >= BLOCK_WORDS {
            self.seal().map_err(Error::Spill)?;
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<Hints, Error> {
        if !self.words.is_empty() {
            self.seal().map_err(Error::Spill)?;
        }
        Ok(self.hints)
    }

    fn seal(&mut self) -> io::Result<()> {
        let words = self.words.len();
        self.words.resize(words.next_multiple_of(RUN), 0);
        self.packed
            .resize(self.words.len() / RUN * (1 + 4 * RUN), 0);
        let packer = BitPacker4x::new();
        let mut len = 0;
        for run in self.words.chunks_exact(RUN) {
            let bits = packer.num_bits(run);
            self.packed[len] = bits;
            len += 1 + packer.compress(run, &mut self.packed[len + 1..], bits);
        }
        self.words.clear();
        let bytes = match self.budget.checked_sub(len as u64) {
            Some(left) => {
                self.budget = left;
                Bytes::InMemory(self.packed[..len].into())
            }
            None => {
                let file = match &mut self.hints.file {
                    Some(file) => file,
                    none => none.insert(Mutex::new(tempfile::tempfile()?)),
                };
                let file = file.get_mut().unwrap_or_else(PoisonError::into_inner);
                let offset = file.stream_position()?;
                file.write_all(&self.packed[..len])?;
                Bytes::Spilled { offset, len }
            }
        };
        self.hints.blocks.push(Block { words, bytes });
        Ok(())
    }
}

impl Hints {
    pub(crate) fn blocks(&self) -> usize {
        self.blocks.len()
    }

    /// The records of a block, earliest first. Block 0 has the earliest of all.
    pub(crate) fn read<'a>(
        &self,
        index: usize,
        words: &'a mut Vec<u32>,
    ) -> Result<impl Iterator<Item = Record<'a>> + use<'a>, Error> {
        let block = &self.blocks[self.blocks.len() - 1 - index];
        let mut spilled = Vec::new();
        let mut packed = match block.bytes {
            Bytes::InMemory(ref bytes) => bytes,
            Bytes::Spilled { offset, len } => {
                spilled.resize(len, 0);
                self.fetch(offset, &mut spilled).map_err(Error::Spill)?;
                &spilled[..]
            }
        };
        words.resize(block.words.next_multiple_of(RUN), 0);
        let packer = BitPacker4x::new();
        for run in words.chunks_exact_mut(RUN) {
            packed = &packed[1 + packer.decompress(&packed[1..], run, packed[0])..];
        }
        let mut rest: &[ClauseId] = bytemuck::cast_slice(&words[..block.words]);
        Ok(std::iter::from_fn(move || {
            let (body, &[count, released, pivot, lemma]) = rest.split_last_chunk()?;
            let (body, released) = body.split_at(body.len() - released.index());
            let hints;
            (rest, hints) = body.split_at(body.len() - count.index());
            let pivot = Some(Lit(pivot.0)).filter(|&pivot| pivot != Lit::NONE);
            Some(Record {
                lemma,
                justification: Justification { pivot, hints },
                released,
            })
        }))
    }

    fn fetch(&self, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        let file = self.file.as_ref().ok_or(io::ErrorKind::NotFound)?;
        let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(offset))?;
        file.read_exact(bytes)
    }
}
