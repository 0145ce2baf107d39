//! `convert`: a proof in another format or encoding.
//!
//! Nothing here is trusted, and a conversion checks only what it needs in order to go on. The
//! walks over proofs and the spools are shared with `split`, which rewrites proofs too.

mod format;
pub mod from_grit;
mod from_lrat;
mod origins;
mod spool;
mod steps;

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::Args;
use drat2lrat_elaborator::{DratWriter, Encoding, LratStep, LratWriter};

use crate::args::Common;
use crate::files::{self, Files, Source};
pub use format::Format;
use from_lrat::{ToDrat, ToGrit};
pub use origins::{Origin, OriginWriter, read_origins, trace_back};
pub use spool::{Sink, Spool, copy};
pub use steps::{
    BadStep, Formula, Until, as_set, for_each_clause, for_each_drat_step, for_each_hinted_step,
    read_formula, warn, write_formula,
};

const EXAMPLES: &str = "\
Examples:
  drat2lrat convert proof.drat proof.bin.drat --to drat --binary
  drat2lrat convert proof.lrat.xz proof.drat --to drat --cnf formula.cnf
  drat2lrat convert proof.grit - --to lrat --cnf formula.cnf";

/// The arguments of `convert`.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Convert {
    /// The proof to read, in text or binary
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// The proof to write
    #[arg(value_name = "OUT")]
    output: PathBuf,

    /// The format to read [default: what the name of IN ends in, or else drat]
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,

    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    to: Format,

    /// Write binary instead of text
    #[arg(long)]
    binary: bool,

    /// The formula, which a change of format needs
    #[arg(long, value_name = "CNF")]
    cnf: Option<PathBuf>,

    #[command(flatten)]
    common: Common,
}

impl Convert {
    /// Converts the proof.
    pub fn run(self) -> Result<()> {
        self.common.start();
        let from = (self.from.or(Format::of_name(&self.input))).unwrap_or(Format::Drat);
        let encoding = self.check_request(from)?;

        let mut files = Files::default();
        let proof = Source::from(files.input(&self.input)?.with_progress("converting"));
        let formula = (self.cnf.as_deref().map(|path| files.input(path))).transpose()?;
        let out = Sink::create(files.output(&self.output)?)?;
        let out = match formula {
            Some(formula) if from != self.to => {
                let (formula, warnings) = read_formula(formula.into())?;
                warn(warnings);
                translate(proof, (from, self.to), &formula, out, encoding)?
            }
            _ => recode(proof, from, out, encoding)?,
        };
        files::commit([out.finish()?])
    }

    /// Refuses what cannot be done, and returns the encoding to write.
    fn check_request(&self, from: Format) -> Result<Encoding> {
        ensure!(
            from != Format::Drat || self.to == Format::Drat,
            "DRAT has no hints for {}: \"drat2lrat CNF PROOF -L OUT\" finds them and writes LRAT; \
             if the input is not DRAT, name its format with --from",
            self.to
        );
        ensure!(
            from == self.to || self.cnf.is_some(),
            "converting {from} to {} needs the formula: name it with --cnf",
            self.to
        );
        match (self.binary, self.to) {
            (true, Format::Grit) => bail!("GRIT has no binary encoding: leave out --binary"),
            (true, _) => Ok(Encoding::Binary),
            (false, _) => Ok(Encoding::Text),
        }
    }
}

/// Copies every step within one format.
fn recode(proof: Source, format: Format, out: Sink, encoding: Encoding) -> Result<Sink> {
    let mut writer = match format {
        Format::Drat => {
            let mut writer = DratWriter::new(out, encoding);
            for_each_drat_step(proof, |step, _| Ok(writer.step(step.kind, step.literals)?))?;
            return Ok(writer.finish()?);
        }
        Format::Lrat => LratWriter::new(out, encoding, 1),
        Format::Grit => LratWriter::grit(out),
    };
    // In text, deletions before the first lemma carry the id before its own, so they wait for it.
    let mut waiting = Some(Vec::<Vec<u64>>::new());
    let release = |waiting: Option<Vec<Vec<u64>>>, writer: &mut LratWriter<Sink>| {
        (waiting.iter().flatten()).try_for_each(|ids| writer.step(LratStep::Delete { ids }))
    };
    for_each_hinted_step(proof, format, Until::End, |step, _| {
        if let Some(deletions) = &mut waiting {
            match step {
                LratStep::Add { id, .. } => writer.set_last_id((id - 1).max(1)),
                LratStep::Delete { ids } => {
                    deletions.push(ids.to_vec());
                    return Ok(());
                }
            }
            release(waiting.take(), &mut writer)?;
        }
        Ok(writer.step(step)?)
    })?;
    release(waiting, &mut writer)?;
    Ok(writer.finish()?)
}

/// Turns LRAT or GRIT into another format.
fn translate(
    proof: Source,
    (from, to): (Format, Format),
    formula: &Formula,
    out: Sink,
    encoding: Encoding,
) -> Result<Sink> {
    let as_lrat = |visit: &mut dyn FnMut(LratStep<'_>, Origin) -> Result<()>| match from {
        Format::Grit => from_grit::for_each_step(formula, proof, visit),
        _ => for_each_hinted_step(proof, from, Until::EmptyClause, visit),
    };
    Ok(match to {
        Format::Drat => {
            let mut drat = ToDrat::new(formula, out, encoding);
            as_lrat(&mut |step, origin| drat.step(step, origin))?;
            drat.finish()?
        }
        Format::Lrat => {
            let mut lrat = LratWriter::new(out, encoding, formula.len() as u64);
            as_lrat(&mut |step, _| Ok(lrat.step(step)?))?;
            lrat.finish()?
        }
        Format::Grit => {
            let mut grit = ToGrit::new(formula, out)?;
            as_lrat(&mut |step, origin| grit.step(step, origin))?;
            grit.finish()?
        }
    })
}
