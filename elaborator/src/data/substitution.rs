//! The witness of a PR or SR step: a substitution of literals and constants for variables.
//!
//! The image of a clause is the clause with each literal replaced. A clause is a candidate of the
//! step if the witness changes it and does not satisfy it.
//!
//! Invariant: a witness has at most one mapping for each variable.

use crate::data::lit::{Lit, Names, PerLit};
use crate::step::{Format, Witnesses};

/// What a witness makes of one variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Mapping {
    /// The variable's positive literal.
    pub(crate) from: Lit,
    /// A literal, [`Lit::TRUE`] or [`Lit::FALSE`].
    pub(crate) to: Lit,
}

/// Stands for a witness that gives some variable two values.
pub(crate) const CONTRADICTORY: [Mapping; 1] = [Mapping {
    from: Lit::NONE,
    to: Lit::NONE,
}];

impl Mapping {
    /// The mapping that replaces `from`, of either sign, by `to`.
    #[inline]
    pub(crate) fn new(from: Lit, to: Lit) -> Self {
        match from.is_negative() {
            false => Mapping { from, to },
            true => Mapping {
                from: !from,
                to: !to,
            },
        }
    }

    /// The literal that it makes true, if it is an assignment.
    #[inline]
    pub(crate) fn true_literal(self) -> Option<Lit> {
        match self.to {
            Lit::TRUE => Some(self.from),
            Lit::FALSE => Some(!self.from),
            _ => None,
        }
    }

    /// The literals that it changes without making them true. Only their clauses can be candidates.
    #[inline]
    pub(crate) fn touched(self) -> impl Iterator<Item = Lit> {
        let both = [(self.from, self.to), (!self.from, !self.to)].into_iter();
        both.filter(|&(from, to)| to != from && to != Lit::TRUE)
            .map(|(from, _)| from)
    }
}

/// Which clauses with the negated pivot are candidates of a RAT step.
///
/// RAT is SR with the witness that makes only the pivot true. That witness satisfies a clause that
/// holds the pivot with both signs, so formats with witnesses do not count such a tautology. DRAT
/// and LRAT do: its resolvent with the lemma keeps the pivot, and must be RUP like any other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RatCandidates {
    WithTautologies,
    WithoutTautologies,
}

impl RatCandidates {
    pub(crate) fn of(format: Format) -> Self {
        match format.witnesses() {
            Witnesses::None => RatCandidates::WithTautologies,
            _ => RatCandidates::WithoutTautologies,
        }
    }

    /// Whether a clause that holds the negated pivot is a candidate. `holds` tells whether it holds
    /// a given literal, and is asked only if that matters.
    #[inline]
    pub(crate) fn includes(self, pivot: Lit, holds: impl FnOnce(Lit) -> bool) -> bool {
        self == RatCandidates::WithTautologies || !holds(pivot)
    }
}

/// A witness as a table of all literals. The table is reused from one witness to the next.
#[derive(Debug, Default)]
pub(crate) struct Substitution {
    /// Each literal's image, XORed with the literal, so that a table of zeros is the identity.
    changes: PerLit<u32>,
    mappings: Vec<Mapping>,
}

impl Substitution {
    /// Replaces the witness. No variable of the new one is larger than `variables`.
    pub(crate) fn set(&mut self, variables: usize, witness: impl IntoIterator<Item = Mapping>) {
        self.changes.grow(variables, 0);
        for Mapping { from, .. } in self.mappings.drain(..) {
            (self.changes[from], self.changes[!from]) = (0, 0);
        }
        self.mappings.extend(witness);
        for &Mapping { from, to } in &self.mappings {
            (self.changes[from], self.changes[!from]) = (from.0 ^ to.0, from.0 ^ to.0);
        }
    }

    pub(crate) fn mappings(&self) -> &[Mapping] {
        &self.mappings
    }

    #[inline]
    pub(crate) fn image(&self, lit: Lit) -> Lit {
        Lit(lit.0 ^ self.changes[lit])
    }

    /// Whether the clause is a candidate: a literal changes and none becomes true. If so, `image`
    /// is the clause under the witness, without its false literals.
    #[inline]
    pub(crate) fn apply(&self, clause: &[Lit], image: &mut Vec<Lit>) -> bool {
        let mut changes = false;
        image.clear();
        for &lit in clause {
            let mapped = self.image(lit);
            changes |= mapped != lit;
            match mapped {
                Lit::TRUE => return false,
                Lit::FALSE => {}
                _ => image.push(mapped),
            }
        }
        changes
    }
}

/// Appends a witness as files write it after the lemma: `p trues [p pairs]`. It must make the pivot
/// true or have a pair for it.
pub(crate) fn spell(witness: &[Mapping], pivot: Lit, names: &Names, out: &mut Vec<i32>) {
    if witness.is_empty() {
        return;
    }
    out.push(names.of(pivot));
    let trues = witness.iter().filter_map(|mapping| mapping.true_literal());
    out.extend(trues.filter(|&lit| lit != pivot).map(|lit| names.of(lit)));
    let pairs = witness.iter().filter(|pair| pair.true_literal().is_none());
    let mut pairs = pairs.flat_map(|pair| [pair.from, pair.to]).peekable();
    if pairs.peek().is_some() {
        out.push(names.of(pivot));
        out.extend(pairs.map(|lit| names.of(lit)));
    }
}
