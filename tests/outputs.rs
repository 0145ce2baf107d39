//! An output appears whole or not at all, and an impossible one is refused before the work.

mod support;

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use support::{FORMS, Sandbox};

#[test]
fn the_suffix_of_an_output_chooses_its_compression() {
    let sandbox = Sandbox::with_example();
    for (name, magic) in [
        ("p.gz", &b"\x1f\x8b"[..]),
        ("p.xz", b"\xfd7zXZ"),
        ("p.zst", b"\x28\xb5\x2f\xfd"),
        ("p.bz2", b"BZh"),
        ("p.lz4", b"\x04\x22\x4d\x18"),
    ] {
        sandbox.run(&format!("f.cnf p.drat -L {name}")).verified();
        assert!(sandbox.read(name).starts_with(magic), "{name}");
        sandbox.run(&format!("check f.cnf {name}")).verified();
    }
}

#[test]
fn one_thread_writes_the_same_bytes_every_time_and_in_both_forms() {
    let sandbox = Sandbox::with_example();
    let outputs = ["", "", "verify"].map(|form| {
        let run = sandbox.run(&format!("{form} f.cnf p.drat -j 1 -L out"));
        run.verified();
        sandbox.read("out")
    });
    assert!(outputs.iter().all(|output| *output == outputs[0]));
}

#[test]
fn a_run_that_fails_leaves_what_was_there() {
    for (name, code) in [("wrong-rat", 1), ("stray-word", 2)] {
        let sandbox = Sandbox::with_case(name);
        sandbox.write("out", "old");
        for form in FORMS {
            let run = sandbox.run(&format!("{form} f.cnf p.drat -L out"));
            run.exits(code);
            assert_eq!(sandbox.text("out"), "old");
            assert_eq!(sandbox.listing(), ["f.cnf", "out", "p.drat"]);
        }
    }
}

#[test]
fn a_run_without_room_leaves_what_was_there_and_keeps_the_proof() {
    let sandbox = Sandbox::with_example();
    for name in ["out", "out.gz"] {
        sandbox.write(name, "old");
        for form in FORMS {
            let script = format!("ulimit -f 8; \"$0\" {form} f.cnf p.drat -D -L {name}");
            let cause = format!("cannot write {name}: File too large");
            sandbox.shell(&script).fails(&cause);
            assert_eq!(sandbox.text(name), "old");
        }
    }
    assert_eq!(sandbox.listing(), ["f.cnf", "out", "out.gz", "p.drat"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_device_is_an_error_and_no_verdict() {
    for sandbox in [Sandbox::with_case("paper-rat"), Sandbox::with_example()] {
        for form in FORMS {
            sandbox
                .run(&format!("{form} f.cnf p.drat -L /dev/full"))
                .fails("cannot write /dev/full: No space left");
        }
    }
}

#[test]
fn an_impossible_output_is_refused_before_anything_is_read() {
    let sandbox = Sandbox::with_case("paper-rat");
    symlink("p.drat", sandbox.path("soft")).unwrap();
    symlink("loop", sandbox.path("loop")).unwrap();
    fs::hard_link(sandbox.path("f.cnf"), sandbox.path("hard")).unwrap();
    for (name, cause) in [
        ("absent/out", "No such file"),
        ("f.cnf/out", "Not a directory"),
        (".", "is a directory"),
        ("new/", "is a directory"),
        ("loop", "Too many levels"),
        ("./f.cnf", "it is an input"),
        ("soft", "it is an input"),
        ("hard", "it is an input"),
    ] {
        let run = sandbox.run(&format!("f.cnf p.drat -L {name}"));
        run.fails(&format!("cannot write {name}: {cause}"));
        assert_eq!(run.stdout, "");
    }
    let redirected = sandbox.shell("\"$0\" f.cnf -L p.drat <p.drat");
    redirected.fails("it is an input");
}

#[test]
fn a_link_is_followed_and_a_replaced_file_keeps_its_permissions() {
    let sandbox = Sandbox::with_case("paper-rat");
    symlink("real", sandbox.path("link")).unwrap();
    sandbox.run("f.cnf p.drat -L link").verified();
    fs::set_permissions(sandbox.path("real"), Permissions::from_mode(0o640)).unwrap();
    sandbox.run("f.cnf p.drat -C -L link").verified();
    assert!(sandbox.path("link").is_symlink());
    assert!(sandbox.read("real").ends_with(&[0]));
    let mode = sandbox
        .path("real")
        .metadata()
        .unwrap()
        .permissions()
        .mode();
    assert_eq!(mode & 0o777, 0o640);
}

#[test]
fn fifos_devices_and_descriptors_are_written_in_place() {
    let sandbox = Sandbox::with_example();
    sandbox.fifos("fifo");
    for script in [
        "\"$0\" f.cnf p.drat -L /dev/null",
        "\"$0\" f.cnf p.drat -L fifo >/dev/null & \"$0\" check f.cnf fifo",
        "exec 3>held 4<held; \"$0\" f.cnf p.drat -L /dev/fd/3 >log && \"$0\" check f.cnf <&4",
        "\"$0\" f.cnf p.drat -L /dev/stdout >both && grep -v '^[cs]' both | \"$0\" check f.cnf",
    ] {
        sandbox.shell(script).verified();
    }
    assert!(!sandbox.path("fifo").is_file());
    assert!(sandbox.text("both").starts_with("c "));
}

#[test]
fn a_dash_sends_the_output_to_standard_output_and_the_report_to_standard_error() {
    let sandbox = Sandbox::with_example();
    let run = sandbox.shell("\"$0\" f.cnf p.drat -C -L - | \"$0\" check f.cnf");
    assert!(run.verified().stderr.contains("\ns VERIFIED\n"));
}

#[test]
fn the_reader_of_a_fifo_is_not_left_waiting_when_the_proof_fails() {
    let sandbox = Sandbox::with_case("wrong-rat");
    sandbox.fifos("fifo");
    let script = "\"$0\" f.cnf p.drat -L fifo >/dev/null & \"$0\" check f.cnf fifo -t 60";
    sandbox.shell(script).not_verified();
}
