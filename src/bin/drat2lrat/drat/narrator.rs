//! DRAT-trim's lines, which scripts search for, and the same facts for JSON.

use std::ops::ControlFlow;

use drat2lrat_elaborator::{
    Conflict, Encoding, Event, Monitor, Phase, Statistics, Summary, Warning,
};
use serde_json::json;

use crate::report::{self, comment, progress};

/// Reports the elaborator's events as they happen. It never cancels: limits end the process.
pub struct Narrator;

impl Monitor for Narrator {
    fn progress(&self, phase: Phase, done: u64, total: Option<u64>) -> ControlFlow<()> {
        match phase {
            Phase::Checking => progress::show("checking lemmas", done, total),
            Phase::Writing => progress::show("writing the proof", done, total),
            // The inputs know better how much is left to read.
            _ => {}
        }
        ControlFlow::Continue(())
    }

    fn event(&self, event: Event) -> ControlFlow<()> {
        match event {
            Event::Header { variables, clauses } => comment(format_args!(
                "parsing input formula with {variables} variables and {clauses} clauses"
            )),
            Event::Encoding(Encoding::Binary) => comment("turning on binary mode checking"),
            Event::Warning(warning @ Warning::AbsentDeletion { .. }) => {
                report::warning("deletions of absent clauses", warning);
            }
            Event::Warning(warning) => report::warning("oddities in the input", warning),
            Event::Pass {
                number,
                lemmas,
                literals,
            } => comment(format_args!(
                "optimisation pass {number} leaves {lemmas} lemmas with {literals} literals"
            )),
            _ => {}
        }
        ControlFlow::Continue(())
    }
}

/// What reading the proof found.
pub(super) fn read(summary: &Summary) {
    let (bytes, ignored) = (summary.bytes_read, summary.ignored_deletions);
    comment(format_args!(
        "finished parsing, read {bytes} bytes from proof file"
    ));
    report::field("variables", summary.variables);
    report::field("clauses", summary.clauses);
    report::field("lemmas", summary.lemmas);
    report::field("deletions", summary.deletions);
    report::field("ignored_deletions", ignored);
    report::field("absent_deletions", summary.absent_deletions);
    report::field("proof_bytes", bytes);
}

/// The size of the core.
pub(super) fn core(summary: &Summary, core: &Statistics, redundant_literals: u64) {
    let &Statistics {
        clauses,
        lemmas,
        resolutions,
        rat_lemmas,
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
    let counts = json!({
        "clauses": clauses,
        "lemmas": lemmas,
        "resolutions": resolutions,
        "rat_lemmas": rat_lemmas,
        "redundant_literals": redundant_literals,
    });
    report::field("core", counts);
}
