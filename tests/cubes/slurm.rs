//! `solve --cubes --slurm`: against scripts that play Slurm's commands, and against a real Slurm.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::{env, fs};

use crate::support::slurm::Cluster;
use crate::support::{Run, Runnable, Sandbox, wait_until};
use crate::{FOUR, satisfiable, unsatisfiable};

/// Runs the tasks of an array one after the other, and then names the job.
const SBATCH: &str = r#"
for word; do shift; case $word in --array=*) range=${word#*=}; break;; esac; done
for index in $(seq ${range%-*} ${range#*-}); do SLURM_ARRAY_TASK_ID=$index sh "$@" >&2; done
echo $index
"#;

/// Kills the batch that runs the solver.
const KILL_BATCH: &str = "{ kill -KILL $PPID; exit 1; }";

fn on_mocks(sandbox: &Sandbox, options: &str, squeue: &str) -> Command {
    fs::create_dir_all(sandbox.path("bin")).unwrap();
    let scancel = "echo \"$@\" >>cancelled";
    let scripts = [
        ("sbatch", SBATCH),
        ("squeue", squeue),
        ("scancel", scancel),
        ("scontrol", ""),
    ];
    for (name, script) in scripts {
        let path = sandbox.write(format!("bin/{name}"), format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }
    let cuber = "sh -c 'printf \"a 1 0\\na -1 0\\n\" >$1'";
    let mut command = sandbox.solving(&format!("--work d --slurm {options}"), Some(cuber));
    let path = format!(
        "{}:{}",
        sandbox.path("bin").display(),
        env::var("PATH").unwrap()
    );
    command.env("PATH", path);
    command
}

#[test]
fn batches_go_out_in_rounds_until_the_cover_is_refuted() {
    let sandbox = unsatisfiable(FOUR);
    sandbox.solver("[ \"$units/$premises\" = '4 5/0' ] && echo s UNKNOWN && exit");
    let run = on_mocks(&sandbox, "--keep", "").run();
    run.unsatisfiable().says("6 done, 0 open, 1 split");
    run.says("for batches 1-2").says("for batches 3-4");
    let names = ["certificates", "cubes.json", "log.jsonl", "slurm"];
    assert_eq!(sandbox.names_in("d"), names);
    sandbox.run("check f.cnf d").verified();
    let again = on_mocks(&sandbox, "--keep", "").run();
    again.unsatisfiable().never_says("submitted");
}

#[test]
fn what_a_killed_batch_has_left_is_tried_again_while_rounds_bring_something() {
    let sandbox = unsatisfiable(FOUR);
    sandbox.solver(&format!("[ \"$units\" = '4 -5' ] && {KILL_BATCH}"));
    let run = on_mocks(&sandbox, "--batch-size 3", "").run();
    run.unknown(3).says("left 2 of their cubes: see their logs");
    run.says("open: cube 2 (a 4 -5 0): its task has ended early");
    let calls = ["-4 -5/0", "4 -5/0", "4 -5/0", "4 5/0"];
    assert_eq!(sandbox.calls(), calls);

    sandbox.solver(&format!(
        "[ \"$units\" = '4 -5' ] && mkdir once && {KILL_BATCH}"
    ));
    on_mocks(&sandbox, "", "").run().unsatisfiable();
}

#[test]
fn a_crash_in_a_batch_is_reported_when_it_comes_again() {
    let sandbox = unsatisfiable(FOUR);
    sandbox.solver("[ \"$units\" = '4 5' ] && exit 7");
    let report = on_mocks(&sandbox, "--json", "").run().exits(1).json();
    assert_eq!(report["cause"], "crash");
    assert_eq!(report["open_cubes"][0]["index"], 1);
    assert_eq!(report["slurm_jobs"], serde_json::json!(["2", "3"]));
    assert_eq!(sandbox.calls().len(), 5);
}

#[test]
fn a_model_cancels_the_tasks_that_are_left() {
    let sandbox = satisfiable(FOUR);
    sandbox.solver(&format!("[ \"$units\" = '-4 -5' ] && {KILL_BATCH}"));
    on_mocks(&sandbox, "", "echo 2").run().satisfiable();
    assert_eq!(sandbox.text("cancelled"), "2\n");
}

#[test]
fn what_batches_found_after_their_run_was_killed_is_kept() {
    let sandbox = unsatisfiable(FOUR);
    let killed = on_mocks(&sandbox, "", "kill -KILL $PPID").run();
    assert_eq!((killed.status.code(), sandbox.calls().len()), (None, 4));
    sandbox.solve("--work d").unsatisfiable();
    assert_eq!(sandbox.calls(), ["/4"]);
    assert!(!sandbox.path("d/batches").exists());
}

#[test]
#[ignore = "needs slurm-wlm and munge"]
fn a_run_on_a_real_cluster_survives_a_killed_task() {
    let cluster = Cluster::start(unsatisfiable(FOUR), "");
    let sandbox = &cluster.0;
    let stall = "echo ${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID >task; mv task stuck; sleep 1000";
    sandbox.solver(&format!(
        "[ \"$units\" = '-4 -5' ] && mkdir once && {{ {stall}; }}"
    ));
    let mut solve = cluster.connect(sandbox.solving("--work d --keep --slurm", None));
    let run = solve.spawn().unwrap();
    wait_until("a task is stuck", || sandbox.path("stuck").exists());
    let task = sandbox.text("stuck");
    cluster.ask(&format!("scancel --full --signal=KILL {}", task.trim()));
    let run = Run::of(run);
    run.unsatisfiable().says("for batches 4");
    let calls = ["-4 -5/0", "-4 -5/0", "-4 5/0", "/4", "4 -5/0", "4 5/0"];
    assert_eq!(sandbox.calls(), calls);
    sandbox.run("check f.cnf d").verified();
}
