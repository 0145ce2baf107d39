#![no_main]

use drat2lrat_checker::{Format, Options, Refusal, Verdict, check_with};
use drat2lrat_elaborator::{self as elaborator, LratReader};
use drat2lrat_fuzz::{Pipe, printable};

/// Only 1, 2, 3 satisfies it.
const FORMULA: &[u8] = b"p cnf 3 5\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 3 0\n-3 1 0\n";

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, proof @ ..] = input else { return };
    let (format, namesake) = [
        (Format::Lrat, elaborator::Format::Lrat),
        (Format::Lpr, elaborator::Format::Lpr),
        (Format::Lsr, elaborator::Format::Lsr),
    ][usize::from(choice % 3)];
    let pipe = Pipe::new(proof, 1 + usize::from(choice / 3) * 50);
    let report = match check_with(FORMULA, pipe, None, &Options::new(format)) {
        Ok(report) => report,
        Err(error) => return drop(printable(error)),
    };
    let Verdict::Refused(refusal) = report.verdict else {
        panic!("a satisfiable formula was refuted");
    };
    printable(&refusal);
    report.advice.map(printable);

    // `verify` must be able to read all that `check` accepts.
    let (mut reader, mut steps) = (LratReader::new(proof).with_format(namesake), 0);
    let end = loop {
        match reader.next_step() {
            Ok(Some(_)) => steps += 1,
            end => break end.map(drop),
        }
    };
    let accepted = report.statistics.lemmas + report.statistics.deletions;
    match refusal {
        Refusal::NoEmptyClause => assert_eq!((steps, end.ok()), (accepted, Some(()))),
        _ => assert!(steps >= accepted),
    }
});
