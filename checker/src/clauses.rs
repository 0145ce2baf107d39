//! The data that the rules work on: literals, the live clauses and an assignment.

use std::collections::HashSet;
use std::ops::{Not, Range};

use crate::table::Table;

/// A literal. Variables are numbered from 0 in the order in which they first occur, so that their
/// names cost no memory. The lowest bit is the sign.
#[derive(Clone, Copy, Default, PartialEq)]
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
    /// For each literal, its name in the files.
    names: Vec<i32>,
    /// For each literal, how many live clauses hold it.
    occurrences: Vec<u64>,
    /// For each live clause, where its literals lie in `arena`.
    spans: Table<Range<usize>>,
    arena: Vec<Lit>,
    /// How much of `arena` belongs to deleted clauses.
    garbage: usize,
}

impl Clauses {
    /// The literal that the files call `name`.
    pub fn intern(&mut self, name: i64) -> Lit {
        let variable = name.unsigned_abs();
        let positive = self.variables.get(variable).copied().unwrap_or_else(|| {
            let positive = Lit(self.names.len() as u32);
            self.variables.insert(variable, positive);
            self.names.extend([variable as i32, -(variable as i32)]);
            self.occurrences.extend([0, 0]);
            positive
        });
        Lit(positive.0 | u32::from(name < 0))
    }

    pub fn get(&self, id: u64) -> Option<&[Lit]> {
        Some(&self.arena[self.spans.get(id)?.clone()])
    }

    pub fn occurrences(&self, lit: Lit) -> u64 {
        self.occurrences[lit.index()]
    }

    /// Adds a clause under an id that is not live.
    pub fn insert(&mut self, id: u64, clause: &[Lit]) {
        for lit in clause {
            self.occurrences[lit.index()] += 1;
        }
        let start = self.arena.len();
        self.arena.extend_from_slice(clause);
        self.spans.insert(id, start..self.arena.len());
    }

    pub fn remove(&mut self, id: u64) {
        let span = self.spans.remove(id).unwrap_or_default();
        self.garbage += span.len();
        for lit in &self.arena[span] {
            self.occurrences[lit.index()] -= 1;
        }
        // Collecting visits each slot and live literal. Wait until there is garbage to pay for that.
        if 2 * self.garbage > self.arena.len() + self.spans.slots() {
            self.collect_garbage();
        }
    }

    fn collect_garbage(&mut self) {
        let mut arena = Vec::with_capacity(self.arena.len());
        for span in self.spans.values_mut() {
            let start = arena.len();
            arena.extend_from_slice(&self.arena[span.clone()]);
            *span = start..arena.len();
        }
        (self.arena, self.garbage) = (arena, 0);
    }

    /// The live clauses, with the names that the files give their literals.
    pub fn live(&self) -> impl Iterator<Item = Vec<i32>> {
        let name = |lit: &Lit| self.names[lit.index()];
        let clauses = self.spans.iter().map(|(_, span)| &self.arena[span.clone()]);
        clauses.map(move |clause| clause.iter().map(name).collect())
    }

    /// For a message: the first live clause that holds `lit` and is not among the negative `hints`.
    pub fn first_unnamed(&self, lit: Lit, hints: &[i64]) -> u64 {
        let hints: HashSet<_> = hints.iter().collect();
        let unnamed = self.spans.iter().filter(|&(id, span)| {
            self.arena[span.clone()].contains(&lit) && !hints.contains(&-(id as i64))
        });
        unnamed.map(|(id, _)| id).min().unwrap_or(0)
    }
}

/// The literals that are false. A literal is true when its negation is false.
#[derive(Default)]
pub struct Assignment {
    is_false: Vec<bool>,
    /// The false literals, oldest first.
    trail: Vec<Lit>,
}

impl Assignment {
    /// Must see each variable before the other methods do.
    pub fn make_room(&mut self, lit: Lit) {
        if lit.index() >= self.is_false.len() {
            self.is_false.resize((lit.index() | 1) + 1, false);
        }
    }

    pub fn is_false(&self, lit: Lit) -> bool {
        self.is_false[lit.index()]
    }

    /// Makes `lit` false. Returns whether that is a contradiction, because it is true.
    pub fn falsify(&mut self, lit: Lit) -> bool {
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

    pub fn len(&self) -> usize {
        self.trail.len()
    }

    /// Keeps the oldest `len` assignments.
    pub fn backtrack(&mut self, len: usize) {
        for lit in self.trail.drain(len..) {
            self.is_false[lit.index()] = false;
        }
    }
}
