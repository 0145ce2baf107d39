//! The files that a checked DRAT proof can leave behind. Any of them combine in one run.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use drat2lrat_elaborator::{Core, Encoding, Error, Literals, Moment, Proof, TrimmedDrat};

use super::Narrator;
use super::elaboration::{self, output_error};
use crate::files::{Destination, Files, Finished, Output};
use crate::judge::{Decision, Hearing};
use crate::report;

/// The outputs that the user asks for.
#[derive(Args)]
#[command(next_help_heading = "Outputs (compressed if named .gz, .xz, .zst, .bz2 or .lz4)")]
pub struct Outputs {
    /// Write the LRAT proof
    #[arg(short = 'L', long, value_name = "FILE")]
    lrat: Option<PathBuf>,

    /// Write the lemmas of the core as DRAT, with deletions as early as possible
    #[arg(short = 'l', long, value_name = "FILE")]
    lemmas: Option<PathBuf>,

    /// Write the unsatisfiable core as DIMACS
    #[arg(short = 'c', long, value_name = "FILE")]
    core: Option<PathBuf>,

    /// Write the clauses that are live where the check ends: after the proof with -f or -S,
    /// otherwise the formula
    #[arg(short = 'a', long, value_name = "FILE")]
    active: Option<PathBuf>,

    /// Write the resolution graph as TraceCheck
    #[arg(short = 'r', long, value_name = "FILE")]
    trace: Option<PathBuf>,

    /// Write -L and -l in binary
    #[arg(short = 'C', long = "binary")]
    binary_output: bool,

    /// Trim again and again until the proof stops shrinking, then write the outputs
    #[arg(short = 'O', long)]
    pub optimise: bool,

    /// In -l and -O, keep the literals that a lemma's own check did not use
    #[arg(short = 'R', long)]
    keep_literals: bool,
}

impl Outputs {
    /// Refuses any output that cannot be written.
    pub(super) fn prepare(&self, files: &mut Files) -> Result<Writer> {
        let mut prepare = |path: &Option<PathBuf>| files.optional_output(path.as_deref());
        Ok(Writer {
            core: prepare(&self.core)?,
            active: prepare(&self.active)?,
            lemmas: prepare(&self.lemmas)?,
            trace: prepare(&self.trace)?,
            lrat: prepare(&self.lrat)?,
            encoding: if self.binary_output {
                Encoding::Binary
            } else {
                Encoding::Text
            },
            finished: Vec::new(),
        })
    }

    /// What `-O` does with unused literals.
    pub(super) fn literals(&self) -> Literals {
        if self.keep_literals {
            Literals::Keep
        } else {
            Literals::Drop
        }
    }

    /// The content of `-l`, if that is asked for. Beside `-L`, both files have the same lemmas.
    pub(super) fn trimmed<'a>(&self, core: &'a Core<'a>) -> Result<Option<TrimmedDrat<'a>>> {
        let literals = match self.lrat {
            Some(_) => Literals::Keep,
            None => self.literals(),
        };
        let trimmed = (self.lemmas.is_some()).then(|| core.to_drat(literals, &Narrator));
        trimmed.transpose().map_err(elaboration::error)
    }
}

/// Fills those outputs that were asked for, one after the other.
pub(super) struct Writer {
    core: Option<Destination>,
    active: Option<Destination>,
    lemmas: Option<Destination>,
    trace: Option<Destination>,
    lrat: Option<Destination>,
    encoding: Encoding,
    finished: Vec<Finished>,
}

impl Writer {
    /// `-a`.
    pub(super) fn active(&mut self, proof: &Proof, moment: Moment) -> Result<()> {
        let output = fill(&mut self.active, |out| proof.write_active(out, moment))?;
        self.finished.extend(output);
        Ok(())
    }

    /// `-c`, `-l` and `-r`.
    pub(super) fn core(&mut self, core: &Core<'_>, drat: Option<TrimmedDrat<'_>>) -> Result<()> {
        let formula = fill(&mut self.core, |out| core.write_formula(out))?;
        let lemmas = match drat {
            Some(drat) => fill(&mut self.lemmas, |out| drat.write(out, self.encoding))?,
            None => None,
        };
        let trace = fill(&mut self.trace, |out| core.write_tracecheck(out, &Narrator))?;
        (self.finished).extend([formula, lemmas, trace].into_iter().flatten());
        Ok(())
    }

    /// `-L`.
    pub(super) fn lrat(&mut self, core: &Core<'_>) -> Result<()> {
        let write = |out: &mut Output| core.write_lrat(out, self.encoding, &Narrator);
        self.finished.extend(fill(&mut self.lrat, write)?);
        Ok(())
    }

    /// `-L`, as a copy of what a judge hears.
    pub(super) fn judged_lrat(&mut self, core: &Core<'_>, hearing: Hearing) -> Result<Decision> {
        let mut lrat = self.lrat.take().map(Destination::create).transpose()?;
        let copy = lrat.as_mut().map(|output| (output, self.encoding));
        let decision = elaboration::submit(core, hearing, copy, &Narrator)?;
        self.finished.extend(lrat.map(Output::finish).transpose()?);
        Ok(decision)
    }

    /// The outputs that have been written.
    pub(super) fn into_finished(self) -> Vec<Finished> {
        let of_core = [&self.core, &self.lemmas, &self.trace, &self.lrat];
        if of_core.iter().any(|unwritten| unwritten.is_some()) {
            report::comment("there is no core, so -c, -l, -r and -L write nothing");
        }
        self.finished
    }
}

fn fill(
    destination: &mut Option<Destination>,
    content: impl FnOnce(&mut Output) -> Result<(), Error>,
) -> Result<Option<Finished>> {
    let Some(destination) = destination.take() else {
        return Ok(None);
    };
    let mut output = destination.create()?;
    content(&mut output).map_err(|cause| output_error(cause, &output))?;
    output.finish().map(Some)
}
