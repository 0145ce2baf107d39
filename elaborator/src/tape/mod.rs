//! Tapes hold all that grows with the length of a proof.
//!
//! A tape is a sequence of records, each of `K` lists of words. It is written once, and then read
//! in either direction by any number of threads. Its [`page`]s are packed to the bits that their
//! words need, and [`storage`] decides which of them stay in memory.
//!
//! A finished page never changes. So tapes can share pages, and one thread can read the start of a
//! tape while another writes its end.

mod page;
mod storage;

use std::ops::Range;
use std::sync::Arc;

use crate::interface::error::Error;
use page::Page;
pub(crate) use storage::Budget;
use storage::StoredPage;

#[derive(Clone, Debug)]
pub(crate) struct Tape<const K: usize> {
    /// The number of the first record of each page, and then that of the record after the last. A
    /// tape that was cut from another keeps the numbers, so the first need not be 0.
    starts: Vec<u64>,
    pages: Vec<Arc<StoredPage>>,
}

impl<const K: usize> Tape<K> {
    fn starting_at(record: u64) -> Self {
        Tape {
            starts: vec![record],
            pages: Vec::new(),
        }
    }

    /// The number after that of its last record.
    pub(crate) fn len(&self) -> u64 {
        self.starts[self.pages()]
    }

    pub(crate) fn pages(&self) -> usize {
        self.pages.len()
    }

    /// The records that are unpacked together.
    pub(crate) fn page(&self, page: usize) -> Range<u64> {
        self.starts[page]..self.starts[page + 1]
    }

    pub(crate) fn reader(&self) -> Reader<'_, K> {
        Reader {
            tape: self,
            held: 0..0,
            page: Page::new(),
            fetched: Vec::new(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Writer<const K: usize> {
    tape: Tape<K>,
    budget: Arc<Budget>,
    /// How many more bytes of this tape may stay in memory.
    allowance: u64,
    /// How many pages lie before the last cut.
    pages_before_cut: usize,
    records: u64,
    page: Page<K>,
    /// How many more words the open page takes.
    room: usize,
    packed: Vec<u8>,
}

impl<const K: usize> Writer<K> {
    pub(crate) fn new(budget: &Arc<Budget>) -> Self {
        Self::after(Tape::starting_at(0), budget)
    }

    /// A writer that appends to a tape.
    pub(crate) fn after(tape: Tape<K>, budget: &Arc<Budget>) -> Self {
        Writer {
            records: tape.len(),
            tape,
            budget: Arc::clone(budget),
            allowance: u64::MAX,
            pages_before_cut: 0,
            page: Page::new(),
            room: budget.page_words,
            packed: Vec::new(),
        }
    }

    /// Keeps at most `allowance` bytes in memory, even if the budget has room for more.
    pub(crate) fn within(self, allowance: u64) -> Self {
        Writer { allowance, ..self }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, record: [&[u32]; K]) -> Result<(), Error> {
        self.page.push(record);
        self.records += 1;
        let words = K + record.iter().map(|list| list.len()).sum::<usize>();
        self.room = self.room.saturating_sub(words);
        if self.room == 0 {
            self.finish_page()?;
        }
        Ok(())
    }

    /// Returns the records since the last cut, as a tape that shares their pages with this one.
    pub(crate) fn cut(&mut self) -> Result<Tape<K>, Error> {
        self.finish_page()?;
        let first = std::mem::replace(&mut self.pages_before_cut, self.tape.pages());
        Ok(Tape {
            starts: self.tape.starts[first..].to_vec(),
            pages: self.tape.pages[first..].to_vec(),
        })
    }

    pub(crate) fn finish(mut self) -> Result<Tape<K>, Error> {
        self.finish_page()?;
        Ok(self.tape)
    }

    /// Packs and stores the open page, unless it is empty.
    #[cold]
    fn finish_page(&mut self) -> Result<(), Error> {
        if self.records == self.tape.len() {
            return Ok(());
        }
        self.room = self.budget.page_words;
        self.page.pack(&mut self.packed)?;
        let stored = match self.allowance.checked_sub(self.packed.len() as u64) {
            Some(rest) => {
                self.allowance = rest;
                self.budget.store(&self.packed)?
            }
            None => self.budget.spill(&self.packed)?,
        };
        self.tape.starts.push(self.records);
        self.tape.pages.push(Arc::new(stored));
        Ok(())
    }
}

/// Reads the records of a tape in any order. Neighbours are cheapest, as it holds one page.
#[derive(Debug)]
pub(crate) struct Reader<'a, const K: usize> {
    tape: &'a Tape<K>,
    held: Range<u64>,
    page: Page<K>,
    fetched: Vec<u8>,
}

impl<const K: usize> Reader<'_, K> {
    #[inline(always)]
    pub(crate) fn get(&mut self, record: u64) -> Result<[&[u32]; K], Error> {
        if !self.held.contains(&record) {
            self.turn_to(record)?;
        }
        Ok(self.page.get((record - self.held.start) as usize))
    }

    #[cold]
    fn turn_to(&mut self, record: u64) -> Result<(), Error> {
        let tape = self.tape;
        debug_assert!((tape.starts[0]..tape.len()).contains(&record));
        let page = tape.starts.partition_point(|&start| start <= record) - 1;
        let bytes = tape.pages[page].fetch(&mut self.fetched);
        self.held = tape.page(page);
        let records = self.held.end - self.held.start;
        (self.page).unpack(records as usize, bytes.map_err(Error::Spill)?);
        Ok(())
    }
}

#[cfg(test)]
mod tests;
