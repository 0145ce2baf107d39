//! The Coq checker and the Rust checker give the same verdict on random proofs.

use std::collections::HashSet;
use std::mem;

use drat2lrat_checker::{self as checker, Options, Refusal, Verdict};
use drat2lrat_elaborator::Format;
use fastrand::Rng;

use crate::random::Instance;
use crate::support::Sandbox;

/// One in four is under assumptions.
fn instance(rng: &mut Rng, format: Format) -> Instance {
    match rng.u8(0..4) {
        0 => Instance::assuming(rng, format),
        _ => Instance::in_format(rng, format),
    }
}

/// Runs both checkers on the files, and returns the verdict that they agree on, if there is one.
#[track_caller]
fn agreed(sandbox: &Sandbox, instance: &Instance) -> Option<Verdict> {
    let (formula, proof) = (sandbox.read("f.cnf"), sandbox.read("p.lrat"));
    let (formula, proof) = (&formula[..], &proof[..]);
    let target = instance.has_target().then(|| sandbox.read("t.cnf"));
    let mut targets = [target.as_deref(); 2];
    let [first, second] = targets.each_mut().map(|it| it.as_mut().map(|it| it as _));
    let format = match instance.format() {
        Format::Lpr => checker::Format::Lpr,
        Format::Lsr => checker::Format::Lsr,
        _ => checker::Format::Lrat,
    };
    let options = Options::new(format).assuming(instance.assumptions());
    let [proved, other] = [
        drat2lrat_certified::check_with(formula, proof, first, &options),
        checker::check_with(formula, proof, second, &options),
    ]
    .map(|report| {
        report
            .map(|it| it.verdict)
            .map_err(|error| error.to_string())
    });

    // A step may break several rules, and the checkers need not name the same one.
    let summary = |verdict: &_| match verdict {
        Ok(Verdict::Refused(Refusal::InvalidStep { step, position, .. })) => {
            format!("step {step} ({position})")
        }
        _ => format!("{verdict:?}"),
    };
    assert_eq!(summary(&proved), summary(&other), "{instance:?}");
    proved.ok()
}

/// Returns how many different rules the mutants broke.
fn agree_on_valid_and_mutated_proofs(format: Format) -> usize {
    let (mut rng, sandbox) = (Rng::with_seed(3), Sandbox::new());
    let mut reasons = HashSet::new();
    for _ in 0..200 {
        let mut valid = instance(&mut rng, format);
        valid.spread_variables(&mut rng);
        valid.write(&sandbox);
        let verdict = agreed(&sandbox, &valid);
        assert!(
            matches!(verdict, Some(Verdict::Refuted | Verdict::Transformed)),
            "{verdict:?} on {valid:?}"
        );
        for _ in 0..7 {
            let mut mutant = valid.clone();
            mutant.mutate(&mut rng);
            mutant.write(&sandbox);
            let verdict = agreed(&sandbox, &mutant);
            if let Some(Verdict::Refused(Refusal::InvalidStep { reason, .. })) = verdict {
                reasons.insert(mem::discriminant(&reason));
            }
        }
    }
    reasons.len()
}

#[test]
fn coq_agrees_on_lrat_proofs_that_break_every_rule() {
    assert_eq!(agree_on_valid_and_mutated_proofs(Format::Lrat), 8);
}

#[test]
fn coq_agrees_on_lpr_proofs_that_break_every_rule() {
    assert_eq!(agree_on_valid_and_mutated_proofs(Format::Lpr), 9);
}

#[test]
fn coq_agrees_on_lsr_proofs_that_break_every_rule() {
    assert_eq!(agree_on_valid_and_mutated_proofs(Format::Lsr), 10);
}

#[test]
fn coq_agrees_on_damaged_bytes() {
    let (mut rng, sandbox) = (Rng::with_seed(4), Sandbox::new());
    for _ in 0..1500 {
        let format = rng.choice([Format::Lrat, Format::Lpr, Format::Lsr]);
        let instance = instance(&mut rng, format.unwrap());
        let arguments = instance.write(&sandbox);
        let files = arguments.split(' ').filter(|word| !word.starts_with('-'));
        let name = rng.choice(files.collect::<Vec<_>>()).unwrap();
        let mut bytes = sandbox.read(name);
        let at = rng.usize(..=bytes.len());
        let byte = *(rng.choice(b" \t\r\n-+0019%acdops\0\x01\x03\x04\x80\xff")).unwrap();
        match rng.u8(0..4) {
            0 => bytes.truncate(at),
            1 if at < bytes.len() => bytes[at] = byte,
            _ => bytes.insert(at, byte),
        }
        sandbox.write(name, bytes);
        agreed(&sandbox, &instance);
    }
}
