//! Adds up the counted work, and how long it would take if each worker had a core.

use crate::core::Work;

#[derive(Debug)]
pub(super) struct Clock {
    /// When each worker ended its last turn, and when the latest turn of all ended.
    turns: Vec<u64>,
    pub(super) work: Work,
}

impl Clock {
    pub(super) fn new(workers: usize) -> Self {
        Clock {
            turns: vec![0; workers],
            work: Work {
                workers,
                ..Work::default()
            },
        }
    }

    /// Notes a worker's turn. It did the work `before` since its last one, and then had to wait for
    /// the turn before this one to end. Returns by how much the critical path has grown.
    pub(super) fn turn(&mut self, seat: usize, before: u64, during: u64) -> u64 {
        let start = self.work.critical_path.max(self.turns[seat] + before);
        self.turns[seat] = start + during;
        self.work.total += before + during;
        start + during - std::mem::replace(&mut self.work.critical_path, start + during)
    }
}
