//! Deals the steps out to parts of similar work, and writes the files of each.

use std::io;
use std::mem;

use anyhow::{Context, Result};

use crate::convert::{Origin, OriginWriter, Sink};
use crate::files::Finished;
use crate::parts::create;
use crate::parts::directory::Directory;
use crate::report::progress;

/// Follows the live formula through a proof, and writes its steps to the current part.
pub trait Replay {
    /// Writes the live formula, and sends the steps from here on to `next`. Returns the part that
    /// this ends.
    fn cut(&mut self, formula: &mut Sink, next: Sink) -> io::Result<Sink>;

    /// Returns the last part.
    fn finish(self) -> io::Result<Sink>;
}

/// Decides where parts end.
pub struct Cutter<'a> {
    directory: &'a Directory,
    /// The part that is being written.
    part: u32,
    work_done: u64,
    total_work: u64,
    /// The origins of the steps to come.
    origins: Box<dyn Iterator<Item = Origin> + 'a>,
    part_origins: OriginWriter<Sink>,
    finished: Vec<Finished>,
}

impl<'a> Cutter<'a> {
    /// Starts on the first part, and returns the file for its steps.
    pub fn start(
        directory: &'a Directory,
        total_work: u64,
        origins: impl Iterator<Item = Origin> + 'a,
    ) -> Result<(Self, Sink)> {
        let cutter = Cutter {
            directory,
            part: 1,
            work_done: 0,
            total_work,
            origins: Box::new(origins),
            part_origins: OriginWriter::new(create(&directory.origins(1))?),
            finished: Vec::new(),
        };
        Ok((cutter, create(&directory.proof(1))?))
    }

    /// Moves on to the part in which the next step's work ends. So the last lemma is in the last
    /// part, and deletions, which are no work, stay with the lemma before them.
    pub fn before_step(&mut self, work: u64, replay: &mut impl Replay) -> Result<()> {
        self.work_done += work;
        let parts = self.directory.manifest.parts;
        let share = |work: u64, count: u32| u128::from(work) * u128::from(count);
        while self.part < parts && share(self.work_done, parts) > share(self.total_work, self.part)
        {
            self.cut(replay)?;
        }
        progress::show("writing the parts", self.work_done, Some(self.total_work));
        let origin = self.origins.next();
        Ok((self.part_origins).write(origin.context("a temporary file was damaged")?)?)
    }

    /// Writes the parts that are left, and returns all files but the first and last formula.
    pub fn finish(mut self, mut replay: impl Replay) -> Result<Vec<Finished>> {
        while self.part < self.directory.manifest.parts {
            self.cut(&mut replay)?;
        }
        self.finished.push(replay.finish()?.finish()?);
        self.finished.push(self.part_origins.into_inner().finish()?);
        Ok(self.finished)
    }

    fn cut(&mut self, replay: &mut impl Replay) -> Result<()> {
        let mut formula = create(&self.directory.formula(self.part))?;
        self.part += 1;
        let proof = replay.cut(&mut formula, create(&self.directory.proof(self.part))?)?;
        let origins = OriginWriter::new(create(&self.directory.origins(self.part))?);
        let origins = mem::replace(&mut self.part_origins, origins).into_inner();
        for file in [formula, proof, origins] {
            self.finished.push(file.finish()?);
        }
        Ok(())
    }
}
