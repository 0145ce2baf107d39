//! Why a proof was not verified, in one form for the elaborator and all checkers.

use std::fmt::{self, Display};

use drat2lrat_elaborator::Position;
use serde_json::{Value, json};

/// Why a proof shows nothing.
#[derive(Clone, Debug)]
pub struct Failure {
    /// The invalid step, if one is to blame.
    pub step: Option<Step>,
    pub reason: String,
}

/// A step of a proof.
#[derive(Clone, Debug)]
pub struct Step {
    /// Counted from 1, over additions and deletions.
    pub number: u64,
    pub position: Position,
    /// As written.
    pub literals: Vec<i32>,
}

impl Failure {
    /// A failure that is no single step's fault.
    pub fn general(reason: impl Display) -> Self {
        Failure {
            step: None,
            reason: reason.to_string(),
        }
    }

    /// Prints it, and sets `failure` in JSON.
    pub fn report(&self) {
        self.report_line();
        super::comment(self);
        super::field("failure", self.to_json());
    }

    /// Prints DRAT-trim's line for it, if a step is to blame.
    pub fn report_line(&self) {
        if let Some(step) = &self.step {
            super::comment(format_args!("failed at proof line {}", step.line()));
        }
    }

    /// The object `failure`.
    pub fn to_json(&self) -> Value {
        let mut object = match &self.step {
            Some(step) => step.to_json("lemma"),
            None => json!({"step": null, "line": null, "lemma": null}),
        };
        object["reason"] = self.reason.as_str().into();
        object
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(step) = &self.step {
            write!(f, "{step}: ")?;
        }
        f.write_str(&self.reason)
    }
}

impl Step {
    /// The line for DRAT-trim's messages, which count a binary proof as a step a line.
    fn line(&self) -> u64 {
        match self.position {
            Position::Line(line) => line,
            Position::Byte(_) => self.number,
        }
    }

    /// An object with the literals under `key`. In a binary file `line` is null, and `byte` is set.
    pub fn to_json(&self, key: &str) -> Value {
        let (step, literals) = (self.number, &self.literals);
        match self.position {
            Position::Line(line) => json!({"step": step, "line": line, key: literals}),
            Position::Byte(byte) => {
                json!({"step": step, "line": null, "byte": byte, key: literals})
            }
        }
    }
}

impl Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clause = Clause(&self.literals);
        write!(f, "step {} ({}), \"{clause}\"", self.number, self.position)
    }
}

/// Shows a clause as DIMACS has it, shortened if it would flood the screen.
pub struct Clause<'a>(pub &'a [i32]);

impl Display for Clause<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_SHOWN: usize = 200;
        let (shown, rest) = self.0.split_at(self.0.len().min(MOST_SHOWN));
        shown.iter().try_for_each(|lit| write!(f, "{lit} "))?;
        if !rest.is_empty() {
            write!(f, "({} more) ", rest.len())?;
        }
        f.write_str("0")
    }
}
