//! Guesses at why a proof fails, from what its parser has seen.
//!
//! Only bytes up to a fixed distance beyond the parser's place count, so that a guess does not
//! depend on how the bytes arrive.

mod format;
mod trial;

use std::io::Read;

use self::trial::TrialParse;
use super::bytes::lines::{is_blank, is_text};
use super::parser::Parser;
use crate::problem::Suspicion;
use crate::step::{Encoding, Format, Operation, StepBatch, Witnesses};

/// How many bytes after a syntax error are looked at.
const AHEAD: usize = 1 << 12;

/// What the complete steps have shown.
#[derive(Clone, Copy)]
pub(super) struct StepsSeen {
    any_step: bool,
    /// The richest witness that a lemma could be read as having.
    witnesses: Witnesses,
    /// The literals of a binary step spell a line of the solver's log.
    has_log_inside_step: bool,
}

impl Default for StepsSeen {
    fn default() -> Self {
        StepsSeen {
            any_step: false,
            witnesses: Witnesses::None,
            has_log_inside_step: false,
        }
    }
}

impl StepsSeen {
    pub(super) fn note<R: Read>(&mut self, batch: &StepBatch, parser: &Parser<R>) {
        self.any_step |= !batch.is_empty();
        if parser.format.witnesses() != Witnesses::Substitution {
            let lemmas = batch.steps().filter(|step| step.kind == Operation::Add);
            let shown = lemmas.map(|lemma| Witnesses::shown_by(lemma.literals));
            self.witnesses = shown.fold(self.witnesses, Witnesses::max);
        }
        if parser.lexer.source.clues.has_log_lines && !self.has_log_inside_step {
            self.has_log_inside_step = batch.steps().any(|step| spells_log_line(step.literals));
        }
    }
}

/// Whether binary literals hold the bytes `c` and space, more spaces, and an LF. A real clause
/// would not repeat the literal that a space stands for.
fn spells_log_line(literals: &[i32]) -> bool {
    // The literals that these bytes stand for.
    const LETTER_C: i32 = -49;
    const SPACE: i32 = 16;
    const LINE_FEED: i32 = 5;
    let start = literals
        .windows(2)
        .position(|pair| pair == [LETTER_C, SPACE]);
    let rest = start.map_or(&[][..], |start| &literals[start + 2..]);
    rest.contains(&SPACE) && rest.contains(&LINE_FEED)
}

/// The guess for a proof that goes on. It uses only the notes, so it is cheap enough for every batch.
pub(super) fn so_far<R: Read>(parser: &Parser<R>, seen: StepsSeen) -> Option<Suspicion> {
    let (clues, named) = (&parser.lexer.source.clues, parser.format);
    if seen.has_log_inside_step || clues.has_comment_inside_step {
        return Some(Suspicion::LogInsideStep);
    }
    match named.with(seen.witnesses.max(named.witnesses())) {
        wider if wider != named => Some(Suspicion::Format(wider)),
        _ => clues.imports_from_xor.then_some(Suspicion::XorReasoning),
    }
}

/// The guess for a proof that was read to its end.
pub(super) fn at_end<R: Read>(parser: &Parser<R>, seen: StepsSeen) -> Option<Suspicion> {
    let (end, named) = (parser.lexer.source.offset(), parser.format);
    let start = parser.lexer.source.clues.start(end);
    let is_whole = start.len() as u64 == end;
    if is_whole && is_bare_model(start) {
        return Some(Suspicion::Model);
    }
    if let Some(suspicion) = damage(parser, seen, end) {
        return Some(suspicion);
    }
    // Any LRAT without negative hints parses as GRIT, so GRIT is never said to look like LRAT.
    let (sample, reaches_end) = parser.lexer.source.clues.sample(end);
    let other = format::of(sample, reaches_end).filter(|format| {
        !are_relatives(*format, named) && (named != Format::Grit || !format.is_certificate())
    });
    match other.unwrap_or(named.with(seen.witnesses.max(named.witnesses()))) {
        format if format != named => Some(Suspicion::Format(format)),
        _ if parser.lexer.source.clues.imports_from_xor => Some(Suspicion::XorReasoning),
        _ => (!seen.any_step && parser.open.is_none()).then_some(Suspicion::NoStep),
    }
}

/// The guess for a proof whose parser has just found a syntax error.
pub(super) fn at_error<R: Read>(parser: &mut Parser<R>, seen: StepsSeen) -> Option<Suspicion> {
    let (lexer, is_binary) = (&mut parser.lexer, parser.encoding == Some(Encoding::Binary));
    let mut here = Vec::from(if is_binary { &[] } else { lexer.text() });
    let consumed = here.len();
    let may_be_a_step = is_binary
        || matches!(here[..], [b'a' | b'd', ..])
        || !here.iter().copied().all(is_text)
        || (!seen.any_step && number(&here).is_some());
    // Other text is read no further than its line, as its writer may have stalled.
    let ahead = if may_be_a_step {
        lexer.source.look_ahead(AHEAD)
    } else {
        lexer.rest_of_line(AHEAD)
    };
    let is_at_end = may_be_a_step && ahead.len() < AHEAD;
    here.extend(ahead.iter().take(AHEAD));
    let end = lexer.source.offset() + (here.len() - consumed) as u64;
    let start = parser.lexer.source.clues.start(end);
    let is_whole = is_at_end && start.len() as u64 == end;

    if is_answer(&here) || (is_whole && is_bare_model(start)) {
        return Some(Suspicion::Model);
    }
    if let Some(suspicion) = damage(parser, seen, end) {
        return Some(suspicion);
    }
    let has_log_lines = parser.lexer.source.clues.has_log_lines;
    if has_log_lines && starts_with_words(&here) && !starts_with_text_step(&here) {
        return Some(Suspicion::LogInsideStep);
    }
    if !is_binary && here.starts_with(b"* ") {
        return Some(Suspicion::CompactTraceCheck);
    }
    let named = parser.format;
    let (sample, reaches_end) = parser.lexer.source.clues.sample(end);
    let other = format::of(sample, is_at_end && reaches_end).filter(|&format| {
        // Witnesses make no syntax error, but the first bytes of binary DSR and LSR do.
        let is_wider = format.witnesses() > named.witnesses() && !seen.any_step;
        !are_relatives(format, named) || is_wider
    });
    match (other, is_binary) {
        (Some(format), _) => Some(Suspicion::Format(format)),
        _ if !seen.any_step || parser.encoding_may_change() => None,
        (None, true) => starts_with_text_step(&here).then_some(Suspicion::BinaryThenText),
        (None, false) => holds_binary_steps(&here).then_some(Suspicion::TextThenBinary),
    }
}

/// The causes that show in the bytes before `end`, whichever format they were read in.
fn damage<R: Read>(parser: &Parser<R>, seen: StepsSeen, end: u64) -> Option<Suspicion> {
    let clues = &parser.lexer.source.clues;
    let is_binary = parser.encoding == Some(Encoding::Binary);
    let start = clues.start(end);
    let (sample, _) = clues.sample(end);
    if clues.says_satisfiable {
        Some(Suspicion::Model)
    } else if seen.has_log_inside_step || clues.has_comment_inside_step {
        Some(Suspicion::LogInsideStep)
    } else if !is_binary || !sample.contains(&0) {
        None
    } else if TrialParse::with_undoubled_ids(sample).has_consecutive_ids() {
        Some(Suspicion::UndoubledIds)
    } else if starts_with_text_step(start) && !parser.encoding_may_change() {
        // A deletion in text also starts a binary step, which has then swallowed the text.
        Some(Suspicion::TextThenBinary)
    } else {
        clues
            .has_only_cr_lf(end)
            .then_some(Suspicion::CarriageReturns)
    }
}

/// Whether two formats differ in their witnesses at most.
fn are_relatives(one: Format, other: Format) -> bool {
    one.with(Witnesses::None) == other.with(Witnesses::None)
}

fn words(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    let words = text.split(|&byte| is_blank(byte));
    words.filter(|word| !word.is_empty())
}

fn number(word: &[u8]) -> Option<i64> {
    str::from_utf8(word).ok()?.parse().ok()
}

/// Whether a line gives a model, in the competition's way or in MiniSat's.
fn is_answer(line: &[u8]) -> bool {
    let mut words = words(line);
    match words.next() {
        Some(b"v") => words.next().and_then(number).is_some(),
        first => matches!(first, Some(b"SAT" | b"SATISFIABLE")),
    }
}

/// Whether a file gives a value to each variable in turn, and holds nothing else.
fn is_bare_model(file: &[u8]) -> bool {
    let variables = words(file).map(|word| number(word).map(i64::unsigned_abs));
    let variables: Option<Vec<u64>> = variables.collect();
    variables.is_some_and(|variables| {
        let variables = variables.strip_suffix(&[0]).unwrap_or(&variables);
        variables.len() > 2 && variables.iter().copied().eq(1..=variables.len() as u64)
    })
}

/// Whether the first line is text of three words or more. Binary numbers would have to repeat for that.
fn starts_with_words(bytes: &[u8]) -> bool {
    let line = bytes
        .split(|&byte| byte == b'\n')
        .next()
        .unwrap_or_default();
    line.iter().copied().all(is_text) && words(line).count() >= 3
}

/// Whether the first line that is no comment is a step in text.
fn starts_with_text_step(bytes: &[u8]) -> bool {
    let mut lines = bytes.split(|&byte| byte == b'\n');
    let line = lines.find(|line| !matches!(line, [] | [b'c', ..]));
    let mut words = words(line.unwrap_or_default());
    words.next_back() == Some(b"0")
        && words.all(|word| matches!(word, b"d" | b"t") || number(word).is_some())
}

fn holds_binary_steps(bytes: &[u8]) -> bool {
    let is_marker = |byte: &u8| b"ad\x01\x02\x03\x04".contains(byte);
    let unprintable = bytes.iter().filter(|&&byte| !is_text(byte)).count();
    let is_dense = bytes.len() >= AHEAD && unprintable * 8 > bytes.len();
    (bytes.first().is_some_and(is_marker) && (bytes.contains(&0) || is_dense))
        || (bytes.windows(2)).any(|pair| pair[0] == 0 && is_marker(&pair[1]))
}
