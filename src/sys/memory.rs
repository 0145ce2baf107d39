//! How much memory the process holds, and how much it may have.

use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::str::FromStr;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fmt, mem};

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

/// Counts a child's memory toward the limit while the result lives, if `/proc` shows that memory.
pub(super) fn include(child: Pid) -> Cleanup {
    let statm = File::open(format!("/proc/{}/statm", child.as_raw_nonzero()));
    children().extend(statm.map(|statm| (child, statm)));
    let forget = move || {
        if let Some(mut children) = cleanup::lock_at_end(&CHILDREN) {
            children.retain(|&(pid, _)| pid != child);
        }
    };
    cleanup::on_end(forget)
}

/// The bytes that the process and its counted children have in memory now. On a system without
/// `/proc`, this is the peak of the process instead.
pub fn resident() -> u64 {
    let from_proc = |statm: &File| {
        let mut buffer = [0; 128];
        let length = statm.read_at(&mut buffer, 0).ok()?;
        let pages = str::from_utf8(&buffer[..length]).ok()?.split(' ').nth(1)?;
        Some(pages.parse::<u64>().ok()? * rustix::param::page_size() as u64)
    };
    // Opened anew each time, since a caller of the library may have forked.
    let own = File::open("/proc/self/statm").ok();
    let own = own.as_ref().and_then(from_proc).unwrap_or_else(peak);
    own + (children().iter().filter_map(|(_, statm)| from_proc(statm))).sum::<u64>()
}

/// The most bytes that the process has had in memory.
pub fn peak() -> u64 {
    // Linux's `getrusage` also counts the parent's memory from before the `exec`.
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(kibibytes) = field(&status, "VmHWM:") {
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

/// How many more bytes the process can take, as of now, before the system would swap it out, kill
/// it, throttle it or refuse it. This is the default memory limit.
pub fn available() -> Size {
    let safe = free().map(|bytes| bytes - margin(bytes));
    let least = safe.into_iter().chain(address_space()).min();
    Size(least.unwrap_or(u64::MAX))
}

/// How many of `free` bytes to leave unused, for page tables and for growth between two checks by
/// the watchdog.
pub(super) fn margin(free: u64) -> u64 {
    (free / 32 + (8 << 20)).min(free / 4)
}

/// The bytes that are free in the machine, or in the cgroup if that has fewer.
pub(super) fn free() -> Option<u64> {
    let read = |path| fs::read_to_string(path).unwrap_or_default();
    let in_machine = machine(&read("/proc/meminfo"));
    let in_cgroup = cgroup(Path::new("/sys/fs/cgroup"), &read("/proc/self/cgroup"));
    in_machine.into_iter().chain(in_cgroup).min()
}

/// The bytes that are free in the machine, from the text of `/proc/meminfo`. Swap does not count,
/// since unit propagation all but stops once its clauses are swapped out.
///
/// A system without that file, such as macOS, is taken to have three quarters of its memory free.
fn machine(meminfo: &str) -> Option<u64> {
    match field(meminfo, "MemAvailable:") {
        Some(kibibytes) => Some(kibibytes << 10),
        None => Some(physical()? / 4 * 3),
    }
}

/// The bytes of memory that the machine has.
fn physical() -> Option<u64> {
    // SAFETY: the call takes no pointer, and only reads a setting of the system.
    let pages = unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) };
    Some(u64::try_from(pages).ok()? * rustix::param::page_size() as u64)
}

/// Where a version of cgroups keeps its numbers.
struct CgroupLayout {
    folder: &'static str,
    /// The files that hold limits.
    limits: &'static [&'static str],
    /// The line of `memory.stat` with the tightest limit of the group and its ancestors. In a
    /// container, which does not see the ancestors' folders, nothing else shows their limits.
    inherited_limit: Option<&'static str>,
    /// The lines of `memory.stat` for what cannot be reclaimed: the heaps, and files on a tmpfs.
    used: [&'static str; 2],
}

const VERSION_1: CgroupLayout = CgroupLayout {
    folder: "memory",
    limits: &["memory.limit_in_bytes"],
    inherited_limit: Some("hierarchical_memory_limit "),
    used: ["total_rss ", "total_shmem "],
};

/// Past `memory.high` a process is not killed, but throttled, so that is a limit too.
const VERSION_2: CgroupLayout = CgroupLayout {
    folder: "",
    limits: &["memory.max", "memory.high"],
    inherited_limit: None,
    used: ["anon ", "shmem "],
};

/// The least room in any control group around the process. `groups` has lines `id:controllers:path`.
fn cgroup(mount: &Path, groups: &str) -> Option<u64> {
    let room_on_line = |line: &str| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let layout = match controllers {
            "" => VERSION_2,
            _ if controllers.split(',').any(|name| name == "memory") => VERSION_1,
            _ => return None,
        };
        let room = |group: &Path| {
            let folder = mount.join(layout.folder).join(group);
            let read = |file| fs::read_to_string(folder.join(file)).unwrap_or_default();
            let stat = read("memory.stat");
            let own = (layout.limits.iter()).filter_map(|file| field(&read(*file), ""));
            let inherited = layout.inherited_limit.and_then(|key| field(&stat, key));
            // Version 1 writes "no limit" as a huge number.
            let limit = own
                .chain(inherited)
                .min()
                .filter(|&limit| limit < 1 << 60)?;
            let used = layout.used.iter().filter_map(|key| field(&stat, key));
            Some(limit.saturating_sub(used.sum()))
        };
        let group = Path::new(path.trim_start_matches('/'));
        group.ancestors().filter_map(room).min()
    };
    groups.lines().filter_map(room_on_line).min()
}

/// The number after `key` at the start of a line.
fn field(text: &str, key: &str) -> Option<u64> {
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
    fn swap_is_not_free_memory() {
        let meminfo = "MemTotal: 900 kB\nMemAvailable: 500 kB\nSwapFree: 8000 kB\n";
        assert_eq!(machine(meminfo), Some(500 << 10));
    }

    #[test]
    fn without_meminfo_the_machines_memory_still_sets_a_bound() {
        let free = machine("").unwrap();
        assert!(64 << 20 < free && free < physical().unwrap());
    }

    #[test]
    fn the_limit_of_a_cgroup_outside_the_container_counts() {
        let mount = tempfile::tempdir().unwrap();
        let group = mount.path().join("memory");
        fs::create_dir(&group).unwrap();
        fs::write(group.join("memory.limit_in_bytes"), "9223372036854771712").unwrap();
        let stat = "hierarchical_memory_limit 400\nhierarchical_memsw_limit 9\ntotal_rss 30\n";
        fs::write(group.join("memory.stat"), stat).unwrap();
        assert_eq!(cgroup(mount.path(), "4:memory:/outside/job\n"), Some(370));
    }

    #[test]
    fn the_tightest_enclosing_cgroup_counts() {
        let mount = tempfile::tempdir().unwrap();
        for (file, content) in [
            ("job/memory.max", "1000\n"),
            ("job/memory.stat", "anon 100\nfile 800\n"),
            ("job/step/memory.max", "max\n"),
            ("job/step/memory.high", "max\n"),
            ("job/slow/memory.max", "800\n"),
            ("job/slow/memory.high", "700\n"),
            ("job/slow/memory.stat", "anon 10\nshmem 20\nshmem_thp 5\n"),
            ("memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("memory/job/memory.limit_in_bytes", "500\n"),
        ] {
            let path = mount.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        assert_eq!(cgroup(mount.path(), "0::/job/step\n"), Some(900));
        assert_eq!(cgroup(mount.path(), "0::/job/slow\n"), Some(670));
        assert_eq!(cgroup(mount.path(), "4:memory:/job\n0::/\n"), Some(500));
        assert_eq!(cgroup(mount.path(), "4:memory:/\n1:cpu:/job\n"), None);
    }
}
