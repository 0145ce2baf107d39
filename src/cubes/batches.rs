//! Running the tasks of a run on a cluster, in batches.
//!
//! The run goes in rounds. In each, all tasks that can start are cut into batches, and each batch
//! is one task of a Slurm job array, which calls [`solve_batch`]. That appends its endings to a file
//! of its own, so no two machines write to one file. The run reads them as they come, and copies
//! what counts to its log. Covers and the parts of split cubes go out in the next round.
//!
//! A batch may be killed, or run twice. The cubes that it has left are tried again in the next
//! round, unless the whole round has brought nothing. Slurm may kill a solver just before its batch,
//! which looks like a crash. So a crash counts only the second time.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::{iter, vec};

use serde::{Deserialize, Serialize};

use super::conquest::Conquest;
use super::directory::{CubeDirectory, entries_of, read_json, write_durably, write_json};
use super::log::{LogEntry, LogReader, LogWriter};
use super::pool::run_here;
use super::task::{Agenda, CubeTask, TaskEnding};
use super::worker::SharedWork;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::files::Files;
use crate::judge::cubes::receipt::HashedFormula;
use crate::judge::input::held::HeldInput;
use crate::judge::input::source::Source;
use crate::slurm::cluster::{Cluster, Tasks};
use crate::solve::fault::FaultKind;
use crate::solve::solution::{Answer, Solution};
use crate::sys::error::Context;

/// The files that all batches of a run read.
const FORMULA: &str = "formula.cnf";
const METHOD: &str = "method.json";

/// The suffix of the files of endings.
const ENDINGS: &str = "jsonl";

fn tasks_file(folder: &Path, batch: u32) -> PathBuf {
    folder.join(format!("{batch}.json"))
}

fn endings_file(folder: &Path, batch: u32) -> PathBuf {
    folder.join(format!("{batch}.{ENDINGS}"))
}

/// A line in a file of endings.
#[derive(Serialize, Deserialize)]
struct StoredEnding {
    task: usize,
    /// What was found, or else the cause and the reason of the failure.
    result: Result<LogEntry, (String, String)>,
}

impl StoredEnding {
    fn new(task: usize, ending: TaskEnding) -> Self {
        let result = match ending {
            TaskEnding::Found(entry) => Ok(entry),
            TaskEnding::Failed(unknown) => {
                let cause = match unknown.answer {
                    Answer::Unknown(cause) => cause,
                    _ => FaultKind::NoAnswer,
                };
                let reason = unknown.report.failure().map(ToString::to_string);
                Err((cause.to_string(), reason.unwrap_or_default()))
            }
        };
        StoredEnding { task, result }
    }

    fn into_ending(self) -> TaskEnding {
        let failed = |(cause, reason): (String, String)| {
            let kind = FaultKind::from_name(&cause).unwrap_or(FaultKind::Crash);
            Solution::of_fault(kind.because(reason)).into()
        };
        self.result.map_or_else(failed, TaskEnding::Found)
    }
}

/// Copies to the log what batches have found after their run was stopped, and removes their files.
pub fn recover(directory: &CubeDirectory, log: &mut LogWriter, control: &Control) -> Result<()> {
    for folder in entries_of(&directory.batches())? {
        for file in entries_of(&folder)? {
            if file.extension().is_some_and(|suffix| suffix == ENDINGS) {
                let copy = |line: StoredEnding| line.result.map_or(Ok(()), |it| log.append(&it));
                LogReader::new(file).read(control, copy)?;
            }
        }
    }
    log.sync()?;
    remove_batches(directory);
    Ok(())
}

/// A batch that is still running may keep its folder alive. The next run then removes it.
fn remove_batches(directory: &CubeDirectory) {
    let _ = fs::remove_dir_all(directory.batches());
}

/// Returns when no task is left, or the run is over. No batch is running by then.
pub fn run_on(
    cluster: &mut Cluster<'_>,
    conquest: &mut Conquest<'_>,
    shared: &SharedWork<'_>,
    directory: &CubeDirectory,
    batch_size: Option<NonZeroUsize>,
    control: &Control,
) -> Result<()> {
    // The random name keeps the batches of a run that was killed from mixing with these.
    let folder = &directory.batches().join(format!("{:x}", fastrand::u64(..)));
    fs::create_dir_all(folder).context(|| format!("cannot create {}", folder.display()))?;
    let formula = shared.formula.input().as_ref();
    write_durably(&folder.join(FORMULA), formula, control)?;
    write_json(&folder.join(METHOD), &shared.method, control)?;

    let (mut next_batch, mut crashed) = (1, HashSet::new());
    while !conquest.is_over() {
        let tasks = Vec::from_iter(iter::from_fn(|| conquest.next_task()));
        if tasks.is_empty() {
            break;
        }
        let size = batch_size.map_or(tasks.len().isqrt(), NonZeroUsize::get);
        let mut round = BatchRound {
            unsettled: tasks.iter().map(|task| task.number).collect(),
            endings: BTreeMap::new(),
            crashed: &mut crashed,
            folder,
        };
        for batch in tasks.chunks(size) {
            write_json(&tasks_file(folder, next_batch), &batch, control)?;
            let reader = LogReader::new(endings_file(folder, next_batch));
            round.endings.insert(next_batch, reader);
            next_batch += 1;
        }
        conquest.sync()?;
        round.run(cluster, conquest, &directory.path, control)?;

        let (lost, logs) = (round.unsettled.len(), cluster.see_logs(&directory.path));
        if lost > 0 && !conquest.is_over() {
            control.note(format_args!(
                "tasks have ended early, and left {lost} of their cubes: {logs}"
            ));
            for task in tasks
                .iter()
                .filter(|it| round.unsettled.contains(&it.number))
            {
                match lost < tasks.len() {
                    true => conquest.plan.retry(task.number),
                    false => conquest
                        .plan
                        .fail(task.number, "its task has ended early".into()),
                }
            }
        }
    }
    conquest.sync()?;
    remove_batches(directory);
    Ok(())
}

/// The batches that go out together.
struct BatchRound<'a> {
    folder: &'a Path,
    /// The file of each batch's endings, by its number.
    endings: BTreeMap<u32, LogReader>,
    /// The tasks whose ending has not come.
    unsettled: HashSet<usize>,
    /// The tasks of all rounds on which the solver has crashed.
    crashed: &'a mut HashSet<usize>,
}

impl BatchRound<'_> {
    fn run(
        &mut self,
        cluster: &mut Cluster<'_>,
        conquest: &mut Conquest<'_>,
        work: &Path,
        control: &Control,
    ) -> Result<()> {
        let tasks = Tasks {
            plural: "batches",
            command: "solve-batch",
            options: Vec::new(),
            folder: self.folder,
            numbers: &Vec::from_iter(self.endings.keys().copied()),
            work,
        };
        let mut is_cut_short = false;
        let look = || {
            self.collect(conquest, control)?;
            is_cut_short = conquest.is_over() && !self.unsettled.is_empty();
            (!is_cut_short).then_some(()).ok_or(Error::Cancelled)
        };
        match cluster.run(&tasks, look, control) {
            Err(Error::Cancelled) if is_cut_short => {}
            // A job could not be cancelled, which takes nothing from the answer.
            Err(trouble) if is_cut_short => control.note(trouble),
            ran => ran?,
        }
        self.collect(conquest, control)
    }

    /// Settles the endings that are new.
    fn collect(&mut self, conquest: &mut Conquest<'_>, control: &Control) -> Result<()> {
        // Listing the folder makes a network file system look for new files.
        entries_of(self.folder)?;
        for reader in self.endings.values_mut() {
            reader.read(control, |line: StoredEnding| {
                let (task, ending) = (line.task, line.into_ending());
                let is_crash = matches!(&ending, TaskEnding::Failed(unknown)
                    if unknown.answer == Answer::Unknown(FaultKind::Crash));
                if !self.unsettled.remove(&task) {
                    return Ok(());
                } else if is_crash && self.crashed.insert(task) {
                    conquest.plan.retry(task);
                    return Ok(());
                }
                conquest.settle(task, ending)
            })?;
        }
        conquest.tick()?;
        conquest.sync()
    }
}

/// Does the tasks of one batch that have no ending yet. `folder` is where the run has put it.
///
/// # Errors
///
/// If the batch cannot be read, its endings cannot be written, the solver cannot be started, or
/// `control` stops the call.
pub fn solve_batch(folder: &Path, batch: u32, control: &Control) -> Result<()> {
    control.run(|| {
        let mut tasks: Vec<CubeTask> = read_json(&tasks_file(folder, batch))?;
        let (endings, mut ended) = (endings_file(folder, batch), HashSet::new());
        LogReader::new(endings.clone()).read(control, |line: StoredEnding| {
            ended.insert(line.task);
            Ok(())
        })?;
        tasks.retain(|task| !ended.contains(&task.number));
        let count = tasks.len();
        control.note(format_args!("batch {batch} has {count} cubes to try"));

        // The receipts name the digest of these bytes, so a wrong copy can only waste the work.
        let formula = Source::open(folder.join(FORMULA), &mut Files::new(control.stop()))?;
        let formula = HashedFormula::new(HeldInput::read(formula)?);
        let shared = SharedWork::new(&formula, read_json(&folder.join(METHOD))?, control)?;
        let mut agenda = BatchAgenda {
            tasks: tasks.into_iter(),
            endings: LogWriter::open(&endings)?,
            control,
        };
        run_here(&mut agenda, &shared, control)?;
        agenda.endings.sync()
    })
}

struct BatchAgenda<'a> {
    tasks: vec::IntoIter<CubeTask>,
    endings: LogWriter,
    control: &'a Control,
}

impl Agenda for BatchAgenda<'_> {
    fn next_task(&mut self) -> Option<CubeTask> {
        self.tasks.next()
    }

    fn settle(&mut self, number: usize, ending: TaskEnding) -> Result<()> {
        self.endings.append(&StoredEnding::new(number, ending))
    }

    /// The run decides that, and cancels the batch.
    fn is_over(&self) -> bool {
        false
    }

    fn tick(&mut self) -> Result<()> {
        self.endings.sync_if_due()?;
        self.control.proceed()
    }
}
