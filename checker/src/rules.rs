//! When a step of an LRAT proof is valid.
//!
//! The definitions are those of "Efficient Certified RAT Verification" (Cruz-Filipe, Heule, Hunt,
//! Kaufmann and Schneider-Kamp). Let F be the live clauses and C a lemma.
//!
//! - C is *RUP* (the paper says AT) if, with its literals false, unit propagation on F reaches a
//!   conflict. Then F implies C.
//! - C is *RAT* on its first literal p, the *pivot*, if for every *candidate*, a clause D of F that
//!   holds ¬p, the clause C ∪ (D \ {¬p}) is RUP. Then a model of F that falsifies C becomes a model
//!   of both when p is flipped.
//!
//! So a valid addition keeps a satisfiable F satisfiable, as does any deletion, and the empty
//! clause can be added only if the formula was unsatisfiable from the start. The hints name the
//! clauses to propagate and the candidates: nothing is searched for.

use std::collections::{BTreeSet, HashSet};

use crate::Reason;
use crate::clauses::{Assignment, Clauses, Lit};

/// The live clauses, which change only by the rules. Between steps, nothing is assigned. Once a
/// lemma is refused, the checker is of no further use.
#[derive(Default)]
pub struct Checker {
    clauses: Clauses,
    assignment: Assignment,
    /// The clause that is being added, with no literal twice.
    lemma: Vec<Lit>,
}

impl Checker {
    /// A clause of the formula needs no justification.
    pub fn add_original(&mut self, id: u64, literals: &[i64]) {
        self.assume_negation(literals);
        self.assignment.backtrack(0);
        self.clauses.insert(id, &self.lemma);
    }

    /// Any clause may be deleted. Deleting one that is not live changes nothing.
    pub fn delete(&mut self, ids: &[i64]) {
        for id in ids {
            self.clauses.remove(id.unsigned_abs());
        }
    }

    /// A lemma may be added, under a free id, if it is a tautology, RUP or RAT.
    pub fn add_lemma(&mut self, id: u64, literals: &[i64], hints: &[i64]) -> Result<(), Reason> {
        if self.clauses.get(id).is_some() {
            return Err(Reason::IdInUse(id));
        }
        let tautology = self.assume_negation(literals);
        if !tautology && !self.propagate(hints)? {
            self.check_rat(hints)?;
        }
        self.assignment.backtrack(0);
        self.clauses.insert(id, &self.lemma);
        Ok(())
    }

    /// A target is reached if each of its clauses is live, as a set. Returns the first that is not.
    pub fn first_missing<T>(&mut self, target: Vec<(T, Vec<i64>)>) -> Option<(T, Vec<i64>)> {
        let to_set = |(_, clause): (_, &[Lit])| clause.iter().copied().collect();
        let live: HashSet<BTreeSet<Lit>> = self.clauses.iter().map(to_set).collect();
        let mut intern = |clause: &[i64]| clause.iter().map(|&x| self.clauses.intern(x)).collect();
        let is_missing = |(_, clause): &(T, Vec<i64>)| !live.contains(&intern(clause));
        target.into_iter().find(is_missing)
    }

    /// Makes the set of `literals` the lemma, and each of them false. Returns whether that is a
    /// contradiction, which it is for a tautology.
    fn assume_negation(&mut self, literals: &[i64]) -> bool {
        self.lemma.clear();
        let mut contradiction = false;
        for &literal in literals {
            let lit = self.clauses.intern(literal);
            if !self.assignment.is_false(lit) {
                contradiction |= self.assignment.falsify(lit);
                self.lemma.push(lit);
            }
        }
        contradiction
    }

    /// Unit propagation along the hints before the first negative one. Returns whether it reaches
    /// a conflict. The hints after a conflict are not looked at.
    fn propagate(&mut self, hints: &[i64]) -> Result<bool, Reason> {
        for &hint in hints.iter().take_while(|&&hint| hint > 0) {
            let clause = live(&self.clauses, hint)?;
            match self.assignment.not_false(clause) {
                (0, _) => return Ok(true),
                // If the one literal is true already, this changes nothing.
                (1, unit) => _ = self.assignment.falsify(!unit),
                // A satisfied hint is skipped.
                _ if clause.iter().any(|&lit| self.assignment.is_false(!lit)) => {}
                _ => return Err(Reason::NotUnit(hint)),
            }
        }
        Ok(false)
    }

    /// The negative hints must name all candidates, and each resolvent must be RUP by the positive
    /// hints that follow. What is assigned already, the negated lemma and the units that it
    /// implies, serves all candidates (the paper's second extension).
    fn check_rat(&mut self, hints: &[i64]) -> Result<(), Reason> {
        let &pivot = self.lemma.first().ok_or(Reason::NoConflict)?;
        let shared = self.assignment.trail.len();
        let (mut named, mut previous) = (0, 0);

        for (index, &hint) in hints.iter().enumerate().filter(|&(_, &hint)| hint < 0) {
            let candidate = live(&self.clauses, hint)?;
            if !candidate.contains(&!pivot) {
                return Err(Reason::NotACandidate(hint));
            }
            if -hint <= previous {
                return Err(Reason::OutOfOrder(hint));
            }
            (named, previous) = (named + 1, -hint);

            // If one of these literals is true, no hints are needed (the first extension).
            let mut others = candidate.iter().filter(|&&lit| lit != !pivot);
            let contradiction = others.any(|&lit| self.assignment.falsify(lit));
            if !contradiction && !self.propagate(&hints[index + 1..])? {
                return Err(Reason::CandidateFails(hint));
            }
            self.assignment.backtrack(shared);
        }

        // The named candidates are all different, so if there are enough of them, none is left out.
        if named != self.clauses.occurrences(!pivot) {
            let hints: HashSet<_> = hints.iter().collect();
            let candidates = self.clauses.iter().filter(|(_, d)| d.contains(&!pivot));
            let left_out = candidates.filter(|&(id, _)| !hints.contains(&-(id as i64)));
            let (id, _) = left_out.min().unwrap_or_default();
            return Err(Reason::CandidateLeftOut(id));
        }
        Ok(())
    }
}

/// A hint must name a live clause.
fn live(clauses: &Clauses, hint: i64) -> Result<&[Lit], Reason> {
    let clause = clauses.get(hint.unsigned_abs());
    clause.ok_or(Reason::NotLive(hint))
}
