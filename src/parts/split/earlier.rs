//! Parts that an earlier release has cut elsewhere. To replace them would void their receipts, so
//! they stay if they are a sound start on the same job.

use std::hash::{DefaultHasher, Hash, Hasher};

use drat2lrat_elaborator::{Deletions, Format, StepKind};

use super::survey::Survey;
use crate::control::Control;
use crate::error::Result;
use crate::judge::chain::Trust;
use crate::judge::chain::digest::Digest;
use crate::judge::chain::gap::Status;
use crate::parts::audit::audit;
use crate::parts::directory::{Directory, open_file};
use crate::rewrite::origins::{Origin, read_origins};
use crate::rewrite::walk;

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
pub fn has_steps(
    earlier: &Directory,
    survey: &mut Survey,
    deletions: Deletions,
    control: &Control,
) -> Result<bool> {
    let note = |hasher: &mut DefaultHasher, kind, literals: &[i32], origin: Option<Origin>| {
        if kind == StepKind::Add || deletions != Deletions::Lenient {
            let number = origin.map(|origin| origin.number);
            (number, kind == StepKind::Add, literals).hash(hasher);
        }
    };
    let (mut ours, mut theirs) = (DefaultHasher::new(), DefaultHasher::new());
    let (spool, mut origins) = survey.read()?;
    let ending = walk::drat(spool, Format::Drat, control, |step, in_spool| {
        if let [_key, literals @ ..] = step.literals
            && in_spool.number > survey.originals
        {
            note(&mut ours, step.kind, literals, origins.next());
        }
        Ok(())
    });
    ending?.accept(false, control)?;
    for part in earlier.parts() {
        let mut origins = read_origins(open_file(&earlier.origins(part), control)?);
        let proof = open_file(&earlier.proof(part), control)?.into();
        let ending = walk::drat(proof, Format::Drat, control, |step, _| {
            note(&mut theirs, step.kind, step.literals, origins.next());
            Ok(())
        });
        ending?.accept(false, control)?;
    }
    Ok(ours.finish() == theirs.finish())
}
