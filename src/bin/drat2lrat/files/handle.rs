//! Files that open in the background.
//!
//! Opening a FIFO waits for the program at its other end, and that program may in turn wait for us
//! to serve another file first. So no order of opening is safe, and each FIFO gets a thread.

use std::fs::{File, OpenOptions};
use std::io;
use std::path::Path;
use std::thread::{self, JoinHandle};

/// A file that is open, or will be.
pub(super) enum Handle {
    Open(File),
    Opening(JoinHandle<io::Result<File>>),
}

impl Handle {
    pub(super) fn open_in_background(path: &Path, options: OpenOptions) -> Self {
        let path = path.to_owned();
        Handle::Opening(thread::spawn(move || options.open(path)))
    }

    pub(super) fn wait(self) -> io::Result<File> {
        match self {
            Handle::Open(file) => Ok(file),
            Handle::Opening(thread) => thread.join().expect("opening a file does not panic"),
        }
    }
}
