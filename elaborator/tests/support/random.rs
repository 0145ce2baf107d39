//! Seeded formulas and proofs, valid by construction, and ways to damage them.

use drat2lrat_elaborator::{Deletions, StepKind};
use fastrand::Rng;

use super::{Case, Clause, naive};

pub fn literal(rng: &mut Rng, variables: i32) -> i32 {
    rng.i32(1..=variables) * if rng.bool() { 1 } else { -1 }
}

/// It may repeat a literal, or be a tautology.
pub fn clause(rng: &mut Rng, variables: i32) -> Clause {
    let len = [
        1, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4, 4, 5, 6, 12,
    ][rng.usize(..24)];
    (0..len).map(|_| literal(rng, variables)).collect()
}

/// Adds clauses until the formula is unsatisfiable. So without its last clause it has a model.
pub fn unsatisfiable(rng: &mut Rng, variables: i32) -> Vec<Clause> {
    let mut formula = Vec::new();
    while naive::is_satisfiable(&formula) {
        let clause = clause(rng, variables);
        // Most formulas should need a proof.
        if naive::set(&clause).len() > 2 || rng.u8(..4) == 0 {
            formula.push(clause);
        }
    }
    formula
}

/// A refutation that is valid under `deletions`, rich in RAT steps and deletions.
pub fn refutation(rng: &mut Rng, deletions: Deletions) -> Case {
    let variables = rng.i32(3..10);
    let formula = unsatisfiable(rng, variables);
    let mut prover = Prover::new(rng, formula, variables, deletions);
    prover.wander(30, true);
    prover.refute(&mut Vec::new());
    if prover.rng.bool() {
        prover.case.steps.push((StepKind::Add, Vec::new()));
    }
    prover.case
}

/// Valid steps from a satisfiable formula, and the clauses that are live after them.
pub fn derivation(rng: &mut Rng, deletions: Deletions) -> (Case, Vec<Clause>) {
    let variables = rng.i32(3..10);
    let mut formula = unsatisfiable(rng, variables);
    formula.pop();
    let mut prover = Prover::new(rng, formula, variables, deletions);
    prover.wander(40, false);
    (prover.case, prover.live)
}

/// Takes random steps that are valid.
pub struct Prover<'a> {
    pub rng: &'a mut Rng,
    pub case: Case,
    pub live: Vec<Clause>,
    pub variables: i32,
    deletions: Deletions,
}

impl<'a> Prover<'a> {
    pub fn new(
        rng: &'a mut Rng,
        formula: Vec<Clause>,
        variables: i32,
        deletions: Deletions,
    ) -> Self {
        let live = formula.clone();
        Prover {
            rng,
            case: Case {
                formula,
                steps: Vec::new(),
            },
            live,
            variables,
            deletions,
        }
    }

    pub fn step(&mut self, kind: StepKind, mut clause: Clause) {
        self.rng.shuffle(&mut clause);
        naive::apply(&mut self.live, kind, &clause);
        self.case.steps.push((kind, clause));
    }

    /// Deletes a clause, unless that may be ignored: a clause that stays could spoil a RAT step.
    pub fn delete(&mut self, clause: Clause) {
        let truth = naive::propagate(&self.live, &[]).unwrap_or_default();
        let may_be_reason = naive::set(&clause)
            .iter()
            .filter(|&lit| !truth.contains(&-lit))
            .count()
            <= 1;
        if self.deletions == Deletions::Strict || !may_be_reason {
            self.step(StepKind::Delete, clause);
        }
    }

    pub fn wander(&mut self, most: usize, stay_unsatisfiable: bool) {
        for _ in 0..self.rng.usize(..most) {
            match self.rng.u8(..10) {
                0 => self.rename(),
                1..4 if !self.live.is_empty() => {
                    let mut rest = self.live.clone();
                    let clause = rest.swap_remove(self.rng.usize(..rest.len()));
                    if !stay_unsatisfiable || !naive::is_satisfiable(&rest) {
                        self.delete(clause);
                    }
                }
                _ => {
                    let lemma = clause(self.rng, self.variables);
                    if naive::is_valid(&self.live, &lemma) {
                        self.step(StepKind::Add, lemma);
                    }
                }
            }
        }
    }

    /// Replaces a variable by a new one that RAT steps define, so that the core needs them.
    fn rename(&mut self) {
        let old = literal(self.rng, self.variables);
        self.variables += 1;
        let new = self.variables;
        let affected: Vec<_> = self
            .live
            .iter()
            .filter(|clause| clause.iter().any(|lit| lit.abs() == old.abs()))
            .cloned()
            .collect();
        self.step(StepKind::Add, vec![new, -old]);
        self.step(StepKind::Add, vec![-new, old]);
        for clause in affected {
            let renamed = clause.iter().map(|&lit| {
                if lit.abs() == old.abs() {
                    lit / old * new
                } else {
                    lit
                }
            });
            self.step(StepKind::Add, renamed.collect());
            self.delete(clause);
        }
    }

    /// Derives `lemma` by splitting on variables until propagation conflicts.
    pub fn refute(&mut self, lemma: &mut Clause) {
        if let Some(truth) = naive::propagate(&self.live, lemma) {
            let open = self
                .live
                .iter()
                .flatten()
                .filter(|&lit| !truth.contains(lit) && !truth.contains(&-lit));
            let lit = *self
                .rng
                .choice(open.collect::<Vec<_>>())
                .expect("the formula is unsatisfiable");
            let mut branches = Vec::new();
            for lit in [lit, -lit] {
                lemma.push(lit);
                self.refute(lemma);
                branches.push(lemma.clone());
                lemma.pop();
            }
            if !lemma.is_empty() {
                self.step(StepKind::Add, lemma.clone());
                branches.into_iter().for_each(|branch| self.delete(branch));
            }
        } else if !lemma.is_empty() {
            self.step(StepKind::Add, lemma.clone());
        }
    }
}

/// Puts runs of idle lemmas between the steps, so that they fall into many windows and lanes.
pub fn padded(rng: &mut Rng, case: &Case) -> Case {
    let mut steps = Vec::new();
    for step in &case.steps {
        for _ in 0..rng.usize(..150) * usize::from(rng.u8(..3) == 0) {
            steps.extend([
                (StepKind::Add, vec![1000, 1001]),
                (StepKind::Delete, vec![1001, 1000]),
            ]);
        }
        steps.push(step.clone());
    }
    Case {
        formula: case.formula.clone(),
        steps,
    }
}

/// Makes one mistake of the kind that solvers make.
pub fn damage(rng: &mut Rng, case: &mut Case) {
    if case.steps.is_empty() {
        return case.steps.push((StepKind::Add, clause(rng, 5)));
    }
    let at = rng.usize(..case.steps.len());
    let literals = &mut case.steps[at].1;
    match rng.u8(..5) {
        0 if !literals.is_empty() => literals[0] *= -1,
        1 => drop(literals.pop()),
        2 => drop(case.steps.remove(at)),
        3 if !case.formula.is_empty() => {
            let victim = case.formula[rng.usize(..case.formula.len())].clone();
            case.steps.insert(at, (StepKind::Delete, victim));
        }
        _ => case.steps.insert(at, (StepKind::Add, clause(rng, 5))),
    }
}
