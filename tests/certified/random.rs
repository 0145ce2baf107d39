//! Seeded LRAT proofs that take every liberty of the format: RAT with both extensions, satisfied
//! and superfluous hints, tautologies, repeated literals, and ids in any order.

use std::collections::{BTreeMap, BTreeSet};

use drat2lrat_elaborator::{DimacsWriter, Encoding, Header, LratStep, LratWriter};
use fastrand::Rng;

use crate::support::Sandbox;

/// The variables of a formula. Lemmas have two more.
const VARIABLES: i32 = 5;

type Clause = Vec<i32>;
type Falsified = BTreeSet<i32>;

#[derive(Clone, Debug)]
enum Step {
    Add(u64, Clause, Vec<i64>),
    Delete(Vec<u64>),
}

/// A valid refutation, or a valid transformation if it has a target.
#[derive(Clone, Debug)]
pub struct Instance {
    formula: Vec<Clause>,
    steps: Vec<Step>,
    target: Option<Vec<Clause>>,
    encoding: Encoding,
    /// What each variable is multiplied by in the files.
    spread: i32,
}

impl Instance {
    /// A proof of either kind.
    pub fn new(rng: &mut Rng) -> Self {
        let size = rng.usize(5..40);
        let formula: Vec<_> = (0..size).map(|_| clause(rng, VARIABLES, 2)).collect();
        let mut prover = Prover {
            live: (1..).zip(formula.iter().cloned()).collect(),
            steps: Vec::new(),
            largest_id: rng.choice([500, 1 << 40, i64::MAX as u64]).unwrap(),
            rng: rng.fork(),
        };
        for _ in 0..rng.usize(0..40) {
            match rng.u8(0..6) {
                0 => prover.delete(),
                _ => _ = prover.try_add(clause(rng, VARIABLES + 2, 1)),
            }
        }
        let target = if !prover.refute(Vec::new()) {
            let kept = prover.live.into_values().filter(|_| prover.rng.bool());
            Some(
                kept.map(|clause| clause.into_iter().rev().collect())
                    .collect(),
            )
        } else {
            (rng.u8(0..4) == 0).then(|| vec![clause(rng, VARIABLES + 3, 0)])
        };
        Instance {
            formula,
            steps: prover.steps,
            target,
            encoding: rng.choice([Encoding::Text, Encoding::Binary]).unwrap(),
            spread: 1,
        }
    }

    /// A proof without a target.
    pub fn refutation(rng: &mut Rng) -> Self {
        let mut instances = std::iter::repeat_with(|| Instance::new(rng));
        instances.find(|instance| !instance.has_target()).unwrap()
    }

    pub fn has_target(&self) -> bool {
        self.target.is_some()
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
        let Some(at) = rng.choice(0..self.steps.len()) else {
            return;
        };
        let some_id = rng.u64(1..=self.formula.len() as u64);
        let Step::Add(id, lemma, hints) = &mut self.steps[at] else {
            return drop(self.steps.remove(at));
        };
        let (lit, hint) = (rng.choice(0..lemma.len()), rng.choice(0..hints.len()));
        match (rng.u8(0..9), lit, hint) {
            (0, Some(lit), _) => lemma[lit] *= -1,
            (1, Some(lit), _) => _ = lemma.remove(lit),
            (2, _, Some(hint)) => hints[hint] *= -1,
            (3, _, Some(hint)) => _ = hints.remove(hint),
            (4, _, Some(hint)) => hints.rotate_left(hint),
            (5, _, Some(hint)) => hints.insert(hint, hints[hint]),
            (6, _, _) => *id = some_id,
            (7, _, _) => self.steps.insert(at, Step::Delete(vec![some_id])),
            _ => drop(self.steps.remove(at)),
        }
    }

    /// Writes `f.cnf`, `p.lrat` and perhaps `t.cnf`, and returns the arguments that name them.
    pub fn write(&self, sandbox: &Sandbox) -> &'static str {
        let mut proof = LratWriter::new(Vec::new(), self.encoding, 0);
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

fn clause(rng: &mut Rng, variables: i32, shortest: usize) -> Clause {
    let length = rng.usize(shortest..=3);
    let literal = |_| rng.i32(1..=variables) * if rng.bool() { 1 } else { -1 };
    (0..length).map(literal).collect()
}

/// Makes the literals false. Returns whether one of them was true.
fn contradicts(falsified: &mut Falsified, literals: impl IntoIterator<Item = i32>) -> bool {
    falsified.extend(literals);
    falsified.iter().any(|lit| falsified.contains(&-lit))
}

/// Finds hints by the definitions.
struct Prover {
    live: BTreeMap<u64, Clause>,
    steps: Vec<Step>,
    largest_id: u64,
    rng: Rng,
}

impl Prover {
    fn delete(&mut self) {
        let ids: Vec<_> = (0..self.rng.usize(0..3))
            .map(|_| self.rng.u64(1..60))
            .collect();
        self.live.retain(|id, _| !ids.contains(id));
        self.steps.push(Step::Delete(ids));
    }

    fn try_add(&mut self, lemma: Clause) -> bool {
        let Some(hints) = self.justify(&lemma) else {
            return false;
        };
        let mut ids = std::iter::repeat_with(|| self.largest_id - self.rng.u64(0..500));
        let id = ids.find(|id| !self.live.contains_key(id)).unwrap();
        self.live.insert(id, lemma.clone());
        self.steps.push(Step::Add(id, lemma, hints));
        true
    }

    /// Derives the lemma by splitting on one variable after another, if it is implied.
    fn refute(&mut self, lemma: Clause) -> bool {
        if self.propagate(&mut lemma.iter().copied().collect(), &mut Vec::new()) {
            return self.try_add(lemma);
        }
        let next = lemma.len() as i32 + 1;
        let mut halves = [next, -next].into_iter();
        next <= VARIABLES + 2
            && halves.all(|lit| self.refute([&lemma[..], &[lit]].concat()))
            && self.try_add(lemma)
    }

    fn justify(&mut self, lemma: &[i32]) -> Option<Vec<i64>> {
        let (mut falsified, mut hints) = (Falsified::new(), Vec::new());
        if contradicts(&mut falsified, lemma.to_vec()) || self.propagate(&mut falsified, &mut hints)
        {
            // Whatever follows a conflict is ignored.
            hints.extend(self.rng.choice([None, None, Some(999), Some(-1)]).flatten());
            return Some(hints);
        }
        let pivot = *lemma.first()?;
        for (id, candidate) in self.live.clone() {
            if candidate.contains(&-pivot) {
                hints.push(-id.cast_signed());
                let mut falsified = falsified.clone();
                let others = candidate.into_iter().filter(|&lit| lit != -pivot);
                if !contradicts(&mut falsified, others)
                    && !self.propagate(&mut falsified, &mut hints)
                {
                    return None;
                }
            }
        }
        Some(hints)
    }

    /// Returns whether there is a conflict. Now and then, a satisfied clause becomes a hint too.
    fn propagate(&mut self, falsified: &mut Falsified, hints: &mut Vec<i64>) -> bool {
        loop {
            let assigned = falsified.len();
            for (&id, clause) in &self.live {
                let open: BTreeSet<_> = clause
                    .iter()
                    .filter(|lit| !falsified.contains(lit))
                    .collect();
                if open.iter().any(|&lit| falsified.contains(&-lit)) {
                    hints.extend((self.rng.u8(0..20) == 0).then_some(id.cast_signed()));
                } else if open.len() <= 1 {
                    hints.push(id.cast_signed());
                    let Some(&unit) = open.first() else {
                        return true;
                    };
                    falsified.insert(-unit);
                }
            }
            if falsified.len() == assigned {
                return false;
            }
        }
    }
}
