//! Streams of bytes between two threads.
//!
//! Unlike a pipe of the operating system, this one tells a proper end from a writer that has
//! gone away: the reader sees
//! the end only after [`Writer::finish`]. So half a formula is never taken for the whole.

use std::io::{self, Cursor, Read, Write};
use std::sync::mpsc;

use crate::sys::stop::Stop;
use crate::sys::thread;

/// The most bytes in one message: small enough to stay in the cache, and below the size at which
/// `malloc` maps fresh pages.
const CHUNK: usize = 64 << 10;

/// How many chunks the writer may be ahead.
const BACKLOG: usize = 32;

/// Some bytes, or an error. An empty vector marks the end of the stream.
type Message = io::Result<Vec<u8>>;

/// A pipe whose writer waits for a slow reader.
pub fn bounded() -> (Writer, Reader) {
    let (sender, receiver) = mpsc::sync_channel(BACKLOG);
    let reader = Reader {
        receiver,
        chunk: Cursor::default(),
        end: None,
        stop: Stop::default(),
    };
    (Writer(sender), reader)
}

/// Has a thread read `source`, a little ahead of the reader that is returned.
pub(super) fn read_ahead(source: impl Read + Send + 'static) -> io::Result<Reader> {
    let (writer, reader) = bounded();
    thread::spawn(move || copy_to_all(source, vec![writer]))?;
    Ok(reader)
}

/// Sends all of `source` as it arrives, then its end or its error, to each pipe that has a reader.
pub fn copy_to_all(mut source: impl Read, mut pipes: Vec<Writer>) {
    let mut buffer = vec![0; CHUNK];
    while !pipes.is_empty() {
        match source.read(&mut buffer) {
            Ok(0) => pipes.drain(..).for_each(Writer::finish),
            Ok(count) => pipes.retain_mut(|pipe| pipe.write_all(&buffer[..count]).is_ok()),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => (pipes.drain(..)).for_each(|pipe| pipe.close(Err(copy(&error)))),
        }
    }
}

/// Copies the kind and the message of an error, since `io::Error` is not `Clone`.
pub(super) fn copy(error: &io::Error) -> io::Error {
    let other = || io::Error::new(error.kind(), error.to_string());
    (error.raw_os_error()).map_or_else(other, io::Error::from_raw_os_error)
}

/// The writing end. Each write is sent on its own, and is a `BrokenPipe` once the reader is gone.
pub struct Writer(mpsc::SyncSender<Message>);

impl Writer {
    /// Tells the reader that it has got everything.
    pub fn finish(self) {
        self.close(Ok(Vec::new()));
    }

    fn close(self, last: Message) {
        // The send fails only if the reader is gone, and then nobody needs to be told.
        let _ = self.send(last);
    }

    fn send(&self, message: Message) -> io::Result<()> {
        self.0
            .send(message)
            .map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let chunk = &bytes[..bytes.len().min(CHUNK)];
        if !chunk.is_empty() {
            self.send(Ok(chunk.to_vec()))?;
        }
        Ok(chunk.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The reading end. An error is final: later reads repeat it.
pub struct Reader {
    receiver: mpsc::Receiver<Message>,
    chunk: Cursor<Vec<u8>>,
    end: Option<io::Result<()>>,
    stop: Stop,
}

impl Reader {
    /// Makes reads fail once `stop` is raised, whatever the writer does.
    pub fn stopped_by(self, stop: Stop) -> Self {
        Reader { stop, ..self }
    }
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.chunk.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            match &self.end {
                Some(Ok(())) => return Ok(0),
                Some(Err(error)) => return Err(copy(error)),
                None => {}
            }
            match self.stop.receive(&self.receiver).flatten() {
                Ok(bytes) if bytes.is_empty() => self.end = Some(Ok(())),
                Ok(bytes) => self.chunk = Cursor::new(bytes),
                Err(error) => self.end = Some(Err(error)),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_finished_stream_ends_and_an_abandoned_one_fails() {
        let (mut writer, reader) = bounded();
        writer.write_all(b"whole").unwrap();
        writer.finish();
        assert_eq!(io::read_to_string(reader).unwrap(), "whole");

        let (mut writer, reader) = bounded();
        writer.write_all(b"half").unwrap();
        drop(writer);
        let error = io::read_to_string(reader).unwrap_err();
        assert_eq!(error.to_string(), "the stream was abandoned");
    }
}
