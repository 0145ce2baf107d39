//! The descendants that left their process group, and so outlive a killed child.

use std::{fs, io};

use rustix::process::Pid;

use super::child::kill_child;
use super::cleanup::{self, Cleanup};

/// Makes us the parent of our orphaned descendants, on Linux. The cleanup kills every child that
/// has been added since, and their children in turn. So call this only if you own the process.
pub fn adopt() -> io::Result<Cleanup> {
    // A shell may have left us children of its own, as for `> >(tee log)`.
    let mut seen = children();
    #[cfg(target_os = "linux")]
    rustix::process::set_child_subreaper(Some(rustix::process::getpid()))?;
    let kill_all = move || {
        loop {
            let mut orphans = children();
            orphans.retain(|child| !seen.contains(child));
            if orphans.is_empty() {
                break;
            }
            orphans.iter().copied().for_each(kill_child);
            seen.extend(orphans);
        }
    };
    Ok(cleanup::on_end(kill_all))
}

/// The children of this process. Without `/proc` none are found.
fn children() -> Vec<Pid> {
    let parent = format!("\nPPid:\t{}\n", std::process::id());
    let processes = fs::read_dir("/proc").into_iter().flatten().flatten();
    let ours = processes.filter_map(|process| {
        let pid = Pid::from_raw(process.file_name().to_str()?.parse().ok()?)?;
        let status = fs::read(process.path().join("status")).ok()?;
        String::from_utf8_lossy(&status)
            .contains(&parent)
            .then_some(pid)
    });
    ours.collect()
}
