//! Turns clauses as written into sets of literals over densely numbered variables.
//!
//! A variable's number in the file is its *name*. Inside the elaborator, variables are numbered in
//! the order in which they first appear, so that no table grows with the largest name. A normalised
//! clause keeps its order, has no repeated literal, and comes with a hash that ignores the order,
//! by which a deletion finds it.

use hashbrown::HashMap;

use crate::data::lit::{Lit, LitSet, PerVar, Var};
use crate::data::substitution::{CONTRADICTORY, Mapping};
use crate::interface::error::{Error, Input};
use crate::problem::Problem;
use crate::step::{Operation, ProofStep, StepBatch, Witnessed, Witnesses};

/// A batch with the normal form of each step.
#[derive(Debug, Default)]
pub(super) struct Normalised {
    pub(super) written: StepBatch,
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
    /// The kind of witness that starts where a step's first literal appears again.
    pub(super) witnesses: Witnesses,
    /// The variable for each small name, or 0. Its size follows the number of variables seen.
    near: Vec<Var>,
    /// The variables whose names were too large for `near` when they first came.
    far: HashMap<u32, Var>,
    pub(super) variables: usize,
    /// The variables that were freed, and can take new names.
    pub(super) spare: Vec<Var>,
    new_names: Vec<(Var, u32)>,
    seen: LitSet,
    /// The image of each variable that the current witness has named.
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
        out.literals.resize(out.written.literals.len(), Lit::NONE);
        out.witnesses.clear();
        out.clauses.clear();
        let mut end = 0;
        for step in out.written.steps() {
            let (written, witnessed) = self.split(step)?;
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

    /// The literals of a step's clause where the forward pass needs them, and a lemma's witness.
    #[inline]
    fn split<'a>(&self, step: ProofStep<'a>) -> Result<(&'a [i32], Option<Witnessed<'a>>), Error> {
        match step.kind {
            Operation::Add if self.witnesses != Witnesses::None => {
                let parts =
                    (self.witnesses.split(step.literals)).map_err(|half| Error::Syntax {
                        input: Input::Proof,
                        position: step.position,
                        problem: Problem::HalfPair(half),
                    })?;
                Ok((parts.lemma, (!parts.trues.is_empty()).then_some(parts)))
            }
            // An original clause of FRAT may repeat its first literal and mean nothing by it.
            Operation::Add | Operation::Original | Operation::Trust => Ok((step.literals, None)),
            Operation::Delete => Ok((self.witnesses.clause(step.literals), None)),
            Operation::DeleteIds | Operation::Finalise | Operation::Relocate => Ok((&[], None)),
        }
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
