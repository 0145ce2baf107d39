//! The formulas between the parts of a proof without hints.
//!
//! Nothing looks a clause up here, so the clauses stay bytes in the order of their age. Most die
//! before the next cut, and are never decoded. The others become lines of DIMACS once, however
//! many cuts they live through.

use std::io::Write;
use std::mem;

use bstr::ByteSlice;
use drat2lrat_elaborator::{Batch, DratReader, DratWriter, Encoding, StepKind, Witnesses};

use crate::error::Result;

/// Dead clauses below this size are not worth a sweep.
const SLACK: usize = 1 << 20;

/// The live clauses, each under a small key that is free again after its deletion.
#[derive(Default)]
pub struct Lines {
    /// Those from before the last cut, as text.
    old: Records,
    /// The others, as steps of binary DRAT.
    young: Records,
    /// The size of `young` after its last sweep.
    swept: usize,
    /// For each key, the serial number of its live clause, or 0.
    holders: Vec<u64>,
    added: u64,
    count: u64,
}

#[derive(Default)]
struct Records {
    bytes: Vec<u8>,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    key: u32,
    /// Known once the clause is text.
    largest_variable: u32,
    serial: u64,
    length: usize,
}

impl Lines {
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Adds a clause whose literals have these bytes, with the closing zero.
    pub fn add(&mut self, key: u32, literals: &[u8]) {
        if self.young.bytes.len() > 2 * self.swept + SLACK {
            self.young.sweep(&self.holders);
            self.swept = self.young.bytes.len();
        }
        (self.added, self.count) = (self.added + 1, self.count + 1);
        (self.holders).resize(self.holders.len().max(key as usize + 1), 0);
        self.holders[key as usize] = self.added;
        self.young.bytes.push(b'a');
        self.young.bytes.extend_from_slice(literals);
        self.young.entries.push(Entry {
            key,
            largest_variable: 0,
            serial: self.added,
            length: 1 + literals.len(),
        });
    }

    pub fn delete(&mut self, key: u32) {
        self.holders[key as usize] = 0;
        self.count -= 1;
    }

    /// Writes DIMACS: the oldest clause first, and its literals ascending. All but so many
    /// `originals` may have been added with a witness.
    pub fn write(
        &mut self,
        originals: u64,
        witnesses: Witnesses,
        out: &mut impl Write,
    ) -> Result<()> {
        self.old.sweep(&self.holders);
        self.young.sweep(&self.holders);
        let (mut young, start) = (mem::take(&mut self.young), self.old.bytes.len());
        self.swept = 0;

        let mut reader = DratReader::new(&young.bytes[..], Some(Encoding::Binary));
        let mut writer = DratWriter::new(&mut self.old.bytes, Encoding::Text);
        let (mut batch, mut entries) = (Batch::default(), young.entries.iter_mut());
        let mut set = Vec::new();
        while reader.read_batch(&mut batch)? {
            for (step, entry) in batch.steps().zip(&mut entries) {
                match entry.serial <= originals {
                    true => step.literals.clone_into(&mut set),
                    false => witnesses.clause(step.literals).clone_into(&mut set),
                }
                set.sort_unstable();
                set.dedup();
                let variables = set.iter().map(|literal| literal.unsigned_abs());
                entry.largest_variable = variables.max().unwrap_or(0);
                writer.step(StepKind::Add, &set)?;
            }
        }
        let lines = writer.finish()?[start..].lines_with_terminator();
        let as_text = |(entry, line): (Entry, &[u8])| Entry {
            length: line.len(),
            ..entry
        };
        (self.old.entries).extend(young.entries.into_iter().zip(lines).map(as_text));

        let variables = self.old.entries.iter().map(|entry| entry.largest_variable);
        writeln!(out, "p cnf {} {}", variables.max().unwrap_or(0), self.count)?;
        Ok(out.write_all(&self.old.bytes)?)
    }
}

impl Records {
    /// Drops the clauses that no longer hold their keys.
    fn sweep(&mut self, holders: &[u64]) {
        let (mut read, mut written) = (0, 0);
        self.entries.retain(|entry| {
            let is_live = holders[entry.key as usize] == entry.serial;
            if is_live {
                self.bytes.copy_within(read..read + entry.length, written);
                written += entry.length;
            }
            read += entry.length;
            is_live
        });
        self.bytes.truncate(written);
    }
}
