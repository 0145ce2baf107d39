//! Turns the steps of a proof into the messages that the proved program asks for.
//!
//! Nothing here is trusted: the theorems hold for any messages. So this module does the work that
//! would be costly to prove. It numbers the variables densely, gives each live clause a slot and
//! reuses free ones, and finds the clauses that a witness touches and those of a target. It also
//! refuses a few steps that are harmless but break the rules of their format, such as one that
//! takes the id of a live clause.
//!
//! `Rules.v` and `Claims.v` say what each message holds. A method here has the name of the channel
//! that it feeds, and appends to an empty message.

mod occurrences;
mod rounds;
mod slots;
mod target;
mod variables;
mod witness;

use std::hint::black_box;
use std::mem;
use std::ops::Range;

use drat2lrat_checker::internal::{Addition, Grow, OutOfMemory, Step};
use drat2lrat_checker::{Format, Reason};

use crate::generated::Memory;
use crate::runtime::Stop;
use occurrences::Occurrences;
use rounds::Rounds;
use slots::{NO_SLOT, Slots};
use target::LiveSets;
use variables::Variables;
use witness::{TRUE, Witness};

/// What the program asks of a group. `Rules.v` explains the three.
#[derive(Clone, Copy, Default)]
enum GroupMode {
    #[default]
    WrittenWitness = 0,
    LsrPivot = 1,
    LratPivot = 2,
}

impl From<OutOfMemory> for Stop {
    fn from(_: OutOfMemory) -> Self {
        Stop::OutOfMemory
    }
}

/// The addition that the program is checking.
#[derive(Default)]
struct CurrentAddition {
    id: u64,
    /// The first literal of the lemma, as the file names it.
    pivot: Option<i32>,
    mode: GroupMode,
    /// The renumbered lemma, until the program takes it.
    lemma: Vec<u32>,
    /// The prefix and the groups, as written.
    hints: Vec<i64>,
    /// The part of `hints` that is the prefix, or that follows the name of the latest group.
    chain: Range<usize>,
    /// The hints of the lemma's own group, once that has been passed.
    own_chain: Option<Range<usize>>,
}

impl CurrentAddition {
    /// The positive hints from `start` up to the next group.
    fn chain_from(&self, start: usize) -> Range<usize> {
        let rest = &self.hints[start..];
        let length = rest.iter().position(|&hint| hint < 0);
        start..start + length.unwrap_or(rest.len())
    }

    /// The negative hint that starts the latest group.
    fn group_name(&self) -> Option<i64> {
        Some(self.hints[self.chain.start.checked_sub(1)?])
    }
}

/// Feeds the untrusted channels of one run of the program.
#[derive(Default)]
pub struct Translator {
    format: Format,
    variables: Variables,
    slots: Slots,
    occurrences: Occurrences,
    witness: Witness,
    addition: CurrentAddition,
    /// The slots that the current deletion frees, until the program takes them.
    deleted: Vec<u32>,
    rounds: Rounds,
    live_sets: Option<LiveSets>,
    /// Why this module has refused a step.
    refusal: Option<Reason>,
}

impl Translator {
    pub fn new(format: Format) -> Self {
        Translator {
            format,
            ..Self::default()
        }
    }

    pub fn names(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        self.variables = Variables::number(memory, message)?;
        Ok(())
    }

    /// Starts on a step of the proof.
    #[inline]
    pub fn step(
        &mut self,
        memory: &Memory,
        step: Step,
        message: &mut Vec<u32>,
    ) -> Result<(), Stop> {
        self.slots.start(memory)?;
        let slot = match step {
            Step::Add(addition) => {
                // The negations of earlier cubes are not live, but their variables are in use.
                if !self.rounds.has_cubes() {
                    self.variables.forget_unused(memory)?;
                }
                self.add(&addition)?
            }
            Step::Delete(ids) => {
                self.delete(ids)?;
                NO_SLOT
            }
        };
        Ok(message.try_push(slot)?)
    }

    /// Takes the place of [`step`](Self::step) at the end of the proof. A formula that holds the
    /// empty clause needs no lemma to say so, and gets one here.
    pub fn end(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        self.slots.start(memory)?;
        if let Some(id) = self.slots.name_empty_clause()? {
            self.addition = CurrentAddition::default();
            self.addition.hints.try_push(id.cast_signed())?;
            self.addition.chain = 0..1;
            // The program never stores the empty lemma, so any high slot will do.
            message.try_push(u32::MAX)?;
        }
        Ok(())
    }

    fn add(&mut self, step: &Addition) -> Result<u32, Stop> {
        if self.slots.slot_of(step.id) != NO_SLOT {
            return Err(self.refuse(Reason::IdInUse(step.id)));
        }
        let addition = &mut self.addition;
        addition.id = step.id;
        addition.pivot = step.lemma.first().copied();
        addition.lemma.clear();
        for &name in step.lemma {
            addition.lemma.try_push(self.variables.literal(name)?)?;
        }
        addition.hints.clear();
        addition.hints.try_reserve(step.hints.len())?;
        addition.hints.extend_from_slice(step.hints);
        addition.chain = addition.chain_from(0);
        addition.own_chain = None;
        addition.mode = match (step.witness, self.format) {
            (Some(_), _) => GroupMode::WrittenWitness,
            (None, Format::Lrat) => GroupMode::LratPivot,
            (None, _) => GroupMode::LsrPivot,
        };

        // A witness that contradicts itself is invalid even where none is needed.
        if step.witness.is_some() {
            self.set_witness(step)?;
        }
        let slot = self.slots.add(step.id)?;
        self.occurrences.note_next(slot)?;
        Ok(slot)
    }

    fn delete(&mut self, ids: &[u64]) -> Result<(), OutOfMemory> {
        self.deleted.clear();
        for &id in ids {
            if let Some(slot) = self.slots.remove(id)? {
                self.deleted.try_push(slot)?;
            }
        }
        Ok(())
    }

    fn set_witness(&mut self, step: &Addition) -> Result<(), Stop> {
        let Some(&pivot) = step.lemma.first() else {
            return Err(self.refuse(Reason::NoConflict));
        };
        let written = step.witness.unwrap_or_default();
        match self.witness.set(&mut self.variables, pivot, written)? {
            Some(variable) => Err(self.refuse(Reason::TwoValues(variable))),
            None => Ok(()),
        }
    }

    fn refuse(&mut self, reason: Reason) -> Stop {
        self.refusal = Some(reason);
        Stop::NoInput
    }

    pub fn deletions(&mut self, _: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        mem::swap(&mut self.deleted, message);
        Ok(())
    }

    pub fn lemma(&mut self, _: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        mem::swap(&mut self.addition.lemma, message);
        Ok(())
    }

    /// The slots of the prefix, or of the hints of the latest group. A hint that names no live
    /// clause gets a slot that is always free.
    #[inline]
    pub fn hints(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        let hints = &self.addition.hints[self.addition.chain.clone()];
        message.try_reserve(hints.len())?;
        message.extend(
            hints
                .iter()
                .map(|hint| self.slots.slot_of(hint.cast_unsigned())),
        );

        // These loads do not wait for each other, so the clauses reach the cache side by side.
        let first_literal = |&slot: &u32| memory.clauses.row(slot.into()).first();
        black_box(
            message
                .iter()
                .filter_map(first_literal)
                .fold(0, |a, b| a ^ b),
        );
        Ok(())
    }

    pub fn witness_domain(&mut self, _: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        if !matches!(self.addition.mode, GroupMode::WrittenWitness) {
            let pivot = self.addition.pivot;
            self.set_witness(&Addition {
                id: self.addition.id,
                lemma: pivot.as_slice(),
                witness: None,
                hints: &[],
            })?;
        }
        mem::swap(&mut self.witness.domain, message);
        Ok(())
    }

    pub fn witness_deltas(&mut self, _: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        mem::swap(&mut self.witness.deltas, message);
        Ok(())
    }

    /// The next group that is not the lemma's own, if there is one.
    #[inline]
    pub fn group(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        while let Some(&name) = self.addition.hints.get(self.addition.chain.end) {
            let addition = &mut self.addition;
            addition.chain = addition.chain_from(addition.chain.end + 1);
            if name.unsigned_abs() != addition.id {
                message.try_push(self.slots.slot_of(name.unsigned_abs()))?;
                message.try_push(addition.mode as u32)?;
                break;
            }
            if memory
                .lemma
                .iter()
                .any(|&literal| witness::image(memory, literal) == TRUE)
            {
                return Err(self.refuse(Reason::NotLive(name)));
            }
            if addition.own_chain.replace(addition.chain.clone()).is_some() {
                return Err(self.refuse(Reason::NamedTwice(name)));
            }
        }
        Ok(())
    }

    /// The message stays empty. The next hints are those of the lemma's own group.
    pub fn own_group(&mut self, _: &Memory, _: &mut Vec<u32>) -> Result<(), Stop> {
        match self.addition.own_chain.take() {
            Some(chain) => self.addition.chain = chain,
            None => return Err(self.refuse(Reason::LemmaLeftOut)),
        }
        Ok(())
    }

    /// The program asks for these when the groups have not covered every endangered literal.
    pub fn touched_clauses(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        let endangered = witness::endangered_literals(memory);
        self.occurrences.gather(memory, endangered, message)?;
        if !matches!(self.addition.mode, GroupMode::LratPivot) {
            return Ok(());
        }
        // LRAT wants a group for every clause with the negated pivot, even for a tautology.
        let is_endangered = |&literal: &u32| witness::is_endangered(memory, literal);
        let left_out = message.iter().filter(|&&slot| {
            memory.marks.lookup(slot.into()) == 0
                && memory.clauses.row(slot.into()).iter().any(is_endangered)
        });
        match left_out.map(|&slot| self.slots.id_in(slot)).min() {
            Some(id) => Err(self.refuse(Reason::CandidateLeftOut(id))),
            None => Ok(()),
        }
    }

    pub fn target_slot(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        let live_sets = match &self.live_sets {
            Some(live_sets) => live_sets,
            None => self.live_sets.insert(LiveSets::new(memory)?),
        };
        Ok(message.try_push(live_sets.slot_of_lemma(memory))?)
    }

    pub fn base(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        self.slots.start(memory)?;
        Ok(message.try_push(self.rounds.begin(&mut self.slots))?)
    }

    /// Starts on a cube, before its first [`setup`](Self::setup).
    pub fn cube(&mut self, literals: &[i32], premises: &[usize]) -> Result<(), Stop> {
        let (slots, variables) = (&mut self.slots, &mut self.variables);
        let mut filled = self.rounds.start(literals, premises, slots, variables)?;
        Ok(filled.try_for_each(|slot| self.occurrences.note_next(slot))?)
    }

    pub fn setup(&mut self, _: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        let mut words = self.rounds.next_setup().into_iter().flatten();
        Ok(words.try_for_each(|word| message.try_push(word))?)
    }

    pub fn cube_proved(&mut self, message: &mut Vec<u32>) -> Result<(), Stop> {
        Ok(message.try_push(self.rounds.finish()?)?)
    }

    /// The rule that the latest addition breaks, if that is why the program has stopped.
    pub fn reason(&self, stop: Stop) -> Option<Reason> {
        let Stop::Failed(why, detail) = stop else {
            return self.refusal;
        };
        let slot = u32::try_from(detail).ok()?;
        let addition = &self.addition;
        let mut chain = addition.hints[addition.chain.clone()].iter().copied();
        let mut hint = || chain.find(|hint| self.slots.slot_of(hint.cast_unsigned()) == slot);
        Some(match why {
            "HintNotLive" => Reason::NotLive(hint()?),
            "HintNotUnit" => Reason::NotUnit(hint()?),
            "CandidateNotLive" => Reason::NotLive(addition.group_name()?),
            "CandidateNamedTwice" => Reason::NamedTwice(addition.group_name()?),
            "NotACandidate" => Reason::NotACandidate(addition.group_name()?),
            "CandidateFails" => Reason::CandidateFails(addition.group_name()?),
            "CandidateLeftOut" => Reason::CandidateLeftOut(self.slots.id_in(slot)),
            _ => return None,
        })
    }
}
