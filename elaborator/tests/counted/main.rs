//! Tests on counted work.
//!
//! A fast path can break without changing any verdict, because a slower path gives the same one. So
//! each test here runs a proof with its path on and off, and compares the ticks.

mod fast_paths;
mod growth;
#[path = "../support/mod.rs"]
mod support;

use drat2lrat_elaborator::{Core, Engine, LaneWidth, Options, Outcome, Proof};

/// Options that give the same ticks on every processor.
fn options(engine: Engine) -> Options {
    let mut options = Options::default();
    options.engine = engine;
    options.lane_width = LaneWidth::Portable;
    options
}

/// A copy of the options with one change.
fn changed(options: &Options, change: impl FnOnce(&mut Options)) -> Options {
    let mut options = options.clone();
    change(&mut options);
    options
}

fn core<'a>(proof: &'a Proof, options: &Options) -> Core<'a> {
    match proof.elaborate(options, &()).unwrap() {
        Outcome::Verified(core) => core,
        other => panic!("a valid proof is refused: {other:?}"),
    }
}

fn ticks(proof: &Proof, options: &Options) -> u64 {
    core(proof, options).work().total
}

/// Asserts that a proof takes at least `factor` times the ticks with the options `off`.
#[track_caller]
fn assert_saves(factor: f64, proof: &Proof, on: &Options, off: &Options) {
    let (fast, slow) = (ticks(proof, on), ticks(proof, off));
    println!("{fast} ticks with the fast path, and {slow} without");
    assert!(fast as f64 * factor <= slow as f64);
}
