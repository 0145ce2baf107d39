//! How many tasks a cluster takes, as far as its configuration tells.

use std::time::Duration;

use super::client;
use crate::control::Control;
use crate::error::Result;

/// The most tasks in one array, so that the list of its indices fits into one argument.
const LONGEST_ARRAY: u32 = 10_000;

/// The limits of a cluster. The limits of a user or an account show only when sbatch refuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClusterLimits {
    /// An array's indices run from 1 to this at most.
    pub array_length: u32,
    /// How many of our tasks may be in the queue at once.
    pub tasks: usize,
    /// How long a task that has ended still counts against the controller's limit.
    pub min_job_age: Duration,
}

impl ClusterLimits {
    /// The limits of one cluster, or with `None` of the default one.
    pub fn ask(cluster: Option<&str>, control: &Control) -> Result<Self> {
        let mut scontrol = client::command("scontrol", cluster);
        let config = client::ask(scontrol.args(["show", "config"]), control)?;
        Ok(Self::of(&config))
    }

    /// The limits that hold whichever of two clusters gets the job.
    pub fn tightest(self, other: Self) -> Self {
        ClusterLimits {
            array_length: self.array_length.min(other.array_length),
            tasks: self.tasks.min(other.tasks),
            min_job_age: self.min_job_age.max(other.min_job_age),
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
        ClusterLimits {
            array_length: (indices.min(setting("max_array_tasks", u32::MAX))).min(LONGEST_ARRAY),
            // The other half is for other users, and for our tasks that have ended.
            tasks: (setting("MaxJobCount", 10_000) as usize / 2).max(1),
            min_job_age: Duration::from_secs(setting("MinJobAge", 300).into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arrays_keep_to_both_of_the_clusters_limits() {
        let length = |config| ClusterLimits::of(config).array_length;
        assert_eq!(length(""), 1000);
        assert_eq!(length("MaxArraySize            = 0\n"), 0);
        assert_eq!(length("MaxArraySize = 4000001\n"), LONGEST_ARRAY);
        let both = "MaxArraySize = 100001\nSchedulerParameters = max_array_tasks=50,defer\n";
        assert_eq!(length(both), 50);
    }
}
