//! The built-in solver.

use super::enumeration::Enumeration;
use super::{AnswerSets, Budget, SolveError, Solver};
use crate::ir::{AtomSet, Disjunctive};

/// A solver in pure Rust, over the SAT solver batsat. It handles head cycles.
///
/// It is meant for tests and modest programs. Give large or hard ones to [`Clingo`](super::Clingo).
#[derive(Clone, Copy, Debug, Default)]
pub struct Builtin;

impl Solver for Builtin {
    fn solve<'a>(
        &self,
        program: Disjunctive<'a>,
        budget: &Budget,
    ) -> Result<AnswerSets<'a>, SolveError> {
        let (cx, program) = (program.context(), program.program());
        let mut search = Enumeration::new(cx, program, budget);
        let shown = move |mut atoms: AtomSet| {
            atoms.retain(|&atom| program.shows(cx, atom));
            atoms
        };
        let answer_sets = std::iter::from_fn(move || search.next().transpose());
        Ok(AnswerSets::new(answer_sets.map(move |atoms| atoms.map(shown)), budget))
    }
}
