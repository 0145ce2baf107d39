//! What is kept of all that a solver prints: its `s` and `v` lines, and its last error message.
//!
//! The log of a long run may be large, so every other line is forgotten as soon as it is complete.

use bstr::ByteSlice;

use super::fault::{Fault, FaultKind};
use super::output::has_tag;
use crate::control::Control;
use crate::sys::stdio::Stream;
use crate::text::shortened;

/// How many bytes count of a line that is no part of the answer.
const LONGEST_LOG_LINE: usize = 1 << 12;

pub struct Transcript<'a> {
    /// The unfinished lines of standard output and of standard error.
    open_lines: [Vec<u8>; 2],
    /// The `s` and `v` lines.
    pub answer: Vec<u8>,
    /// The most bytes that those lines may have.
    longest_answer: u64,
    /// The last line on standard error that is not blank.
    last_message: Vec<u8>,
    /// Who is shown every line.
    echo: Option<&'a Control>,
}

impl<'a> Transcript<'a> {
    pub fn new(longest_answer: u64, echo: Option<&'a Control>) -> Self {
        Transcript {
            open_lines: Default::default(),
            answer: Vec::new(),
            longest_answer,
            last_message: Vec::new(),
            echo,
        }
    }

    /// Takes the next bytes of a stream. Fails if the answer is too long to be one.
    pub fn take(&mut self, stream: Stream, bytes: &[u8]) -> Result<(), Fault> {
        for piece in bytes.lines_with_terminator() {
            let line = &mut self.open_lines[stream as usize];
            line.extend_from_slice(piece);
            if line.len() > LONGEST_LOG_LINE && !is_answer(stream, line) {
                line.truncate(LONGEST_LOG_LINE);
            }
            if piece.ends_with(b"\n") {
                self.close_line(stream);
            }
        }
        let kept = self.answer.len() + self.open_lines[Stream::Output as usize].len();
        if kept as u64 > self.longest_answer {
            let most = self.longest_answer >> 20;
            let reason = format!("the solver printed more than {most} MiB of s and v lines");
            return Err(FaultKind::BadOutput.because(reason));
        }
        Ok(())
    }

    /// Takes the lines that the solver has left unfinished.
    pub fn finish(&mut self) {
        self.close_line(Stream::Output);
        self.close_line(Stream::Error);
    }

    /// Adds the solver's last error message to its fault, as the likely cause.
    pub fn with_last_message(&self, mut fault: Fault) -> Fault {
        if !self.last_message.is_empty() {
            let message = shortened(self.last_message.as_bstr());
            fault.failure.likely_cause = Some(format!("the solver's last message: {message}"));
        }
        fault
    }

    fn close_line(&mut self, stream: Stream) {
        let line = &mut self.open_lines[stream as usize];
        let text = line.trim_ascii_end();
        if is_answer(stream, text) {
            self.answer.extend_from_slice(text);
            self.answer.push(b'\n');
        } else if stream == Stream::Error && !text.is_empty() {
            text.clone_into(&mut self.last_message);
        }
        if let Some(control) = self.echo.filter(|_| !text.is_empty()) {
            control.detail(format_args!("solver: {}", text.as_bstr()));
        }
        line.clear();
    }
}

fn is_answer(stream: Stream, line: &[u8]) -> bool {
    stream == Stream::Output && (has_tag(line, "s") || has_tag(line, "v"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_answer_is_kept_however_the_output_is_cut() {
        let log = "c ".repeat(LONGEST_LOG_LINE);
        let model = "v".to_owned() + &" 1".repeat(LONGEST_LOG_LINE);
        let output = format!("{log}\nsolved\ns SATISFIABLE\r\n{model}");
        for size in [1, 7, output.len()] {
            let mut transcript = Transcript::new(1 << 20, None);
            for piece in output.as_bytes().chunks(size) {
                transcript.take(Stream::Output, piece).unwrap();
                transcript.take(Stream::Error, b"v 2\n").unwrap();
            }
            transcript.finish();
            let answer = format!("s SATISFIABLE\n{model}\n");
            assert_eq!(transcript.answer, answer.as_bytes());
        }
    }
}
