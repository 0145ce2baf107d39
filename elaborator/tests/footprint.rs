//! The heap that an explanation takes. This program has one test, as the allocator counts for all.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use drat2lrat_elaborator::{Options, Proof};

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

#[test]
fn an_explanation_of_a_long_proof_stays_within_the_memory() {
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
