//! Seeded formulas in shapes that exercise different parts of a solver.
//!
//! Each is solved in a fraction of a second, and each shape comes satisfiable and unsatisfiable.
//! The first runs get the small ones, which are the quickest to shrink.

use fastrand::Rng;

use super::mutate::signed;
use crate::formula::Formula;

/// Makes a formula. The size runs from 0, the smallest of this shape, to 1, the largest.
type Shape = fn(&mut Rng, f64) -> Formula;

const SHAPES: [(&str, Shape); 6] = [
    ("random clauses", random),
    ("pigeonhole", pigeonhole),
    ("miter", miter),
    ("XORs", xors),
    ("circuit", circuit),
    ("edge cases", edge_cases),
];

/// The largest size that a formula can have grows by 1 over this many runs, from 0.2 up to 1.
const RUNS_TO_FULL_SIZE: f64 = 100.0;

/// The name of the shape for a run, counted from 0, and a formula of it.
pub fn generate(rng: &mut Rng, run: u64) -> (&'static str, Formula) {
    let (name, shape) = SHAPES[(run % SHAPES.len() as u64) as usize];
    let size = rng.f64() * (0.2 + run as f64 / RUNS_TO_FULL_SIZE).min(1.0);
    let formula = shape(rng, size);
    // Solvers see structure more easily in the natural order, so keep it half of the time.
    let scramble = rng.bool();
    (
        name,
        if scramble {
            formula.scrambled(rng)
        } else {
            formula
        },
    )
}

fn between(least: i32, most: i32, size: f64) -> i32 {
    least + (f64::from(most - least) * size).round() as i32
}

/// Literals of `count` different variables.
fn distinct(rng: &mut Rng, variables: i32, count: usize) -> Vec<i32> {
    let chosen = rng.choose_multiple(1..=variables, count).into_iter();
    chosen.map(|variable| signed(rng, variable)).collect()
}

/// Uniform k-SAT, with about the clauses per variable at which half the formulas are satisfiable.
fn random(rng: &mut Rng, size: f64) -> Formula {
    let (width, threshold, most) = match rng.u8(..6) {
        0 => (2, 1.4, 200),
        1 => (4, 9.93, 45),
        _ => (3, 4.26, 150),
    };
    let variables = between(10, most, size);
    let count = f64::from(variables) * threshold * (0.95 + 0.15 * rng.f64());
    let clauses = (0..count as usize).map(|_| distinct(rng, variables, width));
    Formula::new(clauses.collect())
}

/// Each pigeon sits in a hole, and no two share one. Mostly there is one pigeon too many.
fn pigeonhole(rng: &mut Rng, size: f64) -> Formula {
    let holes = between(3, 7, size);
    let pigeons = holes + i32::from(rng.u8(..4) > 0);
    let sits = |pigeon, hole| pigeon * holes + hole + 1;
    let mut clauses = Vec::new();
    for pigeon in 0..pigeons {
        clauses.push((0..holes).map(|hole| sits(pigeon, hole)).collect());
        for other in 0..pigeon {
            clauses.extend((0..holes).map(|hole| vec![-sits(pigeon, hole), -sits(other, hole)]));
        }
    }
    Formula::new(clauses)
}

/// A system of about as many parity equations as variables.
fn xors(rng: &mut Rng, size: f64) -> Formula {
    let variables = between(6, 30, size);
    let equations = (0..variables + rng.i32(-2..=2)).flat_map(|_| {
        let width = rng.usize(2..=4);
        odd_parity(&distinct(rng, variables, width))
    });
    Formula::new(equations.collect())
}

/// An odd number of the literals is true: one clause against each way to make an even number true.
fn odd_parity(literals: &[i32]) -> Vec<Vec<i32>> {
    let even = (0..1_u32 << literals.len()).filter(|trues| trues.count_ones() % 2 == 0);
    let against = |trues: u32| {
        let negate =
            |(index, &lit): (usize, &i32)| if trues >> index & 1 == 1 { -lit } else { lit };
        literals.iter().enumerate().map(negate).collect()
    };
    even.map(against).collect()
}

/// A random circuit with some of its last gates forced.
fn circuit(rng: &mut Rng, size: f64) -> Formula {
    let circuit = Circuit::random(rng, size);
    let mut formula = circuit.inputs();
    let wires = circuit.build(&mut formula, GateEncoding::Direct);
    for &wire in wires.iter().rev().take(rng.usize(2..8)) {
        formula.clauses.push(vec![signed(rng, wire)]);
    }
    formula
}

/// Two encodings of one circuit, and the claim that they differ. Sometimes the second has a flaw.
fn miter(rng: &mut Rng, size: f64) -> Formula {
    let mut circuit = Circuit::random(rng, size);
    let mut formula = circuit.inputs();
    let first = circuit.build(&mut formula, GateEncoding::Direct);
    if rng.u8(..3) == 0 {
        let flawed = rng.usize(..circuit.gates.len());
        circuit.gates[flawed].1[0] *= -1;
    }
    let second = circuit.build(&mut formula, GateEncoding::AndsOnly);
    let outputs = first.iter().zip(&second).rev().take(4);
    let differences = outputs.map(|(&a, &b)| formula.xor(a, b)).collect();
    formula.clauses.push(differences);
    formula
}

/// A small formula with the clauses that parsers and preprocessors tend to forget: empty, unit, long
/// and repeated clauses, repeated literals, tautologies. It may also have unused variables.
fn edge_cases(rng: &mut Rng, size: f64) -> Formula {
    let variables = rng.i32(1..=between(3, 12, size));
    let mut clauses: Vec<Vec<i32>> = Vec::new();
    for _ in 0..rng.i32(0..=4 * variables) {
        let mut clause = distinct(rng, variables, 3);
        let first = clause[0];
        match rng.u8(..40) {
            0 => clause.clear(),
            1..4 => clause.truncate(1),
            4..8 => clause = vec![first, first],
            8..12 => clause.push(first),
            12..16 => clause.push(-first),
            16..20 => clause = rng.choice(&clauses).cloned().unwrap_or(clause),
            20 => clause = distinct(rng, 100, 70),
            21..30 => clause.truncate(2),
            _ => {}
        }
        clauses.push(clause);
    }
    if rng.u8(..12) == 0 {
        clauses.clear();
    }
    let mut formula = Formula::new(clauses);
    formula.variables += rng.i32(0..3);
    formula
}

#[derive(Clone, Copy)]
enum Gate {
    And,
    Xor,
    IfThenElse,
}

/// How the gates become clauses.
#[derive(Clone, Copy)]
enum GateEncoding {
    Direct,
    AndsOnly,
}

/// A circuit. Its wires are numbered from 1: the inputs, then the gates. A gate's operands are
/// earlier wires, negative if inverted.
struct Circuit {
    inputs: i32,
    gates: Vec<(Gate, Vec<i32>)>,
}

impl Circuit {
    fn random(rng: &mut Rng, size: f64) -> Self {
        let inputs = between(4, 14, size);
        let gates = (inputs..inputs + between(8, 120, size)).map(|wires| {
            let gate = [Gate::And, Gate::Xor, Gate::IfThenElse][rng.usize(..3)];
            (gate, distinct(rng, wires, 3))
        });
        let gates = gates.collect();
        Circuit { inputs, gates }
    }

    /// A formula with a variable for each input, and nothing else.
    fn inputs(&self) -> Formula {
        Formula {
            variables: self.inputs,
            clauses: Vec::new(),
        }
    }

    /// Adds the gates to the formula, and returns the literal of each wire.
    fn build(&self, formula: &mut Formula, encoding: GateEncoding) -> Vec<i32> {
        let mut wires: Vec<i32> = (1..=self.inputs).collect();
        for (gate, operands) in &self.gates {
            let [a, b, c] = [0, 1, 2].map(|index| {
                let operand = operands[index];
                wires[operand.unsigned_abs() as usize - 1] * operand.signum()
            });
            wires.push(match (gate, encoding) {
                (Gate::And, _) => formula.and(a, b),
                (Gate::Xor, GateEncoding::Direct) => formula.xor(a, b),
                (Gate::Xor, GateEncoding::AndsOnly) => formula.select_by_ands(a, -b, b),
                (Gate::IfThenElse, GateEncoding::Direct) => formula.select(a, b, c),
                (Gate::IfThenElse, GateEncoding::AndsOnly) => formula.select_by_ands(a, b, c),
            });
        }
        wires
    }
}

/// Gates. Each adds the clauses that define its output, and returns that.
impl Formula {
    fn define(&mut self, clauses: impl FnOnce(i32) -> Vec<Vec<i32>>) -> i32 {
        self.variables += 1;
        self.clauses.extend(clauses(self.variables));
        self.variables
    }

    fn and(&mut self, a: i32, b: i32) -> i32 {
        self.define(|out| vec![vec![-out, a], vec![-out, b], vec![out, -a, -b]])
    }

    fn xor(&mut self, a: i32, b: i32) -> i32 {
        self.define(|out| odd_parity(&[a, b, -out]))
    }

    fn select(&mut self, condition: i32, then: i32, otherwise: i32) -> i32 {
        self.define(|out| {
            let copy = |unless, value: i32| [vec![unless, -value, out], vec![unless, value, -out]];
            [copy(-condition, then), copy(condition, otherwise)].concat()
        })
    }

    fn select_by_ands(&mut self, condition: i32, then: i32, otherwise: i32) -> i32 {
        let (a, b) = (self.and(condition, then), self.and(-condition, otherwise));
        -self.and(-a, -b)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_satisfiable(formula: &Formula) -> bool {
        match formula.clauses.iter().min_by_key(|clause| clause.len()) {
            None => true,
            Some(shortest) => shortest.first().is_some_and(|&lit| {
                is_satisfiable(&formula.assuming(lit)) || is_satisfiable(&formula.assuming(-lit))
            }),
        }
    }

    #[test]
    fn each_shape_comes_satisfiable_and_unsatisfiable() {
        for (name, shape) in SHAPES {
            let formulas = (0..40).map(|seed| shape(&mut Rng::with_seed(seed), 0.0));
            let satisfiable = formulas.filter(is_satisfiable).count();
            assert!((2..=38).contains(&satisfiable), "{name}: {satisfiable}");
        }
    }

    #[test]
    fn scrambling_keeps_the_answer_and_the_header_covers_all_variables() {
        for seed in 0..120 {
            let rng = &mut Rng::with_seed(seed);
            let (_, formula) = generate(rng, seed % 6);
            assert!(formula.variables >= Formula::new(formula.clauses.clone()).variables);
            assert_eq!(
                is_satisfiable(&formula),
                is_satisfiable(&formula.scrambled(rng))
            );
        }
    }
}
