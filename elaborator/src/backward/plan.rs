//! A worker's next job: which lemmas it claims, and which engine gets them.

use super::agenda::State;
use super::shared::Shared;
use super::task::Task;
use super::worker::{QUANTUM, Share, Worker};
use crate::clause::ClauseId;
use crate::engine::lanes;

/// The most lemmas that a job looks at beyond the horizon. Its engine has to carry them all.
const SPAN: u32 = 1024;

/// The work by which each worker may be ahead of the frontier.
const LEAD: u64 = 4 * QUANTUM;

pub(super) fn plan(task: &Task, worker: &mut Worker, shared: &mut Shared) {
    let (frontier, swept) = (shared.agenda.frontier, shared.agenda.swept);
    let is_team = shared.team() > 1;
    let is_at_frontier = worker.job.window.end >= frontier
        && matches!(shared.agenda.state(frontier.previous()), State::Open);
    let takes_part = is_team || is_at_frontier;

    (worker.job.sweep, worker.job.leftovers, worker.job.swept) = (None, swept, swept);
    // Where nearly all lemmas are needed, waiting for their marks would leave workers idle.
    worker.job.checks_all = is_team && shared.chooser.nearly_all_are_needed();
    let floor = match takes_part {
        true => choose_engine(task, worker, shared),
        false => frontier,
    };
    claim(task, worker, shared, floor);

    let job = &mut worker.job;
    job.horizon = is_team.then(|| shared.agenda.horizon());
    job.knows_all_marks = is_at_frontier && !job.shares.contains(&Share::Taken);
    let clutter = if takes_part {
        worker.scalar.clutter()
    } else {
        0
    };
    if clutter >= 100 {
        shared.collecting = shared.news.len();
    }
    job.collects_garbage = shared.collecting > 0 && clutter >= 50;
    shared.collecting = shared.collecting.saturating_sub(1);
}

/// Gives the lemmas beyond the horizon to the lane engine, if it is to run. Returns the earliest
/// lemma that the job may claim.
fn choose_engine(task: &Task, worker: &mut Worker, shared: &mut Shared) -> ClauseId {
    let (workers, horizon) = (shared.news.len() as u32, shared.agenda.horizon());
    let back = |lemma: ClauseId, steps: u32| {
        ClauseId(lemma.0.saturating_sub(steps)).max(task.proof.lemmas.start)
    };
    // The clauses that come and go between frontier and horizon weigh on every check there.
    let light = (task.proof.journal.live_around(horizon) as u64 / 16).max(64);
    let reach = match shared.chooser.lemmas_in(LEAD) {
        Some(lemmas) if shared.team() > 1 => lemmas.min(light).clamp(4, SPAN.into()) as u32,
        _ => SPAN,
    };
    // A worker that ran far ahead could not come back for the lemmas that turn out to be needed.
    let lead = back(shared.agenda.frontier, reach * workers);

    let width = worker.lanes.width();
    let (lemmas, least) = (
        back(horizon, width as u32)..horizon,
        lanes::least_work(task.proof, horizon),
    );
    if horizon >= lead
        && !lemmas.is_empty()
        && let Some(budget) = shared.chooser.choose(width as u64, least)
    {
        shared.agenda.swept = lemmas.start;
        (worker.job.leftovers, worker.job.sweep) = (horizon, Some((lemmas, budget)));
        return shared.agenda.swept;
    }
    lead.max(back(horizon, reach)).min(horizon)
}

/// Claims the latest open lemmas from `floor` on: all for a sweep, and else as many as are likely to
/// take a quantum. The window ends with the first that is sure to be checked.
fn claim(task: &Task, worker: &mut Worker, shared: &mut Shared, floor: ClauseId) {
    let (job, agenda) = (&mut worker.job, &mut shared.agenda);
    let sure_cost = shared.chooser.cost_of_a_check().unwrap_or(QUANTUM);
    let unmarked_cost = shared.surprises.times(sure_cost).unwrap_or(0);
    let (swept, limit) = match &job.sweep {
        Some((lemmas, _)) => (lemmas.end, u64::MAX),
        None => (ClauseId::NONE, QUANTUM + QUANTUM / 8),
    };

    let (mut end, mut cost) = (job.window.end.min(agenda.frontier), 0);
    job.shares.clear();
    for lemma in ClauseId::each(floor..end).rev() {
        let is_sure = lemma < swept || job.checks_all || task.checks(lemma, &worker.view);
        let (share, its_cost) = match agenda.state(lemma) {
            State::Open if is_sure => (Share::Sure, sure_cost),
            State::Open => (Share::Unmarked, unmarked_cost),
            _ => (Share::Taken, 0),
        };
        if job.shares.is_empty() {
            if share != Share::Sure {
                continue;
            }
            end = lemma.next();
        }
        job.shares.push(share);
        if share != Share::Taken {
            agenda.claim(lemma);
        }
        cost += its_cost;
        if cost >= limit {
            break;
        }
    }
    job.window = ClauseId(end.0 - job.shares.len() as u32)..end;
}
