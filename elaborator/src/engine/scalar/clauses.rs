//! The scalar engine's clauses, and the ways to find them: by id, by literal and by hash.
//!
//! The occurrence lists and the hash table are built when a step first needs them. A proof without
//! RAT steps or witnesses never pays for them.
//!
//! Invariant: if the occurrence lists exist, they hold every live clause of the candidate pool
//! under each of its literals from `first_listed` on.

use hashbrown::HashTable;

use super::occurrences::{Occurrence, Occurrences};
use super::watches::ClauseRef;
use crate::data::clause::{ClauseId, ClauseSet, IdMap};
use crate::data::lit::{Lit, Var, hash};
use crate::engine::arena::{Arena, ArenaRef, ClauseHeader};
use crate::engine::ticks::Ticks;
use crate::interface::error::Error;
use crate::interface::options::Options;
use crate::interface::tuning::{Tuning, cost};
use crate::proof_log::Revived;
use crate::proof_log::proof::Proof;

/// The clauses that a caller may name as candidates. Only they get occurrence lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CandidatePool {
    /// The clauses that the engine has been told are in the core.
    Core,
    /// All live clauses.
    All,
}

#[derive(Debug)]
pub(super) struct LiveClauses<'a> {
    proof: &'a Proof,
    tuning: Tuning,
    revived: Revived<'a>,
    /// The clauses with this id or a later one are garbage.
    pub(super) end: ClauseId,
    pub(super) arena: Arena,
    /// How many clauses the arena holds, garbage included.
    stored: usize,
    /// How many words the arena had when it was last compacted.
    compact_words: usize,
    places: IdMap<ArenaRef>,
    /// The clauses of one literal, with some garbage. Only a proof with pauses needs them.
    unit_clauses: Vec<ClauseId>,
    /// Whether clauses outside the core can be candidates.
    lists_all: bool,
    /// The first variable that gets occurrence lists. Most pivots are variables that the formula
    /// lacks.
    first_listed: Var,
    occurrences: Option<Occurrences>,
    /// Each clause under the hash of its literals.
    contents: Option<HashTable<(u32, ArenaRef)>>,
}

/// Spreads a clause's hash over the bits that the table looks at.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// Enters a clause in the table by hash.
fn index(contents: &mut HashTable<(u32, ArenaRef)>, arena: &Arena, place: ArenaRef) {
    let hash = hash(arena.literals(place));
    let is_same = |&(other, _): &(u32, ArenaRef)| other == hash;
    // Copies share one entry, so that a million of them cause no long probes. The entry names the
    // oldest, which is the last to become garbage.
    let entry = contents.entry(widen(hash), is_same, |entry| widen(entry.0));
    let kept = &mut entry.or_insert((hash, place)).into_mut().1;
    if arena.header(place).id < arena.header(*kept).id {
        *kept = place;
    }
}

impl<'a> LiveClauses<'a> {
    pub(super) fn new(proof: &'a Proof, options: &Options, pool: CandidatePool) -> Self {
        let tuning = options.tuning;
        // A solver's hints need a look-up by id for each hint, while a search needs one only to
        // promote a clause. So with hints, the table is as large as memory allows.
        let most = if proof.summary.format.has_ids() {
            usize::MAX
        } else {
            (tuning.direct_ids_per_clause * proof.log.peak.clauses).max(tuning.least_direct_ids)
        };
        let direct = options
            .direct_ids()
            .min(most)
            .max(proof.lemmas.start.index());
        LiveClauses {
            proof,
            tuning,
            revived: proof.log.revived(),
            end: proof.lemmas.end,
            arena: Arena::new(),
            stored: 0,
            compact_words: 0,
            places: IdMap::new(direct.min(proof.log.end().index())),
            unit_clauses: Vec::new(),
            lists_all: pool == CandidatePool::All,
            first_listed: proof.first_new_variable,
            occurrences: None,
            contents: None,
        }
    }

    /// Loads the clauses that are live at a lemma and were deleted before the previously prepared
    /// one.
    #[inline]
    pub(super) fn advance(
        &mut self,
        lemma: ClauseId,
        core: &ClauseSet,
        ticks: &Ticks,
    ) -> Result<(), Error> {
        let before = self.stored;
        self.revived.advance(lemma, |life, literals| {
            if life.clause >= self.end {
                return Ok(());
            }
            let is_core = core.contains(life.clause);
            let place =
                self.arena
                    .push(life.clause, ClauseHeader::unsearched(is_core), literals)?;
            ticks.add(cost::LOAD_CLAUSE);
            self.places.insert(life.clause, place);
            self.stored += 1;
            if literals.len() == 1 && !self.proof.units.pauses.is_empty() {
                self.unit_clauses.push(life.clause);
            }
            if let Some(contents) = &mut self.contents {
                index(contents, &self.arena, place);
            }
            match &mut self.occurrences {
                Some(lists) if is_core || self.lists_all => lists.insert(&self.arena, place),
                _ => Ok(()),
            }
        })?;
        if before == 0 {
            self.compact_words = self.arena.words();
        }
        Ok(())
    }

    /// The place of a clause, or [`ArenaRef::NONE`] if it is not in the arena.
    #[inline]
    pub(super) fn place(&self, clause: ClauseId) -> ArenaRef {
        self.places.get(clause)
    }

    /// The place of the clause that a watch or a reason names.
    #[inline]
    pub(super) fn resolve(&self, reference: ClauseRef) -> ArenaRef {
        match reference.binary() {
            Some(clause) => self.place(clause),
            None => reference.place(),
        }
    }

    /// Marks a clause as one of the core. Returns its place if it is live and was not marked
    /// before.
    #[inline]
    pub(super) fn promote(&mut self, clause: ClauseId) -> Result<Option<ArenaRef>, Error> {
        if clause >= self.end {
            return Ok(None);
        }
        let place = self.place(clause);
        if place == ArenaRef::NONE || self.arena.header(place).is_core() {
            return Ok(None);
        }
        self.arena.promote(place);
        if let Some(lists) = self.occurrences.as_mut().filter(|_| !self.lists_all) {
            lists.insert(&self.arena, place)?;
        }
        Ok(Some(place))
    }

    /// The length from which a watch list is far longer than the average one.
    pub(super) fn huge_watch_list(&self) -> usize {
        let per_variable = self.stored / self.proof.variables().max(1);
        (self.tuning.huge_watch_list_factor * per_variable).max(self.tuning.least_huge_watch_list)
    }

    /// The live clauses of one literal, if the forward pass ever paused its units. Otherwise none.
    pub(super) fn unit_clauses(&mut self) -> impl Iterator<Item = (Lit, ArenaRef)> {
        self.unit_clauses.retain(|&clause| clause < self.end);
        let places = self.unit_clauses.iter().map(|&clause| self.place(clause));
        places.map(|place| (self.arena.literals(place)[0], place))
    }

    /// Whether collecting the garbage pays.
    pub(super) fn needs_collection(&self) -> bool {
        // Every clause before the end is either in the arena or still to be revived.
        let live = (self.end.index() - 1).saturating_sub(self.revived.waiting());
        let garbage = self.stored.saturating_sub(live);
        let variables = self.proof.variables();
        let tuning = &self.tuning;
        let [by_clauses, by_variables] = tuning.garbage_divisors;
        // Even a few garbage clauses take much room if they are long.
        let doubled = 2 * self.compact_words + 4 * variables + tuning.arena_slack_words;
        garbage > self.stored / by_clauses + variables / by_variables
            || (self.arena.words() > doubled && garbage >= tuning.least_garbage)
    }

    /// Drops the garbage. All places change.
    pub(super) fn collect(&mut self, ticks: &Ticks) {
        (self.occurrences, self.contents, self.stored) = (None, None, 0);
        self.arena.compact(self.end, |id, place| {
            ticks.add(cost::COLLECT_CLAUSE);
            if place == ArenaRef::NONE {
                self.places.remove(id);
            } else {
                self.places.insert(id, place);
                self.stored += 1;
            }
        });
        self.compact_words = self.arena.words();
    }

    /// Appends the live clauses in `among` that hold `lit`, ascending.
    pub(super) fn holding(
        &mut self,
        lit: Lit,
        among: &ClauseSet,
        out: &mut Vec<Occurrence>,
    ) -> Result<(), Error> {
        let arena = &self.arena;
        if lit.var().0 < self.first_listed.0 {
            (self.first_listed, self.occurrences) = (Var(0), None);
        }
        let lists = match &mut self.occurrences {
            Some(lists) => lists,
            none => {
                let lists =
                    none.insert(Occurrences::new(self.first_listed, self.proof.variables()));
                for place in arena.places() {
                    let header = arena.header(place);
                    if header.id < self.end && (header.is_core() || self.lists_all) {
                        lists.insert(arena, place)?;
                    }
                }
                lists
            }
        };
        let clauses = lists.of(lit, self.end, arena).iter();
        out.extend(clauses.filter(|clause| among.contains(clause.id)));
        Ok(())
    }

    /// A clause that is likely to have the literals with this hash.
    #[inline]
    pub(super) fn with_hash(&mut self, hash: u32) -> Option<ArenaRef> {
        let contents = self.contents.get_or_insert_with(|| {
            let mut contents = HashTable::with_capacity(self.stored);
            (self.arena.places()).for_each(|place| index(&mut contents, &self.arena, place));
            contents
        });
        Some(contents.find(widen(hash), |entry| entry.0 == hash)?.1)
    }
}
