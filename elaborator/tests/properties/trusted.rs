//! Proofs with trusted clauses, against the definition: a lemma must be valid where it stands, and
//! also with all trusted clauses that are still to come.

use drat2lrat_elaborator::{
    Core, Deletions, Encoding, Error, Format, Literals, Operation, Options, Outcome, Position,
    Problem, Proof, ProofStep, ProofWriter, Scope, StepKind,
};
use fastrand::Rng;

use crate::judge::{self, Seen, certificate, core, text};
use crate::support::witness::split;
use crate::support::{Case, Clause, for_each_seed, naive, random};
use crate::witnessed;

#[derive(Debug)]
struct TrustingCase {
    formula: Vec<Clause>,
    steps: Vec<(Operation, Clause)>,
    format: Format,
}

impl TrustingCase {
    /// A valid proof in which clauses of the formula have become trusted clauses, at any place. Some
    /// more contradict its lemmas, so they would refute a satisfiable formula if RAT ignored them.
    fn random(rng: &mut Rng, options: &mut Options) -> Self {
        let format = [Format::Drat, witnessed::format(rng)][rng.usize(..2)];
        (options.format, options.trust) = (format, true);
        let Case { mut formula, steps } = match (format, rng.u8(..3)) {
            (Format::Drat, 0) => random::derivation(rng, options.deletions).0,
            (Format::Drat, _) => random::refutation(rng, options.deletions),
            _ => witnessed::either(rng, format).0,
        };
        let operation =
            |kind| [Operation::Delete, Operation::Add][usize::from(kind == StepKind::Add)];
        let mut steps = Vec::from_iter(steps.into_iter().map(|it| (operation(it.0), it.1)));
        for _ in 0..rng.usize(..5).min(formula.len()) {
            let clause = formula.swap_remove(rng.usize(..formula.len()));
            let latest = steps.len() / rng.usize(1..6);
            steps.insert(rng.usize(..=latest), (Operation::Trust, clause));
        }
        let lemmas = (0..steps.len()).filter(|&at| steps[at].0 == Operation::Add);
        if let Some(at) = rng.choice(Vec::from_iter(lemmas)).filter(|_| rng.bool()) {
            for literal in split(&steps[at].1.clone(), format).0 {
                let place = rng.usize(at + 1..=steps.len().min(at + 4));
                steps.insert(place, (Operation::Trust, vec![-literal]));
            }
        }
        TrustingCase {
            formula,
            steps,
            format,
        }
    }

    fn read(&self, encoding: Encoding, options: &Options) -> Proof {
        let mut writer = ProofWriter::new(Vec::new(), self.format, encoding);
        for (kind, literals) in &self.steps {
            writer.step(ProofStep::new(*kind, literals)).unwrap();
        }
        judge::read(&self.formula, &writer.finish().unwrap(), None, options)
    }

    fn trusted(&self) -> Vec<&Clause> {
        let steps = self.steps.iter().filter(|step| step.0 == Operation::Trust);
        steps.map(|step| &step.1).collect()
    }

    /// The verdict of the definition, with every deletion honoured.
    fn verdict(&self) -> naive::Verdict {
        let mut live = self.formula.clone();
        // What is live before each step, up to the first conflict.
        let mut before = Vec::new();
        for (kind, written) in &self.steps {
            if naive::is_rup(&live, &[]) {
                break;
            }
            before.push(live.clone());
            match kind {
                Operation::Trust => live.push(written.clone()),
                Operation::Add => live.push(split(written, self.format).0.to_vec()),
                _ => naive::apply(&mut live, StepKind::Delete, split(written, self.format).0),
            }
        }
        let steps = &self.steps[..before.len()];
        let mut is_hoisted_refuted = false;
        for (at, (live, (kind, written))) in before.iter().zip(steps).enumerate() {
            let later = steps[at..].iter().filter(|step| step.0 == Operation::Trust);
            let all = Vec::from_iter(live.iter().chain(later.map(|step| &step.1)).cloned());
            is_hoisted_refuted |= naive::is_rup(&all, &[]);
            let is_valid = |clauses| naive::is_valid_step(clauses, written, self.format);
            if *kind == Operation::Add
                && !(is_valid(live) && (is_hoisted_refuted || is_valid(&all)))
            {
                return naive::Verdict::Invalid(at as u64 + 1);
            }
        }
        match naive::is_rup(&live, &[]) {
            true => naive::Verdict::Refutation,
            false => naive::Verdict::Derivation,
        }
    }

    /// Holds the core to its claim, and returns the formula with the trusted clauses that it needs.
    fn assert_refuted_by(&self, core: &Core, options: &Options) -> Vec<Clause> {
        let (all, mut needed, mut comments) = (self.trusted(), Vec::new(), Vec::new());
        let mut last = 0;
        core.visit_trusted(|clause| {
            assert!(std::mem::replace(&mut last, clause.id) < clause.id);
            assert_eq!(
                naive::set(clause.literals),
                naive::set(all[last as usize - 1])
            );
            needed.push(clause.literals.to_vec());
            comments.push(format!("c trusted step {last}"));
        })
        .unwrap();
        assert_eq!(core.statistics().trusted_clauses, needed.len() as u64);
        let file = text(|out| core.write_trusted(out));
        assert_eq!(Case::parse(&file, "").formula, needed);
        assert!(file.lines().filter(|it| it.starts_with('c')).eq(&comments));

        let part = Case::parse(text(|out| core.write_formula(out)), "").formula;
        assert!(!naive::is_satisfiable(&[part, needed.clone()].concat()));
        let whole = [self.formula.clone(), needed].concat();
        certificate(core, &whole, None, options);
        whole
    }
}

#[test]
fn a_core_refutes_the_formula_with_its_trusted_clauses_and_no_valid_proof_is_refused() {
    let [plain, trusting, with_rat, refused] = [(); 4].map(|()| Seen::default());
    for_each_seed(|rng, options| {
        let case = TrustingCase::random(rng, options);
        let encoding = [Encoding::Text, Encoding::Binary][rng.usize(..2)];
        let proof = case.read(encoding, options);
        assert_eq!(proof.summary().trusted_clauses, case.trusted().len() as u64);
        let Outcome::Verified(core) = proof.elaborate(options, &()).unwrap() else {
            let is_valid = case.verdict() == naive::Verdict::Refutation;
            assert!(!is_valid || options.deletions != Deletions::Strict);
            return refused.add(true);
        };
        case.assert_refuted_by(&core, options);
        let needs_trust = core.statistics().trusted_clauses > 0;
        plain.add(!needs_trust);
        trusting.add(needs_trust);
        with_rat.add(needs_trust && core.statistics().rat_lemmas > 0);
    });
    plain.assert_often("cores without trusted clauses");
    trusting.assert_often("cores with trusted clauses");
    with_rat.assert_often("cores with trusted clauses and RAT steps");
    refused.assert_often("refusals");
}

#[test]
fn checking_every_lemma_gives_the_verdict_of_the_definition_and_explains_it() {
    let for_later_clause = Seen::default();
    for_each_seed(|rng, options| {
        (options.deletions, options.scope) = (Deletions::Strict, Scope::All);
        let case = TrustingCase::random(rng, options);
        let proof = case.read(Encoding::Text, options);
        let verdict = match proof.elaborate(options, &()).unwrap() {
            Outcome::Verified(core) => {
                case.assert_refuted_by(&core, options);
                naive::Verdict::Refutation
            }
            Outcome::Invalid(failure) => {
                assert_eq!(failure.position, Position::Line(failure.step));
                let explanation = proof.explain(options, &()).unwrap();
                for_later_clause.add(explanation.trusted_first);
                assert_eq!(explanation.invalid.unwrap().failure, failure);
                naive::Verdict::Invalid(failure.step)
            }
            _ => naive::Verdict::Derivation,
        };
        match (case.verdict(), case.format) {
            // An auxiliary lemma of the elaborator may be RAT, and so make up for a wrong substitution.
            (naive::Verdict::Invalid(first), Format::Dsr) => {
                let is_earlier = matches!(verdict, naive::Verdict::Invalid(step) if step < first);
                assert!(!is_earlier, "{case:?}");
            }
            (expected, _) => assert_eq!(verdict, expected, "{case:?}"),
        }
    });
    for_later_clause.assert_often("steps that fail for a later trusted clause");
}

#[test]
fn trimmed_and_optimised_proofs_keep_their_trusted_clauses_and_the_numbers() {
    let optimised = Seen::default();
    for_each_seed(|rng, options| {
        let case = TrustingCase::random(rng, options);
        let proof = case.read(Encoding::Text, options);
        let Outcome::Verified(found) = proof.elaborate(options, &()).unwrap() else {
            return;
        };
        let lemmas = judge::drat(&found, Literals::Drop);
        let trusted = lemmas.lines().filter(|line| line.starts_with('t')).count();
        // A lemma that loses all of its literals ends the trimmed proof early.
        assert!(trusted as u64 <= found.statistics().trusted_clauses);
        core(
            &judge::read(&case.formula, lemmas.as_bytes(), None, options),
            options,
        );

        if let Some(best) = found.optimise(Literals::Drop, options, &()).unwrap() {
            let best = best.core(&()).unwrap();
            case.assert_refuted_by(&best, options);
            optimised.add(best.statistics().trusted_clauses > 0);
        }
    });
    optimised.assert_often("optimised cores with trusted clauses");
}

#[test]
fn a_target_follows_from_the_formula_with_the_trusted_clauses() {
    let mut options = Options::default();
    options.trust = true;
    let (formula, target) = ([vec![1, 2]], [vec![3, 1], vec![-3, 2]]);
    let proof = judge::read(&formula, b"3 1 0\nt -3 2 0\n", Some(&target), &options);
    let whole = [vec![1, 2], vec![-3, 2]];
    certificate(&core(&proof, &options), &whole, Some(&target), &options);

    let target = [vec![3], vec![-3, -1]];
    let proof = judge::read(
        &[vec![1, 2], vec![1, -2]],
        b"3 0\nt -3 -1 0\n",
        Some(&target),
        &options,
    );
    assert!(matches!(
        proof.elaborate(&options, &()),
        Ok(Outcome::Invalid(_))
    ));
}

#[test]
fn a_step_in_memory_is_not_trusted_unless_that_is_asked_for() {
    let read = |formula: &[&[i32]]| {
        let steps = [ProofStep::trust(&[-1])];
        Proof::from_proof_steps(formula, steps, None, &Options::default(), &())
    };
    let Err(Error::Syntax { problem, .. }) = read(&[&[1]]) else {
        panic!("the step is taken");
    };
    assert_eq!(problem, Problem::TrustedClause);
    // After the refutation it is ignored.
    let proof = read(&[&[1], &[-1]]).unwrap();
    assert_eq!(
        core(&proof, &Options::default())
            .statistics()
            .trusted_clauses,
        0
    );
}
