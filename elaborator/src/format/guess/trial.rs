//! Reading the start of a proof in a format that it may not have.

use hashbrown::HashSet;

use crate::format::parser::Parser;
use crate::interface::error::Error;
use crate::step::{Encoding, Format, Operation, Position, ProofStep, StepBatch, Witnesses};

/// The start of a proof, read in one format.
pub(super) struct TrialParse {
    pub(super) encoding: Encoding,
    /// The first byte of the first step.
    pub(super) first_byte: Option<u8>,
    steps: StepBatch,
    pub(super) failed_at: Option<Position>,
    /// The start of the step that is incomplete at the end.
    pub(super) open: Option<Position>,
    /// Whether the bytes reach to the end of the proof.
    pub(super) is_whole: bool,
}

impl TrialParse {
    pub(super) fn new(
        start: &[u8],
        format: Format,
        encoding: Option<Encoding>,
        is_whole: bool,
    ) -> TrialParse {
        TrialParse::run(Parser::new(start, format, None), encoding, is_whole)
    }

    /// Reads binary LRAT as CaDiCaL 1.7 and 1.8 write it: the id of an addition is not doubled.
    pub(super) fn with_undoubled_ids(start: &[u8]) -> TrialParse {
        let mut parser = Parser::new(start, Format::Lrat, None);
        parser.lrat.has_undoubled_ids = true;
        TrialParse::run(parser, Some(Encoding::Binary), false)
    }

    fn run(mut parser: Parser<&[u8]>, encoding: Option<Encoding>, is_whole: bool) -> TrialParse {
        parser.builder.takes_trusted = true;
        // An error here comes again with the first step.
        let _ = parser.start();
        parser.encoding = encoding.or(parser.encoding);
        let first_byte = parser.lexer.source.peek();

        let (mut steps, mut batch) = (StepBatch::default(), StepBatch::default());
        let end = loop {
            let more = parser.read(&mut batch);
            batch.steps().for_each(|step| steps.push(step));
            if !matches!(more, Ok(true)) {
                break more;
            }
        };
        let failed_at = match end {
            Err(Error::Syntax { position, .. }) => Some(position),
            _ => None,
        };
        TrialParse {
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
    pub(super) fn outlasts(&self, other: &TrialParse) -> bool {
        let last = self.steps.steps().last().map(|step| step.position);
        match (last, other.failed_at) {
            (Some(Position::Line(last)), Some(Position::Line(failure))) => last >= failure,
            // An error in binary lies after the start of its step.
            (Some(Position::Byte(last)), Some(Position::Byte(failure))) => last + 1 >= failure,
            _ => false,
        }
    }

    /// Whether two steps start on one line of text.
    pub(super) fn shares_lines(&self) -> bool {
        let positions = || self.steps.steps().map(|step| step.position);
        (positions().zip(positions().skip(1))).any(|(one, next)| one == next)
    }

    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn lemmas(&self) -> impl Iterator<Item = ProofStep<'_>> {
        (self.steps.steps()).filter(|step| step.kind == Operation::Add)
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
        matches!(lemmas[..], [_, .., last] if last.literals.is_empty() || !self.is_whole)
            && self.has_ascending_ids()
    }

    /// Whether each lemma has hints, and an id above those and above that of the lemma before it.
    fn has_ascending_ids(&self) -> bool {
        let looks_back = |lemma: ProofStep| {
            let latest = lemma.hints.iter().map(|hint| hint.unsigned_abs()).max();
            latest.is_some_and(|latest| latest < lemma.id)
        };
        self.lemmas().is_sorted_by(|one, next| one.id < next.id) && self.lemmas().all(looks_back)
    }

    /// Binary DRAT and its deletions in text parse as FRAT too, so some step must be one that only
    /// FRAT has.
    pub(super) fn is_frat(&self) -> bool {
        self.steps.steps().any(|step| match step.kind {
            Operation::Add => self.encoding == Encoding::Text || !step.hints.is_empty(),
            kind => kind == Operation::Original,
        })
    }

    /// GRIT and TraceCheck restate the clauses of the formula, as additions without hints. A lemma
    /// of LRAT can lack hints too. But it hardly has the id 1, and other lemmas then have hints that
    /// name the formula's clauses, which no step of the proof has added.
    pub(super) fn is_grit(&self) -> bool {
        let originals = self.lemmas().take_while(|step| step.hints.is_empty());
        let starts_at_one = self.lemmas().next().is_some_and(|step| step.id == 1);
        let added = HashSet::<u64>::from_iter(self.lemmas().map(|step| step.id));
        let mut hints = self.lemmas().flat_map(|step| step.hints);
        let is_self_contained = self.has_hints()
            && self.failed_at.is_none()
            && hints.all(|hint| added.contains(&hint.unsigned_abs()));
        originals.count() > 1 && (starts_at_one || is_self_contained) && !self.shares_lines()
    }

    /// Whether all of it parses as lemmas in order, of which two have consecutive ids. Correct binary
    /// LRAT has no such pair when its doubled ids are read as undoubled.
    pub(super) fn has_consecutive_ids(&self) -> bool {
        let mut pairs = self.lemmas().zip(self.lemmas().skip(1));
        self.failed_at.is_none()
            && self.has_ascending_ids()
            && pairs.any(|(one, next)| one.id + 1 == next.id)
    }

    pub(super) fn witnesses(&self) -> Witnesses {
        let shown = self.lemmas().map(|step| Witnesses::shown_by(step.literals));
        shown.max().unwrap_or(Witnesses::None)
    }
}
