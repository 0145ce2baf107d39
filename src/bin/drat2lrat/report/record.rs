//! What the report keeps until its end: the fields of the JSON object, and the warnings.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use drat2lrat::sys::{cleanup, memory};
use serde_json::{Map, Value};

use super::clock::elapsed;
use super::lines::{comment, detail};

/// How many warnings on one topic are shown before the rest are only counted.
const WARNINGS_SHOWN: u64 = 5;

#[derive(Default)]
pub(super) struct Record {
    /// The warnings that were shown.
    warnings: Vec<String>,
    /// How many warnings there were on each topic.
    topics: Vec<(&'static str, u64)>,
    fields: Map<String, Value>,
    times: Map<String, Value>,
}

static RECORD: LazyLock<Mutex<Record>> = LazyLock::new(Mutex::default);

fn record() -> MutexGuard<'static, Record> {
    RECORD.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Sets a field of the JSON object.
pub fn field(key: &str, value: impl Into<Value>) {
    let (key, value) = (key.to_owned(), value.into());
    record().fields.insert(key, value);
}

/// Records the time of a phase, for `-v` and for `times` in JSON.
pub(super) fn time(phase: &str, duration: Duration) {
    let seconds = duration.as_secs_f64();
    detail(format_args!("{phase} took {seconds:.3} seconds"));
    record().times.insert(phase.to_owned(), seconds.into());
}

/// Counts a warning, and shows it unless [`WARNINGS_SHOWN`] on its topic have been shown.
pub(super) fn warn(topic: &'static str, text: &str) {
    if record().count(topic) <= WARNINGS_SHOWN {
        comment(format_args!("WARNING: {text}"));
        record().warnings.push(text.to_owned());
    }
}

/// Takes the record for the end of the run, and prints the totals of the warnings not shown.
pub(super) fn close() -> Record {
    let taken = cleanup::lock_at_end(&RECORD).map(|mut record| std::mem::take(&mut *record));
    let mut record = taken.unwrap_or_default();
    record.sum_up();
    record
}

impl Record {
    /// Sets a field of the JSON object, if there is a value for it.
    pub(super) fn set(&mut self, key: &str, value: Option<impl Into<Value>>) {
        self.fields
            .extend(value.map(|value| (key.to_owned(), value.into())));
    }

    /// Counts one more warning on a topic, and returns the new count.
    fn count(&mut self, topic: &'static str) -> u64 {
        let known = self.topics.iter().position(|&(known, _)| known == topic);
        let index = known.unwrap_or_else(|| {
            self.topics.push((topic, 0));
            self.topics.len() - 1
        });
        self.topics[index].1 += 1;
        self.topics[index].1
    }

    fn sum_up(&mut self) {
        for &(topic, count) in &self.topics {
            if count > WARNINGS_SHOWN {
                let text = format!("{count} {topic} in all; the first {WARNINGS_SHOWN} are shown");
                comment(format_args!("WARNING: {text}"));
                self.warnings.push(text);
            }
        }
    }

    pub(super) fn into_json(mut self, verdict: Option<&str>, message: Option<&str>) -> Value {
        let mut object = Map::new();
        object.extend(verdict.map(|word| ("verdict".into(), word.into())));
        object.extend(message.map(|message| ("message".into(), message.into())));
        object.insert("warnings".into(), self.warnings.into());
        object.extend(self.fields);
        let seconds = elapsed().as_secs_f64();
        self.times.insert("total".into(), seconds.into());
        object.insert("times".into(), self.times.into());
        object.insert("peak_memory".into(), memory::peak().into());
        object.into()
    }
}
