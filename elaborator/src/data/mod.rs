//! The data structures that several stages share: literals, clause ids, tables and hints.

pub(crate) mod clause;
pub(crate) mod justification;
pub(crate) mod lists;
pub(crate) mod lit;
pub(crate) mod prefetch;
pub(crate) mod substitution;
pub(crate) mod table;
pub(crate) mod units;
