//! The top-level units: the literals that propagation makes true without any assumption.
//!
//! The forward pass makes each of them a lemma of its own. Later hints cite that one clause instead
//! of the chain of reasons behind it, and no engine has to propagate it again.
//!
//! Invariant: at any lemma, at most one unit holds for each variable.

use std::ops::Range;

use crate::data::clause::ClauseId;
use crate::data::lit::Lit;

/// A literal that propagation alone makes true, for the lemmas after `clause` and before `until`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit {
    pub(crate) lit: Lit,
    /// The unit clause that states it.
    pub(crate) clause: ClauseId,
    pub(crate) until: ClauseId,
}

impl Unit {
    pub(crate) fn holds_at(&self, moment: ClauseId) -> bool {
        self.clause < moment && moment < self.until
    }
}

/// Every top-level unit of the proof. At any lemma outside the pauses, those that hold are closed
/// under propagation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Units {
    /// Ascending by `clause`.
    pub(crate) by_start: Vec<Unit>,
    /// The units that end, ascending by `until`. Only strict deletions end a unit.
    pub(crate) by_end: Vec<Unit>,
    /// The ranges of lemmas for which no units were recorded, ascending. No unit holds in them, so
    /// the check of such a lemma has to propagate the live unit clauses itself.
    pub(crate) pauses: Vec<Range<ClauseId>>,
}

impl Units {
    /// Whether a moment lies in one of the pauses.
    #[inline]
    pub(crate) fn is_paused(&self, moment: ClauseId) -> bool {
        let next = self.pauses.partition_point(|pause| pause.end <= moment);
        self.pauses
            .get(next)
            .is_some_and(|pause| pause.contains(&moment))
    }

    /// Ends the unit at an index of `by_start`, and returns it. Calls must ascend by `until`.
    pub(crate) fn end(&mut self, index: u32, until: ClauseId) -> Unit {
        let unit = &mut self.by_start[index as usize];
        debug_assert!(unit.clause < until && unit.until == ClauseId::NEVER);
        debug_assert!(self.by_end.last().is_none_or(|last| last.until <= until));
        unit.until = until;
        self.by_end.push(*unit);
        *unit
    }

    /// The units that hold at `moment` or later.
    pub(crate) fn since(&self, moment: ClauseId) -> Units {
        let lasting = |units: &[Unit]| {
            let lasting = units.iter().filter(|unit| unit.until > moment);
            lasting.copied().collect()
        };
        Units {
            by_start: lasting(&self.by_start),
            by_end: lasting(&self.by_end),
            pauses: self.pauses[self.pauses.partition_point(|it| it.end <= moment)..].to_vec(),
        }
    }

    /// The units that start before a moment.
    pub(crate) fn before(&self, moment: ClauseId) -> &[Unit] {
        &self.by_start[..self.by_start.partition_point(|unit| unit.clause < moment)]
    }

    /// The moments around this one between which no unit starts or ends.
    pub(crate) fn steady(&self, moment: ClauseId) -> Range<ClauseId> {
        let (started, unstarted) = self.by_start.split_at(self.before(moment).len());
        let (ended, lasting) = self
            .by_end
            .split_at(self.by_end.partition_point(|unit| unit.until <= moment));
        let past = [
            started.last().map(|unit| unit.clause.next()),
            ended.last().map(|unit| unit.until),
        ];
        let future = [
            unstarted.first().map(|unit| unit.clause.next()),
            lasting.first().map(|unit| unit.until),
        ];
        let start = past.into_iter().flatten().max().unwrap_or(ClauseId::NONE);
        start
            ..future
                .into_iter()
                .flatten()
                .min()
                .unwrap_or(ClauseId::NEVER)
    }

    /// The units that start or end between two moments, in either order. Some may come twice.
    pub(crate) fn changing(
        &self,
        from: ClauseId,
        to: ClauseId,
    ) -> impl Iterator<Item = &Unit> + Clone {
        let (early, late) = (from.min(to), from.max(to));
        let starting = between(&self.by_start, early..late, |unit| unit.clause);
        let ending = between(&self.by_end, early..late, |unit| ClauseId(unit.until.0 - 1));
        starting.iter().chain(ending)
    }
}

/// The units whose key lies in a range. They must ascend by that key.
fn between(units: &[Unit], range: Range<ClauseId>, key: impl Fn(&Unit) -> ClauseId) -> &[Unit] {
    let later = &units[units.partition_point(|unit| key(unit) < range.start)..];
    &later[..later
        .iter()
        .take_while(|unit| key(unit) < range.end)
        .count()]
}
