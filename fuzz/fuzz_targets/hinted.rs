#![no_main]

use drat2lrat_elaborator::{
    Encoding, Format, FratWriter, HintedBatch, HintedKind, HintedReader, HintedStep, LratStep,
    LratWriter, Position,
};
use drat2lrat_fuzz::{Pipe, Reading, exhaust};

type Step = (HintedKind, u64, Vec<i32>, Vec<i64>, Position);

fn read(proof: &[u8], format: Format, given: Option<Encoding>, piece: usize) -> Reading<Step> {
    let mut reader = HintedReader::new(Pipe::new(proof, piece), format, given);
    let (mut batch, mut steps) = (HintedBatch::default(), Vec::new());
    let error = exhaust(|| {
        let more = reader.read_batch(&mut batch)?;
        for s in batch.steps() {
            steps.push((s.kind, s.id, s.literals.into(), s.hints.into(), s.position));
        }
        Ok(more)
    });
    Reading {
        encoding: reader.encoding().unwrap(),
        steps,
        error,
        warnings: reader.warnings(),
        suspicion: reader.suspicion(),
    }
}

fn write(steps: &[Step], format: Format, encoding: Encoding) -> Vec<u8> {
    let mut frat = FratWriter::new(Vec::new(), encoding);
    let mut lrat = LratWriter::new(Vec::new(), encoding, 0).with_format(format);
    for &(kind, id, ref literals, ref hints, position) in steps {
        let ids = &Vec::from_iter(hints.iter().map(|&hint| hint as u64));
        let written = match (format, kind) {
            (Format::Frat, _) => frat.step(HintedStep {
                kind,
                id,
                literals,
                hints,
                position,
            }),
            (_, HintedKind::Delete) => lrat.step(LratStep::Delete { ids }),
            _ => lrat.step(LratStep::Add {
                id,
                literals,
                hints,
            }),
        };
        written.unwrap();
    }
    [frat.finish().unwrap(), lrat.finish().unwrap()].concat()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, proof @ ..] = input else { return };
    let choice = usize::from(*choice);
    let formats = [
        Format::Lrat,
        Format::Lpr,
        Format::Lsr,
        Format::Frat,
        Format::Grit,
    ];
    let format = formats[choice % 5];

    let reading = read(proof, format, None, usize::MAX);
    assert_eq!(reading, read(proof, format, None, 1 + choice / 5 * 3));

    let written = write(&reading.steps, format, reading.encoding);
    let again = read(&written, format, Some(reading.encoding), usize::MAX);
    // The id before a deletion's list means nothing, and is not kept.
    let content = |(kind, id, literals, hints, _): Step| {
        (
            kind,
            (kind != HintedKind::Delete).then_some(id),
            literals,
            hints,
        )
    };
    assert!((again.steps.into_iter().map(content)).eq(reading.steps.into_iter().map(content)));
});
