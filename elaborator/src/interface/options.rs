//! What a caller can choose.

use std::path::PathBuf;

use crate::interface::tuning::Tuning;
use crate::step::Encoding;
use crate::step::Format;

/// The settings of a run. Start from [`Options::default`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The proof's format. This and all else down to `encoding` takes effect when it is read.
    pub format: Format,
    /// Whether the format comes from a file's name only. Then a proof that starts like DRAT is read
    /// without ids, whatever the name says.
    pub format_is_guess: bool,
    /// Literals that join the formula as unit clauses, with the ids after its last clause.
    pub assumptions: Vec<i32>,
    /// Whether a `t` step adds a trusted clause. If not, it is a syntax error. An outcome then holds
    /// for the formula together with the [trusted clauses of its core](crate::Core::write_trusted).
    pub trust: bool,
    /// What the proof must arrive at.
    pub goal: Goal,
    /// How many bytes the run may use. The proof and its hints get an eighth of that, and go to
    /// temporary files beyond it. Threads are left idle if their copies of the live formula would
    /// not fit. Nothing is refused for its size: that is up to the [`Monitor`](crate::Monitor).
    pub memory: Option<u64>,
    /// The folder for temporary files, or `None` for the system's.
    pub spill_folder: Option<PathBuf>,
    /// How many bytes the temporary files may hold.
    pub spill_limit: Option<u64>,
    /// Which deletions count. In a format with ids, all do unless none does.
    pub deletions: Deletions,
    /// Whether the encoding may [change at any step](crate::ProofReader::with_changing_encoding).
    pub encoding_may_change: bool,
    /// The proof's encoding, or `None` to detect it.
    pub encoding: Option<Encoding>,
    /// Which lemmas are checked.
    pub scope: Scope,
    /// What makes a lemma valid.
    pub redundancy: Redundancy,
    /// Which clauses propagation tries first.
    pub propagation: Propagation,
    /// What finds the hints.
    pub engine: Engine,
    /// The widest lanes to use. Narrower ones serve where the processor lacks the instructions.
    pub lane_width: LaneWidth,
    /// How many threads may work. With more than one, elaboration begins while the proof is read, so
    /// pass the same options to [`Proof::read`](crate::Proof::read) and to
    /// [`Proof::elaborate`](crate::Proof::elaborate).
    pub threads: usize,
    /// Whether the result may depend on how fast the threads and the input happen to be.
    pub timing: Timing,
    /// The most bytes of hints that stay in memory. The rest goes to a temporary file.
    pub hint_memory: Option<u64>,
    /// The constants of the heuristics. Only the project's own tests change them.
    #[doc(hidden)]
    pub tuning: Tuning,
    pub(crate) claim: Claim,
    /// Whether the steps come from a proof log, and each has its number in that proof as its id.
    pub(crate) ids_are_step_numbers: bool,
}

/// What a proof is meant to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    /// That satisfiability carries over: to the target, or to the empty clause.
    Derivable,
    /// That the formula has a model. Such a proof is checked in reverse. So its deletions are kept
    /// as written, and the first failure that the backward pass meets is the one to report.
    Satisfiable,
}

impl Options {
    /// The most bytes that the tapes may hold in memory.
    pub(crate) fn tape_memory(&self) -> u64 {
        self.memory.unwrap_or(u64::MAX) / self.tuning.tape_memory_divisor
    }

    /// The bytes in memory from which the tapes prefer temporary files, even under a larger limit.
    /// A folder whose room is limited, as one in memory is, serves only when it must.
    pub(crate) fn spill_start(&self) -> u64 {
        match self.spill_limit {
            None => self.tuning.spill_start,
            Some(_) => u64::MAX,
        }
    }

    /// Whether a job finds the same hints with either set of options.
    pub(crate) fn finds_same_hints(&self, other: &Options) -> bool {
        let search = |it: &Options| (it.scope, it.redundancy, it.propagation, it.engine);
        search(self) == search(other)
            && (self.lane_width, self.threads) == (other.lane_width, other.threads)
    }

    /// How many clause ids a table may have an entry for, live or not, to spare a hash for each.
    pub(crate) fn direct_ids(&self) -> usize {
        let share = self.memory.unwrap_or(u64::MAX) / 256 / self.threads.max(1) as u64;
        usize::try_from(share).unwrap_or(usize::MAX)
    }
}

impl Default for Options {
    fn default() -> Self {
        Options {
            format: Format::Drat,
            format_is_guess: false,
            assumptions: Vec::new(),
            trust: false,
            goal: Goal::default(),
            memory: None,
            spill_folder: None,
            spill_limit: None,
            deletions: Deletions::default(),
            encoding_may_change: false,
            encoding: None,
            scope: Scope::default(),
            redundancy: Redundancy::default(),
            propagation: Propagation::default(),
            engine: Engine::default(),
            lane_width: LaneWidth::default(),
            threads: 1,
            timing: Timing::default(),
            hint_memory: None,
            tuning: Tuning::DEFAULT,
            claim: Claim::Derivable,
            ids_are_step_numbers: false,
        }
    }
}

/// Whether the certificate may depend on how fast the threads and the input happen to be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Timing {
    /// It may not. The same number of workers and lane width give the same result on every run.
    #[default]
    Repeatable,
    /// It may. All hints count that the helpers have found by the time they are needed. This suits
    /// a proof that a solver is still writing, since the helpers get far ahead on that.
    Fastest,
}

/// What a proof must arrive at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// A conflict, or the target if one is given.
    #[default]
    Conflict,
    /// A conflict, or else the clauses that are live at its end, as if they were the target.
    LiveClauses,
}

/// Which deletions count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Deletions {
    /// All but those of unit clauses and of the reasons of top-level units, as in DRAT-trim.
    #[default]
    Lenient,
    /// All, as the definition of DRAT has it.
    Strict,
    /// None.
    Ignored,
}

/// Which lemmas are checked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// Those that the conflict or the target needs, against the RAT candidates that it needs.
    #[default]
    Core,
    /// Every lemma, against every live candidate. The first invalid lemma is the one reported.
    All,
}

/// What makes a lemma valid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Redundancy {
    /// It is RUP, or RAT on one of its literals, or SR by its witness if it has one.
    #[default]
    Rat,
    /// It is RUP.
    Rup,
}

/// Which clauses propagation tries first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Propagation {
    /// Those already in the core, which keeps it small.
    #[default]
    CoreFirst,
    /// Any.
    Plain,
}

/// What finds the hints.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Whichever counted less work on the neighbouring lemmas.
    #[default]
    Auto,
    /// Two watched literals, one lemma at a time.
    Scalar,
    /// Hundreds of lemmas at a time, one in each bit lane. RAT steps still go to the scalar engine.
    Lanes,
}

/// The instructions of the lane engine, from narrow to wide.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum LaneWidth {
    /// Those that every processor has.
    Portable,
    /// AVX2.
    Avx2,
    /// AVX-512.
    #[default]
    Avx512,
}
