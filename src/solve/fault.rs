//! The ways in which a solver can fail.

use std::fmt::{self, Display};

use crate::failure::Failure;

/// A way in which a solver fails. In a test it stays the same while a formula is shrunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum FaultKind {
    /// It died of a signal, or its exit code is not 0, 10 or 20.
    Crash,
    /// It ran past its time.
    Timeout,
    /// It printed no `s` line, or gave up.
    NoAnswer,
    /// It printed two different answers, a malformed `v` line, or far too much.
    BadOutput,
    /// Its exit code contradicts its answer.
    WrongExitCode,
    /// It says satisfiable, without `v` lines.
    NoModel,
    /// Its model misses a clause, or contradicts itself.
    WrongModel,
    /// It says unsatisfiable, without a proof file.
    NoProof,
    /// Its proof is not in the format.
    UnreadableProof,
    /// Its proof is not verified.
    WrongProof,
    /// Its proof is verified, but has a wrong hint. Only `check_hints` looks for this.
    WrongHint,
    /// Its proof is verified, but with a warning. Only `fatal_warnings` makes this a fault.
    ProofWarning,
    /// In a run with cubes, some are left open.
    OpenCubes,
    /// In a run with cubes, it has found a model of the target that is none of the formula.
    SatisfiableTarget,
}

impl FaultKind {
    /// The kind of this name, among those that one run of a solver or one stored proof can have.
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        use FaultKind::*;
        let of_answers = [Crash, Timeout, NoAnswer, BadOutput, WrongExitCode];
        let of_evidence = [NoModel, WrongModel, NoProof, UnreadableProof, WrongProof];
        (of_answers.into_iter().chain(of_evidence)).find(|kind| kind.to_string() == name)
    }

    /// A fault of this kind that no step of a proof is to blame for.
    pub(crate) fn because(self, reason: impl Display) -> Fault {
        Fault {
            kind: self,
            failure: Failure::general(reason),
        }
    }
}

/// The name in JSON, and of a finding's folder.
impl Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            FaultKind::Crash => "crash",
            FaultKind::Timeout => "timeout",
            FaultKind::NoAnswer => "no-answer",
            FaultKind::BadOutput => "bad-output",
            FaultKind::WrongExitCode => "wrong-exit-code",
            FaultKind::NoModel => "no-model",
            FaultKind::WrongModel => "wrong-model",
            FaultKind::NoProof => "no-proof",
            FaultKind::UnreadableProof => "unreadable-proof",
            FaultKind::WrongProof => "wrong-proof",
            FaultKind::WrongHint => "wrong-hint",
            FaultKind::ProofWarning => "proof-warning",
            FaultKind::OpenCubes => "open-cubes",
            FaultKind::SatisfiableTarget => "satisfiable-target",
        })
    }
}

/// What went wrong in one run.
#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: FaultKind,
    pub failure: Failure,
}
