use drat2lrat_elaborator::{Batch, DratReader, Encoding, Format, StepKind, Witnesses};

use crate::{collect, hinted};

#[test]
fn the_pivot_divides_a_step() {
    let step = [1, 2, 1, -2, 1, 1, 3, 4, 1];
    let parts = |witnesses: Witnesses| {
        let parts = witnesses.split(&step).unwrap();
        assert_eq!(parts.lemma, witnesses.clause(&step));
        (parts.lemma, parts.trues, parts.pairs.as_flattened())
    };
    assert_eq!(parts(Witnesses::None), (&step[..], &[][..], &[][..]));
    assert_eq!(
        parts(Witnesses::Assignment),
        (&step[..2], &step[2..], &[][..])
    );
    assert_eq!(
        parts(Witnesses::Substitution),
        (&step[..2], &step[2..4], &step[5..])
    );
}

#[test]
fn any_part_may_be_missing() {
    for (step, trues) in [(&[][..], 0), (&[1, 2], 0), (&[1, 1], 1), (&[1, 1, 1], 1)] {
        let parts = Witnesses::Substitution.split(step).unwrap();
        assert_eq!((parts.trues.len(), parts.pairs.len()), (trues, 0));
    }
}

#[test]
fn half_a_pair_is_a_syntax_error_where_there_are_pairs() {
    let message = "line 2: the witness ends in half a pair: the literal -3 has no image";
    let text = &b"2 0\n1 1 1 -3 0\n0\n"[..];
    let mut reader = DratReader::new(text, None).with_format(Format::Dsr);
    let mut batch = Batch::default();
    assert!(reader.read_batch(&mut batch).unwrap());
    assert_eq!(batch.steps().len(), 1);
    assert_eq!(
        reader.read_batch(&mut batch).unwrap_err().to_string(),
        message
    );

    let mut reader = DratReader::new(text, None).with_format(Format::Dpr);
    assert_eq!(collect(|batch| reader.read_batch(batch)).unwrap().len(), 3);

    let text = "5 2 0 1 0\n6 1 1 1 -3 0 0\n7 0 5 0\n";
    let lsr = hinted(text, Format::Lsr);
    assert_eq!((lsr.steps.len(), lsr.error.as_deref()), (1, Some(message)));
    assert_eq!(hinted(text, Format::Lpr).error, None);
}

#[test]
fn binary_dsr_may_start_its_steps_with_1_and_2() {
    for encoding in [None, Some(Encoding::Binary)] {
        let bytes = &b"\x01\x02\0\x02\x05\0a\0"[..];
        let mut reader = DratReader::new(bytes, encoding).with_format(Format::Dsr);
        let steps = collect(|batch| reader.read_batch(batch)).unwrap();
        let steps = Vec::from_iter(steps.into_iter().map(|step| (step.0, step.1)));
        let (add, delete) = (StepKind::Add, StepKind::Delete);
        assert_eq!(steps, [(add, vec![1]), (delete, vec![-2]), (add, vec![])]);

        let mut reader = DratReader::new(bytes, encoding);
        assert!(collect(|batch| reader.read_batch(batch)).is_err());
    }
}

#[test]
fn formats_go_by_names_and_suffixes() {
    for &format in Format::ALL {
        assert_eq!(format.to_string().parse(), Ok(format));
        assert_eq!(format.certificate().witnesses(), format.witnesses());
        assert!(!format.without_ids().has_ids());
    }
    assert_eq!(Format::from_suffix("PR"), Some(Format::Dpr));
    let message = "x\n".parse::<Format>().unwrap_err().to_string();
    assert!(message.starts_with("\"x\\n\" is no format: the formats are drat, "));
}
