//! The outputs of a check: certificate, core, trusted clauses, lemmas, trace and active clauses.
//!
//! Any of them combine in one call. All are tested for being writable before the work starts, and
//! they get their final names together, after the proof is accepted.

use std::io::{self, Write};

use drat2lrat_elaborator::{self as elaborator, Core, Encoding, Literals, Moment, Proof};

use crate::claim::Output;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::files::Files;
use crate::io::output::{self, Destination, Finished, Sink};
use crate::judge::running_check::RunningCheck;
use crate::monitor::Event;

/// What to keep of a proof. Start from [`Outputs::default`], which keeps nothing.
///
/// Files get their final names together, and only if the proof is accepted.
#[non_exhaustive]
pub struct Outputs<'a> {
    /// The certificate: LRAT, or LPR or LSR for a proof with witnesses.
    pub lrat: Option<Output<'a>>,
    /// The lemmas of the core without hints, with deletions as early as possible.
    pub lemmas: Option<Output<'a>>,
    /// The formula's clauses in the core, as DIMACS.
    pub core: Option<Output<'a>>,
    /// The trusted clauses in the core, as DIMACS: the very bytes that the checker reads. Before each
    /// stands the comment `c trusted step N`, with its number among the proof's `t` steps. It needs
    /// [`Options::trust`](crate::Options::trust).
    pub trusted: Option<Output<'a>>,
    /// The resolution graph, as TraceCheck.
    pub trace: Option<Output<'a>>,
    /// The clauses that are live where the check ends.
    pub active: Option<Output<'a>>,
    /// The clauses of `active` with a DIMACS header, for dsr-trim's `--emit-valid-formula-to`.
    #[doc(hidden)]
    pub final_formula: Option<Output<'a>>,
    /// A function that is called with the clauses, the trusted clauses and then the lemmas of the
    /// core, once the proof is accepted.
    pub visitor: Option<&'a mut dyn FnMut(CorePart<'_>)>,
    /// The encoding of the `lrat` and `lemmas` outputs. The default is text. `None` copies the
    /// encoding of the input proof.
    pub encoding: Option<Encoding>,
    /// Whether the proof is first trimmed again and again, until it stops shrinking.
    pub optimise: bool,
    /// What `lemmas` and `optimise` do with the literals that a lemma's check did not use.
    pub literals: Literals,
    /// Whether the call waits until the files would survive a power cut.
    pub sync: bool,
}

/// A member of the core.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CorePart<'a> {
    /// A clause of the formula, or an assumption.
    Clause(&'a [i32]),
    /// A lemma, without its witness.
    Lemma(&'a [i32]),
    /// A trusted clause, after its number among the proof's `t` steps, counted from 1.
    Trusted(u64, &'a [i32]),
}

impl Default for Outputs<'_> {
    fn default() -> Self {
        Outputs {
            lrat: None,
            lemmas: None,
            core: None,
            trusted: None,
            trace: None,
            active: None,
            final_formula: None,
            visitor: None,
            encoding: Some(Encoding::Text),
            optimise: false,
            literals: Literals::Drop,
            sync: false,
        }
    }
}

/// Fills the outputs that were asked for, one after the other.
pub struct OutputWriter<'a> {
    core: Option<Destination<'a>>,
    trusted: Option<Destination<'a>>,
    active: Option<Destination<'a>>,
    final_formula: Option<Destination<'a>>,
    lemmas: Option<Destination<'a>>,
    trace: Option<Destination<'a>>,
    lrat: Option<Destination<'a>>,
    /// The caller's settings. Its outputs have been moved to the fields above.
    pub(super) wanted: Outputs<'a>,
    /// The outputs that are written, and wait for their final names.
    finished: Vec<Finished>,
    /// What must have returned before they get them.
    wait: Option<Box<dyn FnOnce() + 'a>>,
    control: Control,
}

impl<'a> OutputWriter<'a> {
    /// Prepares the outputs, and fails if one of them cannot be written.
    pub fn new(mut wanted: Outputs<'a>, files: &mut Files, control: &Control) -> Result<Self> {
        Ok(OutputWriter {
            core: files.optional_output(wanted.core.take())?,
            trusted: files.optional_output(wanted.trusted.take())?,
            active: files.optional_output(wanted.active.take())?,
            final_formula: files.optional_output(wanted.final_formula.take())?,
            lemmas: files.optional_output(wanted.lemmas.take())?,
            trace: files.optional_output(wanted.trace.take())?,
            lrat: files.optional_output(wanted.lrat.take())?,
            wanted,
            finished: Vec::new(),
            wait: None,
            control: control.clone(),
        })
    }

    /// Gives the outputs their final names only after `wait` has returned, and only if `control`
    /// has not been stopped by then.
    pub fn committing_after(self, wait: impl FnOnce() + 'a, control: &Control) -> Self {
        OutputWriter {
            wait: Some(Box::new(wait)),
            control: control.clone(),
            ..self
        }
    }

    /// Whether an output holds hints.
    pub(super) fn writes_hints(&self) -> bool {
        self.lrat.is_some() || self.trace.is_some()
    }

    /// Whether anything is wanted, so that the proof must be kept.
    pub fn needs_proof(&self) -> bool {
        let of_core = [&self.core, &self.lemmas, &self.trace, &self.lrat];
        let mut files =
            of_core
                .into_iter()
                .chain([&self.trusted, &self.active, &self.final_formula]);
        files.any(Option::is_some) || self.wanted.visitor.is_some()
    }

    /// Gives the same bytes to `check` and to the output for the trusted clauses of the core.
    pub(super) fn trusted(
        &mut self,
        core: &Core<'_>,
        check: Option<&mut RunningCheck>,
    ) -> Result<()> {
        let mut dimacs = Vec::new();
        (core.write_trusted(&mut dimacs)).map_err(Error::of_computation)?;
        if let Some(check) = check {
            check.give_trusted(&dimacs);
        }
        let write = |out: &mut Sink| out.write_all(&dimacs).map_err(elaborator::Error::Write);
        self.finished.extend(fill(&mut self.trusted, write)?);
        Ok(())
    }

    /// Reports the size of the core, and writes the outputs that come from it. `check` gets the
    /// same bytes as the certificate's file. `dropped` counts the literals that optimising has
    /// removed.
    pub(super) fn core(
        &mut self,
        proof: &Proof,
        core: &Core<'_>,
        dropped: u64,
        check: Option<&mut RunningCheck>,
    ) -> Result<()> {
        let (control, finished) = (&self.control, &mut self.finished);
        let encoding =
            (self.wanted.encoding.or(proof.summary().encoding)).unwrap_or(Encoding::Text);
        // If the certificate is written too, the lemmas keep their literals so that both files
        // agree.
        let literals = match self.lrat {
            Some(_) => Literals::Keep,
            None => self.wanted.literals,
        };
        let trimmed = (self.lemmas.is_some()).then(|| core.to_drat(literals, control));
        let trimmed = trimmed.transpose().map_err(Error::of_computation)?;
        control.event(Event::Trimmed {
            summary: proof.summary(),
            core: core.statistics(),
            redundant_literals: dropped + trimmed.as_ref().map_or(0, |it| it.dropped_literals()),
        });

        finished.extend(fill(&mut self.core, |out| core.write_formula(out))?);
        if let Some(trimmed) = trimmed {
            finished.extend(fill(&mut self.lemmas, |out| trimmed.write(out, encoding))?);
        }
        finished.extend(fill(&mut self.trace, |out| {
            core.write_tracecheck(out, control)
        })?);
        if self.lrat.is_some() {
            let write = |file: &mut Sink| {
                core.write_lrat(CertificateWriter { check, file }, encoding, control)
            };
            finished.extend(fill(&mut self.lrat, write)?);
        } else if check.is_some() {
            // Binary is quicker to write and to read.
            let file = io::sink();
            let written =
                core.write_lrat(CertificateWriter { check, file }, Encoding::Binary, control);
            written.map_err(Error::of_computation)?;
        }
        Ok(())
    }

    /// Shows the core to the visitor.
    pub(super) fn visit(&mut self, core: &Core<'_>) -> Result<()> {
        let Some(visit) = &mut self.wanted.visitor else {
            return Ok(());
        };
        core.visit_clauses(|clause| visit(CorePart::Clause(clause.literals)))
            .and_then(|()| core.visit_trusted(|it| visit(CorePart::Trusted(it.id, it.literals))))
            .and_then(|()| core.visit_lemmas(|lemma| visit(CorePart::Lemma(lemma.literals))))
            .map_err(Error::of_computation)
    }

    /// Writes the clauses that are live at `moment`, and gives all outputs their final names.
    pub(super) fn commit(mut self, proof: &Proof, moment: Moment) -> Result<()> {
        let active = fill(&mut self.active, |out| proof.write_active(out, moment))?;
        let formula = fill(&mut self.final_formula, |out| {
            write_with_header(proof, moment, out)
        })?;
        self.finished.extend(active.into_iter().chain(formula));
        let of_core = [&self.core, &self.lemmas, &self.trace, &self.lrat];
        if of_core.iter().any(|unwritten| unwritten.is_some()) {
            (self.control).note("there is no core, so -c, -l, -r and -L write nothing");
        }
        if self.trusted.is_some() {
            (self.control).note("there is no core, so --trusted-out writes nothing");
        }
        if let Some(wait) = self.wait {
            wait();
        }
        self.control.proceed()?;
        self.control.event(Event::Committing);
        Ok(match self.wanted.sync {
            true => output::commit_durably(self.finished),
            false => output::commit(self.finished),
        }?)
    }
}

/// Writes the clauses that are live at `moment` as a DIMACS file.
fn write_with_header(
    proof: &Proof,
    moment: Moment,
    out: &mut Sink,
) -> Result<(), elaborator::Error> {
    let mut text = Vec::new();
    proof.write_active(&mut text, moment)?;
    let text = String::from_utf8_lossy(&text);
    let variables = text
        .split([' ', '-', '\n'])
        .filter_map(|word| word.parse::<u32>().ok());
    let (variables, clauses) = (variables.max().unwrap_or(0), text.lines().count());
    write!(out, "p cnf {variables} {clauses}\n{text}").map_err(elaborator::Error::Write)
}

/// Writes `content` to an output, if that was asked for.
fn fill<'a>(
    destination: &mut Option<Destination<'a>>,
    content: impl FnOnce(&mut Sink<'a>) -> Result<(), elaborator::Error>,
) -> Result<Option<Finished>> {
    let Some(destination) = destination.take() else {
        return Ok(None);
    };
    let mut sink = destination.create()?;
    content(&mut sink).map_err(|error| Error::of_elaborator(error, |_| sink.name().into()))?;
    Ok(Some(sink.finish()?))
}

/// Sends the certificate to its file and to the checkers.
struct CertificateWriter<'a, W> {
    check: Option<&'a mut RunningCheck>,
    file: W,
}

impl<W: Write> Write for CertificateWriter<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // A checker that has stopped reading is no error here: `RunningCheck::finish` says why.
        self.check.take_if(|check| check.write_all(bytes).is_err());
        self.file.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
