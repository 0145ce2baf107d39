//! A whole check: from the files to a verdict.
//!
//! This module is trusted: a success is made only after the procedure of the matching theorem has
//! come to its end. Before that, the checker crate reads the same bytes. It supplies the warnings,
//! the counts and the errors with their lines, which the proved reader does not know.

use std::collections::HashSet;
use std::io::{self, Read};

use drat2lrat_checker::internal::{
    Grow, OutOfMemory, Role, Tally, Target, error_in, read_dimacs, validate_options,
};
use drat2lrat_checker::{
    Error, Format, Input, ModelReport, Options, Position, Problem, Report, Verdict, Warning,
};

use crate::feed::{Cube, Feed, unexpected};
use crate::files::{Channels, Files, keep, text_of};
use crate::generated::{self, Outside};
use crate::runtime::Stop;

/// Checks that `proof` refutes `formula` under the assumptions or, given a `target`, transforms it
/// into the target. The theorems are `refute_correct` and `entails_correct`.
///
/// # Errors
///
/// As for [`drat2lrat_checker::check_with`].
pub fn check_with(
    formula: impl Read,
    proof: impl Read,
    target: Option<&mut dyn Read>,
    options: &Options,
) -> Result<Report, Error> {
    validate_options(options, target.is_some())?;
    let (mut files, mut tally) = read_formula(formula, &options.assumptions)?;
    let Some(target) = target else {
        let feed = Feed::new(proof, options.format, tally)?;
        return refute(generated::refute, files, feed);
    };

    let mut clauses = Target::default();
    let note = |start, clause: &[i32]| clauses.push(start, clause);
    files.target = read_file(target, Role::Target, &mut tally.warnings, note)?;

    let mut feed = Feed::new(proof, options.format, tally)?;
    let verdict = match run(generated::entail, files, &mut feed) {
        Ok(()) => Verdict::Transformed,
        Err(stop) => Verdict::Refused(feed.explain(stop, &clauses)?),
    };
    Ok(feed.steps.report(verdict))
}

/// Checks that `proof` refutes `formula` together with the assumptions and the `extra` clauses.
/// The theorem is `refute_extended_correct`.
///
/// # Errors
///
/// As for [`drat2lrat_checker::check_with_extra`].
pub fn check_with_extra(
    formula: impl Read,
    extra: impl Read,
    proof: impl Read,
    options: &Options,
) -> Result<Report, Error> {
    validate_options(options, false)?;
    let (mut files, mut tally) = read_formula(formula, &options.assumptions)?;
    let count = counting(&mut tally.statistics.extra_clauses);
    files.extra = read_file(extra, Role::Extra, &mut tally.warnings, count)?;

    // A report of no extra clauses is a claim about the formula alone, so that must be proved.
    let procedure = match tally.statistics.extra_clauses {
        0 => generated::refute,
        _ => generated::refute_extended,
    };
    refute(procedure, files, Feed::new(proof, options.format, tally)?)
}

/// Checks refutations of cubes, up to that of the first empty cube. That shows that `formula` is
/// unsatisfiable under the assumptions. The theorem is `refute_cubes_correct`.
///
/// The formula is read once. A cube is taken from `cubes` when the one before it has been accepted,
/// so a refusal or an error is about the one that was taken last. The counts are sums.
///
/// ```
/// use drat2lrat_certified::{Cube, check_cubes};
/// use drat2lrat_checker::{Options, Verdict};
///
/// let formula = "p cnf 2 4  1 2 0  -1 2 0  1 -2 0  -1 -2 0".as_bytes();
/// let cubes = [
///     Cube::new(vec![1], vec![], "6 0 5 2 4 0".as_bytes()),
///     Cube::new(vec![-1], vec![], "6 0 5 1 3 0".as_bytes()),
///     Cube::new(vec![], vec![0, 1], "7 0 5 6 0".as_bytes()),
/// ];
/// let report = check_cubes(formula, cubes.map(Ok), &Options::default())?;
/// assert_eq!(report.verdict, Verdict::Refuted);
/// # Ok::<(), drat2lrat_checker::Error>(())
/// ```
///
/// # Errors
///
/// As for [`check_with`], and when `cubes` yields an error or a number that is no literal.
pub fn check_cubes<'a>(
    formula: impl Read,
    cubes: impl IntoIterator<Item = io::Result<Cube<'a>>> + 'a,
    options: &Options,
) -> Result<Report, Error> {
    validate_options(options, false)?;
    let (files, tally) = read_formula(formula, &options.assumptions)?;
    let feed = Feed::of_cubes(Box::new(cubes.into_iter()), options.format, tally)?;
    refute(generated::refute_cubes, files, feed)
}

/// Checks that `model` satisfies `formula` and the `assumptions`. The theorem is `satisfy_correct`.
///
/// The proved program wants a true literal in every clause, even in a tautology. So it gets the
/// model with values added for the variables of such clauses.
///
/// # Errors
///
/// As for [`drat2lrat_checker::check_model`].
pub fn check_model(
    formula: impl Read,
    model: &[i32],
    assumptions: &[i32],
) -> Result<ModelReport, Error> {
    let (formula, report) = keep(formula, Input::Formula, |formula| {
        drat2lrat_checker::check_model(formula, model, assumptions)
    })?;
    if report.outcome.is_err() {
        return Ok(report);
    }

    let model = satisfy_tautologies(&formula, model)?;
    match prove_model(formula, &model, assumptions) {
        Ok(()) => Ok(report),
        Err(Stop::OutOfMemory) => Err(out_of_memory(OutOfMemory)),
        Err(stop) => Err(unexpected(stop)),
    }
}

fn prove_model(formula: Vec<u8>, model: &[i32], assumptions: &[i32]) -> Result<(), Stop> {
    let files = Files {
        formula,
        assumptions: text_of(assumptions)?,
        model: text_of(model)?,
        ..Files::default()
    };
    let feed = Feed::new(io::empty(), Format::Lrat, Tally::default());
    run(
        generated::satisfy,
        files,
        &mut feed.map_err(|_| Stop::OutOfMemory)?,
    )
}

type Procedure = fn(&mut dyn Outside) -> Result<u64, Stop>;

/// Whether the procedure comes to its end, which is what `succeeds` in `Language.v` means.
fn run(procedure: Procedure, files: Files, feed: &mut Feed) -> Result<(), Stop> {
    procedure(&mut Channels { files, feed }).map(drop)
}

fn refute(procedure: Procedure, files: Files, mut feed: Feed) -> Result<Report, Error> {
    let verdict = match run(procedure, files, &mut feed) {
        Ok(()) => Verdict::Refuted,
        Err(stop) => Verdict::Refused(feed.explain(stop, &Target::default())?),
    };
    Ok(feed.steps.report(verdict))
}

fn read_formula(formula: impl Read, assumptions: &[i32]) -> Result<(Files, Tally), Error> {
    let mut tally = Tally::default();
    let count = counting(&mut tally.statistics.clauses);
    let files = Files {
        formula: read_file(formula, Role::Formula, &mut tally.warnings, count)?,
        assumptions: text_of(assumptions).map_err(out_of_memory)?,
        ..Files::default()
    };
    Ok((files, tally))
}

/// Returns the bytes of a DIMACS file. The checker crate hands each of its clauses to `note`.
fn read_file(
    file: impl Read,
    role: Role,
    warnings: &mut Vec<Warning>,
    note: impl FnMut(Position, &[i32]) -> Result<(), OutOfMemory>,
) -> Result<Vec<u8>, Error> {
    let (bytes, found) = keep(file, role.input(), |file| read_dimacs(file, role, note))?;
    warnings.extend(found);
    Ok(bytes)
}

fn counting(count: &mut u64) -> impl FnMut(Position, &[i32]) -> Result<(), OutOfMemory> {
    |_, _| {
        *count += 1;
        Ok(())
    }
}

/// The model, followed by a literal of each clause that has no true one yet but an unassigned one.
fn satisfy_tautologies(mut formula: &[u8], model: &[i32]) -> Result<Vec<i32>, Error> {
    let (mut literals, mut trues) = (Vec::new(), HashSet::new());
    let mut make_true = |literal, trues: &mut HashSet<i32>| {
        trues.try_reserve(1)?;
        trues.insert(literal);
        literals.try_push(literal)
    };
    (model.iter().try_for_each(|&it| make_true(it, &mut trues))).map_err(out_of_memory)?;
    read_dimacs(&mut formula, Role::ToSatisfy, |_, clause| {
        if clause.iter().any(|literal| trues.contains(literal)) {
            return Ok(());
        }
        let unassigned = clause.iter().find(|&literal| !trues.contains(&-literal));
        unassigned.map_or(Ok(()), |&literal| make_true(literal, &mut trues))
    })?;
    Ok(literals)
}

fn out_of_memory(_: OutOfMemory) -> Error {
    error_in(Input::Formula, Problem::OutOfMemory)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_proved_program_refuses_wrong_models_without_the_checker_crate() {
        let formula = "p cnf 3 2\n1 2 0\n-1 3 0\n";
        let cause = |formula: &str, model: &[i32], assumptions: &[i32]| match prove_model(
            formula.into(),
            model,
            assumptions,
        ) {
            Err(Stop::Failed(cause, _)) => cause,
            other => other.map(|()| "none").unwrap(),
        };
        assert_eq!(cause(formula, &[-1, 2], &[2]), "none");
        assert_eq!(cause(formula, &[1, 2], &[]), "ClauseNotSatisfied");
        assert_eq!(cause(formula, &[1, -1, 2], &[]), "ModelContradictsItself");
        assert_eq!(cause(formula, &[-1, 2], &[3]), "AssumptionNotSatisfied");
        assert_eq!(cause("p cnf 3 2\n1 2 0\n", &[1], &[]), "Malformed");
    }
}
