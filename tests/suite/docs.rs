//! Runs the code blocks of the README and of `docs`.
//!
//! | block | how it is run |
//! |---|---|
//! | `prolog` | saved under the name in its first line, `% NAME`, for a later command to use |
//! | `console` | here: each `$` line runs in `sh`, and must print the lines below it |
//! | `rust` | as a doctest |
//! | `rust,ignore` | by `.ci/embedding`, since it needs libclingo |
//! | `sh`, `toml` | by `.ci/run` and `.ci/package` |
//! | `python`, `shell` | by the tests of the Python package |
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{DENEST, run};

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|end| end == "md"))
        .chain([root.join("README.md")])
        .collect()
}

/// Runs the `console` blocks that need clingo, or those that do not, and counts their commands.
fn run_blocks(page: &Path, with_clingo: bool) -> usize {
    let (text, folder) = (fs::read_to_string(page).unwrap(), tempfile::tempdir().unwrap());
    let path = format!(
        "{}:{}",
        Path::new(DENEST).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut commands = 0;
    for block in text.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("prolog", program) => {
                let name = program.lines().next().unwrap().strip_prefix("% ").unwrap();
                assert!(text.matches(name).count() > 1, "no command uses {name}");
                fs::write(folder.path().join(name), program).unwrap();
            }
            ("console", session)
                if with_clingo
                    == (session.contains("-m clingo")
                        || session.contains("--solver clingo")
                        || session.contains("# runs clingo")) =>
            {
                for step in format!("\n{session}").split("\n$ ").skip(1) {
                    let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
                    let script = format!("exec 2>&1; {command}");
                    let run = run(
                        Command::new("sh")
                            .args(["-c", &script])
                            .current_dir(&folder)
                            .env("PATH", &path),
                        "",
                    );
                    assert_eq!(
                        run.stdout.trim_end(),
                        expected.trim_end(),
                        "{}: {command}",
                        page.display()
                    );
                    commands += 1;
                }
            }
            ("rust", _) => {
                let name = page.file_name().unwrap().to_str().unwrap();
                assert!(include_str!("../../src/lib.rs").contains(name), "{name} is no doctest");
            }
            ("rust,ignore" | "console" | "sh" | "toml" | "python" | "shell", _) => {}
            (kind, _) => panic!("{}: nothing runs a `{kind}` block", page.display()),
        }
    }
    commands
}

#[test]
fn commands_print_what_the_manual_says() {
    assert!(pages().iter().map(|page| run_blocks(page, false)).sum::<usize>() >= 15);
}

#[test]
#[ignore = "needs clingo 5.8"]
fn commands_with_clingo_print_what_the_manual_says() {
    assert!(pages().iter().map(|page| run_blocks(page, true)).sum::<usize>() >= 2);
}

#[test]
fn links_between_pages_lead_somewhere() {
    for page in pages() {
        for link in fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            assert!(
                target.starts_with("https://")
                    || page.with_file_name(target).exists()
                    || target.is_empty(),
                "{target}"
            );
        }
    }
}
