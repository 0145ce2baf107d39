//! Deals the steps out to the parts, and writes the files of each.

use std::io::{self, ErrorKind};
use std::mem;

use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::output::Finished;
use crate::parts::directory::Directory;
use crate::rewrite::origins::{Origin, OriginWriter};
use crate::rewrite::spool::Draft;

/// Follows the live formula through a proof, and writes its steps to the current part.
pub trait PartWriter {
    /// Writes the live formula, and sends the steps from here on to `next`. Returns the part that
    /// this ends.
    fn cut(&mut self, formula: &mut Draft<'_>, next: Draft<'static>) -> Result<Draft<'static>>;

    /// Returns the last part.
    fn finish(self) -> io::Result<Draft<'static>>;
}

/// Ends each part when its work is done.
pub struct Cutter<'a> {
    pub directory: &'a Directory,
    pub control: &'a Control,
    /// The part that is being written.
    part: u32,
    work_done: u64,
    /// The work that is done at the end of each part.
    ends: Vec<u64>,
    /// The origins of the steps to come.
    origins: Box<dyn Iterator<Item = Origin> + 'a>,
    part_origins: OriginWriter<Draft<'static>>,
    finished: Vec<Finished>,
}

impl<'a> Cutter<'a> {
    /// Starts on the first part, and returns the file for its steps.
    pub fn start(
        directory: &'a Directory,
        ends: Vec<u64>,
        origins: impl Iterator<Item = Origin> + 'a,
        control: &'a Control,
    ) -> Result<(Self, Draft<'static>)> {
        let cutter = Cutter {
            directory,
            control,
            part: 1,
            work_done: 0,
            ends,
            origins: Box::new(origins),
            part_origins: OriginWriter::new(Draft::create(&directory.origins(1), control)?),
            finished: Vec::new(),
        };
        Ok((cutter, Draft::create(&directory.proof(1), control)?))
    }

    /// Moves on to the part in which the next step's work ends. So the last lemma is in the last
    /// part, and deletions, which are no work, stay with the lemma before them.
    pub fn before_step(&mut self, work: u64, writer: &mut impl PartWriter) -> Result<()> {
        self.work_done += work;
        while self.part < self.directory.count && self.work_done > self.ends[self.part as usize - 1]
        {
            self.cut(writer)?;
        }
        let origin =
            (self.origins.next()).ok_or_else(|| unreadable(ErrorKind::InvalidData.into()))?;
        if origin.number.is_multiple_of(1 << 12) {
            let total = self.ends.last().copied();
            (self.control).progress("writing the parts", self.work_done, total)?;
        }
        Ok(self.part_origins.write(origin)?)
    }

    /// Writes the parts that are left, and returns all files but the first and last formula.
    pub fn finish(mut self, mut writer: impl PartWriter) -> Result<Vec<Finished>> {
        while self.part < self.directory.count {
            self.cut(&mut writer)?;
        }
        for file in [writer.finish()?, self.part_origins.into_inner()] {
            self.finished.push(file.finish()?);
        }
        Ok(self.finished)
    }

    fn cut(&mut self, writer: &mut impl PartWriter) -> Result<()> {
        self.control.proceed()?;
        let (directory, create) = (self.directory, |path: &_| Draft::create(path, self.control));
        let mut formula = create(&directory.formula(self.part))?;
        self.part += 1;
        let proof = writer.cut(&mut formula, create(&directory.proof(self.part))?)?;
        let origins = OriginWriter::new(create(&directory.origins(self.part))?);
        let origins = mem::replace(&mut self.part_origins, origins).into_inner();
        for file in [formula, proof, origins] {
            self.finished.push(file.finish()?);
        }
        Ok(())
    }
}

/// The error for a spool of the first pass that the second cannot read.
pub fn unreadable(cause: io::Error) -> Error {
    Error::io("cannot read a temporary file", cause)
}
