//! The first pass: it estimates the work, and copies the steps that count to a temporary file.
//!
//! In that copy every clause has an id, the formula's clauses come first, and every deletion names
//! its clauses by id. So the second pass treats all formats alike, and matches no literals.
//!
//! A proof that needs a search goes through the elaborator's forward pass. That drops what a whole
//! run would not act on: ignored and absent deletions, and all that follows the first conflict.
//! What is left means the same with every deletion honoured, and the parts are checked that way.
//! A certificate is copied as it is, up to the empty clause.

use std::io::{self, ErrorKind};
use std::path::Path;

use drat2lrat_elaborator::{
    self as elaborator, Conflict, Deletions, Encoding, Format, Input, Operation, ProofStep,
    ProofWriter, applied_steps,
};

use super::balance::cost_of;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::rewrite::clauses::LiveClauses;
use crate::rewrite::filter::Filter;
use crate::rewrite::from_grit::FromGrit;
use crate::rewrite::origins::{Origin, OriginWriter, read_origins};
use crate::rewrite::spool::Spool;
use crate::rewrite::walk::{self, DeletionSize, Named, brings_empty_clause};
use crate::verify::options::{Options, for_elaborator};

/// What was split.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Split {
    /// The format of the parts.
    pub format: Format,
    /// The additions in them.
    pub lemmas: u64,
    /// The deletion steps in them.
    pub deletions: u64,
    /// The deletions of units and their reasons that were left out.
    pub ignored_deletions: u64,
    /// Whether the proof claims to refute the formula.
    pub reaches_conflict: bool,
    /// What may be wrong with the proof if a part fails, such as its format.
    pub likely_cause: Option<String>,
}

/// What the first pass leaves for the second.
pub struct Survey {
    pub split: Split,
    /// The estimated cost of checking all lemmas.
    pub cost: u64,
    /// The clauses of the formula, and then the steps.
    steps: Spool,
    originals: u64,
    /// The origin of each step.
    origins: Spool,
}

impl Survey {
    /// Reads a formula and its proof, and keeps its temporary files in `folder`.
    pub fn take(
        formula: Named<'_>,
        proof: Named<'_>,
        format: Format,
        deletions: Deletions,
        folder: &Path,
        control: &Control,
    ) -> Result<Self> {
        let parts_format = match format {
            Format::Grit => Format::Lrat,
            Format::Frat => format.without_ids(),
            _ => format,
        };
        let spool = Spool::create_in(folder)?;
        let mut surveyor = Surveyor {
            split: Split {
                format: parts_format,
                ..Split::default()
            },
            cost: 0,
            steps: ProofWriter::new(spool, spool_format(parts_format), Encoding::Binary),
            originals: 0,
            origins: OriginWriter::new(Spool::create_in(folder)?),
            live_clauses: 0,
        };
        match format {
            Format::Grit => surveyor.read_grit(formula, proof, control)?,
            _ if format.is_certificate() => surveyor.read_certificate(formula, proof, control)?,
            _ => surveyor.run_forward_pass(formula, proof, format, deletions, control)?,
        }
        Ok(Survey {
            split: surveyor.split,
            cost: surveyor.cost,
            steps: surveyor.steps.finish()?,
            originals: surveyor.originals,
            origins: surveyor.origins.into_inner(),
        })
    }

    /// Visits the clauses of the formula, as additions with no origin, and then the steps.
    pub fn visit(
        &mut self,
        control: &Control,
        mut visit: impl FnMut(ProofStep<'_>, Option<Origin>) -> Result<()>,
    ) -> Result<()> {
        let mut origins = read_origins(self.origins.read_as("the origins")?);
        let steps = self.steps.read_as("the spooled proof")?;
        let format = spool_format(self.split.format);
        walk::spooled(
            steps,
            format,
            DeletionSize::Whole,
            control,
            |step, in_spool| {
                if in_spool.number <= self.originals {
                    return visit(step, None);
                }
                let lost = || {
                    Error::io(
                        "cannot read a temporary file",
                        ErrorKind::InvalidData.into(),
                    )
                };
                visit(step, Some(origins.next().ok_or_else(lost)?))
            },
        )
    }
}

/// A format with ids that holds all that the parts need. A deletion of FRAT keeps its literals.
fn spool_format(parts: Format) -> Format {
    match parts.has_ids() {
        true => Format::Lrat,
        false => Format::Frat,
    }
}

/// A [`Survey`] in the making.
struct Surveyor {
    split: Split,
    cost: u64,
    steps: ProofWriter<Spool>,
    originals: u64,
    origins: OriginWriter<Spool>,
    /// Counted only for parts without hints, where the cost of a lemma depends on it.
    live_clauses: u64,
}

impl Surveyor {
    fn original(&mut self, id: u64, literals: &[i32]) -> io::Result<()> {
        self.originals += 1;
        self.live_clauses += 1;
        self.steps.step(ProofStep::add(literals).with_id(id))
    }

    fn step(&mut self, step: ProofStep<'_>, origin: Origin) -> io::Result<()> {
        match step.kind {
            Operation::Add => {
                self.split.lemmas += 1;
                self.cost += cost_of(step, self.split.format, self.live_clauses);
            }
            _ => self.split.deletions += 1,
        }
        if self.split.format.has_ids() {
            self.split.reaches_conflict |= brings_empty_clause(step);
        } else if step.kind == Operation::Add {
            self.live_clauses += 1;
        } else {
            self.live_clauses -= 1;
        }
        self.origins.write(origin)?;
        self.steps.step(step)
    }

    fn run_forward_pass(
        &mut self,
        formula: Named<'_>,
        proof: Named<'_>,
        format: Format,
        deletions: Deletions,
        control: &Control,
    ) -> Result<()> {
        let mut options = for_elaborator(&Options::default(), format, control)?;
        options.deletions = deletions;
        let (formula_name, proof_name) = (formula.name.clone(), proof.name.clone());
        let mut has_witness = false;
        let applied = applied_steps(formula, proof, &options, control, |number, step| {
            if step.kind == Operation::Original {
                return self.original(step.id, step.literals);
            }
            if format == Format::Frat && step.kind == Operation::Add {
                has_witness |= format.witnesses().clause(step.literals).len() < step.literals.len();
            }
            let position = step.position;
            self.step(step, Origin { number, position })
        });
        let summary = applied.map_err(|error| match error {
            elaborator::Error::Write(labelled) => labelled.into(),
            _ => Error::of_elaborator(error, |input| match input {
                Some(Input::Proof) => proof_name,
                _ => formula_name,
            }),
        })?;
        if format == Format::Frat && !has_witness {
            self.split.format = Format::Drat;
        }
        self.split.ignored_deletions = summary.ignored_deletions;
        self.split.reaches_conflict = summary.conflict != Conflict::None;
        self.split.likely_cause = summary.suspicion.map(|suspicion| suspicion.to_string());
        Ok(())
    }

    fn read_certificate(
        &mut self,
        formula: Named<'_>,
        proof: Named<'_>,
        control: &Control,
    ) -> Result<()> {
        walk::clauses(formula, Input::Formula, control, |clause| {
            self.split.reaches_conflict |= clause.is_empty();
            Ok(self.original(self.originals + 1, clause)?)
        })?;
        let format = self.split.format;
        let suspicion = if self.split.reaches_conflict {
            // The formula holds the empty clause, so no step counts.
            let ending = walk::steps(proof, format, DeletionSize::Pieces, control, |_, _| Ok(()));
            ending?.accept(true, control)?
        } else {
            walk::up_to_empty_clause(proof, format, control, |step, origin| {
                Ok(self.step(step, origin)?)
            })?
        };
        self.split.likely_cause = suspicion.map(|suspicion| suspicion.to_string());
        Ok(())
    }

    fn read_grit(&mut self, formula: Named<'_>, proof: Named<'_>, control: &Control) -> Result<()> {
        let mut formula = LiveClauses::read(formula, control)?;
        for (clause, id) in formula.renumber().into_iter().zip(1..) {
            self.original(id, clause)?;
        }
        let mut from_grit = FromGrit::new(&mut formula);
        walk::up_to_empty_clause(proof, Format::Grit, control, |step, origin| {
            from_grit.step(step, origin, &mut |step, origin| {
                Ok(self.step(step, origin)?)
            })
        })?;
        Ok(())
    }
}
