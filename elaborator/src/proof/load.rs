//! Feeds the builder, from files or from memory.
//!
//! With two threads, one parses and normalises while the other matches deletions and propagates.

use std::io::Read;
use std::sync::mpsc;
use std::thread;

use super::Proof;
use super::builder::Builder;
use super::normalise::{Normalised, Normaliser};
use crate::monitor::proceed;
use crate::step::Entry;
use crate::{
    Batch, DimacsReader, DratReader, Error, Event, Input, Monitor, Options, Position, Step,
    StepKind, Warning,
};

/// How many batches the parser may be ahead.
const QUEUE: usize = 32;

/// How many literals and steps make a batch of steps that come from memory.
const BATCH: usize = 1 << 14;

impl Proof {
    /// Reads a DIMACS formula, a DRAT proof and, if there is one, the target, each once and in
    /// that order. Runs the forward pass as the steps arrive.
    pub fn read(
        formula: impl Read + Send,
        drat: impl Read + Send,
        target: Option<impl Read + Send>,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<Proof, Error> {
        build(options, monitor, |feed| {
            let mut formula = DimacsReader::new(formula, Input::Formula);
            let mut drat = DratReader::new(drat, options.encoding);
            let header = match formula.header() {
                Ok(header) => header,
                Err(error) => return Err(drat.blame_swap(error)),
            };
            feed.event(Event::Header {
                variables: header.variables,
                clauses: header.clauses,
            })?;
            feed.batches(Input::Formula, |batch| formula.read_batch(batch))?;
            feed.warnings(formula.warnings())?;
            feed.event(Event::Encoding(drat.encoding()?))?;
            feed.batches(Input::Proof, |batch| drat.read_batch(batch))?;
            feed.warnings(drat.warnings())?;
            if let Some(target) = target {
                let mut target = DimacsReader::new(target, Input::Target);
                feed.batches(Input::Target, |batch| target.read_batch(batch))?;
                feed.warnings(target.warnings())?;
            }
            Ok(drat.bytes_read())
        })
    }

    /// Like [`Proof::read`], for clauses and steps in memory. The clauses of the formula and of
    /// the target count as one line each.
    pub fn from_steps<'a, C: AsRef<[i32]>>(
        formula: &[C],
        steps: impl IntoIterator<Item = Step<'a>>,
        target: Option<&[C]>,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<Proof, Error> {
        build_here(options, monitor, |feed| {
            feed.steps(Input::Formula, additions(formula))?;
            feed.steps(Input::Proof, steps.into_iter())?;
            if let Some(target) = target {
                feed.steps(Input::Target, additions(target))?;
            }
            Ok(0)
        })
    }
}

fn additions(clauses: &[impl AsRef<[i32]>]) -> impl Iterator<Item = Step<'_>> {
    clauses.iter().zip(1..).map(|(clause, line)| Step {
        kind: StepKind::Add,
        literals: clause.as_ref(),
        position: Position::Line(line),
    })
}

/// Builds a proof from what `source` feeds. The source returns the proof's size in bytes.
fn build(
    options: &Options,
    monitor: &dyn Monitor,
    source: impl FnOnce(&mut Feed) -> Result<u64, Error> + Send,
) -> Result<Proof, Error> {
    if options.threads <= 1 {
        return build_here(options, monitor, source);
    }
    let mut builder = Builder::new(options, monitor);
    let (normaliser, bytes) = thread::scope(|scope| {
        let (full, arriving) = mpsc::sync_channel(QUEUE);
        let (spent, returning) = mpsc::channel();
        let parser = thread::Builder::new().spawn_scoped(scope, move || {
            Feed::run(source, &mut |message| {
                full.send(message).or(Err(Error::Cancelled))?;
                Ok(returning.try_recv().ok())
            })
        });
        let parser = parser.map_err(Error::Threads)?;
        for message in arriving {
            if let Some(batch) = deliver(&mut builder, monitor, message)? {
                // The parser may have finished, and then needs no more buffers.
                let _ = spent.send(batch);
            }
        }
        parser
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })?;
    builder.finish(normaliser.names, bytes)
}

/// [`build`] on the calling thread alone.
pub(crate) fn build_here(
    options: &Options,
    monitor: &dyn Monitor,
    source: impl FnOnce(&mut Feed) -> Result<u64, Error>,
) -> Result<Proof, Error> {
    let mut builder = Builder::new(options, monitor);
    let (normaliser, bytes) = Feed::run(source, &mut |message| {
        deliver(&mut builder, monitor, message)
    })?;
    builder.finish(normaliser.names, bytes)
}

/// Events travel with the batches, so that the monitor hears everything in the order of the input.
enum Message {
    Batch(Input, Normalised),
    Event(Event),
}

/// Acts on a message, and hands back its buffers.
fn deliver(
    builder: &mut Builder,
    monitor: &dyn Monitor,
    message: Message,
) -> Result<Option<Normalised>, Error> {
    match message {
        Message::Batch(input, batch) => builder.take(input, &batch).map(|()| Some(batch)),
        Message::Event(event) => {
            match event {
                Event::Header { variables, .. } => builder.summary.variables = variables,
                Event::Warning(Warning::CutOff { position }) => {
                    builder.summary.cut_off = Some(position)
                }
                _ => {}
            }
            proceed(monitor.event(event)).map(|()| None)
        }
    }
}

type Sink<'a> = dyn FnMut(Message) -> Result<Option<Normalised>, Error> + 'a;

/// The parser's end of the pipeline.
pub(crate) struct Feed<'a, 'b> {
    normaliser: Normaliser,
    sink: &'a mut Sink<'b>,
}

impl Feed<'_, '_> {
    fn run(
        source: impl FnOnce(&mut Feed) -> Result<u64, Error>,
        sink: &mut Sink,
    ) -> Result<(Normaliser, u64), Error> {
        let mut feed = Feed {
            normaliser: Normaliser::new(),
            sink,
        };
        let bytes = source(&mut feed)?;
        Ok((feed.normaliser, bytes))
    }

    fn event(&mut self, event: Event) -> Result<(), Error> {
        (self.sink)(Message::Event(event)).map(drop)
    }

    fn warnings(&mut self, warnings: Vec<Warning>) -> Result<(), Error> {
        warnings
            .into_iter()
            .try_for_each(|warning| self.event(Event::Warning(warning)))
    }

    /// Sends batches until `fill` says that there are no more, and that last one too.
    pub(crate) fn batches(
        &mut self,
        input: Input,
        mut fill: impl FnMut(&mut Batch) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let mut next = Normalised::default();
        loop {
            let more = fill(&mut next.batch)?;
            self.normaliser.normalise(&mut next);
            next = (self.sink)(Message::Batch(input, next))?.unwrap_or_default();
            if !more {
                return Ok(());
            }
        }
    }

    pub(crate) fn steps<'s>(
        &mut self,
        input: Input,
        steps: impl Iterator<Item = Step<'s>>,
    ) -> Result<(), Error> {
        self.spelled(
            input,
            steps.map(|step| (step.kind, step.literals.iter().copied(), step.position)),
        )
    }

    /// Sends steps whose literals need not lie in a slice.
    pub(crate) fn spelled(
        &mut self,
        input: Input,
        mut steps: impl Iterator<Item = (StepKind, impl IntoIterator<Item = i32>, Position)>,
    ) -> Result<(), Error> {
        self.batches(input, |Batch { literals, entries }| {
            literals.clear();
            entries.clear();
            while literals.len() + entries.len() < BATCH {
                let Some((kind, clause, position)) = steps.next() else {
                    return Ok(false);
                };
                let start = literals.len();
                literals.extend(clause);
                if let Some(&wrong) = literals[start..]
                    .iter()
                    .find(|&&lit| lit == 0 || lit == i32::MIN)
                {
                    return Err(Error::NotALiteral(wrong));
                }
                entries.push(Entry {
                    kind,
                    end: literals.len(),
                    position,
                });
            }
            Ok(true)
        })
    }
}
