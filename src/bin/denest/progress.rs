//! A spinner for long work, on a terminal only.

use std::io::{self, IsTerminal};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner shows nothing.
const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// There is one terminal, and every message must step around the spinner.
static SPINNER: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn spinner() -> MutexGuard<'static, Option<ProgressBar>> {
    SPINNER.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Shows `activity` while `work` runs, once that has taken a while.
pub(crate) fn during<T>(activity: &str, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})");
    let bar = ProgressBar::hidden()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
        .with_message(activity.to_owned());
    *spinner() = Some(bar.clone());
    let (start, ticking) = (Instant::now(), bar.clone());
    _ = thread::Builder::new().spawn(move || {
        loop {
            thread::sleep(TICK);
            let _one_at_a_time = spinner();
            if ticking.is_finished() {
                return;
            }
            if start.elapsed() >= DELAY && ticking.is_hidden() {
                ticking.set_draw_target(ProgressDrawTarget::stderr());
            }
            ticking.tick();
        }
    });
    let result = work();
    let mut current = spinner();
    bar.finish_and_clear();
    *current = None;
    result
}

/// Changes what the spinner says.
pub(crate) fn say(activity: &str) {
    if let Some(bar) = &*spinner() {
        bar.set_message(activity.to_owned());
    }
}

/// Hides the spinner while `print` writes to the terminal.
pub(crate) fn suspend<T>(print: impl FnOnce() -> T) -> T {
    match &*spinner() {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}
