//! Refutations of cubes, joined into one claim.
//!
//! There is one rule. A *cube* is a set of literals. If the formula, the units of a cube, and the
//! negations of some cubes that are already proved are unsatisfiable together, then that cube is
//! *proved*: the formula implies its negation. The cubes that a refutation uses are its *premises*.
//! When the empty cube is proved, the formula is unsatisfiable.
//!
//! The rule is applied in two ways. While solving, the proved checker accepts one refutation at a
//! time, `checker` makes a `receipt` of that, and `join` applies the rule to the receipts. For a
//! referee, `recheck` gives all refutations to one run of the proved checker, whose theorem has the
//! rule in it.

pub mod checker;
pub mod cube;
pub mod join;
pub mod receipt;
pub mod recheck;
