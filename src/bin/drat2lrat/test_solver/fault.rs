//! The ways in which a solver can fail.

use std::fmt::{self, Display};

use crate::report::Failure;

/// What stays the same while a formula is shrunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Crash,
    Timeout,
    NoAnswer,
    BadOutput,
    WrongExitCode,
    NoModel,
    WrongModel,
    NoProof,
    UnreadableProof,
    WrongProof,
}

impl Kind {
    /// A fault of this kind that no step of a proof is to blame for.
    pub fn because(self, reason: impl Display) -> Fault {
        Fault {
            kind: self,
            failure: Failure::general(reason),
        }
    }
}

/// The name in JSON, and of the finding's folder.
impl Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Kind::Crash => "crash",
            Kind::Timeout => "timeout",
            Kind::NoAnswer => "no-answer",
            Kind::BadOutput => "bad-output",
            Kind::WrongExitCode => "wrong-exit-code",
            Kind::NoModel => "no-model",
            Kind::WrongModel => "wrong-model",
            Kind::NoProof => "no-proof",
            Kind::UnreadableProof => "unreadable-proof",
            Kind::WrongProof => "wrong-proof",
        })
    }
}

/// What went wrong in one run.
#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: Kind,
    pub failure: Failure,
}
