//! When to stop searching.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::SolveError;

/// When a search stops early. A new budget never does.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    answer_sets: Option<usize>,
    deadline: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
}

impl Budget {
    /// No limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops after `count` answer sets.
    #[must_use]
    pub fn at_most(self, count: usize) -> Self {
        Self { answer_sets: Some(count), ..self }
    }

    /// Stops once `limit` has passed, counted from this call.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(limit), ..self }
    }

    /// The same, but for no longer than `limit` from now.
    pub(crate) fn within(&self, limit: Duration) -> Self {
        let deadlines = self.deadline.into_iter().chain(Instant::now().checked_add(limit));
        Self { deadline: deadlines.min(), ..self.clone() }
    }

    /// Stops once `flag` is set, by another thread or a signal handler.
    #[must_use]
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// The count given to [`Self::at_most`].
    pub fn max_answer_sets(&self) -> Option<usize> {
        self.answer_sets
    }

    /// What a [`Solver`](super::Solver) polls.
    ///
    /// # Errors
    ///
    /// [`SolveError::Interrupted`] or [`SolveError::TimedOut`], once the search must stop.
    pub fn check(&self) -> Result<(), SolveError> {
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(SolveError::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(SolveError::TimedOut)
        } else {
            Ok(())
        }
    }
}
