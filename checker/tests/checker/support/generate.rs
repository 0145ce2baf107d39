//! Random formulas with valid proofs, rich in witnesses and deletions, and ways to spoil them.

use drat2lrat_checker::Format;

use super::naive::{self, Lemma, Live, Set};
use super::{Clause, Rng, Step};

/// A formula and a proof whose steps are all valid. It is a refutation, unless the formula is
/// satisfiable or the deletions made it so.
pub struct Instance {
    pub formula: Vec<Clause>,
    pub proof: Vec<Step>,
}

pub fn instance(rng: &mut Rng, format: Format) -> Instance {
    generate(rng, format, false)
}

/// Like [`instance`], but a step may pass over a candidate that does not hold, or its hints.
pub fn forgery(rng: &mut Rng, format: Format) -> Instance {
    generate(rng, format, true)
}

fn generate(rng: &mut Rng, format: Format, cheats: bool) -> Instance {
    // Names that are small, of any length in digits, or equal in their low bits.
    let style = rng.below(3);
    let variables: Vec<i32> = (1..=4 + rng.below(4) as i32)
        .map(|n| [n, i32::MAX >> (4 * n - 4), n << 27][style])
        .collect();
    let original = &variables[..variables.len() - 2];
    let formula: Vec<_> = (0..1 + rng.below(7 * original.len()))
        .map(|_| clause(rng, original))
        .collect();

    let mut prover = Prover {
        live: naive::number(&formula),
        proof: Vec::new(),
        rng,
        format,
        cheats,
    };
    for _ in 0..prover.rng.below(25) {
        if prover.rng.one_in(4) {
            prover.delete();
        } else {
            let literals = prover.lemma_and_witness(&variables);
            prover.add(literals, Prover::sr);
        }
    }
    prover.split(Vec::new(), &variables);
    let proof = prover.proof;
    Instance { formula, proof }
}

/// Literals may repeat or clash.
fn clause(rng: &mut Rng, variables: &[i32]) -> Clause {
    (0..rng.pick(&[1, 2, 2, 2, 3, 3, 3, 3, 3, 4]))
        .map(|_| rng.pick(variables) * rng.pick(&[1, -1]))
        .collect()
}

struct Prover<'a> {
    rng: &'a mut Rng,
    live: Live,
    proof: Vec<Step>,
    format: Format,
    cheats: bool,
}

impl Prover<'_> {
    /// An id that is next in line, small and maybe used before, or huge.
    fn id(&mut self) -> i64 {
        let next = self.live.keys().last().map_or(1, |id| id.saturating_add(1));
        let small = 1 + self.rng.below(40) as i64;
        let any = (self.rng.next() >> (1 + self.rng.below(63))).max(1) as i64;
        self.rng
            .pick(&[next, next, small, small << 32, any, i64::MAX])
    }

    fn delete(&mut self) {
        let ids: Vec<_> = (0..self.rng.below(3)).map(|_| self.id()).collect();
        self.live.retain(|id, _| !ids.contains(id));
        self.proof.push(Step::Delete(ids));
    }

    /// No variable gets two values.
    fn lemma_and_witness(&mut self, variables: &[i32]) -> Vec<i32> {
        let mut literals = clause(self.rng, variables);
        if self.format == Format::Lrat {
            return literals;
        }
        let pivot = literals[0];
        literals.retain(|&literal| literal != pivot);
        literals.insert(0, pivot);
        if self.rng.one_in(4) {
            return literals;
        }

        let (mut trues, mut pairs) = (vec![pivot], vec![pivot]);
        for &variable in variables {
            let literal = variable * self.rng.pick(&[1, -1]);
            let image = self.rng.pick(variables) * self.rng.pick(&[1, -1]);
            let times = self.rng.pick(&[1, 1, 1, 2]);
            match self.rng.below(6) {
                0 if variable != pivot.abs() => trues.extend([literal].repeat(times)),
                1 | 2 if self.format == Format::Lsr => pairs.extend([literal, image].repeat(times)),
                _ => {}
            }
        }
        if pairs.len() == 1 && !self.rng.one_in(8) {
            pairs.clear();
        }
        [literals, trues, pairs].concat()
    }

    /// Adds the lemma if `justify` finds hints for it, and returns whether it does.
    fn add(
        &mut self,
        literals: Vec<i32>,
        justify: fn(&mut Self, i64, &Lemma) -> Option<Vec<i64>>,
    ) -> bool {
        let mut id = self.id();
        while self.live.contains_key(&id) {
            id = self.id();
        }
        let lemma = Lemma::parse(&literals, self.format).unwrap();
        let Some(hints) = justify(self, id, &lemma) else {
            return false;
        };
        self.live.insert(id, naive::set(&lemma.literals));
        self.proof.push(Step::Add {
            id,
            literals,
            hints,
        });
        true
    }

    /// Derives `lemma` by cases over `variables`, if the live clauses imply it.
    fn split(&mut self, lemma: Clause, variables: &[i32]) -> bool {
        if let (None, [first, rest @ ..]) = (self.rup(&lemma), variables) {
            let mut case = |literal| self.split([&lemma[..], &[literal]].concat(), rest);
            if !case(*first) || !case(-first) {
                return false;
            }
        }
        self.add(lemma, |prover, _, lemma| prover.rup(&lemma.literals))
    }

    fn rup(&mut self, lemma: &[i32]) -> Option<Vec<i64>> {
        let mut hints = Vec::new();
        let conflict = self.propagate(&mut naive::negation(lemma), &mut hints);
        conflict.then_some(hints)
    }

    fn sr(&mut self, id: i64, lemma: &Lemma) -> Option<Vec<i64>> {
        let (mut truths, mut prefix) = (naive::negation(&lemma.literals), Vec::new());
        if self.rng.one_in(2) && self.propagate(&mut truths, &mut prefix) {
            return Some(prefix);
        }
        let candidates = lemma.candidates(&self.live, id);
        let (mut groups, mut may_cheat) = (Vec::new(), self.cheats);
        for (&id, image) in &candidates {
            let mut group = vec![-id];
            if !self.propagate(&mut (&truths | &naive::negation(image)), &mut group) {
                std::mem::take(&mut may_cheat).then_some(())?;
                group.truncate(self.rng.pick(&[0, 1, usize::MAX]));
            }
            groups.push(group);
        }
        for &id in self.live.keys().filter(|id| !candidates.contains_key(id)) {
            if lemma.has_witness && self.rng.one_in(8) {
                groups.push(vec![-id, 1 + self.rng.below(40) as i64]);
            }
        }
        if self.rng.one_in(2) {
            self.rng.shuffle(&mut groups);
        }
        Some([prefix, groups.concat()].concat())
    }

    /// Propagates to a fixpoint and notes each clause used, now and then also a satisfied one.
    /// Returns whether there is a conflict.
    fn propagate(&mut self, truths: &mut Set, hints: &mut Vec<i64>) -> bool {
        let mut progress = !naive::is_contradictory(truths);
        while std::mem::take(&mut progress) {
            for (&id, clause) in &self.live {
                let open = Vec::from_iter(clause - &naive::negation(&*truths));
                match open[..] {
                    _ if !clause.is_disjoint(truths) && !self.rng.one_in(20) => continue,
                    _ if !clause.is_disjoint(truths) => {}
                    [] => {
                        hints.push(id);
                        return true;
                    }
                    [unit] => progress = truths.insert(unit),
                    _ => continue,
                }
                hints.push(id);
            }
        }
        naive::is_contradictory(truths)
    }
}

/// Makes one small change to the formula or the proof. Both stay well-formed, but for half a pair.
pub fn spoil(rng: &mut Rng, Instance { formula, proof }: &mut Instance) {
    let clauses = formula.len();
    if proof.is_empty() || rng.one_in(4) {
        let index = rng.below(clauses);
        return spoil_list(rng, &mut formula[index]);
    }
    let index = rng.below(proof.len());
    let some_id = 1 + rng.below(clauses + 2) as i64;
    match (rng.below(8), &mut proof[index]) {
        (0..2, Step::Add { literals, .. }) => spoil_list(rng, literals),
        (2..5, Step::Add { hints, .. }) => spoil_list(rng, hints),
        (5, Step::Add { id, .. }) => *id = some_id,
        (6, _) => proof.insert(index, Step::Delete(vec![some_id])),
        _ => _ = proof.remove(index),
    }
}

fn spoil_list<T: Copy + std::ops::Neg<Output = T>>(rng: &mut Rng, list: &mut Vec<T>) {
    if !list.is_empty() {
        let (a, b) = (rng.below(list.len()), rng.below(list.len()));
        match rng.below(6) {
            0 => list[a] = -list[a],
            1 => list[a] = list[b],
            2 => list.swap(a, b),
            3 => list.insert(a, list[b]),
            4 => list.truncate(a),
            _ => _ = list.remove(a),
        }
    }
}
