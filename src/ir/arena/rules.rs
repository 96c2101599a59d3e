//! Heads and bodies.

use crate::ir::storage::{AnchoredIndex, ExprId, foreign_id};

pub(in crate::ir) struct Rules {
    /// Where in `exprs` each head and each body starts, and where the last body ends.
    pub(in crate::ir) bounds: Vec<u32>,
    pub(in crate::ir) exprs: Vec<ExprId>,
    pub(in crate::ir) index: AnchoredIndex,
}

impl Rules {
    pub(in crate::ir) fn new() -> Self {
        Self { bounds: vec![0], exprs: Vec::new(), index: AnchoredIndex::new() }
    }

    pub(in crate::ir) fn len(&self) -> usize {
        self.bounds.len() / 2
    }

    pub(in crate::ir) fn reserve(&mut self, rules: usize) {
        self.bounds.reserve(2 * rules);
        self.exprs.reserve(3 * rules);
        self.index.reserve(rules);
    }

    pub(in crate::ir) fn pooled(&self) -> usize {
        self.exprs.len()
    }
}

/// The expressions of a rule, and how many of them are its head.
#[inline]
pub(in crate::ir) fn list_at<'a>(
    bounds: &[u32],
    exprs: &'a [ExprId],
    position: usize,
) -> (&'a [ExprId], usize) {
    let Some(&[start, split, end]) = bounds.get(2 * position..2 * position + 3) else {
        foreign_id()
    };
    (&exprs[start as usize..end as usize], (split - start) as usize)
}
