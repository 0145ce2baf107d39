//! Proofs with ids: LRAT, LPR, LSR and FRAT, whose hints may be wrong or missing.

use std::collections::BTreeMap;

use drat2lrat_checker::Verdict;
use drat2lrat_elaborator::{Deletions, Encoding, Format, HintedKind, Options, Outcome, Scope};
use fastrand::Rng;

use crate::annotate::{Hinted, annotate, write};
use crate::judge::{self, Seen, certificate};
use crate::support::witness::split;
use crate::support::{Case, Clause, for_each_seed, naive, random};
use crate::witnessed;

/// Sets a format with ids and a scope, and returns a refutation that the format can hold.
pub fn refutation(rng: &mut Rng, options: &mut Options) -> Case {
    let formats = [
        Format::Lrat,
        Format::Lrat,
        Format::Lpr,
        Format::Lsr,
        Format::Frat,
        Format::Frat,
    ];
    options.format = formats[rng.usize(..formats.len())];
    options.scope = [Scope::Core, Scope::Core, Scope::All][rng.usize(..3)];
    match options.format.without_ids() {
        Format::Drat => random::refutation(rng, Deletions::Strict),
        format => witnessed::refutation(rng, format),
    }
}

pub fn damage(rng: &mut Rng, case: &mut Case, format: Format) {
    match format.without_ids() {
        Format::Drat => random::damage(rng, case),
        format => witnessed::damage(rng, case, format),
    }
}

/// Shuffles, drops or falsifies the hints of some steps. A wrong hint may be dead or not yet born.
pub fn spoil(rng: &mut Rng, steps: &mut [Hinted], one_in: u8) {
    for step in steps.iter_mut().filter(|step| step.kind == HintedKind::Add) {
        if rng.u8(..one_in) > 0 {
            continue;
        }
        let (hints, any) = (&mut step.hints, 1..step.id + 5);
        match rng.u8(..6) {
            0 => rng.shuffle(hints),
            1 => hints.reverse(),
            2 => hints.clear(),
            3 => hints.retain(|_| rng.u8(..4) > 0),
            4 => hints.insert(rng.usize(..=hints.len()), rng.i64(any)),
            _ => hints
                .iter_mut()
                .for_each(|hint| *hint = rng.i64(any.clone())),
        }
    }
}

/// The ids of a solver that writes FRAT. It uses them again, and moves its clauses about.
struct Solver<'a> {
    rng: &'a mut Rng,
    /// The solver's id and the literals of each clause that it has named, by LRAT id.
    named: BTreeMap<i64, (i64, Clause)>,
    unnamed: BTreeMap<i64, Clause>,
    steps: Vec<Hinted>,
}

impl Solver<'_> {
    fn free_id(&mut self) -> i64 {
        loop {
            let id = self.rng.i64(1..20 + 2 * self.named.len() as i64)
                << [0, 0, 40][self.rng.usize(..3)];
            if self.named.values().all(|named| named.0 != id) {
                return id;
            }
        }
    }

    fn name_original(&mut self, clause: i64) {
        if let Some(mut literals) = self.unnamed.remove(&clause) {
            self.rng.shuffle(&mut literals);
            let id = self.free_id();
            self.steps
                .push(Hinted::new(HintedKind::Original, id, &literals));
            self.named.insert(clause, (id, literals));
        }
    }

    /// Passes some ids around in a ring, and perhaps a free one.
    fn relocate(&mut self) {
        let moved = self.rng.choose_multiple(self.named.keys().copied(), 3);
        let mut ids: Vec<_> = moved.iter().map(|clause| self.named[clause].0).collect();
        if self.rng.bool() {
            ids.push(self.free_id());
        }
        let mut step = Hinted::new(HintedKind::Relocate, 0, &[]);
        for (place, clause) in moved.iter().enumerate() {
            let new = ids[(place + 1) % ids.len()];
            step.hints.extend([ids[place], new]);
            self.named.get_mut(clause).unwrap().0 = new;
        }
        self.steps.push(step);
    }

    fn take(&mut self, mut step: Hinted) {
        if step.kind == HintedKind::Delete {
            self.name_original(step.id);
            step.id = self.named.remove(&step.id).unwrap().0;
            return self.steps.push(step);
        }
        for hint in &mut step.hints {
            if self.rng.u8(..8) > 0 {
                self.name_original(hint.abs());
            }
            *hint = (self.named.get(&hint.abs())).map_or(*hint, |named| named.0 * hint.signum());
        }
        let (id, lemma) = (self.free_id(), split(&step.literals, Format::Frat).0);
        self.named.insert(step.id, (id, lemma.to_vec()));
        self.steps.push(Hinted { id, ..step });
    }
}

fn as_frat(rng: &mut Rng, formula: &[Clause], steps: &[Hinted]) -> Vec<Hinted> {
    let early = rng.usize(..=2 * formula.len());
    let mut solver = Solver {
        rng,
        named: BTreeMap::new(),
        unnamed: (1..).zip(formula.iter().cloned()).collect(),
        steps: Vec::new(),
    };
    (1..=early as i64).for_each(|clause| solver.name_original(clause));
    for step in steps {
        if solver.rng.u8(..6) == 0 {
            solver.relocate();
        }
        solver.take(step.clone());
    }
    if solver.rng.bool() {
        let last = |(id, clause): &(i64, Clause)| Hinted::new(HintedKind::Finalise, *id, clause);
        solver.steps.extend(solver.named.values().map(last));
    }
    solver.steps
}

/// The steps of a proof of this formula as a file, in text or binary.
pub fn file(rng: &mut Rng, formula: &[Clause], steps: &[Hinted], format: Format) -> Vec<u8> {
    let encoding = [Encoding::Text, Encoding::Binary][rng.usize(..2)];
    match format {
        Format::Frat => write(&as_frat(rng, formula, steps), format, encoding),
        _ => write(steps, format, encoding),
    }
}

fn verifies(formula: &[Clause], file: &[u8], options: &Options) -> bool {
    let proof = judge::read(formula, file, None, options);
    let Outcome::Verified(core) = proof.elaborate(options, &()).unwrap() else {
        return false;
    };
    certificate(&core, formula, None, options);
    true
}

#[test]
fn a_valid_proof_verifies_whatever_its_hints() {
    for_each_seed(|rng, options| {
        let case = refutation(rng, options);
        let mut steps = annotate(&case, options.format);
        for one_in in [3, 1, 1] {
            let file = file(rng, &case.formula, &steps, options.format);
            assert!(verifies(&case.formula, &file, options));
            spoil(rng, &mut steps, one_in);
        }
    });
}

#[test]
fn all_that_the_checker_accepts_verifies() {
    let (accepted, refused) = (Seen::default(), Seen::default());
    for_each_seed(|rng, options| {
        let mut case = refutation(rng, options);
        for _ in 0..3 {
            damage(rng, &mut case, options.format);
            let mut steps = annotate(&case, options.format);
            spoil(rng, &mut steps, 30);
            let strict = write(&steps, options.format.certificate(), Encoding::Text);
            let is_accepted =
                judge::check(&case.formula, &strict, None, options) == Verdict::Refuted;
            let file = file(rng, &case.formula, &steps, options.format);
            assert!(verifies(&case.formula, &file, options) || !is_accepted);
            accepted.add(is_accepted);
            refused.add(!is_accepted);
        }
    });
    accepted.assert_often("damaged proofs accepted");
    refused.assert_often("damaged proofs refused");
}

#[test]
fn no_hints_refute_a_satisfiable_formula() {
    for_each_seed(|rng, options| {
        let case = refutation(rng, options);
        let (mut steps, mut weaker) = (annotate(&case, options.format), case.formula.clone());
        while !naive::is_satisfiable(&weaker) {
            rng.choice(&mut weaker)
                .unwrap()
                .push(random::literal(rng, 12));
        }
        // The originals of FRAT are those of either formula.
        for claimed in [&case.formula, &weaker] {
            let file = file(rng, claimed, &steps, options.format);
            assert!(!verifies(&weaker, &file, options));
            spoil(rng, &mut steps, 3);
        }
    });
}

#[test]
fn every_deletion_by_id_is_honoured() {
    // The unit 3 is a reason, so DRAT would keep it.
    let formula = Case::parse("p cnf 3 5\n3 0\n-3 1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n", "").formula;
    let mut options = Options::default();
    for (format, deletion, rest) in [
        (Format::Lrat, "5 d 1 0\n", "6 2 0 1 2 3 0\n7 0 6 4 5 0\n"),
        (Format::Frat, "o 9 3 0\nd 9 3 0\n", "a 6 2 0\na 7 0\n"),
    ] {
        options.format = format;
        assert!(verifies(&formula, rest.as_bytes(), &options));
        assert!(!verifies(
            &formula,
            [deletion, rest].concat().as_bytes(),
            &options
        ));
    }
}
