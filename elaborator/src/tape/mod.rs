//! Tapes hold all that grows with the length of a proof.
//!
//! A tape is a sequence of records, each of `K` lists of words. It is written once, and then read
//! in either direction by any number of threads. Its [`page`]s are packed to the bits that their
//! words need. They stay in memory while the [`Budget`] has room, and all move to a temporary file
//! when it has none.

mod budget;
mod page;

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use crate::interface::error::Error;
pub(crate) use budget::Budget;
use page::Page;

#[derive(Debug)]
pub(crate) struct Tape<const K: usize> {
    /// Where each page starts, and where the last one ends.
    starts: Vec<Start>,
    storage: Storage,
    budget: Arc<Budget>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Start {
    record: u64,
    byte: u64,
}

#[derive(Debug)]
enum Storage {
    Memory(Vec<Box<[u8]>>),
    Disk(Mutex<File>),
}

impl<const K: usize> Tape<K> {
    /// How many records it has.
    pub(crate) fn len(&self) -> u64 {
        self.end().record
    }

    pub(crate) fn pages(&self) -> usize {
        self.starts.len() - 1
    }

    /// The records that are unpacked together.
    pub(crate) fn page(&self, page: usize) -> Range<u64> {
        self.starts[page].record..self.starts[page + 1].record
    }

    pub(crate) fn reader(&self) -> Reader<'_, K> {
        Reader {
            tape: self,
            held: 0..0,
            page: Page::new(),
            fetched: Vec::new(),
        }
    }

    fn end(&self) -> Start {
        self.starts[self.pages()]
    }

    /// Adds a packed page that ends before `record`. At most `allowance` bytes stay in memory.
    fn append(&mut self, bytes: &[u8], record: u64, allowance: u64) -> Result<(), Error> {
        let (held, size) = (self.end().byte, bytes.len() as u64);
        if let Storage::Memory(pages) = &self.storage
            && !(held + size <= allowance && self.budget.memory.take(size))
        {
            let mut file = self.budget.file()?;
            let moved = pages.iter().try_for_each(|page| file.write_all(page));
            moved.map_err(Error::Spill)?;
            self.reserve_disk(held)?;
            self.budget.memory.give_back(held);
            self.storage = Storage::Disk(Mutex::new(file));
        }
        if let Storage::Disk(_) = self.storage {
            self.reserve_disk(size)?;
        }
        let byte = held + size;
        self.starts.push(Start { record, byte });
        match &mut self.storage {
            Storage::Memory(pages) => pages.push(bytes.into()),
            Storage::Disk(file) => {
                let file = file.get_mut().unwrap_or_else(PoisonError::into_inner);
                file.write_all(bytes).map_err(Error::Spill)?;
            }
        }
        Ok(())
    }

    fn reserve_disk(&self, bytes: u64) -> Result<(), Error> {
        let is_free = self.budget.disk.take(bytes);
        is_free.then_some(()).ok_or(Error::SpillLimit)
    }

    /// The bytes of a page. Those from the disk go through `buffer`.
    fn fetch<'a>(&'a self, page: usize, buffer: &'a mut Vec<u8>) -> io::Result<&'a [u8]> {
        match &self.storage {
            Storage::Memory(pages) => Ok(&pages[page]),
            Storage::Disk(file) => {
                let (start, end) = (self.starts[page].byte, self.starts[page + 1].byte);
                buffer.resize((end - start) as usize, 0);
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(start))?;
                file.read_exact(buffer)?;
                Ok(buffer)
            }
        }
    }
}

impl<const K: usize> Drop for Tape<K> {
    fn drop(&mut self) {
        let room = match self.storage {
            Storage::Memory(_) => &self.budget.memory,
            Storage::Disk(_) => &self.budget.disk,
        };
        room.give_back(self.end().byte);
    }
}

#[derive(Debug)]
pub(crate) struct Writer<const K: usize> {
    tape: Tape<K>,
    allowance: u64,
    records: u64,
    page: Page<K>,
    /// How many more words the open page takes.
    room: usize,
    packed: Vec<u8>,
}

impl<const K: usize> Writer<K> {
    pub(crate) fn new(budget: &Arc<Budget>) -> Self {
        Writer {
            tape: Tape {
                starts: vec![Start::default()],
                storage: Storage::Memory(Vec::new()),
                budget: Arc::clone(budget),
            },
            allowance: u64::MAX,
            records: 0,
            page: Page::new(),
            room: budget.page_words,
            packed: Vec::new(),
        }
    }

    /// Keeps no more than so many bytes in memory, even if the budget has room.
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
            self.seal()?;
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<Tape<K>, Error> {
        if self.records > self.tape.len() {
            self.seal()?;
        }
        Ok(self.tape)
    }

    #[cold]
    fn seal(&mut self) -> Result<(), Error> {
        self.room = self.tape.budget.page_words;
        self.page.pack(&mut self.packed)?;
        self.tape.append(&self.packed, self.records, self.allowance)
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
        let page = tape.starts.partition_point(|start| start.record <= record) - 1;
        let bytes = tape.fetch(page, &mut self.fetched).map_err(Error::Spill)?;
        self.held = tape.page(page);
        let records = self.held.end - self.held.start;
        self.page.unpack(records as usize, bytes);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interface::options::Options;

    fn budget(memory: u64, spill_limit: Option<u64>) -> Arc<Budget> {
        Budget::new(&Options {
            memory: Some(memory),
            spill_limit,
            ..Options::default()
        })
    }

    fn write(budget: &Arc<Budget>, records: &[[Vec<u32>; 2]]) -> Result<Tape<2>, Error> {
        let mut writer = Writer::new(budget);
        for [first, second] in records {
            writer.push([first, second])?;
        }
        writer.finish()
    }

    fn records(rng: &mut fastrand::Rng) -> Vec<[Vec<u32>; 2]> {
        let mut list = |longest| {
            let (len, shift) = (rng.usize(..longest), rng.u32(..32));
            (0..len).map(|_| rng.u32(..) >> shift).collect()
        };
        (0..1000).map(|_| [list(3), list(300)]).collect()
    }

    #[test]
    fn records_come_back_in_any_order_from_memory_and_from_disk() {
        let mut rng = fastrand::Rng::with_seed(1);
        let records = records(&mut rng);
        for (memory, spills) in [(0, true), (1 << 20, true), (1 << 30, false)] {
            let tape = write(&budget(memory, None), &records).unwrap();
            assert_eq!(matches!(tape.storage, Storage::Disk(_)), spills);
            assert_eq!(tape.len(), 1000);
            let mut reader = tape.reader();
            for index in (0..1000).rev().chain((0..200).map(|_| rng.usize(..1000))) {
                let [first, second] = &records[index];
                assert_eq!(reader.get(index as u64).unwrap(), [first, second]);
            }
        }
    }

    #[test]
    fn tapes_share_the_limit_on_files_until_they_are_dropped() {
        let records = records(&mut fastrand::Rng::with_seed(2));
        let size = write(&budget(0, None), &records).unwrap().end().byte;
        let budget = budget(0, Some(size * 3 / 2));
        let first = write(&budget, &records).unwrap();
        assert!(matches!(write(&budget, &records), Err(Error::SpillLimit)));
        drop(first);
        assert!(write(&budget, &records).is_ok());
    }
}
