//! Running the tasks of an agenda on the cores of this machine.
//!
//! Each worker has a thread and a share of the memory, and does one task at a time. Only the
//! calling thread touches the agenda. A worker is started when a task finds none idle.

use std::sync::mpsc::{self, Sender};
use std::thread::{self, ScopedJoinHandle};
use std::time::Duration;

use super::task::{Agenda, CubeTask, TaskEnding};
use super::worker::{CubeWorker, SharedWork};
use crate::control::Control;
use crate::error::Result;
use crate::sys::error::Context;
use crate::sys::stop::Reason;
use crate::sys::thread::spawn_scoped;

/// The longest time between two ticks of the agenda.
const TICK: Duration = Duration::from_millis(100);

/// The number of a worker, that of its task, and how the task has ended.
type WorkerReply = (usize, usize, Result<TaskEnding>);

/// Returns when no task is left, or the agenda is over. No solver is running by then.
pub fn run_here(
    agenda: &mut impl Agenda,
    shared: &SharedWork<'_>,
    control: &Control,
) -> Result<()> {
    let most_workers = control.cores();
    let share = &control.share(most_workers).nested(());
    let (finish, finished) = mpsc::channel::<WorkerReply>();
    thread::scope(|scope| {
        let start_worker = |number: usize| -> Result<(Sender<CubeTask>, ScopedJoinHandle<'_, ()>)> {
            let ((inbox, tasks), finish) = (mpsc::channel::<CubeTask>(), finish.clone());
            let work = move || {
                let mut worker = CubeWorker::new(shared, share);
                for task in tasks {
                    let _ = finish.send((number, task.number, worker.run(&task)));
                }
            };
            let thread = spawn_scoped(scope, work).context(|| "cannot start a worker")?;
            Ok((inbox, thread))
        };
        let (mut workers, mut idle) = (Vec::new(), Vec::new());
        let mut hand_out = || {
            while !agenda.is_over() {
                agenda.tick()?;
                while (!idle.is_empty() || workers.len() < most_workers)
                    && let Some(task) = agenda.next_task()
                {
                    let worker = idle.pop().unwrap_or(workers.len());
                    if worker == workers.len() {
                        workers.push(start_worker(worker)?);
                    }
                    let _ = workers[worker].0.send(task);
                }
                if idle.len() == workers.len() {
                    break;
                }
                if let Ok((worker, task, ending)) = finished.recv_timeout(TICK) {
                    idle.push(worker);
                    agenda.settle(task, ending?)?;
                } else if workers.iter().any(|(_, thread)| thread.is_finished()) {
                    // It has panicked, which the scope passes on.
                    break;
                }
            }
            Ok(())
        };
        let result = hand_out();
        share.stop().raise(Reason::Cancelled);
        result
    })
}
