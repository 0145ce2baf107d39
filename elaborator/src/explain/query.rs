//! The question whether one lemma holds, given the live clauses at its step and some deleted ones.
//!
//! A [`Query`] holds the lemma and its candidates. An [`Attempt`] answers it for one set of
//! clauses.
//!
//! Only live clauses count as candidates here. That makes the question monotone: restoring more
//! clauses never breaks a lemma. For RAT nothing is lost, since a deleted clause with the negated
//! pivot is satisfied once the lemma is assumed false, and so never helps.

use hashbrown::HashMap;

use super::propagator::SearchPropagator;
use super::snapshot::{Restored, Snapshot};
use crate::data::lit::{Lit, LitSet};
use crate::data::substitution::{Mapping, RatCandidates, Substitution};
use crate::interface::error::Error;

/// What may justify a lemma that is not RUP.
pub(super) enum Rules<'a> {
    /// Nothing.
    Rup,
    /// Any of its literals as the pivot.
    Rat,
    /// This witness.
    Sr(&'a [Mapping]),
}

/// One way for a lemma to hold: the image of each candidate is implied.
pub(super) struct Rule<'a> {
    pub(super) map: Map,
    candidates: Vec<&'a [Lit]>,
}

/// What maps a candidate to its image.
pub(super) enum Map {
    Pivot(Lit),
    Witness(Substitution),
}

impl Rule<'_> {
    /// The image of a candidate, without its false literals.
    pub(super) fn image(&self, candidate: &[Lit]) -> impl Iterator<Item = Lit> {
        let image = candidate.iter().map(|&lit| match &self.map {
            Map::Pivot(pivot) if lit == !*pivot => Lit::FALSE,
            Map::Pivot(_) => lit,
            Map::Witness(witness) => witness.image(lit),
        });
        image.filter(|&lit| lit != Lit::FALSE)
    }
}

/// A lemma, and what is live when it is added.
pub(super) struct Query<'a> {
    pub(super) snapshot: &'a Snapshot<'a>,
    pub(super) lemma: &'a [Lit],
    pub(super) live: Vec<&'a [Lit]>,
    pub(super) rules: Vec<Rule<'a>>,
}

impl<'a> Query<'a> {
    pub(super) fn new(snapshot: &'a Snapshot<'a>, lemma: &'a [Lit], rules: Rules) -> Self {
        let live: Vec<_> = snapshot.live.clauses().collect();
        let rules = match rules {
            Rules::Rup => Vec::new(),
            Rules::Rat => by_pivots(lemma, &live, snapshot),
            Rules::Sr(mappings) => {
                let mut witness = Substitution::default();
                witness.set(snapshot.variables(), mappings.iter().copied());
                vec![by_witness(lemma, &live, witness)]
            }
        };
        Query {
            snapshot,
            lemma,
            live,
            rules,
        }
    }

    /// The witness of a PR or SR step.
    pub(super) fn witness(&self) -> Option<&Substitution> {
        match &self.rules.first()?.map {
            Map::Witness(witness) => Some(witness),
            Map::Pivot(_) => None,
        }
    }

    /// Starts an attempt with the live and the `restored` clauses, in which the `optional` ones can
    /// be enabled.
    pub(super) fn attempt<'t>(
        &'t self,
        restored: &'t [Restored],
        optional: &'t [Restored],
    ) -> Attempt<'t> {
        let [restored, optional] =
            [restored, optional].map(|list| list.iter().map(|it| &*it.literals));
        let fixed = self.live.iter().copied().chain(restored);
        Attempt {
            query: self,
            propagator: SearchPropagator::new(
                self.snapshot.variables(),
                fixed,
                optional,
                self.lemma,
            ),
            last_failed: vec![0; self.rules.len()],
        }
    }
}

/// A rule for each literal of the lemma as the pivot.
fn by_pivots<'a>(lemma: &[Lit], live: &[&'a [Lit]], snapshot: &Snapshot) -> Vec<Rule<'a>> {
    let rule = |&pivot| Rule {
        map: Map::Pivot(pivot),
        candidates: Vec::new(),
    };
    let mut rules: Vec<_> = lemma.iter().map(rule).collect();
    let places: HashMap<Lit, usize> = lemma.iter().map(|&pivot| !pivot).zip(0..).collect();
    let (candidates, mut members) = (
        RatCandidates::of(snapshot.proof.summary.format),
        LitSet::new(snapshot.variables()),
    );
    for &clause in live {
        members.assign(clause);
        for &place in clause.iter().filter_map(|lit| places.get(lit)) {
            if candidates.includes(lemma[place], |lit| members.contains(lit)) {
                rules[place].candidates.push(clause);
            }
        }
    }
    rules
}

/// The rule of a PR or SR step.
fn by_witness<'a>(lemma: &'a [Lit], live: &[&'a [Lit]], witness: Substitution) -> Rule<'a> {
    // The lemma is a candidate even if the witness leaves it as it is.
    let own = Some(lemma).filter(|lemma| lemma.iter().all(|&lit| witness.image(lit) != Lit::TRUE));
    let mut image = Vec::new();
    let others = live
        .iter()
        .copied()
        .filter(|clause| witness.apply(clause, &mut image));
    Rule {
        candidates: own.into_iter().chain(others).collect(),
        map: Map::Witness(witness),
    }
}

/// A propagator with the lemma assumed false.
pub(super) struct Attempt<'a> {
    query: &'a Query<'a>,
    pub(super) propagator: SearchPropagator<'a>,
    /// For each rule, the place of the candidate that failed last. It is likely to fail again.
    last_failed: Vec<usize>,
}

impl<'a> Attempt<'a> {
    /// Whether the lemma is valid, with the clauses that are enabled.
    pub(super) fn holds(&mut self) -> Result<bool, Error> {
        self.query.snapshot.proceed()?;
        if self.propagator.has_conflict() {
            return Ok(true);
        }
        for rule in 0..self.query.rules.len() {
            if self.failing_candidate(rule)?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A candidate whose image is not implied, for the rule with this index.
    pub(super) fn failing_candidate(&mut self, rule: usize) -> Result<Option<&'a [Lit]>, Error> {
        let candidates = &self.query.rules[rule].candidates;
        let start = self.last_failed[rule];
        for index in (start..candidates.len()).chain(0..start) {
            self.query.snapshot.proceed()?;
            let checkpoint = self.propagator.checkpoint();
            self.refute(rule, candidates[index]);
            let fails = !self.propagator.has_conflict();
            self.propagator.restore(checkpoint);
            if fails {
                self.last_failed[rule] = index;
                return Ok(Some(candidates[index]));
            }
        }
        Ok(None)
    }

    /// Assumes the image of a candidate false.
    pub(super) fn refute(&mut self, rule: usize, candidate: &[Lit]) {
        let image = self.query.rules[rule].image(candidate);
        self.propagator.assume(image.map(|lit| !lit));
    }
}
