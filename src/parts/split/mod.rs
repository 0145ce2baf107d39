//! `split`: a proof as parts of similar work, each with the formula before and after it.
//!
//! Where to cut is known only once all the work is, and the proof may be a pipe. So a first pass
//! surveys it and spools its steps into the directory, and a second cuts them. Both keep only the
//! live formula. The same inputs give the same bytes, so receipts outlive a repeated split.
//!
//! Nothing is checked here, and nothing here is trusted.

mod cutter;
mod drat;
mod earlier;
mod lines;
mod lrat;
mod plan;
mod survey;

use std::path::Path;

use drat2lrat_elaborator::{Deletions, Format, Input};

use super::directory::{Directory, check_count};
use crate::claim::Claim;
use crate::control::{Control, ODDITIES};
use crate::error::{Error, Result};
use crate::io::files::Files;
use crate::io::output::commit;
use crate::judge::chain::Ends;
use crate::judge::chain::digest::{Digest, REFUTED, Tap};
use crate::judge::input::source::Source;
use crate::judge::open;
use crate::monitor::Event;
use crate::rewrite::spool::{Draft, Spool};
use crate::rewrite::walk::{self, Named};
use crate::sys::error::Context;
use crate::verify::options::{Options, for_elaborator};
use cutter::Cutter;
pub use survey::Split;
use survey::Survey;

/// How a proof is split.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SplitOptions {
    /// Into how many parts, from 1 to [`MOST_PARTS`](super::directory::MOST_PARTS).
    pub parts: u32,
    /// The format of the proof. By default its name tells, or else it is DRAT.
    pub format: Option<Format>,
    /// Which deletions of DRAT, DPR and DSR count. In the other formats all do.
    pub deletions: Deletions,
}

impl SplitOptions {
    /// So many parts.
    pub fn new(parts: u32) -> Self {
        SplitOptions {
            parts,
            format: None,
            deletions: Deletions::default(),
        }
    }
}

/// Writes the parts of a proof to `directory`: all files, or none. They replace an earlier split.
///
/// # Errors
///
/// If an input cannot be read or is malformed, the claim has assumptions, a step of GRIT cannot
/// become LRAT, or the directory cannot be written or holds files of the same names.
pub fn split(
    claim: Claim,
    directory: &Path,
    options: &SplitOptions,
    control: &Control,
) -> Result<Split> {
    control.run(|| {
        let opened = Opened::new(claim, options, control)?;
        Ok(opened.split(directory, options, control)?.0)
    })
}

/// A claim that is ready to be split.
pub struct Opened {
    claim: Claim<Source>,
    files: Files,
    /// What the option or the name says.
    pub format: Format,
}

impl Opened {
    pub fn new(claim: Claim, options: &SplitOptions, control: &Control) -> Result<Self> {
        check_count(options.parts).map_err(Error::Usage)?;
        if !claim.assumptions.is_empty() {
            let refusal = "parts take no assumptions: their receipts know only the formula's file";
            return Err(Error::Usage(refusal.to_owned()));
        }
        let mut files = Files::new(control.stop());
        let claim = open::open(claim, &mut files, control)?;
        let named = open::format_of_name(&claim.proof.name);
        let format = options.format.or(named).unwrap_or_default();
        Ok(Opened {
            claim,
            files,
            format,
        })
    }

    /// Also returns the digests of the formula and the target, which may be pipes that cannot be
    /// read again.
    pub fn split(
        mut self,
        path: &Path,
        options: &SplitOptions,
        control: &Control,
    ) -> Result<(Split, Directory, Ends)> {
        let earlier = Directory::prepare(path, &mut self.files)?;
        let mut formula = Kept::of(self.claim.formula, path)?;
        let mut target = (self.claim.target.map(|target| Kept::of(target, path))).transpose()?;
        let ends = Ends {
            formula: formula.digest.clone(),
            target: target.as_ref().map(|target| target.digest.clone()),
        };
        let format = open::settle_format(&mut self.claim.proof, options.format);
        let (proof, deletions) = (self.claim.proof.into(), options.deletions);

        let (split, directory) = control.timed("splitting", || {
            if let Some(target) = &mut target {
                walk::clauses(target.read()?, Input::Target, control, |_| Ok(()))?;
            }
            let mut survey = Survey::start(path)?;
            if format.is_certificate() || format == Format::Grit {
                lrat::survey(formula.read()?, proof, format, &mut survey, control)?;
            } else {
                let mut settings = for_elaborator(&Options::default(), format, control)?;
                settings.deletions = deletions;
                drat::survey(formula.read()?, proof, &settings, &mut survey, control)?;
            }

            let directory = Directory::new(path, options.parts, survey.split.format);
            let quiet = &control.share(1);
            if let Some(earlier) = earlier.filter(|earlier| earlier.is_cut_unlike(&directory))
                && let Ok(true) = earlier::is_under_way(&earlier, &ends, quiet)
                && let Ok(true) = earlier::has_steps(&earlier, &mut survey, deletions, quiet)
            {
                return Ok((survey.split, earlier));
            }
            write(&directory, &mut survey, formula, target, control)?;
            Result::<_>::Ok((survey.split, directory))
        })?;
        announce(&split, options.parts, &ends, control);
        Ok((split, directory, ends))
    }
}

/// The second pass, and all files of the directory.
fn write(
    directory: &Directory,
    survey: &mut Survey,
    mut formula: Kept,
    target: Option<Kept>,
    control: &Control,
) -> Result<()> {
    // The manifest goes first: it is what lets a later split replace the other files.
    let mut files = vec![directory.write_manifest(control)?];
    let (steps, origins) = survey.read()?;
    let cutter = Cutter::start(
        directory,
        survey.plan.ends(directory.count),
        origins,
        control,
    )?;
    files.extend(match directory.format.is_certificate() {
        true => lrat::cut(formula.read()?, steps, cutter)?,
        false => drat::cut(steps, survey.originals, cutter)?,
    });
    let last = match target {
        Some(mut target) => target.read()?,
        None => Named::new("the empty clause", REFUTED.as_bytes()),
    };
    for (after, content) in [(0, formula.read()?), (directory.count, last)] {
        let mut file = Draft::create(&directory.formula(after), control)?;
        content.copy_to(&mut file)?;
        files.push(file.finish()?);
    }
    commit(files)?;
    let name = directory.path().display();
    Ok((directory.remove_leftovers()).context(|| format!("cannot tidy {name}"))?)
}

/// A formula of the user's that can be read many times.
struct Kept {
    name: String,
    spool: Spool,
    digest: Digest,
}

impl Kept {
    fn of(source: Source, folder: &Path) -> Result<Self> {
        let (source, tap) = Tap::on(source);
        let (name, mut spool) = (source.name.clone(), Spool::create_in(folder)?);
        Named::from(source).copy_to(&mut spool)?;
        let digest = tap.finish()?;
        Ok(Kept {
            name,
            spool,
            digest,
        })
    }

    fn read(&mut self) -> Result<Named<'static>> {
        self.spool.read_as(&self.name)
    }
}

fn announce(split: &Split, parts: u32, ends: &Ends, control: &Control) {
    let (lemmas, deletions, ignored) = (split.lemmas, split.deletions, split.ignored_deletions);
    control.note(format_args!(
        "split {lemmas} lemmas and {deletions} deletion steps into {parts} parts"
    ));
    if ignored > 0 {
        control.note(format_args!(
            "ignored {ignored} deletions of units and their reasons; --strict honours them"
        ));
    }
    if !split.reaches_conflict && ends.target.is_none() {
        let warning = "the proof reaches no conflict, so its last part will fail";
        control.warn(ODDITIES, warning);
    }
    control.event(Event::Split {
        parts,
        lemmas,
        deletions,
        ignored_deletions: ignored,
    });
}
