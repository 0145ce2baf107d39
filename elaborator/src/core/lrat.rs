//! Writes the core as LRAT, in the one form that every consumer accepts.
//!
//! Threads print blocks side by side, and take turns to write them.

use std::io::Write;
use std::marker::PhantomData;
use std::ops::Range;

use super::Core;
use super::hints::Record;
use super::numerals::{Binary, Buffer, Numerals, Text};
use crate::engine::{CANDIDATE, Justification};
use crate::lit::Lit;
use crate::relay::{Runner, relay};
use crate::store::ClauseId;
use crate::{Encoding, Error, Monitor};

/// More printers than this only queue for the output.
const MOST_THREADS: usize = 8;

impl Core<'_> {
    /// Writes the LRAT proof in large pieces, so `out` needs no buffer, and flushes it.
    pub fn write_lrat(
        &self,
        mut out: impl Write + Send,
        encoding: Encoding,
        monitor: &dyn Monitor,
    ) -> Result<(), Error> {
        match encoding {
            Encoding::Text => self.write_as::<Text>(&mut out, monitor),
            Encoding::Binary => self.write_as::<Binary>(&mut out, monitor),
        }
    }

    fn write_as<N: Numerals>(
        &self,
        out: &mut (dyn Write + Send),
        monitor: &dyn Monitor,
    ) -> Result<(), Error> {
        let printer = || Printer::<N> {
            core: self,
            monitor,
            block: 0,
            words: Vec::new(),
            sorted: Vec::new(),
            buffer: Buffer::default(),
            numerals: PhantomData,
        };
        printer().write_preamble(out)?;
        let mut output = Output {
            out,
            unclaimed: 0..self.hints.blocks(),
        };
        relay(
            self.threads.min(self.hints.blocks()).min(MOST_THREADS),
            &mut output,
            printer,
        )?;
        output.out.flush().map_err(Error::Write)
    }
}

struct Output<'a> {
    out: &'a mut (dyn Write + Send),
    unclaimed: Range<usize>,
}

struct Printer<'a, N> {
    core: &'a Core<'a>,
    monitor: &'a dyn Monitor,
    block: usize,
    words: Vec<u32>,
    /// A lemma's literals, each as twice its variable's name plus its sign.
    sorted: Vec<u32>,
    buffer: Buffer,
    numerals: PhantomData<N>,
}

impl<N: Numerals> Runner<Output<'_>> for Printer<'_, N> {
    fn take_turn(&mut self, output: &mut Output) -> Result<bool, Error> {
        self.drain(output.out)?;
        Ok(output
            .unclaimed
            .next()
            .map(|block| self.block = block)
            .is_some())
    }

    fn work(&mut self) -> Result<(), Error> {
        let core = self.core;
        core.report(self.block, self.monitor)?;
        let mut words = std::mem::take(&mut self.words);
        for Record {
            lemma,
            justification,
            released,
        } in core.hints.read(self.block, &mut words)?
        {
            self.addition(lemma, justification, |hint| core.id(hint));
            // The empty clause ends the proof.
            if !core.proof.store[lemma].is_empty() || lemma.next() < core.proof.store.end() {
                self.deletion(
                    core.id(lemma),
                    released.iter().map(|&clause| core.id(clause)),
                );
            }
        }
        self.words = words;
        Ok(())
    }
}

impl<N: Numerals> Printer<'_, N> {
    fn drain(&mut self, out: &mut dyn Write) -> Result<(), Error> {
        out.write_all(self.buffer.as_slice())
            .map_err(Error::Write)?;
        self.buffer.clear();
        Ok(())
    }

    /// Deletes the formula's clauses outside the core, and replaces those that repeat a literal:
    /// some checkers do not see `3 3` as a unit.
    fn write_preamble(&mut self, out: &mut dyn Write) -> Result<(), Error> {
        let Core { proof, members, .. } = self.core;
        let unused = ClauseId::each(proof.originals()).filter(|&clause| !members.contains(clause));
        self.deletion(proof.lemmas.start.0 - 1, unused.map(|clause| clause.0));
        for clause in proof
            .repeating
            .iter()
            .filter(|&clause| members.contains(clause))
        {
            self.addition(
                clause,
                Justification {
                    pivot: None,
                    hints: &[clause],
                },
                |hint| hint.0,
            );
            self.deletion(self.core.id(clause), [clause.0].into_iter());
        }
        self.drain(out)
    }

    #[inline]
    fn addition(
        &mut self,
        lemma: ClauseId,
        justification: Justification,
        id: impl Fn(ClauseId) -> u32,
    ) {
        self.sort_literals(lemma, justification.pivot);
        let numbers = self.sorted.len() + justification.hints.len() + 3;
        self.buffer.append(numbers, |out| {
            N::start_addition(out, self.core.id(lemma));
            for &code in &self.sorted {
                N::number(out, code >> 1, code & 1 == 1);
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
    fn sort_literals(&mut self, lemma: ClauseId, pivot: Option<Lit>) {
        let proof = self.core.proof;
        let literals = &proof.store[lemma];
        self.sorted.clear();
        self.sorted.extend(
            literals
                .iter()
                .map(|&lit| proof.names[lit.var()] << 1 | u32::from(lit.is_negative())),
        );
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
