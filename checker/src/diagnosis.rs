//! Guesses at why a check failed. A guess is only ever text beside an error or a refusal, so
//! soundness does not rest on this file.

use crate::dimacs::NO_HEADER;
use crate::error::{Error, Problem};
use crate::memory::try_copy;
use crate::number::is_blank;
use crate::options::Format;
use crate::report::{Refusal, Statistics, Verdict};
use crate::rules::Addition;

/// How many bytes of a proof are looked at.
const SAMPLE: usize = 1 << 16;

const MODEL: &str =
    "this looks like a model, not a proof: the solver found the formula satisfiable";

/// Adds advice to an error in a formula or target, given the bytes at which its reader stopped.
pub fn on_formula(mut error: Error, ahead: &[u8]) -> Error {
    if matches!(&error.problem, Problem::Syntax(message) if message == NO_HEADER) {
        error.advice = packaging(ahead).or_else(|| Some("are the files swapped?".into()));
    }
    error
}

/// What was seen of a proof while it was checked.
pub struct Clues {
    format: Format,
    /// How many clauses the formula has.
    clauses: u64,
    start: Vec<u8>,
    /// Whether a step had what a richer format would take for a witness, or for its pairs.
    repeats_pivot: bool,
}

impl Clues {
    pub fn new(start: &[u8], format: Format, clauses: u64) -> Self {
        Clues {
            format,
            clauses,
            start: try_copy(&start[..start.len().min(SAMPLE)]).unwrap_or_default(),
            repeats_pivot: false,
        }
    }

    /// A witness that is taken for part of the lemma often makes a tautology, which is valid. So
    /// the step that fails may be a later one, and each must be looked at.
    #[inline(always)]
    pub fn note(&mut self, step: &Addition) {
        if let [pivot, rest @ ..] = step.lemma {
            let suspect = step.witness.map_or(rest, |witness| witness.trues);
            self.repeats_pivot |= suspect.contains(pivot);
        }
    }

    /// Adds advice to an error, given the bytes at which the reader stopped.
    pub fn on_error(&self, mut error: Error, ahead: &[u8]) -> Error {
        if matches!(error.problem, Problem::Syntax(_)) {
            error.advice = self.other_format().or_else(|| self.change_midway(ahead));
        }
        error
    }

    pub fn on_verdict(&self, verdict: &Verdict, done: &Statistics) -> Option<String> {
        let Verdict::Refused(refusal) = verdict else {
            return None;
        };
        let met_no_step = matches!(
            refusal,
            Refusal::NoEmptyClause | Refusal::TargetMissing { .. }
        ) && done.lemmas + done.deletions == 0;
        let no_step = "the proof is empty: it has no step. Was the solver told to write one?";
        self.other_format()
            .or_else(|| self.witnesses())
            .or_else(|| met_no_step.then(|| no_step.into()))
    }

    /// The sample from its first step on.
    fn steps(&self) -> &[u8] {
        let mut rest = self.start.trim_ascii_start();
        while let [b'c', ..] | [b's', b' ', ..] = rest {
            let line = rest.split(|&byte| byte == b'\n').next().unwrap_or(rest);
            rest = rest[line.len()..].trim_ascii_start();
        }
        rest
    }

    fn is_binary(&self) -> bool {
        matches!(self.steps(), [b'a' | b'd' | 3 | 4, ..]) && self.steps().contains(&0)
    }

    /// What the start of the file looks like, if not like a proof in the format.
    fn other_format(&self) -> Option<String> {
        let (steps, format) = (self.steps(), self.format);
        let (without_hints, verify) = match format {
            Format::Lrat => ("DRAT", "try `drat2lrat verify`"),
            Format::Lpr => ("DPR", "try `drat2lrat verify --from dpr`"),
            Format::Lsr => ("DSR", "try `drat2lrat verify --from dsr`"),
        };
        let is_answer = |line: &[u8]| matches!(line.trim_ascii(), b"s SATISFIABLE" | b"SAT");
        let looks_like = |name, remedy| format!("this looks like {name}, not {format}; {remedy}");

        Some(if let Some(advice) = packaging(&self.start) {
            advice
        } else if steps.starts_with(b"p cnf") {
            "this is a formula, not a proof; are the files swapped?".into()
        } else if steps.starts_with(b"v ") || lines(&self.start).any(is_answer) {
            MODEL.into()
        } else if looks_like_frat(steps) {
            looks_like("FRAT", "try `drat2lrat verify --from frat`")
        } else if matches!(steps, [3 | 4, ..]) && format != Format::Lsr {
            looks_like("binary LSR", "try `--from lsr`")
        } else if self.is_binary() && has_only_cr_lf(steps) {
            "each LF byte follows a CR: was this binary proof copied as text?".into()
        } else if lacks_hints(steps) {
            looks_like(without_hints, verify)
        } else if self.has_undoubled_ids() {
            "the ids of the additions are not doubled, as in the binary LRAT of CaDiCaL 1.7 and \
             1.8; run CaDiCaL with `--no-binary`, or use a later version"
                .into()
        } else if self.clauses > 0 && restates_first_clause(steps) {
            format!(
                "this starts with a clause of the formula, as TraceCheck and GRIT do; it is not {format}"
            )
        } else {
            return None;
        })
    }

    /// Whether this is a binary proof whose additions have ids that only make sense as they stand:
    /// they ascend from beyond the formula's, and one follows the id before it with no gap.
    fn has_undoubled_ids(&self) -> bool {
        let mut lists = self.steps().split(|&byte| byte == 0);
        let mut ids = Vec::new();
        while let Some([marker @ (b'a' | b'd'), numbers @ ..]) = lists.next() {
            // An addition has a second list, its hints.
            if *marker == b'a' && lists.next().is_some() {
                ids.extend(first_binary_number(numbers));
            }
        }
        ids.first().is_some_and(|&first| first > self.clauses)
            && ids.is_sorted_by(|earlier, later| earlier < later)
            && (ids[0] == self.clauses + 1 || ids.windows(2).any(|ids| ids[0] + 1 == ids[1]))
    }

    /// What a text proof goes on with, from the byte that was refused.
    fn change_midway(&self, ahead: &[u8]) -> Option<String> {
        if ahead.starts_with(b"v ") {
            return Some(MODEL.into());
        }
        let is_binary_step = matches!(ahead, [b'a' | b'd' | 3 | 4, ..]) && ahead.contains(&0);
        let advice = "the text seems to be followed by a binary proof; write both in one encoding";
        (is_binary_step && !self.is_binary()).then(|| advice.into())
    }

    fn witnesses(&self) -> Option<String> {
        let advice = match self.format {
            _ if !self.repeats_pivot => return None,
            Format::Lrat => {
                "a lemma repeats its first literal, as a witness of LPR or LSR does; \
                 try `--from lpr` or `--from lsr`"
            }
            _ => "a witness repeats its first literal, as the pairs of LSR do; try `--from lsr`",
        };
        Some(advice.into())
    }
}

/// The number that `bytes` start with, in groups of seven bits, without halving it.
fn first_binary_number(bytes: &[u8]) -> Option<u64> {
    let last = bytes.iter().take(9).position(|&byte| byte < 0x80)?;
    let groups = bytes[..=last].iter().rev();
    Some(groups.fold(0, |number, &byte| number << 7 | u64::from(byte & 0x7f)))
}

/// Whether the first line is `1 literals 0 0`, which in LRAT would add a lemma under the id of the
/// formula's first clause.
fn restates_first_clause(steps: &[u8]) -> bool {
    lines(steps).next().is_some_and(|line| {
        let words = Vec::from_iter(words(line));
        matches!(words[..], [b"1", first, .., b"0", b"0"] if first != b"d")
    })
}

/// Recognises a file that is compressed, in UTF-16 or an archive, by its start.
fn packaging(start: &[u8]) -> Option<String> {
    const ENCODED: [&[u8]; 9] = [
        b"\xff\xfe",    // UTF-16
        b"\xfe\xff",    // UTF-16
        b"\x1f\x8b",    // gzip
        b"\xfd7zXZ",    // xz
        b"]\0\0",       // lzma
        b"(\xb5/\xfd",  // zstd
        b"\x04\"M\x18", // lz4
        b"\x02!L\x18",  // lz4, legacy
        b"BZh",         // bzip2
    ];
    let archive = |name| Some(format!("this is a {name} archive; unpack it first"));
    match start {
        _ if ENCODED.iter().any(|magic| start.starts_with(magic)) => {
            Some("compressed or UTF-16? Use `drat2lrat check`".into())
        }
        [b'P', b'K', 3, 4, ..] => archive("zip"),
        [b'7', b'z', 0xbc, 0xaf, ..] => archive("7z"),
        _ if start.get(257..262) == Some(b"ustar") => archive("tar"),
        _ => None,
    }
}

/// The whole lines.
fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = text.split_inclusive(|&byte| byte == b'\n');
    lines.filter(|line| line.ends_with(b"\n"))
}

fn words(line: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    let words = line.split(|&byte| is_blank(byte));
    words.filter(|word| !word.is_empty())
}

/// FRAT starts by naming a clause of the formula. A solver's line `o` has a single number.
fn looks_like_frat(steps: &[u8]) -> bool {
    match steps {
        [b'o', b' ', ..] => lines(steps)
            .next()
            .is_some_and(|line| words(line).count() > 2 && words(line).next_back() == Some(b"0")),
        [b'o', ..] => steps.contains(&0),
        _ => false,
    }
}

fn has_only_cr_lf(bytes: &[u8]) -> bool {
    let mut lines = lines(bytes).peekable();
    lines.peek().is_some() && lines.all(|line| line.ends_with(b"\r\n"))
}

/// Whether each step is a single list, as in DRAT.
fn lacks_hints(steps: &[u8]) -> bool {
    if steps.contains(&0) {
        // A step starts after each zero byte, where in LRAT hints follow a lemma.
        let markers = steps.split_inclusive(|&byte| byte == 0).map(|step| step[0]);
        return markers.clone().all(|marker| b"ad".contains(&marker))
            && markers.rev().skip(1).any(|marker| marker == b'a');
    }
    // Each line has one 0, at its end, and no `d` after an id.
    let is_one_list = |line: &[u8]| {
        let mut words = words(line.strip_prefix(b"d").unwrap_or(line)).rev();
        words.next() == Some(b"0") && words.all(|word| word != b"0" && word != b"d")
    };
    let is_step = |line: &&[u8]| !matches!(line.trim_ascii(), [] | [b'c' | b's', ..]);
    let mut lines = lines(steps).filter(is_step);
    lines.next().is_some_and(is_one_list) && lines.all(is_one_list)
}
