//! Walks over formulas and proofs, for those who rewrite them. Errors name the file.

use std::fmt::{self, Display};
use std::io::{self, Write};

use anyhow::{Result, anyhow};
use drat2lrat_elaborator::{
    Batch, DimacsReader, DimacsWriter, DratReader, Error, Event, Header, Input, LratReader,
    LratStep, Monitor, Step, Warning,
};

use super::{Format, Origin};
use crate::drat::Narrator;
use crate::files::Source;
use crate::report::{self, Failure};

/// The clauses of a formula as written. The first has the id 1.
pub type Formula = Vec<Box<[i32]>>;

/// How much of a proof with hints to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Until {
    EmptyClause,
    End,
}

/// A step that cannot be rewritten.
#[derive(Debug)]
pub struct BadStep(pub Failure);

impl BadStep {
    pub fn new(origin: Origin, literals: &[i32], reason: impl Display) -> Self {
        BadStep(Failure {
            step: Some(report::Step {
                number: origin.step,
                position: origin.position,
                literals: literals.to_vec(),
            }),
            reason: reason.to_string(),
        })
    }

    pub fn id_in_use(origin: Origin, literals: &[i32], id: u64) -> Self {
        let reason = format_args!("id {id} already belongs to a live clause");
        Self::new(origin, literals, reason)
    }

    pub fn dead_hint(origin: Origin, literals: &[i32], hint: i64) -> Self {
        let reason = format_args!("hint {hint} is not a live clause");
        Self::new(origin, literals, reason)
    }
}

impl Display for BadStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for BadStep {}

/// Visits the clauses of a formula or a target, and returns the warnings about its header.
pub fn for_each_clause(
    mut formula: Source,
    input: Input,
    mut visit: impl FnMut(&[i32]),
) -> Result<Vec<Warning>> {
    let name = formula.name.clone();
    let mut reader = DimacsReader::new(&mut formula, input);
    let mut batch = Batch::default();
    while reader.read_batch(&mut batch).map_err(blame(&name))? {
        batch.steps().for_each(|clause| visit(clause.literals));
    }
    Ok(reader.warnings())
}

/// Reads a whole formula, and returns the warnings about its header too.
pub fn read_formula(formula: Source) -> Result<(Formula, Vec<Warning>)> {
    let mut clauses = Formula::new();
    let warnings = for_each_clause(formula, Input::Formula, |clause| {
        clauses.push(clause.into());
    })?;
    Ok((clauses, warnings))
}

/// Writes clauses as DIMACS, under a header with their true counts.
pub fn write_formula<'a>(
    clauses: impl Iterator<Item = &'a [i32]> + Clone,
    out: impl Write,
) -> io::Result<()> {
    let variables = clauses.clone().flatten().map(|lit| lit.unsigned_abs());
    let header = Header {
        variables: variables.max().unwrap_or(0).into(),
        clauses: clauses.clone().count() as u64,
    };
    let mut writer = DimacsWriter::new(out, header);
    clauses.into_iter().try_for_each(|c| writer.clause(c))?;
    writer.finish().map(drop)
}

/// Visits the steps of a DRAT proof, and warns if it is cut off.
pub fn for_each_drat_step(
    mut proof: Source,
    mut visit: impl FnMut(Step<'_>, Origin) -> Result<()>,
) -> Result<()> {
    let name = proof.name.clone();
    let mut reader = DratReader::new(&mut proof, None);
    let (mut batch, mut numbers) = (Batch::default(), 1..);
    while reader.read_batch(&mut batch).map_err(blame(&name))? {
        for (step, number) in batch.steps().zip(&mut numbers) {
            visit(step, Origin::new(number, step.position))?;
        }
    }
    warn(reader.warnings());
    Ok(())
}

/// Visits the steps of an LRAT or GRIT proof as they are written, and warns if it is cut off.
pub fn for_each_hinted_step(
    mut proof: Source,
    format: Format,
    until: Until,
    mut visit: impl FnMut(LratStep<'_>, Origin) -> Result<()>,
) -> Result<()> {
    let name = proof.name.clone();
    let mut reader = match format {
        Format::Grit => LratReader::grit(&mut proof),
        _ => LratReader::new(&mut proof),
    };
    for number in 1.. {
        let Some((step, position)) = reader.next_step().map_err(blame(&name))? else {
            break;
        };
        match visit(step, Origin::new(number, position)) {
            Err(error) if error.is::<BadStep>() => return Err(error.context(name)),
            outcome => outcome?,
        }
        if until == Until::EmptyClause && matches!(step, LratStep::Add { literals: [], .. }) {
            break;
        }
    }
    warn(reader.warnings());
    Ok(())
}

/// Reports warnings as a whole run does.
pub fn warn(warnings: impl IntoIterator<Item = Warning>) {
    for warning in warnings {
        let _ = Narrator.event(Event::Warning(warning));
    }
}

/// Puts the literals of a clause into `set`, in the one order that makes equal clauses equal.
pub fn as_set(literals: &[i32], set: &mut Vec<i32>) {
    set.clear();
    set.extend(literals);
    set.sort_unstable();
    set.dedup();
}

fn blame(name: &str) -> impl Fn(Error) -> anyhow::Error {
    move |error| match error {
        Error::Read { source, .. } => anyhow!(source).context(format!("cannot read {name}")),
        _ => anyhow!("{name}: {error}"),
    }
}
