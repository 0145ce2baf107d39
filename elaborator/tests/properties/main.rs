//! Random proofs against the definitions, for every engine, lane width and number of threads.
//!
//! `DRAT2LRAT_SEEDS` sets how many cases each property gets.

mod annotate;
mod assumptions;
mod drat;
mod evidence;
mod explain;
mod hints;
mod judge;
mod outputs;
mod replay;
mod satisfiability;
mod segments;
mod spilling;
mod streams;
#[path = "../support/mod.rs"]
mod support;
mod trusted;
mod variables;
mod witnessed;
mod witnesses;
mod wording;
