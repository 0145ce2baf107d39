//! A DRAT proof that cubes leave no gap, for a run that has no solver.
//!
//! The assignments are split on the variable that the most cubes have, until a cube holds. Each
//! inner node of that tree gives a lemma: the negation of its path. The leaves of a decision tree,
//! which is what a cuber writes, always have a variable in common, so for them the proof is no
//! longer than the list. For other lists it may be invalid, which the checker then finds.

use std::io::Write;

use hashbrown::HashMap;

use crate::judge::cubes::cube::Subproblem;

/// The tree has at most this number of inner nodes for each cube.
const NODES_PER_CUBE: usize = 16;

/// A node of the tree that is still to be visited.
enum Visit {
    /// The literal that leads to it, and what is unassigned of the cubes that its path allows.
    Enter(Option<i32>, Vec<Vec<i32>>),
    /// Its children are done.
    Leave,
}

/// A refutation of a subproblem from its premises, as text.
pub fn proof_of_cover(problem: &Subproblem) -> Vec<u8> {
    let mut cubes = Vec::from_iter(problem.premises.iter().map(|it| it.literals().to_vec()));
    for &literal in problem.cube.literals() {
        cubes = assign(&cubes, literal);
    }
    let mut nodes_left = NODES_PER_CUBE * cubes.len();
    let (mut proof, mut path) = (Vec::new(), Vec::new());
    let mut visits = vec![Visit::Enter(None, cubes)];
    while let Some(visit) = visits.pop() {
        match visit {
            Visit::Enter(Some(_), cubes) if cubes.iter().any(Vec::is_empty) => {}
            Visit::Enter(literal, cubes) => {
                path.extend(literal);
                visits.push(Visit::Leave);
                if let Some(variable) = commonest_variable(&cubes).filter(|_| nodes_left > 0) {
                    nodes_left -= 1;
                    let child = |literal| Visit::Enter(Some(literal), assign(&cubes, literal));
                    visits.extend([variable, -variable].map(child));
                }
            }
            Visit::Leave => {
                for literal in &path {
                    write!(proof, "{} ", -literal).expect("a vector takes every byte");
                }
                proof.extend(b"0\n");
                path.pop();
            }
        }
    }
    proof
}

/// What is left of the cubes once `literal` is true.
fn assign(cubes: &[Vec<i32>], literal: i32) -> Vec<Vec<i32>> {
    let allowed = cubes.iter().filter(|cube| !cube.contains(&-literal));
    let rest = |cube: &Vec<i32>| cube.iter().copied().filter(|&it| it != literal).collect();
    allowed.map(rest).collect()
}

fn commonest_variable(cubes: &[Vec<i32>]) -> Option<i32> {
    let mut counts = HashMap::<i32, usize>::new();
    for literal in cubes.iter().flatten() {
        *counts.entry(literal.abs()).or_default() += 1;
    }
    let commonest = (counts.into_iter()).max_by_key(|&(variable, count)| (count, variable));
    commonest.map(|(variable, _)| variable)
}
