//! Tells the format of a proof from its start, by parsing that in each.

use std::io::{self, Cursor, Read};

use crate::error::Error;
use crate::format::drat::{DSR_ADDITION, DSR_DELETION};
use crate::format::lrat::{LSR_ADDITION, LSR_DELETION};
use crate::format::syntax::Parser;
use crate::step::{
    Batch, Encoding, Format, HintedBatch, HintedKind, HintedStep, Position, StepKind, Witnesses,
};

/// How many bytes [`Format::confirm`] looks at first, and how many at most.
const FIRST: usize = 1 << 16;
const MOST: usize = 1 << 22;

impl Format {
    /// For a format that only a suffix has named: looks at the start of the proof. Returns the
    /// format [without ids](Self::without_ids) if that is DRAT or has no step, and otherwise this
    /// one. The reader that comes with it gives all the bytes, and any error in its turn.
    ///
    /// ```
    /// use drat2lrat_elaborator::Format;
    ///
    /// assert_eq!(Format::Lrat.confirm(&b"5 2 0 1 2 0\n"[..]).0, Format::Lrat);
    /// assert_eq!(Format::Lrat.confirm(&b"2 0\n0\n"[..]).0, Format::Drat);
    /// ```
    pub fn confirm<R: Read>(self, mut read: R) -> (Format, impl Read + use<R>) {
        let (mut start, mut failure, mut format) = (Vec::new(), None, self);
        let mut wanted = FIRST;
        while self.has_ids() && wanted <= MOST {
            let missing = (wanted - start.len()) as u64;
            failure = read.by_ref().take(missing).read_to_end(&mut start).err();
            let is_whole = start.len() < wanted || failure.is_some();
            let has_ids = match of(&start, is_whole) {
                Some(found) => found.has_ids(),
                None if is_whole => !Trial::new(&start, Format::Drat, None, true).is_blank(),
                None => {
                    wanted *= 4;
                    continue;
                }
            };
            if !has_ids {
                // DRAT stays DRAT under the name of FRAT, whose witnesses are an extra.
                format = match self {
                    Format::Frat => Format::Drat,
                    _ => self.without_ids(),
                };
            }
            break;
        }
        (
            format,
            Cursor::new(start).chain(Deferred(failure)).chain(read),
        )
    }
}

/// A stream that fails once, or is empty.
struct Deferred(Option<io::Error>);

impl Read for Deferred {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}

/// The format of a proof that starts with these bytes, if they tell.
pub(super) fn of(start: &[u8], is_whole: bool) -> Option<Format> {
    let trial = |format, encoding| Trial::new(start, format, encoding, is_whole);
    let frat = trial(Format::Frat, None);
    let drat = trial(Format::Drat, None);
    // A solver may start with a line like `o 1 2 0`.
    if frat.is_frat() && !drat.outlasts(&frat) {
        return Some(Format::Frat);
    }
    let if_it_parses = |format| (trial(format, None).len() > 0).then_some(format);
    match drat.first_byte {
        Some(DSR_ADDITION | DSR_DELETION) => return if_it_parses(Format::Dsr),
        Some(LSR_ADDITION | LSR_DELETION) => return if_it_parses(Format::Lsr),
        _ => {}
    }

    let lrat = trial(Format::Lrat, Some(drat.encoding));
    let has_ids = match (lrat.outlasts(&drat), drat.outlasts(&lrat)) {
        (true, false) => true,
        (false, true) => false,
        _ => break_tie(&drat, &lrat)?,
    };
    if drat.shares_lines() && trial(Format::Grit, None).is_grit() {
        return Some(Format::Grit);
    }
    Some(match has_ids {
        true => Format::Lrat.with(lrat.witnesses()),
        false => Format::Drat.with(drat.witnesses()),
    })
}

/// Whether a start that parses both ways is LRAT. Two steps of DRAT can spell one of LRAT.
fn break_tie(drat: &Trial, lrat: &Trial) -> Option<bool> {
    let shares_lines = drat.shares_lines();
    let is_complete = lrat.failed_at.is_none() && !(lrat.is_whole && lrat.open.is_some());
    if lrat.has_plausible_hints()
        && (shares_lines || drat.failed_at.is_some() || (is_complete && lrat.len() > 1))
    {
        return Some(true);
    }
    let is_shaped_like_lrat = match drat.encoding {
        Encoding::Text => shares_lines && !lrat.shares_lines(),
        Encoding::Binary => drat.failed_at.is_some() && lrat.open.is_none(),
    };
    if is_complete && is_shaped_like_lrat {
        return lrat.has_hints().then_some(true);
    }
    // Binary deletions are the same in both, and a lemma of LRAT is DRAT up to its hints.
    let mut lemmas = drat.lemmas();
    let first = lemmas.next()?;
    let is_over = drat.is_whole || drat.failed_at.is_some();
    (lemmas.next().is_some() || (is_over && drat.open != Some(first.position))).then_some(false)
}

/// The start of a proof, read in one format.
struct Trial {
    encoding: Encoding,
    /// The first byte of the first step.
    first_byte: Option<u8>,
    steps: HintedBatch,
    failed_at: Option<Position>,
    /// The start of the step that is incomplete at the end.
    open: Option<Position>,
    /// The bytes were all of the proof.
    is_whole: bool,
}

impl Trial {
    fn new(start: &[u8], format: Format, encoding: Option<Encoding>, is_whole: bool) -> Trial {
        let mut parser = Parser::new(start, format, None);
        // An error here comes again with the first step.
        let _ = parser.start();
        parser.encoding = encoding.or(parser.encoding);
        let first_byte = parser.lexer.source.peek();

        let mut steps = HintedBatch::default();
        let (mut plain, mut hinted) = (Batch::default(), HintedBatch::default());
        let end = loop {
            let more = match format.has_ids() {
                true => parser.read_hinted(&mut hinted),
                false => parser.read(&mut plain),
            };
            for step in plain.steps() {
                let kind = match step.kind {
                    StepKind::Add => HintedKind::Add,
                    StepKind::Delete => HintedKind::Delete,
                };
                steps.literals.extend(step.literals);
                steps.close(kind, 0, step.position);
            }
            for step in hinted.steps() {
                steps.literals.extend(step.literals);
                steps.hints.extend(step.hints);
                steps.close(step.kind, step.id, step.position);
            }
            if !matches!(more, Ok(true)) {
                break more;
            }
        };
        let failed_at = match end {
            Err(Error::Syntax { position, .. }) => Some(position),
            _ => None,
        };
        Trial {
            encoding: parser.encoding.unwrap_or(Encoding::Text),
            first_byte,
            steps,
            failed_at,
            open: parser.open,
            is_whole,
        }
    }

    /// Whether there is nothing but comments and a solver's own lines.
    fn is_blank(&self) -> bool {
        self.first_byte.is_none()
    }

    /// Whether a step of this reading starts where the `other` has failed, or later.
    fn outlasts(&self, other: &Trial) -> bool {
        let last = self.steps.entries.last().map(|step| step.position);
        match (last, other.failed_at) {
            (Some(Position::Line(last)), Some(Position::Line(failure))) => last >= failure,
            // An error in binary lies after the start of its step.
            (Some(Position::Byte(last)), Some(Position::Byte(failure))) => last + 1 >= failure,
            _ => false,
        }
    }

    /// Whether two steps start on one line of text.
    fn shares_lines(&self) -> bool {
        (self.steps.entries.windows(2)).any(|pair| pair[0].position == pair[1].position)
    }

    fn len(&self) -> usize {
        self.steps.entries.len()
    }

    fn lemmas(&self) -> impl Iterator<Item = HintedStep<'_>> {
        (self.steps.steps()).filter(|step| step.kind == HintedKind::Add)
    }

    fn has_hints(&self) -> bool {
        self.lemmas().any(|lemma| !lemma.hints.is_empty())
    }

    /// Whether there are hints, and none is above all ids so far.
    fn has_plausible_hints(&self) -> bool {
        let mut highest = 0;
        self.has_hints()
            && self.lemmas().all(|lemma| {
                highest = lemma.id.max(highest);
                (lemma.hints.iter()).all(|hint| hint.unsigned_abs() <= highest)
            })
    }

    /// Binary DRAT and its deletions in text parse as FRAT too, so a step must be FRAT's own.
    fn is_frat(&self) -> bool {
        self.steps.steps().any(|step| match step.kind {
            HintedKind::Add => self.encoding == Encoding::Text || !step.hints.is_empty(),
            kind => kind == HintedKind::Original,
        })
    }

    /// GRIT starts by restating clauses of the formula, without hints. A lemma of LRAT can lack
    /// them too, but hardly has the id 1.
    fn is_grit(&self) -> bool {
        let first = self.steps.steps().next();
        first.is_some_and(|step| step.kind == HintedKind::Add && step.id == 1)
            && self
                .lemmas()
                .take(2)
                .filter(|step| step.hints.is_empty())
                .count()
                == 2
            && !self.shares_lines()
    }

    fn witnesses(&self) -> Witnesses {
        let shown = self
            .steps
            .steps()
            .map(|step| Witnesses::shown_by(step.literals));
        shown.max().unwrap_or(Witnesses::None)
    }
}
