#![no_main]

use drat2lrat_checker as checker;
use drat2lrat_elaborator::{Batch, DimacsReader, Input};
use drat2lrat_fuzz::{Pipe, exhaust, printable};

/// The clauses and whether there is a warning, or else the error.
fn read(file: &[u8], input: Input, piece: usize) -> Result<(Vec<Vec<i32>>, bool), String> {
    let mut reader = DimacsReader::new(Pipe::new(file, piece), input);
    let (mut batch, mut clauses) = (Batch::default(), Vec::new());
    let error = exhaust(|| {
        let more = reader.read_batch(&mut batch)?;
        clauses.extend(batch.steps().map(|step| step.literals.to_vec()));
        Ok(more)
    });
    error.map_or(Ok((clauses, !reader.warnings().is_empty())), Err)
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    for (ours, theirs) in [
        (Input::Formula, checker::Input::Formula),
        (Input::Target, checker::Input::Target),
    ] {
        let reading = read(file, ours, usize::MAX);
        assert_eq!(reading, read(file, ours, 1));
        let warnings = checker::validate(file, theirs).map_err(printable);
        let warns = warnings.map(|warnings| !warnings.is_empty());
        assert_eq!(warns.ok(), reading.as_ref().ok().map(|read| read.1));

        if let Ok((clauses, _)) = reading {
            let report = checker::check_with(file, &b""[..], None, &Default::default()).unwrap();
            assert_eq!(report.statistics.clauses, clauses.len() as u64);
            let is_refuted = report.verdict == checker::Verdict::Refuted;
            assert_eq!(is_refuted, clauses.iter().any(Vec::is_empty));
        }
    }
});
