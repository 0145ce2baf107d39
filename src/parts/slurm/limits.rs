//! How many tasks a cluster takes, as far as its configuration tells.

use std::time::Duration;

use super::client;
use crate::control::Control;
use crate::error::{Error, Result};

/// The list of an array's indices has to fit into one argument.
const LONGEST_ARRAY: u32 = 10_000;

/// The limits of a cluster. Those of a user or an account show only when sbatch refuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// An array's indices run from 1 to this at most.
    pub array_length: u32,
    /// How many of our tasks may be in the queue at once.
    pub tasks: usize,
    /// How long a task that has ended still counts against the controller's limit.
    pub afterlife: Duration,
}

impl Limits {
    /// The limits of the default cluster, or the tightest of those that `--clusters` names: sbatch
    /// chooses among the ones that answer.
    pub fn ask(clusters: Option<&str>, control: &Control) -> Result<Self> {
        let names = match clusters {
            Some(all) if all.eq_ignore_ascii_case("all") => {
                let list = [
                    "--noheader",
                    "--parsable2",
                    "list",
                    "clusters",
                    "format=Cluster",
                ];
                client::ask(client::command("sacctmgr", None).args(list), control)?
            }
            names => names.unwrap_or_default().to_owned(),
        };
        let names = names.split([',', '\n']).filter(|name| !name.is_empty());
        let ask = |cluster| {
            let mut scontrol = client::command("scontrol", cluster);
            client::ask(scontrol.args(["show", "config"]), control).map(|text| Limits::of(&text))
        };
        let tightest = names
            .map(Some)
            .map(ask)
            .reduce(|one, other| match (one, other) {
                (Ok(one), Ok(other)) => Ok(Limits {
                    array_length: one.array_length.min(other.array_length),
                    tasks: one.tasks.min(other.tasks),
                    afterlife: one.afterlife.max(other.afterlife),
                }),
                (one, other) => other.or(one),
            });
        let limits = tightest.unwrap_or_else(|| ask(None))?;
        let no_arrays = "this Slurm takes no job arrays: see its MaxArraySize";
        match limits.array_length {
            0 => Err(Error::Program(no_arrays.to_owned())),
            _ => Ok(limits),
        }
    }

    /// Reads the output of `scontrol show config`. The defaults are Slurm's own.
    fn of(config: &str) -> Self {
        let setting = |name: &str, default: u32| {
            let value = config.split_once(name).map_or("", |(_, rest)| rest);
            let mut digits =
                (value.trim_start_matches([' ', '='])).split(|c: char| !c.is_numeric());
            digits
                .next()
                .and_then(|d| d.parse().ok())
                .unwrap_or(default)
        };
        // Indices stay below `MaxArraySize`.
        let indices = setting("MaxArraySize", 1001).saturating_sub(1);
        Limits {
            array_length: (indices.min(setting("max_array_tasks", u32::MAX))).min(LONGEST_ARRAY),
            // The other half is for other users, and for our tasks that have ended.
            tasks: (setting("MaxJobCount", 10_000) as usize / 2).max(1),
            afterlife: Duration::from_secs(setting("MinJobAge", 300).into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arrays_keep_to_both_of_the_clusters_limits() {
        let length = |config| Limits::of(config).array_length;
        assert_eq!(length(""), 1000);
        assert_eq!(length("MaxArraySize            = 0\n"), 0);
        assert_eq!(length("MaxArraySize = 4000001\n"), LONGEST_ARRAY);
        let both = "MaxArraySize = 100001\nSchedulerParameters = max_array_tasks=50,defer\n";
        assert_eq!(length(both), 50);
    }
}
