//! The heap that a run takes. The allocator counts for all threads, so the tests take turns.

mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Cursor};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use drat2lrat_elaborator::{Encoding, Options, Outcome, Proof, stream};
use support::shapes::{self, Shape};

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: every request goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(
            HELD.fetch_add(layout.size(), Relaxed) + layout.size(),
            Relaxed,
        );
        // SAFETY: the caller's promises are those that `System` asks for.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the block came from `System`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Keeps the other tests from allocating.
fn alone() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The most bytes that reading and elaborating a valid proof hold at once.
fn peak_of(shape: &Shape, options: &Options) -> usize {
    let before = HELD.load(Relaxed);
    PEAK.store(0, Relaxed);
    let proof = shape.load(options);
    let outcome = proof.elaborate(options, &()).unwrap();
    assert!(matches!(outcome, Outcome::Verified(_)));
    PEAK.load(Relaxed) - before
}

#[test]
fn a_unit_that_returns_again_and_again_takes_linear_memory() {
    let _alone = alone();
    let options = Options::default();
    let [small, large] = [1000, 4000].map(|n| peak_of(&shapes::returning_unit(n), &options));
    assert!(large < 5 * small && large < 16 << 20, "{small}, {large}");
}

#[test]
fn variables_that_are_long_gone_take_no_memory() {
    let _alone = alone();
    let mut options = Options::default();
    options.memory = Some(2 << 20);
    options.tuning.least_variables_to_free = 1 << 10;
    let [small, large] =
        [50_000, 250_000].map(|n| peak_of(&shapes::passing_variables(n), &options));
    // That is two bytes for each further lemma, which has a few bits in sets of clauses.
    assert!(large < small + 400_000, "{small}, {large}");
}

#[test]
fn a_stream_takes_the_same_memory_however_long_it_is() {
    let _alone = alone();
    let mut options = Options::default();
    options.tuning.stream_segment_lemmas = [1000; 2];
    options.tuning.least_variables_to_free = 1 << 10;
    // Any page that is not in memory is an error.
    options.spill_folder = Some("no such folder".into());
    options.memory = Some(1 << 10);
    let [short, long] = [50_000, 500_000].map(|lemmas| {
        let case = shapes::passing_variables(lemmas).case;
        let formula = Cursor::new(support::dimacs(&case.formula));
        let proof = Cursor::new(case.written(Encoding::Binary));
        let before = HELD.load(Relaxed);
        PEAK.store(0, Relaxed);
        let streamed = stream(formula, proof, io::sink(), Encoding::Binary, &options, &()).unwrap();
        assert!(streamed.fault.is_none() && streamed.segments >= lemmas as u64 / 2000);
        PEAK.load(Relaxed) - before
    });
    // How full the queues between the threads get is up to the scheduler.
    assert!(
        long < short + (4 << 20) && long < 12 << 20,
        "{short}, {long}"
    );
}

#[test]
fn an_explanation_of_a_long_proof_stays_within_the_memory() {
    let _alone = alone();
    const MEMORY: usize = 8 << 20;
    const ROUNDS: usize = 100_000;
    // The lemma needs the first deleted clause and the last. Those between take several times the
    // limit, and so do the deletions of clauses that are not live.
    let formula = "p cnf 4 4\n-1 4 0\n1 2 0\n-2 3 0\n-3 -2 0\n";
    let idle: String = (10..40).map(|lit| format!("{lit} ")).collect();
    let round = format!("{idle}0\nd {idle}0\nd {idle}0\n");
    let steps = format!("d 1 2 0\n{}d -2 3 0\n1 0\n", round.repeat(ROUNDS));

    let before = HELD.load(Relaxed);
    let mut options = Options::default();
    options.memory = Some(MEMORY as u64);
    let proof = Proof::read(
        formula.as_bytes(),
        steps.as_bytes(),
        None::<&[u8]>,
        &options,
        &(),
    )
    .unwrap();
    PEAK.store(0, Relaxed);
    let explanation = proof.explain(&options, &()).unwrap();
    let taken = PEAK.load(Relaxed) - before;
    assert!(taken < MEMORY, "{taken} bytes");

    let absent =
        explanation.absent_deletions.len() + explanation.unlisted_absent_deletions as usize;
    assert_eq!(absent, ROUNDS);
    assert!(
        explanation
            .to_string()
            .ends_with(&format!("  and {} more\n", ROUNDS - 8))
    );
    let blamed = explanation.invalid.unwrap().deletions;
    assert!(blamed.iter().map(|it| &it.clause).eq(&[[1, 2], [-2, 3]]));
}
