//! The verdicts, as a line, as a JSON word and as an exit code. Scripts depend on all three.

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The formula is refuted.
    Verified,
    /// The formula is refuted together with some trusted clauses.
    VerifiedWithTrustedClauses,
    /// If the formula is satisfiable, so is the target.
    VerifiedTransformation,
    /// `-S`: the formula is satisfiable.
    VerifiedSatisfiable,
    /// The model satisfies the formula.
    VerifiedModel,
    /// A step is invalid, or the proof ends before its conflict or target.
    NotVerified,
    /// Every lemma is valid, but there is no conflict.
    Derivation,
    /// `-W` met a warning.
    Warned,
    /// The solver has ended without an answer.
    GaveUp,
    Timeout,
    Memout,
}

/// The program whose `s` lines the report imitates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    DratTrim,
    DsrTrim,
    /// A solver, which has three answers, and exit codes for two of them.
    Solver,
}

impl Verdict {
    /// The verdict for a valid proof, which depends on whether it had a target.
    pub fn success(has_target: bool) -> Self {
        if has_target {
            Verdict::VerifiedTransformation
        } else {
            Verdict::Verified
        }
    }

    /// The `s` line.
    pub fn line(self, dialect: Dialect) -> &'static str {
        match self {
            Verdict::VerifiedModel if dialect == Dialect::Solver => "s SATISFIABLE",
            Verdict::Verified if dialect == Dialect::Solver => "s UNSATISFIABLE",
            _ if dialect == Dialect::Solver => "s UNKNOWN",
            Verdict::Verified if dialect == Dialect::DsrTrim => "s VERIFIED UNSAT",
            Verdict::Derivation if dialect == Dialect::DsrTrim => "s VALID",
            Verdict::Verified | Verdict::VerifiedSatisfiable => "s VERIFIED",
            Verdict::VerifiedWithTrustedClauses => "s VERIFIED WITH TRUSTED CLAUSES",
            Verdict::VerifiedTransformation => "s VERIFIED TRANSFORMATION",
            Verdict::VerifiedModel => "s VERIFIED SAT",
            Verdict::NotVerified | Verdict::Warned => "s NOT VERIFIED",
            Verdict::Derivation => "s DERIVATION",
            Verdict::GaveUp => "s UNKNOWN",
            Verdict::Timeout => "s TIMEOUT",
            Verdict::Memout => "s MEMOUT",
        }
    }

    /// The value of `verdict` in JSON.
    pub fn word(self, dialect: Dialect) -> &'static str {
        match self {
            Verdict::VerifiedModel if dialect == Dialect::Solver => "satisfiable",
            Verdict::Verified if dialect == Dialect::Solver => "unsatisfiable",
            _ if dialect == Dialect::Solver => "unknown",
            Verdict::Verified => "verified",
            Verdict::VerifiedWithTrustedClauses => "verified-with-trusted-clauses",
            Verdict::VerifiedTransformation => "verified-transformation",
            Verdict::VerifiedSatisfiable => "verified-satisfiable",
            Verdict::VerifiedModel => "verified-sat",
            Verdict::NotVerified | Verdict::Warned => "not-verified",
            Verdict::Derivation => "derivation",
            Verdict::GaveUp => "unknown",
            Verdict::Timeout => "timeout",
            Verdict::Memout => "memout",
        }
    }

    /// The value of `cause` in JSON, if the run was ended from outside while a solver was at work.
    pub fn cause(self) -> Option<&'static str> {
        match self {
            Verdict::Timeout => Some("time-limit"),
            Verdict::Memout => Some("memory-limit"),
            Verdict::Warned => Some("warning"),
            _ => None,
        }
    }

    /// The exit code.
    pub fn code(self, dialect: Dialect) -> u8 {
        match self {
            Verdict::VerifiedModel if dialect == Dialect::Solver => 10,
            Verdict::Verified if dialect == Dialect::Solver => 20,
            Verdict::Verified
            | Verdict::VerifiedWithTrustedClauses
            | Verdict::VerifiedTransformation
            | Verdict::VerifiedSatisfiable
            | Verdict::VerifiedModel => 0,
            Verdict::NotVerified | Verdict::Derivation => 1,
            Verdict::GaveUp | Verdict::Timeout | Verdict::Memout => 3,
            Verdict::Warned => 80,
        }
    }
}

/// What a command returns when it ends without an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// An `s` line and its exit code.
    Verdict(Verdict),
    /// An exit code alone, from a command that judges no proof.
    Exit(u8),
}

impl From<Verdict> for Ending {
    fn from(verdict: Verdict) -> Self {
        Ending::Verdict(verdict)
    }
}

impl From<()> for Ending {
    fn from((): ()) -> Self {
        Ending::Exit(0)
    }
}
