//! Checking a certificate as it is written, or a model. Neither needs the elaborator.
//!
//! Every step must hold by the hints that it has. GRIT is the one format that the checkers do not
//! read, so it is translated to LRAT on the way.

use drat2lrat_checker as checker;
use drat2lrat_elaborator::Format;

use crate::claim::{Claim, Input};
use crate::control::{Control, ODDITIES};
use crate::error::{Error, Result};
use crate::io::files::Files;
use crate::judge::certified::certifier::Certifier;
use crate::judge::input::source::Source;
use crate::judge::lrat::{Decision, Judge};
use crate::judge::model::decide_model;
use crate::judge::open::{follow, open};
use crate::judge::running_check::RunningCheck;
use crate::proof_format::FormatChoice;
use crate::report::Report;
use crate::rewrite::grit;

/// The options of [`check_claim`]. Start from [`CheckOptions::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The proof's format: LRAT, LPR, LSR or GRIT. By default the suffix of its name decides, and
    /// without a known suffix it is LRAT.
    pub format: Option<Format>,
    /// A formally verified checker that must accept the proof too.
    pub certified: Option<Certifier>,
}

/// Checks every step of a certificate with the trusted checker, using only the hints that it has.
///
/// ```
/// use drat2lrat::{CheckOptions, Claim, Control, Input, check_claim};
///
/// let formula = Input::clauses("formula", &[[1, 2], [-1, 2], [1, -2], [-1, -2]])?;
/// let claim = Claim::new(formula, Input::bytes("proof", "5 2 0 1 2 0\n6 0 5 3 4 0\n"));
/// let report = check_claim(claim, &CheckOptions::default(), &Control::default())?;
/// assert!(report.is_verified());
/// # Ok::<(), drat2lrat::Error>(())
/// ```
///
/// # Errors
///
/// If an input cannot be read or is malformed, or `control` stops the call. A wrong proof is a
/// report, not an error.
pub fn check_claim(claim: Claim, options: &CheckOptions, control: &Control) -> Result<Report> {
    let name = claim.proof.name();
    let format = FormatChoice::with_default(options.format, &name, Format::Lrat).format;
    if !format.is_certificate() && format != Format::Grit {
        let advice = match options.format {
            Some(_) => format!("with --from {}", format.name()),
            None => "and --from lrat overrules the name".to_owned(),
        };
        return Err(Error::Usage(format!(
            "check takes LRAT, LPR, LSR or GRIT, and {name} looks like {format}: verify checks \
             that, {advice}"
        )));
    }
    if format == Format::Grit && claim.trusted.is_some() {
        let refusal = "trusted clauses go with LRAT, LPR or LSR, and not with GRIT";
        return Err(Error::Usage(refusal.into()));
    }
    control.run(|| {
        let judge = Judge::new(options.certified, format, claim.target.is_some())?;
        let claim = open(claim, &mut Files::new(control.stop()), control)?;
        control.timed("checking", || decide(claim, format, &judge, control))
    })
}

/// Does the work of [`check_claim`] on inputs that are already open.
pub fn decide(
    claim: Claim<Source>,
    format: Format,
    judge: &Judge,
    control: &Control,
) -> Result<Report> {
    let decision = match format {
        Format::Grit => decide_grit(claim, judge, control)?,
        _ => judge.decide(claim, format, control)?,
    };
    report(decision, control)
}

/// Gives the warnings of a decision, and returns the rest.
fn report(decision: Decision, control: &Control) -> Result<Report> {
    // A limit or a cancellation makes a read fail. After the refutation the checker takes that for
    // a mere warning, so ask whether the call was stopped.
    control.proceed()?;
    for warning in &decision.warnings {
        control.warn(ODDITIES, warning);
    }
    Ok(Report::of_decision(decision))
}

/// Translates GRIT to LRAT, and checks that. The translation needs no trust, because the checker
/// reads the formula for itself.
fn decide_grit(mut claim: Claim<Source>, judge: &Judge, control: &Control) -> Result<Decision> {
    let target = claim.target.take();
    let (mut check, claim) = RunningCheck::start(judge, claim, target, Format::Grit, control)?;
    let translation = grit::to_lrat(
        claim.formula.into(),
        &claim.assumptions,
        claim.proof.into(),
        &mut check,
        control,
    )?;
    let mut decision = check.finish()?;
    if let Some(failure) = translation.blame(decision.outcome.as_mut().err())? {
        decision.outcome = Err(failure);
    }
    Ok(decision)
}

/// The options of [`check_model`]. Start from [`ModelOptions::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ModelOptions {
    /// Literals that the model must hold.
    pub assumptions: Vec<i32>,
    /// A formally verified checker that must accept the model too. Only [`Certifier::Coq`] can.
    pub certified: Option<Certifier>,
}

/// Checks that a model satisfies a formula, whatever values the variables get that it leaves out.
/// `model` is a solver's output with `v` lines, or a bare list of literals.
///
/// ```
/// use drat2lrat::{Control, Input, ModelOptions, check_model};
///
/// let formula = Input::clauses("formula", &[[1, 2], [-1, 3]])?;
/// let model = Input::bytes("model", "s SATISFIABLE\nv -1 2 0\n");
/// let report = check_model(formula, model, &ModelOptions::default(), &Control::default())?;
/// assert!(report.is_verified());
/// # Ok::<(), drat2lrat::Error>(())
/// ```
///
/// # Errors
///
/// If an input cannot be read or is malformed, the formula may have lost clauses, or `control`
/// stops the call. A wrong model is a report, not an error.
pub fn check_model(
    formula: impl Into<Input>,
    model: impl Into<Input>,
    options: &ModelOptions,
    control: &Control,
) -> Result<Report> {
    control.run(|| {
        let mut files = Files::new(control.stop());
        let mut open = |input, activity| {
            Source::open(input, &mut files).map(|it| follow(it, activity, control))
        };
        let formula = open(formula.into(), "reading the formula")?;
        let mut model = open(model.into(), "reading the model")?;
        let literals = checker::read_model(&mut model);
        let literals = literals.map_err(|error| Error::of_checker(error, &model.name))?;
        let (assumptions, certified) = (&options.assumptions, options.certified);
        let decide = || decide_model(formula, &literals, assumptions, certified, control);
        report(control.timed("checking", decide)?, control)
    })
}
