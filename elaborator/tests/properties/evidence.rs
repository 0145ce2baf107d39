//! Holds each claim of an explanation to the naive definitions.

use std::collections::BTreeSet;

use drat2lrat_elaborator::StepKind::{Add, Delete};
use drat2lrat_elaborator::{
    Deletion, Explanation, Format, InvalidLemma, MissingClause, UnwantedConflict, Witness,
};

use crate::support::naive::{self, set};
use crate::support::witness::{self, split};
use crate::support::{Case, Clause};

/// What the first steps of a case leave, with every deletion honoured.
pub struct Snapshot<'a> {
    case: &'a Case,
    format: Format,
    pub live: Vec<Clause>,
    pub deleted: Vec<Clause>,
    /// The steps that delete a clause which is not live.
    absent: Vec<u64>,
}

impl<'a> Snapshot<'a> {
    pub fn after(case: &'a Case, steps: usize, format: Format) -> Self {
        let (mut live, mut deleted, mut absent) = (case.formula.clone(), Vec::new(), Vec::new());
        for ((kind, written), step) in case.steps[..steps].iter().zip(1..) {
            let (before, clause) = (live.len(), split(written, format).0);
            naive::apply(&mut live, *kind, clause);
            match kind {
                Add => {}
                Delete if live.len() < before => deleted.push(clause.to_vec()),
                Delete => absent.push(step),
            }
        }
        Snapshot {
            case,
            format,
            live,
            deleted,
            absent,
        }
    }

    pub fn is_live(&self, clause: &[i32]) -> bool {
        self.live.iter().any(|other| set(other) == set(clause))
    }

    /// What propagation makes true, without a conflict, if this clause is false.
    fn closure(&self, clause: &[i32]) -> BTreeSet<i32> {
        set(&naive::propagate(&self.live, clause).unwrap())
    }

    pub fn confirm_absent(&self, explanation: &Explanation) {
        let listed: Vec<_> = explanation
            .absent_deletions
            .iter()
            .map(|it| it.step)
            .collect();
        assert!(self.absent.starts_with(&listed) && listed.len() >= self.absent.len().min(8));
        let unlisted = self.absent.len() - listed.len();
        assert_eq!(explanation.unlisted_absent_deletions, unlisted as u64);
    }

    pub fn confirm_invalid(&self, invalid: &InvalidLemma) {
        let (written, evidence) = (&invalid.failure.lemma, &invalid.witness);
        let (lemma, witness) = split(written, self.format);
        assert_eq!(set(&evidence.assignment), self.closure(lemma));
        match &witness {
            None => self.confirm_pivots(lemma, evidence),
            Some(witness) => self.confirm_candidate(lemma, witness, evidence),
        }
        let holds = |formula: &[Clause]| naive::is_valid_step(formula, written, self.format);
        let blamed = self.confirm_blame(&invalid.deletions, holds);
        // With a witness, more clauses can make a step fail, and only single ones are all tried.
        if witness.is_none() {
            self.confirm_minimal(&blamed, holds);
        }
    }

    fn confirm_pivots(&self, lemma: &[i32], evidence: &Witness) {
        assert!(evidence.candidate.is_none() && evidence.two_values.is_none());
        let pivots: Clause = evidence.pivots.iter().map(|failed| failed.pivot).collect();
        assert_eq!(set(&pivots), set(lemma));
        for failed in &evidence.pivots {
            assert!(failed.candidate.contains(&-failed.pivot) && self.is_live(&failed.candidate));
            assert!(self.format == Format::Drat || !failed.candidate.contains(&failed.pivot));
            let rest = failed.candidate.iter().filter(|&&lit| lit != -failed.pivot);
            let resolvent: Clause = lemma.iter().chain(rest).copied().collect();
            let assignment = [&evidence.assignment[..], &failed.assignment].concat();
            assert_eq!(set(&assignment), self.closure(&resolvent));
        }
    }

    fn confirm_candidate(&self, lemma: &[i32], witness: &witness::Witness, evidence: &Witness) {
        assert!(evidence.pivots.is_empty());
        let two_values = evidence.two_values.map(|variable| variable as i32);
        assert_eq!(two_values, witness.two_values.first().copied());
        assert_ne!(evidence.candidate.is_some(), two_values.is_some());
        if let Some(failed) = &evidence.candidate {
            match failed.is_lemma {
                true => assert_eq!(set(&failed.clause), set(lemma)),
                false => assert!(self.is_live(&failed.clause) && witness.changes(&failed.clause)),
            }
            assert_eq!(
                set(&failed.image),
                set(&witness.image(&failed.clause).unwrap())
            );
            assert_eq!(set(&failed.image).len(), failed.image.len());
            let assignment = [&evidence.assignment[..], &failed.assignment].concat();
            assert_eq!(
                set(&assignment),
                self.closure(&[lemma, &failed.image].concat())
            );
        }
    }

    pub fn confirm_missing(&self, missing: &MissingClause) {
        assert_eq!(set(&missing.assignment), self.closure(&missing.clause));
        let holds = |formula: &[Clause]| naive::is_rup(formula, &missing.clause);
        let blamed = self.confirm_blame(&missing.deletions, holds);
        self.confirm_minimal(&blamed, holds);
        let is_copy = |clause: &Clause| set(clause) == set(&missing.clause);
        assert_eq!(blamed.iter().any(is_copy), self.deleted.iter().any(is_copy));
    }

    pub fn confirm_conflict(&self, unwanted: &UnwantedConflict) {
        let truth = &unwanted.assignment;
        assert!(self.is_live(&unwanted.clause));
        assert!(unwanted.clause.iter().all(|lit| truth.contains(&-lit)));
        for (place, lit) in truth.iter().enumerate() {
            let is_settled = |other: &i32| other == lit || truth[..place].contains(&-other);
            let mut reasons = self.live.iter().filter(|clause| clause.contains(lit));
            assert!(reasons.any(|clause| clause.iter().all(is_settled)));
        }
    }

    /// The clauses of these deletions, which must mend the step, and be one if one is enough.
    fn confirm_blame(
        &self,
        deletions: &[Deletion],
        holds: impl Fn(&[Clause]) -> bool,
    ) -> Vec<Clause> {
        assert!(deletions.is_sorted_by_key(|deletion| deletion.step));
        for deletion in deletions {
            let (kind, written) = &self.case.steps[deletion.step as usize - 1];
            assert_eq!(
                (*kind, set(split(written, self.format).0)),
                (Delete, set(&deletion.clause))
            );
        }
        let blamed: Vec<_> = deletions.iter().map(|it| it.clause.clone()).collect();
        let holds_with = |restored: &[Clause]| holds(&[&self.live, restored].concat());
        assert_eq!(blamed.len() == 1, self.deleted.chunks(1).any(holds_with));
        assert_eq!(holds_with(&blamed), !blamed.is_empty());
        blamed
    }

    /// None of the blamed clauses can be spared, and there are some if any would help.
    fn confirm_minimal(&self, blamed: &[Clause], holds: impl Fn(&[Clause]) -> bool) {
        assert!(!blamed.is_empty() || !holds(&[&self.live[..], &self.deleted].concat()));
        for spared in 0..blamed.len() {
            assert!(!holds(
                &[&self.live, &blamed[..spared], &blamed[spared + 1..]].concat()
            ));
        }
    }
}
