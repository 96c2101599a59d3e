//! Why a search ended without an answer.

use crate::emit::EmitError;

/// Why a search did not start or did not finish. None of these means "no answer set".
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The time limit of the [`Budget`](super::Budget) ran out.
    #[error("the time limit ran out")]
    TimedOut,
    /// The interrupt flag of the [`Budget`](super::Budget) was raised.
    #[error("the search was interrupted")]
    Interrupted,
    /// The program could not be written for the solver.
    #[error(transparent)]
    Emit(#[from] EmitError),
    /// An argument for the solver would change what its output means.
    #[error("the solver argument `{argument}` is refused: {reason}")]
    #[non_exhaustive]
    Argument {
        /// The argument.
        argument: String,
        /// What it would do.
        reason: &'static str,
    },
    /// The solver could not be started.
    #[error("cannot start {solver}: {reason}")]
    #[non_exhaustive]
    Unavailable {
        /// The command, or the commands, that were tried.
        solver: String,
        /// What went wrong.
        reason: String,
    },
    /// The solver crashed, stopped early, or printed what cannot be read.
    #[error("{solver} failed: {reason}")]
    #[non_exhaustive]
    Failed {
        /// The solver.
        solver: String,
        /// What went wrong, with the end of the solver's own error output.
        reason: String,
    },
}

impl SolveError {
    /// A [`Failed`](Self::Failed) error, for your own [`Solver`](super::Solver).
    pub fn failed(solver: impl Into<String>, reason: impl Into<String>) -> Self {
        Self::Failed { solver: solver.into(), reason: reason.into() }
    }
}
