//! Files as people save them, and files that denest writes.

use std::collections::BTreeSet;
use std::fs;
use std::process::{Command, Stdio};

use crate::scale::workloads::{bulk, cnf_body, dnf_head};
use crate::support::{DENEST, assert_refused, denest};

const CLEAN: &str = "% A comment.\np(\"é\") | (b & c) :- not d.\n{d}.\n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_output() {
    let (expected, marked) = (denest(&["translate"], CLEAN), format!("\u{feff}{CLEAN}"));
    assert!(expected.stdout.contains("p(\"é\")"));
    for (name, bytes) in [
        ("byte-order mark", marked.clone().into_bytes()),
        ("joined files with marks", marked.repeat(2).into_bytes()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE, no mark", utf16(CLEAN, u16::to_le_bytes)),
        ("UTF-16BE, no mark", utf16(CLEAN, u16::to_be_bytes)),
        ("CRLF", CLEAN.replace('\n', "\r\n").into_bytes()),
        ("CR", CLEAN.replace('\n', "\r").into_bytes()),
        ("tabs", CLEAN.replace(' ', "\t").into_bytes()),
        ("no-break spaces", CLEAN.replace(' ', "\u{a0}").into_bytes()),
        ("no final newline", CLEAN.trim_end().into()),
        ("DOS end of file", format!("{CLEAN}\x1a").into_bytes()),
    ] {
        assert_eq!(denest(&["translate"], bytes), expected, "{name}");
    }
    let legacy =
        denest(&["translate"], CLEAN.chars().map(|character| character as u8).collect::<Vec<_>>());
    assert_eq!(legacy.stdout, expected.stdout);
    assert!(legacy.stderr.contains("<stdin>:2 is not UTF-8, so the file is read as Windows-1252"));
}

#[test]
fn one_legacy_byte_leaves_the_rest_as_it_is() {
    let run =
        denest(&["translate", "--no-show"], ["p(\"é\"). % caf".as_bytes(), b"\xe9\n"].concat());
    assert_eq!(run.stdout, "p(\"é\").\n");
}

#[test]
fn hopeless_input_gets_a_short_refusal() {
    let mut rng = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..1 << 20).map(|_| rng.u8(..)).collect();
    let without_nul: Vec<u8> = noise.iter().map(|&byte| byte.max(1)).collect();
    for binary in [noise, without_nul, vec![0; 1 << 20]] {
        assert_refused(&denest(&["translate"], binary), &["binary"]);
    }
    assert_refused(&denest(&["translate"], b"\xff\xfe\0\0a\0\0\0"), &["UTF-32"]);
    assert_refused(
        &denest(&["translate"], "(".repeat(2_000_000)),
        &["<stdin>:1:2000001", "never closed"],
    );
    assert_refused(
        &denest(&["translate"], "p".to_owned() + &"(".repeat(2_000_000)),
        &["term nesting"],
    );
    for workload in [dnf_head(200, 0), cnf_body(200, 0)] {
        let run = denest(&["translate", "--pipeline", "distributive"], workload.nested);
        assert_refused(&run, &["1.6e60 rules", "--pipeline compact", "(a(0)"]);
    }
}

#[test]
fn files_translated_apart_give_the_rules_of_both_together() {
    let (first, second) = (bulk(30, 1).nested, bulk(30, 2).nested + "a :- (p(1) <-> not p(2)).");
    for pipeline in ["paper", "compact", "distributive"] {
        let lines = |text: &str| {
            let run = denest(&["translate", "--pipeline", pipeline], text);
            run.stdout.lines().map(str::to_owned).collect::<BTreeSet<_>>()
        };
        let together = lines(&[&*second, &first].concat());
        assert!(together.len() > 200 && together == &lines(&first) | &lines(&second), "{pipeline}");
    }
}

#[test]
fn output_is_the_same_on_every_run() {
    let text = bulk(300, 1).nested;
    for arguments in
        [["translate", "--to=clingo"], ["translate", "--to=aspif"], ["translate", "--to=dot"]]
    {
        assert_eq!(denest(&arguments, &text), denest(&arguments, &text));
    }
    let choices = "{a; b; c; d}. e | f :- a.";
    assert_eq!(denest(&["solve", "-n0"], choices), denest(&["solve", "-n0"], choices));
}

#[test]
fn a_failed_run_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.lp");
    fs::write(&path, "old").unwrap();
    let arguments = ["translate", "--to", "dlv", "-o", path.to_str().unwrap()];
    for bad in ["p(X).", "p(-1)."] {
        assert_eq!(denest(&arguments, bad).status, Some(2));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    }
    assert_eq!(denest(&arguments, "a | b.").stdout, "");
    assert_eq!(fs::read_to_string(&path).unwrap(), "a v b.\n");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    assert_refused(
        &denest(&["translate", "-o", path.join("below").to_str().unwrap()], "a."),
        &["cannot write"],
    );
}

#[test]
#[cfg(unix)]
fn a_write_that_fails_halfway_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("out.lp"), "old").unwrap();
    let mut limited = Command::new("sh");
    limited.current_dir(&folder).args([
        "-c",
        "trap '' XFSZ; ulimit -f 8; exec \"$0\" translate -o out.lp",
        DENEST,
    ]);
    assert_refused(
        &crate::support::run(&mut limited, bulk(1000, 1).nested),
        &["cannot write out.lp"],
    );
    assert_eq!(fs::read_to_string(folder.path().join("out.lp")).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
#[cfg(unix)]
fn replacing_a_file_keeps_its_link_and_its_mode() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("file", &link).unwrap();
    denest(&["translate", "--no-show", "-o", link.to_str().unwrap()], "a.");
    assert!(link.is_symlink() && fs::read_to_string(&file).unwrap() == "a.\n");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "{a; b}.").unwrap();
    let path = file.path().to_str().unwrap();
    for arguments in
        [&["translate", path][..], &["solve", "-n0", path], &["passes"], &["completions", "bash"]]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Command::new(DENEST)
            .args(arguments)
            .stdin(Stdio::null())
            .stdout(writer)
            .output()
            .unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &[][..]), "{arguments:?}");
    }
}
