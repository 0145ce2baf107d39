//! An explanation in words, short enough for a screen.

use std::fmt;

use super::{Deletion, Explanation, InvalidLemma};

/// How many literals of a clause or an assignment are shown.
const LITERALS: usize = 20;

/// How many pivots or deletions are shown.
const ITEMS: usize = 8;

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.invalid {
            Some(invalid) => invalid.fmt(f)?,
            None if self.conflict => writeln!(f, "every lemma is valid")?,
            None => {
                writeln!(f, "every lemma is valid, but propagation never conflicts")?;
                if self.cut_off.is_none() {
                    writeln!(
                        f,
                        "the last step is complete: if steps were lost, they were lost whole"
                    )?;
                }
            }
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
            list(f, &self.absent_deletions, deletion)?;
        }
        Ok(())
    }
}

impl InvalidLemma {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let InvalidLemma {
            failure,
            witness,
            deletions,
        } = self;
        writeln!(
            f,
            "the first invalid step is step {}, at {}: {}",
            failure.step,
            failure.position,
            Literals(&failure.lemma)
        )?;
        writeln!(f, "{}", failure.reason)?;
        writeln!(
            f,
            "with the lemma assumed false, propagation stops at: {}",
            Literals(&witness.assignment)
        )?;
        if !witness.pivots.is_empty() {
            writeln!(f, "each pivot has a candidate whose resolvent is not RUP:")?;
        }
        list(f, &witness.pivots, |f, failed| {
            let (candidate, assignment) =
                (Literals(&failed.candidate), Literals(&failed.assignment));
            write!(
                f,
                "pivot {}, candidate {candidate}, propagation adds: {assignment}",
                failed.pivot
            )
        })?;
        match deletions.len() {
            0 => writeln!(
                f,
                "no deletion is to blame: the lemma is wrong, or a step before it is missing"
            )?,
            1 => writeln!(f, "the lemma would hold but for this deletion:")?,
            count => writeln!(
                f,
                "the lemma would hold but for these {count} deletions, and needs all of their clauses:"
            )?,
        }
        list(f, deletions, deletion)
    }
}

fn deletion(f: &mut fmt::Formatter<'_>, deletion: &Deletion) -> fmt::Result {
    let Deletion {
        step,
        position,
        clause,
    } = deletion;
    write!(f, "step {step}, at {position}: d {}", Literals(clause))
}

/// The first items, each on an indented line.
fn list<T>(
    f: &mut fmt::Formatter<'_>,
    items: &[T],
    item: impl Fn(&mut fmt::Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    for each in items.iter().take(ITEMS) {
        write!(f, "  ")?;
        item(f, each)?;
        writeln!(f)?;
    }
    match items.len().saturating_sub(ITEMS) {
        0 => Ok(()),
        more => writeln!(f, "  and {more} more"),
    }
}

/// The first literals of a list, closed by 0 as in DIMACS.
struct Literals<'a>(&'a [i32]);

impl fmt::Display for Literals<'_> {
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
