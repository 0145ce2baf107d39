//! The readers of proofs.

mod reading;

use std::io::Read;

use self::reading::Reading;
use crate::format::lrat::Deletions;
use crate::interface::error::Error;
use crate::interface::warning::Warning;
use crate::problem::Suspicion;
use crate::step::{Batch, Encoding, Format, HintedBatch, HintedKind, LratStep, Position, StepKind};

/// Reads a DRAT, DPR or DSR proof in batches of steps. It does its own buffering.
///
/// All complete steps are handed on before an error is returned, and none after it. An error of
/// the kind [`UnexpectedEof`](std::io::ErrorKind::UnexpectedEof), which is how decoders report a
/// truncated archive, ends the proof with a warning.
///
/// ```
/// use drat2lrat_elaborator::{Batch, DratReader, Encoding};
///
/// let mut reader = DratReader::new(&b"a\x02\x05\0"[..], None);
/// assert_eq!(reader.encoding()?, Encoding::Binary);
/// let mut batch = Batch::default();
/// assert!(reader.read_batch(&mut batch)?);
/// assert_eq!(batch.steps().next().unwrap().literals, [1, -2]);
/// # Ok::<(), drat2lrat_elaborator::Error>(())
/// ```
pub struct DratReader<R>(Reading<R>);

impl<R: Read> DratReader<R> {
    /// A reader for DRAT in the given encoding, or in the one that it detects.
    pub fn new(read: R, encoding: Option<Encoding>) -> Self {
        DratReader(Reading::new(read, Format::Drat, encoding))
    }

    /// Reads DPR or DSR instead: the format [without ids](Format::without_ids).
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Self {
        self.0.parser.format = format.without_ids();
        self
    }

    /// The encoding, which the first call detects.
    pub fn encoding(&mut self) -> Result<Encoding, Error> {
        self.0.encoding()
    }

    /// Replaces the contents of `batch` by the next steps. Returns `false` if none are left.
    pub fn read_batch(&mut self, batch: &mut Batch) -> Result<bool, Error> {
        let mut count = 0;
        if self.0.is_open() {
            let more = self.0.parser.read(batch);
            let steps = batch
                .steps()
                .map(|step| (step.kind == StepKind::Add, step.literals, step.position));
            count = self.0.review(more, steps);
        }
        batch.entries.truncate(count);
        let end = batch.entries.last().map_or(0, |last| last.end);
        batch.literals.truncate(end);
        self.0.result(count)
    }

    /// How many bytes have been parsed.
    pub fn bytes_read(&self) -> u64 {
        self.0.bytes_read()
    }

    /// Whether the proof is cut off. This is empty until the last step has been read.
    pub fn warnings(&self) -> Vec<Warning> {
        self.0.warnings()
    }

    /// The likely cause, should the proof fail. There is none until the last step has been read.
    /// A syntax error has it in its message already.
    pub fn suspicion(&self) -> Option<Suspicion> {
        self.0.suspicion()
    }

    /// Improves an error of the formula's reader, if this unread proof has the missing header.
    pub fn blame_swap(self, error: Error) -> Error {
        self.0.blame_swap(error)
    }
}

/// Reads an LRAT, LPR, LSR, FRAT or GRIT proof in batches of steps. It does its own buffering, and
/// ends as a [`DratReader`] does.
///
/// ```
/// use drat2lrat_elaborator::{Format, HintedBatch, HintedKind, HintedReader};
///
/// let frat = &b"o 7 1 2 0\na 9 2 0 l 7 8 0\n"[..];
/// let mut batch = HintedBatch::default();
/// assert!(HintedReader::new(frat, Format::Frat, None).read_batch(&mut batch)?);
/// let lemma = batch.steps().last().unwrap();
/// assert_eq!((lemma.kind, lemma.id, lemma.hints), (HintedKind::Add, 9, &[7, 8][..]));
/// # Ok::<(), drat2lrat_elaborator::Error>(())
/// ```
pub struct HintedReader<R>(Reading<R>);

impl<R: Read> HintedReader<R> {
    /// A reader for the given encoding, or for the one that it detects. A format without ids
    /// stands for its [certificate](Format::certificate).
    pub fn new(read: R, format: Format, encoding: Option<Encoding>) -> Self {
        let format = match format.has_ids() {
            true => format,
            false => format.certificate(),
        };
        HintedReader(Reading::new(read, format, encoding))
    }

    /// The encoding, which the first call detects.
    pub fn encoding(&mut self) -> Result<Encoding, Error> {
        self.0.encoding()
    }

    /// Replaces the contents of `batch` by the next steps. Returns `false` if none are left.
    pub fn read_batch(&mut self, batch: &mut HintedBatch) -> Result<bool, Error> {
        let mut count = 0;
        if self.0.is_open() {
            let more = self.0.parser.read_hinted(batch);
            let steps = batch
                .steps()
                .map(|step| (step.kind == HintedKind::Add, step.literals, step.position));
            count = self.0.review(more, steps);
        }
        batch.truncate(count);
        self.0.result(count)
    }

    /// How many bytes have been parsed.
    pub fn bytes_read(&self) -> u64 {
        self.0.bytes_read()
    }

    /// Whether the proof is cut off. This is empty until the last step has been read.
    pub fn warnings(&self) -> Vec<Warning> {
        self.0.warnings()
    }

    /// As [`DratReader::suspicion`].
    pub fn suspicion(&self) -> Option<Suspicion> {
        self.0.suspicion()
    }

    /// As [`DratReader::blame_swap`].
    pub fn blame_swap(self, error: Error) -> Error {
        self.0.blame_swap(error)
    }
}

/// Reads an LRAT, LPR, LSR or GRIT proof a step at a time. It does its own buffering.
///
/// ```
/// use drat2lrat_elaborator::{LratReader, LratStep, Position};
///
/// let mut reader = LratReader::new(&b"9 1 2 0 1 6 3 0\n9 d 1 0\n"[..]);
/// let lemma = LratStep::Add { id: 9, literals: &[1, 2], hints: &[1, 6, 3] };
/// assert_eq!(reader.next_step()?, Some((lemma, Position::Line(1))));
/// assert_eq!(reader.next_step()?, Some((LratStep::Delete { ids: &[1] }, Position::Line(2))));
/// assert_eq!(reader.next_step()?, None);
/// # Ok::<(), drat2lrat_elaborator::Error>(())
/// ```
pub struct LratReader<R> {
    reader: HintedReader<R>,
    batch: HintedBatch,
    /// How many steps of the batch have been given out.
    taken: usize,
}

impl<R: Read> LratReader<R> {
    /// A reader for LRAT, which detects the encoding.
    pub fn new(read: R) -> Self {
        LratReader {
            reader: HintedReader::new(read, Format::Lrat, None),
            batch: HintedBatch::default(),
            taken: 0,
        }
    }

    /// A reader for GRIT. An original clause comes as an addition without hints.
    pub fn grit(read: R) -> Self {
        LratReader::new(read).with_format(Format::Grit)
    }

    /// Reads GRIT instead, or else the format's [certificate](Format::certificate).
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Self {
        self.reader.0.parser.format = match format {
            Format::Grit => format,
            _ => format.certificate(),
        };
        self
    }

    /// Lets a deletion of more than 65,536 ids come as several steps, so that it takes little
    /// memory. If the proof ends inside it, the pieces so far stand, and a last one follows.
    #[must_use]
    pub fn in_pieces(mut self) -> Self {
        self.reader.0.parser.deletions = Deletions::InPieces;
        self
    }

    /// Whether the last step was a piece of a deletion that goes on in the next.
    pub fn is_unfinished(&self) -> bool {
        self.is_drained() && matches!(self.reader.0.parser.deletions, Deletions::Unfinished(_))
    }

    /// The next complete step and where it starts, or `None` at the end.
    pub fn next_step(&mut self) -> Result<Option<(LratStep<'_>, Position)>, Error> {
        if self.is_drained() {
            self.taken = 0;
            if !self.reader.read_batch(&mut self.batch)? {
                return Ok(None);
            }
        }
        let step = self.batch.step(self.taken);
        self.taken += 1;
        let lrat = match step.kind {
            HintedKind::Delete => LratStep::Delete {
                ids: bytemuck::cast_slice(step.hints),
            },
            _ => LratStep::Add {
                id: step.id,
                literals: step.literals,
                hints: step.hints,
            },
        };
        Ok(Some((lrat, step.position)))
    }

    /// Whether the proof is cut off. This is empty until the end has been reached.
    pub fn warnings(&self) -> Vec<Warning> {
        if self.is_drained() {
            self.reader.warnings()
        } else {
            Vec::new()
        }
    }

    /// As [`DratReader::suspicion`].
    pub fn suspicion(&self) -> Option<Suspicion> {
        self.reader.suspicion()
    }

    fn is_drained(&self) -> bool {
        self.taken == self.batch.entries.len()
    }
}
