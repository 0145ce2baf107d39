//! However a formula or a proof is saved or delivered, the verdict is the same.

mod support;

use std::ffi::OsStr;
use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::process::Stdio;

use support::{FORMS, Run, Runnable, Sandbox, wait_until};

const SUFFIXES: [&str; 6] = ["gz", "xz", "lzma", "zst", "bz2", "lz4"];

fn compress(suffix: &str, plain: &[u8]) -> Vec<u8> {
    fn fed<W: Write>(mut encoder: W, plain: &[u8]) -> W {
        encoder.write_all(plain).unwrap();
        encoder
    }
    let sink = Vec::new();
    match suffix {
        "gz" => fed(flate2::write::GzEncoder::new(sink, <_>::default()), plain).finish(),
        "xz" => liblzma::encode_all(plain, 1),
        "lzma" => {
            let options = liblzma::stream::LzmaOptions::new_preset(1).unwrap();
            let stream = liblzma::stream::Stream::new_lzma_encoder(&options).unwrap();
            fed(liblzma::write::XzEncoder::new_stream(sink, stream), plain).finish()
        }
        "zst" => zstd::encode_all(plain, 1),
        "bz2" => fed(bzip2::write::BzEncoder::new(sink, <_>::default()), plain).finish(),
        _ => Ok(fed(lz4_flex::frame::FrameEncoder::new(sink), plain)
            .finish()
            .unwrap()),
    }
    .unwrap()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    let marked = format!("\u{feff}{text}");
    marked.encode_utf16().flat_map(unit).collect()
}

/// Rewrites the formula and both proofs of a sandbox, and expects each command to verify them.
fn verifies_when_saved(sandbox: Sandbox, save: impl Fn(Vec<u8>) -> Vec<u8>) {
    sandbox.run("f.cnf p.drat -L p.lrat").verified();
    for name in ["f.cnf", "p.drat", "p.lrat"] {
        sandbox.write(name, save(sandbox.read(name)));
    }
    for command in ["f.cnf p.drat", "verify f.cnf p.drat", "check f.cnf p.lrat"] {
        sandbox.run(command).verified().never_says("WARNING");
    }
}

#[test]
fn compression_is_known_by_content_even_in_several_members() {
    for suffix in SUFFIXES {
        verifies_when_saved(Sandbox::with_example(), |plain| {
            let (front, back) = plain.split_at(plain.len() / 2);
            [compress(suffix, front), compress(suffix, back)].concat()
        });
    }
}

#[test]
fn padding_and_skippable_frames_change_nothing() {
    let skippable = b"\x50\x2a\x4d\x18\x02\0\0\0ab";
    for (before, suffix, after) in [
        (&b""[..], "gz", &[0; 511][..]),
        (b"", "bz2", &[0; 511]),
        (skippable, "lz4", skippable),
        (skippable, "zst", skippable),
    ] {
        verifies_when_saved(Sandbox::with_case("paper-rat"), |plain| {
            [before, &compress(suffix, &plain), after].concat()
        });
    }
}

/// The header of a file in a tar archive, with only its name, its size and its checksum.
fn tar(content: &[u8]) -> Vec<u8> {
    let mut header = [0; 512];
    header[..5].copy_from_slice(b"c.cnf");
    header[124..135].copy_from_slice(format!("{:011o}", content.len()).as_bytes());
    header[148..156].fill(b' ');
    let sum: u32 = header.iter().copied().map(u32::from).sum();
    header[148..155].copy_from_slice(format!("{sum:06o}\0").as_bytes());
    [&header, content].concat()
}

#[test]
fn an_archive_is_named_as_such_also_inside_a_compressed_file() {
    let sandbox = Sandbox::with_case("paper-rat");
    let formula = sandbox.read("f.cnf");
    let after = |magic: &[u8]| [magic, &formula].concat();
    for (archive, kind) in [
        (tar(&formula), "a tar archive"),
        (after(b"PK\x03\x04"), "a zip archive"),
        (after(b"7z\xbc\xaf\x27\x1c"), "a 7z archive"),
        (after(b"Rar!\x1a\x07"), "a rar archive"),
        (after(b"LZIP\x01"), "compressed with lzip"),
        (after(b"\x1f\x9d"), "compressed with compress"),
    ] {
        let compressed = SUFFIXES.map(|suffix| compress(suffix, &archive));
        for stored in compressed.iter().chain([&archive]) {
            sandbox.write("packed", stored);
            for command in ["packed p.drat", "verify f.cnf packed", "check f.cnf packed"] {
                let message = format!("cannot read packed: it is {kind}");
                sandbox.run(command).fails(&message);
            }
        }
    }
    sandbox.write("packed", compress("xz", &compress("gz", &formula)));
    sandbox.run("packed p.drat").fails("compressed twice");
}

#[test]
fn damage_after_a_compressed_refutation_is_a_warning_and_before_it_an_error() {
    let sandbox = Sandbox::with_example();
    sandbox.run("f.cnf p.drat -L p.lrat").verified();
    for suffix in SUFFIXES {
        for (name, commands) in [("p.drat", &FORMS[..]), ("p.lrat", &["check"])] {
            let whole = sandbox.read(name);
            let damaged = |plain| [&compress(suffix, plain)[..], &[0xaa; 20]].concat();
            sandbox.write("late", damaged(&whole));
            sandbox.write("early", damaged(&whole[..whole.len() / 2]));
            for command in commands {
                let late = sandbox.run(&format!("{command} f.cnf late"));
                if *command != "check" {
                    late.says("WARNING").says("data is damaged");
                }
                late.verified();
                let early = sandbox.run(&format!("{command} f.cnf early"));
                early.fails("cannot read early: ").fails("data is damaged");
            }
        }
    }
}

#[test]
fn a_plain_file_with_a_compressed_name_is_read_as_plain() {
    let sandbox = Sandbox::with_case("paper-rat");
    sandbox.write("f.cnf.gz", sandbox.read("f.cnf"));
    sandbox.run("f.cnf.gz p.drat").verified();
}

#[test]
fn marks_line_ends_and_accents_change_nothing() {
    type Save = fn(&str) -> Vec<u8>;
    fn commented(text: &str) -> String {
        format!("c d\u{e9}j\u{e0} vu \u{1f426}\n{text}")
    }
    let ways: [Save; 8] = [
        |text| format!("\u{feff}{}", commented(text)).into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.trim_end().into(),
        |text| [b"c d\xe9j\xe0 vu\n", text.as_bytes()].concat(),
        |text| utf16(&commented(text), u16::to_le_bytes),
        |text| utf16(&commented(text), u16::to_be_bytes),
        |text| compress("gz", &utf16(text, u16::to_le_bytes)),
    ];
    for save in ways {
        verifies_when_saved(Sandbox::with_case("paper-rat"), |bytes| {
            save(str::from_utf8(&bytes).unwrap())
        });
    }
}

#[test]
fn a_second_byte_order_mark_is_refused() {
    let sandbox = Sandbox::with_pair("\u{feff}\u{feff}p cnf 1 2\n1 0\n-1 0\n", "0\n");
    for command in ["f.cnf p.drat", "check f.cnf /dev/null"] {
        sandbox.run(command).fails("f.cnf: line 1");
    }
}

#[test]
fn utf32_is_refused_by_name() {
    let sandbox = Sandbox::with_pair(b"\xff\xfe\0\0p\0\0\0", "0\n");
    sandbox
        .run("f.cnf p.drat")
        .fails("cannot read f.cnf: the text is in UTF-32");
}

#[test]
fn any_bytes_will_do_as_a_path() {
    let sandbox = Sandbox::with_case("paper-rat");
    let mut names = vec!["pr\u{e9}uve \u{4e00}.drat".as_bytes()];
    // macOS refuses a name that is not UTF-8.
    if cfg!(target_os = "linux") {
        names.push(b"pr\xe9uve");
    }
    for name in names {
        let proof = sandbox.write(OsStr::from_bytes(name), sandbox.read("p.drat"));
        let lrat = proof.with_extension("lrat");
        let mut elaborate = sandbox.command("verify f.cnf -L");
        elaborate.args([&lrat, &proof]).run().verified();
        sandbox.command("check f.cnf").arg(lrat).run().verified();
    }
}

#[test]
fn a_compressed_proof_that_is_cut_is_a_cut_proof() {
    for suffix in SUFFIXES {
        let sandbox = Sandbox::with_example();
        sandbox.run("f.cnf p.drat -L p.lrat").verified();
        for (name, commands) in [("p.drat", &FORMS[..]), ("p.lrat", &["check"])] {
            let whole = compress(suffix, &sandbox.read(name));
            let more = compress(suffix, b"");
            sandbox.write("early", &whole[..whole.len() / 2]);
            sandbox.write("late", [&whole, &more[..more.len() - 1]].concat());
            for command in commands {
                let early = sandbox.run(&format!("{command} f.cnf early"));
                early.not_verified().says("ends inside a step");
                sandbox.run(&format!("{command} f.cnf late")).verified();
            }
        }
    }
}

#[test]
fn a_utf16_proof_that_is_cut_inside_a_character_is_a_cut_proof() {
    let sandbox = Sandbox::with_case("paper-rat");
    let proof = utf16(&sandbox.text("p.drat"), u16::to_le_bytes);
    sandbox.write("p.drat", &proof[..proof.len() - 1]);
    sandbox.run("f.cnf p.drat").verified().says("cut off");
}

#[test]
fn a_compressed_formula_that_is_cut_or_damaged_is_an_error() {
    // The flaw lies past the line that ends the formula, where a reader might not look.
    let sandbox = Sandbox::with_case("satlib-trailer");
    sandbox.run("f.cnf p.drat -L p.lrat").verified();
    for suffix in SUFFIXES {
        let whole = compress(suffix, &sandbox.read("f.cnf"));
        sandbox.write("cut", &whole[..whole.len() - 1]);
        sandbox.write("damaged", [&whole[..], &[0xaa; 20]].concat());
        for (flaw, text) in [("cut", "data is cut off"), ("damaged", "data is damaged")] {
            for command in [
                format!("{flaw} p.drat"),
                format!("verify {flaw} p.drat"),
                format!("check {flaw} p.lrat"),
                format!("verify f.cnf p.drat --target {flaw}"),
            ] {
                let place = format!("cannot read {flaw}: ");
                sandbox.run(&command).fails(&place).fails(text);
            }
        }
    }
}

#[test]
fn any_one_input_can_be_standard_input() {
    let sandbox = Sandbox::with_example();
    sandbox.run("f.cnf p.drat -L p.lrat").verified();
    for (command, input) in [
        ("f.cnf", "p.drat"),
        ("f.cnf -", "p.drat"),
        ("- p.drat", "f.cnf"),
        ("verify f.cnf", "p.drat"),
        ("verify - p.drat", "f.cnf"),
        ("verify f.cnf /dev/stdin", "p.drat"),
        ("check f.cnf", "p.lrat"),
        ("check - p.lrat", "f.cnf"),
    ] {
        let plain = sandbox.read(input);
        for bytes in [compress("xz", &plain), plain] {
            sandbox.command(command).run_with_input(&bytes).verified();
        }
    }
    sandbox
        .command("verify f.cnf p.drat --target -")
        .run_with_input(b"p cnf 1 1\n1 0\n")
        .transformed();
    sandbox.run("-").fails("only one input can be standard");
}

#[test]
fn fifos_work_in_whichever_order_their_writer_opens_them() {
    let sandbox = Sandbox::with_example();
    sandbox.fifos("a b");
    // More than a pipe holds, so that the writer is stuck until we read.
    let padding = "c padding\n".repeat(20_000);
    sandbox.write("f.cnf", padding + &sandbox.text("f.cnf"));
    for form in FORMS {
        for writer in [
            "cat f.cnf >a; cat p.drat >b",
            "exec 4>b 3>a; cat f.cnf >&3; exec 3>&-; cat p.drat >&4",
        ] {
            let script = format!("({writer}) >/dev/null 2>&1 & \"$0\" {form} a b -t 60");
            sandbox.shell(&script).verified();
        }
    }
}

#[test]
fn a_piped_proof_is_parsed_as_it_arrives() {
    let sandbox = Sandbox::with_case("paper-rat");
    let mut command = sandbox.command("f.cnf -I");
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    let mut still_open = child.stdin.take().unwrap();
    still_open.write_all(b"1 0\nSegmentation fault\n").unwrap();
    wait_until("the error", || child.try_wait().unwrap().is_some());
    Run::of(child).fails("standard input: line 2: ");
}

#[test]
fn an_input_that_cannot_be_read_is_named() {
    let sandbox = Sandbox::with_case("paper-rat");
    for command in ["", "verify", "check"] {
        sandbox
            .run(&format!("{command} f.cnf absent"))
            .fails("cannot read absent: No such file");
        sandbox
            .run(&format!("{command} . /dev/null"))
            .fails("cannot read .: is a directory");
    }
}

#[test]
#[ignore = "needs gzip, xz, zstd, bzip2 and lz4"]
fn the_usual_compressors_and_we_understand_each_other() {
    let sandbox = Sandbox::with_example();
    sandbox.run("f.cnf p.drat -j 1 -L plain").verified();
    for (suffix, tool) in [
        ("gz", "gzip"),
        ("xz", "xz"),
        ("lzma", "xz -F lzma"),
        ("lzma", "xz -F lzma --lzma1=lc=0,lp=2,pb=0,dict=96KiB"),
        ("zst", "zstd"),
        ("zst", "zstd --long=30"),
        ("zst", "pzstd"),
        ("bz2", "bzip2"),
        ("lz4", "lz4"),
        ("lz4", "lz4 -l"),
        ("lz4", "lz4 -BD -B4"),
    ] {
        let script = format!(
            "{tool} -c <p.drat | \"$0\" f.cnf -j 1 -L out.{suffix} &&
             {tool} -dc <out.{suffix} | cmp - plain"
        );
        sandbox.shell(&script).verified();
    }
}

#[test]
#[ignore = "needs tar, gzip and zip"]
fn the_archives_of_the_usual_tools_are_named() {
    let sandbox = Sandbox::with_case("paper-rat");
    for (pack, kind) in [
        ("tar -cf - f.cnf", "a tar archive"),
        ("tar --format=pax -czf - f.cnf", "a tar archive"),
        ("zip -q - f.cnf", "a zip archive"),
    ] {
        let run = sandbox.shell(&format!("{pack} | \"$0\" - p.drat"));
        run.fails(kind);
    }
}
