//! z3 as a child process.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use super::process::Process;
use super::{Budget, SolveError};

const MEGABYTES: usize = 2048;
const MOST_INTEGERS: usize = 12;
const LONGEST_LINE: u64 = 1 << 24;

pub(crate) enum Satisfiability {
    Unsatisfiable,
    /// z3 found a model, which holds these integers, or it gave up.
    Possible(Vec<i32>),
    OutOfTime,
}

/// The `z3` at a path, or else on `PATH`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Z3(pub(crate) Option<PathBuf>);

impl Z3 {
    /// Runs `script`, which ends in its one `(check-sat)`. z3 may overrun its own time-out, so it is killed instead.
    pub(crate) fn check(
        &self,
        script: String,
        patience: Duration,
        budget: &Budget,
    ) -> Result<Satisfiability, SolveError> {
        // Its own limit ends a z3 whose parent was killed.
        let limits = [format!("-T:{}", patience.as_secs() + 2), format!("-memory:{MEGABYTES}")];
        let arguments = ["-smt2", "-in", "-model"].map(String::from).into_iter().chain(limits);
        let path = self.0.clone().unwrap_or_else(|| "z3".into());
        let commands = [[path.into()].into_iter().chain(arguments.map(OsString::from)).collect()];
        let process = Process::start_reading(
            &commands,
            script.into_bytes(),
            LONGEST_LINE,
            &budget.within(patience),
        );
        match process.and_then(answer) {
            Err(SolveError::TimedOut) => budget.check().map(|()| Satisfiability::OutOfTime),
            answer => answer,
        }
    }
}

/// Only a lone `unsat` from a z3 that ends in order counts: after an error, z3 goes on without that command.
fn answer(mut process: Process) -> Result<Satisfiability, SolveError> {
    let first = process.next_line()?.unwrap_or_default();
    let (mut integers, mut has_more) = (Vec::new(), false);
    while let Some(line) = process.next_line()? {
        has_more = true;
        for number in integers_in(&line) {
            if integers.len() < MOST_INTEGERS && !integers.contains(&number) {
                integers.push(number);
            }
        }
    }
    let (status, error_output) = process.finish()?;
    match first.as_str() {
        "unsat" if status.success() && !has_more => Ok(Satisfiability::Unsatisfiable),
        "sat" | "unknown" if status.success() => Ok(Satisfiability::Possible(integers)),
        "timeout" => Ok(Satisfiability::OutOfTime),
        _ if error_output.contains("out of memory") || first.contains("out of memory") => {
            Ok(Satisfiability::Possible(Vec::new()))
        }
        _ => Err(process.ended_early(status, format!("{first:.200}\n{error_output}").trim())),
    }
}

fn integers_in(line: &str) -> Vec<i32> {
    let signed = line.replace("(- ", "(-");
    signed.split([' ', '(', ')']).filter_map(|token| token.parse().ok()).collect()
}
