//! Neighbouring records of a tape, column by column, and their packed form.

use bitpacking::{BitPacker, BitPacker4x};

use crate::interface::error::Error;

/// How many words are packed to a common width.
const RUN: usize = BitPacker4x::BLOCK_LEN;

/// Words of one kind stay together, since literals need far fewer bits than clause ids do.
#[derive(Debug)]
pub(super) struct Page<const K: usize>([Column; K]);

#[derive(Debug)]
struct Column {
    words: Vec<u32>,
    /// A zero, and then where each record's list ends.
    ends: Vec<u32>,
}

impl<const K: usize> Page<K> {
    pub(super) fn new() -> Self {
        Page(std::array::from_fn(|_| Column {
            words: Vec::new(),
            ends: vec![0],
        }))
    }

    #[inline(always)]
    pub(super) fn push(&mut self, record: [&[u32]; K]) {
        for (column, list) in self.0.iter_mut().zip(record) {
            if !list.is_empty() {
                column.words.extend_from_slice(list);
            }
            column.ends.push(column.words.len() as u32);
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> [&[u32]; K] {
        let mut record = [&[][..]; K];
        for (list, Column { words, ends }) in record.iter_mut().zip(&self.0) {
            *list = &words[ends[index] as usize..ends[index + 1] as usize];
        }
        record
    }

    /// Replaces `bytes` by the packed page, and empties the page.
    pub(super) fn pack(&mut self, bytes: &mut Vec<u8>) -> Result<(), Error> {
        let packer = BitPacker4x::new();
        let mut packed = [0; 4 * RUN];
        bytes.clear();
        for Column { words, ends } in &mut self.0 {
            let total = u32::try_from(words.len()).or(Err(Error::TooManyLiterals))?;
            ends.resize(1 + (ends.len() - 1).next_multiple_of(RUN), total);
            for start in (1..ends.len()).step_by(RUN) {
                let (before, run) = (ends[start - 1], &ends[start..start + RUN]);
                let bits = packer.num_bits_sorted(before, run);
                let len = packer.compress_sorted(before, run, &mut packed, bits);
                bytes.push(bits);
                bytes.extend_from_slice(&packed[..len]);
            }
            words.resize(words.len().next_multiple_of(RUN), 0);
            for run in words.chunks_exact(RUN) {
                let bits = packer.num_bits(run);
                let len = packer.compress(run, &mut packed, bits);
                bytes.push(bits);
                bytes.extend_from_slice(&packed[..len]);
            }
            ends.truncate(1);
            words.clear();
        }
        Ok(())
    }

    /// Unpacks `bytes` into this page. `records` is the number of records that were packed.
    pub(super) fn unpack(&mut self, records: usize, mut bytes: &[u8]) {
        let packer = BitPacker4x::new();
        for Column { words, ends } in &mut self.0 {
            ends.resize(1 + records.next_multiple_of(RUN), 0);
            let mut total = 0;
            for run in ends[1..].chunks_exact_mut(RUN) {
                bytes = &bytes[1 + packer.decompress_sorted(total, &bytes[1..], run, bytes[0])..];
                total = run[RUN - 1];
            }
            words.resize((total as usize).next_multiple_of(RUN), 0);
            for run in words.chunks_exact_mut(RUN) {
                bytes = &bytes[1 + packer.decompress(&bytes[1..], run, bytes[0])..];
            }
        }
    }
}
