//! Carries steps from their source to the forward pass.
//!
//! The source is a reader, or code that has the steps in memory. It puts them into a [`Feed`], which
//! normalises them a batch at a time and sends them on as messages. With two threads, one parses and
//! normalises while the other matches deletions and propagates. The batches then travel back to be
//! filled again, so that nothing is allocated for a step.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;
use std::time::Duration;

use super::normalise::{Normalised, Normaliser};
use super::pass::Pass;
use crate::data::lit::Var;
use crate::interface::error::{Error, Input};
use crate::interface::monitor::Event;
use crate::interface::tuning::Tuning;
use crate::interface::tuning::fixed::QUIET_MILLIS;
use crate::interface::warning::Warning;
use crate::problem::Suspicion;
use crate::step::{Format, ProofStep, StepBatch};

/// How many batches the parser may be ahead.
const QUEUE: usize = 4;

/// Events travel with the batches, so that the monitor hears everything in the order of the input.
pub(super) enum FeedMessage {
    /// The batches from here on belong to this input. The first ones are the formula's.
    Start(Input, Format),
    Batch(Normalised),
    Event(Event),
    /// Asks for the variables that occur in no live clause, with their numbers in the file.
    Unused(Sender<Vec<(Var, u32)>>),
    /// The likely cause, should a step fail before the proof has ended.
    Suspicion(Option<Suspicion>),
    EndOfProof {
        bytes: u64,
        suspicion: Option<Suspicion>,
        /// The error that stopped the reader, if any. After a conflict, that is only worth a warning.
        error: Option<Error>,
    },
}

/// Takes a message, and may hand back the buffers of an earlier batch.
type Deliver<'a> = dyn FnMut(FeedMessage) -> Result<Option<Normalised>, Error> + 'a;

/// Runs `source` on a thread of its own, if the options allow one and the system grants it.
pub(super) fn beside(
    pass: &mut Pass,
    source: impl FnOnce(&mut Feed) -> Result<(), Error> + Send,
) -> Result<(), Error> {
    let (format, tuning) = (pass.summary.format, pass.options.tuning);
    let mut source = Some(source);
    if pass.options.threads > 1 {
        thread::scope(|scope| {
            let (full, arriving) = mpsc::sync_channel(QUEUE);
            let (spent, returning) = mpsc::channel();
            let source = &mut source;
            let parser = thread::Builder::new().spawn_scoped(scope, move || {
                let send = |source| send_all(format, &tuning, source, &full, &returning);
                source.take().map_or(Ok(()), send)
            });
            let Ok(parser) = parser else {
                return Ok(());
            };
            receive_all(pass, arriving, &spent)?;
            parser
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })?;
    }
    source.map_or(Ok(()), |source| here(pass, source))
}

/// Runs `source` on a thread of its own. If the pass fails, this does not wait for that thread, which
/// ends when it next has something to send.
pub(super) fn detached(
    pass: &mut Pass,
    source: impl FnOnce(&mut Feed) -> Result<(), Error> + Send + 'static,
) -> Result<(), Error> {
    let (format, tuning) = (pass.summary.format, pass.options.tuning);
    let (full, arriving) = mpsc::sync_channel(QUEUE);
    let (spent, returning) = mpsc::channel();
    let parse = move || send_all(format, &tuning, source, &full, &returning);
    let parser = thread::Builder::new()
        .spawn(parse)
        .map_err(Error::Threads)?;
    receive_all(pass, arriving, &spent)?;
    (parser.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// The parser's side of two threads.
fn send_all(
    format: Format,
    tuning: &Tuning,
    source: impl FnOnce(&mut Feed) -> Result<(), Error>,
    full: &SyncSender<FeedMessage>,
    returning: &Receiver<Normalised>,
) -> Result<(), Error> {
    Feed::run(format, tuning, source, &mut |message| {
        full.send(message).or(Err(Error::Cancelled))?;
        Ok(returning.try_recv().ok())
    })
}

/// The pass's side of two threads.
fn receive_all(
    pass: &mut Pass,
    arriving: Receiver<FeedMessage>,
    spent: &Sender<Normalised>,
) -> Result<(), Error> {
    loop {
        match arriving.recv_timeout(Duration::from_millis(QUIET_MILLIS)) {
            Ok(message) => {
                if let Some(batch) = deliver(pass, message)? {
                    // The parser may have finished, and then needs no more buffers.
                    let _ = spent.send(batch);
                }
            }
            Err(RecvTimeoutError::Timeout) => pass.between_batches()?,
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
    }
}

/// Runs `source` on the calling thread.
pub(super) fn here(
    pass: &mut Pass,
    source: impl FnOnce(&mut Feed) -> Result<(), Error>,
) -> Result<(), Error> {
    let (format, tuning) = (pass.summary.format, pass.options.tuning);
    Feed::run(format, &tuning, source, &mut |message| {
        deliver(pass, message)
    })
}

/// Acts on a message, and hands back its buffers.
fn deliver(pass: &mut Pass, message: FeedMessage) -> Result<Option<Normalised>, Error> {
    match message {
        FeedMessage::Batch(batch) => return pass.take(&batch).map(|()| Some(batch)),
        FeedMessage::Start(input, format) => pass.start(input, format)?,
        // Only a source that has failed no longer waits for the answer.
        FeedMessage::Unused(answer) => _ = answer.send(pass.free_variables()?),
        FeedMessage::Event(event) => pass.event(event)?,
        FeedMessage::Suspicion(suspicion) => pass.summary.suspicion = suspicion,
        FeedMessage::EndOfProof {
            bytes,
            suspicion,
            error,
        } => {
            (pass.summary.bytes_read, pass.summary.suspicion) = (bytes, suspicion);
            match error {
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
    /// When this many variables are in use, those that occur in no live clause are freed.
    variable_limit: usize,
    /// Steps that come one by one are sent on when their batch has this [size](StepBatch::size).
    batch_size: usize,
    deliver: &'a mut Deliver<'b>,
}

impl Feed<'_, '_> {
    fn run(
        format: Format,
        tuning: &Tuning,
        source: impl FnOnce(&mut Feed) -> Result<(), Error>,
        deliver: &mut Deliver,
    ) -> Result<(), Error> {
        let mut feed = Feed {
            format,
            normaliser: Normaliser::new(),
            open: Normalised::default(),
            variable_limit: tuning.least_variables_to_free,
            batch_size: tuning.step_batch,
            deliver,
        };
        source(&mut feed)?;
        feed.flush()
    }

    /// Goes on to the next input. The formula comes first without being announced.
    pub(crate) fn start(&mut self, input: Input) -> Result<(), Error> {
        self.send(FeedMessage::Start(input, self.format))?;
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
    pub(super) fn send(&mut self, message: FeedMessage) -> Result<(), Error> {
        self.flush()?;
        (self.deliver)(message).map(drop)
    }

    pub(super) fn event(&mut self, event: Event) -> Result<(), Error> {
        self.send(FeedMessage::Event(event))
    }

    pub(super) fn warnings(&mut self, warnings: Vec<Warning>) -> Result<(), Error> {
        let mut events = warnings.into_iter().map(Event::Warning);
        events.try_for_each(|event| self.event(event))
    }

    /// Sends the batch that `fill` makes, and returns what `fill` returns: whether more may come.
    pub(super) fn batch(
        &mut self,
        fill: impl FnOnce(&mut StepBatch) -> Result<bool, Error>,
    ) -> Result<bool, Error> {
        let more = fill(&mut self.open.written).inspect_err(|_| self.open.written.clear())?;
        self.end_batch()?;
        Ok(more)
    }

    /// Sends the open batch, and frees the unused variables if many are in use.
    fn end_batch(&mut self) -> Result<(), Error> {
        self.flush()?;
        if self.variables_in_use() >= self.variable_limit {
            let (question, answer) = mpsc::channel();
            self.send(FeedMessage::Unused(question))?;
            self.normaliser
                .forget(answer.recv().or(Err(Error::Cancelled))?);
            self.variable_limit = self.variable_limit.max(2 * self.variables_in_use());
        }
        Ok(())
    }

    fn variables_in_use(&self) -> usize {
        self.normaliser.variables - self.normaliser.spare.len()
    }

    fn flush(&mut self) -> Result<(), Error> {
        if !self.open.written.is_empty() {
            let mut batch = std::mem::take(&mut self.open);
            self.normaliser.normalise(&mut batch)?;
            self.open = (self.deliver)(FeedMessage::Batch(batch))?.unwrap_or_default();
            self.open.written.clear();
        }
        Ok(())
    }

    /// Adds a unit clause for each literal.
    pub(super) fn assume(&mut self, literals: &[i32]) -> Result<(), Error> {
        (literals.iter()).try_for_each(|&literal| self.step(ProofStep::add(&[literal])))
    }

    /// Takes a step that does not come from a reader, and so may hold numbers that are no literals.
    pub(crate) fn step(&mut self, step: ProofStep) -> Result<(), Error> {
        let mut literals = step.literals.iter();
        if let Some(&wrong) = literals.find(|&&lit| lit == 0 || lit == i32::MIN) {
            return Err(Error::NotALiteral(wrong));
        }
        self.open.written.push(step);
        if self.open.written.size() >= self.batch_size {
            self.end_batch()?;
        }
        Ok(())
    }
}
