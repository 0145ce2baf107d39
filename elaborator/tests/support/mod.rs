//! What the property tests share: the definitions written out naively, random proofs, and a judge
//! of the LRAT that we write.

#![allow(dead_code, reason = "each test program uses a part")]

pub mod form;
pub mod naive;
pub mod random;

use drat2lrat_elaborator::{Options, Position, Proof, Step, StepKind};

pub type Clause = Vec<i32>;

/// A formula and the steps of a DRAT proof.
#[derive(Clone, Debug, Default)]
pub struct Case {
    pub formula: Vec<Clause>,
    pub steps: Vec<(StepKind, Clause)>,
}

impl Case {
    /// Hands the case to the elaborator, a step on each line.
    pub fn load(&self, target: Option<&[Clause]>, options: &Options) -> Proof {
        let steps = self
            .steps
            .iter()
            .zip(1..)
            .map(|((kind, literals), line)| Step {
                kind: *kind,
                literals,
                position: Position::Line(line),
            });
        Proof::from_steps(&self.formula, steps, target, options, &()).unwrap()
    }
}

pub fn dimacs(formula: &[Clause]) -> String {
    let variables = formula
        .iter()
        .flatten()
        .map(|lit| lit.abs())
        .max()
        .unwrap_or(0);
    let line = |clause: &Clause| {
        clause
            .iter()
            .map(|lit| format!("{lit} "))
            .collect::<String>()
            + "0\n"
    };
    format!("p cnf {variables} {}\n", formula.len()) + &formula.iter().map(line).collect::<String>()
}
