//! The speed and memory targets of the whole `denest translate` process, as ratios taken in one run.
//!
//! It needs clingo from PyPI, `wc` and GNU `time`. Rounds are interleaved, and medians are compared.

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use support::timing::{medians, peak_memory, seconds};
use support::workloads::bulk;
use support::{Outcome, clingo};

const DENEST: &str = env!("CARGO_BIN_EXE_denest");

fn main() -> Outcome {
    if !support::is_benchmarking() {
        return Ok(());
    }
    println!("{}", support::clingo_version()?);
    let folder = tempfile::tempdir()?;
    let [paper, small, large] = [("paper", 5_000), ("compact", 20_000), ("compact", 200_000)]
        .map(|(pipeline, rules)| Job::new(folder.path(), pipeline, rules));
    let (paper, small, large) = (paper?, small?, large?);

    let mut count_words = Command::new("wc");
    count_words.arg("-w").args([&small.input, &small.output]);
    let [paper_time, paper_grounding, small_time, small_grounding, counting, large_time] =
        medians([
            (paper.translate(), 5),
            (paper.ground(), 1),
            (small.translate(), 10),
            (small.ground(), 1),
            (count_words, 10),
            (large.translate(), 2),
        ])?;
    let (memory, input) =
        (peak_memory(&large.translate())? / 1e6, fs::metadata(&large.input)?.len() as f64 / 1e6);

    println!("| ratio | of | to | measured | target |\n|---|---|---|---|---|");
    for (name, unit, of, to, target) in [
        (
            "clingo's grounding to `paper`, bulk 5000",
            "s",
            paper_grounding,
            paper_time,
            "at least 50",
        ),
        (
            "clingo's grounding to `compact`, bulk 20000",
            "s",
            small_grounding,
            small_time,
            "at least 60",
        ),
        ("`compact` to `wc -w` over input and output", "s", small_time, counting, "aim: 1"),
        ("bulk 200000 to bulk 20000", "s", large_time, small_time, "at most 15"),
        ("peak memory to input size, bulk 200000", "MB", memory, input, "at most 12"),
    ] {
        let digits = if unit == "s" { 3 } else { 0 };
        println!(
            "| {name} | {of:.digits$} {unit} | {to:.digits$} {unit} | {:.1} | {target} |",
            of / to
        );
    }
    Ok(())
}

struct Job {
    pipeline: &'static str,
    input: PathBuf,
    output: PathBuf,
}

impl Job {
    fn new(folder: &Path, pipeline: &'static str, rules: usize) -> Outcome<Self> {
        let [input, output] = ["in", "out"].map(|end| folder.join(format!("{rules}.{end}")));
        let job = Self { pipeline, input, output };
        fs::write(&job.input, bulk(rules, 1).nested)?;
        seconds(job.translate().arg("-o").arg(&job.output))?;
        Ok(job)
    }

    fn translate(&self) -> Command {
        let mut command = Command::new(DENEST);
        command.args(["translate", "--pipeline", self.pipeline]).arg(&self.input);
        command
    }

    fn ground(&self) -> Command {
        let mut command = clingo();
        command.args(["--mode=gringo", "-Wnone"]).arg(&self.output);
        command
    }
}
