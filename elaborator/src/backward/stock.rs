//! The findings for lemmas that a worker has not come to yet.

use std::sync::Arc;

use crate::data::clause::ClauseId;
use crate::data::justification::Justification;
use crate::engine::hint_batch::HintBatch;

/// How closely some lemmas have been looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cover {
    Fresh,
    /// A scout has checked those that it knew to be needed.
    Walked,
    /// The lane engine has tried them all.
    Swept,
}

/// The findings of one leg.
#[derive(Clone, Debug)]
pub(super) struct Parcel {
    cover: Cover,
    findings: Arc<HintBatch>,
}

#[derive(Debug, Default)]
pub(super) struct Stock {
    /// Ascending by the end of their windows, which may overlap.
    ahead: Vec<Parcel>,
    /// Those whose windows hold the stretch at hand.
    here: Vec<Parcel>,
}

/// Neighbouring lemmas that lie in the same windows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub(super) start: ClauseId,
    pub(super) cover: Cover,
}

impl Parcel {
    /// For all lemmas that were looked at, from `start` on.
    pub(super) fn new(cover: Cover, findings: HintBatch, start: ClauseId) -> Self {
        let findings = Arc::new(findings.reaching(start));
        Parcel { cover, findings }
    }

    fn end(&self) -> ClauseId {
        self.findings.window().end
    }
}

impl Stock {
    pub(super) fn extend(&mut self, parcels: impl IntoIterator<Item = Parcel>) {
        for parcel in parcels {
            let place = self.ahead.partition_point(|it| it.end() < parcel.end());
            self.ahead.insert(place, parcel);
        }
    }

    /// Moves on to the stretch that ends here, and drops what lies behind.
    pub(super) fn stretch(&mut self, end: ClauseId) -> Stretch {
        let reached = self.ahead.partition_point(|it| it.end() < end);
        self.here.extend(self.ahead.drain(reached..));
        self.here.retain(|it| it.findings.window().start < end);
        let starts = self.here.iter().map(|it| it.findings.window().start);
        let next = self.ahead.last().map(Parcel::end);
        Stretch {
            start: starts.chain(next).max().unwrap_or(ClauseId::NONE),
            cover: (self.here.iter().map(|it| it.cover).max()).unwrap_or(Cover::Fresh),
        }
    }

    /// The first lemma from `start` on that is followed by none with a better cover.
    pub(super) fn no_better_from(&self, start: ClauseId, cover: Cover) -> ClauseId {
        let mut near = self.ahead.iter().rev().take_while(|it| it.end() > start);
        near.find(|it| it.cover > cover).map_or(start, Parcel::end)
    }

    /// What has been found for a lemma of the stretch.
    #[inline]
    pub(super) fn get(&self, lemma: ClauseId) -> Option<Justification<'_>> {
        self.here.iter().find_map(|it| it.findings.get(lemma))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two windows that overlap, in which the first lemma has the window's end as its hint.
    fn stock() -> Stock {
        let mut stock = Stock::default();
        for (cover, start, end) in [(Cover::Walked, 40, 80), (Cover::Swept, 20, 50)] {
            let (start, end) = (ClauseId(start), ClauseId(end));
            let mut findings = HintBatch::new(end);
            findings.record_known(start, &[end]);
            stock.extend([Parcel::new(cover, findings, start)]);
        }
        stock
    }

    #[test]
    fn stretches_end_where_any_window_does_and_have_the_best_cover() {
        let (mut stock, mut end) = (stock(), ClauseId(100));
        for expected in [
            (80, Cover::Fresh),
            (50, Cover::Walked),
            (40, Cover::Swept),
            (20, Cover::Swept),
            (0, Cover::Fresh),
        ] {
            let Stretch { start, cover } = stock.stretch(end);
            assert_eq!((start.0, cover), expected);
            end = start;
        }
    }

    #[test]
    fn a_lemma_gets_its_hints_from_whichever_window_has_them() {
        let mut stock = stock();
        stock.stretch(ClauseId(50));
        assert!(stock.get(ClauseId(41)).is_none());
        assert_eq!(stock.get(ClauseId(40)).unwrap().hints, [ClauseId(80)]);
        stock.stretch(ClauseId(40));
        assert_eq!(stock.get(ClauseId(20)).unwrap().hints, [ClauseId(50)]);
    }

    #[test]
    fn a_sweep_stops_short_of_a_window_with_a_better_cover() {
        let stock = stock();
        assert_eq!(stock.no_better_from(ClauseId(10), Cover::Fresh).0, 80);
        assert_eq!(stock.no_better_from(ClauseId(10), Cover::Walked).0, 50);
        assert_eq!(stock.no_better_from(ClauseId(60), Cover::Walked).0, 60);
    }
}
