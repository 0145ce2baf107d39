//! The way from a source of steps to the forward pass.
//!
//! With two threads, one parses and normalises while the other matches deletions and propagates.

use std::sync::mpsc;
use std::thread;

use super::normalise::{Normalised, Normaliser, Written};
use super::pass::Pass;
use crate::data::lit::Var;
use crate::interface::error::Error;
use crate::interface::error::Input;
use crate::interface::monitor::Event;
use crate::interface::warning::Warning;
use crate::problem::Suspicion;
use crate::step::Format;
use crate::step::{Entry, Position, Step, StepKind};

/// How many batches the parser may be ahead.
const QUEUE: usize = 4;

/// How many literals and steps make a batch of steps that come one by one.
const BATCH: usize = 1 << 14;

/// Events travel with the batches, so that the monitor hears everything in the order of the input.
pub(super) enum Message {
    /// The batches from here on belong to this input. The first ones are the formula's.
    Start(Input, Format),
    Batch(Normalised),
    Event(Event),
    /// Asks for the variables that nothing live holds, with their names.
    Unused(mpsc::Sender<Vec<(Var, u32)>>),
    EndOfProof {
        bytes: u64,
        suspicion: Option<Suspicion>,
        /// What kept the reader from going on. After a conflict, that is only worth a warning.
        trouble: Option<Error>,
    },
}

/// Takes a message, and may hand back the buffers of an earlier batch.
type Sink<'a> = dyn FnMut(Message) -> Result<Option<Normalised>, Error> + 'a;

/// Runs `source` on a thread of its own, if the options allow one and the system grants it.
pub(super) fn beside(
    pass: &mut Pass,
    source: impl FnOnce(&mut Feed) -> Result<(), Error> + Send,
) -> Result<(), Error> {
    let format = pass.summary.format;
    let mut source = Some(source);
    if pass.options.threads > 1 {
        thread::scope(|scope| {
            let (full, arriving) = mpsc::sync_channel(QUEUE);
            let (spent, returning) = mpsc::channel();
            let source = &mut source;
            let parser = thread::Builder::new().spawn_scoped(scope, move || {
                source.take().map_or(Ok(()), |source| {
                    Feed::run(format, source, &mut |message| {
                        full.send(message).or(Err(Error::Cancelled))?;
                        Ok(returning.try_recv().ok())
                    })
                })
            });
            let Ok(parser) = parser else {
                return Ok(());
            };
            for message in arriving {
                if let Some(batch) = deliver(pass, message)? {
                    // The parser may have finished, and then needs no more buffers.
                    let _ = spent.send(batch);
                }
            }
            parser
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })?;
    }
    source.map_or(Ok(()), |source| here(pass, source))
}

/// Runs `source` on the calling thread.
pub(super) fn here(
    pass: &mut Pass,
    source: impl FnOnce(&mut Feed) -> Result<(), Error>,
) -> Result<(), Error> {
    let format = pass.summary.format;
    Feed::run(format, source, &mut |message| deliver(pass, message))
}

/// Acts on a message, and hands back its buffers.
fn deliver(pass: &mut Pass, message: Message) -> Result<Option<Normalised>, Error> {
    match message {
        Message::Batch(batch) => return pass.take(&batch).map(|()| Some(batch)),
        Message::Start(input, format) => pass.start(input, format)?,
        // Only a source that has failed no longer waits for the answer.
        Message::Unused(answer) => _ = answer.send(pass.unused_variables()),
        Message::Event(event) => pass.event(event)?,
        Message::EndOfProof {
            bytes,
            suspicion,
            trouble,
        } => {
            (pass.summary.bytes_read, pass.summary.suspicion) = (bytes, suspicion);
            match trouble {
                Some(error) if !pass.has_refutation() => return Err(error),
                Some(error) => pass.event(Event::Warning(Warning::AfterRefutation {
                    cause: error.to_string(),
                }))?,
                None => {}
            }
        }
    }
    Ok(None)
}

/// The source's end of the pipeline.
pub(crate) struct Feed<'a, 'b> {
    format: Format,
    normaliser: Normaliser,
    /// The batch that is being filled.
    open: Normalised,
    /// With so many variables in use, those that have died are to be used again.
    pub(super) variable_limit: usize,
    sink: &'a mut Sink<'b>,
}

impl Feed<'_, '_> {
    fn run(
        format: Format,
        source: impl FnOnce(&mut Feed) -> Result<(), Error>,
        sink: &mut Sink,
    ) -> Result<(), Error> {
        let mut feed = Feed {
            format,
            normaliser: Normaliser::new(),
            open: Normalised::default(),
            variable_limit: usize::MAX,
            sink,
        };
        source(&mut feed)?;
        feed.flush()
    }

    /// Goes on to the next input. The formula comes first without being announced.
    pub(crate) fn start(&mut self, input: Input) -> Result<(), Error> {
        self.send(Message::Start(input, self.format))?;
        let format = if input == Input::Proof {
            self.format
        } else {
            Format::Drat
        };
        self.normaliser.witnesses = format.witnesses();
        Ok(())
    }

    pub(super) fn start_proof(&mut self, format: Format) -> Result<(), Error> {
        self.format = format;
        self.start(Input::Proof)
    }

    /// Sends a message, after the steps that were gathered before it.
    pub(super) fn send(&mut self, message: Message) -> Result<(), Error> {
        self.flush()?;
        (self.sink)(message).map(drop)
    }

    pub(super) fn event(&mut self, event: Event) -> Result<(), Error> {
        self.send(Message::Event(event))
    }

    pub(super) fn warnings(&mut self, warnings: Vec<Warning>) -> Result<(), Error> {
        let mut events = warnings.into_iter().map(Event::Warning);
        events.try_for_each(|event| self.event(event))
    }

    /// Sends the batch that `fill` makes. Passes on its answer: whether there may be more.
    pub(super) fn batch(
        &mut self,
        fill: impl FnOnce(&mut Written) -> Result<bool, Error>,
    ) -> Result<bool, Error> {
        let more = fill(&mut self.open.written).inspect_err(|_| self.open.written.clear())?;
        self.flush()?;
        if self.variables_in_use() >= self.variable_limit {
            let (question, answer) = mpsc::channel();
            self.send(Message::Unused(question))?;
            self.normaliser
                .forget(answer.recv().or(Err(Error::Cancelled))?);
            self.variable_limit = self.variable_limit.max(2 * self.variables_in_use());
        }
        Ok(more)
    }

    fn variables_in_use(&self) -> usize {
        self.normaliser.variables - self.normaliser.spare.len()
    }

    fn flush(&mut self) -> Result<(), Error> {
        if !self.open.written.is_empty() {
            let mut batch = std::mem::take(&mut self.open);
            self.normaliser.normalise(&mut batch)?;
            self.open = (self.sink)(Message::Batch(batch))?.unwrap_or_default();
            self.open.written.clear();
        }
        Ok(())
    }

    /// Adds a unit clause for each literal.
    pub(super) fn assume(&mut self, literals: &[i32]) -> Result<(), Error> {
        let mut units = literals.iter().map(|&literal| [literal]);
        units.try_for_each(|unit| self.spell(StepKind::Add, unit, Position::Line(0)))
    }

    pub(crate) fn step(&mut self, step: Step) -> Result<(), Error> {
        self.spell(step.kind, step.literals.iter().copied(), step.position)
    }

    /// Takes a step whose literals need not lie in a slice.
    pub(crate) fn spell(
        &mut self,
        kind: StepKind,
        literals: impl IntoIterator<Item = i32>,
        position: Position,
    ) -> Result<(), Error> {
        let batch = self.open.written.plain();
        let start = batch.literals.len();
        batch.literals.extend(literals);
        let mut added = batch.literals[start..].iter();
        if let Some(&wrong) = added.find(|&&lit| lit == 0 || lit == i32::MIN) {
            return Err(Error::NotALiteral(wrong));
        }
        let end = batch.literals.len();
        batch.entries.push(Entry {
            kind,
            end,
            position,
        });
        if end + batch.entries.len() >= BATCH {
            self.flush()?;
        }
        Ok(())
    }
}
