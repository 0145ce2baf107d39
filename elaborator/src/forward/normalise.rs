//! From clauses as written to sets of dense literals, each with a hash that ignores order.

use hashbrown::HashMap;

use crate::data::lit::{Lit, LitSet, PerVar, Var};
use crate::data::substitution::{CONTRADICTORY, Mapping};
use crate::interface::error::Error;
use crate::interface::error::Input;
use crate::problem::Problem;
use crate::step::{Batch, Position, StepKind};
use crate::step::{HintedBatch, HintedKind, Witnessed, Witnesses};

/// Steps as a reader delivers them. One of the two batches is empty.
#[derive(Debug, Default)]
pub(super) struct Written {
    pub(super) plain: Batch,
    pub(super) hinted: HintedBatch,
}

impl Written {
    pub(super) fn plain(&mut self) -> &mut Batch {
        &mut self.plain
    }

    pub(super) fn hinted(&mut self) -> &mut HintedBatch {
        &mut self.hinted
    }

    pub(super) fn is_empty(&self) -> bool {
        self.plain.entries.is_empty() && self.hinted.entries.is_empty()
    }

    pub(super) fn clear(&mut self) {
        self.plain.literals.clear();
        self.plain.entries.clear();
        self.hinted.entries.clear();
    }
}

/// A batch with the normal form of each step.
#[derive(Debug, Default)]
pub(super) struct Normalised {
    pub(super) written: Written,
    /// The variables that occur here for the first time, with their names.
    pub(super) new_names: Vec<(Var, u32)>,
    literals: Vec<Lit>,
    witnesses: Vec<Mapping>,
    /// Each clause's end in `literals` and in `witnesses`, and its hash.
    clauses: Vec<(usize, usize, u32)>,
}

/// A clause without repeats.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clause<'a> {
    pub(super) literals: &'a [Lit],
    pub(super) hash: u32,
    /// No variable is in it twice.
    pub(super) witness: &'a [Mapping],
}

impl<'a> Clause<'a> {
    pub(super) fn of(literals: &'a [Lit]) -> Self {
        Clause {
            literals,
            hash: crate::data::lit::hash(literals),
            witness: &[],
        }
    }
}

impl Normalised {
    #[inline]
    pub(super) fn hash(&self, step: usize) -> Option<u32> {
        self.clauses.get(step).map(|&(.., hash)| hash)
    }

    /// The clause of each step.
    pub(super) fn clauses(&self) -> impl Iterator<Item = Clause<'_>> {
        let (mut start, mut first) = (0, 0);
        self.clauses.iter().map(move |&(end, last, hash)| Clause {
            literals: &self.literals[std::mem::replace(&mut start, end)..end],
            witness: &self.witnesses[std::mem::replace(&mut first, last)..last],
            hash,
        })
    }
}

/// Numbers the variables as they appear.
#[derive(Debug)]
pub(super) struct Normaliser {
    /// What a repeat of a step's first literal starts.
    pub(super) witnesses: Witnesses,
    /// The variable for each small name, or 0. Its size follows the number of variables seen.
    near: Vec<Var>,
    /// The variables whose names were too large for `near` when they first came.
    far: HashMap<u32, Var>,
    pub(super) variables: usize,
    /// The variables that have lost their names.
    pub(super) spare: Vec<Var>,
    new_names: Vec<(Var, u32)>,
    seen: LitSet,
    /// The image of each variable that the witness at hand has named.
    images: PerVar<Lit>,
}

impl Normaliser {
    pub(super) fn new() -> Self {
        Normaliser {
            witnesses: Witnesses::None,
            near: Vec::new(),
            far: HashMap::new(),
            variables: 0,
            spare: Vec::new(),
            new_names: Vec::new(),
            seen: LitSet::new(0),
            images: PerVar::default(),
        }
    }

    /// Fills in the rest of `out` from the steps as written.
    pub(super) fn normalise(&mut self, out: &mut Normalised) -> Result<(), Error> {
        let Written { plain, hinted } = &out.written;
        let plain_steps = plain.steps().map(|step| {
            let is_addition = step.kind == StepKind::Add;
            (step.literals, is_addition, step.position)
        });
        // With ids, only a clause that is added needs its literals.
        let hinted_steps = hinted.steps().map(|step| match step.kind {
            HintedKind::Add => (step.literals, true, step.position),
            HintedKind::Original => (step.literals, false, step.position),
            _ => (&[][..], false, step.position),
        });
        let room = plain.literals.len() + hinted.literals.len();
        out.literals.resize(room, Lit::NONE);
        out.witnesses.clear();
        out.clauses.clear();
        let mut end = 0;
        let is_plain = hinted.entries.is_empty();
        for (mut written, is_addition, position) in plain_steps.chain(hinted_steps) {
            let mut witnessed = None;
            // An original clause of FRAT may repeat its first literal and mean nothing by it.
            if self.witnesses != Witnesses::None && (is_addition || is_plain) {
                let parts = self.split(written, is_addition, position)?;
                (written, witnessed) = (parts.0, parts.1);
            }
            self.seen.clear();
            let mut hash = 0u32;
            for &name in written {
                let lit = self.literal(name);
                if self.seen.insert(lit) {
                    out.literals[end] = lit;
                    end += 1;
                    hash = hash.wrapping_add(lit.scatter());
                }
            }
            if let Some(witnessed) = witnessed {
                self.witness(witnessed, &mut out.witnesses);
            }
            out.clauses.push((end, out.witnesses.len(), hash));
        }
        out.new_names.clear();
        out.new_names.append(&mut self.new_names);
        Ok(())
    }

    /// Frees these variables for other names. They replace any that were spare before.
    pub(super) fn forget(&mut self, unused: Vec<(Var, u32)>) {
        self.spare.clear();
        for (var, name) in unused {
            if let Some(known) = self
                .near
                .get_mut(name as usize)
                .filter(|known| **known == var)
            {
                *known = Var(0);
            }
            if self.far.get(&name) == Some(&var) {
                self.far.remove(&name);
            }
            self.spare.push(var);
        }
    }

    /// A step's clause, and its witness if it has one that matters.
    fn split<'a>(
        &self,
        written: &'a [i32],
        is_addition: bool,
        position: Position,
    ) -> Result<(&'a [i32], Option<Witnessed<'a>>), Error> {
        if !is_addition {
            return Ok((self.witnesses.clause(written), None));
        }
        let parts = (self.witnesses.split(written)).map_err(|half| Error::Syntax {
            input: Input::Proof,
            position,
            problem: Problem::HalfPair(half),
        })?;
        Ok((parts.lemma, (!parts.trues.is_empty()).then_some(parts)))
    }

    /// Appends a witness, with each variable once.
    fn witness(&mut self, written: Witnessed, out: &mut Vec<Mapping>) {
        let start = out.len();
        let pivot = written.trues[0];
        let is_overruled = written
            .pairs
            .iter()
            .any(|pair| pair[0].abs() == pivot.abs());
        let trues = written.trues.iter();
        let trues = trues.filter(|&&name| name != pivot || !is_overruled);
        let pairs = written.pairs.iter().map(|&[from, to]| (from, Some(to)));
        self.seen.clear();
        for (from, to) in trues.map(|&name| (name, None)).chain(pairs) {
            let to = to.map_or(Lit::TRUE, |name| self.literal(name));
            let mapping = Mapping::new(self.literal(from), to);
            self.images.grow(self.variables, Lit::NONE);
            let image = &mut self.images[mapping.from.var()];
            if self.seen.insert(mapping.from) {
                *image = mapping.to;
                out.push(mapping);
            } else if *image != mapping.to {
                out.truncate(start);
                return out.extend(CONTRADICTORY);
            }
        }
    }

    #[inline]
    fn literal(&mut self, name: i32) -> Lit {
        let var = match self.near.get(name.unsigned_abs() as usize) {
            Some(&var) if var != Var(0) => var,
            _ => self.unlisted_variable(name.unsigned_abs()),
        };
        Lit::new(var, name < 0)
    }

    #[cold]
    fn unlisted_variable(&mut self, name: u32) -> Var {
        let var = self.far.get(&name).copied().unwrap_or_else(|| {
            let var = self.spare.pop().unwrap_or_else(|| {
                self.variables += 1;
                self.seen.grow(self.variables);
                Var(self.variables as u32)
            });
            self.new_names.push((var, name));
            var
        });
        let index = name as usize;
        if index < (1 << 18) + 16 * self.variables {
            self.near.resize(self.near.len().max(index + 1), Var(0));
            self.near[index] = var;
        } else {
            self.far.insert(name, var);
        }
        var
    }
}
