//! What a strategy yields.

use std::fmt;
use std::marker::PhantomData;

use super::tree::Draft;
use crate::ir::{Context, ExprId, IrError, Program, RuleId};

/// A recipe for an [`ExprId`], a [`RuleId`] or a [`Program`]. Its `Debug` output is its text.
#[derive(Clone)]
pub struct Sample<T> {
    pub(super) draft: Draft,
    pub(super) builds: PhantomData<T>,
}

impl Sample<ExprId> {
    /// Builds the expression in `cx`.
    ///
    /// # Errors
    ///
    /// If `cx` passes a [`Limit`](crate::Limit).
    pub fn build(&self, cx: &mut Context) -> Result<ExprId, IrError> {
        let rule = self.draft.build(cx)?.rules()[0];
        Ok(cx.get(rule).head()[0])
    }
}

impl Sample<RuleId> {
    /// Builds the rule in `cx`.
    ///
    /// # Errors
    ///
    /// If `cx` passes a [`Limit`](crate::Limit).
    pub fn build(&self, cx: &mut Context) -> Result<RuleId, IrError> {
        Ok(self.draft.build(cx)?.rules()[0])
    }
}

impl Sample<Program> {
    /// Builds the program in `cx`.
    ///
    /// # Errors
    ///
    /// If `cx` passes a [`Limit`](crate::Limit).
    pub fn build(&self, cx: &mut Context) -> Result<Program, IrError> {
        self.draft.build(cx)
    }
}

/// An expression prints as the fact that has it for its head.
impl<T> fmt::Debug for Sample<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut cx = Context::new();
        let program = self.draft.build(&mut cx).map_err(|_| fmt::Error)?;
        f.write_str(cx.display(&program).to_string().trim_end())
    }
}
