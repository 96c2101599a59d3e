//! Why a check did not say yes.

use std::fmt;

use super::passes::counterexample::Counterexample;
use crate::ir::IrError;
use crate::pipeline::PassError;
use crate::semantics::SemanticsError;
use crate::solve::SolveError;

/// Why a check did not say yes.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError {
    /// The check says no.
    #[error(transparent)]
    Refuted(Box<Counterexample>),
    /// The pass refused the program, or a program is foreign.
    #[error(transparent)]
    Pass(#[from] PassError),
    /// The budget ran out before the check was decided.
    #[error(transparent)]
    Solve(#[from] SolveError),
    /// Brute force or the instantiator refused the program.
    #[error(transparent)]
    Semantics(#[from] SemanticsError),
    /// The pass changed fewer random programs than were demanded, so the check says little.
    #[error(
        "the pass changed {changed} of the programs that were judged, and {demanded} were demanded"
    )]
    #[non_exhaustive]
    TooFewChanged {
        /// How many it changed.
        changed: usize,
        /// How many it should have.
        demanded: usize,
    },
    /// A program that was given as a seed cannot be read.
    #[error("a seed cannot be read: {0}")]
    UnreadableSeed(String),
    /// A signature that was given as an input or an output occurs in neither program.
    #[error("neither program has the predicate `{0}`")]
    UnknownPredicate(String),
    /// The program that should give the instances has no answer set.
    #[error("the program that generates the instances has no answer set")]
    NoInstances,
    /// There are only so many instances, and none meets the assumptions.
    #[error("no instance meets the assumptions")]
    UnmetAssumptions,
    /// The assumptions read a predicate that the programs derive.
    #[error("the assumptions read `{0}`, which is no input; define it beside them")]
    AssumedPredicate(String),
}

impl VerifyError {
    /// The counterexample, if the check says no.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        match self {
            Self::Refuted(counterexample) => Some(counterexample),
            _ => None,
        }
    }
}

impl From<IrError> for VerifyError {
    fn from(error: IrError) -> Self {
        Self::Pass(error.into())
    }
}

/// Prints the message, so that `unwrap` and `?` in a test show a counterexample ready to paste.
impl fmt::Debug for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}
