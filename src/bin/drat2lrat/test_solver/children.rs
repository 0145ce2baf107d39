//! Running a program so that nothing it starts outlives us.
//!
//! The program leads a process group, which is killed however the program or our own run ends. On
//! Linux we also adopt the processes that left the group, and kill those at the end.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::Command;

use rustix::io::retry_on_intr;
use rustix::process::{
    Pid, Signal, WaitId, WaitIdOptions, WaitOptions, kill_process, kill_process_group, waitid,
    waitpgid, waitpid,
};

use crate::process::cleanup::{self, Cleanup};

/// How a program ended.
#[derive(Clone, Copy, Debug)]
pub enum Exit {
    Code(i32),
    Signal(i32),
}

/// A running program. Dropping this kills it, with all that it started.
pub struct Group {
    leader: Pid,
    _kill: Cleanup,
}

impl Group {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        command.process_group(0);
        #[cfg(target_os = "linux")]
        // SAFETY: between fork and exec, the closure makes one system call and does not allocate.
        unsafe {
            // For the one case in which we cannot clean up: being killed ourselves.
            let die_with_us =
                || rustix::process::set_parent_process_death_signal(Some(Signal::KILL));
            command.pre_exec(move || Ok(die_with_us()?));
        }
        let (leader, _kill) = cleanup::guard(|| {
            let leader = Pid::from_child(&command.spawn()?);
            Ok((leader, move || {
                let _ = kill_process_group(leader, Signal::KILL);
                kill_child(leader);
                while retry_on_intr(|| waitpgid(leader, WaitOptions::empty())).is_ok() {}
            }))
        })?;
        Ok(Group { leader, _kill })
    }

    /// How the program ended, if it has. It stays unreaped, so that its id cannot be used again
    /// before the group is killed.
    pub fn exit(&self) -> io::Result<Option<Exit>> {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        let status = waitid(WaitId::Pid(self.leader), options)?;
        Ok(status.and_then(|status| {
            let signal = status.terminating_signal().map(Exit::Signal);
            signal.or(status.exit_status().map(Exit::Code))
        }))
    }
}

fn kill_child(child: Pid) {
    if kill_process(child, Signal::KILL).is_ok() {
        let _ = retry_on_intr(|| waitpid(Some(child), WaitOptions::empty()));
    }
}

/// Makes us the parent of our orphaned descendants. The cleanup kills them, and theirs in turn.
pub fn adopt_orphans() -> io::Result<Cleanup> {
    // A shell may have left us children of its own, as for `> >(tee log)`.
    let mut seen = children();
    #[cfg(target_os = "linux")]
    rustix::process::set_child_subreaper(Some(rustix::process::getpid()))?;
    let kill_all = move || {
        while let Some(orphan) = children().into_iter().find(|child| !seen.contains(child)) {
            kill_child(orphan);
            seen.push(orphan);
        }
    };
    Ok(cleanup::guard(|| Ok(((), kill_all)))?.1)
}

/// Our children, where `/proc` tells.
fn children() -> Vec<Pid> {
    let parent = format!("\nPPid:\t{}\n", std::process::id());
    let processes = std::fs::read_dir("/proc").into_iter().flatten().flatten();
    let ours = processes.filter_map(|process| {
        let pid = Pid::from_raw(process.file_name().to_str()?.parse().ok()?)?;
        let status = std::fs::read(process.path().join("status")).ok()?;
        String::from_utf8_lossy(&status)
            .contains(&parent)
            .then_some(pid)
    });
    ours.collect()
}
