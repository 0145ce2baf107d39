//! What the proved checker answers. A reply is one line: a word, and then counts or a message.

use std::io::{self, ErrorKind, Write};

use drat2lrat_checker::{Error, Input, ModelReport, Problem, Report, Statistics, Verdict};

/// An answer to a job.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    /// The claim of the job holds.
    Accepted(Statistics),
    /// The refutation of a cube holds, and the job goes on.
    CubeProved,
    /// The proof or the model is wrong, as this says.
    Refused(String),
    /// This input is malformed, as this says.
    Malformed(Input, String),
    /// The system refused to give more memory.
    OutOfMemory,
    /// The job could not be done, as this says.
    Failed(String),
}

impl Reply {
    pub(super) fn of_proof(report: Report) -> Self {
        match report.verdict {
            Verdict::Refuted | Verdict::Transformed => Reply::Accepted(report.statistics),
            Verdict::Refused(refusal) => Reply::Refused(refusal.to_string()),
        }
    }

    pub(super) fn of_model(report: ModelReport) -> Self {
        match report.outcome {
            Ok(()) => Reply::Accepted(report.statistics),
            Err(refusal) => Reply::Refused(refusal.to_string()),
        }
    }

    pub(super) fn of_error(error: Error) -> Self {
        match &error.problem {
            Problem::OutOfMemory => Reply::OutOfMemory,
            Problem::Io(cause) if cause.kind() == ErrorKind::OutOfMemory => Reply::OutOfMemory,
            Problem::Io(cause) => Reply::Failed(cause.to_string()),
            Problem::Options(message) => Reply::Failed(message.clone()),
            _ => Reply::Malformed(error.input, error.to_string()),
        }
    }

    pub(super) fn write(&self, mut out: impl Write) -> io::Result<()> {
        let line = match self {
            Reply::Accepted(counts) => format!(
                "accepted {} {} {} {}",
                counts.clauses, counts.extra_clauses, counts.lemmas, counts.deletions
            ),
            Reply::CubeProved => "cube-proved".into(),
            Reply::Refused(message) => format!("refused {message}"),
            Reply::Malformed(Input::Formula, message) => format!("bad-formula {message}"),
            Reply::Malformed(Input::Proof, message) => format!("bad-proof {message}"),
            Reply::Malformed(Input::Target, message) => format!("bad-target {message}"),
            Reply::OutOfMemory => "out-of-memory".into(),
            Reply::Failed(message) => format!("failed {message}"),
        };
        out.write_all((line.replace('\n', " ") + "\n").as_bytes())?;
        out.flush()
    }

    /// The reply on a whole line, with its LF.
    pub fn parse(line: &str) -> Option<Self> {
        let line = line.strip_suffix('\n')?;
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        Some(match word {
            "accepted" => Reply::Accepted(parse_counts(rest)?),
            "cube-proved" => Reply::CubeProved,
            "refused" => Reply::Refused(rest.into()),
            "bad-formula" => Reply::Malformed(Input::Formula, rest.into()),
            "bad-proof" => Reply::Malformed(Input::Proof, rest.into()),
            "bad-target" => Reply::Malformed(Input::Target, rest.into()),
            "out-of-memory" => Reply::OutOfMemory,
            "failed" => Reply::Failed(rest.into()),
            _ => return None,
        })
    }
}

fn parse_counts(text: &str) -> Option<Statistics> {
    let numbers: Vec<u64> = Option::from_iter(text.split(' ').map(|word| word.parse().ok()))?;
    let mut counts = Statistics::default();
    [
        counts.clauses,
        counts.extra_clauses,
        counts.lemmas,
        counts.deletions,
    ] = numbers.try_into().ok()?;
    Some(counts)
}
