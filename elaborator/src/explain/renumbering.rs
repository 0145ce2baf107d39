//! One numbering of the variables for clauses from different parts of the proof.
//!
//! The forward pass reuses a variable for another name once no live clause holds it. An explanation
//! brings deleted clauses back, so it must tell such variables apart again. The variables of the
//! live clauses keep their numbers, and a name that none of them has gets a new one.

use hashbrown::HashMap;

use crate::data::clause::ClauseId;
use crate::data::lit::{Lit, Names, Var};
use crate::interface::error::Error;
use crate::proof_log::names::NameReader;
use crate::proof_log::proof::Proof;
use crate::proof_log::steps::Action;

pub(super) struct Renumbering<'a> {
    /// The names of the common numbering.
    pub(super) names: Names,
    /// The common variable for each name, or `None` if the proof reuses no variable.
    variables: Option<HashMap<u32, Var>>,
    earlier: NameReader<'a>,
    literals: Vec<Lit>,
}

impl<'a> Renumbering<'a> {
    /// Starts from the numbering at the step with this number, or at the proof's end if there is
    /// none.
    pub(super) fn at(proof: &'a Proof, step: u64) -> Result<Self, Error> {
        let mut earlier = proof.clause_names();
        let (names, variables) = if proof.past_names.is_empty() {
            (proof.names.clone(), None)
        } else {
            let mut names = earlier.at(latest_addition(proof, step)?)?.clone();
            // Tables for this numbering must have room for the variables of every epoch.
            while names.len() < proof.variables() {
                names.push(Names::NO_NAME);
            }
            let all = (1..=names.len() as u32).map(Var);
            let variables = all.map(|var| (names.of_variable(var), var)).collect();
            (names, Some(variables))
        };
        Ok(Renumbering {
            names,
            variables,
            earlier,
            literals: Vec::new(),
        })
    }

    /// A clause in the common numbering, given a moment at which it was live.
    pub(super) fn translate(&mut self, clause: &[Lit], moment: ClauseId) -> Result<&[Lit], Error> {
        self.literals.clear();
        self.literals.extend_from_slice(clause);
        if let Some(variables) = &mut self.variables {
            let earlier = self.earlier.at(moment)?;
            for lit in &mut self.literals {
                let name = earlier.of_variable(lit.var());
                let var = variables
                    .entry(name)
                    .or_insert_with(|| self.names.push(name));
                *lit = Lit::new(*var, lit.is_negative());
            }
        }
        Ok(&self.literals)
    }
}

/// The last lemma up to the step with this number, or [`ClauseId::NEVER`] if the proof ends before
/// it.
fn latest_addition(proof: &Proof, step: u64) -> Result<ClauseId, Error> {
    let (mut steps, mut latest) = (proof.log.steps(), ClauseId::NONE);
    while let Some(entry) = steps.next()? {
        if let Action::Add(lemma) = entry.action {
            latest = lemma;
        }
        if entry.step >= step {
            return Ok(latest);
        }
    }
    Ok(ClauseId::NEVER)
}
