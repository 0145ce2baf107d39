//! An invalid lemma, and why it is invalid.

use std::fmt;

use crate::step::Position;

/// An invalid lemma.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// Its number among the proof's additions and deletions, counted from 1.
    pub step: u64,
    /// Where it starts.
    pub position: Position,
    /// Its literals as written.
    pub lemma: Vec<i32>,
    /// Why it is invalid.
    pub reason: Reason,
}

/// Why a lemma is invalid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// It is neither RUP nor RAT.
    NotRat,
    /// It is not RUP, and RAT steps are not allowed.
    NotRup,
    /// It is the empty clause, and propagation does not conflict.
    NoConflict,
    /// In a proof of satisfiability, a deleted clause is neither RUP nor RAT in the rest.
    DeletionNotRat,
    /// In a proof of satisfiability, a deleted clause is not RUP, and RAT steps are not allowed.
    DeletionNotRup,
    /// In a proof of satisfiability, an addition makes propagation conflict.
    UnwantedConflict,
    /// It is not RUP, and its witness does not justify it.
    NotSr,
    /// A FRAT proof calls it an original clause, and the formula does not hold it.
    NotInFormula,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Reason::NotRat => "the lemma is not RUP, and not RAT on any of its literals",
            Reason::NotRup => "the lemma is not RUP, and RAT steps are not allowed",
            Reason::NotSr => "the lemma is not RUP, and its witness does not justify it",
            Reason::NotInFormula => {
                "the clause is called original, but the formula does not hold it"
            }
            Reason::NoConflict => "the empty clause is claimed, but propagation finds no conflict",
            Reason::DeletionNotRat => "the deleted clause is not RAT in the clauses that remain",
            Reason::DeletionNotRup => "the deleted clause is not RUP in the clauses that remain",
            Reason::UnwantedConflict => {
                "propagation conflicts after this addition, so no model is left"
            }
        })
    }
}
