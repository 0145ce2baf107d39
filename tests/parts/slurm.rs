//! `verify --slurm`: against scripts that play Slurm's commands, and against a real Slurm.

use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::{env, fs};

use rustix::process::Signal;
use serde_json::json;

use super::stall;
use super::support::slurm::Cluster;
use super::support::{Run, Runnable, Sandbox, signal, wait_until};

const VERIFY: &str = "verify f.cnf p.drat --slurm";

/// Our program, with scripts for all of Slurm's commands. Each logs its call, and then does what
/// is given for it: by default nothing.
fn with_mocks(sandbox: &Sandbox, scripts: &[(&str, &str)], options: &str) -> Command {
    fs::create_dir_all(sandbox.path("bin")).unwrap();
    for name in ["sacctmgr", "sbatch", "scancel", "scontrol", "squeue"] {
        let body = scripts.iter().find(|script| script.0 == name);
        let body = body.map_or("", |script| script.1);
        let script = format!("#!/bin/sh\necho {name} \"$@\" >>calls\n{body}\n");
        let path = sandbox.write(format!("bin/{name}"), script);
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }
    let mut command = sandbox.command(&format!("{VERIFY} --parts 3 --work d {options}"));
    command.env("PATH", sandbox.path("bin"));
    command
}

#[test]
fn the_users_options_and_limits_reach_sbatch() {
    let sandbox = Sandbox::with_case("paper-rup");
    let forgotten = "echo 'error: Invalid job id specified' >&2; exit 1";
    let scripts = [("sbatch", "echo '7;east'"), ("squeue", forgotten)];
    let options = "--sbatch=--mem=8G --sbatch -pshort -t 99 --memory-limit 1G";
    let run = with_mocks(&sandbox, &scripts, options).run();
    run.not_verified().says("submitted job 7 for parts 1-3");
    run.says("ended without a receipt").says("part 3: missing");
    let calls = sandbox.text("calls");
    for expected in [
        ".out --mem=8G -pshort --parsable --array=1-3 ",
        " --time-limit=99 --memory-limit=1073741824 ",
        "squeue --clusters=east ",
    ] {
        assert!(calls.contains(expected), "{calls}");
    }
    assert!(!calls.contains("scancel"), "{calls}");
}

#[test]
fn troubles_with_slurm_are_named() {
    let sandbox = Sandbox::with_case("paper-rup");
    let refuses = ("sbatch", "echo 'invalid partition' >&2; exit 1");
    for (script, options, message) in [
        (refuses, "", "sbatch failed: invalid partition"),
        (refuses, "--sbatch=--wait", "cannot pass --wait to sbatch"),
        (refuses, "--sbatch=job.sh", "it is no option"),
        (("sbatch", "echo hello"), "", "sbatch named no job"),
        (
            ("sbatch", "printf %9999s z >&2; exit 1"),
            "",
            "failed: ... ",
        ),
        (("scontrol", "echo MaxArraySize = 0"), "", "no job arrays"),
    ] {
        (with_mocks(&sandbox, &[script], options).run()).fails(message);
    }
    let mut verify = with_mocks(&sandbox, &[], "");
    fs::remove_file(sandbox.path("bin/scontrol")).unwrap();
    (verify.run()).fails("cannot run scontrol, which --slurm needs");
}

#[test]
fn a_refused_array_cancels_the_earlier_ones() {
    let sandbox = Sandbox::with_case("paper-rup");
    let scripts = [
        ("scontrol", "echo MaxArraySize = 3"),
        ("sbatch", "[ ! -e full ] && : >full && echo 7"),
        ("scancel", "echo unreachable >&2; exit 1"),
    ];
    let run = with_mocks(&sandbox, &scripts, "").run();
    run.fails("sbatch failed");
    run.fails("job 7 may still be running: scancel failed: unreachable");
}

#[test]
fn a_stuck_sbatch_does_not_keep_the_earlier_arrays_from_being_cancelled() {
    let sandbox = Sandbox::with_case("paper-rup");
    let second_hangs = "[ -e full ] && : >stuck && exec /bin/sleep 600; : >full; echo 7";
    let scripts = [
        ("scontrol", "echo MaxArraySize = 3"),
        ("sbatch", second_hangs),
    ];
    let run = with_mocks(&sandbox, &scripts, "").spawn().unwrap();
    wait_until("sbatch is stuck", || sandbox.path("stuck").exists());
    signal(&run, Signal::TERM);
    Run::of(run);
    assert!(sandbox.text("calls").ends_with("scancel 7\n"));
}

#[test]
fn a_controller_that_is_out_of_reach_is_asked_again() {
    let sandbox = Sandbox::with_case("paper-rup");
    let once = "[ -e asked ] || { : >asked; exit 1; }";
    let scripts = [("sbatch", "echo 7"), ("squeue", once)];
    with_mocks(&sandbox, &scripts, "").run().not_verified();
    assert_eq!(sandbox.text("calls").matches("squeue").count(), 2);
}

/// How sbatch fails when the controller does not answer in time.
const TIMES_OUT: &str = "echo 'Batch job submission failed: Socket timed out on send/recv \
    operation' >&2; exit 1";

/// Notes the script of the call, which is all that squeue could show of it.
const NOTE_SCRIPT: &str = "for word; do case $word in *.sh) echo $word >script;; esac; done";

/// A squeue that shows jobs with these ids when it is searched, if `condition` holds.
fn listing(condition: &str, ids: &str) -> String {
    format!(
        "case $* in *%o*) echo 5 /other/task.sh; read script <script
         if {condition}; then for id in {ids}; do echo $id $script; done; fi;; esac"
    )
}

fn count_calls(sandbox: &Sandbox, program: &str) -> usize {
    let calls = sandbox.text("calls");
    calls.lines().filter(|it| it.starts_with(program)).count()
}

#[test]
fn a_job_that_a_busy_controller_did_not_get_is_submitted_again() {
    let sandbox = Sandbox::with_case("paper-rup");
    let first_fails = |name| format!("[ -e {name} ] || {{ : >{name}; {TIMES_OUT}; }}");
    let sbatch = format!("{NOTE_SCRIPT}; {}; echo 7", first_fails("tried"));
    let scripts = [
        ("scontrol", &*first_fails("asked")),
        ("sbatch", &sbatch),
        ("squeue", &listing("false", "7")),
    ];
    let run = with_mocks(&sandbox, &scripts, "").run();
    run.not_verified().says("waiting for Slurm's controller");
    run.says("submitted job 7 for parts 1-3");
    let counts = ["scontrol", "sbatch", "scancel"].map(|name| count_calls(&sandbox, name));
    assert_eq!(counts, [2, 2, 0]);
    assert_eq!(fs::read_dir(sandbox.path("d/slurm")).unwrap().count(), 0);
}

#[test]
fn a_job_whose_answer_was_lost_is_not_submitted_twice() {
    let sandbox = Sandbox::with_case("paper-rup");
    let sbatch = format!("{NOTE_SCRIPT}; {TIMES_OUT}");
    let busy_at_first = "[ -e asked ] || { : >asked; exit 1; }";
    let squeue = format!("{busy_at_first}; {}", listing("true", "7 7"));
    let run = with_mocks(&sandbox, &[("sbatch", &sbatch), ("squeue", &squeue)], "").run();
    run.not_verified().says("submitted job 7 for parts 1-3");
    let counts = ["sbatch", "scancel"].map(|name| count_calls(&sandbox, name));
    assert_eq!(counts, [1, 0]);
}

#[test]
fn a_job_that_appears_only_after_the_second_try_is_cancelled() {
    let sandbox = Sandbox::with_case("paper-rup");
    let sbatch =
        format!("{NOTE_SCRIPT}; [ -e tried ] || {{ : >tried; {TIMES_OUT}; }}; : >late; echo 8");
    let squeue = listing("[ -e late ]", "7 8");
    let run = with_mocks(&sandbox, &[("sbatch", &sbatch), ("squeue", &squeue)], "").run();
    run.says("submitted job 8 for parts 1-3");
    let calls = sandbox.text("calls");
    assert!(calls.contains("scancel 7\n") && !calls.contains("scancel 8"));
}

#[test]
fn a_signal_cancels_a_job_that_sbatch_has_not_named() {
    let sandbox = Sandbox::with_case("paper-rup");
    let sbatch = format!("{NOTE_SCRIPT}; : >stuck; exec /bin/sleep 600");
    let scripts = [("sbatch", &*sbatch), ("squeue", &listing("true", "7"))];
    let run = with_mocks(&sandbox, &scripts, "").spawn().unwrap();
    wait_until("sbatch is stuck", || sandbox.path("stuck").exists());
    signal(&run, Signal::TERM);
    Run::of(run);
    assert!(sandbox.text("calls").ends_with("scancel 7\n"));
}

#[test]
fn the_users_variables_are_not_overruled() {
    let sandbox = Sandbox::with_case("paper-rup");
    let mut verify = with_mocks(&sandbox, &[("sbatch", "echo 7")], "");
    verify.envs([("SBATCH_OUTPUT", "mine"), ("SBATCH_JOB_NAME", "mine")]);
    verify.run().not_verified().says("see their logs; the same");
    let calls = sandbox.text("calls");
    let expected = "sbatch --open-mode=append --parsable --array=1-3 ";
    assert!(calls.contains(expected), "{calls}");
}

#[test]
fn the_limits_are_the_tightest_of_the_clusters_that_answer() {
    let config = "case $1 in *=east) echo MaxArraySize = 3;; *=west) ;; *) exit 1;; esac";
    let scripts = [
        ("scontrol", config),
        ("sbatch", "echo '7;east'"),
        ("sacctmgr", "echo west; echo east; echo down"),
    ];
    for (options, variable) in [
        ("--sbatch=--clusters=east", "west"),
        ("--sbatch=-M --sbatch=west,down,east", "west"),
        ("--sbatch=-Mall", "west"),
        ("", "east"),
    ] {
        let sandbox = Sandbox::with_case("paper-rup");
        let mut verify = with_mocks(&sandbox, &scripts, options);
        let run = verify.env("SBATCH_CLUSTERS", variable).run();
        run.says("for parts 1-2").says("for parts 3");
    }
}

/// A queue with room for one task, which it runs when it is next looked at. Otherwise sbatch
/// refuses with these words.
fn with_room_for_one(sandbox: &Sandbox, refusal: &str) -> Command {
    let sbatch = format!(
        "for word; do shift; case $word in --array=*) index=${{word#*=}}; break;; esac; done
         case $index in *[,-]*) false;; *) [ ! -s task ];; esac || {{ echo '{refusal}' >&2; exit 1; }}
         echo \"SLURM_ARRAY_TASK_ID=$index /bin/sh $* >&2\" >task; echo $index"
    );
    let scripts = [("sbatch", &*sbatch), ("squeue", ". ./task; : >task")];
    with_mocks(sandbox, &scripts, "")
}

#[test]
fn more_parts_than_the_queue_takes_go_out_in_waves() {
    for refusal in [
        "AssocMaxSubmitJobLimit",
        "QOSMaxSubmitJobPerUserLimit",
        "AssocGrpSubmitJobsLimit",
        "Job violates accounting/QOS policy (job submit limit, size and/or time limits)",
        "Batch job submission failed: Resource temporarily unavailable",
    ] {
        let sandbox = Sandbox::with_case("paper-rup");
        let run = with_room_for_one(&sandbox, refusal).run();
        run.verified().says("in waves").says("job 3 for parts 3");
        assert!(!sandbox.text("calls").contains("scancel"), "{refusal}");
    }
}

#[test]
fn a_policy_that_waiting_cannot_meet_is_an_error_at_once() {
    let sandbox = Sandbox::with_case("paper-rup");
    let refusal = "QOSMaxWallDurationPerJobLimit: policy (job submit limit, size or time limits)";
    with_room_for_one(&sandbox, refusal).run().fails(refusal);
    assert_eq!(sandbox.text("calls").matches("sbatch").count(), 1);
}

#[test]
fn a_limit_of_the_users_is_waited_out_while_the_user_has_other_jobs() {
    let sandbox = Sandbox::with_case("paper-rup");
    let scripts = [
        ("sbatch", "echo AssocMaxSubmitJobLimit >&2; exit 1"),
        ("squeue", "[ -e gone ] || echo 5"),
    ];
    let mut run = with_mocks(&sandbox, &scripts, "").spawn().unwrap();
    let calls = || fs::read_to_string(sandbox.path("calls")).unwrap_or_default();
    wait_until("it has waited", || calls().matches("--user").count() > 8);
    assert!(run.try_wait().unwrap().is_none());
    sandbox.write("gone", "");
    Run::of(run).fails("sbatch failed: AssocMaxSubmitJobLimit");
}

#[test]
fn a_job_that_is_named_only_after_a_signal_is_cancelled_too() {
    let sandbox = Sandbox::with_case("paper-rup");
    let slow = ": >started; while [ ! -e signalled ]; do /bin/sleep 0.01; done; echo 7";
    let run = with_mocks(&sandbox, &[("sbatch", slow)], "")
        .spawn()
        .unwrap();
    wait_until("sbatch runs", || sandbox.path("started").exists());
    signal(&run, Signal::TERM);
    sandbox.write("signalled", "");
    Run::of(run);
    assert!(sandbox.text("calls").contains("scancel 7\n"));
}

/// A cluster in a sandbox with a proof.
fn with_cluster(settings: &str) -> Cluster {
    Cluster::start(Sandbox::with_case("paper-rup"), settings)
}

impl Cluster {
    fn verify(&self, work: &str, options: &str) -> Command {
        let mut command = self.0.command(&format!("{VERIFY} --parts 7 {options}"));
        command.arg("--work").arg(work);
        self.connect(command)
    }

    /// Starts a run, and waits until its seven tasks are held in the queue.
    fn hold(&self, work: &str) -> Child {
        let run = self.verify(work, "--sbatch=--hold").spawn().unwrap();
        wait_until("all tasks are queued", || self.tasks("").len() == 7);
        run
    }
}

#[test]
#[ignore = "needs slurm-wlm and munge"]
fn a_run_with_a_killed_job_is_resumed() {
    let cluster = with_cluster("");
    let work = "it's 100% $(work) é";
    let first = cluster.hold(work);
    let part = format!("{work}/part-4.drat");
    stall(&cluster.0, &part);
    // Seven parts take two arrays here, which are the cluster's first two jobs.
    cluster.ask("scontrol release 1,2");
    let is_stuck = || cluster.tasks("") == ["1_4"] && cluster.tasks("--states=R") == ["1_4"];
    wait_until("only the stalled task is left", is_stuck);
    cluster.ask("scancel --full --signal=KILL 1_4");
    let first = Run::of(first);
    first.not_verified().says("submitted job 2 for parts 6-7");
    first.says("6 of 7 parts are done").says("part 4: missing");
    let log = cluster.0.text(&format!("{work}/slurm/2_2.out"));
    assert!(log.contains("checking part 7 of 7"), "{log}");

    fs::remove_file(cluster.0.path(part)).unwrap();
    let second = cluster.verify(work, "--json").run().exits(0).json();
    assert_eq!(second["verdict"], "verified");
    assert_eq!(second["checked_parts"], json!([4]));
    let third = cluster.verify(work, "").run();
    third.verified().never_says("submitted");
}

#[test]
#[ignore = "needs slurm-wlm and munge"]
fn an_interrupted_run_cancels_its_jobs() {
    let cluster = with_cluster("");
    let run = cluster.hold("work");
    signal(&run, Signal::TERM);
    let run = Run::of(run);
    assert_eq!(run.status.signal(), Some(Signal::TERM.as_raw()), "{run}");
    assert_eq!(cluster.tasks(""), [""; 0]);
}

#[test]
#[ignore = "needs slurm-wlm and munge"]
fn more_parts_than_the_controller_holds_go_out_in_waves() {
    let cluster = with_cluster("MaxJobCount=6\nMinJobAge=2\n");
    let run = cluster.verify("work", "").run();
    run.verified().says("in waves");
}

#[test]
#[ignore = "needs slurm-wlm and munge"]
fn no_option_hides_the_job_and_variables_name_it_and_its_logs() {
    let cluster = with_cluster("");
    let mut verify = cluster.verify("work", "--sbatch=--quiet --sbatch=-vQ --sbatch=--comment");
    verify.envs([("SBATCH_JOB_NAME", "mine"), ("SBATCH_OUTPUT", "%x-%A-%a")]);
    verify.run().verified();
    assert!(cluster.0.text("mine-2-2").contains("checking part 7 of 7"));
}

#[test]
#[ignore = "needs slurm-wlm and munge"]
fn the_real_squeue_shows_a_job_whose_answer_was_lost() {
    let cluster = with_cluster("");
    fs::create_dir(cluster.0.path("bin")).unwrap();
    let script = format!("#!/bin/sh\nPATH=${{PATH#*:}} sbatch \"$@\" >>calls\n{TIMES_OUT}\n");
    let wrapper = cluster.0.write("bin/sbatch", script);
    fs::set_permissions(wrapper, fs::Permissions::from_mode(0o755)).unwrap();
    let path = env::var("PATH").unwrap();
    let path = format!("{}:{path}", cluster.0.path("bin").display());
    let run = cluster.verify("my work", "").env("PATH", path).run();
    run.verified().says("submitted job 1 for parts 1-5");
    assert_eq!(cluster.0.text("calls").lines().count(), 2);
}
