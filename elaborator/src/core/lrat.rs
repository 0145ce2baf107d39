//! Writes the core as LRAT, LPR or LSR, in the one form that every consumer accepts.
//!
//! Threads turn blocks of lemmas into bytes side by side, and take turns to write them in order.

use std::io::Write;

use super::Core;
use crate::data::clause::ClauseId;
use crate::data::justification::{CANDIDATE, Justification};
use crate::data::lit::{Lit, Names};
use crate::data::substitution::spell;
use crate::format::writer::StepEncoder;
use crate::interface::error::Error;
use crate::interface::monitor::Monitor;
use crate::interface::tuning::fixed::MOST_PRINTERS;
use crate::proof_log::names::NameReader;
use crate::proof_log::records::RecordReader;
use crate::step::{Encoding, ProofStep};
use crate::threads::ordered::{BlockEncoder, write_in_order};
use crate::threads::pool::ThreadPool;

/// A deletion is encoded in pieces of this many ids, so that a long one needs no long list.
const IDS_AT_ONCE: usize = 1 << 12;

impl Core<'_> {
    /// Writes the proof with its hints: as LPR or LSR if it was read in a format with such
    /// witnesses, and else as LRAT. It goes in large pieces, so `out` needs no buffer, and is flushed.
    pub fn write_lrat(
        &self,
        mut out: impl Write + Send,
        encoding: Encoding,
        monitor: &dyn Monitor,
    ) -> Result<(), Error> {
        Printer::new(self, encoding).write_preamble(&mut out)?;
        let blocks = self.records.blocks();
        let pool = ThreadPool::new(self.threads.min(blocks).min(MOST_PRINTERS));
        write_in_order(&pool, &mut out, 0..blocks, || BlockPrinter {
            printer: Printer::new(self, encoding),
            records: self.records.reader(),
            names: self.proof.clause_names(),
            monitor,
        })?;
        out.flush().map_err(Error::Write)
    }
}

struct BlockPrinter<'a> {
    printer: Printer<'a>,
    records: RecordReader<'a>,
    names: NameReader<'a>,
    monitor: &'a dyn Monitor,
}

impl<W: Write> BlockEncoder<usize, W> for BlockPrinter<'_> {
    fn drain(&mut self, out: &mut W) -> Result<(), Error> {
        self.printer.drain(out)
    }

    fn encode(&mut self, block: usize) -> Result<(), Error> {
        let (core, printer) = (self.printer.core, &mut self.printer);
        core.report(block, self.monitor)?;
        self.records.read(block, |record| {
            if core.proof.trusted.contains(record.lemma) {
                return Ok(());
            }
            let id = core.id(record.lemma);
            printer.addition(
                id,
                self.names.at(record.lemma)?,
                record.literals,
                record.justification,
                |hint| core.id(hint),
            )?;
            // The empty clause ends the proof.
            if !record.literals.is_empty() || record.lemma.next() < core.proof.log.end() {
                printer.deletion(id, record.released.iter().map(|&clause| core.id(clause)))?;
            }
            Ok(())
        })
    }
}

pub(super) struct Printer<'a> {
    core: &'a Core<'a>,
    /// A lemma's literals, each as twice its variable's name plus its sign.
    sorted: Vec<u32>,
    literals: Vec<i32>,
    hints: Vec<i64>,
    encoder: StepEncoder,
}

impl<'a> Printer<'a> {
    pub(super) fn new(core: &'a Core<'a>, encoding: Encoding) -> Self {
        Printer {
            core,
            sorted: Vec::new(),
            literals: Vec::new(),
            hints: Vec::new(),
            encoder: StepEncoder::new(core.proof.summary.format.certificate(), encoding),
        }
    }

    pub(super) fn drain(&mut self, out: &mut dyn Write) -> Result<(), Error> {
        self.encoder.sink.drain_to(out).map_err(Error::Write)
    }

    /// Deletes the formula's clauses outside the core, and replaces those that repeat a literal:
    /// some checkers do not see `3 3` as a unit.
    fn write_preamble(&mut self, out: &mut dyn Write) -> Result<(), Error> {
        let core @ Core { proof, members, .. } = self.core;
        self.deletion(
            proof.lemmas.start.0 - 1 + core.statistics.trusted_clauses as u32,
            core.unused().map(|clause| clause.0),
        )?;
        let mut additions = proof.log.additions();
        for clause in (proof.repeating.iter()).filter(|&clause| members.contains(clause)) {
            let (id, literals) = (core.id(clause), additions.get(clause)?.literals);
            self.addition(
                id,
                &proof.names,
                literals,
                Justification::rup(&[clause]),
                |hint| hint.0,
            )?;
            self.deletion(id, [clause.0].into_iter())?;
        }
        self.drain(out)
    }

    #[inline]
    pub(super) fn addition(
        &mut self,
        lemma: u32,
        names: &Names,
        literals: &[Lit],
        justification: Justification,
        id: impl Fn(ClauseId) -> u32,
    ) -> Result<(), Error> {
        self.sort_literals(names, literals, justification.pivot);
        let literal = |&code: &u32| (code >> 1).cast_signed() * (1 - 2 * (code & 1).cast_signed());
        self.literals.clear();
        self.literals.extend(self.sorted.iter().map(literal));
        self.hints.clear();
        let hint = |&clause: &ClauseId| i64::from(id(clause));
        if let Some(pivot) = justification.pivot {
            spell(justification.witness, pivot, names, &mut self.literals);
            let (prefix, groups) = justification.parts();
            self.hints.extend(prefix.iter().map(hint));
            for group in groups {
                self.hints.push(-hint(&group[0]));
                self.hints.extend(group[1..].iter().map(hint));
            }
        } else {
            debug_assert!(!justification.hints.contains(&CANDIDATE));
            self.hints.extend(justification.hints.iter().map(hint));
        }
        let step = ProofStep::add(&self.literals).with_hints(&self.hints);
        (self.encoder.step(step.with_id(lemma.into()))).map_err(Error::Write)
    }

    /// Puts the pivot first and the rest by ascending variable. Without one, the first stays first.
    #[inline(always)]
    fn sort_literals(&mut self, names: &Names, literals: &[Lit], pivot: Option<Lit>) {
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
    pub(super) fn deletion(
        &mut self,
        last_addition: u32,
        ids: impl Iterator<Item = u32>,
    ) -> Result<(), Error> {
        self.encoder.set_last_id(last_addition.into());
        let mut ids = ids.map(i64::from).peekable();
        while ids.peek().is_some() {
            self.hints.clear();
            self.hints.extend(ids.by_ref().take(IDS_AT_ONCE));
            let step = ProofStep {
                is_partial: ids.peek().is_some(),
                ..ProofStep::delete_ids(&[]).with_hints(&self.hints)
            };
            self.encoder.step(step).map_err(Error::Write)?;
        }
        Ok(())
    }
}
