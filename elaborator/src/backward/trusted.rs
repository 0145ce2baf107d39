//! The check of a proof with trusted clauses, as they are used in
//! "Nonexistence Certificates for Ovals in a Projective Plane of Order Ten" (Bright et al., IWOCA 2020).
//!
//! Such a proof claims that the formula and the trusted clauses are unsatisfiable together. A RUP
//! lemma stays valid whatever clauses are added later. A RAT, PR or SR step does not, so it must also
//! hold against the trusted clauses that follow it, which neither the engines nor a job can see.
//!
//! So the proof is first checked with each trusted clause in its place. If a step could have a later
//! one as a candidate, it is checked again with the trusted clauses hoisted before all lemmas.
//!
//! Invariant: no step of a core that is returned touches a later trusted clause of that core.

use super::Outcome;
use crate::interface::error::Error;
use crate::interface::monitor::{Event, Monitor, proceed};
use crate::interface::options::{Options, Redundancy, Scope};
use crate::proof_log::proof::Proof;

impl Proof {
    /// Checks this reading of the deletions. Returns the outcome, and the proof that it is about:
    /// this one, or the one with the trusted clauses hoisted.
    pub(crate) fn elaborate_reading(
        &self,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<(&Proof, Outcome<'_>), Error> {
        if self.trusted.is_empty() || options.redundancy == Redundancy::Rup {
            return Ok((self, self.elaborate_once(options, monitor)?));
        }
        if options.scope == Scope::All {
            // Nothing is recorded of the lemmas outside the core, so this is the only way to learn
            // that all of them are RUP.
            let rup_only = Options {
                redundancy: Redundancy::Rup,
                ..options.clone()
            };
            let outcome = self.elaborate_once(&rup_only, monitor)?;
            if !matches!(outcome, Outcome::Invalid(_)) {
                return Ok((self, outcome));
            }
        }

        let in_place = self.elaborate_once(options, monitor)?;
        let lacks_candidates = match &in_place {
            Outcome::Verified(core) => core.touches_later_trusted_clause(monitor)?,
            _ => false,
        };
        if options.scope == Scope::Core && !lacks_candidates {
            return Ok((self, in_place));
        }

        proceed(monitor.event(Event::Hoisting))?;
        let hoisted = self.hoisted(options, monitor)?;
        let outcome = hoisted.elaborate_once(options, monitor)?;
        let overrules = match (&in_place, &outcome) {
            (Outcome::Invalid(first), Outcome::Invalid(second)) => second.step < first.step,
            (_, Outcome::Invalid(_)) => true,
            _ => lacks_candidates,
        };
        Ok(match overrules {
            true => (hoisted, outcome),
            false => (self, in_place),
        })
    }
}
