//! Blanks and lines.

/// A binary step that is longer than this, in bytes, repeats a literal or holds unprintable bytes.
pub(crate) const PRINTABLE_STEP: usize = 100;

pub(crate) const fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}

/// Whether a byte is printable ASCII or a blank.
pub(crate) fn is_text(byte: u8) -> bool {
    byte.is_ascii_graphic() || is_blank(byte)
}

/// Whether `bytes` start like a line of a solver's own output.
pub(crate) fn is_solver_line(bytes: &[u8]) -> bool {
    match *bytes {
        [b'c' | b'o' | b's'] => true,
        [b'c' | b'o' | b's', next, ..] => is_blank(next),
        _ => false,
    }
}

/// Numbers the lines for messages: by LF, or by CR for as long as the file has shown no LF.
pub(super) struct Lines {
    /// The line of the next byte.
    pub(super) current: u64,
    /// The line of the last token, or 0.
    pub(super) of_token: u64,
    pub(super) seen_line_feed: bool,
    /// Whether no token has come since the last CR or LF.
    pub(super) is_fresh: bool,
}

impl Lines {
    pub(super) fn new() -> Self {
        Lines {
            current: 1,
            of_token: 0,
            seen_line_feed: false,
            is_fresh: true,
        }
    }

    #[inline]
    pub(super) fn pass(&mut self, blank: u8) {
        match (blank, self.seen_line_feed) {
            (b'\n', false) => (self.current, self.seen_line_feed) = (2, true),
            (b'\n', true) | (b'\r', false) => self.current += 1,
            _ => {}
        }
        self.is_fresh |= matches!(blank, b'\r' | b'\n');
    }

    /// Brings `is_fresh` up to date after the fast path, which only counts the lines.
    pub(super) fn recall(&mut self, taken: &[u8]) {
        if let Some(last) = taken.iter().rfind(|byte| !matches!(byte, b' ' | b'\t')) {
            self.is_fresh = is_blank(*last);
        }
    }
}
