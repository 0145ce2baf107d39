//! Valid proofs of any size, in shapes that tempt a checker into quadratic time or memory.

use drat2lrat_elaborator::{Deletions, Format, Options, Proof, StepKind};

use super::{Case, Clause};

/// A proof, with its target and the way it must be read.
#[derive(Default)]
pub struct Shape {
    pub case: Case,
    pub target: Option<Vec<Clause>>,
    pub format: Format,
    pub deletions: Deletions,
}

impl Shape {
    pub fn refutation(formula: Vec<Clause>, lemmas: impl IntoIterator<Item = Clause>) -> Shape {
        let steps = lemmas.into_iter().map(|lemma| (StepKind::Add, lemma));
        let steps = steps.collect();
        Shape {
            case: Case { formula, steps },
            ..Shape::default()
        }
    }

    pub fn load(&self, options: &Options) -> Proof {
        let mut options = options.clone();
        (options.format, options.deletions) = (self.format, self.deletions);
        self.case.load(self.target.as_deref(), &options)
    }
}

/// Adds and deletes each clause in turn, and then refutes the four clauses over variables 1 and 2.
fn passing(mut formula: Vec<Clause>, clauses: impl Iterator<Item = Clause>) -> Shape {
    formula.extend([vec![1, 2], vec![1, -2], vec![-1, 2], vec![-1, -2]]);
    let both = |clause: Clause| [(StepKind::Add, clause.clone()), (StepKind::Delete, clause)];
    let steps = clauses.flat_map(both).chain([(StepKind::Add, vec![1])]);
    let steps = steps.collect();
    Shape {
        case: Case { formula, steps },
        ..Shape::default()
    }
}

/// The unit at the root of a long chain is deleted and added again and again.
pub fn returning_unit(n: i32) -> Shape {
    let mut formula = vec![vec![3, n + 5], vec![3, -n - 5]];
    formula.extend((3..n + 3).map(|link| vec![-link, link + 1]));
    Shape {
        deletions: Deletions::Strict,
        ..passing(formula, (0..n).map(|_| vec![3]))
    }
}

/// Each new variable is gone before the next comes.
pub fn passing_variables(n: i32) -> Shape {
    passing(Vec::new(), (1..=n).map(|index| vec![7 * index, 1]))
}

/// Each gate is the conjunction of the one before and an input. The target needs every lemma.
pub fn gate_chain(n: i32) -> Shape {
    let formula: Vec<_> = (1..=n).map(|i| vec![i, i + 1, i + 2]).collect();
    let (mut lemmas, mut before) = (Vec::new(), 1);
    for (gate, input) in (n + 5..).zip(2..n + 2) {
        lemmas.push(vec![gate, -before, -input]);
        lemmas.push(vec![-gate, before]);
        lemmas.push(vec![-gate, input]);
        before = gate;
    }
    Shape {
        target: Some([formula.clone(), lemmas.clone()].concat()),
        ..Shape::refutation(formula, lemmas)
    }
}

/// All lemmas are needed, and all have the literal 1.
pub fn shared_literal(n: i32) -> Shape {
    let heads = (0..n).map(|index| 4 + 2 * index);
    let reasons = |head: i32| [vec![1, head, head + 1], vec![1, head, -head - 1]];
    let mut formula: Vec<_> = heads.clone().flat_map(reasons).collect();
    formula.push(heads.clone().map(|head| -head).collect());
    formula.extend([vec![-1, 2], vec![-1, -2]]);
    Shape::refutation(formula, heads.map(|head| vec![1, head]).chain([vec![1]]))
}

/// One SR step with a long lemma swaps many pairs, all of which one long clause holds.
pub fn long_substitution(n: i32) -> Shape {
    let firsts = (0..n).map(|index| 3 + 2 * index);
    let mut formula = vec![vec![1, 2], (3..3 + 2 * n).collect()];
    formula.extend(firsts.clone().map(|x| vec![-x, -x - 1]));
    let lemma: Clause = [1, -2].into_iter().chain(3 + 2 * n..3 + 3 * n).collect();
    let pairs = firsts.flat_map(|x| [x, x + 1, x + 1, x]).collect();
    let step = [lemma.clone(), vec![1, -2, 1], pairs].concat();
    Shape {
        target: Some([formula.clone(), vec![lemma]].concat()),
        format: Format::Dsr,
        ..Shape::refutation(formula, [step])
    }
}
