//! Seeded proofs that take every liberty of their format: RAT with both extensions, witnesses,
//! groups and ids in any order, satisfied and superfluous hints, tautologies and repeated literals.

mod prover;

use drat2lrat_elaborator::{DimacsWriter, Encoding, Format, Header, LratStep, LratWriter};
use fastrand::Rng;

use self::prover::{Clause, Prover, Step, VARIABLES, clause, literal};
use crate::support::Sandbox;

/// A valid refutation, or a valid transformation if it has a target.
#[derive(Clone, Debug)]
pub struct Instance {
    formula: Vec<Clause>,
    assumptions: Vec<i32>,
    steps: Vec<Step>,
    target: Option<Vec<Clause>>,
    format: Format,
    encoding: Encoding,
    /// What each variable is multiplied by in the files.
    spread: i32,
}

impl Instance {
    /// An LRAT proof of either kind.
    pub fn new(rng: &mut Rng) -> Self {
        Instance::in_format(rng, Format::Lrat)
    }

    /// An LRAT proof without a target.
    pub fn refutation(rng: &mut Rng) -> Self {
        let mut instances = std::iter::repeat_with(|| Instance::new(rng));
        instances.find(|instance| !instance.has_target()).unwrap()
    }

    /// A proof of either kind in LRAT, LPR or LSR.
    pub fn in_format(rng: &mut Rng, format: Format) -> Self {
        Instance::prove(rng, format, Vec::new())
    }

    /// A refutation under assumptions, which may repeat or contradict each other.
    pub fn assuming(rng: &mut Rng, format: Format) -> Self {
        loop {
            let assumptions = clause(rng, VARIABLES + 1, 1);
            let instance = Instance::prove(rng, format, assumptions);
            if !instance.has_target() {
                return instance;
            }
        }
    }

    fn prove(rng: &mut Rng, format: Format, assumptions: Vec<i32>) -> Self {
        let size = rng.usize(5..40);
        let formula: Vec<_> = (0..size).map(|_| clause(rng, VARIABLES, 2)).collect();
        let units = assumptions.iter().map(|&lit| vec![lit]);
        let mut prover = Prover::new(formula.iter().cloned().chain(units), format, rng.fork());
        for _ in 0..rng.usize(0..40) {
            match rng.u8(0..6) {
                0 => prover.delete(),
                _ => _ = prover.try_add(clause(rng, VARIABLES + 2, 1)),
            }
        }
        let target = if !prover.refute(Vec::new()) {
            let kept = prover.live.into_values().filter(|_| rng.bool());
            Some(
                kept.map(|clause| clause.into_iter().rev().collect())
                    .collect(),
            )
        } else {
            (rng.u8(0..4) == 0).then(|| vec![clause(rng, VARIABLES + 3, 0)])
        };
        Instance {
            formula,
            assumptions,
            steps: prover.steps,
            target,
            format,
            encoding: rng.choice([Encoding::Text, Encoding::Binary]).unwrap(),
            spread: 1,
        }
    }

    pub fn has_target(&self) -> bool {
        self.target.is_some()
    }

    pub fn format(&self) -> Format {
        self.format
    }

    pub fn assumptions(&self) -> Vec<i32> {
        self.renamed(&self.assumptions)
    }

    /// Moves the variables apart, so that arrays hold only some of them, or none.
    pub fn spread_variables(&mut self, rng: &mut Rng) {
        self.spread = rng.choice([1, 20_000, i32::MAX / (VARIABLES + 3)]).unwrap();
    }

    /// One small change, which may well leave the proof valid.
    pub fn mutate(&mut self, rng: &mut Rng) {
        if let Some(target) = self.target.as_mut().filter(|_| rng.u8(0..4) == 0) {
            return target.push(clause(rng, VARIABLES, 1));
        }
        if !self.assumptions.is_empty() && rng.u8(0..4) == 0 {
            let at = rng.usize(..self.assumptions.len());
            return self.assumptions[at] = literal(rng, VARIABLES);
        }
        // Few steps have groups, and most of the rules are about them.
        let has_groups = |&at: &usize| match &self.steps[at] {
            Step::Add(.., hints) => hints.iter().any(|&hint| hint < -1),
            Step::Delete(_) => false,
        };
        let with_groups = Vec::from_iter((0..self.steps.len()).filter(has_groups));
        let preferred = rng.choice(with_groups).filter(|_| rng.bool());
        let Some(at) = preferred.or_else(|| rng.choice(0..self.steps.len())) else {
            return;
        };
        let some_id = rng.u64(1..=self.formula.len() as u64);
        let Step::Add(id, literals, hints) = &mut self.steps[at] else {
            return drop(self.steps.remove(at));
        };
        let (lit, hint) = (rng.choice(0..literals.len()), rng.choice(0..hints.len()));
        let group = rng.choice(Vec::from_iter((0..hints.len()).filter(|&i| hints[i] < 0)));
        match (rng.u8(0..14), lit, hint, group) {
            (0, Some(lit), ..) => literals[lit] *= -1,
            (1, Some(lit), ..) => _ = literals.remove(lit),
            (2, Some(lit), ..) => literals.insert(lit, literal(rng, VARIABLES)),
            (3, Some(lit), ..) => literals.insert(lit, literals[0]),
            (4, _, Some(hint), _) => hints[hint] *= -1,
            (5, _, Some(hint), _) => _ = hints.remove(hint),
            (6, _, Some(hint), _) => hints.rotate_left(hint),
            (7, _, Some(hint), _) => hints.insert(hint, hints[hint]),
            (8, .., Some(group)) => hints.truncate(group),
            (9, .., Some(group)) => hints.extend_from_within(group..),
            (10, ..) => hints.push(-rng.choice([some_id, *id]).unwrap().cast_signed()),
            (11, ..) => *id = some_id,
            (12, ..) => self.steps.insert(at, Step::Delete(vec![some_id])),
            _ => drop(self.steps.remove(at)),
        }
    }

    /// Writes `f.cnf`, `p.lrat` and perhaps `t.cnf`, and returns the arguments that name them.
    pub fn write(&self, sandbox: &Sandbox) -> &'static str {
        let mut proof = LratWriter::new(Vec::new(), self.encoding, 0).with_format(self.format);
        for step in &self.steps {
            match *step {
                Step::Add(id, ref lemma, ref hints) => {
                    let literals = &self.renamed(lemma);
                    proof.step(LratStep::Add {
                        id,
                        literals,
                        hints,
                    })
                }
                Step::Delete(ref ids) => proof.step(LratStep::Delete { ids }),
            }
            .unwrap();
        }
        sandbox.write("p.lrat", proof.finish().unwrap());
        sandbox.write("f.cnf", self.dimacs(&self.formula));
        let Some(target) = &self.target else {
            return "f.cnf p.lrat";
        };
        sandbox.write("t.cnf", self.dimacs(target));
        "f.cnf p.lrat --target t.cnf"
    }

    fn renamed(&self, clause: &[i32]) -> Clause {
        clause.iter().map(|lit| lit * self.spread).collect()
    }

    fn dimacs(&self, clauses: &[Clause]) -> Vec<u8> {
        let header = Header {
            variables: ((VARIABLES + 3) * self.spread) as u64,
            clauses: clauses.len() as u64,
        };
        let mut writer = DimacsWriter::new(Vec::new(), header);
        for clause in clauses {
            writer.clause(&self.renamed(clause)).unwrap();
        }
        writer.finish().unwrap()
    }
}
