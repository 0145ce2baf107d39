//! Parts that an earlier release has cut in other places. Replacing them would void their receipts,
//! so they stay if they hold the same proof and some of them have been checked.

use std::hash::{DefaultHasher, Hash, Hasher};

use drat2lrat_elaborator::{Deletions, Operation, ProofStep};

use super::survey::Survey;
use crate::control::Control;
use crate::error::Result;
use crate::judge::chain::Trust;
use crate::judge::chain::digest::Digest;
use crate::judge::chain::gap::Status;
use crate::parts::audit::audit;
use crate::parts::directory::{Directory, open_file};
use crate::rewrite::origins::{Origin, read_origins};
use crate::rewrite::walk::{self, DeletionSize};

/// Whether `earlier` has a valid receipt and none that is not, and its first and last formula have
/// the digests in `ends`.
pub fn is_under_way(earlier: &Directory, ends: &[Digest; 2], control: &Control) -> Result<bool> {
    let links = audit(earlier, Trust::AnyChecker, control)?;
    let mut gaps = links.iter().filter_map(|link| link.as_ref().err());
    let digest = |after| Digest::of(open_file(&earlier.formula(after), control)?);
    Ok(links.iter().any(Result::is_ok)
        && gaps.all(|gap| gap.status == Status::Missing)
        && [digest(0)?, digest(earlier.count)?] == *ends)
}

/// Whether the parts of `earlier` hold the spooled steps, from the same places in the proof. Where
/// reasons are kept, only lemmas count: the reason of a unit depends on the order of propagation.
/// Each part has ids of its own, so of a lemma's hints only their number is compared.
pub fn has_steps(
    earlier: &Directory,
    survey: &mut Survey,
    deletions: Deletions,
    control: &Control,
) -> Result<bool> {
    let note = |hasher: &mut DefaultHasher, step: ProofStep, origin: Option<Origin>| {
        let is_lemma = step.kind == Operation::Add;
        if is_lemma || deletions != Deletions::Lenient {
            let number = origin.map(|origin| origin.number);
            let hints = if is_lemma { step.hints.len() } else { 0 };
            (number, is_lemma, step.literals, hints).hash(hasher);
        }
    };
    let (mut ours, mut theirs) = (DefaultHasher::new(), DefaultHasher::new());
    survey.visit(control, |step, origin| {
        if origin.is_some() {
            note(&mut ours, step, origin);
        }
        Ok(())
    })?;
    for part in earlier.parts() {
        let mut origins = read_origins(open_file(&earlier.origins(part), control)?);
        let proof = open_file(&earlier.proof(part), control)?.into();
        let ending = walk::steps(
            proof,
            earlier.format,
            DeletionSize::Whole,
            control,
            |step, _| {
                note(&mut theirs, step, origins.next());
                Ok(())
            },
        );
        ending?.accept(false, control)?;
    }
    Ok(ours.finish() == theirs.finish())
}
