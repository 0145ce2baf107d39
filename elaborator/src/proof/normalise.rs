//! From clauses as written to sets of dense literals, each with a hash that ignores order.

use hashbrown::HashMap;

use crate::lit::{Lit, LitSet, PerVar, Var};
use crate::{Batch, Step};

/// A batch with the normal form of each step.
#[derive(Debug, Default)]
pub(super) struct Normalised {
    pub(super) batch: Batch,
    /// How many variables have occurred, up to the end of this batch.
    pub(super) variables: usize,
    literals: Vec<Lit>,
    /// Each clause's end in `literals`, and its hash.
    clauses: Vec<(usize, u32)>,
}

/// A clause without repeats.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clause<'a> {
    pub(super) literals: &'a [Lit],
    pub(super) hash: u32,
}

impl Normalised {
    pub(super) fn hashes(&self) -> impl Iterator<Item = u32> {
        self.clauses.iter().map(|&(_, hash)| hash)
    }

    pub(super) fn steps(&self) -> impl Iterator<Item = (Step<'_>, Clause<'_>)> {
        let mut start = 0;
        self.batch
            .steps()
            .zip(&self.clauses)
            .map(move |(step, &(end, hash))| {
                let literals = &self.literals[std::mem::replace(&mut start, end)..end];
                (step, Clause { literals, hash })
            })
    }
}

/// Numbers the variables as they appear.
#[derive(Debug)]
pub(super) struct Normaliser {
    /// The variable for each small name, or 0. Its size follows the number of variables seen.
    near: Vec<Var>,
    /// The variables whose names were too large for `near` when they first came.
    far: HashMap<u32, Var>,
    pub(super) names: PerVar<u32>,
    seen: LitSet,
}

impl Normaliser {
    pub(super) fn new() -> Self {
        Normaliser {
            near: Vec::new(),
            far: HashMap::new(),
            names: PerVar::new(0, 0),
            seen: LitSet::new(0),
        }
    }

    /// Fills in the rest of `out` from its batch.
    pub(super) fn normalise(&mut self, out: &mut Normalised) {
        out.clauses.clear();
        out.literals.resize(out.batch.literals.len(), Lit::NONE);
        let mut end = 0;
        for step in out.batch.steps() {
            self.seen.clear();
            let mut hash = 0u32;
            for &written in step.literals {
                let lit = Lit::new(self.variable(written.unsigned_abs()), written < 0);
                if self.seen.insert(lit) {
                    out.literals[end] = lit;
                    end += 1;
                    hash = hash.wrapping_add(scatter(lit));
                }
            }
            out.clauses.push((end, hash));
        }
        out.variables = self.names.0.len() - 1;
    }

    #[inline]
    fn variable(&mut self, name: u32) -> Var {
        match self.near.get(name as usize) {
            Some(&var) if var != Var(0) => var,
            _ => self.unlisted_variable(name),
        }
    }

    #[cold]
    fn unlisted_variable(&mut self, name: u32) -> Var {
        let count = self.names.0.len();
        let var = self.far.get(&name).copied().unwrap_or_else(|| {
            self.names.0.push(name);
            self.seen.grow(count);
            Var(count as u32)
        });
        let index = name as usize;
        if index < (1 << 18) + 16 * count {
            self.near.resize(self.near.len().max(index + 1), Var(0));
            self.near[index] = var;
        } else {
            self.far.insert(name, var);
        }
        var
    }
}

/// Spreads a literal over 32 bits, far enough from linear that sums rarely collide.
#[inline]
fn scatter(lit: Lit) -> u32 {
    let spread = u64::from(lit.0).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((spread ^ spread >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
}
