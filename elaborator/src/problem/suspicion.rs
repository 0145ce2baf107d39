//! The likely causes of a failure that show in the bytes of a proof.

use std::fmt;

use crate::step::Format;

/// A guess at why a proof fails, if it does. No verdict depends on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Suspicion {
    /// It is in this format, and was read in another.
    Format(Format),
    /// A binary proof was appended to one in text.
    TextThenBinary,
    /// A proof in text was appended to a binary one.
    BinaryThenText,
    /// It is binary, and each LF in it became CR LF.
    CarriageReturns,
    /// It is the answer of a solver that found a model.
    Model,
    /// It has no step.
    NoStep,
    /// It shares a stream with the solver's log, and the two have got mixed inside a step.
    LogInsideStep,
    /// It is binary LRAT in which the id of an addition is not doubled.
    UndoubledIds,
    /// It is TraceCheck with a `*` in place of the literals of a lemma.
    CompactTraceCheck,
    /// It is FRAT that imports clauses from XOR constraints.
    XorReasoning,
}

impl fmt::Display for Suspicion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SAME: &str = "both parts of a proof must be in the same encoding";
        match self {
            Suspicion::Format(Format::Grit) => {
                f.write_str("this looks like GRIT or TraceCheck: try --from grit (for TraceCheck, with verify)")
            }
            Suspicion::Format(format) => {
                let witnesses = match format {
                    Format::Dpr | Format::Dsr | Format::Lpr | Format::Lsr => ", with witnesses",
                    _ => "",
                };
                let name = format.name();
                write!(f, "this looks like {format}{witnesses}: try --from {name}")
            }
            Suspicion::TextThenBinary => {
                write!(f, "this looks like text followed by binary: {SAME}")
            }
            Suspicion::BinaryThenText => {
                write!(f, "this looks like binary followed by text: {SAME}")
            }
            Suspicion::CarriageReturns => f.write_str(
                "this binary proof has a CR before each LF, as if it was written or copied as text \
                 on Windows: write it in binary mode, or as a text proof",
            ),
            Suspicion::Model => f.write_str(
                "this looks like a model, not a proof: the solver found the formula satisfiable",
            ),
            Suspicion::NoStep => f.write_str(
                "the proof is empty, it has no step: did the solver finish, and write to this file?",
            ),
            Suspicion::LogInsideStep => f.write_str(
                "a line of the solver's log seems to stand inside a step: give the proof a file of \
                 its own, or keep the solver quiet (Kissat needs -q)",
            ),
            Suspicion::UndoubledIds => f.write_str(
                "this looks like binary LRAT of CaDiCaL 1.7 or 1.8, where the id of an addition is \
                 not doubled: run CaDiCaL with --no-binary, or use a later version",
            ),
            Suspicion::CompactTraceCheck => f.write_str(
                "this looks like TraceCheck with \"*\" in place of literals: have the solver write \
                 an extended trace (picosat -T), and try verify --from grit",
            ),
            Suspicion::XorReasoning => f.write_str(
                "the solver used XOR reasoning, and a clause that it imports from XORs holds here \
                 only if it is RUP or RAT: switch that reasoning off (cryptominisat5 --xor 0)",
            ),
        }
    }
}
