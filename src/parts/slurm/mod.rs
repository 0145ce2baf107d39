//! Parts as the tasks of Slurm job arrays.
//!
//! Slurm schedules, requeues and limits the jobs. This only submits them, waits until they have
//! left the queue, and cancels them if the run ends sooner. How a job ended is never asked: a part
//! has a valid receipt or it has none, and a task may run any number of times.

mod array;
mod client;
pub mod cluster;
mod job;
mod limits;
pub mod options;
mod patience;
mod waves;
