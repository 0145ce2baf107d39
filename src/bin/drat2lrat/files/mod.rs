//! The library's inputs and outputs, for the commands that still open files themselves.

#![allow(dead_code, reason = "commands are moving to the library")]

use std::io::{self, Read, Write};
use std::path::Path;

use anyhow::Result;
use drat2lrat::claim;
pub use drat2lrat::io::compression::Compression;
pub use drat2lrat::io::output::Finished;
use drat2lrat::io::{files, output};
pub use drat2lrat::judge::input::pipe;
pub use drat2lrat::judge::input::source::Source;

use crate::report::{self, progress};

pub struct Claim {
    pub formula: Source,
    pub proof: Source,
    pub target: Option<Source>,
}

#[derive(Default)]
pub struct Files(files::Files);

impl Files {
    pub fn input(&mut self, path: &Path) -> Result<Input> {
        let source = Source::open(claim::Input::from_argument(path), &mut self.0)?;
        Ok(Input(source, None))
    }

    pub fn claim(&mut self, formula: &Path, proof: &Path, target: Option<&Path>) -> Result<Claim> {
        let mut open =
            |path, activity| anyhow::Ok(Source::from(self.input(path)?.with_progress(activity)));
        Ok(Claim {
            formula: open(formula, "reading the formula")?,
            proof: open(proof, "reading the proof")?,
            target: (target.map(|path| open(path, "reading the target"))).transpose()?,
        })
    }

    pub fn output(&mut self, path: &Path) -> Result<Destination> {
        let output = claim::Output::from_argument(path);
        if files::is_standard_output(&output) {
            report::leave_stdout();
        }
        Ok(Destination(self.0.output(output)?))
    }

    pub fn optional_output(&mut self, path: Option<&Path>) -> Result<Option<Destination>> {
        path.map(|path| self.output(path)).transpose()
    }
}

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub struct Input(Source, Option<&'static str>);

impl Input {
    pub fn open(path: &Path) -> Result<Self> {
        Files::default().input(path)
    }

    pub fn with_progress(self, activity: &'static str) -> Self {
        Input(self.0, Some(activity))
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (count, gauge) = (self.0.read(buffer)?, self.0.gauge());
        if let Some(activity) = self.1 {
            progress::show(activity, gauge.done(), gauge.total());
        }
        Ok(count)
    }
}

impl From<Input> for Source {
    fn from(input: Input) -> Self {
        Source::new(input.name().to_owned(), input)
    }
}

pub struct Destination(output::Destination<'static>);

impl Destination {
    pub fn prepare(path: &Path) -> Result<Self> {
        Files::default().output(path)
    }

    pub fn create(self) -> Result<Output> {
        Ok(Output(self.0.create()?))
    }
}

pub struct Output(output::Sink<'static>);

impl Output {
    pub fn cannot_write(&self) -> String {
        format!("cannot write {}", self.0.name())
    }

    pub fn finish(self) -> Result<Finished> {
        Ok(self.0.finish()?)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

pub fn commit(outputs: impl IntoIterator<Item = Finished>) -> Result<()> {
    Ok(output::commit(outputs)?)
}
