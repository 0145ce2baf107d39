//! Gives the steps of a proof ids and hints by naive propagation, as a solver might.

use std::collections::BTreeMap;

use drat2lrat_elaborator::{
    Encoding, Format, FratWriter, HintedKind, HintedStep, LratStep, LratWriter, Position, StepKind,
};

use crate::support::witness::{Witness, split};
use crate::support::{Case, Clause, naive};

type Live = BTreeMap<i64, Clause>;

/// A step with ids. Only a relocation has no `id`.
#[derive(Clone, Debug)]
pub struct Hinted {
    pub kind: HintedKind,
    pub id: i64,
    pub literals: Clause,
    pub hints: Vec<i64>,
}

impl Hinted {
    pub fn new(kind: HintedKind, id: i64, literals: &[i32]) -> Self {
        Hinted {
            kind,
            id,
            literals: literals.to_vec(),
            hints: Vec::new(),
        }
    }
}

/// The steps up to the first conflict, and then the empty clause. The hints of a step hold exactly
/// if it is valid, unless its witness has two values for a variable. The id of a lemma is the number
/// of its step plus that of the formula's clauses.
pub fn annotate(case: &Case, format: Format) -> Vec<Hinted> {
    let mut live: Live = (1..).zip(case.formula.iter().cloned()).collect();
    let (mut steps, mut rest) = (Vec::new(), case.steps.iter());
    for id in case.formula.len() as i64 + 1.. {
        let mut last = Hinted::new(HintedKind::Add, id, &[]);
        if propagate(&live, &mut Vec::new(), &mut last.hints) {
            steps.push(last);
            break;
        }
        let Some((kind, written)) = rest.next() else {
            break;
        };
        let clause = split(written, format).0;
        if *kind == StepKind::Add {
            steps.push(addition(&live, id, written, format));
            live.insert(id, clause.to_vec());
        } else if let Some((&id, _)) = live
            .iter()
            .rfind(|it| naive::set(it.1) == naive::set(clause))
        {
            steps.push(Hinted::new(
                HintedKind::Delete,
                id,
                &live.remove(&id).unwrap(),
            ));
        }
    }
    steps
}

fn addition(live: &Live, id: i64, written: &[i32], format: Format) -> Hinted {
    let mut step = Hinted::new(HintedKind::Add, id, written);
    let (lemma, witness) = split(written, format);
    let mut falsified = lemma.to_vec();
    if propagate(live, &mut falsified, &mut step.hints) || lemma.is_empty() {
        return step;
    }
    let mut candidates = Vec::new();
    if let Some(witness) = witness {
        let changed = live.iter().filter(|(_, clause)| witness.changes(clause));
        for (&id, clause) in changed.chain([(&id, &lemma.to_vec())]) {
            candidates.extend(witness.image(clause).map(|image| (id, image)));
        }
    } else {
        let clauses: Vec<_> = live.values().cloned().collect();
        let is_pivot = |&lit: &i32| naive::is_rat_on(&clauses, lemma, lit);
        let pivot = lemma[lemma.iter().position(is_pivot).unwrap_or(0)];
        step.literals.retain(|&lit| lit != pivot);
        step.literals.insert(0, pivot);
        // In LRAT, a tautology on the pivot is a candidate too.
        for (&id, clause) in live.iter().filter(|(_, clause)| clause.contains(&-pivot)) {
            let rest: Clause = clause.iter().copied().filter(|&lit| lit != pivot).collect();
            candidates.push((id, Witness::of_pivot(pivot).image(&rest).unwrap()));
        }
    }
    for (id, image) in candidates {
        step.hints.push(-id);
        propagate(
            live,
            &mut [&falsified[..], &image].concat(),
            &mut step.hints,
        );
    }
    step
}

/// Appends every clause that becomes unit, up to a conflict. Says whether there is one.
fn propagate(live: &Live, falsified: &mut Clause, hints: &mut Vec<i64>) -> bool {
    if falsified.iter().any(|lit| falsified.contains(&-lit)) {
        return true;
    }
    loop {
        let before = falsified.len();
        for (&id, clause) in live {
            let mut open = clause.iter().filter(|lit| !falsified.contains(lit));
            let Some(&unit) = open.next() else {
                hints.push(id);
                return true;
            };
            if open.all(|&other| other == unit) && !falsified.contains(&-unit) {
                hints.push(id);
                falsified.push(-unit);
            }
        }
        if falsified.len() == before {
            return false;
        }
    }
}

/// The steps as a file in a format with ids.
pub fn write(steps: &[Hinted], format: Format, encoding: Encoding) -> Vec<u8> {
    if format == Format::Frat {
        let mut writer = FratWriter::new(Vec::new(), encoding);
        for step in steps {
            let step = HintedStep {
                kind: step.kind,
                id: step.id as u64,
                literals: &step.literals,
                hints: &step.hints,
                position: Position::Line(0),
            };
            writer.step(step).unwrap();
        }
        return writer.finish().unwrap();
    }
    let mut writer = LratWriter::new(Vec::new(), encoding, 1).with_format(format);
    for step in steps {
        let (id, literals, hints) = (step.id as u64, &step.literals, &step.hints);
        let step = match step.kind {
            HintedKind::Add => LratStep::Add {
                id,
                literals,
                hints,
            },
            _ => LratStep::Delete { ids: &[id] },
        };
        writer.step(step).unwrap();
    }
    writer.finish().unwrap()
}
