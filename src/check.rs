//! A certificate goes straight to the judge, as it is written.

use drat2lrat_elaborator::Format;

use crate::claim::Claim;
use crate::control::{Control, ODDITIES};
use crate::error::{Error, Result};
use crate::io::files::Files;
use crate::judge::beside::RunningCheck;
use crate::judge::certified::certifier::Certifier;
use crate::judge::input::source::Source;
use crate::judge::lrat::{Decision, Judge};
use crate::judge::open::{format_of_name, open};
use crate::report::Report;
use crate::rewrite::grit;

/// How [`check_claim`] judges. Start from [`CheckOptions::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// LRAT, LPR, LSR or GRIT. By default what the proof's name ends in, or else LRAT.
    pub format: Option<Format>,
    /// A formally verified checker that must accept the proof too.
    pub certified: Option<Certifier>,
}

/// Has the trusted checker judge a certificate: every step of it, and with the hints that it has.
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
    let format = (options.format.or(format_of_name(&name))).unwrap_or(Format::Lrat);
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
    control.run(|| {
        let judge = Judge::new(options.certified, format, claim.target.is_some())?;
        let claim = open(claim, &mut Files::new(control.stop()), control)?;
        control.timed("checking", || decide(claim, format, &judge, control))
    })
}

/// [`check_claim`], for inputs that are open.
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
    // To the checker, a read that fails after the refutation is only a warning.
    control.proceed()?;
    for warning in &decision.warnings {
        control.warn(ODDITIES, warning);
    }
    Ok(Report::of_decision(decision))
}

/// The conversion needs no trust: the judge reads the formula for itself, and gets LRAT.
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
