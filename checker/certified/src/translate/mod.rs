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

mod ids;
mod occurrences;
mod rounds;
mod slots;
mod target;
mod variables;
mod witness;

use std::hint::black_box;
use std::mem;

use drat2lrat_checker::internal::{Addition, Grow, OutOfMemory, Step};
use drat2lrat_checker::{Format, Reason};

use crate::generated::Memory;
use crate::runtime::Stop;
use ids::NO_SLOT;
use occurrences::Occurrences;
use rounds::Rounds;
use slots::Slots;
use target::LiveSets;
use variables::Variables;
use witness::Witness;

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
    /// How many of the hints come before the first group.
    prefix: u32,
    /// Where in `hints` the lemma's own group starts and ends, once the groups have been sent.
    own_group: Option<[u32; 2]>,
}

impl CurrentAddition {
    /// The message that announces this addition, whose lemma goes into `slot`.
    fn announce(&self, slot: u32, message: &mut Vec<u32>) -> Result<(), OutOfMemory> {
        message.try_reserve(3)?;
        message.extend([slot, self.prefix, self.mode as u32]);
        Ok(())
    }
}

/// Feeds the untrusted channels of one run of the program.
#[derive(Default)]
pub struct Translator {
    /// The format of the proof that is being checked.
    pub format: Format,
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
        match step {
            Step::Add(addition) => {
                // The negations of earlier cubes are not live, but their variables are in use.
                if !self.rounds.has_cubes() {
                    self.variables.forget_unused(memory)?;
                }
                let slot = self.add(&addition)?;
                self.addition.announce(slot, message)?;
            }
            Step::Delete(ids) => {
                self.delete(ids)?;
                message.try_push(NO_SLOT)?;
            }
        }
        Ok(())
    }

    /// Takes the place of [`step`](Self::step) at the end of the proof. A formula that holds the
    /// empty clause needs no lemma to say so, and gets one here.
    pub fn end(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        self.slots.start(memory)?;
        if let Some(id) = self.slots.name_empty_clause()? {
            self.addition = CurrentAddition::default();
            self.addition.hints.try_push(id.cast_signed())?;
            self.addition.prefix = 1;
            // The program never stores the empty lemma, so any high slot will do.
            self.addition.announce(u32::MAX, message)?;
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
        // Positions among the hints must fit into the words of a message.
        u32::try_from(step.hints.len()).map_err(|_| OutOfMemory)?;
        let prefix = step.hints.iter().take_while(|&&hint| hint > 0);
        addition.prefix = prefix.count() as u32;
        addition.own_group = None;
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

    /// A hint that names no live clause gets a slot that is always free.
    #[inline]
    pub fn hints(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        let ids = self.addition.hints.iter().map(|hint| hint.unsigned_abs());
        message.try_reserve(ids.len())?;
        message.extend(ids.map(|id| self.slots.slot_of(id)));

        // These loads do not wait for each other, so the clauses reach the cache side by side.
        let prefix = message[..self.addition.prefix as usize].iter();
        let first_literal = |&slot: &u32| memory.clauses.row(slot.into()).first();
        black_box(prefix.filter_map(first_literal).fold(0, |a, b| a ^ b));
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

    /// The start and the end of each group but the lemma's own.
    pub fn groups(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        let hints = &self.addition.hints;
        let mut start = self.addition.prefix as usize;
        message.try_reserve(2 * (hints.len() - start))?;
        while let Some((&name, rest)) = hints[start..].split_first() {
            let end = start + 1 + rest.iter().take_while(|&&hint| hint > 0).count();
            let group = [start as u32, end as u32];
            if name.unsigned_abs() != self.addition.id {
                message.extend(group);
            } else if witness::satisfies_lemma(memory) {
                return Err(self.refuse(Reason::NotLive(name)));
            } else if self.addition.own_group.replace(group).is_some() {
                return Err(self.refuse(Reason::NamedTwice(name)));
            }
            start = end;
        }
        Ok(())
    }

    pub fn own_group(&mut self, _: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        let Some([start, end]) = self.addition.own_group else {
            return Err(self.refuse(Reason::LemmaLeftOut));
        };
        message.try_push(start)?;
        Ok(message.try_push(end)?)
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
        let hint = || self.addition.hints.get(detail as usize).copied();
        Some(match why {
            "HintNotLive" => Reason::NotLive(hint()?),
            "HintNotUnit" => Reason::NotUnit(hint()?),
            "CandidateNamedTwice" => Reason::NamedTwice(hint()?),
            "NotACandidate" => Reason::NotACandidate(hint()?),
            "CandidateFails" => Reason::CandidateFails(hint()?),
            "CandidateLeftOut" => Reason::CandidateLeftOut(self.slots.id_in(detail as u32)),
            _ => return None,
        })
    }
}
