//! Finds witnesses by chance, and hints by the definitions.

use std::collections::{BTreeMap, BTreeSet};

use drat2lrat_elaborator::Format;
use fastrand::Rng;

/// The variables of a formula. Lemmas have two more.
pub const VARIABLES: i32 = 5;

pub type Clause = Vec<i32>;
type Falsified = BTreeSet<i32>;

#[derive(Clone, Debug)]
pub enum Step {
    /// The id, the lemma with its witness, and the hints.
    Add(u64, Vec<i32>, Vec<i64>),
    Delete(Vec<u64>),
}

pub fn literal(rng: &mut Rng, variables: i32) -> i32 {
    rng.i32(1..=variables) * if rng.bool() { 1 } else { -1 }
}

pub fn clause(rng: &mut Rng, variables: i32, shortest: usize) -> Clause {
    let length = rng.usize(shortest..=3);
    (0..length).map(|_| literal(rng, variables)).collect()
}

/// Makes the literals false. Returns whether one of them was true.
fn contradicts(falsified: &mut Falsified, literals: impl IntoIterator<Item = i32>) -> bool {
    falsified.extend(literals);
    falsified.iter().any(|lit| falsified.contains(&-lit))
}

/// No variable is both among the trues and the first of a pair.
#[derive(Default)]
struct Witness {
    trues: Vec<i32>,
    pairs: Vec<[i32; 2]>,
    /// The literals that follow the lemma.
    written: Vec<i32>,
}

impl Witness {
    fn random(rng: &mut Rng, pivot: i32, format: Format) -> Self {
        let mut witness = Witness::default();
        for variable in 1..=VARIABLES + 2 {
            let lit = rng.choice([variable, -variable]).unwrap();
            match rng.u8(0..6) {
                0 if format == Format::Lsr => {
                    witness.pairs.push([lit, literal(rng, VARIABLES + 2)]);
                }
                _ if variable == pivot.abs() => witness.trues.push(pivot),
                1 | 2 => witness.trues.push(lit),
                _ => {}
            }
        }
        let mut trues = Vec::from_iter(witness.trues.iter().copied().filter(|&lit| lit != pivot));
        trues.extend(rng.choice(trues.clone()).filter(|_| rng.u8(0..4) == 0));
        witness.written = [&[pivot], &trues[..]].concat();
        if !witness.pairs.is_empty() || rng.u8(0..4) == 0 {
            witness.written.push(pivot);
            witness.written.extend(witness.pairs.as_flattened());
        }
        witness
    }

    /// The image of a clause, or `None` if it is satisfied.
    fn image(&self, clause: &[i32]) -> Option<Clause> {
        let moved = |lit: i32| {
            let pair = self.pairs.iter().find(|[x, _]| x.abs() == lit.abs());
            pair.map_or(lit, |&[x, y]| if x == lit { y } else { -y })
        };
        let kept = clause.iter().filter(|&lit| !self.trues.contains(&-lit));
        let is_satisfied = clause.iter().any(|lit| self.trues.contains(lit));
        (!is_satisfied).then(|| kept.map(|&lit| moved(lit)).collect())
    }
}

pub struct Prover {
    pub live: BTreeMap<u64, Clause>,
    pub steps: Vec<Step>,
    format: Format,
    largest_id: u64,
    rng: Rng,
}

impl Prover {
    pub fn new(formula: impl Iterator<Item = Clause>, format: Format, mut rng: Rng) -> Self {
        Prover {
            live: (1..).zip(formula).collect(),
            steps: Vec::new(),
            format,
            largest_id: rng.choice([500, 1 << 40, i64::MAX as u64]).unwrap(),
            rng,
        }
    }

    pub fn delete(&mut self) {
        let ids: Vec<_> = (0..self.rng.usize(0..3))
            .map(|_| self.rng.u64(1..60))
            .collect();
        self.live.retain(|id, _| !ids.contains(id));
        self.steps.push(Step::Delete(ids));
    }

    pub fn try_add(&mut self, mut lemma: Clause) -> bool {
        let mut ids = std::iter::repeat_with(|| self.largest_id - self.rng.u64(0..500));
        let id = ids.find(|id| !self.live.contains_key(id)).unwrap();
        let mut witnesses = vec![None];
        if let (Some(&pivot), true) = (lemma.first(), self.format != Format::Lrat) {
            // A repeat of the pivot would start the witness.
            lemma.retain(|&lit| lit != pivot);
            lemma.insert(0, pivot);
            witnesses
                .extend((0..5).map(|_| Some(Witness::random(&mut self.rng, pivot, self.format))));
            self.rng.shuffle(&mut witnesses);
        }
        for witness in witnesses {
            if let Some(hints) = self.justify(id, &lemma, witness.as_ref()) {
                let written = [lemma.clone(), witness.unwrap_or_default().written].concat();
                self.live.insert(id, lemma);
                self.steps.push(Step::Add(id, written, hints));
                return true;
            }
        }
        false
    }

    /// Derives the lemma by splitting on one variable after another, if it is implied.
    pub fn refute(&mut self, lemma: Clause) -> bool {
        if self.propagate(&mut lemma.iter().copied().collect(), &mut Vec::new()) {
            return self.try_add(lemma);
        }
        let next = lemma.len() as i32 + 1;
        let mut halves = [next, -next].into_iter();
        next <= VARIABLES + 2
            && halves.all(|lit| self.refute([&lemma[..], &[lit]].concat()))
            && self.try_add(lemma)
    }

    fn justify(&mut self, id: u64, lemma: &[i32], witness: Option<&Witness>) -> Option<Vec<i64>> {
        let (mut falsified, mut hints) = (Falsified::new(), Vec::new());
        if contradicts(&mut falsified, lemma.to_vec()) || self.propagate(&mut falsified, &mut hints)
        {
            // Whatever follows a conflict is ignored.
            hints.extend(self.rng.choice([None, None, Some(999), Some(-1)]).flatten());
            return Some(hints);
        }
        let mut candidates = match witness {
            Some(witness) => self.candidates(id, lemma, witness),
            None => self.rat_candidates(*lemma.first()?),
        };
        if self.rng.bool() {
            self.rng.shuffle(&mut candidates);
        }
        for (id, image) in candidates {
            hints.push(-id.cast_signed());
            let mut falsified = falsified.clone();
            if !contradicts(&mut falsified, image) && !self.propagate(&mut falsified, &mut hints) {
                return None;
            }
        }
        Some(hints)
    }

    /// The ids and images of the candidates, the lemma among them.
    fn candidates(&self, own: u64, lemma: &[i32], witness: &Witness) -> Vec<(u64, Clause)> {
        let changed = self.live.iter().filter_map(|(&id, clause)| {
            Some((id, witness.image(clause).filter(|image| image != clause)?))
        });
        changed
            .chain(witness.image(lemma).map(|image| (own, image)))
            .collect()
    }

    fn rat_candidates(&self, pivot: i32) -> Vec<(u64, Clause)> {
        let is_candidate = |clause: &Clause| {
            clause.contains(&-pivot) && (self.format == Format::Lrat || !clause.contains(&pivot))
        };
        let others = |clause: &Clause| clause.iter().copied().filter(|&x| x != -pivot).collect();
        (self.live.iter().filter(|(_, clause)| is_candidate(clause)))
            .map(|(&id, clause)| (id, others(clause)))
            .collect()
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
