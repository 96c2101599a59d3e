//! Default negation, which is stored in two ways. Only this file tells them apart.
//!
//! An id counts up to three negations itself, so a literal needs no storage. Every fourth negation is
//! a `Not` node, which holds the negated expression and the core under all of the negations.

use crate::ir::arena::{Node, Tag};
use crate::ir::storage::INLINE_NEGATIONS;
use crate::ir::{AtomId, Context, ExprId};

/// The atom or the node that an id names, without the negations that the id counts.
#[derive(Clone, Copy)]
pub(in crate::ir) enum Stored {
    Atom(AtomId),
    Node(ExprId),
}

impl ExprId {
    /// The negations that need no storage, and what they stand on.
    #[inline(always)]
    pub(in crate::ir) fn unpack(self) -> (u32, Stored) {
        let stored =
            self.inner_atom().map_or(Stored::Node(self.with_inline_negations(0)), Stored::Atom);
        (self.inline_negations(), stored)
    }

    /// `φ` of `¬φ`, if that negation needs no storage.
    #[inline(always)]
    pub(in crate::ir) fn without_one_negation(self) -> Option<Self> {
        self.inline_negations().checked_sub(1).map(|fewer| self.with_inline_negations(fewer))
    }
}

/// The operands among what a node stores.
#[inline]
pub(in crate::ir) fn operands_among(tag: Tag, stored: &[ExprId]) -> &[ExprId] {
    if tag == Tag::Not { &stored[..1] } else { stored }
}

impl Context {
    /// `¬operand`, exactly as written. See also [`Self::negate`].
    #[inline]
    pub fn not(&mut self, operand: impl Into<ExprId>) -> ExprId {
        let operand = operand.into();
        match operand.inline_negations() {
            INLINE_NEGATIONS => self.intern_node(Tag::Not, &[operand, self.peel(operand).1]),
            count => operand.with_inline_negations(count + 1),
        }
    }

    /// The negation of `operand`, shortened by `¬¬¬φ ≡ ¬φ` to one or two `¬`.
    #[inline]
    pub fn negate(&self, operand: impl Into<ExprId>) -> ExprId {
        self.negate_times(1, operand.into())
    }

    /// `expr` under `negations` more `¬`, shortened as by [`Self::negate`]. It undoes [`Self::peel`].
    #[inline]
    pub fn negate_times(&self, negations: u8, expr: ExprId) -> ExprId {
        let (own, core) = self.peel(expr);
        let total = u32::from(own) + u32::from(negations);
        core.with_inline_negations(if total > 2 { 2 - total % 2 } else { total })
    }

    /// Splits `expr` into its leading negations, shortened by `¬¬¬φ ≡ ¬φ` to 0, 1 or 2, and the rest.
    ///
    /// ```
    /// # let mut cx = denest::Context::new();
    /// let p = cx.proposition("p")?.into();
    /// let four = (0..4).fold(p, |expr, _| cx.not(expr));
    /// assert_eq!(cx.peel(four), (2, p));
    /// # Ok::<(), denest::IrError>(())
    /// ```
    #[inline(always)]
    pub fn peel(&self, expr: ExprId) -> (u8, ExprId) {
        const SHORTENED: [u8; 4] = [0, 1, 2, 1];
        let count = expr.inline_negations();
        match self.node_under(expr) {
            Some(node) if node.tag == Tag::Not => (2 - count as u8 % 2, self.stored_in(node)[1]),
            _ => (SHORTENED[count as usize], expr.with_inline_negations(0)),
        }
    }

    /// The node under the negations that the id counts, unless an atom is there.
    #[inline]
    pub(in crate::ir) fn node_under(&self, expr: ExprId) -> Option<&Node> {
        expr.inner_atom().is_none().then(|| self.entry(&self.nodes.entries, expr))
    }
}
