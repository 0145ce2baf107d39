//! Reading the start of a proof in a format that it may not have.

use crate::format::syntax::Parser;
use crate::interface::error::Error;
use crate::step::{
    Batch, Encoding, Format, HintedBatch, HintedKind, HintedStep, Position, StepKind, Witnesses,
};

/// The start of a proof, read in one format.
pub(super) struct Trial {
    pub(super) encoding: Encoding,
    /// The first byte of the first step.
    pub(super) first_byte: Option<u8>,
    steps: HintedBatch,
    pub(super) failed_at: Option<Position>,
    /// The start of the step that is incomplete at the end.
    pub(super) open: Option<Position>,
    /// The bytes were all of the proof.
    pub(super) is_whole: bool,
}

impl Trial {
    pub(super) fn new(
        start: &[u8],
        format: Format,
        encoding: Option<Encoding>,
        is_whole: bool,
    ) -> Trial {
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
    pub(super) fn is_blank(&self) -> bool {
        self.first_byte.is_none()
    }

    /// Whether a step of this reading starts where the `other` has failed, or later.
    pub(super) fn outlasts(&self, other: &Trial) -> bool {
        let last = self.steps.entries.last().map(|step| step.position);
        match (last, other.failed_at) {
            (Some(Position::Line(last)), Some(Position::Line(failure))) => last >= failure,
            // An error in binary lies after the start of its step.
            (Some(Position::Byte(last)), Some(Position::Byte(failure))) => last + 1 >= failure,
            _ => false,
        }
    }

    /// Whether two steps start on one line of text.
    pub(super) fn shares_lines(&self) -> bool {
        (self.steps.entries.windows(2)).any(|pair| pair[0].position == pair[1].position)
    }

    pub(super) fn len(&self) -> usize {
        self.steps.entries.len()
    }

    pub(super) fn lemmas(&self) -> impl Iterator<Item = HintedStep<'_>> {
        (self.steps.steps()).filter(|step| step.kind == HintedKind::Add)
    }

    pub(super) fn has_hints(&self) -> bool {
        self.lemmas().any(|lemma| !lemma.hints.is_empty())
    }

    /// Whether there are hints, and none is above all ids so far.
    pub(super) fn has_plausible_hints(&self) -> bool {
        let mut highest = 0;
        self.has_hints()
            && self.lemmas().all(|lemma| {
                highest = lemma.id.max(highest);
                (lemma.hints.iter()).all(|hint| hint.unsigned_abs() <= highest)
            })
    }

    /// Whether the lemmas are as a solver writes them, which DRAT hardly is by chance: several, with
    /// ascending ids and earlier hints, up to an empty clause.
    pub(super) fn is_orderly(&self) -> bool {
        let lemmas = Vec::from_iter(self.lemmas());
        let looks_back = |lemma: &HintedStep| {
            let latest = lemma.hints.iter().map(|hint| hint.unsigned_abs()).max();
            latest.is_some_and(|latest| latest < lemma.id)
        };
        matches!(lemmas[..], [_, .., last] if last.literals.is_empty() || !self.is_whole)
            && lemmas.is_sorted_by(|one, next| one.id < next.id)
            && lemmas.iter().all(looks_back)
    }

    /// Binary DRAT and its deletions in text parse as FRAT too, so a step must be FRAT's own.
    pub(super) fn is_frat(&self) -> bool {
        self.steps.steps().any(|step| match step.kind {
            HintedKind::Add => self.encoding == Encoding::Text || !step.hints.is_empty(),
            kind => kind == HintedKind::Original,
        })
    }

    /// GRIT starts by restating clauses of the formula, without hints. A lemma of LRAT can lack
    /// them too, but hardly has the id 1.
    pub(super) fn is_grit(&self) -> bool {
        let originals = self.lemmas().take_while(|step| step.hints.is_empty());
        let first = self.lemmas().next().map(|step| step.id);
        first == Some(1) && originals.count() > 1 && !self.shares_lines()
    }

    pub(super) fn witnesses(&self) -> Witnesses {
        let shown = self.lemmas().map(|step| Witnesses::shown_by(step.literals));
        shown.max().unwrap_or(Witnesses::None)
    }
}
