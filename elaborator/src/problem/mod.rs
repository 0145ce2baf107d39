//! What can be wrong with the bytes of an input, in words for the user.

mod suspicion;

use std::fmt;

pub use suspicion::Suspicion;

use crate::step::{Format, HalfPair, Operation};

/// The start of some offending text. It prints in quotes, with all but printable ASCII escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    bytes: Vec<u8>,
    shortened: bool,
}

impl Excerpt {
    /// The most bytes that a message quotes.
    pub(crate) const LIMIT: usize = 60;

    pub(crate) fn new(bytes: &[u8]) -> Self {
        Excerpt {
            bytes: bytes[..bytes.len().min(Self::LIMIT)].to_vec(),
            shortened: bytes.len() > Self::LIMIT,
        }
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let more = if self.shortened { "..." } else { "" };
        write!(f, "\"{}\"{more}", self.bytes.escape_ascii())
    }
}

/// Shows a clause as DIMACS has it. A long one is shortened, so that it does not flood the screen.
pub(crate) struct ClauseExcerpt<'a>(pub(crate) &'a [i32]);

impl fmt::Display for ClauseExcerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_SHOWN: usize = 200;
        let (shown, rest) = self.0.split_at(self.0.len().min(MOST_SHOWN));
        shown
            .iter()
            .try_for_each(|literal| write!(f, "{literal} "))?;
        if !rest.is_empty() {
            write!(f, "({} more) ", rest.len())?;
        }
        f.write_str("0")
    }
}

/// The cause of an [`Error::Syntax`](crate::Error::Syntax).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    /// Text that has no place in the format.
    #[error("expected {expected}, found {found}")]
    Unexpected {
        /// What could stand here.
        expected: &'static str,
        /// What does.
        found: Excerpt,
    },
    /// A literal whose variable is above 2^31 - 1.
    #[error("the literal {0} is too large: the limit for a variable is 2147483647 (2^31 - 1)")]
    VariableTooLarge(Excerpt),
    /// A formula with nothing but comments in it.
    #[error("the header \"p cnf VARIABLES CLAUSES\" is missing: the file holds no formula")]
    EmptyFormula,
    /// A formula that starts with something other than its header.
    #[error("the header \"p cnf VARIABLES CLAUSES\" is missing: found {0} in its place")]
    MissingHeader(Excerpt),
    /// A header of another shape.
    #[error("the header must read \"p cnf VARIABLES CLAUSES\", with counts below 2^63; found {0}")]
    BadHeader(Excerpt),
    /// A proof where the formula belongs.
    #[error(
        "the header \"p cnf VARIABLES CLAUSES\" is missing, and the two files look swapped: \
         give the formula first, then the proof"
    )]
    Swapped,
    /// A formula where the proof belongs.
    #[error("this is a formula, not a proof: found {0}; are the two files swapped?")]
    FormulaAsProof(Excerpt),
    /// A formula that ends inside a clause.
    #[error("the last clause has no closing 0: the file may have been cut")]
    UnfinishedClause,
    /// A target that may have lost clauses, and so be easier to reach.
    #[error("the target has {found} clauses, but its header says {declared}: it may have been cut")]
    TargetTooShort {
        /// The count in the header.
        declared: u64,
        /// The clauses in the file.
        found: u64,
    },
    /// A formula that may have lost clauses, and so be easier to satisfy.
    #[error(
        "the formula has {found} clauses, but its header says {declared}: it may have been cut"
    )]
    FormulaTooShort {
        /// The count in the header.
        declared: u64,
        /// The clauses in the file.
        found: u64,
    },
    /// A header that is closed like a clause.
    #[error("an empty clause stands on the header's line: the header takes no closing 0")]
    EmptyClauseOnHeaderLine,
    /// A header with a third number.
    #[error(
        "a clause starts on the header's line and ends on a later one: \
         the header takes two numbers, and no third"
    )]
    ClauseLeavesHeaderLine,
    /// A header that may have taken a literal for its second count.
    #[error(
        "the header ends on the line of a clause and says {declared} clauses, \
         but there are {found}: it may have lost a count"
    )]
    HeaderLostCount {
        /// The count in the header.
        declared: u64,
        /// The clauses in the file.
        found: u64,
    },
    /// An empty clause that may be a stray 0.
    #[error(
        "this empty clause may be a stray 0, as the header says {declared} clauses \
         and there are {found}: remove it, or correct the header"
    )]
    StrayEmptyClause {
        /// The count in the header.
        declared: u64,
        /// The clauses in the file.
        found: u64,
    },
    /// A `%` that shares its line.
    #[error("expected a literal or 0, found {0}: a \"%\" must be alone on its line")]
    PercentNotAlone(Excerpt),
    /// Text after the `%` line, where a lost clause would make success easier.
    #[error("found {0} after the \"%\" line that ends the formula: no clause may be lost here")]
    TextInTrailer(Excerpt),
    /// A `d` after the start of a step.
    #[error(
        "found \"d\" inside a step: the step before it lacks its closing 0, \
         or this is LRAT and not DRAT (--from lrat)"
    )]
    DeletionInsideStep,
    /// A step without an id, where LRAT or GRIT belongs.
    #[error("expected a clause id, found {0}: this looks like DRAT")]
    DratAsLrat(Excerpt),
    /// A comment that would swallow the rest of the file.
    #[error(
        "the lines end in CR alone, but only LF ends a comment: \
         convert the line ends, or remove the comments"
    )]
    CommentWithoutLineFeed,
    /// A binary step with an unknown first byte.
    #[error("a binary step starts with \"a\" or \"d\", found {0}")]
    BadStepMarker(Excerpt),
    /// The binary code 1.
    #[error("the binary number 1 would be the literal -0, which does not exist")]
    NegativeZero,
    /// A witness that ends inside a pair.
    #[error("{0}")]
    HalfPair(HalfPair),
    /// A relocation of FRAT with an odd number of ids.
    #[error("this \"r\" step ends in half a pair: each old id needs a new one")]
    HalfRelocation,
    /// An `l` of FRAT that follows no `a`.
    #[error("hints must directly follow their lemma, but this \"l\" follows no \"a\" step")]
    HintsWithoutLemma,
    /// A step that derives an XOR, as the format XLRUP has them.
    #[error(
        "found {0}: XOR steps are not supported; \
         have the solver write its proof without XOR reasoning"
    )]
    XorStep(Excerpt),
    /// Another problem, in a file that shows its likely cause.
    #[error("{problem}; {suspicion}")]
    Suspected {
        /// What is wrong at this place.
        problem: Box<Problem>,
        /// What is probably wrong with the file.
        suspicion: Suspicion,
    },
    /// A line of a formula that starts with `x`.
    #[error(
        "found {0}: XOR constraints are not supported; encode them as clauses, and solve that formula"
    )]
    XorConstraint(Excerpt),
    /// A step in memory, of a kind that the format of its proof does not have.
    #[error("{1} has no step of the kind {0:?}")]
    StepNotInFormat(Operation, Format),
    /// A `t` step, although the caller has not asked for trust.
    #[error(
        "a step that starts with \"t\" adds a trusted clause, and nothing is trusted unless you \
         ask: check the whole proof with \"drat2lrat verify CNF PROOF --trust\""
    )]
    TrustedClause,
    /// A `t` after the start of a step.
    #[error("found \"t\" inside a step: the step before it lacks its closing 0")]
    TrustInsideStep,
}
