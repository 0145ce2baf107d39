//! The library's events as lines and as JSON fields. The lines are DRAT-trim's where it has one.

use drat2lrat::{Conflict, Event, LaneWidth, Monitor, Statistics, Summary, Work};
use serde_json::json;

use super::end::{claim_end, warning};
use super::lines::{comment, detail};
use super::record::{field, time};
use super::{cubes, progress};

/// Reports events as they happen. It never cancels: the limits end the process.
pub struct Printer;

impl Monitor for Printer {
    fn progress(&self, activity: &'static str, done: u64, total: Option<u64>) {
        progress::show(activity, done, total);
    }

    fn event(&self, event: Event<'_>) {
        match event {
            Event::Warning { topic, message, .. } => warning(topic, message),
            Event::Note(text) => comment(text),
            Event::Detail(text) => detail(text),
            Event::Timed(phase, duration) => time(phase, duration),
            Event::Read(summary) => read(summary),
            Event::Searched(work) => searched(work),
            Event::Trimmed {
                summary,
                core,
                redundant_literals,
                ..
            } => trimmed(summary, core, redundant_literals),
            Event::Split {
                parts,
                lemmas,
                deletions,
                ignored_deletions,
            } => {
                field("parts", parts);
                field("lemmas", lemmas);
                field("deletions", deletions);
                field("ignored_deletions", ignored_deletions);
            }
            Event::PartsToCheck(parts) => field("checked_parts", parts),
            Event::Cubes(counts) => progress::show_cubes(counts),
            Event::CubesEnded(counts, open) => cubes::ended(counts, open),
            Event::Submitted(jobs) => field("slurm_jobs", jobs),
            Event::Tested {
                seed,
                runs,
                satisfiable,
                unsatisfiable,
                failed,
            } => {
                field("seed", seed);
                field("runs", runs);
                field("satisfiable", satisfiable);
                field("unsatisfiable", unsatisfiable);
                field("failed", failed);
            }
            Event::Solving {
                proof_bytes,
                lemmas_behind,
                ..
            } => progress::show_solving(proof_bytes, lemmas_behind),
            // A run that has replaced files must not go on to say that it timed out.
            Event::Committing => claim_end(),
            _ => {}
        }
    }
}

fn read(summary: &Summary) {
    let bytes = summary.bytes_read;
    comment(format_args!(
        "finished parsing, read {bytes} bytes from proof file"
    ));
    field("variables", summary.variables);
    field("clauses", summary.clauses);
    field("lemmas", summary.lemmas);
    field("deletions", summary.deletions);
    field("ignored_deletions", summary.ignored_deletions);
    field("absent_deletions", summary.absent_deletions);
    field("proof_bytes", bytes);
    if summary.trusted_clauses > 0 {
        field("trusted_clauses", summary.trusted_clauses);
    }
}

fn searched(work: Work) {
    let lanes = match work.lane_width {
        None => "off",
        Some(LaneWidth::Avx512) => "avx512",
        Some(LaneWidth::Avx2) => "avx2",
        Some(_) => "portable",
    };
    detail(format_args!("workers: {}; lanes: {lanes}", work.workers));
    let counts =
        json!({"workers": work.workers, "total": work.total, "critical_path": work.critical_path});
    field("work", counts);
}

fn trimmed(summary: &Summary, core: Statistics, redundant_literals: u64) {
    let Statistics {
        clauses,
        lemmas,
        resolutions,
        rat_lemmas,
        trusted_clauses,
        ..
    } = core;
    comment(format_args!(
        "{clauses} of {} clauses in core",
        summary.clauses
    ));
    // As in DRAT-trim, both numbers count the empty clause that the conflict stands for.
    let empty = u64::from(summary.conflict != Conflict::None);
    comment(format_args!(
        "{} of {} lemmas in core using {resolutions} resolution steps",
        lemmas + empty,
        summary.lemmas + empty
    ));
    comment(format_args!(
        "{rat_lemmas} RAT lemmas in core; {redundant_literals} redundant literals in core lemmas"
    ));
    let mut counts = json!({
        "clauses": clauses,
        "lemmas": lemmas,
        "resolutions": resolutions,
        "rat_lemmas": rat_lemmas,
        "redundant_literals": redundant_literals,
    });
    if summary.trusted_clauses > 0 {
        comment(format_args!(
            "{trusted_clauses} of {} trusted clauses in core",
            summary.trusted_clauses
        ));
        counts["trusted_clauses"] = trusted_clauses.into();
    }
    field("core", counts);
}
