//! What the benchmarks share.
#![allow(dead_code, reason = "each benchmark uses a part")]

pub(crate) mod encodings;
pub(crate) mod natural;
pub(crate) mod timing;
pub(crate) mod workloads;

use std::error::Error;
use std::process::Command;

pub(crate) type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Whether `cargo bench` started this, and not `cargo test --benches`, which builds without optimising.
pub(crate) fn is_benchmarking() -> bool {
    let is_benchmarking = std::env::args().any(|argument| argument == "--bench");
    if !is_benchmarking {
        println!("nothing is measured: run this with `cargo bench`");
    }
    is_benchmarking
}

/// clingo from PyPI.
pub(crate) fn clingo() -> Command {
    let mut command = Command::new("python3");
    command.args(["-m", "clingo"]);
    command
}

/// The first line of clingo's version, or how to get clingo.
pub(crate) fn clingo_version() -> Outcome<String> {
    let output = clingo().arg("--version").output().ok().filter(|output| output.status.success());
    let output = output.ok_or("this benchmark needs `pip install 'clingo>=5.8,<6'`")?;
    Ok(String::from_utf8(output.stdout)?.lines().next().unwrap_or_default().to_owned())
}
