use super::*;
use crate::interface::options::Options;

type TwoLists = [Vec<u32>; 2];

fn limited(memory: u64) -> Options {
    Options {
        memory: Some(memory),
        ..Options::default()
    }
}

fn write(budget: &Arc<Budget>, records: &[TwoLists]) -> Result<Tape<2>, Error> {
    let mut writer = Writer::new(budget);
    for [first, second] in records {
        writer.push([first, second])?;
    }
    writer.finish()
}

fn records(seed: u64) -> Vec<TwoLists> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut list = |longest| {
        let (len, shift) = (rng.usize(..longest), rng.u32(..32));
        (0..len).map(|_| rng.u32(..) >> shift).collect()
    };
    (0..1000).map(|_| [list(3), list(300)]).collect()
}

/// How many bytes of a tape are in memory, and how many in files.
fn places(tape: &Tape<2>) -> [usize; 2] {
    let add = |[memory, disk]: [usize; 2], page: &Arc<StoredPage>| match &**page {
        StoredPage::Memory { bytes, .. } => [memory + bytes.len(), disk],
        StoredPage::Disk { len, .. } => [memory, disk + len],
    };
    tape.pages.iter().fold([0, 0], add)
}

#[test]
fn records_come_back_in_any_order_from_memory_and_from_disk() {
    let (records, mut rng) = (records(1), fastrand::Rng::with_seed(1));
    for (memory, spills) in [(0, true), (1 << 20, true), (1 << 30, false)] {
        let tape = write(&Budget::new(&limited(memory)), &records).unwrap();
        let [in_memory, on_disk] = places(&tape);
        assert!(in_memory as u64 <= memory / 8 && (on_disk > 0) == spills);
        assert_eq!(tape.len(), 1000);
        let mut reader = tape.reader();
        for index in (0..1000).rev().chain((0..200).map(|_| rng.usize(..1000))) {
            let [first, second] = &records[index];
            assert_eq!(reader.get(index as u64).unwrap(), [first, second]);
        }
    }
}

#[test]
fn tapes_share_the_limit_on_files_until_they_are_dropped() {
    let (records, mut options) = (records(2), limited(0));
    let [_, size] = places(&write(&Budget::new(&options), &records).unwrap());
    options.spill_limit = Some(size as u64 * 3 / 2);
    let budget = Budget::new(&options);
    let first = write(&budget, &records).unwrap();
    assert!(matches!(write(&budget, &records), Err(Error::SpillLimit)));
    drop(first);
    assert!(write(&budget, &records).is_ok());
}

#[test]
fn a_large_proof_spills_without_a_limit_unless_the_folder_is_unfit() {
    let (records, folder) = (records(3), tempfile::tempdir().unwrap());
    let mut options = limited(1 << 24);
    options.tuning.spill_start = 100_000;
    let places = |options: &Options| places(&write(&Budget::new(options), &records).unwrap());
    let [in_memory, on_disk] = places(&options);
    assert!(in_memory <= 100_000 && on_disk > 100_000);

    let missing = Options {
        spill_folder: Some(folder.path().join("missing")),
        ..options.clone()
    };
    let in_memory_itself = Options {
        spill_limit: Some(1 << 30),
        ..options
    };
    for options in [missing, in_memory_itself] {
        assert_eq!(places(&options), [in_memory + on_disk, 0]);
    }
}

#[test]
fn a_cut_keeps_the_numbers_of_its_records_and_can_be_continued() {
    let budget = Budget::new(&Options::default());
    let mut writer = Writer::<1>::new(&budget);
    let mut cuts = Vec::new();
    for number in 0..30 {
        writer.push([&[number]]).unwrap();
        if number % 10 == 9 {
            cuts.push(writer.cut().unwrap());
        }
    }
    let mut continued = Writer::after(cuts[1].clone(), &budget);
    continued.push([&[77]]).unwrap();
    let (continued, whole) = (continued.finish().unwrap(), writer.finish().unwrap());
    assert_eq!(continued.page(0), 10..20);
    assert_eq!(continued.reader().get(19).unwrap(), [[19]]);
    assert_eq!(continued.reader().get(20).unwrap(), [[77]]);
    assert_eq!(whole.reader().get(20).unwrap(), [[20]]);
}
