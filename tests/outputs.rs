//! An output appears whole or not at all, and an impossible one is refused before the work.

mod support;

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use support::{FORMS, Run, Runnable, Sandbox};

#[test]
fn the_suffix_of_an_output_chooses_its_compression() {
    let sandbox = Sandbox::with_example();
    for (name, magic) in [
        ("p.gz", &b"\x1f\x8b"[..]),
        ("p.xz", b"\xfd7zXZ"),
        ("p.lzma", b"\x5d\0\0"),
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
    ] {
        sandbox.shell(script).verified();
    }
    assert!(!sandbox.path("fifo").is_file());
}

#[test]
fn standard_output_under_any_name_gets_the_output_and_standard_error_the_report() {
    let sandbox = Sandbox::with_example();
    sandbox.run("f.cnf p.drat -j 1 -L plain").verified();
    symlink("/dev/stdout", sandbox.path("link")).unwrap();
    for name in ["-", "/dev/stdout", "/dev/fd/1", "link"] {
        for (redirection, captured) in [("", true), (">out", false), (">/dev/null", false)] {
            let run = sandbox.shell(&format!("\"$0\" f.cnf p.drat -j 1 -L {name} {redirection}"));
            assert!(run.exits(0).stderr.contains("\ns VERIFIED\n"), "{run}");
            assert_eq!(run.stdout == sandbox.text("plain"), captured, "{run}");
        }
        assert_eq!(sandbox.text("out"), sandbox.text("plain"));
        let twice = sandbox.run(&format!("f.cnf p.drat -L - -c {name}"));
        twice.fails("two outputs name this file");
    }
}

#[test]
fn the_reader_of_a_fifo_is_not_left_waiting_when_the_proof_fails() {
    let sandbox = Sandbox::with_case("wrong-rat");
    sandbox.fifos("fifo");
    let script = "\"$0\" f.cnf p.drat -L fifo >/dev/null & \"$0\" check f.cnf fifo -t 60";
    sandbox.shell(script).not_verified();
}

#[test]
fn a_fifo_without_a_reader_hides_no_error_and_no_verdict() {
    let sandbox = Sandbox::with_case("wrong-rat");
    sandbox.fifos("fifo");
    sandbox.write("bad", "1 x 0\n");
    let commands = [
        "f.cnf bad -L fifo",
        "verify bad p.drat -c fifo",
        "convert bad fifo --from drat --to drat",
        "f.cnf p.drat -L fifo",
    ];
    let children = commands.map(|command| sandbox.command(&format!("{command} -t 60")).spawn());
    let [errors @ .., wrong] = children.map(|child| Run::of(child.unwrap()));
    for run in errors {
        run.fails("bad: line 1");
    }
    wrong.not_verified();
}

#[test]
fn a_reader_that_comes_after_the_verdict_still_sees_the_end_of_its_fifo() {
    let sandbox = Sandbox::with_case("wrong-rat");
    sandbox.fifos("fifo");
    let script =
        "\"$0\" f.cnf p.drat -L fifo | { grep -q -m 1 '^s ' && \"$0\" check f.cnf fifo -t 20; }";
    sandbox.shell(script).not_verified();
}

#[test]
fn an_input_is_not_written_by_way_of_standard_output() {
    let sandbox = Sandbox::with_case("paper-rat");
    sandbox.run("f.cnf p.drat -L p.lrat").verified();
    let contents = || ["f.cnf", "p.drat", "p.lrat"].map(|name| sandbox.read(name));
    let before = contents();
    for line in [
        "f.cnf p.drat -L - >>p.drat",
        "verify f.cnf p.drat -c /dev/stdout >>f.cnf",
        "f.cnf -l - <p.drat >>p.drat",
        "f.cnf p.drat -L /dev/fd/3 3>>p.drat",
        "convert p.lrat - --to lrat >>p.lrat",
    ] {
        let run = sandbox.shell(&format!("\"$0\" {line}"));
        run.fails("it is an input of this run");
        assert_eq!(contents(), before, "{line}");
    }
}

#[test]
fn a_limit_puts_no_line_among_an_output_on_standard_output() {
    let sandbox = Sandbox::with_case("paper-rat");
    for command in [
        "f.cnf p.drat -L -",
        "verify f.cnf p.drat -c /dev/stdout",
        "convert p.drat - --to drat",
    ] {
        for limit in ["-t 0", "--memory-limit 1K", "-t 0 --json"] {
            let run = sandbox.run(&format!("{command} {limit}"));
            assert_eq!(run.exits(3).stdout, "", "{run}");
            assert!(run.stderr.contains("limit of"), "{run}");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_proof_is_kept_unless_its_outputs_and_its_verdict_are_written() {
    let sandbox = Sandbox::with_case("paper-rat");
    for form in FORMS {
        for (rest, message) in [
            ("-L - >&-", "cannot write standard output"),
            ("-L /dev/stdout >&-", "cannot write /dev/stdout"),
            ("-L - >/dev/full", "cannot write standard output"),
            (">/dev/full", "cannot write standard output"),
            ("--json >/dev/full", "cannot write standard output"),
            (">&-", "cannot write standard output"),
            ("-L - >/dev/null 2>/dev/full", ""),
            ("-L - >/dev/null 2>&-", ""),
        ] {
            let run = sandbox.shell(&format!("\"$0\" {form} f.cnf p.drat -D {rest}"));
            run.fails(message);
            assert!(sandbox.path("p.drat").exists(), "{run}");
        }
    }
}

#[test]
fn a_proof_is_deleted_though_the_report_is_discarded_or_its_reader_leaves() {
    for rest in [">/dev/null", ">log", "-L - >out 2>log"] {
        let sandbox = Sandbox::with_case("paper-rat");
        let script = format!("\"$0\" f.cnf p.drat -D -c core {rest}");
        sandbox.shell(&script).exits(0);
        assert!(!sandbox.path("p.drat").exists() && sandbox.path("core").exists());
    }
    let sandbox = Sandbox::with_case("paper-rat");
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = sandbox.command("f.cnf p.drat -D -L out");
    command.stdout(writer).run().exits(0);
    assert_eq!(sandbox.listing(), ["f.cnf", "out"]);
}

#[test]
fn a_closed_standard_output_fails_an_output_but_not_a_report() {
    let sandbox = Sandbox::with_case("paper-rat");
    sandbox.shell("\"$0\" f.cnf p.drat >&-").exits(0);
    for command in ["f.cnf p.drat -L -", "convert p.drat - --to drat"] {
        let run = sandbox.shell(&format!("\"$0\" {command} >&-"));
        run.fails("cannot write standard output: it is closed");
    }
}
