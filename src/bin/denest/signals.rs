//! Putting off a signal until a solver is stopped or a temporary file is removed.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use super::report;

const ENDINGS: &[i32] = &[
    SIGINT,
    SIGTERM,
    #[cfg(unix)]
    signal_hook::consts::SIGHUP,
];

/// Whether the parent asked to ignore `signal`, as `nohup` does. Only Linux tells without `unsafe`.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status
        .lines()
        .find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

/// Runs `work` with a flag that a signal raises, and then dies of that signal, if one came.
///
/// A second signal ends the process at once.
pub(crate) fn deferred<T>(work: impl FnOnce(&Arc<AtomicBool>) -> T) -> T {
    let (raised, received) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicUsize::new(0)));
    for signal in ENDINGS.iter().copied().filter(|&signal| !is_ignored(signal)) {
        // Without a handler the signal still ends the process, only less tidily.
        _ = flag::register_conditional_default(signal, Arc::clone(&raised))
            .and_then(|_| flag::register_usize(signal, Arc::clone(&received), signal as usize))
            .and_then(|_| flag::register(signal, Arc::clone(&raised)));
    }
    let result = work(&raised);
    if raised.swap(true, Ordering::SeqCst) {
        report::error("interrupted by a signal before the work was done", &[]);
        _ = low_level::emulate_default_handler(received.load(Ordering::SeqCst) as i32);
    }
    result
}
