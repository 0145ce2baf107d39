//! Shapes of proof whose ticks must be about linear in their size.

use drat2lrat_elaborator::{Engine, Options, Propagation, Scope};

use crate::support::shapes::{self, Shape};
use crate::{changed, options, ticks};

/// By what factor the ticks grow when the size goes from `n` to four times that.
fn growth(shape: fn(i32) -> Shape, n: i32, options: &Options) -> f64 {
    let [small, large] = [n, 4 * n].map(|n| ticks(&shape(n).load(options), options));
    println!("from {small} ticks to {large}");
    large as f64 / small as f64
}

/// Asserts that the growth is linear, and that the shape does make it quadratic after `switch_off`.
#[track_caller]
fn assert_linear(shape: fn(i32) -> Shape, n: i32, switch_off: fn(&mut Options)) {
    let scalar = options(Engine::Scalar);
    let plain = changed(&scalar, |it| it.propagation = Propagation::Plain);
    for options in [&scalar, &plain, &options(Engine::Auto)] {
        assert!(growth(shape, n, options) < 6.0);
    }
    assert!(growth(shape, 500, &changed(&scalar, switch_off)) > 10.0);
}

#[test]
fn a_chain_of_definitions_takes_linear_work() {
    assert_linear(shapes::gate_chain, 4000, |it| {
        it.tuning.excess_ticks = u64::MAX;
    });
}

#[test]
fn lemmas_that_share_a_literal_take_linear_work() {
    assert_linear(shapes::shared_literal, 8000, |it| {
        it.tuning.least_huge_watch_list = usize::MAX;
    });
}

#[test]
fn a_long_witness_takes_linear_work() {
    assert_linear(shapes::long_substitution, 1000, |it| {
        it.tuning.long_candidate = usize::MAX;
    });
}

#[test]
fn checking_every_return_of_a_unit_takes_linear_work() {
    let all = changed(&options(Engine::Auto), |it| it.scope = Scope::All);
    assert!(growth(shapes::returning_unit, 2000, &all) < 6.0);
    let unpaused = changed(&all, |it| it.tuning.least_retractions = 1 << 30);
    assert!(growth(shapes::returning_unit, 100, &unpaused) > 10.0);
}
