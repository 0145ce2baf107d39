//! The data that the rules work on: literals, the live clauses and an assignment.

use std::ops::Not;

use crate::table::Table;

/// A literal. Variables are numbered from 0 in the order in which they first occur, so that their
/// names cost no memory. The lowest bit is the sign.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// The live clauses by id. No clause holds a literal twice.
#[derive(Default)]
pub struct Clauses {
    /// For each variable's name, its positive literal.
    variables: Table<Lit>,
    /// For each literal, how many live clauses hold it.
    occurrences: Vec<u64>,
    by_id: Table<Box<[Lit]>>,
}

impl Clauses {
    /// The literal that the files call `name`.
    #[inline(always)]
    pub fn intern(&mut self, name: i64) -> Lit {
        let fresh = Lit(self.occurrences.len() as u32);
        let known = self.variables.get(name.unsigned_abs()).copied();
        if known.is_none() {
            self.variables.insert(name.unsigned_abs(), fresh);
            self.occurrences.extend([0, 0]);
        }
        Lit(known.unwrap_or(fresh).0 | u32::from(name < 0))
    }

    pub fn get(&self, id: u64) -> Option<&[Lit]> {
        Some(self.by_id.get(id)?)
    }

    pub fn occurrences(&self, lit: Lit) -> u64 {
        self.occurrences[lit.index()]
    }

    /// Adds a clause under an id that is not live.
    pub fn insert(&mut self, id: u64, clause: &[Lit]) {
        for lit in clause {
            self.occurrences[lit.index()] += 1;
        }
        self.by_id.insert(id, clause.into());
    }

    pub fn remove(&mut self, id: u64) {
        for lit in self.by_id.remove(id).unwrap_or_default() {
            self.occurrences[lit.index()] -= 1;
        }
    }

    /// The live clauses with their ids, in no order.
    pub fn iter(&self) -> impl Iterator<Item = (u64, &[Lit])> {
        self.by_id.iter().map(|(&id, clause)| (id, &clause[..]))
    }
}

/// The literals that are false. A literal is true when its negation is false.
#[derive(Default)]
pub struct Assignment {
    /// By literal. Those beyond its end are not false.
    is_false: Vec<bool>,
    /// The false literals, oldest first.
    pub trail: Vec<Lit>,
}

impl Assignment {
    pub fn is_false(&self, lit: Lit) -> bool {
        self.is_false.get(lit.index()) == Some(&true)
    }

    /// Makes `lit` false. Returns whether that is a contradiction, because it is true.
    #[inline(always)]
    pub fn falsify(&mut self, lit: Lit) -> bool {
        if lit.index() >= self.is_false.len() {
            self.is_false.resize(lit.index() + 1, false);
        }
        if !self.is_false(lit) {
            self.is_false[lit.index()] = true;
            self.trail.push(lit);
        }
        self.is_false(!lit)
    }

    /// How many literals of `clause` are not false, and the last of those.
    pub fn not_false(&self, clause: &[Lit]) -> (usize, Lit) {
        // No branch on the values: the processor cannot guess which literal is the unit.
        clause.iter().fold((0, Lit(0)), |(count, last), &lit| {
            let open = !self.is_false(lit);
            let last = std::hint::select_unpredictable(open, lit, last);
            (count + usize::from(open), last)
        })
    }

    /// Keeps the oldest `len` assignments.
    pub fn backtrack(&mut self, len: usize) {
        for lit in self.trail.drain(len..) {
            self.is_false[lit.index()] = false;
        }
    }
}
