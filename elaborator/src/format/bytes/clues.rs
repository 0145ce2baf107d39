//! What is remembered of the bytes that have passed, for a guess at why a proof fails.

/// How much of the start is kept.
const START: usize = 1 << 15;

#[derive(Default)]
pub(crate) struct Clues {
    start: Vec<u8>,
    /// In a binary file, as long as each LF has followed a CR: the last byte so far.
    watching: Option<u8>,
    /// The offsets of the first LF that follows a CR, and of the first that does not.
    first_pair: Option<u64>,
    first_alone: Option<u64>,
}

impl Clues {
    /// Takes note of the next bytes, which start at `offset`.
    pub(super) fn note(&mut self, bytes: &[u8], offset: u64) {
        let room = START - self.start.len();
        self.start.extend(&bytes[..bytes.len().min(room)]);
        self.note_line_feeds(bytes, offset);
    }

    /// Watches the LFs from `offset` on, where `bytes` have arrived already.
    pub(super) fn watch(&mut self, bytes: &[u8], offset: u64) {
        self.watching = Some(0);
        self.note_line_feeds(bytes, offset);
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

    /// Whether the binary bytes before `end` hold an LF, and a CR before each.
    pub(crate) fn has_only_cr_lf(&self, end: u64) -> bool {
        let is_early = |place: Option<u64>| place.is_some_and(|place| place < end);
        is_early(self.first_pair) && !is_early(self.first_alone)
    }
}
