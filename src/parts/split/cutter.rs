//! Deals the steps out to the parts, and writes the files of each.

use std::io::{self, Write};
use std::mem;

use drat2lrat_elaborator::{DimacsWriter, Format, Header};

use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::output::Finished;
use crate::parts::directory::Directory;
use crate::rewrite::clauses::{self, LiveClauses};
use crate::rewrite::origins::{Origin, OriginWriter};
use crate::rewrite::spool::Draft;

/// Writes the steps of one part.
pub trait PartWriter: Sized {
    /// Whether the formulas between the parts have their literals in ascending order.
    const SORTS_CLAUSES: bool;

    fn start(file: Draft<'static>, format: Format, clauses: u64) -> Self;
    fn finish(self) -> io::Result<Draft<'static>>;
}

/// The caller announces each step, applies it to `live`, and writes it to `writer`.
pub struct Cutter<'a, W, O> {
    pub live: LiveClauses,
    pub writer: W,
    directory: &'a Directory,
    /// The part that is being written.
    part: u32,
    work_done: u64,
    /// The work that is done at the end of each part.
    ends: Vec<u64>,
    /// The origins of the steps to come.
    origins: O,
    part_origins: OriginWriter<Draft<'static>>,
    finished: Vec<Finished>,
    control: &'a Control,
}

impl<'a, W: PartWriter, O: Iterator<Item = Origin>> Cutter<'a, W, O> {
    pub fn start(
        directory: &'a Directory,
        live: LiveClauses,
        ends: Vec<u64>,
        origins: O,
        control: &'a Control,
    ) -> Result<Self> {
        let proof = Draft::create(&directory.proof(1), control)?;
        Ok(Cutter {
            writer: W::start(proof, directory.format, live.count()),
            live,
            directory,
            part: 1,
            work_done: 0,
            ends,
            origins,
            part_origins: OriginWriter::new(Draft::create(&directory.origins(1), control)?),
            finished: Vec::new(),
            control,
        })
    }

    /// Moves on to the part in which the next step's work ends. So the last lemma is in the last
    /// part, and deletions, which are no work, stay with the lemma before them.
    pub fn before_step(&mut self, work: u64) -> Result<()> {
        self.work_done += work;
        while self.part < self.directory.count && self.work_done > self.ends[self.part as usize - 1]
        {
            self.cut()?;
        }
        let damaged = || {
            Error::io(
                "cannot read a temporary file",
                io::ErrorKind::InvalidData.into(),
            )
        };
        let origin = self.origins.next().ok_or_else(damaged)?;
        if origin.number.is_multiple_of(1 << 12) {
            let total = self.ends.last().copied();
            (self.control).progress("writing the parts", self.work_done, total)?;
        }
        Ok(self.part_origins.write(origin)?)
    }

    /// Writes the parts that are left, and returns all files but the first and last formula.
    pub fn finish(mut self) -> Result<Vec<Finished>> {
        while self.part < self.directory.count {
            self.cut()?;
        }
        for file in [self.writer.finish()?, self.part_origins.into_inner()] {
            self.finished.push(file.finish()?);
        }
        Ok(self.finished)
    }

    fn cut(&mut self) -> Result<()> {
        self.control.proceed()?;
        let (directory, create) = (self.directory, |path: &_| Draft::create(path, self.control));
        let mut formula = create(&directory.formula(self.part))?;
        let mut live = self.live.renumber();
        if W::SORTS_CLAUSES {
            live.iter_mut().for_each(|clause| clauses::sort(clause));
        }
        write_formula(&live, &mut formula)?;
        self.part += 1;
        let proof = create(&directory.proof(self.part))?;
        let proof = W::start(proof, directory.format, self.live.count());
        let proof = mem::replace(&mut self.writer, proof).finish()?;
        let origins = OriginWriter::new(create(&directory.origins(self.part))?);
        let origins = mem::replace(&mut self.part_origins, origins).into_inner();
        for file in [formula, proof, origins] {
            self.finished.push(file.finish()?);
        }
        Ok(())
    }
}

/// Writes clauses as DIMACS, under a header with their true counts.
fn write_formula(clauses: &[&mut Box<[i32]>], out: impl Write) -> io::Result<()> {
    let literals = clauses.iter().flat_map(|clause| clause.iter());
    let header = Header {
        variables: (literals.map(|lit| lit.unsigned_abs()).max()).map_or(0, u64::from),
        clauses: clauses.len() as u64,
    };
    let mut writer = DimacsWriter::new(out, header);
    clauses.iter().try_for_each(|c| writer.clause(c))?;
    writer.finish().map(drop)
}
