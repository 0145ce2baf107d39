//! What a caller can choose.

use crate::Encoding;

/// The settings of a run. Start from [`Options::default`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Which deletions count. It takes effect when the proof is read.
    pub deletions: Deletions,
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
    /// How many threads may work. For a given number, the result is the same on every run.
    pub threads: usize,
    /// How many bytes of hints stay in memory. The rest goes to a temporary file.
    pub hint_memory: Option<u64>,
    pub(crate) claim: Claim,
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

impl Default for Options {
    fn default() -> Self {
        Options {
            deletions: Deletions::default(),
            encoding: None,
            scope: Scope::default(),
            redundancy: Redundancy::default(),
            propagation: Propagation::default(),
            engine: Engine::default(),
            lane_width: LaneWidth::default(),
            threads: 1,
            hint_memory: None,
            claim: Claim::Derivable,
        }
    }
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
    /// It is RUP, or RAT on one of its literals.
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
