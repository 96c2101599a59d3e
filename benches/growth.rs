//! How the time of `solve`, `equiv` and `verify` grows with ten times the work, on easy input.

mod support;

use std::fs;
use std::process::Command;

use support::Outcome;
use support::timing::medians;
use support::workloads::cnf_body;

type Files = fn(usize) -> Vec<String>;

fn atoms(count: usize, separator: &str) -> String {
    (0..count).map(|number| format!("p({number})")).collect::<Vec<_>>().join(separator)
}

fn one_rule_and_many(count: usize) -> Vec<String> {
    vec![format!("h :- {}.", atoms(count, " | ")), format!("h :- {}.", atoms(count, ". h :- "))]
}

fn choice(count: usize) -> Vec<String> {
    vec![format!("{{{}}}.", atoms(count, "; "))]
}

const JOBS: [(&str, &str, usize, Files); 5] = [
    ("equiv --strong", "one wide `\\|` and its N rules", 2_000, one_rule_and_many),
    ("solve", "one body of N disjunctions", 20_000, |count| vec![cnf_body(count, 0).nested]),
    ("solve -n0", "a choice, up to N answer sets", 13_000, |_| choice(17)),
    ("verify", "one choice over N atoms", 200, choice),
    ("solve", "a chain of N `<->`", 50, |count| vec![atoms(count, " <-> ") + "."]),
];

fn main() -> Outcome {
    if !support::is_benchmarking() {
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    println!("| command | input | N | time (s) | at 10 N (s) | ratio |\n|---|---|--:|--:|--:|--:|");
    for (arguments, input, size, files) in JOBS {
        let command = |size: usize| -> Outcome<_> {
            let mut command = Command::new(env!("CARGO_BIN_EXE_denest"));
            command.args(arguments.replace("-n0", &format!("-n{size}")).split(' '));
            for (number, text) in files(size).iter().enumerate() {
                let path = folder.path().join(format!("{size}-{number}.lp"));
                fs::write(&path, text)?;
                command.arg(path);
            }
            command.stderr(std::process::Stdio::null());
            Ok((command, 1))
        };
        let [small, large] = medians([command(size)?, command(10 * size)?])?;
        println!(
            "| `{arguments}` | {input} | {size} | {small:.3} | {large:.3} | {:.1} |",
            large / small
        );
    }
    Ok(())
}
