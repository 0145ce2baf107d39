//! Inputs that come from Python objects.
//!
//! Only the calling thread ever touches those objects. A thread of the library that wants more of a
//! stream sends a [`ChunkRequest`], and waits for the answer.

use std::io::{self, Cursor, Read};
use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};

use drat2lrat::{Error, Input};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyIterator};

use crate::literals::{literals, refuse_text};

/// How many clauses are taken before other threads and Ctrl-C get their turn.
const BATCH: usize = 1 << 14;

const HOW_TO_PASS_A_FORMULA: &str = "pass each clause as integers, such as [[1, -2], [2]], or the \
                                     whole DIMACS file as one bytes object, a path or a file";

/// A value that is built later, on the worker thread. If memory runs out there, the call raises
/// `MemoryError`, whereas on a thread of the interpreter the process would abort.
pub type Deferred<T> = Box<dyn FnOnce() -> Result<T, Error> + Send>;

/// A formula or a proof, which can be used in one call only.
#[pyclass(unsendable, module = "drat2lrat._native")]
pub struct Source(Option<Content>);

enum Content {
    Ready(Deferred<Input>),
    Stream(String, Py<PyIterator>),
}

#[pymethods]
impl Source {
    #[staticmethod]
    fn path(path: PathBuf) -> Self {
        Source(Some(Content::Ready(Box::new(|| Ok(Input::Path(path))))))
    }

    /// `chunks` yields bytes, and empty ones while it has nothing.
    #[staticmethod]
    fn stream(name: String, chunks: Py<PyIterator>) -> Self {
        Source(Some(Content::Stream(name, chunks)))
    }

    #[staticmethod]
    fn clauses(name: String, clauses: &Bound<'_, PyAny>) -> PyResult<Self> {
        let py = clauses.py();
        refuse_text(clauses, || name.clone(), HOW_TO_PASS_A_FORMULA)?;
        let (mut all, mut ends) = (Vec::new(), vec![0]);
        for clause in clauses.try_iter()? {
            let place = || format!("{name}: clause {}", ends.len());
            let clause = clause?;
            refuse_text(&clause, place, HOW_TO_PASS_A_FORMULA)?;
            let clause = literals(&clause, place)?;
            (all.try_reserve(clause.len()).and(ends.try_reserve(1)))
                .map_err(|cause| PyMemoryError::new_err(format!("{name}: {cause}")))?;
            all.extend(clause);
            ends.push(all.len());
            if ends.len() % BATCH == 0 {
                py.detach(std::thread::yield_now);
                py.check_signals()?;
            }
        }
        Ok(Source(Some(Content::Ready(Box::new(move || {
            let clauses: Vec<_> = ends.windows(2).map(|end| &all[end[0]..end[1]]).collect();
            Input::clauses(name, &clauses)
        })))))
    }
}

impl Source {
    pub fn open(&mut self, streams: &mut Streams) -> PyResult<Deferred<Input>> {
        match self.0.take() {
            Some(Content::Ready(input)) => Ok(input),
            Some(Content::Stream(name, chunks)) => {
                let reader = streams.add(chunks);
                Ok(Box::new(|| Ok(Input::reader(name, reader))))
            }
            None => Err(PyValueError::new_err("a source serves for one call")),
        }
    }
}

/// A request for the next chunk of a stream. At the end of the stream the answer is `None`.
pub struct ChunkRequest {
    stream: usize,
    answer: Sender<Option<PyBackedBytes>>,
}

/// The streams of one call.
pub struct Streams {
    chunks: Vec<Py<PyIterator>>,
    /// Takes each request, and `None` when the work is over.
    pub sender: Sender<Option<ChunkRequest>>,
    pub receiver: mpsc::Receiver<Option<ChunkRequest>>,
}

impl Streams {
    pub fn new() -> Self {
        let (sender, receiver) = mpsc::channel();
        Streams {
            chunks: Vec::new(),
            sender,
            receiver,
        }
    }

    fn add(&mut self, chunks: Py<PyIterator>) -> Reader {
        self.chunks.push(chunks);
        Reader {
            stream: self.chunks.len() - 1,
            requests: self.sender.clone(),
            chunk: None,
        }
    }

    /// Answers a request, or puts it back if its stream has nothing yet.
    pub fn serve(&self, py: Python<'_>, request: ChunkRequest) -> PyResult<()> {
        let mut chunks = self.chunks[request.stream].bind(py).clone();
        let next = chunks.next().transpose()?;
        let next = next.map(Bound::cast_into::<PyBytes>).transpose()?;
        // A send fails only if the worker has ended, and then it needs no answer.
        match next.map(PyBackedBytes::from) {
            Some(chunk) if chunk.is_empty() => drop(self.sender.send(Some(request))),
            chunk => drop(request.answer.send(chunk)),
        }
        Ok(())
    }
}

/// The library's end of a stream, which gets its chunks from the calling thread.
struct Reader {
    stream: usize,
    requests: Sender<Option<ChunkRequest>>,
    chunk: Option<Cursor<PyBackedBytes>>,
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let is_spent =
            |chunk: &Cursor<PyBackedBytes>| chunk.position() == chunk.get_ref().len() as u64;
        if self.chunk.as_ref().is_none_or(is_spent) {
            let (stream, (answer, answers)) = (self.stream, mpsc::channel());
            drop(self.requests.send(Some(ChunkRequest { stream, answer })));
            // If the call was given up, this must be an error and not the end of the file.
            self.chunk = answers.recv().map_err(io::Error::other)?.map(Cursor::new);
        }
        self.chunk
            .as_mut()
            .map_or(Ok(0), |chunk| chunk.read(buffer))
    }
}
