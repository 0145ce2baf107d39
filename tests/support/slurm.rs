//! A real Slurm that listens on loopback only.

use std::fs;
use std::net::TcpListener;
use std::process::Command;

use super::{Runnable, Sandbox};

/// A Slurm of its own for one test, in its sandbox.
pub struct Cluster(pub Sandbox);

impl Cluster {
    pub fn start(sandbox: Sandbox, settings: &str) -> Self {
        let cluster = Cluster(sandbox);
        fs::create_dir(cluster.0.path("cluster")).unwrap();
        cluster.0.write("cluster/extra.conf", settings);
        let is_free = |port| TcpListener::bind(("127.0.0.1", port)).is_ok();
        let mut ports = std::iter::repeat_with(|| fastrand::u16(20_000..30_000));
        let port = ports.find(|&port| is_free(port) && is_free(port + 1));
        let mut start = cluster.script("start");
        start.arg(port.unwrap().to_string()).run().exits(0);
        cluster
    }

    fn script(&self, action: &str) -> Command {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/slurm");
        let mut command = self.0.program(script);
        command.args([action, "cluster"]);
        command
    }

    pub fn connect(&self, mut command: Command) -> Command {
        command.env("SLURM_CONF", self.0.path("cluster/slurm.conf"));
        command
    }

    /// Runs one of Slurm's commands, and returns the lines that it prints.
    pub fn ask(&self, line: &str) -> Vec<String> {
        let (program, arguments) = line.split_once(' ').unwrap();
        let mut command = self.connect(self.0.program(program));
        let run = command.args(arguments.split(' ')).run();
        run.exits(0).stdout.lines().map(str::to_owned).collect()
    }

    /// The tasks in the queue.
    pub fn tasks(&self, filter: &str) -> Vec<String> {
        self.ask(format!("squeue --noheader --array --format=%i {filter}").trim())
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        self.script("stop").run();
    }
}
