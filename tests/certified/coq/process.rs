//! The process of the proved checker: that there is one, and when it is believed.

use std::path::Path;
use std::sync::Mutex;

use drat2lrat::{Certifier, CheckOptions, Claim, Control, Error, Input, Outcome};

use crate::support::{PROGRAM, Sandbox};
use crate::{FORMULA, PROOF, mock};

/// Checks a valid refutation through the library, with `program` for the proved checker.
fn check_in(program: &Path, proof: String) -> Result<String, Error> {
    // The program is a setting of the whole process.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    drat2lrat::run_proved_checker_in(program);
    let claim = Claim::new(Input::bytes("f", FORMULA), Input::bytes("p", proof));
    let mut options = CheckOptions::default();
    options.certified = Some(Certifier::Coq);
    let report = drat2lrat::check_claim(claim, &options, &Control::default())?;
    Ok(match report.outcome {
        Outcome::Verified(success) => format!("{:?}", success.certified_by()),
        other => format!("{other:?}"),
    })
}

fn with_script(script: &str) -> Result<String, Error> {
    let sandbox = Sandbox::new();
    mock(&sandbox, "checker", script);
    // The proof is longer than a pipe, and no script reads it.
    let proof = "4 d 0\n".repeat(400_000) + PROOF;
    check_in(&sandbox.path("bin/checker"), proof)
}

#[test]
fn a_library_can_run_it_in_the_command() {
    let run = |program: &str| check_in(program.as_ref(), PROOF.into());
    assert_eq!(run(PROGRAM).unwrap(), "Some(Coq)");
    let missing = run("/absent").unwrap_err().to_string();
    assert!(
        missing.starts_with("cannot start the proved checker as /absent"),
        "{missing}"
    );
}

#[test]
fn only_the_exact_reply_with_a_normal_exit_counts() {
    let gives = |script| with_script(script).unwrap_or_else(|it| it.to_string());
    assert_eq!(gives("echo accepted 4 0 2 0"), "Some(Coq)");
    for (script, message) in [
        (
            "echo accepted 4 0 2 0; exit 1",
            "no verdict and exited with code 1",
        ),
        (
            "echo accepted 4 0 2 0; kill -KILL $$",
            "was killed by SIGKILL",
        ),
        ("printf 'accepted 4 0 2 0'", "no verdict"),
        ("echo accepted", "no verdict"),
        ("echo s VERIFIED", "no verdict"),
        ("echo cube-proved", "out of turn"),
        ("echo out-of-memory", "ran out of memory"),
        (r"printf 'refused no\033way\n'", r"no\\u{1b}way"),
    ] {
        assert!(
            gives(script).contains(message),
            "{script}: {}",
            gives(script)
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_command_starts_itself_again_and_leaves_no_process_behind() {
    use rustix::process::{Pid, Signal, test_kill_process};
    use std::fs;

    use crate::support::{Run, signal, wait_until};

    let sandbox = crate::sandbox_with(FORMULA, "");
    sandbox.fifos("pipe.lrat");
    let command = sandbox
        .command("check f.cnf pipe.lrat --certified")
        .spawn()
        .unwrap();
    let _writer = fs::File::options()
        .write(true)
        .open(sandbox.path("pipe.lrat"));
    let find = || {
        fs::read_dir("/proc").unwrap().find_map(|entry| {
            let folder = entry.ok()?.path();
            let status = fs::read_to_string(folder.join("status")).ok()?;
            let arguments = fs::read_to_string(folder.join("cmdline")).ok()?;
            let is_it = status.contains(&format!("PPid:\t{}\n", command.id()))
                && arguments.contains(drat2lrat_certified::job::ARGUMENT);
            Pid::from_raw(folder.file_name()?.to_str()?.parse().ok()?).filter(|_| is_it)
        })
    };
    wait_until("the proved checker starts", || find().is_some());
    let checker = find().unwrap();
    signal(&command, Signal::TERM);
    Run::of(command).never_says("VERIFIED");
    assert!(test_kill_process(checker).is_err());
}

#[test]
#[cfg(target_os = "linux")]
fn its_memory_counts_toward_the_limit_and_a_refusal_of_memory_is_memout() {
    // The command only passes this formula on, so the memory is that of the proved checker.
    let padding = "c".repeat(100 << 20);
    let sandbox = crate::sandbox_with(format!("{FORMULA}{padding}\n"), PROOF);
    sandbox
        .run("check f.cnf p.lrat --memory-limit 60M")
        .verified();
    let limited = sandbox.run("check f.cnf p.lrat --memory-limit 60M --certified");
    limited.ends(Some("s MEMOUT"), 3);
    let refused = sandbox.shell("ulimit -v 100000; \"$0\" check f.cnf p.lrat --certified");
    refused.ends(Some("s MEMOUT"), 3).says("the proved checker");
}
