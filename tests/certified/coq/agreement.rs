//! The Coq checker and the Rust checker give the same verdict on random proofs.

use std::collections::HashSet;
use std::io::Read;
use std::mem;

use drat2lrat_checker::{self as checker, Options, Refusal, Verdict};
use drat2lrat_elaborator::Format;
use fastrand::Rng;

use super::program::COQ;
use crate::random::Instance;
use crate::support::{Runnable, Sandbox};

/// One in four is under assumptions.
fn instance(rng: &mut Rng, format: Format) -> Instance {
    match rng.u8(0..4) {
        0 => Instance::assuming(rng, format),
        _ => Instance::in_format(rng, format),
    }
}

/// The verdict of the Rust checker, if it has one.
fn in_rust(sandbox: &Sandbox, instance: &Instance) -> Option<Verdict> {
    let (formula, proof) = (sandbox.read("f.cnf"), sandbox.read("p.lrat"));
    let target = instance.has_target().then(|| sandbox.read("t.cnf"));
    let mut target = target.as_deref();
    let target = target.as_mut().map(|target| target as &mut dyn Read);
    let format = match instance.format() {
        Format::Lpr => checker::Format::Lpr,
        Format::Lsr => checker::Format::Lsr,
        _ => checker::Format::Lrat,
    };
    let options = Options::new(format).assuming(instance.assumptions());
    let report = checker::check_with(&formula[..], &proof[..], target, &options);
    report.ok().map(|report| report.verdict)
}

/// Runs both checkers on the files, and returns the verdict that they agree on.
#[track_caller]
fn agreed(sandbox: &Sandbox, files: &str, instance: &Instance) -> Option<Verdict> {
    let mut command = sandbox.program(COQ);
    command.args(files.split(' '));
    command.arg(format!("--from={}", instance.format().name()));
    if let assumptions @ [_, ..] = &instance.assumptions()[..] {
        let words = Vec::from_iter(assumptions.iter().map(i32::to_string));
        command.arg("--assume").arg(words.join(" "));
    }
    let (run, verdict) = (command.run(), in_rust(sandbox, instance));
    match &verdict {
        Some(Verdict::Refuted) => run.verified(),
        Some(Verdict::Transformed) => run.transformed(),
        Some(Verdict::Refused(Refusal::InvalidStep { step, position, .. })) => run
            .not_verified()
            .says(&format!("c step {step} ({position}): ")),
        Some(Verdict::Refused(_)) => run.not_verified(),
        None => run.fails("drat2lrat-certified: "),
    };
    verdict
}

/// Returns how many different rules the mutants broke.
fn agree_on_valid_and_mutated_proofs(format: Format) -> usize {
    let (mut rng, sandbox) = (Rng::with_seed(3), Sandbox::new());
    let mut reasons = HashSet::new();
    for _ in 0..200 {
        let mut valid = instance(&mut rng, format);
        valid.spread_variables(&mut rng);
        let verdict = agreed(&sandbox, valid.write(&sandbox), &valid);
        assert!(
            matches!(verdict, Some(Verdict::Refuted | Verdict::Transformed)),
            "{verdict:?} on {valid:?}"
        );
        for _ in 0..7 {
            let mut mutant = valid.clone();
            mutant.mutate(&mut rng);
            let verdict = agreed(&sandbox, mutant.write(&sandbox), &mutant);
            if let Some(Verdict::Refused(Refusal::InvalidStep { reason, .. })) = verdict {
                reasons.insert(mem::discriminant(&reason));
            }
        }
    }
    reasons.len()
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_agrees_on_lrat_proofs_that_break_every_rule() {
    assert_eq!(agree_on_valid_and_mutated_proofs(Format::Lrat), 8);
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_agrees_on_lpr_proofs_that_break_every_rule() {
    assert_eq!(agree_on_valid_and_mutated_proofs(Format::Lpr), 9);
}

#[test]
#[ignore = "needs drat2lrat-certified"]
fn coq_agrees_on_lsr_proofs_that_break_every_rule() {
    assert_eq!(agree_on_valid_and_mutated_proofs(Format::Lsr), 10);
}

#[test]
#[ignore = "needs drat2lrat-certified"]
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
        agreed(&sandbox, arguments, &instance);
    }
}
