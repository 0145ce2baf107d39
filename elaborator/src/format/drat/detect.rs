//! Tells binary DRAT from text by the start of the file.
//!
//! Only a proof whose first step starts with `a`, `d` or `t` can be binary. But any byte can be a binary literal
//! and any byte can stand in a comment, so no fixed number of bytes decides. The prefix is tried
//! under both readings, and grows until one of them wins.

use std::io::Read;

use crate::format::bytes::lines::{PRINTABLE_STEP, is_blank, is_solver_line, is_text};
use crate::format::bytes::source::{Source, WINDOW};
use crate::step::Encoding;

/// A prefix that holds two faultless steps of text in at least this many bytes is text. As a binary
/// step it would repeat a literal, and its bytes would happen to spell only numbers.
const CONVINCING: usize = 9;

/// Finds the encoding and consumes nothing. It does not depend on how the bytes arrive.
pub(super) fn encoding<R: Read>(source: &mut Source<R>) -> Encoding {
    if !matches!(source.peek(), Some(b'a' | b'd' | b't')) {
        return Encoding::Text;
    }
    let mut wanted = 16;
    loop {
        let bytes = source.look_ahead(wanted);
        let prefix = &bytes[..bytes.len().min(wanted)];
        let evidence = EncodingEvidence::of(prefix);
        if let Some(encoding) = evidence.certain() {
            return encoding;
        }
        if prefix.len() < wanted || wanted == WINDOW {
            return evidence.likeliest(prefix);
        }
        wanted *= 2;
    }
}

/// What a prefix looks like when it is read as text, and as binary.
struct EncodingEvidence {
    /// Where the first binary step would end.
    first_zero: Option<usize>,
    /// There are zero bytes, and each is followed by a binary step or a solver's own line.
    framed: bool,
    /// As text, every token is a number, `d` or `t`.
    clean: bool,
    has_number: bool,
    /// The steps of text before the first fault, and where the last of them ends.
    text_steps: usize,
    text_end: usize,
    /// The text before the first zero byte is [`CONVINCING`], whatever follows it.
    convincing: bool,
}

impl EncodingEvidence {
    fn of(prefix: &[u8]) -> Self {
        let first_zero = memchr::memchr(0, prefix);
        let mut after_zeros = memchr::memchr_iter(0, prefix).map(|at| &prefix[at + 1..]);
        let mut evidence = EncodingEvidence {
            first_zero,
            framed: first_zero.is_some()
                && after_zeros.all(|rest| {
                    matches!(rest, [] | [b'a' | b'd' | b't', ..]) || is_solver_line(rest)
                }),
            clean: matches!(
                prefix,
                [b'd' | b't'] | [b'd' | b't', b' ' | b'\t' | b'\r' | b'\n', ..]
            ),
            has_number: false,
            text_steps: 0,
            text_end: 0,
            convincing: false,
        };
        let mut offset = 0;
        for line in prefix.split_inclusive(|&byte| byte == b'\n') {
            offset += line.len();
            let code = &line[..memchr::memchr(b'c', line).unwrap_or(line.len())];
            let tokens = code.split(|&byte| is_blank(byte));
            for (index, token) in tokens.filter(|token| !token.is_empty()).enumerate() {
                match token {
                    b"o" | b"s" if index == 0 => break,
                    b"d" | b"t" => {}
                    b"0" => {
                        evidence.text_steps += 1;
                        evidence.text_end = offset - line.len() + code.len();
                    }
                    [b'-', digits @ ..] | digits if digits.iter().all(u8::is_ascii_digit) => {
                        evidence.has_number = true;
                    }
                    _ => {
                        evidence.clean = false;
                        return evidence;
                    }
                }
            }
            evidence.convincing |= evidence.clean
                && evidence.text_steps >= 2
                && (CONVINCING..=first_zero.unwrap_or(offset)).contains(&evidence.text_end);
        }
        evidence
    }

    /// The encoding, if this prefix leaves no doubt.
    fn certain(&self) -> Option<Encoding> {
        if self.convincing {
            Some(Encoding::Text)
        } else if self.framed && !self.clean {
            Some(Encoding::Binary)
        } else {
            None
        }
    }

    /// The better reading. If both fail, the one whose error will make more sense.
    fn likeliest(&self, prefix: &[u8]) -> Encoding {
        let binary = match self.first_zero {
            Some(_) if self.text_steps == 0 && !self.has_number => true,
            // The zeros stand in comments, if this is text. Then steps should follow them.
            Some(zero) if self.clean => {
                self.framed && (self.text_end <= zero || prefix.ends_with(&[0]))
            }
            Some(_) => self.text_steps == 0,
            None if self.clean && (self.has_number || self.text_steps > 0) => false,
            // If this is binary, it is one step: a very long one, or one that is cut off.
            None => {
                let unprintable = prefix.iter().filter(|&&byte| !is_text(byte)).count();
                if prefix.len() > PRINTABLE_STEP {
                    unprintable * 8 > prefix.len()
                } else {
                    let line_end: &[u8] = if unprintable == 0 { b"\n" } else { b"0\n" };
                    !self.clean && self.text_steps == 0 && !prefix.ends_with(line_end)
                }
            }
        };
        if binary {
            Encoding::Binary
        } else {
            Encoding::Text
        }
    }
}
