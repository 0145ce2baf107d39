//! Runs the printed random programs, and prints a line for each as `RandomPrograms.v` does.

mod generated;
#[allow(dead_code)]
mod runtime;

use generated::*;
use runtime::Stop;

/// Has the messages that each channel has yet to deliver, the next one last.
struct Channels {
    bytes: Vec<Vec<u8>>,
    words: Vec<Vec<u64>>,
    shown: String,
}

impl Outside for Channels {
    fn bytes(&mut self, _: &Memory, message: &mut Vec<u8>) -> Result<(), Stop> {
        message.extend(self.bytes.pop().unwrap_or_default());
        Ok(())
    }

    fn words(&mut self, _: &Memory, message: &mut Vec<u64>) -> Result<(), Stop> {
        message.extend(self.words.pop().unwrap_or_default());
        Ok(())
    }

    fn show(&mut self, memory: &Memory, _: &mut Vec<u8>) -> Result<(), Stop> {
        let keys = [0, 1, 2, 3, 4];
        self.shown = format!(
            "{:?} {:?} {:?} {:?} {:?} {:?}",
            memory.a8,
            memory.a32,
            memory.a64,
            keys.map(|key| memory.t8.lookup(key)),
            keys.map(|key| memory.t32.lookup(key)),
            keys.map(|key| memory.t64.lookup(key)),
        );
        for rows in [&memory.r32, &memory.q32] {
            self.shown.extend(keys.map(|key| format!(" {:?}", rows.row(key))));
        }
        Ok(())
    }
}

fn main() {
    let cases: &[fn(&mut dyn Outside) -> Result<u64, Stop>] = &include!("cases.rs");
    for case in cases {
        let mut channels = Channels {
            bytes: vec![vec![1], vec![], vec![0, 255, 3]],
            words: vec![vec![5], vec![u64::MAX, 1 << 32, 1]],
            shown: String::new(),
        };
        match case(&mut channels) {
            Ok(_) => println!("ends with {}", channels.shown),
            Err(Stop::Failed(why, detail)) => println!("fails with {why} {detail}"),
            Err(Stop::Undefined) => println!("is stopped"),
            Err(other) => println!("{other:?}"),
        }
    }
}
