//! `split`: a proof as parts of similar work, each with the formula before and after it.
//!
//! Where to cut is known only once all the work is, and the proof may be a pipe. So a first pass
//! surveys it and spools its steps into the directory, and a second cuts them. Both keep only the
//! live formula. The same inputs give the same bytes, so receipts outlive a repeated split.
//!
//! Nothing is checked here, and nothing here is trusted.

mod cutter;
mod drat;
mod forward;
mod live;
mod lrat;

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use drat2lrat_elaborator::{Input, StepKind};

use super::digest::Tap;
use super::directory::{Directory, REFUTED, Steps, parse_count};
use super::join::Ends;
use super::{create, json_file};
use crate::args::Common;
use crate::convert::{
    Format, Origin, OriginWriter, Spool, copy, for_each_clause, read_origins, warn,
};
use crate::files::{self, Files, Source};
use crate::report;
use cutter::Cutter;
use forward::Reasons;

const EXAMPLES: &str = "\
Examples:
  drat2lrat split formula.cnf proof.drat --parts 3 --out parts
  for i in 1 2 3; do drat2lrat check-part parts $i; done
  drat2lrat join formula.cnf parts";

/// The arguments of `split`.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Split {
    /// The formula, in DIMACS
    #[arg(value_name = "CNF")]
    formula: PathBuf,

    /// The proof, in text or binary
    #[arg(value_name = "PROOF", default_value = "-")]
    proof: PathBuf,

    /// Cut the proof into K parts
    #[arg(long, value_name = "K", value_parser = parse_count)]
    parts: u32,

    /// Write the parts to this directory
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    /// The format of the proof [default: what its name ends in, or else drat]
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,

    /// Prove a reduction to this formula instead of a refutation
    #[arg(long, value_name = "CNF")]
    target: Option<PathBuf>,

    /// Honour every deletion, also of units and their reasons
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    common: Common,
}

impl Split {
    /// Writes the parts.
    pub fn run(self) -> Result<()> {
        self.common.start();
        let request = Request {
            formula: &self.formula,
            proof: &self.proof,
            target: self.target.as_deref(),
            from: self.from,
            strict: self.strict,
        };
        request.split(self.parts, &self.out).map(drop)
    }
}

/// What to split.
pub struct Request<'a> {
    pub formula: &'a Path,
    pub proof: &'a Path,
    pub target: Option<&'a Path>,
    pub from: Option<Format>,
    /// Whether a DRAT proof's every deletion is honoured.
    pub strict: bool,
}

impl Request<'_> {
    /// Writes all files of the directory, or none. Also returns the digests of the user's formula
    /// and target, which may be pipes that cannot be read again.
    pub fn split(&self, parts: u32, out: &Path) -> Result<(Directory, Ends)> {
        let format = (self.from.or(Format::of_name(self.proof))).unwrap_or(Format::Drat);
        let steps = match format {
            Format::Drat => Steps::Drat,
            Format::Lrat | Format::Grit => Steps::Lrat,
        };
        let claim = Files::default().claim(self.formula, self.proof, self.target)?;
        let inputs = Vec::from_iter([self.formula, self.proof].into_iter().chain(self.target));
        let directory = Directory::prepare(out, parts, steps, &inputs)?;

        let (formula, formula_tap) = Tap::on(claim.formula);
        let (target, target_tap) = claim.target.map(Tap::on).unzip();
        let formula = Kept::of(formula, out)?;
        let target = target.map(|target| Kept::of(target, out)).transpose()?;
        let ends = Ends {
            formula: formula_tap.finish()?,
            target: target_tap.map(Tap::finish).transpose()?,
        };
        let write = || self.write(&directory, formula, (claim.proof, format), target);
        report::timed("splitting", write)?.report(&directory, ends.target.is_some());
        Ok((directory, ends))
    }

    fn write(
        &self,
        directory: &Directory,
        mut formula: Kept,
        (proof, format): (Source, Format),
        mut target: Option<Kept>,
    ) -> Result<Tally> {
        if let Some(target) = &mut target {
            warn(for_each_clause(target.read()?, Input::Target, |_| {})?);
        }
        let mut spool = Spool::create_in(directory.path())?;
        let mut survey = Survey {
            origins: OriginWriter::new(Spool::create_in(directory.path())?),
            tally: Tally::default(),
        };
        if format == Format::Drat {
            let reasons = if self.strict {
                Reasons::Delete
            } else {
                Reasons::Keep
            };
            drat::survey(formula.read()?, proof, reasons, &mut spool, &mut survey)?;
        } else {
            lrat::survey(formula.read()?, proof, format, &mut spool, &mut survey)?;
        }

        let origins = read_origins(survey.origins.into_inner().read_as("the origins")?);
        let cutter = Cutter::start(directory, survey.tally.work, origins)?;
        let steps = spool.read_as("the spooled proof")?;
        // The manifest goes first: it is what lets a later split replace the other files.
        let mut files = vec![json_file(&directory.manifest_file(), &directory.manifest)?];
        files.extend(match directory.manifest.format {
            Steps::Drat => drat::cut(formula.read()?, steps, cutter)?,
            Steps::Lrat => lrat::cut(formula.read()?, steps, cutter)?,
        });
        let end = match &mut target {
            Some(target) => target.read()?,
            None => Source::new("the empty clause", REFUTED.as_bytes()),
        };
        for (after, content) in [(0, formula.read()?), (directory.manifest.parts, end)] {
            let mut file = create(&directory.formula(after))?;
            copy(content, &mut file)?;
            files.push(file.finish()?);
        }
        files::commit(files)?;
        let name = directory.path().display();
        (directory.remove_leftovers()).with_context(|| format!("cannot tidy {name}"))?;
        Ok(survey.tally)
    }
}

/// A formula of the user's that can be read many times.
struct Kept {
    name: String,
    spool: Spool,
}

impl Kept {
    fn of(source: Source, folder: &Path) -> Result<Self> {
        let (name, mut spool) = (source.name.clone(), Spool::create_in(folder)?);
        copy(source, &mut spool)?;
        Ok(Kept { name, spool })
    }

    fn read(&mut self) -> Result<Source> {
        self.spool.read_as(&self.name)
    }
}

/// What the first pass notes of the steps that it spools.
struct Survey {
    origins: OriginWriter<Spool>,
    tally: Tally,
}

impl Survey {
    fn count(&mut self, kind: StepKind, work: u64, origin: Origin) -> io::Result<()> {
        match kind {
            StepKind::Add => self.tally.lemmas += 1,
            StepKind::Delete => self.tally.deletions += 1,
        }
        self.tally.work += work;
        self.origins.write(origin)
    }
}

#[derive(Default)]
struct Tally {
    lemmas: u64,
    deletions: u64,
    ignored_deletions: u64,
    work: u64,
    /// Whether the proof claims to reach a conflict.
    refutes: bool,
}

impl Tally {
    fn report(&self, directory: &Directory, has_target: bool) {
        let (lemmas, deletions, ignored) = (self.lemmas, self.deletions, self.ignored_deletions);
        let parts = directory.manifest.parts;
        report::comment(format_args!(
            "split {lemmas} lemmas and {deletions} deletion steps into {parts} parts"
        ));
        if ignored > 0 {
            report::comment(format_args!(
                "ignored {ignored} deletions of units and their reasons; --strict honours them"
            ));
        }
        if !self.refutes && !has_target {
            let warning = "the proof reaches no conflict, so its last part will fail";
            report::warning("oddities in the input", warning);
        }
        report::field("parts", parts);
        report::field("lemmas", lemmas);
        report::field("deletions", deletions);
        report::field("ignored_deletions", ignored);
    }
}
