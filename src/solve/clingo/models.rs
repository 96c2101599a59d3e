//! The answers of clingo to a program that it grounds itself.

use std::fmt;

use super::transcript::Transcript;
use crate::solve::process::split_atoms;
use crate::solve::{Budget, SolveError};

/// An answer set, as clingo shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Model {
    /// The shown atoms and terms as clingo prints them, sorted as text.
    pub shown: Vec<String>,
    /// The costs, highest priority first. There are none without optimisation.
    pub costs: Vec<i64>,
    /// Whether it is proven that no answer set of its search costs less. If not, an error or another search follows.
    pub is_optimal: bool,
}

/// A lazy search. It ends after its first error, and dropping it stops the solver.
///
/// If an optimisation is stopped early, it yields the best answer set so far, and then the error.
pub struct Models<'a> {
    transcript: Option<Transcript<'a>>,
    has_costs: bool,
    remaining: usize,
    /// The costs of the last answer, and that answer while a better one may follow.
    last_costs: Vec<i64>,
    best: Option<Model>,
    /// The search that the last answer came from.
    call: usize,
    /// An answer that was read while the best of an earlier search was still to be yielded.
    waiting: Option<String>,
    error: Option<SolveError>,
    is_complete: bool,
}

impl<'a> Models<'a> {
    pub(super) fn new(transcript: Transcript<'a>, has_costs: bool, budget: &Budget) -> Self {
        let remaining = budget.max_answer_sets().unwrap_or(usize::MAX);
        let transcript = (remaining > 0).then_some(transcript);
        Self {
            transcript,
            has_costs,
            remaining,
            last_costs: Vec::new(),
            best: None,
            call: 0,
            waiting: None,
            error: None,
            is_complete: false,
        }
    }

    /// Whether the iterator has ended with proof that there is no further (optimal) answer set.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// clasp prints ever better answers, and then every optimal one: those repeat the last costs.
    fn advance(&mut self, transcript: &mut Transcript<'_>) -> Result<Option<Model>, SolveError> {
        while let Some(line) =
            self.waiting.take().map_or_else(|| transcript.next_answer(), |line| Ok(Some(line)))?
        {
            // Costs of different searches have nothing to do with each other.
            if std::mem::replace(&mut self.call, transcript.calls) != transcript.calls {
                self.last_costs.clear();
                if self.best.is_some() {
                    (self.waiting, self.remaining) = (Some(line), self.remaining - 1);
                    return Ok(self.best.take());
                }
            }
            let mut shown: Vec<_> = split_atoms(&line, ' ').map(str::to_owned).collect();
            shown.sort_unstable();
            let costs = if self.has_costs { transcript.costs()? } else { Vec::new() };
            let is_optimal = costs.is_empty() || costs == self.last_costs;
            self.last_costs.clone_from(&costs);
            self.best = Some(Model { shown, costs, is_optimal });
            if is_optimal && self.remaining > 0 {
                self.remaining -= 1;
                return Ok(self.best.take());
            }
            self.best.take_if(|_| self.remaining == 0);
        }
        transcript.confirm(self.remaining > 0)?;
        if self.best.is_some() && !transcript.has_optimum {
            return Err(transcript.failure("it ended without proving that its answer is optimal"));
        }
        self.is_complete = self.remaining > 0;
        Ok(None)
    }
}

impl Iterator for Models<'_> {
    type Item = Result<Model, SolveError>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(mut transcript) = self.transcript.take() {
            match self.advance(&mut transcript) {
                Ok(Some(model)) => {
                    self.transcript = Some(transcript);
                    return Some(Ok(model));
                }
                Ok(None) => self.best.iter_mut().for_each(|best| best.is_optimal = true),
                Err(error) => self.error = Some(error),
            }
        }
        self.best.take().map(Ok).or_else(|| self.error.take().map(Err))
    }
}

impl std::iter::FusedIterator for Models<'_> {}

impl fmt::Debug for Models<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Models").field("is_complete", &self.is_complete).finish_non_exhaustive()
    }
}
