//! `split`: a proof as parts of similar work, each with the formula before and after it.
//!
//! Where to cut is known only once the work of the whole proof is, and the proof may be a pipe. So a
//! first pass, the [`survey`], estimates the work and copies the steps to a temporary file in the
//! directory. A second pass, the [`cutter`], deals them out to the parts. Both keep only the live
//! formula in memory. The same inputs give the same bytes, so receipts outlive a repeated split.
//!
//! Nothing is checked here, and nothing here is trusted.

mod balance;
mod cutter;
mod earlier;
mod formula;
mod survey;

use std::path::Path;

use drat2lrat_elaborator::{Deletions, Format, Input};

use super::directory::Directory;
use crate::claim::Claim;
use crate::control::{Control, ODDITIES};
use crate::error::Result;
use crate::io::files::Files;
use crate::io::output::commit;
use crate::judge::chain::digest::{Digest, HashingReader, REFUTED};
use crate::judge::input::source::Source;
use crate::monitor::Event;
use crate::proof_format::FormatChoice;
use crate::rewrite::spool::{Draft, Spool};
use crate::rewrite::walk::{self, Named};
use crate::sys::error::Context;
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
    /// The default options for this number of parts.
    pub fn new(parts: u32) -> Self {
        SplitOptions {
            parts,
            format: None,
            deletions: Deletions::default(),
        }
    }
}

/// Writes the parts of an open claim to a directory that the caller has locked: all files, or none.
pub fn write_parts(
    mut claim: Claim<Source>,
    files: &mut Files,
    path: &Path,
    options: &SplitOptions,
    control: &Control,
) -> Result<(Split, Directory)> {
    let earlier = Directory::prepare(path, files)?;
    let mut formula = SpooledFormula::of(claim.formula, path)?;
    let mut target = (claim.target.map(|target| SpooledFormula::of(target, path))).transpose()?;
    let has_target = target.is_some();
    let last = (target.as_ref()).map_or_else(Digest::of_refuted, |it| it.digest.clone());
    let ends = [formula.digest.clone(), last];
    let format = FormatChoice::new(options.format, &claim.proof.name).confirm(&mut claim.proof);
    let (proof, deletions) = (claim.proof.into(), options.deletions);

    let (split, directory) = control.timed("splitting", || {
        if let Some(target) = &mut target {
            walk::clauses(target.read()?, Input::Target, control, |_| Ok(()))?;
        }
        let mut survey = Survey::take(formula.read()?, proof, format, deletions, path, control)?;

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
    announce(&split, options.parts, has_target, control);
    Ok((split, directory))
}

/// The second pass, and all files of the directory.
fn write(
    directory: &Directory,
    survey: &mut Survey,
    mut formula: SpooledFormula,
    target: Option<SpooledFormula>,
    control: &Control,
) -> Result<()> {
    // The manifest goes first: it is what lets a later split replace the other files.
    let mut files = vec![directory.write_manifest(control)?];
    files.extend(cutter::cut(survey, directory, control)?);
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
struct SpooledFormula {
    name: String,
    spool: Spool,
    digest: Digest,
}

impl SpooledFormula {
    fn of(source: Source, folder: &Path) -> Result<Self> {
        let (source, hashing) = HashingReader::on(source);
        let (name, mut spool) = (source.name.clone(), Spool::create_in(folder)?);
        Named::from(source).copy_to(&mut spool)?;
        let digest = hashing.finish()?;
        Ok(SpooledFormula {
            name,
            spool,
            digest,
        })
    }

    fn read(&mut self) -> Result<Named<'static>> {
        self.spool.read_as(&self.name)
    }
}

fn announce(split: &Split, parts: u32, has_target: bool, control: &Control) {
    let (lemmas, deletions, ignored) = (split.lemmas, split.deletions, split.ignored_deletions);
    control.note(format_args!(
        "split {lemmas} lemmas and {deletions} deletion steps into {parts} parts"
    ));
    if ignored > 0 {
        control.note(format_args!(
            "ignored {ignored} deletions of units and their reasons; --strict honours them"
        ));
    }
    if !split.reaches_conflict && !has_target {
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
