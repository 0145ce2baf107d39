//! An explanation in words, short enough for a screen.

use std::fmt;

use super::explanation::{
    Counterexample, Deletion, Explanation, InvalidLemma, MissingClause, Purpose, UnwantedConflict,
};
use crate::interface::failure::{Failure, Reason};

/// How many literals of a clause or an assignment are shown.
const LITERALS: usize = 20;

/// How many items of a list are shown.
pub(super) const ITEMS: usize = 8;

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.second_reading {
            writeln!(
                f,
                "this is about the proof with every deletion honoured, as it gets further that way"
            )?;
        }
        if self.trusted_first {
            writeln!(
                f,
                "all trusted clauses are live from the start here, as a step that is not RUP must also \
                 hold against those that follow it"
            )?;
        }
        if let Some(step) = self.first_known_step {
            writeln!(
                f,
                "this is about the steps from step {step} on, as the earlier ones were not kept"
            )?;
        }
        match (&self.invalid, &self.unwanted) {
            (Some(invalid), _) => invalid_step(f, invalid)?,
            (_, Some(unwanted)) => unwanted_conflict(f, unwanted)?,
            (None, None) => valid_steps(f, self)?,
        }
        if let Some(missing) = &self.missing {
            missing_clause(f, missing)?;
        }
        if let Some(position) = self.cut_off {
            writeln!(
                f,
                "the proof is cut off at {position}: the solver may have been stopped, or the disk full"
            )?;
        }
        if !self.absent_deletions.is_empty() {
            writeln!(
                f,
                "these deleted clauses were not live, so the solver may have changed a clause without logging it:"
            )?;
            list(
                f,
                &self.absent_deletions,
                self.unlisted_absent_deletions,
                deletion,
            )?;
        }
        Ok(())
    }
}

fn valid_steps(f: &mut fmt::Formatter<'_>, explanation: &Explanation) -> fmt::Result {
    match (explanation.purpose, &explanation.left) {
        (Purpose::NoClause, None) => {
            return writeln!(f, "every step is valid, and no clause is left");
        }
        (Purpose::NoClause, Some(left)) => {
            writeln!(f, "every step is valid, but these clauses are left:")?;
            let unlisted = left.count.saturating_sub(left.clauses.len() as u64);
            return list(f, &left.clauses, unlisted, |f, clause| {
                write!(f, "{}", Abridged(clause))
            });
        }
        (Purpose::Conflict, _) if !explanation.conflict => {}
        (Purpose::Conflict | Purpose::Target, _) => return writeln!(f, "every lemma is valid"),
    }
    writeln!(f, "every lemma is valid, but propagation never conflicts")?;
    if explanation.cut_off.is_none() {
        writeln!(
            f,
            "the last step is complete: if steps were lost, they were lost whole"
        )?;
    }
    Ok(())
}

fn is_deletion(failure: &Failure) -> bool {
    matches!(
        failure.reason,
        Reason::DeletionNotRat | Reason::DeletionNotRup
    )
}

fn headline(f: &mut fmt::Formatter<'_>, failure: &Failure) -> fmt::Result {
    let Failure {
        step,
        position,
        lemma,
        reason,
    } = failure;
    let (mark, lemma) = (
        if is_deletion(failure) { "d " } else { "" },
        Abridged(lemma),
    );
    writeln!(
        f,
        "the first invalid step is step {step}, at {position}: {mark}{lemma}"
    )?;
    writeln!(f, "{reason}")
}

fn invalid_step(f: &mut fmt::Formatter<'_>, invalid: &InvalidLemma) -> fmt::Result {
    let InvalidLemma {
        failure,
        witness: counterexample,
        deletions,
        ignored_deletions,
    } = invalid;
    headline(f, failure)?;
    let (subject, cause) = match failure.reason {
        Reason::NotInFormula => return foreign_clause(f, deletions),
        Reason::NotSr => (
            "lemma",
            "the lemma or its witness is wrong, or a step before it is missing",
        ),
        _ if is_deletion(failure) => (
            "clause",
            "clauses that make this one redundant must be added first",
        ),
        _ => (
            "lemma",
            "the lemma is wrong, or a step before it is missing",
        ),
    };
    propagation(f, subject, &counterexample.assignment)?;
    candidates(f, counterexample)?;
    if !ignored_deletions.is_empty() {
        writeln!(
            f,
            "a candidate is live although it was deleted, as that was ignored:"
        )?;
        list(f, ignored_deletions, 0, deletion)?;
    }
    let subject = if is_deletion(failure) {
        "step"
    } else {
        subject
    };
    blame(f, subject, cause, deletions)
}

fn foreign_clause(f: &mut fmt::Formatter<'_>, deletions: &[Deletion]) -> fmt::Result {
    if deletions.is_empty() {
        return writeln!(
            f,
            "the proof may belong to another formula, or the solver changed the clause as it read it"
        );
    }
    writeln!(
        f,
        "the formula held it until this deletion, and no `o` step brings a clause back:"
    )?;
    list(f, deletions, 0, deletion)
}

fn candidates(f: &mut fmt::Formatter<'_>, counterexample: &Counterexample) -> fmt::Result {
    if let Some(variable) = counterexample.two_values {
        writeln!(f, "the witness gives variable {variable} two values")?;
    }
    if let Some(failed) = &counterexample.candidate {
        if failed.is_lemma {
            writeln!(
                f,
                "the witness makes no literal of the lemma true, so the lemma is its own candidate"
            )?;
        }
        let (clause, image) = (Abridged(&failed.clause), Abridged(&failed.image));
        writeln!(
            f,
            "the witness maps the candidate {clause} to the image {image}"
        )?;
        let assignment = Abridged(&failed.assignment);
        writeln!(
            f,
            "with the image assumed false too, there is no conflict; propagation adds: {assignment}"
        )?;
    }
    if !counterexample.pivots.is_empty() {
        writeln!(f, "each pivot has a candidate whose resolvent is not RUP:")?;
    }
    list(f, &counterexample.pivots, 0, |f, failed| {
        let (candidate, assignment) = (Abridged(&failed.candidate), Abridged(&failed.assignment));
        let pivot = failed.pivot;
        write!(
            f,
            "pivot {pivot}, candidate {candidate}, propagation adds: {assignment}"
        )
    })
}

fn missing_clause(f: &mut fmt::Formatter<'_>, missing: &MissingClause) -> fmt::Result {
    let (index, position, clause) = (missing.index, missing.position, Abridged(&missing.clause));
    writeln!(
        f,
        "the first missing clause of the target is clause {index}, at {position}: {clause}"
    )?;
    writeln!(
        f,
        "the clause is not live at the end of the proof, and not RUP there"
    )?;
    propagation(f, "clause", &missing.assignment)?;
    blame(
        f,
        "clause",
        "the proof does not add the clause",
        &missing.deletions,
    )
}

fn unwanted_conflict(f: &mut fmt::Formatter<'_>, unwanted: &UnwantedConflict) -> fmt::Result {
    match &unwanted.addition {
        Some(addition) => headline(f, addition)?,
        None => writeln!(f, "no step is to blame: the formula has no model")?,
    }
    let (clause, assignment) = (Abridged(&unwanted.clause), Abridged(&unwanted.assignment));
    writeln!(
        f,
        "propagation falsifies the clause {clause} with: {assignment}"
    )
}

fn propagation(f: &mut fmt::Formatter<'_>, subject: &str, assignment: &[i32]) -> fmt::Result {
    let assignment = Abridged(assignment);
    writeln!(
        f,
        "with the {subject} assumed false, propagation stops at: {assignment}"
    )
}

/// Lists the deletions to blame, or gives the `cause` that is left if there is none.
fn blame(
    f: &mut fmt::Formatter<'_>,
    subject: &str,
    cause: &str,
    deletions: &[Deletion],
) -> fmt::Result {
    match deletions.len() {
        0 => writeln!(f, "no deletion is to blame: {cause}")?,
        1 => writeln!(f, "the {subject} would hold but for this deletion:")?,
        count => writeln!(
            f,
            "the {subject} would hold but for these {count} deletions, and needs all of their clauses:"
        )?,
    }
    list(f, deletions, 0, deletion)
}

fn deletion(f: &mut fmt::Formatter<'_>, deletion: &Deletion) -> fmt::Result {
    let Deletion {
        step,
        position,
        clause,
    } = deletion;
    write!(f, "step {step}, at {position}: d {}", Abridged(clause))
}

/// The first items, each on an indented line. `unlisted` counts the further items that `items`
/// lacks.
fn list<T>(
    f: &mut fmt::Formatter<'_>,
    items: &[T],
    unlisted: u64,
    item: impl Fn(&mut fmt::Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    for each in items.iter().take(ITEMS) {
        write!(f, "  ")?;
        item(f, each)?;
        writeln!(f)?;
    }
    match items.len().saturating_sub(ITEMS) as u64 + unlisted {
        0 => Ok(()),
        more => writeln!(f, "  and {more} more"),
    }
}

/// The first literals of a list, closed by 0 as in DIMACS.
struct Abridged<'a>(&'a [i32]);

impl fmt::Display for Abridged<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .iter()
            .take(LITERALS)
            .try_for_each(|lit| write!(f, "{lit} "))?;
        match self.0.len().saturating_sub(LITERALS) {
            0 => write!(f, "0"),
            more => write!(f, "... ({more} more) 0"),
        }
    }
}
