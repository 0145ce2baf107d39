//! Writes the core as LRAT, LPR or LSR, in the one form that every consumer accepts.
//!
//! Threads print blocks side by side, and take turns to write them.

use std::io::Write;
use std::marker::PhantomData;
use std::ops::Range;

use super::Core;
use super::numerals::{Binary, BinaryLsr, Buffer, Numerals, Text};
use crate::data::clause::ClauseId;
use crate::data::justification::{CANDIDATE, Justification};
use crate::data::lit::Lit;
use crate::data::substitution::spell;
use crate::interface::error::Error;
use crate::interface::monitor::Monitor;
use crate::proof_log::records::RecordReader;
use crate::step::{Encoding, Format};
use crate::threads::ordered::{self, Runner};
use crate::threads::pool::ThreadPool;

/// More printers than this only queue for the output.
const MOST_THREADS: usize = 8;

impl Core<'_> {
    /// Writes the proof with its hints: as LPR or LSR if it was read in a format with such
    /// witnesses, and else as LRAT. It goes in large pieces, so `out` needs no buffer, and is flushed.
    pub fn write_lrat(
        &self,
        mut out: impl Write + Send,
        encoding: Encoding,
        monitor: &dyn Monitor,
    ) -> Result<(), Error> {
        match (encoding, self.proof.summary.format.certificate()) {
            (Encoding::Text, _) => self.write_as::<Text>(&mut out, monitor),
            (Encoding::Binary, Format::Lsr) => self.write_as::<BinaryLsr>(&mut out, monitor),
            (Encoding::Binary, _) => self.write_as::<Binary>(&mut out, monitor),
        }
    }

    fn write_as<N: Numerals>(
        &self,
        out: &mut (dyn Write + Send),
        monitor: &dyn Monitor,
    ) -> Result<(), Error> {
        Printer::<N>::new(self).write_preamble(out)?;
        let blocks = self.records.blocks();
        let mut output = Output {
            out,
            unclaimed: 0..blocks,
        };
        let crew = ThreadPool::new(self.threads.min(blocks).min(MOST_THREADS));
        ordered::run(&crew, &mut output, || BlockPrinter::<N> {
            printer: Printer::new(self),
            records: self.records.reader(),
            monitor,
            block: 0,
        })?;
        output.out.flush().map_err(Error::Write)
    }
}

struct Output<'a> {
    out: &'a mut (dyn Write + Send),
    unclaimed: Range<usize>,
}

struct BlockPrinter<'a, N> {
    printer: Printer<'a, N>,
    records: RecordReader<'a>,
    monitor: &'a dyn Monitor,
    block: usize,
}

impl<N: Numerals> Runner<Output<'_>> for BlockPrinter<'_, N> {
    fn take_turn(&mut self, output: &mut Output) -> Result<bool, Error> {
        self.printer.drain(output.out)?;
        let claimed = output.unclaimed.next();
        Ok(claimed.map(|block| self.block = block).is_some())
    }

    fn work(&mut self) -> Result<(), Error> {
        let (core, printer) = (self.printer.core, &mut self.printer);
        core.report(self.block, self.monitor)?;
        self.records.read(self.block, |record| {
            let id = core.id(record.lemma);
            printer.addition(id, record.literals, record.justification, |hint| {
                core.id(hint)
            });
            // The empty clause ends the proof.
            if !record.literals.is_empty() || record.lemma.next() < core.proof.log.end() {
                printer.deletion(id, record.released.iter().map(|&clause| core.id(clause)));
            }
            Ok(())
        })
    }
}

struct Printer<'a, N> {
    core: &'a Core<'a>,
    /// A lemma's literals, each as twice its variable's name plus its sign.
    sorted: Vec<u32>,
    witness: Vec<i32>,
    buffer: Buffer,
    numerals: PhantomData<N>,
}

impl<'a, N: Numerals> Printer<'a, N> {
    fn new(core: &'a Core<'a>) -> Self {
        Printer {
            core,
            sorted: Vec::new(),
            witness: Vec::new(),
            buffer: Buffer::default(),
            numerals: PhantomData,
        }
    }

    fn drain(&mut self, out: &mut dyn Write) -> Result<(), Error> {
        out.write_all(self.buffer.as_slice())
            .map_err(Error::Write)?;
        self.buffer.clear();
        Ok(())
    }

    /// Deletes the formula's clauses outside the core, and replaces those that repeat a literal:
    /// some checkers do not see `3 3` as a unit.
    fn write_preamble(&mut self, out: &mut dyn Write) -> Result<(), Error> {
        let core @ Core { proof, members, .. } = self.core;
        self.deletion(
            proof.lemmas.start.0 - 1,
            core.unused().map(|clause| clause.0),
        );
        let mut additions = proof.log.additions();
        for clause in (proof.repeating.iter()).filter(|&clause| members.contains(clause)) {
            let (id, literals) = (core.id(clause), additions.get(clause)?.literals);
            self.addition(id, literals, Justification::rup(&[clause]), |hint| hint.0);
            self.deletion(id, [clause.0].into_iter());
        }
        self.drain(out)
    }

    #[inline]
    fn addition(
        &mut self,
        lemma: u32,
        literals: &[Lit],
        justification: Justification,
        id: impl Fn(ClauseId) -> u32,
    ) {
        self.sort_literals(literals, justification.pivot);
        self.witness.clear();
        if let Some(pivot) = justification.pivot {
            let names = &self.core.proof.names;
            spell(justification.witness, pivot, names, &mut self.witness);
        }
        let numbers = self.sorted.len() + self.witness.len() + justification.hints.len() + 3;
        self.buffer.append(numbers, |out| {
            N::start_addition(out, lemma);
            for &code in &self.sorted {
                N::number(out, code >> 1, code & 1 == 1);
            }
            for &literal in &self.witness {
                N::number(out, literal.unsigned_abs(), literal < 0);
            }
            N::end_literals(out);
            let mut is_candidate = false;
            for &hint in justification.hints {
                if hint != CANDIDATE {
                    N::number(out, id(hint), is_candidate);
                }
                is_candidate = hint == CANDIDATE;
            }
            N::end_step(out);
        });
    }

    /// Puts the pivot first and the rest by ascending variable. Without one, the first stays first.
    #[inline]
    fn sort_literals(&mut self, literals: &[Lit], pivot: Option<Lit>) {
        let names = &self.core.proof.names;
        let code = |&lit: &Lit| names.of_variable(lit.var()) << 1 | u32::from(lit.is_negative());
        self.sorted.clear();
        self.sorted.extend(literals.iter().map(code));
        if let Some(place) = pivot.and_then(|pivot| literals.iter().position(|&lit| lit == pivot)) {
            self.sorted.swap(0, place);
        }
        if let Some(rest) = self.sorted.get_mut(1..) {
            rest.sort_unstable();
        }
    }

    /// Writes nothing if there are no `ids`.
    #[inline]
    fn deletion(&mut self, last_addition: u32, ids: impl Iterator<Item = u32>) {
        let mut ids = ids.peekable();
        if ids.peek().is_some() {
            self.buffer
                .append(2, |out| N::start_deletion(out, last_addition));
            ids.for_each(|id| self.buffer.append(1, |out| N::number(out, id, false)));
            self.buffer.append(1, N::end_step);
        }
    }
}
