//! What an observer of a pipeline sees.

use std::time::Duration;

use super::Pass;
use crate::ir::{Context, Program, Size};

/// The state of a translation after one pass, as [`Pipeline::run_observed`](crate::Pipeline::run_observed) reports it.
#[derive(Clone, Copy, Debug)]
pub struct Stage<'a> {
    pub(super) pass: &'a dyn Pass,
    pub(super) elapsed: Duration,
    pub(super) cx: &'a Context,
    pub(super) program: &'a Program,
}

impl<'a> Stage<'a> {
    /// The pass that ran.
    pub fn pass(self) -> &'a dyn Pass {
        self.pass
    }

    /// The time that it took, with validation.
    pub fn elapsed(self) -> Duration {
        self.elapsed
    }

    /// The context of the program.
    pub fn context(self) -> &'a Context {
        self.cx
    }

    /// The output of the pass.
    pub fn program(self) -> &'a Program {
        self.program
    }

    /// Measures the output of the pass.
    pub fn size(self) -> Size {
        self.program.size(self.cx)
    }
}
