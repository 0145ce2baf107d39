//! Jobs on segments: the verdict is that of a single worker, and more workers take less time.
//!
//! The elaborator gives these verdicts alone. No checker stands behind it.

use std::cell::Cell;

use drat2lrat_elaborator::{
    Deletions, Engine, Format, Goal, LaneWidth, Options, Outcome, Scope, StepKind, Timing, Tuning,
    Work,
};
use fastrand::Rng;

use crate::judge::{self, verified};
use crate::support::{Case, for_each_seed, naive, random};
use crate::witnessed;

/// Options that cut a segment after about this number of lemmas. With 1, each lemma is a segment.
fn segmented(threads: usize, lemmas: u64) -> Options {
    let mut options = Options::default();
    (options.threads, options.tuning) = (threads, Tuning::TINY);
    options.tuning.least_segment_lemmas = lemmas;
    options.tuning.segment_divisor = [1 << 20, 0];
    options
}

fn segment_at_random(rng: &mut Rng, options: &mut Options) {
    let chosen = segmented(rng.usize(2..10), rng.u64(1..6));
    (options.threads, options.tuning) = (chosen.threads, chosen.tuning);
    options.hint_memory = rng.bool().then_some(0);
}

/// The work of a proof that verifies, or the step that fails.
fn run(case: &Case, options: &Options) -> Result<Work, u64> {
    match case.load(None, options).elaborate(options, &()).unwrap() {
        Outcome::Verified(core) => Ok(core.work()),
        Outcome::Invalid(failure) => Err(failure.step),
        other => panic!("{other:?}"),
    }
}

/// Lemmas that nothing needs. Reading them gives the helpers time to finish the segments before.
fn filler() -> String {
    "20 21 0\nd 20 21 0\n".repeat(100)
}

#[test]
fn a_cut_after_a_rat_step_does_not_hide_its_candidates() {
    let formula = "p cnf 3 4\n-3 1 2 0\n-3 1 -2 0\n-3 -1 2 0\n-3 -1 -2 0\n";
    for between in [String::new(), filler()] {
        let case = Case::parse(formula, format!("3 0\n{between}1 0\n0\n"));
        for threads in 1..6 {
            assert_eq!(run(&case, &segmented(threads, 1)), Err(1));
        }
    }
}

/// The job fails on `4 1` for the candidate `-4 6`, which the true core lacks. So it never cites
/// `-3 1 2`, and takes `3` for RAT without candidates. The main worker's own hints do cite it.
#[test]
fn a_jobs_rat_step_is_checked_again_if_the_true_core_has_another_candidate() {
    let satisfiable = "-3 1 2 0\n-4 2 0\n-4 6 0\n-1 7 0\n-1 -7 0\n\
                       -2 8 5 0\n-2 8 -5 0\n-2 -8 5 0\n-2 -8 -5 0\n";
    let proof = format!("3 0\n4 1 0\nd -3 1 2 0\n{}-2 8 0\n-2 0\n0\n", filler());
    let wrong = Case::parse(format!("p cnf 8 9\n{satisfiable}"), &proof);
    let right = Case::parse(
        format!("p cnf 9 11\n{satisfiable}1 2 9 0\n1 2 -9 0\n"),
        &proof,
    );
    assert!(naive::is_satisfiable(&wrong.formula));
    for threads in 2..6 {
        let options = segmented(threads, 5);
        assert_eq!(run(&wrong, &options), Err(1));
        assert_eq!(run(&right, &options).unwrap().checked_again, 2);
        assert!(verified(&right, None, &options).is_some());
    }
}

#[test]
fn a_lemma_that_fails_in_a_job_is_no_failure_unless_the_core_needs_it() {
    let formula = "p cnf 4 6\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n-3 5 0\n-4 5 0\n";
    let case = Case::parse(formula, format!("3 4 0\n{}1 0\n0\n", filler()));
    let mut options = segmented(3, 1);
    assert!(run(&case, &options).unwrap().total > run(&case, &options).unwrap().critical_path);
    options.scope = Scope::All;
    assert_eq!(run(&case, &options), Err(1));
}

#[test]
fn valid_proofs_verify_with_any_segments_and_the_same_bytes_on_every_run() {
    let followed = Cell::new(0);
    for_each_seed(|rng, options| {
        segment_at_random(rng, options);
        let case = if rng.bool() {
            random::refutation(rng, options.deletions)
        } else {
            options.format = [Format::Dpr, Format::Dsr][rng.usize(..2)];
            witnessed::refutation(rng, options.format)
        };
        let lrat = verified(&case, None, options).expect("a valid proof is refused");
        assert_eq!(verified(&case, None, options), Some(lrat));
        followed.set(followed.get() + run(&case, options).unwrap().followed);
        options.timing = Timing::Fastest;
        assert!(verified(&case, None, options).is_some());
    });
    assert!(followed.get() > 500, "the jobs' hints are hardly used");
}

#[test]
fn no_segments_refute_a_satisfiable_formula() {
    for_each_seed(|rng, options| {
        segment_at_random(rng, options);
        let mut case = random::refutation(rng, options.deletions);
        while !naive::is_satisfiable(&case.formula) {
            case.formula.swap_remove(rng.usize(..case.formula.len()));
        }
        for _ in 0..4 {
            let proof = case.load(None, options);
            assert!(!matches!(
                proof.elaborate(options, &()).unwrap(),
                Outcome::Verified(_)
            ));
            random::damage(rng, &mut case);
        }
    });
}

#[test]
fn checking_all_lemmas_blames_the_same_step_with_any_segments() {
    for_each_seed(|rng, options| {
        segment_at_random(rng, options);
        (options.deletions, options.scope) = (Deletions::Strict, Scope::All);
        let mut case = random::refutation(rng, options.deletions);
        (0..rng.u8(1..4)).for_each(|_| random::damage(rng, &mut case));
        match naive::check(&case) {
            naive::Verdict::Invalid(step) => assert_eq!(run(&case, options), Err(step)),
            naive::Verdict::Refutation => assert!(run(&case, options).is_ok()),
            naive::Verdict::Derivation => {}
        }
    });
}

fn pigeonhole() -> Case {
    let formula = include_bytes!("../../../examples/pigeonhole.cnf");
    Case::parse(formula, include_bytes!("../../../examples/pigeonhole.drat"))
}

/// A derivation whose core is the whole proof, with a small live formula. Each lemma passes an
/// implication on around a ring of three variables, by way of a long chain, and replaces the lemma
/// before it.
fn ring(lemmas: i32) -> Case {
    let (chain, implication) = (5..45, |turn: i32| vec![-1, 2 + turn % 3]);
    let mut formula = vec![implication(0)];
    formula.extend(chain.clone().map(|link| vec![-link, link + 1]));
    for (from, to) in [(2, 3), (3, 4), (4, 2)] {
        formula.extend([vec![-from, to, chain.start], vec![-from, to, -chain.end]]);
    }
    let steps = (0..lemmas).flat_map(|turn| {
        [
            (StepKind::Add, implication(turn + 1)),
            (StepKind::Delete, implication(turn)),
        ]
    });
    let steps = steps.collect();
    Case { formula, steps }
}

#[test]
fn more_workers_shorten_the_critical_path_for_little_more_work() {
    let case = ring(30_000);
    let work = |threads| {
        let mut options = Options::default();
        (options.threads, options.engine) = (threads, Engine::Scalar);
        options.goal = Goal::LiveClauses;
        // The proof is about a thirtieth as long as one that would get 32 cores.
        options.tuning.least_segment_lemmas /= 32;
        options.tuning.report_ticks /= 32;
        run(&case, &options).unwrap()
    };
    let one = work(1).total as f64;
    for (threads, least_speed_up) in [(2, 1.7), (8, 5.5), (32, 11.0)] {
        let work = work(threads);
        let speed_up = one / work.critical_path as f64;
        assert_eq!(work.workers, threads);
        assert!(speed_up > least_speed_up, "{speed_up} with {work:?}");
        assert!((work.total as f64) < 1.35 * one, "{one} and {work:?}");
    }
}

#[test]
fn a_short_proof_has_one_verdict_and_one_certificate_on_every_machine() {
    let mut rng = Rng::with_seed(1);
    let mut case = pigeonhole();
    for _ in 0..4 {
        let result = |options: &Options| {
            let proof = case.load(None, options);
            match proof.elaborate(options, &()).unwrap() {
                Outcome::Verified(core) => Ok(judge::lrat(&core)),
                other => Err(format!("{other:?}")),
            }
        };
        let mut options = Options::default();
        let expected = result(&options);
        for (threads, lanes, memory, timing) in [
            (2, LaneWidth::Portable, 1 << 30, Timing::Repeatable),
            (8, LaneWidth::Avx2, 1 << 20, Timing::Repeatable),
            (32, LaneWidth::Avx512, 1 << 34, Timing::Fastest),
        ] {
            (options.threads, options.lane_width) = (threads, lanes);
            (options.memory, options.timing) = (Some(memory), timing);
            assert!(result(&options) == expected, "{options:?}");
        }
        let lemmas = case.steps.iter_mut().filter(|step| step.0 == StepKind::Add);
        for (_, lemma) in lemmas.filter(|_| rng.u16(..2000) == 0) {
            lemma.pop();
        }
    }
}

#[test]
fn a_tight_memory_limit_takes_workers_away() {
    let (case, mut options) = (pigeonhole(), segmented(8, 100));
    let workers = |options: &Options| run(&case, options).unwrap().workers;
    assert_eq!(workers(&options), 8);
    let each = case.load(None, &options).memory_plan(&options).worker_bytes;
    options.memory = Some(9 * each);
    assert_eq!(workers(&options), 3);
    options.memory = Some(each);
    assert_eq!(workers(&options), 1);
}

#[test]
fn a_proof_can_be_elaborated_again_and_with_other_options() {
    let (case, options) = (pigeonhole(), segmented(3, 100));
    let proof = case.load(None, &options);
    let mut other = options.clone();
    other.engine = Engine::Scalar;
    let lrat = |proof, options| judge::lrat(&judge::core(proof, options));
    let fresh = [case.load(None, &other), case.load(None, &options)];
    assert!(lrat(&proof, &other) == lrat(&fresh[0], &other));
    assert!(lrat(&proof, &options) == lrat(&fresh[1], &options));
}
