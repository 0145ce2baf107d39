//! What a check needs to know besides its files.

use std::fmt::{self, Display, Formatter};

/// The format of a proof. Whether it is text or binary is seen from its first step.
///
/// No byte tells the formats apart: `1 1 2` is a clause in LRAT, and a lemma with a witness in LPR.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Lemmas that are RUP or RAT.
    #[default]
    Lrat,
    /// A lemma may have a witness that makes literals true.
    Lpr,
    /// The witness may also replace literals by others.
    Lsr,
}

impl Display for Format {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Lrat => "LRAT",
            Self::Lpr => "LPR",
            Self::Lsr => "LSR",
        })
    }
}

/// The options of [`check_with`](crate::check::check_with). The default is LRAT with no assumption.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The format of the proof.
    pub format: Format,
    /// Literals that join the formula as unit clauses, with the ids after its last clause. None may
    /// be 0 or `i32::MIN`, and a check with a target can have none.
    pub assumptions: Vec<i32>,
}

impl Options {
    /// The options for a proof in this format.
    pub fn new(format: Format) -> Self {
        let assumptions = Vec::new();
        Self {
            format,
            assumptions,
        }
    }

    /// Adds assumptions.
    #[must_use]
    pub fn assuming(mut self, literals: impl IntoIterator<Item = i32>) -> Self {
        self.assumptions.extend(literals);
        self
    }
}
