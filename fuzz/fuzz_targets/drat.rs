#![no_main]

use drat2lrat_elaborator::{Batch, DratReader, DratWriter, Encoding, Format, Position, StepKind};
use drat2lrat_fuzz::{Pipe, Reading, exhaust};

type Step = (StepKind, Vec<i32>, Position);

fn read(proof: &[u8], format: Format, given: Option<Encoding>, piece: usize) -> Reading<Step> {
    let mut reader = DratReader::new(Pipe::new(proof, piece), given).with_format(format);
    let (mut batch, mut steps) = (Batch::default(), Vec::new());
    let error = exhaust(|| {
        let more = reader.read_batch(&mut batch)?;
        steps.extend((batch.steps()).map(|step| (step.kind, step.literals.into(), step.position)));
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

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, proof @ ..] = input else { return };
    let choice = usize::from(*choice);
    let format = [Format::Drat, Format::Dpr, Format::Dsr][choice % 3];
    let given = [None, Some(Encoding::Text), Some(Encoding::Binary)][choice / 3 % 3];

    let reading = read(proof, format, given, usize::MAX);
    assert_eq!(reading, read(proof, format, given, 1 + choice / 9 * 7));
    let named = format.certificate();
    assert!([named, format].contains(&named.confirm(proof).0));

    let mut writer = DratWriter::new(Vec::new(), reading.encoding);
    for (kind, literals, _) in &reading.steps {
        assert!(!literals.contains(&0) && !literals.contains(&i32::MIN));
        assert!(format.witnesses().split(literals).is_ok());
        writer.step(*kind, literals).unwrap();
    }
    let again = read(
        &writer.finish().unwrap(),
        format,
        Some(reading.encoding),
        usize::MAX,
    );
    let content = |step: Step| (step.0, step.1);
    assert!((again.steps.into_iter().map(content)).eq(reading.steps.into_iter().map(content)));
});
