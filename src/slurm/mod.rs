//! Numbered pieces of work, such as parts or batches of cubes, as the tasks of Slurm job arrays.
//!
//! Slurm schedules, requeues and limits the jobs. This only submits them, waits until they have
//! left the queue, and cancels them if the run ends sooner. How a job ended is never asked: its work
//! has valid receipts or it has none, and a task may run any number of times.

mod array;
mod client;
pub mod cluster;
mod job;
mod limits;
pub mod options;
mod patience;
mod waves;
