//! One rule on its way to being flat: opening it, and choosing what to distribute.

use crate::{Context, Expr, ExprId};

/// The most that one use of a formula copies of it. Beyond its definition, every use of a shared
/// formula thus costs a constant, which keeps the output linear and the recursion shallow.
const MOST_COPIED: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Half {
    Head,
    Body,
}

/// A place in a [`Draft`].
pub(super) type Place = (Half, usize);

/// A rule with no constant, no `¬¬¬`, and no negation in its head.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) head: Vec<ExprId>,
    pub(super) body: Vec<ExprId>,
    /// The places that hold no HT-literal.
    pub(super) compounds: Vec<Place>,
    moved_to_body: Vec<ExprId>,
    allowance: usize,
}

impl Draft {
    /// Opens `head ← body` as far as it goes without growing. Returns `false` if it always holds.
    pub(super) fn open(&mut self, cx: &Context, head: &[ExprId], body: &[ExprId]) -> bool {
        self.head.clear();
        self.body.clear();
        self.compounds.clear();
        self.moved_to_body.clear();
        self.allowance = MOST_COPIED;
        head.iter().all(|&expr| self.add_to_head(cx, expr))
            && body.iter().all(|&expr| self.add_to_body(cx, expr))
            && (0..self.moved_to_body.len()).all(|at| self.add_to_body(cx, self.moved_to_body[at]))
    }

    #[inline]
    fn add_to_head(&mut self, cx: &Context, expr: ExprId) -> bool {
        match cx.get(expr) {
            Expr::Atom(_) => self.head.push(expr),
            Expr::True => return false,
            Expr::False => {}
            Expr::Not(_) => self.moved_to_body.push(cx.negate(expr)),
            Expr::Or(operands) if self.may_copy(operands) => return self.join_head(cx, operands),
            _ => {
                self.compounds.push((Half::Head, self.head.len()));
                self.head.push(expr);
            }
        }
        true
    }

    #[inline(never)]
    fn join_head(&mut self, cx: &Context, operands: &[ExprId]) -> bool {
        operands.iter().all(|&operand| self.add_to_head(cx, operand))
    }

    #[inline(always)]
    fn add_to_body(&mut self, cx: &Context, expr: ExprId) -> bool {
        let (negations, core) = match cx.peel(expr) {
            // A constraint asks only for classical truth.
            (2, core) if self.head.is_empty() => (0, core),
            peeled => peeled,
        };
        if core.as_atom().is_none() {
            return self.add_compound_to_body(cx, negations, core);
        }
        self.body.push(cx.negate_times(negations, core));
        true
    }

    fn add_compound_to_body(&mut self, cx: &Context, negations: u8, core: ExprId) -> bool {
        match (negations, cx.get(core)) {
            (0 | 2, Expr::False) | (1, Expr::True) => false,
            (_, Expr::True | Expr::False) => true,
            (0 | 2, Expr::And(operands)) | (1, Expr::Or(operands)) if self.may_copy(operands) => {
                operands
                    .iter()
                    .all(|&operand| self.add_to_body(cx, cx.negate_times(negations, operand)))
            }
            _ => {
                self.compounds.push((Half::Body, self.body.len()));
                self.body.push(cx.negate_times(negations, core));
                true
            }
        }
    }

    fn may_copy(&mut self, operands: &[ExprId]) -> bool {
        let is_allowed = operands.len() <= self.allowance;
        self.allowance -= if is_allowed { operands.len() } else { 0 };
        is_allowed
    }

    pub(super) fn at(&mut self, (side, position): Place) -> &mut ExprId {
        if side == Half::Head { &mut self.head[position] } else { &mut self.body[position] }
    }

    /// The `∧` of the head or `∨` of the body that saves the most if it is distributed, if any saves.
    ///
    /// Sizes are in literals, and each rule counts as one more.
    pub(super) fn best_distribution(&mut self, cx: &Context) -> Option<Place> {
        const NEW_ATOM: usize = 2;
        const BINARY_RULE: usize = 3;
        let this_rule = self.head.len() + self.body.len() + 1;

        let (mut best, mut best_saving) = (None, 0);
        for index in 0..self.compounds.len() {
            let place = self.compounds[index];
            let expr = *self.at(place);
            let (operands, converse_rule) = match (place.0, cx.get(expr)) {
                (Half::Head, Expr::And(operands)) => (operands.len(), operands.len() + 2),
                (Half::Body, Expr::Or(operands)) => (operands.len(), 0),
                _ => continue,
            };
            let labelled = this_rule + operands * BINARY_RULE + converse_rule + NEW_ATOM;
            // A tie goes to distribution.
            let saving = (labelled + 1).saturating_sub(operands.saturating_mul(this_rule));
            if saving > best_saving && cx.tree_size(expr) as usize <= MOST_COPIED {
                (best, best_saving) = (Some(place), saving);
            }
        }
        best
    }
}
