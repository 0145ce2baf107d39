//! Every step of a proof again, in another encoding or with another spelling of witnesses.
//!
//! Memory is constant. A fault after the refutation is forgiven only where the formula is at hand.

use std::io::Write;

use drat2lrat_elaborator::{
    self as elaborator, Conflict, DratWriter, Encoding, Format, LratStep, LratWriter, Options,
    StepKind,
};
use tempfile::SpooledTempFile;

use super::spool::{Labelled, Spool};
use super::walk::{self, Named};
use super::witness;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::sys::temporary;

/// So many bytes of deletions may wait in memory.
const MOST_WAITING: usize = 1 << 20;

/// Among DRAT, DPR and DSR.
pub fn drat(
    proof: Named<'_>,
    formula: Option<Named<'_>>,
    (from, to): (Format, Format),
    mut writer: DratWriter<impl Write>,
    control: &Control,
) -> Result<()> {
    // Only propagation tells whether a refutation is complete. That waits until there is a fault.
    let spool = (formula.as_ref()).map(|_| Spool::create_in(&temporary::folder()));
    let mut spool = spool
        .transpose()?
        .map(|it| DratWriter::new(it, Encoding::Binary));
    let ending = walk::drat(proof, from, control, |step, origin| {
        let literals = match step.kind {
            StepKind::Delete if from != to => {
                witness::clause(from.witnesses().clause(step.literals), to)
            }
            _ => witness::lemma(step.literals, (from, to), origin)?,
        };
        if let Some(spool) = &mut spool {
            spool.step(step.kind, &literals)?;
        }
        Ok(writer.step(step.kind, &literals)?)
    })?;
    let mut is_refutation = false;
    if let Some((formula, spool)) = formula.zip(spool).filter(|_| ending.has_fault()) {
        let (name, steps) = (formula.name.clone(), spool.finish()?.read_as("the steps")?);
        let mut options = Options::default();
        options.format = to;
        let replayed = elaborator::replay(formula, steps, &options, &control.share(1), |_| Ok(()));
        let summary = replayed.map_err(|error| Error::of_elaborator(error, |_| name))?;
        is_refutation = summary.conflict != Conflict::None;
    }
    ending.accept(is_refutation, control)?;
    Ok(writer.finish().map(drop)?)
}

/// Among LRAT, LPR and LSR, or from GRIT to GRIT.
pub fn lrat(
    proof: Named<'_>,
    has_formula: bool,
    formats: (Format, Format),
    mut writer: LratWriter<impl Write>,
    control: &Control,
) -> Result<()> {
    // Deletions before the first lemma carry the id before its own, so they wait for it.
    let folder = temporary::folder();
    let action = format!("cannot write a temporary file in {}", folder.display());
    let file = Labelled::new(action, SpooledTempFile::new_in(MOST_WAITING, folder));
    let mut waiting = Some(LratWriter::new(file, Encoding::Binary, 0));
    let mut is_refutation = false;
    let ending = walk::lrat_in_pieces(proof, formats.0, control, |step, origin, is_last| {
        match (step, &mut waiting) {
            (LratStep::Delete { ids }, Some(waiting)) => waiting.delete_piece(ids, is_last)?,
            (LratStep::Delete { ids }, None) => writer.delete_piece(ids, is_last)?,
            (
                LratStep::Add {
                    id,
                    literals,
                    hints,
                },
                _,
            ) => {
                if let Some(waiting) = waiting.take() {
                    writer.set_last_id((id - 1).max(1));
                    release(waiting, &mut writer, control)?;
                }
                is_refutation |= literals.is_empty();
                let literals = &witness::lemma(literals, formats, origin)?;
                writer.step(LratStep::Add {
                    id,
                    literals,
                    hints,
                })?;
            }
        }
        Ok(())
    })?;
    ending.accept(is_refutation && has_formula, control)?;
    if let Some(waiting) = waiting {
        release(waiting, &mut writer, control)?;
    }
    Ok(writer.finish().map(drop)?)
}

fn release(
    waiting: LratWriter<Labelled<SpooledTempFile>>,
    writer: &mut LratWriter<impl Write>,
    control: &Control,
) -> Result<()> {
    let waiting = waiting.finish()?.into_reader("the first deletions")?;
    let ending = walk::lrat_in_pieces(waiting, Format::Lrat, control, |step, _, is_last| {
        if let LratStep::Delete { ids } = step {
            writer.delete_piece(ids, is_last)?;
        }
        Ok(())
    });
    ending?.accept(false, control).map(drop)
}
