//! The engines find the hints that justify a lemma.
//!
//! The [`scalar`] engine checks one lemma at a time, with watched literals, and knows every kind of
//! step. The [`lanes`] engine checks hundreds of neighbouring lemmas for RUP at once. Both put
//! their results into a [`hint_batch`], and count their cost in [`ticks`], by which the caller
//! picks one.
//!
//! Invariant: an engine is asked about lemmas from the end of the proof toward its start. Going
//! that way, a clause is revived where the proof deleted it, and becomes garbage for good where the
//! proof added it. Each engine reads the revived clauses from the proof log only when it is asked,
//! so an idle engine costs nothing.
//!
//! Backward checking is from Goldberg and Novikov, "Verification of Proofs of Unsatisfiability for
//! CNF Formulas" (DATE 2003). The hints are those of Cruz-Filipe, Heule, Hunt, Kaufmann and
//! Schneider-Kamp, "Efficient Certified RAT Verification" (CADE 2017).

mod arena;
pub(crate) mod hint_batch;
pub(crate) mod lanes;
pub(crate) mod scalar;
pub(crate) mod ticks;
