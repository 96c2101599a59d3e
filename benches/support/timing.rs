//! Timing whole processes.

use std::process::{Command, Stdio};
use std::time::Instant;

use super::Outcome;

const ROUNDS: usize = 5;

/// The wall time of `command`, with its output thrown away.
pub(crate) fn seconds(command: &mut Command) -> Outcome<f64> {
    let start = Instant::now();
    match command.stdout(Stdio::null()).status()? {
        status if status.success() => Ok(start.elapsed().as_secs_f64()),
        status => Err(format!("{command:?} failed: {status}").into()),
    }
}

/// The median time of each command, which runs the given number of times a round.
pub(crate) fn medians<const N: usize>(mut commands: [(Command, usize); N]) -> Outcome<[f64; N]> {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..ROUNDS {
        for ((command, runs), times) in commands.iter_mut().zip(&mut times) {
            for _ in 0..*runs {
                times.push(seconds(command)?);
            }
        }
    }
    Ok(times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    }))
}

/// In bytes. It needs GNU `time`.
pub(crate) fn peak_memory(command: &Command) -> Outcome<f64> {
    let mut timed = Command::new("time");
    timed.args(["-f", "%M"]).arg(command.get_program()).args(command.get_args());
    let said = String::from_utf8(timed.stdout(Stdio::null()).output()?.stderr)?;
    Ok(said.trim().parse::<f64>()? * 1024.0)
}
