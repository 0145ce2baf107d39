//! What is remembered of the bytes that have passed, for a guess at why a proof fails.
//!
//! The notes depend only on the bytes, and not on the pieces in which they arrive.

use crate::step::Encoding;

/// How many bytes a sample holds.
const SAMPLE: usize = 1 << 15;

/// The first bytes of binary deletions in DRAT and LRAT, in DSR, and in LSR.
const DELETION_MARKERS: &[u8] = b"d\x02\x04";

#[derive(Default)]
pub(crate) struct Clues {
    /// The first bytes of the input.
    start: Vec<u8>,
    /// The first bytes after the comments and the binary deletions that a proof starts with.
    /// Those can be longer than any sample, and look the same in several formats.
    body: Vec<u8>,
    search: BodySearch,
    /// In a binary file, as long as each LF has followed a CR: the last byte so far.
    watching: Option<u8>,
    /// The offsets of the first LF that follows a CR, and of the first that does not.
    first_pair: Option<u64>,
    first_alone: Option<u64>,
    /// A solver's line has said that the formula is satisfiable.
    pub(crate) says_satisfiable: bool,
    /// A binary proof has lines of text before or between its steps.
    pub(crate) has_log_lines: bool,
    /// In a text proof, a comment has interrupted a line of literals.
    pub(crate) has_comment_inside_step: bool,
    /// A FRAT proof has imported a clause from XOR constraints.
    pub(crate) imports_from_xor: bool,
}

/// How far the search for the first byte of [`Clues::body`] has come.
#[derive(Clone, Copy, Default)]
enum BodySearch {
    #[default]
    BeforeFirstStep,
    AtBinaryStep,
    InBinaryDeletion,
    FoundAt(u64),
}

impl Clues {
    /// Takes note of the next bytes, which start at `offset`.
    pub(super) fn note(&mut self, bytes: &[u8], offset: u64) {
        fill(&mut self.start, bytes);
        self.note_body(bytes, offset);
        self.note_line_feeds(bytes, offset);
    }

    /// Takes note that the first step starts at `offset`. `bytes` are those from there on that
    /// have been noted already.
    pub(super) fn note_first_step(&mut self, encoding: Encoding, bytes: &[u8], offset: u64) {
        self.search = BodySearch::FoundAt(offset);
        if encoding == Encoding::Binary {
            self.search = BodySearch::AtBinaryStep;
            self.has_log_lines = offset > 0;
            self.watching = Some(0);
        }
        self.note_body(bytes, offset);
        self.note_line_feeds(bytes, offset);
    }

    fn note_body(&mut self, bytes: &[u8], offset: u64) {
        let mut rest = bytes;
        while let [first, ..] = rest {
            self.search = match self.search {
                BodySearch::BeforeFirstStep => return,
                BodySearch::FoundAt(_) => return fill(&mut self.body, rest),
                BodySearch::AtBinaryStep if DELETION_MARKERS.contains(first) => {
                    BodySearch::InBinaryDeletion
                }
                BodySearch::AtBinaryStep => {
                    BodySearch::FoundAt(offset + (bytes.len() - rest.len()) as u64)
                }
                BodySearch::InBinaryDeletion => {
                    let Some(zero) = memchr::memchr(0, rest) else {
                        return;
                    };
                    rest = &rest[zero + 1..];
                    BodySearch::AtBinaryStep
                }
            };
        }
    }

    fn note_line_feeds(&mut self, bytes: &[u8], offset: u64) {
        let Some(previous) = self.watching else {
            return;
        };
        for index in memchr::memchr_iter(b'\n', bytes) {
            let place = offset + index as u64;
            if *bytes[..index].last().unwrap_or(&previous) != b'\r' {
                (self.watching, self.first_alone) = (None, Some(place));
                return;
            }
            self.first_pair.get_or_insert(place);
        }
        self.watching = Some(*bytes.last().unwrap_or(&previous));
    }

    /// The first bytes of the input, none of them from `end` on.
    pub(crate) fn start(&self, end: u64) -> &[u8] {
        &self.start[..end.min(self.start.len() as u64) as usize]
    }

    /// The bytes before `end` that tell the format best, and whether they reach up to `end`.
    pub(crate) fn sample(&self, end: u64) -> (&[u8], bool) {
        let (bytes, offset) = match self.search {
            BodySearch::FoundAt(offset) if (SAMPLE as u64 / 2..end).contains(&offset) => {
                (&self.body, offset)
            }
            _ => (&self.start, 0),
        };
        let length = (end - offset).min(bytes.len() as u64);
        (&bytes[..length as usize], offset + length == end)
    }

    /// Whether the binary bytes before `end` hold an LF, and a CR before each.
    pub(crate) fn has_only_cr_lf(&self, end: u64) -> bool {
        let is_early = |place: Option<u64>| place.is_some_and(|place| place < end);
        is_early(self.first_pair) && !is_early(self.first_alone)
    }
}

/// Appends as many bytes as the sample has room for.
fn fill(sample: &mut Vec<u8>, bytes: &[u8]) {
    let room = SAMPLE - sample.len();
    sample.extend(&bytes[..bytes.len().min(room)]);
}
