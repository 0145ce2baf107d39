//! Proofs that are elaborated as a stream, segment by segment, and not kept.

use std::io::{self, Cursor, Read, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};

use drat2lrat_checker::Verdict;
use drat2lrat_elaborator::{
    Deletions, Encoding, Error, Format, Monitor, Options, Outcome, Phase, Position, Scope,
    Streamed, Timing, Tuning, stream,
};
use fastrand::Rng;

use crate::annotate::annotate;
use crate::judge::{self, Seen};
use crate::support::{Case, Clause, dimacs, for_each_seed, naive, random, shapes};
use crate::{hints, witnessed};

/// Options that cut a segment after about this number of lemmas.
fn cut_after(lemmas: u64, format: Format) -> Options {
    let mut options = Options::default();
    (options.format, options.tuning) = (format, Tuning::TINY);
    options.tuning.stream_segment_lemmas = [lemmas; 2];
    options.tuning.stream_segment_words = u64::MAX;
    options
}

fn cut_at_random(rng: &mut Rng, options: &mut Options) {
    if rng.u8(..4) > 0 {
        options.tuning = Tuning::TINY;
    }
    options.tuning.stream_segment_lemmas = [rng.u64(1..6); 2];
    options.tuning.stream_live_divisor = u64::MAX;
}

/// Streams a proof. The checker must accept the certificate if there is no fault, and a fault must
/// have an explanation.
fn run_file(formula: &[Clause], proof: Vec<u8>, options: &Options) -> Streamed {
    let encoding = [Encoding::Text, Encoding::Binary][proof.len() % 2];
    let (cnf, mut lrat) = (Cursor::new(dimacs(formula)), Vec::new());
    let streamed = stream(cnf, Cursor::new(proof), &mut lrat, encoding, options, &()).unwrap();
    let verdict = judge::check(formula, &lrat, None, options);
    match &streamed.fault {
        None => assert_eq!(verdict, Verdict::Refuted, "{}", lrat.escape_ascii()),
        Some(fault) => {
            assert_ne!(verdict, Verdict::Refuted);
            let explained = fault.explain(options, &()).unwrap().invalid;
            if let Some(failure) = fault.failure() {
                assert!(explained.unwrap().failure.step <= failure.step);
            }
        }
    }
    streamed
}

fn run(case: &Case, options: &Options) -> Streamed {
    run_file(&case.formula, case.drat().into_bytes(), options)
}

fn refutation(rng: &mut Rng, options: &mut Options) -> Case {
    if rng.bool() {
        return random::refutation(rng, options.deletions);
    }
    options.format = witnessed::format(rng);
    witnessed::refutation(rng, options.format)
}

fn all_lemmas_verify(case: &Case, options: &Options) -> bool {
    let mut options = options.clone();
    options.scope = Scope::All;
    let proof = case.load(None, &options);
    matches!(proof.elaborate(&options, &()), Ok(Outcome::Verified(_)))
}

#[test]
fn what_a_check_of_all_lemmas_verifies_passes_as_a_stream() {
    let (cut, refused) = (Seen::default(), Seen::default());
    for_each_seed(|rng, options| {
        cut_at_random(rng, options);
        let mut case = refutation(rng, options);
        if rng.u8(..4) == 0 {
            options.assumptions = vec![random::literal(rng, 12)];
        }
        for _ in 0..3 {
            let streamed = run(&case, options);
            if let Some(fault) = &streamed.fault {
                let (failure, proof) = (fault.failure(), case.drat());
                assert!(!all_lemmas_verify(&case, options), "{failure:?}\n{proof}");
            }
            cut.add(streamed.segments > 3);
            refused.add(streamed.fault.is_some());
            hints::damage(rng, &mut case, options.format);
        }
    });
    cut.assert_often("proofs of several segments");
    refused.assert_often("refusals");
}

#[test]
fn no_stream_refutes_a_satisfiable_formula() {
    for_each_seed(|rng, options| {
        cut_at_random(rng, options);
        let mut case = refutation(rng, options);
        while !naive::is_satisfiable(&case.formula) {
            case.formula.swap_remove(rng.usize(..case.formula.len()));
        }
        for _ in 0..3 {
            assert!(run(&case, options).fault.is_some());
            hints::damage(rng, &mut case, options.format);
        }
    });
}

#[test]
fn proofs_with_ids_pass_as_a_stream() {
    let cut = Seen::default();
    for_each_seed(|rng, options| {
        cut_at_random(rng, options);
        let case = hints::refutation(rng, options);
        let mut steps = annotate(&case, options.format);
        hints::spoil(rng, &mut steps, 4);
        let file = hints::file(rng, &case.formula, &steps, options.format);
        let streamed = run_file(&case.formula, file, options);
        assert!(streamed.fault.is_none());
        cut.add(streamed.segments > 3);
    });
    cut.assert_often("proofs of several segments");
}

/// Needs no variable above 2, and is refuted by the lemma `1`.
const SQUARE: &str = "1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";

fn square_with(clauses: &str, proof: &str) -> Case {
    let count = 4 + clauses.lines().count();
    Case::parse(format!("p cnf 9 {count}\n{SQUARE}{clauses}"), proof)
}

#[test]
fn a_kept_clause_is_deleted_when_it_blocks_a_step_and_no_sooner() {
    // The unit 3 is kept, and the lemma 4 relies on it. Then the variable 3 is defined anew.
    let relying = "3 0\nd 3 0\n4 0\nd -3 4 5 0\nd -3 4 -5 0\n";
    let clauses = "-3 4 5 0\n-3 4 -5 0\n3 6 0\n3 -6 0\n-4 7 8 0\n-7 9 0\n-7 -9 8 0\n";
    for (format, reuse) in [
        (Format::Drat, "-3 7 0\n"),
        (Format::Dsr, "-3 7 0\n"),
        (Format::Dsr, "-3 7 -3 -3 0\n"),
    ] {
        let proof = format!("{relying}d 3 6 0\nd 3 -6 0\n{reuse}1 0\n");
        let case = square_with(clauses, &proof);
        for lemmas in 1..4 {
            let mut options = cut_after(lemmas, format);
            options.scope = Scope::All;
            assert!(!all_lemmas_verify(&case, &options));
            let streamed = run(&case, &options);
            assert!(streamed.fault.is_none(), "{proof}");
            assert_eq!(streamed.summary.ignored_deletions, 0);
        }
    }
}

#[test]
fn a_kept_clause_stays_if_another_pivot_will_do() {
    let proof = "d 3 0\n-3 7 0\n4 0\n1 0\n";
    let case = square_with("3 0\n-3 4 5 0\n-3 4 -5 0\n-4 8 9 0\n", proof);
    let streamed = run(&case, &cut_after(1, Format::Drat));
    assert!(streamed.fault.is_none());
    assert_eq!(streamed.summary.ignored_deletions, 1);
}

#[test]
fn a_bad_lemma_counts_only_if_it_outlives_its_segment() {
    let case = square_with("-3 5 0\n-4 5 0\n", "3 4 0\n6 7 0\nd 3 4 0\n8 9 0\n1 0\n");
    assert!(run(&case, &cut_after(2, Format::Drat)).fault.is_none());
    let fault = run(&case, &cut_after(1, Format::Drat)).fault.unwrap();
    assert_eq!(fault.failure().unwrap().lemma, [3, 4]);
}

#[test]
fn a_late_failure_has_its_place_in_the_whole_proof_and_its_cause() {
    let proof = format!("{}d 1 2 0\n1 0\n0\n", "8 9 0\nd 8 9 0\n".repeat(11));
    let options = cut_after(2, Format::Drat);
    let fault = run(&square_with("", &proof), &options).fault.unwrap();
    let explanation = fault.explain(&options, &()).unwrap();
    let text = explanation.to_string();
    assert!(
        text.starts_with("this is about the steps from step 21 on"),
        "{text}"
    );
    let invalid = explanation.invalid.unwrap();
    assert_eq!(invalid.failure.step, 24);
    assert_eq!(invalid.failure.position, Position::Line(24));
    assert_eq!(invalid.deletions[0].clause, [1, 2]);
}

/// Blocks until the sender is dropped, and then ends.
struct Silence(Receiver<()>);

impl Read for Silence {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        let _ = self.0.recv();
        Ok(0)
    }
}

/// Streams a proof of the square after which the solver neither writes nor ends.
fn stream_then_silence(proof: &'static str, monitor: &dyn Monitor) -> Result<Streamed, Error> {
    let mut options = Options::default();
    (options.timing, options.threads) = (Timing::Fastest, 2);
    options.tuning.stream_segment_micros = [1000, 0];
    (
        options.tuning.stream_segment_lemmas,
        options.tuning.overdue_percent,
    ) = ([2; 2], 100);
    options.tuning.stream_live_divisor = u64::MAX;
    let formula = Cursor::new(dimacs(&square_with("-3 5 0\n-4 5 0\n", "").formula));
    let (_solver, silence) = mpsc::channel();
    let proof = proof.as_bytes().chain(Silence(silence));
    stream(
        formula,
        proof,
        io::sink(),
        Encoding::Binary,
        &options,
        monitor,
    )
}

#[test]
fn a_bad_lemma_ends_the_stream_of_a_solver_that_has_gone_quiet() {
    // In the second proof it is the first lemma of its segment.
    for proof in ["8 9 0\n3 4 0\n", "8 9 0\n6 7 0\n3 4 0\n"] {
        let streamed = stream_then_silence(proof, &()).unwrap();
        assert_eq!(streamed.fault.unwrap().failure().unwrap().lemma, [3, 4]);
    }
}

#[test]
fn checking_catches_up_with_a_quiet_solver_and_can_be_cancelled() {
    struct CancelAt(u64);
    impl Monitor for CancelAt {
        fn progress(&self, phase: Phase, done: u64, total: Option<u64>) -> ControlFlow<()> {
            match (phase, done, total) == (Phase::Checking, self.0, Some(self.0)) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        }
    }
    let result = stream_then_silence("8 9 0\n6 7 0\n", &CancelAt(2));
    assert!(matches!(result, Err(Error::Cancelled)));
}

#[test]
fn the_reader_stays_a_few_segments_ahead_of_the_output() {
    #[derive(Default)]
    struct LargestLag(AtomicU64);
    impl Monitor for LargestLag {
        fn progress(&self, _: Phase, done: u64, total: Option<u64>) -> ControlFlow<()> {
            self.0.fetch_max(total.unwrap() - done, Relaxed);
            ControlFlow::Continue(())
        }
    }
    struct Slow;
    impl Write for Slow {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            Ok(bytes.len())
        }
        fn flush(&mut self) -> io::Result<()> {
            std::thread::sleep(std::time::Duration::from_millis(1));
            Ok(())
        }
    }
    let case = shapes::passing_variables(5000).case;
    let (formula, proof) = (Cursor::new(dimacs(&case.formula)), Cursor::new(case.drat()));
    let (mut options, lag) = (cut_after(100, Format::Drat), LargestLag::default());
    options.threads = 2;
    let streamed = stream(formula, proof, Slow, Encoding::Binary, &options, &lag).unwrap();
    assert!(streamed.fault.is_none() && streamed.segments >= 50);
    // Each worker has a segment, and the reader has one.
    assert!((100..=300).contains(&lag.0.into_inner()));
}

#[test]
fn segments_get_shorter_where_lemmas_need_many_hints() {
    // Each lemma is proved along the whole chain from 3 to 103.
    let mut case = square_with("", "");
    case.formula
        .extend((3..103).map(|link| vec![-link, link + 1]));
    let lemmas = (200..1200).map(|other| format!("{other} -3 103 0\n"));
    let (proof, mut options) = (
        String::from_iter(lemmas) + "1 0\n",
        cut_after(100, Format::Drat),
    );
    let mut segments = |words| {
        options.tuning.stream_segment_words = words;
        run_file(&case.formula, proof.clone().into_bytes(), &options).segments
    };
    assert!(segments(u64::MAX) <= 11);
    assert!(segments(1000) > 20);
}

#[test]
fn an_output_that_fails_and_a_malformed_proof_are_errors() {
    let attempt = |proof: &'static str, out: &mut [u8]| {
        let formula = Cursor::new(format!("p cnf 2 4\n{SQUARE}"));
        let options = cut_after(1, Format::Drat);
        stream(
            formula,
            proof.as_bytes(),
            out,
            Encoding::Text,
            &options,
            &(),
        )
    };
    let full = attempt("8 9 0\n6 7 0\n1 0\n", &mut [0; 3]);
    assert!(matches!(full, Err(Error::Write(_))));
    let malformed = attempt("8 9 0\n6 7 0\n1 x 0\n", &mut [0; 100]);
    assert!(matches!(malformed, Err(Error::Syntax { .. })));
}

#[test]
fn units_that_come_and_go_survive_the_cuts() {
    let shape = shapes::returning_unit(40);
    let mut options = cut_after(7, Format::Drat);
    (options.deletions, options.scope) = (Deletions::Strict, Scope::All);
    assert!(run(&shape.case, &options).fault.is_none());
}
