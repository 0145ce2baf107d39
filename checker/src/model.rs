//! When a list of literals is a model.
//!
//! The list makes its literals true, and may leave variables out. It is a model if it holds no
//! literal with its negation, and every way to give values to the other variables satisfies the
//! assumptions and the formula. So it must hold each assumption, and a literal of each clause that
//! is no tautology.

use std::io::Read;

use crate::check::{read_dimacs, validate_assumptions};
use crate::dimacs::Role;
use crate::error::{Error, Input, Problem, error_in};
use crate::memory::{OutOfMemory, try_copy};
use crate::report::{Refusal, Statistics, Warning};
use crate::table::Table;

/// The result of [`check_model`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "the outcome may be a refusal"]
pub struct ModelReport {
    /// `Ok` if the model satisfies the assumptions and the formula.
    pub outcome: Result<(), Refusal>,
    /// Oddities of the formula, such as a variable above its header's count.
    pub warnings: Vec<Warning>,
    /// How many clauses the formula has.
    pub statistics: Statistics,
}

/// Checks that making the literals of `model` true satisfies `formula` and the `assumptions`,
/// whatever values the other variables get. The formula is not stored.
///
/// ```
/// use drat2lrat_checker::{check_model, read_model};
///
/// let formula = "p cnf 3 2  1 2 0  -1 3 0";
/// let model = read_model("s SATISFIABLE\nv -1 2 0\n".as_bytes())?;
/// assert!(check_model(formula.as_bytes(), &model, &[])?.outcome.is_ok());
/// assert!(check_model(formula.as_bytes(), &model, &[3])?.outcome.is_err());
/// # Ok::<(), drat2lrat_checker::Error>(())
/// ```
///
/// # Errors
///
/// When the formula cannot be read or is malformed, a number is no literal, or memory is refused.
/// A formula that has lost clauses is easier to satisfy, so it is read as strictly as a target.
pub fn check_model(
    mut formula: impl Read,
    model: &[i32],
    assumptions: &[i32],
) -> Result<ModelReport, Error> {
    validate_assumptions(assumptions)?;
    let error = |problem| error_in(Input::Proof, problem);
    if let Some(number) = model.iter().find(|&&it| it == 0 || it == i32::MIN) {
        let message = format!("the model holds {number}, which is no literal");
        return Err(error(Problem::Options(message)));
    }

    let mut values = Values::default();
    let mut outcome = Ok(());
    for &literal in model {
        if values.is_true(-literal) {
            outcome = outcome.and(Err(Refusal::ModelContradiction(literal.unsigned_abs())));
        } else {
            (values.make_true(literal)).map_err(|OutOfMemory| error(Problem::OutOfMemory))?;
        }
    }
    if let Some(&literal) = assumptions.iter().find(|&&it| !values.is_true(it)) {
        outcome = outcome.and(Err(Refusal::AssumptionNotSatisfied(literal)));
    }

    let mut statistics = Statistics::default();
    let check_clause = |position, clause: &[i32]| {
        statistics.clauses += 1;
        if outcome.is_ok() && !values.satisfy(clause)? {
            outcome = Err(Refusal::ClauseNotSatisfied {
                number: statistics.clauses,
                position,
                clause: try_copy(clause)?,
            });
        }
        Ok(())
    };
    let warnings = read_dimacs(&mut formula, Role::ToSatisfy, check_clause)?;
    Ok(ModelReport {
        outcome,
        warnings,
        statistics,
    })
}

/// The true literal of each variable that has a value.
#[derive(Default)]
struct Values(Table<i32>);

impl Values {
    fn is_true(&self, literal: i32) -> bool {
        self.0.get(literal.unsigned_abs().into()) == Some(&literal)
    }

    /// The literal must not be false.
    fn make_true(&mut self, literal: i32) -> Result<(), OutOfMemory> {
        debug_assert!(!self.is_true(-literal));
        match self.is_true(literal) {
            true => Ok(()),
            false => self.0.insert(literal.unsigned_abs().into(), literal),
        }
    }

    /// Whether the clause has a true literal or is a tautology.
    fn satisfy(&self, clause: &[i32]) -> Result<bool, OutOfMemory> {
        if clause.iter().any(|&literal| self.is_true(literal)) {
            return Ok(true);
        }
        let mut sorted = try_copy(clause)?;
        sorted.sort_unstable();
        let is_negated = |literal: &i32| sorted.binary_search(&-literal).is_ok();
        Ok(clause.iter().any(is_negated))
    }
}
