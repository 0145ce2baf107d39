//! Clauses of the formula that are outside the core, but have a copy in it.
//!
//! A trimmed proof also serves for the core alone. There the deletion of such a twin would take a
//! copy that is needed. So the twins go with the last live copy, be that an original or a lemma.

use hashbrown::HashMap;

use crate::data::lit::Lit;

#[derive(Default)]
pub(super) struct Twins(HashMap<Vec<Lit>, Copies>);

#[derive(Default)]
struct Copies {
    needed: usize,
    unused: usize,
}

fn sorted(clause: &[Lit]) -> Vec<Lit> {
    let mut literals = clause.to_vec();
    literals.sort_unstable();
    literals
}

impl Twins {
    pub(super) fn of<'a>(needed: impl Iterator<Item = &'a [Lit]>) -> Self {
        let mut twins = Twins::default();
        needed.for_each(|clause| twins.0.entry(sorted(clause)).or_default().needed += 1);
        twins
    }

    /// Postpones the deletion of an unused clause, if it is a twin.
    pub(super) fn postpone(&mut self, unused: &[Lit]) -> bool {
        let copies = self.copies(unused);
        copies.map(|copies| copies.unused += 1).is_some()
    }

    /// Forgets the needed clauses that have no twin. Mostly that is all of them.
    pub(super) fn with_unused_copies(mut self) -> Self {
        self.0.retain(|_, copies| copies.unused > 0);
        self
    }

    pub(super) fn add(&mut self, lemma: &[Lit]) {
        if let Some(copies) = self.copies(lemma) {
            copies.needed += 1;
        }
    }

    /// Notes the deletion of a needed clause, and returns how many twins go with it.
    pub(super) fn delete(&mut self, clause: &[Lit]) -> usize {
        let Some(copies) = self.copies(clause) else {
            return 0;
        };
        copies.needed -= 1;
        match copies.needed {
            0 => std::mem::take(&mut copies.unused),
            _ => 0,
        }
    }

    fn copies(&mut self, clause: &[Lit]) -> Option<&mut Copies> {
        if self.0.is_empty() {
            return None;
        }
        self.0.get_mut(&sorted(clause))
    }
}
