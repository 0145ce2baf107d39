//! Runs the library on a thread of its own, so that the caller's thread can stay with Python: it
//! feeds the streams, and runs the interpreter's signal handlers.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use drat2lrat::sys::thread;
use drat2lrat::{Control, Error, Event, Limits, Monitor};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;

use crate::allocator::Refusals;
use crate::exception::exception;
use crate::source::{ChunkRequest, Deferred, Streams};

/// How often the interpreter looks for Ctrl-C.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// How long work that was cancelled gets to remove its files, before it is left to end by itself.
const CLEANUP_TIME: Duration = Duration::from_millis(500);

/// How many warnings on one topic a report keeps.
const WARNINGS_OF_A_KIND: usize = 5;

/// One call of the library, with its arguments converted. `I` holds its inputs.
pub struct Call<I> {
    pub inputs: Deferred<I>,
    pub assumptions: Vec<i32>,
    pub streams: Streams,
    pub limits: Limits,
}

impl<I: 'static> Call<I> {
    /// Returns the result of `work`, and the warnings that it gave.
    pub fn run<T: Send + 'static>(
        self,
        py: Python<'_>,
        work: impl FnOnce(I, &Control) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<(T, Vec<String>)> {
        let refusals = Refusals::watch();
        let listener = Arc::new(Listener::default());
        let control = Control::new(self.limits, listener.clone());
        let end_notice = EndNotice(self.streams.sender.clone());
        let (send_result, results) = mpsc::channel();
        let worker = move || {
            let _end_notice = end_notice;
            drop(send_result.send((self.inputs)().and_then(|inputs| work(inputs, &control))));
        };
        thread::spawn(worker).map_err(|cause| PyMemoryError::new_err(cause.to_string()))?;

        let mut streams = self.streams;
        if let Err(error) = serve_worker(py, &mut streams, &refusals) {
            listener.is_cancelled.store(true, Relaxed);
            drop(streams);
            py.detach(move || drop(results.recv_timeout(CLEANUP_TIME)));
            return Err(error);
        }
        let panicked = |_| PyRuntimeError::new_err("the check panicked, which is a bug");
        let result = results.recv().map_err(panicked)?.map_err(exception)?;
        let warnings = listener.warnings.lock();
        let warnings = warnings.unwrap_or_else(PoisonError::into_inner);
        Ok((result, warnings.iter().map(|it| it.1.clone()).collect()))
    }
}

/// Answers the worker's requests for input until it has ended, or there is an exception to raise.
fn serve_worker(py: Python<'_>, streams: &mut Streams, refusals: &Refusals) -> PyResult<()> {
    loop {
        let receiver = &mut streams.receiver;
        match py.detach(move || receiver.recv_timeout(POLL_INTERVAL)) {
            Ok(Some(request)) => streams.serve(py, request)?,
            Err(RecvTimeoutError::Timeout) => {}
            Ok(None) | Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
        py.check_signals()?;
        if refusals.any() {
            return Err(PyMemoryError::new_err("the system refuses more memory"));
        }
    }
}

/// Tells the calling thread that the worker has ended, even if it panics.
struct EndNotice(mpsc::Sender<Option<ChunkRequest>>);

impl Drop for EndNotice {
    fn drop(&mut self) {
        drop(self.0.send(None));
    }
}

/// The monitor of a call. It collects the warnings, and passes on a cancellation.
#[derive(Default)]
struct Listener {
    is_cancelled: AtomicBool,
    /// The topic and the text of each warning.
    warnings: Mutex<Vec<(&'static str, String)>>,
}

impl Monitor for Listener {
    fn event(&self, event: Event<'_>) {
        if let Event::Warning { topic, message, .. } = event {
            let mut warnings = self.warnings.lock().unwrap_or_else(PoisonError::into_inner);
            if warnings.iter().filter(|it| it.0 == topic).count() < WARNINGS_OF_A_KIND {
                warnings.push((topic, message.to_owned()));
            }
        }
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }
}
