//! Seeded DPR and DSR proofs that are valid with every deletion honoured, and ways to damage them.

use drat2lrat_elaborator::StepKind::{Add, Delete};
use drat2lrat_elaborator::{Deletions, Format, StepKind};
use fastrand::Rng;

use crate::support::random::{self, Prover};
use crate::support::witness::{Witness, split};
use crate::support::{Case, Clause, naive};

pub fn format(rng: &mut Rng) -> Format {
    [Format::Dpr, Format::Dsr, Format::Dsr][rng.usize(..3)]
}

/// A refutation, or a derivation with all that it leaves live as the target.
pub fn either(rng: &mut Rng, format: Format) -> (Case, Option<Vec<Clause>>) {
    if rng.bool() {
        return (refutation(rng, format), None);
    }
    let (case, live) = derivation(rng, format);
    (case, Some(live))
}

pub fn refutation(rng: &mut Rng, format: Format) -> Case {
    let variables = rng.i32(5..10);
    let mut formula = Vec::new();
    let symmetry = symmetry(rng, variables, format);
    // Each clause comes with its images, so that the symmetry is one of the formula.
    while naive::is_satisfiable(&formula) {
        let mut clause = random::clause(rng, variables);
        while naive::set(&clause).len() > 2 && !formula.contains(&clause) {
            formula.push(clause.clone());
            clause = symmetry.image(&clause).unwrap();
        }
    }
    let mut prover = start(rng, formula, variables, &symmetry, format);
    wander(&mut prover, format, true);
    let first = prover.case.steps.len();
    prover.refute(&mut Vec::new());
    drop_repeats(&mut prover.case.steps[first..]);
    if prover.rng.bool() {
        prover.case.steps.push((Add, Vec::new()));
    }
    prover.case
}

/// Valid steps from a satisfiable formula, and the clauses that are live after them.
pub fn derivation(rng: &mut Rng, format: Format) -> (Case, Vec<Clause>) {
    loop {
        let variables = rng.i32(4..10);
        let mut formula = random::unsatisfiable(rng, variables);
        formula.truncate(rng.usize(..formula.len()));
        let symmetry = symmetry(rng, variables, format);
        let mut prover = start(rng, formula, variables, &symmetry, format);
        if naive::is_satisfiable(&prover.case.formula) {
            wander(&mut prover, format, false);
            return (prover.case, prover.live);
        }
    }
}

/// One step whose witness maps top-level units, and the clauses that are live after it.
pub fn mapping_units(rng: &mut Rng) -> (Case, Vec<Clause>) {
    let mut prover = Prover::new(rng, Vec::new(), 3, Deletions::Strict);
    let units = imply_units(&mut prover);
    plant(&mut prover, &units, Format::Dsr);
    (prover.case, prover.live)
}

/// A permutation of some variables. DPR has only the identity.
fn symmetry(rng: &mut Rng, variables: i32, format: Format) -> Witness {
    let mut moved: Vec<i32> = (1..=variables).collect();
    rng.shuffle(&mut moved);
    let cycles = moved.chunks(if format == Format::Dsr {
        rng.usize(1..4)
    } else {
        1
    });
    let pairs = cycles
        .flat_map(|cycle| (0..cycle.len()).map(|at| [cycle[at], cycle[(at + 1) % cycle.len()]]));
    Witness::new(vec![-moved[0]], pairs.collect())
}

/// Takes the first step with a witness: one that breaks the symmetry, or one that is planted.
fn start<'a>(
    rng: &'a mut Rng,
    formula: Vec<Clause>,
    variables: i32,
    symmetry: &Witness,
    format: Format,
) -> Prover<'a> {
    let mut prover = Prover::new(rng, formula, variables, Deletions::Strict);
    let pivot = symmetry.trues[0];
    let lemma = [pivot, -symmetry.of(pivot)];
    let written = symmetry.written(&lemma);
    if lemma[0] != -lemma[1]
        && prover.rng.bool()
        && naive::is_valid_step(&prover.live, &written, format)
    {
        add(&mut prover, &lemma, written);
    } else {
        let units = imply_units(&mut prover);
        plant(&mut prover, &units, format);
    }
    prover
}

/// Adds new variables to the formula that propagation makes true, some for several reasons. Then
/// deletes a few of those reasons, so that the others take over.
fn imply_units(prover: &mut Prover) -> Vec<i32> {
    let (mut units, mut reasons) = (Vec::new(), Vec::new());
    for _ in 0..prover.rng.usize(..6) {
        prover.variables += 1;
        let unit = prover.variables * [1, -1][prover.rng.usize(..2)];
        let count = prover.rng.usize(..3);
        let premises = prover.rng.choose_multiple(&units, count);
        reasons.push(
            premises
                .iter()
                .map(|&&lit: &&i32| -lit)
                .chain([unit])
                .collect(),
        );
        units.push(unit);
    }
    for _ in 0..prover.rng.usize(..=units.len()) {
        let mut pair = prover.rng.choose_multiple(units.iter().copied(), 2);
        prover.rng.shuffle(&mut pair);
        pair[1..].iter_mut().for_each(|lit| *lit *= -1);
        reasons.push(pair);
    }
    for reason in &reasons {
        add_to_formula(prover, Clause::clone(reason));
    }
    for reason in reasons {
        if prover.rng.u8(..6) == 0 {
            prover.delete(reason);
        }
    }
    units
}

/// Takes any step that maps these units, and adds to the formula what makes it valid. The new
/// clauses hold the pivot, so they are no candidates. Most give an image by RUP only: propagation
/// from the negated lemma does not find it.
fn plant(prover: &mut Prover, units: &[i32], format: Format) {
    let (lemma, witness) = loop {
        let (lemma, mut witness) = any_step(prover.rng, prover.variables, format);
        for &unit in units.iter().filter(|_| format == Format::Dsr) {
            if prover.rng.bool() {
                witness
                    .pairs
                    .push([unit, random::literal(prover.rng, prover.variables + 2)]);
            }
        }
        let witness = Witness::new(witness.trues, witness.pairs);
        if witness.two_values.is_empty() && witness.image(&lemma[..1]).is_none() {
            break (lemma, witness);
        }
    };
    prover.variables += 3;
    while let Some(candidate) =
        prover
            .rng
            .choice(naive::failing_candidates(&prover.live, &lemma, &witness))
    {
        let clause = [lemma.clone(), witness.image(&candidate).unwrap()].concat();
        if prover.rng.u8(..4) == 0 {
            add_to_formula(prover, clause);
            continue;
        }
        prover.variables += 1;
        for lit in [prover.variables, -prover.variables] {
            add_to_formula(prover, [&clause[..], &[lit]].concat());
        }
    }
    add(prover, &lemma, witness.written(&lemma));
}

fn add_to_formula(prover: &mut Prover, clause: Clause) {
    prover.case.formula.push(clause.clone());
    prover.live.push(clause);
}

fn add(prover: &mut Prover, lemma: &[i32], written: Clause) {
    prover.live.push(lemma.to_vec());
    prover.case.steps.push((Add, written));
}

/// A lemma and a witness. Now and then that has a pair on the pivot, a repeat, a new variable, or two
/// values for a variable.
fn any_step(rng: &mut Rng, variables: i32, format: Format) -> (Clause, Witness) {
    let pivot = random::literal(rng, variables);
    let mut others = |most: usize, variables| -> Clause {
        let literals = (0..rng.usize(..=most)).map(|_| random::literal(rng, variables));
        literals.filter(|&lit| lit != pivot).collect()
    };
    let lemma = [vec![pivot], others(2, variables)].concat();
    let trues = [vec![pivot], others(3, variables + 1)].concat();
    let mut pairs = Vec::new();
    for _ in 0..rng.usize(..3) * usize::from(format == Format::Dsr) {
        let [from, to] = [0; 2].map(|_| random::literal(rng, variables + 1));
        pairs.push([from, to]);
        if rng.bool() {
            pairs.push([to, from]);
        }
    }
    (lemma, Witness::new(trues, pairs))
}

/// Mixes the steps of DRAT with steps that need their witnesses.
fn wander(prover: &mut Prover, format: Format, stay_unsatisfiable: bool) {
    for _ in 0..prover.rng.usize(..5) {
        let first = prover.case.steps.len();
        prover.wander(6, stay_unsatisfiable);
        drop_repeats(&mut prover.case.steps[first..]);
        for _ in 0..30 {
            let (lemma, witness) = any_step(prover.rng, prover.variables, format);
            let written = witness.written(&lemma);
            let is_wanted = !naive::is_rup(&prover.live, &lemma) || prover.rng.u8(..30) == 0;
            if is_wanted && naive::is_valid_step(&prover.live, &written, format) {
                add(prover, &lemma, written.clone());
                prover.variables += 1;
                // A deletion may carry a witness too.
                if prover.rng.u8(..10) == 0 {
                    naive::apply(&mut prover.live, Delete, &lemma);
                    prover.case.steps.push((Delete, written));
                }
                break;
            }
        }
    }
}

/// Drops the repeats of each step's first literal, which would start a witness.
fn drop_repeats(steps: &mut [(StepKind, Clause)]) {
    for (_, clause) in steps {
        while let Some(place) = (1..clause.len()).find(|&place| clause[place] == clause[0]) {
            clause.remove(place);
        }
    }
}

/// Makes one mistake, most often in a witness.
pub fn damage(rng: &mut Rng, case: &mut Case, format: Format) {
    let has_witness = |&at: &usize| split(&case.steps[at].1, format).1.is_some();
    let Some(at) = rng.choice(
        (0..case.steps.len())
            .filter(has_witness)
            .collect::<Vec<_>>(),
    ) else {
        let (lemma, witness) = any_step(rng, 6, format);
        return case.steps.insert(0, (Add, witness.written(&lemma)));
    };
    let (lemma, witness) = split(&case.steps[at].1, format);
    let (mut lemma, mut witness) = (lemma.to_vec(), witness.unwrap());
    match rng.u8(..8) {
        0 => witness.trues.truncate(witness.trues.len().max(2) - 1),
        1 => drop(witness.pairs.pop()),
        2 => witness
            .pairs
            .iter_mut()
            .take(1)
            .for_each(|pair| pair[1] *= -1),
        3 => lemma.truncate(lemma.len().max(2) - 1),
        4 => (lemma, witness) = any_step(rng, 8, format),
        5 => return drop(case.steps.remove(rng.usize(..case.steps.len()))),
        _ => {
            // The last clauses of the formula are those that a planted step needs.
            let among = [4, usize::MAX][rng.usize(..2)];
            let victims = rng.choose_multiple(
                case.formula
                    .iter()
                    .rev()
                    .take(among)
                    .cloned()
                    .collect::<Vec<_>>(),
                3,
            );
            let mut deletions: Vec<_> =
                victims.into_iter().map(|victim| (Delete, victim)).collect();
            drop_repeats(&mut deletions);
            return drop(case.steps.splice(at..at, deletions));
        }
    }
    case.steps[at].1 = witness.written(&lemma);
}
