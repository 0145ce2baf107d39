//! When a step of a proof is valid.
//!
//! The definitions, and their order, are those of "Efficient Certified RAT Verification"
//! (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp), with RAT widened to SR. Let F be the
//! live clauses and C a lemma.
//!
//! 1. Any clause may be deleted. A lemma may be added if it is *redundant*: RUP or SR.
//! 2. *Unit propagation* makes a literal true when the others of its clause are false. It reaches
//!    a *conflict* when all literals of a clause are false.
//! 3. C is *RUP* (the paper says AT) if, with its literals false, unit propagation on F reaches a
//!    conflict. Then F implies C.
//! 4. A *witness* σ maps variables to truth values or literals. The *image* of a clause is the
//!    clause under σ. A *candidate* is a clause in which σ makes no literal true, and which is
//!    either C, or a clause of F that σ changes. C is *SR* if, for each candidate, unit propagation
//!    on F reaches a conflict with C and the image false.
//!
//!    Then take a model M of F that falsifies C, and give each variable the value that its image
//!    has in M. A clause that σ makes true is now true, and one that σ leaves alone still is. So is
//!    each candidate, since M satisfies its image. That is a model of F and C.
//!
//! C is *PR* if σ has only truth values. It is *RAT* if σ only makes the first literal p of C true,
//! the *pivot*: the candidates are then the clauses D with ¬p, and their images are D \ {¬p}.
//!
//! So each valid step keeps a satisfiable F satisfiable, and the empty clause can be added only if
//! the formula was unsatisfiable from the start. The hints name the clauses to propagate, and no
//! other is tried. They are a *prefix*, and then a *group* for each candidate: its negated id, and
//! hints of its own.

use std::collections::HashSet;

use crate::assignment::Assignment;
use crate::clauses::{Clauses, LONG};
use crate::literal::{Lit, Variables};
use crate::memory::{Grow, OutOfMemory};
use crate::options::Format;
use crate::report::Reason;
use crate::witness::{Effect, Image, Witness};

/// A step that adds a lemma, with its literals as the files name them. No number in it is 0.
pub struct Addition<'a> {
    /// The id that the lemma gets.
    pub id: u64,
    /// The lemma. Its first literal is the pivot.
    pub lemma: &'a [i32],
    /// A step that has none is RUP or RAT.
    pub witness: Option<WrittenWitness<'a>>,
    /// The prefix, and then the groups.
    pub hints: &'a [i64],
}

/// What a witness does besides making the pivot true.
#[derive(Clone, Copy, Default)]
pub struct WrittenWitness<'a> {
    /// It makes these literals true.
    pub trues: &'a [i32],
    /// It replaces the first literal of each pair by the second.
    pub pairs: &'a [[i32; 2]],
}

/// Why a lemma was not added. The checker is then of no further use.
pub enum Failure {
    Invalid(Reason),
    OutOfMemory,
}

impl From<Reason> for Failure {
    fn from(reason: Reason) -> Self {
        Failure::Invalid(reason)
    }
}

impl From<OutOfMemory> for Failure {
    fn from(_: OutOfMemory) -> Self {
        Failure::OutOfMemory
    }
}

/// The live clauses, which change only by the rules. Between steps, nothing is assigned.
#[derive(Default)]
pub struct Checker {
    format: Format,
    variables: Variables,
    clauses: Clauses,
    assignment: Assignment,
    /// The clause that is being added, with no literal twice.
    lemma: Vec<Lit>,
    witness: Witness,
    /// The ids that the groups of this step name.
    named: Vec<u64>,
}

impl Checker {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            ..Self::default()
        }
    }

    /// Ends the proof, and returns the live clauses with the names of their variables.
    pub fn into_clauses(self) -> (Variables, Clauses) {
        (self.variables, self.clauses)
    }

    // 1. Steps

    /// A clause of the formula needs no justification. Its id must be free.
    pub fn add_original(&mut self, id: u64, clause: &[i32]) -> Result<(), OutOfMemory> {
        self.assume_lemma_false(clause)?;
        self.assignment.backtrack(0);
        self.clauses.insert(id, &self.lemma)
    }

    /// Any clause may be deleted. Deleting one that is not live changes nothing.
    pub fn delete(&mut self, id: u64) {
        self.clauses.remove(id);
    }

    /// A lemma may be added, under a free id, if it is a tautology, RUP or SR.
    pub fn add_lemma(&mut self, step: &Addition) -> Result<(), Failure> {
        debug_assert_eq!(self.assignment.trail_len(), 0);
        if self.clauses.get(step.id).is_some() {
            return Err(Reason::IdInUse(step.id).into());
        }
        // A witness that contradicts itself is invalid even where none is needed.
        if step.witness.is_some() {
            self.set_witness(step)?;
        }
        if !self.is_rup(step)? {
            if step.witness.is_none() {
                self.set_witness(step)?;
            }
            self.check_sr(step)?;
        }
        self.assignment.backtrack(0);
        self.clauses.insert(step.id, &self.lemma)?;
        let is_in_use = |lit| self.clauses.occurrences(lit) + self.clauses.occurrences(!lit) > 0;
        Ok(self.variables.forget_unused(is_in_use)?)
    }

    // 2. Unit propagation

    /// Propagates along the hints before the first negative one. Returns whether that reaches a
    /// conflict. The hints after a conflict are not looked at.
    #[inline(always)]
    fn propagate(&mut self, hints: &[i64]) -> Result<bool, Reason> {
        let hints = hints.iter().take_while(|&&hint| hint > 0);
        let mut hinted = hints.map(|&hint| (hint, self.clauses.get(hint.unsigned_abs())));
        let mut next = hinted.next();
        while let Some((hint, clause)) = next {
            // The next clause is fetched while the processor still works on this one.
            next = hinted.next();
            let clause = clause.ok_or(Reason::NotLive(hint))?;
            match self.assignment.not_false(clause) {
                (0, _) => return Ok(true),
                // If the one literal is true already, this changes nothing.
                (1, unit) => self.assignment.falsify(!unit),
                // A satisfied hint is passed over.
                _ if clause.iter().any(|&lit| self.assignment.is_true(lit)) => {}
                _ => return Err(Reason::NotUnit(hint)),
            }
        }
        Ok(false)
    }

    // 3. RUP

    /// Whether the prefix reaches a conflict with the lemma false. If not, its units stay assigned.
    fn is_rup(&mut self, step: &Addition) -> Result<bool, Failure> {
        let is_tautology = self.assume_lemma_false(step.lemma)?;
        Ok(is_tautology || self.propagate(step.hints)?)
    }

    /// Makes the set of `literals` the lemma, and each of them false. Returns whether that is a
    /// contradiction, which it is for a tautology.
    #[inline(always)]
    fn assume_lemma_false(&mut self, literals: &[i32]) -> Result<bool, OutOfMemory> {
        self.lemma.clear();
        let mut is_tautology = false;
        for &name in literals {
            let lit = self.literal(name)?;
            if !self.assignment.is_false(lit) {
                is_tautology |= self.assignment.is_true(lit);
                self.assignment.falsify(lit);
                self.lemma.try_push(lit)?;
            }
        }
        Ok(is_tautology)
    }

    // 4. SR, and with it PR and RAT

    /// The witness of a step makes its pivot true, unless a pair says otherwise, and does what is
    /// written. The empty clause has no pivot, and so no witness.
    fn set_witness(&mut self, step: &Addition) -> Result<(), Failure> {
        let &pivot = step.lemma.first().ok_or(Reason::NoConflict)?;
        let written = step.witness.unwrap_or_default();
        self.witness.clear();
        for &[from, to] in written.pairs {
            let to = self.literal(to)?;
            self.map(from, Image::Literal(to))?;
        }
        let pivot_literal = self.literal(pivot)?;
        if self.witness.given(pivot_literal).is_none() {
            self.map(pivot, Image::True)?;
        }
        for &name in written.trues {
            self.map(name, Image::True)?;
        }
        Ok(())
    }

    /// A variable has one image, though it may be given that one twice.
    fn map(&mut self, name: i32, image: Image) -> Result<(), Failure> {
        let lit = self.literal(name)?;
        match self.witness.given(lit) {
            None => Ok(self.witness.give(lit, image)?),
            Some(earlier) if earlier == image => Ok(()),
            Some(_) => Err(Reason::TwoValues(name.unsigned_abs()).into()),
        }
    }

    /// Each group must hold, no clause may have two, and each candidate must have one.
    fn check_sr(&mut self, step: &Addition) -> Result<(), Failure> {
        let mut covered = 0;
        self.named.clear();
        for (index, &hint) in step.hints.iter().enumerate() {
            if hint < 0 {
                self.named.try_push(hint.unsigned_abs())?;
                covered += self.check_group(step, hint, &step.hints[index + 1..])?;
            }
        }

        self.named.sort_unstable();
        if let Some(twins) = self.named.windows(2).find(|ids| ids[0] == ids[1]) {
            return Err(Reason::NamedTwice(-twins[0].cast_signed()).into());
        }

        if self.lemma_is_candidate() && self.named.binary_search(&step.id).is_err() {
            return Err(Reason::LemmaLeftOut.into());
        }
        match self.first_left_out(covered)? {
            Some(id) => Err(Reason::CandidateLeftOut(id).into()),
            None => Ok(()),
        }
    }

    /// Checks the group that starts with the negative hint `name` and goes on with `hints`. Returns
    /// how many endangered literals of a live clause it covers.
    ///
    /// What is assigned already, the negated lemma and the units of the prefix, serves every group
    /// (the paper's second extension). What a group assigns ends with it.
    #[inline(always)]
    fn check_group(&mut self, step: &Addition, name: i64, hints: &[i64]) -> Result<u64, Reason> {
        let (candidate, covered) = match self.clauses.get(name.unsigned_abs()) {
            Some(clause) => {
                let effect = self.witness.effect(clause);
                if effect.endangered == 0 && step.witness.is_none() {
                    return Err(Reason::NotACandidate(name));
                }
                if !is_candidate(&effect, self.format) {
                    return Ok(effect.endangered);
                }
                (clause, effect.endangered)
            }
            None if name.unsigned_abs() == step.id && self.lemma_is_candidate() => {
                (&self.lemma[..], 0)
            }
            None => return Err(Reason::NotLive(name)),
        };

        let shared = self.assignment.trail_len();
        let mut contradiction = false;
        for &lit in candidate {
            if let Image::Literal(image) = self.witness.image(lit) {
                // An image that has a true literal, or is a tautology, cannot be false. It needs
                // no hints (the paper's first extension).
                if self.assignment.is_true(image) {
                    contradiction = true;
                    break;
                }
                self.assignment.falsify(image);
            }
        }
        if !contradiction && !self.propagate(hints)? {
            return Err(Reason::CandidateFails(name));
        }
        self.assignment.backtrack(shared);
        Ok(covered)
    }

    fn lemma_is_candidate(&self) -> bool {
        !self.witness.effect(&self.lemma).satisfied
    }

    /// The least id of a live candidate that no group names. The groups name different clauses,
    /// which hold `covered` endangered literals between them.
    fn first_left_out(&mut self, covered: u64) -> Result<Option<u64>, OutOfMemory> {
        // Every candidate holds an endangered literal. If the groups cover all that the live
        // clauses hold, as they do in a RAT step, there is no other clause to look at.
        let endangered = self.witness.endangered();
        let held: u64 = endangered.map(|lit| self.clauses.occurrences(lit)).sum();
        if covered == held {
            return Ok(None);
        }

        let is_left_out = |id, clause: &[Lit]| {
            is_candidate(&self.witness.effect(clause), self.format)
                && self.named.binary_search(&id).is_err()
        };
        let mut first = None;
        let mut long_ones_seen = HashSet::new();
        for lit in self.witness.endangered() {
            for (id, clause) in self.clauses.holding(lit)? {
                if clause.len() > LONG {
                    long_ones_seen.try_reserve(1)?;
                    if !long_ones_seen.insert(id) {
                        continue;
                    }
                }
                if is_left_out(id, clause) {
                    first = Some(id.min(first.unwrap_or(id)));
                }
            }
        }
        Ok(first)
    }

    // Names

    /// The literal that the files call `name`. Any step may bring in new variables.
    #[inline(always)]
    fn literal(&mut self, name: i32) -> Result<Lit, OutOfMemory> {
        match self.variables.get(name) {
            Some(lit) => Ok(lit),
            None => self.new_literal(name),
        }
    }

    #[cold]
    fn new_literal(&mut self, name: i32) -> Result<Lit, OutOfMemory> {
        let lit = self.variables.add(name)?;
        self.assignment.make_room(self.variables.literal_count())?;
        self.clauses.make_room(self.variables.literal_count())?;
        Ok(lit)
    }
}

/// Whether a live clause on which the witness has this effect is a candidate. LRAT asks for every
/// clause with the negated pivot, also for a tautology that the pivot makes true. That is stricter.
fn is_candidate(effect: &Effect, format: Format) -> bool {
    effect.endangered > 0 && (!effect.satisfied || format == Format::Lrat)
}
