//! How a proof is read and checked.
//!
//! [`Options`] holds what a user chooses. The elaborator's `Options` has several of the same
//! fields, but cannot serve here: it needs the format decided, and it also holds the assumptions,
//! threads and memory, which a caller of this crate gives in the claim and the control. Both types
//! have public fields that callers rely on. [`for_elaborator`] is the one translation.

use std::env;

use drat2lrat_elaborator::{
    self as elaborator, Deletions, Encoding, Engine, Format, Goal, LaneWidth, Propagation,
    Redundancy, Scope, Timing,
};

use crate::control::Control;
use crate::error::{Error, Result};
use crate::judge::certified::certifier::Certifier;
use crate::sys::memory::Size;
use crate::sys::temporary;
use crate::text::shortened;

/// How a proof is read and checked. Start from [`Options::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The proof's format. By default the suffix of its name decides, and without a known suffix
    /// it is DRAT.
    pub format: Option<Format>,
    /// Whether the proof is text or binary. By default this is detected from its first bytes.
    pub encoding: Option<Encoding>,
    /// Which deletions count.
    pub deletions: Deletions,
    /// Which steps are checked.
    pub mode: Mode,
    /// What makes a lemma valid.
    pub redundancy: Redundancy,
    /// Which clauses propagation tries first.
    pub propagation: Propagation,
    /// Whether a failure is followed by a search for the first invalid step and its cause.
    pub explain: bool,
    /// A formally verified checker that must accept the certificate too.
    pub certified: Option<Certifier>,
    /// Whether a `t` step adds a trusted clause. If not, it is an error. A proof whose core needs
    /// one has an [outcome of its own](crate::Outcome::VerifiedWithTrustedClauses).
    pub trust: bool,
    /// What the elaborator must reach. With [`Goal::LiveClauses`] only the checkers read the
    /// target.
    pub(crate) goal: Goal,
    /// Whether the certificate may depend on timing, as it may if the proof comes through a pipe.
    pub(crate) timing: Timing,
    /// Whether the encoding may change at any step, as in a pipe that several programs write.
    pub(crate) encoding_may_change: bool,
}

/// Which steps are checked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// The lemmas that the conflict or the target needs.
    #[default]
    Backward,
    /// Every lemma. The first invalid one is reported.
    AllLemmas,
    /// Every lemma, as with `AllLemmas`. The output `active` then gets the clauses that are live at
    /// the end of the proof, instead of the formula.
    Forward,
    /// The deletions, in a proof that the formula is satisfiable. Such a proof has no certificate.
    Satisfiability,
}

/// The elaborator's options for a proof in `format`, with the threads and memory of `control`.
pub fn for_elaborator(
    options: &Options,
    format: Format,
    control: &Control,
) -> Result<elaborator::Options> {
    let mut chosen = elaborator::Options::default();
    chosen.format = format;
    chosen.goal = options.goal;
    chosen.timing = options.timing;
    chosen.encoding = options.encoding;
    chosen.encoding_may_change = options.encoding_may_change;
    chosen.deletions = options.deletions;
    chosen.redundancy = options.redundancy;
    chosen.propagation = options.propagation;
    if matches!(options.mode, Mode::AllLemmas | Mode::Forward) {
        chosen.scope = Scope::All;
    }
    chosen.threads = control.threads();
    chosen.memory = Some(control.memory());
    chosen.spill_folder = Some(temporary::folder());
    chosen.spill_limit = temporary::room(Size(control.memory()));
    let lanes = env::var_os("DRAT2LRAT_LANES").unwrap_or_default();
    match lanes.to_str() {
        Some("") => {}
        Some("avx512") => chosen.lane_width = LaneWidth::Avx512,
        Some("avx2") => chosen.lane_width = LaneWidth::Avx2,
        Some("portable") => chosen.lane_width = LaneWidth::Portable,
        Some("off") => chosen.engine = Engine::Scalar,
        _ => {
            return Err(Error::Usage(format!(
                "DRAT2LRAT_LANES is {:?}; expected avx512, avx2, portable or off",
                shortened(lanes.display())
            )));
        }
    }
    Ok(chosen)
}
