//! Follows a DRAT proof without checking it, to learn what a whole run would make of each step:
//! which deletions it ignores, and where unit propagation first conflicts.
//!
//! Which clause is the reason of a unit depends on the order of propagation, so the choice here
//! may differ from the elaborator's. No lemma can tell: any choice keeps the same units, and every
//! reason is satisfied by them.
//!
//! When a reason is really deleted, its unit stays assigned. That can only bring a conflict too
//! early, never too late, so the units are derived afresh only to confirm a conflict.

use hashbrown::HashMap;

use super::live::{LiveFormula, Slot};

/// What to do with the deletion of a unit clause, or of the reason of a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reasons {
    /// Ignore it, as DRAT-trim does.
    Keep,
    /// Honour it.
    Delete,
}

/// What became of a deletion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deletion {
    Honoured,
    Ignored,
    Absent,
}

/// The live formula, and the units that propagation derives from it.
pub struct Forward {
    formula: LiveFormula,
    reasons: Reasons,
    units: Units,
    conflict: bool,
}

impl Forward {
    pub fn new(reasons: Reasons) -> Self {
        Forward {
            formula: LiveFormula::default(),
            reasons,
            units: Units::default(),
            conflict: false,
        }
    }

    pub fn formula(&self) -> &LiveFormula {
        &self.formula
    }

    /// Whether propagation conflicts. From then on, steps mean nothing.
    pub fn has_conflict(&self) -> bool {
        self.conflict
    }

    pub fn add(&mut self, literals: &[i32]) {
        let Forward { formula, units, .. } = self;
        if !self.conflict
            && let Some(slot) = formula.add(literals)
            && units.attach(formula, slot).is_err()
        {
            self.conflict = literals.is_empty() || units.derive_afresh(formula).is_err();
        }
    }

    pub fn delete(&mut self, literals: &[i32]) -> Deletion {
        let Forward { formula, units, .. } = self;
        let Some(slot) = formula.find(literals) else {
            return Deletion::Absent;
        };
        if self.reasons == Reasons::Keep && formula.copies(slot) == 1 && units.is_reason(slot) {
            return Deletion::Ignored;
        }
        formula.remove(slot);
        if formula.close_holes() {
            *units = Units::default();
            let conflicts = |slot| units.attach(formula, slot).is_err();
            self.conflict |= formula.slots().any(conflicts);
        }
        Deletion::Honoured
    }
}

struct Conflict;

/// The two literals that a clause watches, and where the search for another goes on.
#[derive(Clone, Copy)]
struct Watch {
    pair: [i32; 2],
    cursor: usize,
}

/// Propagation with two watched literals. Each unit is propagated about once, so the literals
/// keep their names and hash tables stand in for arrays.
#[derive(Default)]
struct Units {
    /// The true literals, each with its reason.
    assigned: HashMap<i32, Slot>,
    /// The true literals whose consequences are still to be drawn.
    pending: Vec<i32>,
    unit_clauses: Vec<Slot>,
    watchers: HashMap<i32, Vec<Slot>>,
    /// One for each slot.
    watches: Vec<Watch>,
}

impl Units {
    /// Takes in the clause of the next slot, and propagates.
    fn attach(&mut self, formula: &LiveFormula, slot: Slot) -> Result<(), Conflict> {
        let clause = formula.clause(slot);
        let mut open = clause.iter().filter(|&&literal| !self.is_false(literal));
        let (first, second) = (open.next(), open.next());
        let &one = first.or(clause.first()).ok_or(Conflict)?;
        let other = second.or_else(|| clause.iter().find(|&&literal| literal != one));
        self.watches.push(Watch {
            pair: [one, *other.unwrap_or(&one)],
            cursor: 0,
        });
        if let Some(&other) = other {
            self.watchers.entry(one).or_default().push(slot);
            self.watchers.entry(other).or_default().push(slot);
        } else {
            self.unit_clauses.push(slot);
            // Solvers add a unit and then delete its first reason, which can now go.
            self.assigned.entry(one).and_modify(|reason| *reason = slot);
        }
        if second.is_none() {
            self.assign(one, slot)?;
        }
        self.propagate(formula)
    }

    /// Forgets all units, and derives those that the live clauses give.
    fn derive_afresh(&mut self, formula: &LiveFormula) -> Result<(), Conflict> {
        self.assigned.clear();
        self.pending.clear();
        self.unit_clauses.retain(|&slot| formula.copies(slot) > 0);
        for slot in self.unit_clauses.clone() {
            self.assign(formula.clause(slot)[0], slot)?;
        }
        self.propagate(formula)
    }

    fn is_reason(&self, slot: Slot) -> bool {
        let is_for = |literal| self.assigned.get(literal) == Some(&slot);
        self.watches[slot].pair.iter().any(is_for)
    }

    fn is_false(&self, literal: i32) -> bool {
        self.assigned.contains_key(&-literal)
    }

    fn assign(&mut self, literal: i32, reason: Slot) -> Result<(), Conflict> {
        if self.is_false(literal) {
            return Err(Conflict);
        }
        if self.assigned.try_insert(literal, reason).is_ok() {
            self.pending.push(literal);
        }
        Ok(())
    }

    fn propagate(&mut self, formula: &LiveFormula) -> Result<(), Conflict> {
        while let Some(literal) = self.pending.pop() {
            let mut watchers = self.watchers.remove(&-literal).unwrap_or_default();
            let mut outcome = Ok(());
            watchers.retain(|&slot| {
                let stays = formula.copies(slot) > 0 && !self.move_watch(formula, slot, -literal);
                if stays && outcome.is_ok() {
                    outcome = self.assign(self.watches[slot].pair[0], slot);
                }
                stays
            });
            self.watchers.insert(-literal, watchers);
            outcome?;
        }
        Ok(())
    }

    /// Makes the literal that became false the second of its pair, and replaces it if possible.
    fn move_watch(&mut self, formula: &LiveFormula, slot: Slot, falsified: i32) -> bool {
        let Watch { pair, cursor } = self.watches[slot];
        let other = pair[usize::from(pair[0] == falsified)];
        let clause = formula.clause(slot);
        // Going round from the last find keeps the work on a long clause linear.
        let mut places = (cursor..clause.len()).chain(0..cursor);
        let found = places.find(|&place| clause[place] != other && !self.is_false(clause[place]));
        self.watches[slot] = Watch {
            pair: [other, found.map_or(falsified, |place| clause[place])],
            cursor: found.unwrap_or(cursor),
        };
        if let Some(place) = found {
            self.watchers.entry(clause[place]).or_default().push(slot);
        }
        found.is_some()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    type Clause = BTreeSet<i32>;

    /// The units of a formula by the definition, or `None` on a conflict.
    fn naive_units(formula: &[Clause]) -> Option<BTreeSet<i32>> {
        let mut units = BTreeSet::new();
        loop {
            let known = units.len();
            for clause in formula {
                let open = clause.iter().filter(|&literal| !units.contains(&-literal));
                match Vec::from_iter(open)[..] {
                    [] => return None,
                    [&unit] => drop(units.insert(unit)),
                    _ => {}
                }
            }
            if units.len() == known {
                return Some(units);
            }
        }
    }

    /// Takes random steps up to the first conflict, and returns how many deletions were ignored.
    fn compare_with_the_definition(reasons: Reasons, seed: u64) -> usize {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (mut forward, mut formula) = (Forward::new(reasons), Vec::<Clause>::new());
        let mut ignored = 0;
        for _ in 0..200 {
            let before = naive_units(&formula);
            assert_eq!(forward.has_conflict(), before.is_none(), "seed {seed}");
            if before.is_none() {
                return ignored;
            }
            if rng.usize(..20) >= formula.len() {
                let length = [1, 2, 2, 2, 3, 3, 4][rng.usize(..7)];
                let literal = |_| rng.i32(1..=7) * [1, -1][rng.usize(..2)];
                let literals = Vec::from_iter((0..length).map(literal));
                forward.add(&literals);
                formula.push(Clause::from_iter(literals));
                continue;
            }
            let clause = formula.swap_remove(rng.usize(..formula.len()));
            let mut literals = Vec::from_iter(clause.clone());
            rng.shuffle(&mut literals);
            match forward.delete(&literals) {
                Deletion::Honoured => {}
                Deletion::Absent => panic!("seed {seed}: {literals:?} is live"),
                Deletion::Ignored => {
                    let units = before.as_ref().unwrap();
                    let open = literals.iter().filter(|&&lit| !units.contains(&-lit));
                    assert_eq!(open.count(), 1, "seed {seed}: {literals:?} is no reason");
                    formula.push(clause);
                    ignored += 1;
                }
            }
            if reasons == Reasons::Keep {
                assert_eq!(naive_units(&formula), before, "seed {seed}");
            }
            assert_eq!(forward.formula().iter().count(), formula.len());
        }
        ignored
    }

    #[test]
    fn keeping_reasons_loses_no_unit_and_keeps_nothing_else() {
        let ignored = (0..500).map(|seed| compare_with_the_definition(Reasons::Keep, seed));
        assert!(ignored.sum::<usize>() > 500);
    }

    #[test]
    fn deleting_reasons_finds_the_conflict_where_the_definition_does() {
        let ignored = (0..500).map(|seed| compare_with_the_definition(Reasons::Delete, seed));
        assert_eq!(ignored.sum::<usize>(), 0);
    }

    #[test]
    fn deleted_clauses_give_their_room_back() {
        let mut forward = Forward::new(Reasons::Keep);
        for variable in 1..10_000 {
            forward.add(&[variable, -variable - 1]);
            forward.delete(&[variable, -variable - 1]);
        }
        assert!(forward.formula().slots().len() + forward.units.watchers.len() < 20);
    }
}
