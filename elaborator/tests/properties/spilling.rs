//! Proofs that go through temporary files.

use drat2lrat_elaborator::{Encoding, Error, Format, Literals, Moment, Options, Outcome, Proof};
use fastrand::Rng;

use crate::annotate::annotate;
use crate::judge::{self, bytes, core};
use crate::support::{Clause, dimacs, for_each_seed, random};
use crate::{hints, witnessed};

/// All that can be written from a valid proof.
fn outputs(
    formula: &[Clause],
    file: &[u8],
    target: Option<&[Clause]>,
    options: &Options,
) -> Vec<Vec<u8>> {
    let proof = judge::read(formula, file, target, options);
    let core = core(&proof, options);
    let optimised = core.optimise(Literals::Drop, options, &()).unwrap();
    let optimised = optimised.map(|best| judge::lrat(&best.core(&()).unwrap()));
    vec![
        bytes(|out| core.write_lrat(out, Encoding::Text, &())),
        bytes(|out| core.write_lrat(out, Encoding::Binary, &())),
        bytes(|out| core.write_formula(out)),
        bytes(|out| core.write_tracecheck(out, &())),
        bytes(|out| proof.write_active(out, Moment::End)),
        judge::drat(&core, Literals::Drop).into(),
        optimised.unwrap_or_default().into(),
    ]
}

#[test]
fn every_output_has_the_same_bytes_in_any_memory() {
    for_each_seed(|rng, options| {
        let (case, target) = match rng.u8(..4) {
            0 => (random::refutation(rng, options.deletions), None),
            1 => {
                let (case, live) = random::derivation(rng, options.deletions);
                (case, Some(live))
            }
            2 => {
                options.format = witnessed::format(rng);
                witnessed::either(rng, options.format)
            }
            _ => (hints::refutation(rng, options), None),
        };
        let file = match options.format {
            format if format.has_ids() => {
                hints::file(rng, &case.formula, &annotate(&case, format), format)
            }
            _ => random::padded(rng, &case).written(Encoding::Binary),
        };
        // With less than a megabyte only one worker would run, and that finds other hints.
        let memory = if options.threads == 1 {
            rng.u64(..1 << 14)
        } else {
            1 << 20
        };
        let unlimited = outputs(&case.formula, &file, target.as_deref(), options);
        options.memory = Some(memory);
        assert!(outputs(&case.formula, &file, target.as_deref(), options) == unlimited);
    });
}

/// Reads and checks a proof of some thousand steps.
fn run(options: &Options) -> Result<bool, Error> {
    let mut rng = Rng::with_seed(1);
    let case = witnessed::refutation(&mut rng, Format::Dsr);
    let idle = "1000 1001 0\nd 1000 1001 0\n".repeat(2000);
    let (formula, steps) = (dimacs(&case.formula), idle + &case.drat());
    let mut options = options.clone();
    options.format = Format::Dsr;
    let proof = Proof::read(
        formula.as_bytes(),
        steps.as_bytes(),
        None::<&[u8]>,
        &options,
        &(),
    )?;
    Ok(matches!(
        proof.elaborate(&options, &())?,
        Outcome::Verified(_)
    ))
}

#[test]
fn temporary_files_stay_within_their_limit() {
    let mut options = Options::default();
    options.spill_limit = Some(1000);
    assert!(run(&options).unwrap());
    options.memory = Some(1 << 14);
    assert!(matches!(run(&options), Err(Error::SpillLimit)));
    options.spill_limit = Some(1 << 20);
    assert!(run(&options).unwrap());
}

#[test]
fn temporary_files_need_their_folder_and_leave_nothing_in_it() {
    let folder = tempfile::tempdir().unwrap();
    let mut options = Options::default();
    options.spill_folder = Some(folder.path().join("missing"));
    assert!(run(&options).unwrap());
    options.memory = Some(1 << 14);
    let error = run(&options).unwrap_err();
    assert!(matches!(error, Error::Spill(_)) && error.to_string().contains("TMPDIR"));

    options.spill_folder = Some(folder.path().into());
    assert!(run(&options).unwrap());
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
