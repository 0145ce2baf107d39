//! The constants of all heuristics, in one table.
//!
//! No value here can make an invalid proof pass: each trades time against memory, or picks one of
//! several right answers. Many paths are taken only by large inputs, so each constant also has a
//! tiny value. The property tests use those to reach the same paths with a few clauses.
//!
//! After the table come the values that are [`fixed`] at compile time, and the [`cost`] of each
//! operation.

/// Defines [`Tuning`] from lines of the form `name: type = default, tiny;`.
macro_rules! table {
    ($($(#[$meaning:meta])+ $name:ident: $type:ty = $default:expr, $tiny:expr;)*) => {
        /// The value of every heuristic constant. This is for the project's own tests, and may
        /// change in any release.
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub struct Tuning {
            $($(#[$meaning])+ pub $name: $type,)*
        }

        impl Tuning {
            /// The values that the product uses.
            pub const DEFAULT: Tuning = Tuning { $($name: $default,)* };

            /// Values with which tiny inputs take the paths for large ones.
            pub const TINY: Tuning = Tuning { $($name: $tiny,)* };
        }
    };
}

table! {
    // The scalar engine.

    /// The most passes over a solver's hints for one lemma. Beyond that, a search is cheaper.
    hint_passes: usize = 8, 2;
    /// The ages, in checks since the hints last used a variable, at which its watch lists move one
    /// class back in the order of propagation.
    age_limits: [u32; 3] = [32, 256, 4096], [1, 2, 4];
    /// The length from which a literal's list of watches outside the core is long. A lemma's
    /// literals with such a list are assumed last.
    long_watch_list: usize = 1024, 3;
    /// The least length of a huge watch list. Where checks take too long, such a list is visited
    /// only when no other is waiting.
    least_huge_watch_list: usize = 1024, 3;
    /// Such a list must also hold this number of watches for each clause per variable, so that a
    /// formula with few variables does not have all its lists postponed.
    huge_watch_list_factor: usize = 64, 0;
    /// The length from which a clause that a witness touches is looked at only after its repeats
    /// have been removed. A short clause is cheaper to look at than to sort.
    long_candidate: usize = 32, 3;
    /// Whether the image of a clause under a witness is looked up by its hash before any
    /// propagation.
    hash_images: bool = true, true;
    /// The ticks that a check may take for each hint that it finds, before the rest counts as
    /// excess.
    ticks_per_hint: u64 = 2048, 40;
    /// The excess from which the engine postpones huge watch lists, and tries the quick RAT check
    /// on every lemma.
    excess_ticks: u64 = 1 << 24, 0;
    /// The number of checks for which it does so the first time.
    remedy_checks: u64 = 1 << 14, 2;
    /// After a RAT step, how many lemmas that start with its pivot's variable may fail the quick
    /// RAT check before that is no longer tried ahead of the RUP check.
    rat_credit: u8 = 16, 1;
    /// The least number of clause ids that index a table, where the larger ones are hashed.
    least_direct_ids: usize = 1 << 19, 0;
    /// The number of clause ids that index a table, for each clause of the largest live formula.
    direct_ids_per_clause: usize = 4, 0;
    /// Garbage is collected once it exceeds the stored clauses divided by the first number, plus
    /// the variables divided by the second.
    garbage_divisors: [usize; 2] = [5, 3], [50, 30];
    /// A few long clauses are collected too: once the arena has doubled and grown by this number of
    /// words besides.
    arena_slack_words: usize = 1 << 14, 0;
    /// The least number of garbage clauses for which a doubled arena is collected.
    least_garbage: usize = 100, 1;

    // The lane engine.

    /// The number of variables up to which their masks stay in cache.
    cached_variables: usize = 1 << 14, 6;
    /// The number of lemmas before a window that are swept together with the core. Most lanes need
    /// one of them, and would otherwise wait for a sweep of all other clauses.
    recent_lemmas: u32 = 512, 2;
    /// The arena is compacted once it holds this percentage of the clauses that still have rows.
    lane_arena_percent: usize = 150, 100;

    // The forward pass.

    /// The watch lists are rebuilt once they hold this number of entries for each live clause.
    stale_watches_per_clause: usize = 3, 2;
    /// The number of variables in use from which those that no live clause holds are freed.
    least_variables_to_free: usize = 1 << 16, 1;
    /// The size of a batch of steps that a caller has in memory, in literals and steps. Variables
    /// are freed only between two batches.
    step_batch: usize = 1 << 14, 8;
    /// With strict deletions, top-level units are no longer recorded once this number of them has
    /// been retracted for each clause of the live formula and each lemma added meanwhile.
    retractions_per_clause: usize = 2, 0;
    /// The number of retractions that are always allowed before `retractions_per_clause` applies.
    least_retractions: usize = 1 << 14, 1;
    /// Units are recorded again after a number of lemmas that is this percentage of the size of the
    /// live formula. Those lemmas pay for propagating from scratch.
    pause_percent: usize = 100, 10;

    // Segments.

    /// A proof with at most this many lemmas gets one worker and 256 lanes, so that its certificate
    /// is the same on every machine.
    short_proof_lemmas: u64 = 20_000, 0;
    /// A segment is due once it has the cost of the proof so far, divided by the first number plus
    /// the second for each helper.
    segment_divisor: [u64; 2] = [6, 2], [1, 0];
    /// The least such divisor for a proof that is still being written. Its last segments are what is
    /// left to do when the solver ends.
    pipe_segment_divisor: u64 = 32, 2;
    /// The least number of lemmas of average cost in a segment.
    least_segment_lemmas: u64 = 2048, 1;
    /// To pay for its snapshot, a segment has at least one lemma for as many live clauses as there
    /// are workers. That number is kept within these bounds.
    live_clauses_per_segment_lemma: [u64; 2] = [2, 8], [1 << 20, 1 << 20];
    /// A segment that is due waits for a burst of deletions until it has this percentage of the cost.
    overdue_percent: u64 = 200, 50;

    // Streams.

    /// The number of lemmas from which a segment of a stream is due: if the result must be
    /// repeatable, and if the wait after the solver's end is to be short.
    stream_segment_lemmas: [u64; 2] = [1 << 17, 1 << 15], [2, 2];
    /// To pay for its snapshot, it also has one lemma for this number of live clauses.
    stream_live_divisor: u64 = 2, 1 << 20;
    /// It ends at once when its lemmas have more literals and expected hints than this, and than the
    /// live clauses have literals. That bounds the memory of its log and its core.
    stream_segment_words: u64 = 1 << 24, 40;
    /// While the workers are idle, it is due at the age of the first number of microseconds, or of
    /// the second for each live clause if that is more.
    stream_segment_micros: [u64; 2] = [400_000, 2], [400_000, 0];
    /// The number of segments that may wait for a worker before the reader waits too.
    stream_pending_segments: usize = 1, 0;

    // The backward pass.

    /// The ticks after which a worker reports its progress, and can be stopped.
    report_ticks: u64 = 1_000_000, 300;
    /// The number of lemmas after which it does so at the latest.
    report_lemmas: u32 = 4096, 5;
    /// The number of recent lemmas from which a worker estimates how many of the next are needed.
    density_lemmas: u64 = 1024, 4;
    /// The lane engine makes the core a little larger. So its ticks count as more, by one part in this
    /// many, when the engines are compared.
    lane_margin_divisor: u64 = 8, 8;
    /// The lane engine gives up on a window at this multiple of the scalar engine's expected ticks.
    lane_budget_factor: u64 = 2, 2;
    /// The dearer engine is tried again once the ticks since its last trial are this multiple of what
    /// a trial would lose.
    trial_interval: u64 = 40, 2;
    /// The ticks between two trials are at least this multiple of the lane engine's least for a window.
    least_trial_interval: u64 = 16, 1;

    // Memory.

    /// The tapes get the memory limit divided by this.
    tape_memory_divisor: u64 = 8, 8;
    /// The workers get the memory limit divided by this.
    worker_memory_divisor: u64 = 2, 2;
    /// The bytes that a worker needs for any formula: unpacked pages, the hints of a window, and
    /// tables of fixed size.
    least_worker_bytes: u64 = 6 << 20, 1;
    /// The bytes of tapes in memory from which further pages go to temporary files, if that works.
    spill_start: u64 = 768 << 20, 2000;

    // Explanations.

    /// A list that grows with the proof gets the memory limit divided by this. A caller that prints
    /// the list needs several times as much.
    explanation_list_divisor: u64 = 64, 64;
    /// A chunk of deleted clauses gets the memory limit divided by this.
    chunk_divisor: u64 = 8, 8;
    /// The most bytes in a chunk of deleted clauses. Larger chunks would save little time.
    largest_chunk: u64 = 64 << 20, 200;
    /// The least bytes in a chunk for each live clause and variable. Each chunk needs a new
    /// propagator over the live clauses, so it must not be tiny beside them.
    least_chunk_per_clause: u64 = 8, 0;
    /// The number of steps or clauses between two chances for the monitor to cancel an explanation.
    cancel_interval: u64 = 4096, 2;
}

/// The constants that shape a data structure or an innermost loop.
pub(crate) mod fixed {
    /// Deletions between two lemmas make a burst if they are at least the lemmas since the last cut,
    /// or the live clauses, divided by this.
    pub(crate) const BURST_DIVISOR: u64 = 16;
    /// The length beyond which a lemma is not expected to cost more to check.
    pub(crate) const LONGEST_COSTED_LEMMA: usize = 32;
    /// The most threads that print a certificate. More would only queue for the output.
    pub(crate) const MOST_PRINTERS: usize = 8;
    /// The milliseconds after which the forward pass over a quiet stream looks at the clock, and can
    /// be cancelled.
    pub(crate) const QUIET_MILLIS: u64 = 20;
    /// The most words in a page of a tape. Such a page fits in cache, unpacked and as text.
    pub(crate) const PAGE_WORDS: u64 = 1 << 15;
    /// A temporary file takes pages until it has this many bytes, or a sixteenth of all files' bytes
    /// if that is more. Its room is free again only when all of its pages are gone.
    pub(crate) const SPILL_FILE_BYTES: u64 = 1 << 26;
    /// The size of the live formula is noted once for this number of clause ids.
    pub(crate) const CENSUS_INTERVAL: usize = 256;
    /// How often a thread that waits for its turn to write offers its core to others before it
    /// sleeps. Most such waits are shorter than waking a thread takes.
    pub(crate) const YIELDS_BEFORE_SLEEP: usize = 2000;
    /// The number of a long clause's literals that its row in the lane engine holds. With six, a
    /// row is half a cache line.
    pub(crate) const ROW_LITERALS: usize = 6;
    /// The number of implications by which the lane engine's log grows at a time.
    pub(crate) const LOG_GROWTH: usize = 512;
    /// The number of buckets up to which the index of the live clauses stays in cache. A smaller
    /// index is kept emptier, because short probes save mispredicted branches.
    pub(crate) const CACHED_BUCKETS: usize = 1 << 16;
    /// How many eighths of the buckets may be taken, in an index that stays in cache and in a
    /// larger one.
    pub(crate) const INDEX_EIGHTHS: [usize; 2] = [2, 5];
    /// The number of steps that the forward pass takes in the time of one cache miss.
    pub(crate) const PREFETCH_STEPS: usize = 6;
}

/// The ticks that each operation counts. A tick is about a nanosecond on a current processor.
///
/// They are added up in the innermost loops, so they are fixed at compile time.
pub(crate) mod cost {
    // The forward pass. These estimates only tell how far the helpers are ahead when it ends.

    /// Reading a lemma and its deletion, besides their literals.
    pub(crate) const READ_LEMMA: u64 = 150;
    /// Reading a literal of a lemma, and of its deletion.
    pub(crate) const READ_LITERAL: u64 = 8;

    // The backward pass.

    /// Passing a lemma, needed or not.
    pub(crate) const PASS_LEMMA: u64 = 2;
    /// Entering a lemma in the core, besides its hints.
    pub(crate) const ENTER_LEMMA: u64 = 30;
    /// Marking and storing a hint.
    pub(crate) const MARK_HINT: u64 = 2;

    // Both engines.

    /// Copying a clause into an engine's arena.
    pub(crate) const LOAD_CLAUSE: u64 = 25;

    // The scalar engine. Passing a watch whose blocker is true counts one tick.

    /// Passing a clause in a garbage collection.
    pub(crate) const COLLECT_CLAUSE: u64 = 10;
    /// Counting a clause's watches, to size their lists.
    pub(crate) const COUNT_WATCHES: u64 = 10;
    /// Watching a clause.
    pub(crate) const ATTACH_WATCHES: u64 = 20;
    /// Starting to visit a watch list.
    pub(crate) const VISIT_LIST: u64 = 15;
    /// Reading a watched clause from the arena.
    pub(crate) const FETCH_WATCHED: u64 = 24;
    /// Assigning a literal.
    pub(crate) const ASSIGN: u64 = 25;
    /// Looking at one of a solver's hints.
    pub(crate) const FOLLOW_HINT: u64 = 20;
    /// Checking one of a solver's hints that are meant to be exact.
    pub(crate) const CHECK_HINT: u64 = 10;
    /// Listing a clause that a witness touches. Each of its literals that is read counts one more.
    pub(crate) const FILTER_CANDIDATE: u64 = 10;
    /// Checking a candidate, besides its literals and its propagation.
    pub(crate) const CHECK_CANDIDATE: u64 = 20;

    // The lane engine.

    /// Evaluating four literals in 256 lanes.
    pub(crate) const FOUR_LITERALS_256: u64 = 4;
    /// Evaluating four literals in 512 lanes.
    #[cfg(target_arch = "x86_64")]
    pub(crate) const FOUR_LITERALS_512: u64 = 6;
    /// Moving a clause in a compaction, and building its row again.
    pub(crate) const REBUILD_ROW: u64 = 20;
    /// Sorting a row into the core or the other clauses, once for each window.
    pub(crate) const SORT_ROW: u64 = 2;
    /// Clearing and scanning a variable's masks, once for each window.
    pub(crate) const RESET_VARIABLE: u64 = 20;
    /// Passing a top-level unit that some deletion ends, once for each window.
    pub(crate) const PASS_ENDED_UNIT: u64 = 5;
    /// Reading the part of a clause that its row lacks.
    pub(crate) const FETCH_ROW: u64 = 25;
    /// Assigning a literal in some lanes.
    pub(crate) const ASSIGN_LANES: u64 = 25;
    /// Passing an implication in the conflict analysis.
    pub(crate) const PASS_IMPLICATION: u64 = 8;
    /// Making an implication a hint of the lanes that need it.
    pub(crate) const USE_IMPLICATION: u64 = 50;
    /// The least that a window costs for each live clause and variable, if the masks stay in cache.
    pub(crate) const LEAST_SWEEP: u64 = 20;
    /// The least that a window costs for each live clause and variable, if they do not.
    pub(crate) const LEAST_WIDE_SWEEP: u64 = 80;
}

/// Estimates of the bytes that a worker needs for its copy of the live formula, with both engines.
pub(crate) mod bytes {
    /// A live clause's headers, watches and row.
    pub(crate) const LIVE_CLAUSE: u64 = 100;
    /// A literal of a live clause, in both arenas and with the garbage around it.
    pub(crate) const LIVE_LITERAL: u64 = 14;
    /// A variable's value, watch lists, place in the queue and masks.
    pub(crate) const VARIABLE: u64 = 160;
}
