//! Delta debugging: make a formula smaller for as long as it keeps showing a fault. Clauses are
//! dropped in ever smaller chunks, as in Zeller and Hildebrandt's "Simplifying and Isolating
//! Failure-Inducing Input" (2002).
//!
//! Dropping clauses alone ends at a minimal unsatisfiable core, which can be large. So variables
//! are also fixed or merged, and literals dropped. All three keep a formula unsatisfiable, and make
//! more clauses dispensable.

use fastrand::Rng;

use crate::formula::Formula;

/// Fixing a variable removes about this many clauses, so it is tried before smaller chunks are.
const COARSE: usize = 8;

/// Merging tries all pairs of variables, so it waits until there are this few.
const MOST_VARIABLES_TO_MERGE: usize = 24;

/// A person can read this many clauses, so a formula of that size is not worth scrambling.
const READABLE: usize = 16;

/// How often a larger formula is scrambled when no change makes it smaller.
const SCRAMBLES: u64 = 12;

/// Shrinks until no single change keeps the fault. `shows_fault` runs the solver, and `best` always
/// ends up as the last formula that it said yes to, even if it stops the search with an error.
pub fn shrink<E>(
    best: &mut Formula,
    shows_fault: impl FnMut(&Formula) -> Result<bool, E>,
) -> Result<(), E> {
    let mut shrinker = Shrinker {
        best,
        shows_fault,
        scrambles: 0,
    };
    // The changes that gain most for each run of the solver come first, and again after any gain.
    while shrinker.drop_clauses(COARSE)? | shrinker.fix_variables()?
        || shrinker.drop_clauses(1)?
        || shrinker.attempt(shrinker.best.compacted())?
        || shrinker.drop_literals()?
        || shrinker.merge_variables()?
        || shrinker.scramble()?
    {}
    Ok(())
}

/// The state of one shrinking. Each method tries one kind of change throughout the formula, and
/// returns whether any was kept.
struct Shrinker<'a, F> {
    best: &'a mut Formula,
    shows_fault: F,
    scrambles: u64,
}

impl<E, F: FnMut(&Formula) -> Result<bool, E>> Shrinker<'_, F> {
    fn attempt(&mut self, smaller: Formula) -> Result<bool, E> {
        let kept = smaller != *self.best && (self.shows_fault)(&smaller)?;
        if kept {
            *self.best = smaller;
        }
        Ok(kept)
    }

    /// Drops all clauses at once, then halves, quarters, and so on down to chunks of the `least` size.
    fn drop_clauses(&mut self, least: usize) -> Result<bool, E> {
        let before = self.best.clauses.len();
        let mut chunk = before.next_power_of_two().max(least);
        while chunk >= least {
            let mut start = 0;
            while start < self.best.clauses.len() {
                let mut smaller = self.best.clone();
                let end = smaller.clauses.len().min(start + chunk);
                smaller.clauses.drain(start..end);
                if !self.attempt(smaller)? {
                    start = end;
                }
            }
            chunk /= 2;
        }
        Ok(self.best.clauses.len() < before)
    }

    fn fix_variables(&mut self) -> Result<bool, E> {
        let mut any = false;
        for variable in self.best.used_variables() {
            any |= self.attempt(self.best.assuming(variable))?
                || self.attempt(self.best.assuming(-variable))?;
        }
        Ok(any)
    }

    fn drop_literals(&mut self) -> Result<bool, E> {
        let mut any = false;
        for clause in 0..self.best.clauses.len() {
            for literal in (0..self.best.clauses[clause].len()).rev() {
                let mut smaller = self.best.clone();
                smaller.clauses[clause].remove(literal);
                any |= self.attempt(smaller)?;
            }
        }
        Ok(any)
    }

    /// Stops at the first success, which gives the cheaper changes new chances.
    fn merge_variables(&mut self) -> Result<bool, E> {
        let used = self.best.used_variables();
        if used.len() > MOST_VARIABLES_TO_MERGE {
            return Ok(false);
        }
        for (index, &old) in used.iter().enumerate() {
            for new in used[..index].iter().flat_map(|&other| [other, -other]) {
                let rename = |variable| if variable == old { new } else { variable };
                if self.attempt(self.best.renamed(rename))? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// A scrambled formula sends the solver's search another way, so other changes may keep the
    /// fault.
    fn scramble(&mut self) -> Result<bool, E> {
        while self.best.clauses.len() > READABLE && self.scrambles < SCRAMBLES {
            self.scrambles += 1;
            if self.attempt(self.best.scrambled(&mut Rng::with_seed(self.scrambles)))? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chain() -> Formula {
        Formula::new((1..100).map(|n| vec![n, -(n + 1), n + 2]).collect())
    }

    #[test]
    fn only_what_the_fault_needs_is_left() {
        let mut formula = chain();
        let two_mixed_clauses = |formula: &Formula| {
            let mixed = |clause: &&Vec<i32>| matches!(clause[..], [a, b, ..] if a > 0 && b < 0);
            Ok::<_, ()>(formula.clauses.iter().filter(mixed).count() >= 2)
        };
        shrink(&mut formula, two_mixed_clauses).unwrap();
        assert_eq!(formula, Formula::new(vec![vec![1, -1]; 2]));
    }

    #[test]
    fn a_dead_end_is_left_by_scrambling() {
        // No change keeps the fault, until the whole chain has been seen in another order.
        let (mut formula, mut escaped) = (chain(), false);
        let shows_fault = |formula: &Formula| {
            let whole = formula.clauses.concat().len() == chain().clauses.concat().len();
            escaped |= whole && formula.clauses[0][0].abs() > 3;
            Ok::<_, ()>(escaped)
        };
        shrink(&mut formula, shows_fault).unwrap();
        assert_eq!(formula, Formula::default());
    }

    #[test]
    fn a_search_that_is_stopped_keeps_its_progress() {
        let mut formula = chain();
        let mut answers = [Ok(false), Ok(true), Err("stop")].into_iter();
        assert_eq!(
            shrink(&mut formula, |_| answers.next().unwrap()),
            Err("stop")
        );
        assert_eq!(formula.clauses, chain().clauses[64..]);
    }
}
