//! PR and SR steps: the elaborator and the checker against the definition and against brute force.

use drat2lrat_checker::{Refusal, Verdict};
use drat2lrat_elaborator::StepKind::Add;
use drat2lrat_elaborator::{
    Deletions, Encoding, Format, Literals, Options, Outcome, Reason, Redundancy, Scope,
};
use fastrand::Rng;

use crate::annotate::{annotate, write};
use crate::judge::{self, Seen, certificate, core, text, verified};
use crate::support::witness::split;
use crate::support::{Case, Clause, dimacs, for_each_seed, naive, random};
use crate::witnessed;

/// Like [`for_each_seed`], in DPR or DSR and with either scope.
fn for_each_format(property: impl Fn(&mut Rng, &mut Options)) {
    for_each_seed(|rng, options| {
        options.format = witnessed::format(rng);
        options.scope = [Scope::Core, Scope::All][rng.usize(..2)];
        property(rng, options);
    });
}

fn encoding(rng: &mut Rng) -> Encoding {
    [Encoding::Text, Encoding::Binary][rng.usize(..2)]
}

#[test]
fn valid_proofs_verify_and_give_lpr_and_lsr_in_the_promised_form() {
    let [assignments, substitutions, own_groups] = [(); 3].map(|()| Seen::default());
    for_each_format(|rng, options| {
        let (case, target) = witnessed::either(rng, options.format);
        let verdict = naive::check_as(&case, options.format);
        assert!(!matches!(verdict, naive::Verdict::Invalid(_)));
        let written = random::padded(rng, &case).written(encoding(rng));
        let proof = judge::read(&case.formula, &written, target.as_deref(), options);
        let core = core(&proof, options);
        let text = certificate(&core, &case.formula, target.as_deref(), options);
        core.visit_lemmas(|lemma| {
            if let (_, Some(witness)) =
                split(&[lemma.literals, lemma.witness].concat(), options.format)
            {
                assignments.add(witness.pairs.is_empty());
                substitutions.add(!witness.pairs.is_empty());
                own_groups.add(witness.image(lemma.literals).is_some());
                assert!(text.contains(&format!("{} {} ", lemma.id, lemma.literals[0])));
            }
        })
        .unwrap();
    });
    assignments.assert_often("PR steps");
    substitutions.assert_often("SR steps");
    own_groups.assert_often("lemmas that are their own candidates");
}

#[test]
fn the_units_that_propagation_derives_break_no_valid_step() {
    for_each_format(|rng, options| {
        options.format = Format::Dsr;
        for _ in 0..8 {
            let (case, mut target) = witnessed::mapping_units(rng);
            // The units are needed after the step, so they are candidates in the core too.
            let units = naive::propagate(&target, &[]).unwrap_or_default();
            target.extend(units.into_iter().map(|unit| vec![unit]));
            let certificate = verified(&case, Some(&target), options);
            assert!(
                certificate.is_some(),
                "{}{}",
                dimacs(&case.formula),
                case.drat()
            );
        }
    });
}

#[test]
fn no_proof_refutes_a_satisfiable_neighbour_of_its_formula() {
    for_each_format(|rng, options| {
        let mut case = witnessed::refutation(rng, options.format);
        let hinted = annotate(&case, options.format);
        // The clauses keep their ids, and all but a few their literals.
        while !naive::is_satisfiable(&case.formula) {
            let clause = rng.choice(&mut case.formula).unwrap();
            clause.push(random::literal(rng, 12));
        }
        let hinted = write(&hinted, options.format.certificate(), encoding(rng));
        let verdict = judge::check(&case.formula, &hinted, None, options);
        assert!(matches!(verdict, Verdict::Refused(_)));
        for deletions in [Deletions::Lenient, Deletions::Strict, Deletions::Ignored] {
            options.deletions = deletions;
            assert_eq!(verified(&case, None, options), None);
            witnessed::damage(rng, &mut case, options.format);
        }
    });
}

#[test]
fn a_target_that_is_reached_is_satisfiable_if_the_formula_is() {
    let reached = Seen::default();
    for_each_format(|rng, options| {
        options.deletions = [options.deletions, Deletions::Ignored][usize::from(rng.u8(..4) == 0)];
        let (mut case, _) = witnessed::derivation(rng, options.format);
        for _ in 0..3 {
            witnessed::damage(rng, &mut case, options.format);
            let target = naive::live_after(&case, case.steps.len(), options.format);
            if verified(&case, Some(&target), options).is_some() {
                assert!(naive::is_satisfiable(&target));
                reached.add(true);
            }
        }
    });
    reached.assert_often("targets reached");
}

/// The units that the elaborator derives can make a step hold that the definition refuses. Then its
/// certificate shows the step to be sound. The converse must never happen.
#[test]
fn only_a_step_that_the_definition_refuses_is_invalid() {
    let agreed = Seen::default();
    for_each_format(|rng, options| {
        options.deletions = Deletions::Strict;
        let format = options.format;
        let (mut case, _) = witnessed::either(rng, format);
        for _ in 0..3 {
            witnessed::damage(rng, &mut case, format);
            let target = naive::live_after(&case, case.steps.len(), format);
            let proof = case.load(Some(&target), options);
            let refused = match proof.elaborate(options, &()).unwrap() {
                Outcome::Invalid(failure) => {
                    let before = failure.step as usize - 1;
                    assert_eq!(case.steps[before], (Add, failure.lemma.clone()));
                    let live = naive::live_after(&case, before, format);
                    assert!(!naive::is_valid_step(&live, &failure.lemma, format));
                    let has_witness = split(&failure.lemma, format).1.is_some();
                    assert_eq!(failure.reason == Reason::NotSr, has_witness);
                    Some(failure.step)
                }
                Outcome::Verified(core) => {
                    certificate(&core, &case.formula, Some(&target), options);
                    None
                }
                other => panic!("{other:?}"),
            };
            if let (Scope::All, naive::Verdict::Invalid(step)) =
                (options.scope, naive::check_as(&case, format))
            {
                agreed.add(refused == Some(step));
                let witness = split(&case.steps[step as usize - 1].1, format).1;
                let has_pairs = witness.is_some_and(|witness| !witness.pairs.is_empty());
                assert!(refused == Some(step) || has_pairs);
            }
        }
    });
    agreed.assert_often("invalid steps");
}

#[test]
fn the_checker_refuses_the_first_step_that_the_definition_refuses() {
    let (refused, accepted) = (Seen::default(), Seen::default());
    for_each_format(|rng, options| {
        let format = options.format;
        let (mut case, _) = witnessed::either(rng, format);
        // A tautology on the pivot is a candidate of a RAT step in DRAT, but none in LPR and LSR.
        let is_proper = |clause: &Clause| clause.iter().all(|lit| !clause.contains(&-lit));
        case.formula.retain(is_proper);
        case.steps
            .retain(|step| is_proper(&split(&step.1, format).0.to_vec()));
        for _ in 0..3 {
            let steps = annotate(&case, format);
            let step_of = |id: i64| id as u64 - case.formula.len() as u64;
            // Unlike DSR, LSR takes no witness with two values even on a RUP lemma.
            let additions = steps
                .iter()
                .filter(|step| step.id > case.formula.len() as i64);
            let two_valued = additions
                .filter(|step| {
                    split(&step.literals, format)
                        .1
                        .is_some_and(|it| !it.two_values.is_empty())
                })
                .map(|step| step_of(step.id));
            let by_definition = naive::check_as(&case, format);
            let invalid = match by_definition {
                naive::Verdict::Invalid(step) => Some(step),
                _ => None,
            };
            let written = write(&steps, format.certificate(), encoding(rng));
            let verdict = match judge::check(&case.formula, &written, None, options) {
                Verdict::Refuted => naive::Verdict::Refutation,
                Verdict::Refused(Refusal::NoEmptyClause) => naive::Verdict::Derivation,
                Verdict::Refused(Refusal::InvalidStep { step, .. }) => {
                    naive::Verdict::Invalid(step_of(steps[step as usize - 1].id))
                }
                other => panic!("{other:?}"),
            };
            let first = two_valued.chain(invalid).min();
            assert_eq!(
                verdict,
                first.map_or(by_definition, naive::Verdict::Invalid)
            );
            refused.add(first.is_some());
            accepted.add(first.is_none());
            witnessed::damage(rng, &mut case, format);
        }
    });
    refused.assert_often("refusals");
    accepted.assert_often("valid proofs");
}

#[test]
fn the_trimmed_proof_is_valid_on_the_formula_and_on_the_core() {
    for_each_format(|rng, options| {
        let (case, target) = witnessed::either(rng, options.format);
        let proof = case.load(target.as_deref(), options);
        let core = core(&proof, options);
        let trimmed = judge::drat(&core, [Literals::Drop, Literals::Keep][rng.usize(..2)]);
        for formula in [dimacs(&case.formula), text(|out| core.write_formula(out))] {
            let again = Case::parse(formula, &trimmed);
            let verdict = naive::check_as(&again, options.format);
            assert!(
                !matches!(verdict, naive::Verdict::Invalid(_)),
                "{verdict:?}"
            );
            assert_eq!(verdict == naive::Verdict::Refutation, target.is_none());
            assert!(verified(&again, target.as_deref(), options).is_some());
        }
    });
}

#[test]
fn an_optimised_proof_is_valid_and_no_larger() {
    let shrunk = Seen::default();
    for_each_format(|rng, options| {
        let (case, target) = witnessed::either(rng, options.format);
        let proof = case.load(target.as_deref(), options);
        let first = core(&proof, options);
        if let Some(optimised) = first.optimise(Literals::Drop, options, &()).unwrap() {
            let best = optimised.core(&()).unwrap();
            certificate(&best, &case.formula, target.as_deref(), options);
            assert!(best.statistics().resolutions <= first.statistics().resolutions);
            shrunk.add(true);
        }
    });
    shrunk.assert_often("proofs shrank");
}

#[test]
fn the_resolution_graph_has_the_lemmas_without_their_witnesses() {
    for_each_format(|rng, options| {
        let case = witnessed::refutation(rng, options.format);
        let proof = case.load(None, options);
        let core = core(&proof, options);
        let mut expected = Vec::new();
        let mut visit =
            |id: u64, literals: &[i32]| expected.push((id as i32, naive::set(literals)));
        core.visit_clauses(|clause| visit(clause.id, clause.literals))
            .unwrap();
        core.visit_lemmas(|lemma| visit(lemma.id, lemma.literals))
            .unwrap();
        let graph = text(|out| core.write_tracecheck(out, &()));
        let mut nodes = Vec::new();
        for line in graph.lines() {
            let numbers: Clause = line.split(' ').map(|word| word.parse().unwrap()).collect();
            let mut lists = numbers[1..].split(|&number| number == 0);
            let (literals, antecedents) = (lists.next().unwrap(), lists.next().unwrap());
            assert!(
                antecedents
                    .iter()
                    .all(|id| nodes.iter().any(|(known, _)| known == id)),
                "{line}"
            );
            nodes.push((numbers[0], naive::set(literals)));
        }
        // A clause that repeats a literal is derived again, under an id before those of the lemmas.
        let first_lemma = expected[core.statistics().clauses as usize].0;
        nodes.retain(|(id, _)| *id <= case.formula.len() as i32 || *id >= first_lemma);
        assert_eq!(nodes, expected);
    });
}

#[test]
fn a_witness_counts_for_nothing_where_only_rup_is_allowed() {
    for_each_format(|rng, options| {
        (options.redundancy, options.scope) = (Redundancy::Rup, Scope::All);
        options.deletions = Deletions::Strict;
        let (case, _) = witnessed::derivation(rng, options.format);
        let first = (0..case.steps.len()).find(|&at| {
            let (live, (kind, written)) = (
                naive::live_after(&case, at, options.format),
                &case.steps[at],
            );
            *kind == Add && !naive::is_rup(&live, split(written, options.format).0)
        });
        match case.load(None, options).elaborate(options, &()).unwrap() {
            Outcome::Invalid(failure) => {
                assert_eq!(
                    (Some(failure.step as usize - 1), failure.reason),
                    (first, Reason::NotRup)
                );
            }
            _ => assert_eq!(first, None),
        }
    });
}

#[test]
fn a_witness_may_map_a_unit_to_a_literal_that_only_rup_gives() {
    // Under -5 both 3 and -3 follow by RUP, and neither by propagation. The unit 2 is no clause of
    // the solver's, so it need have no valid image.
    let formula = "p cnf 7 6\n1 0\n-1 2 0\n5 3 6 0\n5 3 -6 0\n5 -3 7 0\n5 -3 -7 0\n";
    let case = Case::parse(formula, "5 5 -2 5 1 3 0\n");
    assert_eq!(
        naive::check_as(&case, Format::Dsr),
        naive::Verdict::Derivation
    );
    let mut options = Options::default();
    (options.format, options.scope) = (Format::Dsr, Scope::All);
    assert!(verified(&case, Some(&[vec![5], vec![2]]), &options).is_some());
}
