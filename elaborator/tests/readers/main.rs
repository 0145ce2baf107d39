//! The readers and writers of all formats, through their public API.

mod detection;
mod dimacs;
mod drat;
mod frat;
mod lrat;
mod mixed;
mod round_trips;
mod suspicions;
mod trusted;
mod witnesses;

use std::io::{self, ErrorKind, Read};

use drat2lrat_elaborator::{
    Batch, DimacsReader, DratReader, DratWriter, Encoding, Error, Format, HintedBatch, HintedKind,
    HintedReader, Input, Position, StepKind, Warning,
};

type OwnedStep = (StepKind, Vec<i32>, Position);

/// All that a reader found in a file.
#[derive(Debug, PartialEq)]
struct Contents {
    steps: Vec<OwnedStep>,
    warnings: Vec<Warning>,
}

impl Contents {
    fn clauses(&self) -> Vec<Vec<i32>> {
        self.steps.iter().map(|step| step.1.clone()).collect()
    }

    fn positions(&self) -> Vec<Position> {
        self.steps.iter().map(|step| step.2).collect()
    }
}

/// Hands out bytes in pieces of a fixed size, as a pipe might.
struct Pipe<'a>(&'a [u8], usize);

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.1);
        self.0.read(&mut buffer[..length])
    }
}

/// A stream that fails at once.
struct Failing(ErrorKind);

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(self.0.into())
    }
}

fn collect(
    mut read_batch: impl FnMut(&mut Batch) -> Result<bool, Error>,
) -> Result<Vec<OwnedStep>, String> {
    let (mut batch, mut steps) = (Batch::default(), Vec::new());
    while read_batch(&mut batch).map_err(|error| error.to_string())? {
        assert_ne!(batch.steps().len(), 0);
        steps.extend(
            batch
                .steps()
                .map(|s| (s.kind, s.literals.to_vec(), s.position)),
        );
    }
    assert_eq!(batch.steps().len(), 0);
    Ok(steps)
}

fn read_formula(read: impl Read, input: Input) -> Result<Contents, String> {
    let mut reader = DimacsReader::new(read, input);
    let steps = collect(|batch| reader.read_batch(batch))?;
    let warnings = reader.warnings();
    Ok(Contents { steps, warnings })
}

fn read_proof(read: impl Read, encoding: Option<Encoding>) -> Result<Contents, String> {
    let mut reader = DratReader::new(read, encoding);
    let steps = collect(|batch| reader.read_batch(batch))?;
    let warnings = reader.warnings();
    Ok(Contents { steps, warnings })
}

/// Reads a formula whole, and byte by byte, which keeps the fast path out. Both must agree.
fn formula(bytes: impl AsRef<[u8]>) -> Result<Contents, String> {
    let whole = read_formula(bytes.as_ref(), Input::Formula);
    assert_eq!(whole, read_formula(Pipe(bytes.as_ref(), 1), Input::Formula));
    whole
}

/// The same for a proof, in the encoding that is detected.
fn proof(bytes: impl AsRef<[u8]>) -> Result<Contents, String> {
    let whole = read_proof(bytes.as_ref(), None);
    assert_eq!(whole, read_proof(Pipe(bytes.as_ref(), 1), None));
    whole
}

/// A step with an id: its kind, id, literals, hints and place.
type OwnedHinted = (HintedKind, u64, Vec<i32>, Vec<i64>, Position);

/// All that a reader found in a proof with ids.
#[derive(Debug, PartialEq)]
struct Hinted {
    steps: Vec<OwnedHinted>,
    warnings: Vec<Warning>,
    error: Option<String>,
}

fn read_hinted(read: impl Read, format: Format) -> Hinted {
    let mut reader = HintedReader::new(read, format, None);
    let (mut batch, mut steps) = (HintedBatch::default(), Vec::new());
    let error = loop {
        match reader.read_batch(&mut batch) {
            Ok(true) => assert_ne!(batch.steps().len(), 0),
            end => break end.err().map(|error| error.to_string()),
        }
        for s in batch.steps() {
            steps.push((s.kind, s.id, s.literals.into(), s.hints.into(), s.position));
        }
    };
    assert!(!reader.read_batch(&mut batch).unwrap());
    Hinted {
        steps,
        warnings: reader.warnings(),
        error,
    }
}

/// Reads a proof with ids whole, and byte by byte. Both must agree.
fn hinted(bytes: impl AsRef<[u8]>, format: Format) -> Hinted {
    let whole = read_hinted(bytes.as_ref(), format);
    assert_eq!(whole, read_hinted(Pipe(bytes.as_ref(), 1), format));
    whole
}

fn encode(steps: &[(StepKind, Vec<i32>)], encoding: Encoding) -> Vec<u8> {
    let mut writer = DratWriter::new(Vec::new(), encoding);
    for (kind, literals) in steps {
        writer.step(*kind, literals).unwrap();
    }
    writer.finish().unwrap()
}

#[track_caller]
fn assert_refused(result: Result<Contents, String>, start: &str) {
    let message = result.expect_err("the input should be refused");
    assert!(message.starts_with(start), "{message}");
}
