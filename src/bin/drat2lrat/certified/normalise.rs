//! Rewrites a valid LRAT proof in the narrow form that ACL2 and cake_lpr take.
//!
//! - Ids count up from the formula's last, and so do the variables that the proof introduces.
//! - No live clause repeats a literal or is a tautology.
//! - Every hint is unit or the conflict, and nothing follows a conflict.
//! - RAT candidates ascend by their new ids.
//!
//! Which hints to keep is found by replaying the propagation. None of this needs trust: the
//! certified checker judges the result, and a mistake here can only lose a proof.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use drat2lrat_elaborator::{Encoding, Input, LratReader, LratStep, LratWriter};
use hashbrown::{HashMap, HashSet};

use super::formula::{Formula, as_set};
use super::{CANNOT_WRITE, FORMULA, Kind, PROOF, PROOF_AS_READ, TARGET, create};

/// Makes the files in `folder`, which our checker has accepted, fit for `kind`.
pub fn prepare(kind: Kind, folder: &Path, has_target: bool) -> Result<()> {
    let formula = Formula::prepare(kind, &folder.join(FORMULA), Input::Formula)?;
    let target = has_target.then(|| Formula::prepare(kind, &folder.join(TARGET), Input::Target));
    let target = target.transpose()?;

    let encoding = match kind {
        Kind::Acl2 => Encoding::Text,
        Kind::Coq | Kind::CakeLpr => Encoding::Binary,
    };
    let mut output = Output::new(create(folder, PROOF)?, encoding, &formula, target.as_ref());
    let mut clauses = Clauses::load(formula, &mut output).context(CANNOT_WRITE)?;

    let as_read = folder.join(PROOF_AS_READ);
    let mut reader = LratReader::new(File::open(&as_read)?);
    while let Some((step, _)) = reader.next_step()? {
        clauses.apply(step, &mut output).context(CANNOT_WRITE)?;
        if matches!(step, LratStep::Add { literals: [], .. }) {
            // To cake_lpr, the empty clause is not yet the target.
            let empty_clause = [output.last_id];
            for goal in target.iter().flat_map(Formula::clauses).flatten() {
                let goal = as_set(&goal).unwrap_or(goal);
                output.add(&goal, &empty_clause).context(CANNOT_WRITE)?;
            }
            break;
        }
    }
    output.writer.finish().context(CANNOT_WRITE)?;
    Ok(fs::remove_file(as_read)?)
}

/// The new proof, which hands out the new ids and variables.
struct Output<W> {
    writer: LratWriter<W>,
    last_id: i64,
    /// Variables up to this one belong to the formula or the target, and keep their numbers.
    last_given: i32,
    introduced: HashMap<i32, i32>,
}

impl<W: Write> Output<W> {
    fn new(out: W, encoding: Encoding, formula: &Formula, target: Option<&Formula>) -> Self {
        let clauses = formula.header().clauses;
        Output {
            writer: LratWriter::new(out, encoding, clauses),
            last_id: clauses.cast_signed(),
            last_given: (formula.largest_variable())
                .max(target.map_or(0, Formula::largest_variable)),
            introduced: HashMap::new(),
        }
    }

    /// Returns the id of the lemma.
    fn add(&mut self, lemma: &[i32], hints: &[i64]) -> io::Result<i64> {
        self.last_id += 1;
        let literals: Vec<_> = lemma.iter().map(|&lit| self.rename(lit)).collect();
        self.writer.step(LratStep::Add {
            id: self.last_id.cast_unsigned(),
            literals: &literals,
            hints,
        })?;
        Ok(self.last_id)
    }

    fn delete(&mut self, ids: impl IntoIterator<Item = i64>) -> io::Result<()> {
        let ids: Vec<_> = ids.into_iter().map(i64::cast_unsigned).collect();
        if ids.is_empty() {
            return Ok(());
        }
        self.writer.step(LratStep::Delete { ids: &ids })
    }

    fn rename(&mut self, lit: i32) -> i32 {
        if lit.abs() <= self.last_given {
            return lit;
        }
        let latest = self.last_given + self.introduced.len() as i32;
        lit.signum()
            * *self
                .introduced
                .entry(lit.abs())
                .or_insert_with(|| latest + 1)
    }
}

struct Clause {
    new_id: i64,
    literals: Vec<i32>,
}

/// The live clauses by their old ids, without the tautologies. A valid proof can use one only as a
/// satisfied hint or as a RAT candidate, so it loses nothing with them.
struct Clauses(HashMap<u64, Clause>);

impl Clauses {
    /// Deletes the tautologies that the program sees, and derives a clause with a repeated literal
    /// again without it.
    fn load(formula: Formula, output: &mut Output<impl Write>) -> io::Result<Self> {
        let shown = (1..)
            .zip(formula.clauses())
            .filter_map(|(id, clause)| Some((id, clause?)));
        let (mut live, mut unfit) = (HashMap::new(), Vec::new());
        for (shown_id, (old_id, clause)) in (1..).zip(shown) {
            let Some(literals) = as_set(&clause) else {
                unfit.push(shown_id);
                continue;
            };
            let mut new_id = shown_id;
            if literals.len() < clause.len() {
                unfit.push(shown_id);
                new_id = output.add(&literals, &[shown_id])?;
            }
            live.insert(old_id, Clause { new_id, literals });
        }
        output.delete(unfit)?;
        Ok(Clauses(live))
    }

    fn apply(&mut self, step: LratStep<'_>, output: &mut Output<impl Write>) -> io::Result<()> {
        match step {
            LratStep::Delete { ids } => {
                output.delete(ids.iter().filter_map(|id| Some(self.0.remove(id)?.new_id)))
            }
            LratStep::Add {
                id,
                literals,
                hints,
            } => {
                if let Some(literals) = as_set(literals) {
                    let new_id = output.add(&literals, &self.needed_hints(&literals, hints))?;
                    self.0.insert(id, Clause { new_id, literals });
                }
                Ok(())
            }
        }
    }

    fn needed_hints(&self, lemma: &[i32], hints: &[i64]) -> Vec<i64> {
        let mut falsified = Falsified::with_capacity(lemma.len() + hints.len());
        falsified.assume(lemma.iter().copied());
        let mut needed = Vec::new();
        if self.propagate(hints, &mut falsified, &mut needed) {
            return needed;
        }

        let (shared, negated_pivot) = (falsified.trail.len(), lemma.first().map(|pivot| -pivot));
        let mut groups = Vec::new();
        for (index, hint) in hints.iter().enumerate().filter(|&(_, &hint)| hint < 0) {
            let Some(candidate) = self.0.get(&hint.unsigned_abs()) else {
                continue;
            };
            let mut group = vec![-candidate.new_id];
            let others = candidate.literals.iter().copied();
            if falsified.assume(others.filter(|&lit| Some(lit) != negated_pivot)) {
                self.propagate(&hints[index + 1..], &mut falsified, &mut group);
            }
            falsified.backtrack(shared);
            groups.push(group);
        }
        groups.sort_by_key(|group| -group[0]);
        needed.extend(groups.concat());
        needed
    }

    /// Follows the hints before the first negative one, and notes the new ids of those that are not
    /// satisfied. Returns whether they reach a conflict.
    fn propagate(&self, hints: &[i64], falsified: &mut Falsified, needed: &mut Vec<i64>) -> bool {
        let positive = hints.iter().take_while(|&&hint| hint > 0);
        for clause in positive.filter_map(|hint| self.0.get(&hint.unsigned_abs())) {
            let mut open =
                (clause.literals.iter().copied()).filter(|lit| !falsified.set.contains(lit));
            match (open.next(), open.next()) {
                (None, _) => {
                    needed.push(clause.new_id);
                    return true;
                }
                (Some(unit), None) if !falsified.set.contains(&-unit) => {
                    needed.push(clause.new_id);
                    falsified.assume([-unit]);
                }
                _ => {}
            }
        }
        false
    }
}

/// The literals that are false.
struct Falsified {
    set: HashSet<i32>,
    trail: Vec<i32>,
}

impl Falsified {
    fn with_capacity(capacity: usize) -> Self {
        Falsified {
            set: HashSet::with_capacity(capacity),
            trail: Vec::with_capacity(capacity),
        }
    }

    /// Makes the literals false. Returns `false` at the first that is true.
    fn assume(&mut self, literals: impl IntoIterator<Item = i32>) -> bool {
        for lit in literals {
            if self.set.contains(&-lit) {
                return false;
            }
            if self.set.insert(lit) {
                self.trail.push(lit);
            }
        }
        true
    }

    fn backtrack(&mut self, length: usize) {
        for lit in self.trail.drain(length..) {
            self.set.remove(&lit);
        }
    }
}
