//! How much memory the process holds, and how much it may have.

use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::str::FromStr;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::{fmt, io, mem};

use rustix::process::{Pid, Resource, getrlimit};

use super::cleanup::{self, Cleanup};

/// A number of bytes, written like `500M` or `1.5G`. The units are powers of 1024.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size(pub u64);

const UNITS: [&str; 5] = ["", "K", "M", "G", "T"];

impl FromStr for Size {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let upper = text.to_ascii_uppercase();
        let bare = (upper.strip_suffix("IB").or(upper.strip_suffix('B'))).unwrap_or(&upper);
        let number = bare.trim_end_matches(char::is_alphabetic);
        let power = UNITS.iter().position(|&unit| unit == &bare[number.len()..]);
        match (number.trim().parse::<f64>(), power) {
            (Ok(number), Some(power)) if number > 0.0 => {
                Ok(Size((number * 1024_f64.powi(power as i32)) as u64))
            }
            _ => Err("expected a size such as 500M or 8G"),
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = (self.0.max(1).ilog2() as usize / 10).min(UNITS.len() - 1);
        let number = self.0 as f64 / 1024_f64.powi(power as i32);
        write!(f, "{}{}", (number * 10.0).round() / 10.0, UNITS[power])
    }
}

/// The `statm` files of the children whose memory counts as ours.
static CHILDREN: Mutex<Vec<(Pid, File)>> = Mutex::new(Vec::new());

fn children() -> MutexGuard<'static, Vec<(Pid, File)>> {
    CHILDREN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Counts a child's memory toward the limit, where the system tells it, while the result lives.
pub fn include(child: Pid) -> io::Result<Cleanup> {
    let statm = File::open(format!("/proc/{}/statm", child.as_raw_nonzero()));
    children().extend(statm.map(|statm| (child, statm)));
    let forget = move || {
        if let Some(mut children) = super::lock_at_end(&CHILDREN) {
            children.retain(|&(pid, _)| pid != child);
        }
    };
    Ok(cleanup::guard(|| Ok(((), forget)))?.1)
}

/// The bytes that the process and its [included](include()) children have in memory now. Where the
/// system tells only that, it is the peak of the process.
pub fn resident() -> u64 {
    static STATM: LazyLock<Option<File>> = LazyLock::new(|| File::open("/proc/self/statm").ok());
    let from_proc = |statm: &File| {
        let mut buffer = [0; 128];
        let length = statm.read_at(&mut buffer, 0).ok()?;
        let pages = str::from_utf8(&buffer[..length]).ok()?.split(' ').nth(1)?;
        Some(pages.parse::<u64>().ok()? * rustix::param::page_size() as u64)
    };
    let own = STATM.as_ref().and_then(from_proc).unwrap_or_else(peak);
    own + (children().iter().filter_map(|(_, statm)| from_proc(statm))).sum::<u64>()
}

/// The most bytes that the process has had in memory.
pub fn peak() -> u64 {
    // Linux's `getrusage` also counts the parent's memory from before the `exec`.
    if let Some(kibibytes) = field(Path::new("/proc/self/status"), "VmHWM:") {
        return kibibytes << 10;
    }
    // SAFETY: all zeros are a valid `rusage`, and the call writes only to it.
    let usage = unsafe {
        let mut usage: libc::rusage = mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    };
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    usage.ru_maxrss as u64 * unit
}

/// The limit of `ulimit -v` or `ulimit -d`, which the system enforces by refusing allocations.
pub fn address_space() -> Option<u64> {
    let limits = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    limits.into_iter().flatten().min()
}

/// What the process can use before the system would kill it or refuse it more.
pub fn on_offer() -> Size {
    static OFFER: LazyLock<Size> = LazyLock::new(|| {
        let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
        let free = [machine(), cgroup(Path::new("/sys/fs/cgroup"), &groups)];
        // The margin is for page tables, and for growth between two looks of the watchdog.
        let safe = (free.into_iter().flatten())
            .map(|bytes| bytes - (bytes / 32 + (8 << 20)).min(bytes / 4));
        Size(safe.chain(address_space()).min().unwrap_or(u64::MAX))
    });
    *OFFER
}

fn machine() -> Option<u64> {
    let meminfo = Path::new("/proc/meminfo");
    Some((field(meminfo, "MemAvailable:")? + field(meminfo, "SwapFree:").unwrap_or(0)) << 10)
}

/// The least room in any control group around the process. `groups` has lines `id:controllers:path`.
fn cgroup(mount: &Path, groups: &str) -> Option<u64> {
    let room_on_line = |line: &str| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let (root, limit_file, used_key) = match controllers {
            "" => (mount.to_owned(), "memory.max", "anon "),
            "memory" => (mount.join("memory"), "memory.limit_in_bytes", "total_rss "),
            _ => return None,
        };
        let room = |group: &Path| {
            let folder = root.join(group);
            // Version 1 writes "no limit" as a huge number.
            let limit = field(&folder.join(limit_file), "").filter(|&limit| limit < 1 << 60)?;
            let used = field(&folder.join("memory.stat"), used_key).unwrap_or(0);
            Some(limit.saturating_sub(used))
        };
        let group = Path::new(path.trim_start_matches('/'));
        group.ancestors().filter_map(room).min()
    };
    groups.lines().filter_map(room_on_line).min()
}

/// The number after `key` at the start of a line.
fn field(file: &Path, key: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_in_their_usual_spellings() {
        for (text, bytes) in [
            ("4096", 4096),
            ("500M", 500 << 20),
            ("500mb", 500 << 20),
            ("1.5G", 3 << 29),
            ("8 GiB", 8 << 30),
        ] {
            assert_eq!(text.parse(), Ok(Size(bytes)), "{text}");
        }
        for text in ["", "M", "0", "-1G", "8X", "nan", "inf", "1,5G"] {
            assert!(text.parse::<Size>().is_err(), "{text}");
        }
        assert_eq!(Size(3 << 29).to_string(), "1.5G");
    }

    #[test]
    fn the_tightest_enclosing_cgroup_counts() {
        let mount = tempfile::tempdir().unwrap();
        for (file, content) in [
            ("job/memory.max", "1000\n"),
            ("job/memory.stat", "anon 100\nfile 800\n"),
            ("job/step/memory.max", "max\n"),
            ("memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("memory/job/memory.limit_in_bytes", "500\n"),
        ] {
            let path = mount.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        assert_eq!(cgroup(mount.path(), "0::/job/step\n"), Some(900));
        assert_eq!(cgroup(mount.path(), "4:memory:/job\n0::/\n"), Some(500));
        assert_eq!(cgroup(mount.path(), "4:memory:/\n1:cpu:/job\n"), None);
    }
}
