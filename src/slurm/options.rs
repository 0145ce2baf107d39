//! What the user asks of Slurm, and what that means for our own call of sbatch.

use std::env;
use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::PathBuf;
use std::time::Duration;

use crate::error::{Error, Result};
use crate::text::shortened;

/// Options of sbatch that would override the array, the script or our waiting for the job.
const RESERVED: [&str; 6] = ["--array", "-a", "--wait", "-W", "--wrap", "--test-only"];

/// The short options that take no value, so that another may follow in the same word.
const FLAGS: &[u8] = b"HOQsvW";

/// How parts are checked, or cubes are solved, as the tasks of Slurm job arrays.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Slurm {
    /// The `drat2lrat` command, under the path at which the nodes find it.
    pub program: PathBuf,
    /// More arguments for sbatch, such as `--mem=8G`.
    pub sbatch: Vec<OsString>,
    /// The time limit of each task.
    pub time: Option<Duration>,
    /// The memory limit of each task, in bytes.
    pub memory: Option<u64>,
}

impl Slurm {
    /// Tasks that run `program`, with the defaults of the cluster and of the command.
    pub fn new(program: impl Into<PathBuf>) -> Self {
        Slurm {
            program: program.into(),
            sbatch: Vec::new(),
            time: None,
            memory: None,
        }
    }
}

/// The user's arguments for sbatch, with the variables that stand for some.
pub struct Arguments {
    /// The arguments to pass on.
    pub words: Vec<OsString>,
    /// The value of `--clusters`.
    pub clusters: Option<String>,
    /// Whether the user has said where the logs go.
    pub name_logs: bool,
}

impl Arguments {
    /// Refuses the reserved options. Drops `--quiet`, which would keep the job's id from us: no
    /// other message of sbatch is shown anyway.
    pub fn read(given: &[OsString]) -> Result<Self> {
        let variables = ["SLURM_CLUSTERS", "SBATCH_CLUSTERS"].into_iter();
        let mut arguments = Arguments {
            words: Vec::new(),
            clusters: variables.filter_map(|name| env::var(name).ok()).next(),
            name_logs: env::var_os("SBATCH_OUTPUT").is_some(),
        };
        let mut may_be_value = false;
        for (index, word) in given.iter().enumerate() {
            let text = word.to_string_lossy();
            let (names, value) = options_in(&text);
            // sbatch takes any abbreviation of a long option.
            let has = |option: &str| names.iter().any(|name| option.starts_with(name));
            let refusal =
                |why| Error::Usage(format!("cannot pass {} to sbatch: {why}", shortened(&text)));
            if text == "--" || (names.is_empty() && !may_be_value) {
                return Err(refusal(
                    "it is no option, so sbatch would take a script from here",
                ));
            } else if RESERVED.into_iter().any(has) {
                return Err(refusal("drat2lrat lays out the array and waits for it"));
            }
            if has("--clusters") || has("-M") {
                let next = || Some(given.get(index + 1)?.to_string_lossy().into_owned());
                arguments.clusters = value.map(str::to_owned).or_else(next);
            }
            arguments.name_logs |= has("--output") || has("-o");
            may_be_value = !names.is_empty() && value.is_none();
            match has("-Q") {
                true => arguments.words.extend(without_quiet(word.as_bytes())),
                false if has("--quiet") => {}
                false => arguments.words.push(word.clone()),
            }
        }
        Ok(arguments)
    }
}

/// The options in one word, and the value that is attached to the last.
fn options_in(word: &str) -> (Vec<String>, Option<&str>) {
    if word.starts_with("--") {
        let (name, value) = word.split_once('=').unzip();
        return (vec![name.unwrap_or(word).to_owned()], value);
    }
    let mut letters = word.strip_prefix('-').unwrap_or_default().chars();
    let mut names = Vec::new();
    for letter in letters.by_ref() {
        names.push(format!("-{letter}"));
        if !u8::try_from(letter).is_ok_and(|letter| FLAGS.contains(&letter)) {
            break;
        }
    }
    (
        names,
        Some(letters.as_str()).filter(|rest| !rest.is_empty()),
    )
}

/// A word of short options without `Q`, unless nothing is left of it.
fn without_quiet(word: &[u8]) -> Option<OsString> {
    let flags = word[1..].iter().take_while(|&byte| FLAGS.contains(byte));
    let (flags, rest) = word.split_at(1 + flags.count());
    let kept = flags.iter().filter(|&&flag| flag != b'Q').chain(rest);
    Some(OsString::from_vec(kept.copied().collect())).filter(|word| word != "-")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(words: &str) -> Result<Arguments> {
        Arguments::read(&Vec::from_iter(words.split(' ').map(OsString::from)))
    }

    #[test]
    fn reserved_options_are_refused_in_every_spelling() {
        for words in [
            "--array=1-3",
            "--arr=1",
            "-a1",
            "-W",
            "-HW",
            "--wrap",
            "--test",
        ] {
            assert!(read(words).is_err(), "{words}");
        }
        for words in ["--", "job.sh", "--mem=1G job.sh", "-pshort job.sh"] {
            assert!(read(words).is_err(), "{words}");
        }
        for words in [
            "--wait-all-nodes=1",
            "-Ateam",
            "-JaW",
            "--mem 8G",
            "-Hp all",
        ] {
            assert!(read(words).is_ok(), "{words}");
        }
    }

    #[test]
    fn quiet_is_dropped_in_every_spelling() {
        let words = read("--quiet --qui -Q -HQv -QJQ -JQ --qos=Q")
            .unwrap()
            .words;
        assert_eq!(words, ["-Hv", "-JQ", "-JQ", "--qos=Q"]);
    }

    #[test]
    fn the_last_choice_of_clusters_counts() {
        for words in ["-Mb", "-M b", "-HMb", "-Ma --clusters=b", "--cluster b"] {
            let words = format!("{words} --cluster-constraint=c");
            assert_eq!(read(&words).unwrap().clusters.unwrap(), "b", "{words}");
        }
    }
}
