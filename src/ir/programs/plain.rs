//! Which rules clingo reads as they are.

use crate::ir::{AggregateFunction, Context, Expr, ExprId};

impl Context {
    #[inline(never)]
    pub(in crate::ir) fn is_plain(&self, head: &[ExprId], body: &[ExprId]) -> bool {
        if [head, body].iter().all(|list| list.iter().all(|&expr| self.is_literal(expr))) {
            return true;
        }
        let has_plain_head = match head {
            &[only] if !self.is_plain_literal(only) => match self.get(only) {
                Expr::Directive(directive, _) => directive.has_body() || body.is_empty(),
                _ => self.has_plain_elements(only, true),
            },
            _ => head.iter().all(|&disjunct| self.is_plain_literal(disjunct)),
        };
        has_plain_head
            && body.iter().all(|&conjunct| {
                self.is_plain_literal(conjunct) || {
                    let (negations, core) = self.peel(conjunct);
                    self.negate_times(negations, core) == conjunct
                        && self.has_plain_elements(core, false)
                }
            })
    }

    /// Whether `expr` is a literal, with a condition or without.
    #[inline]
    fn is_plain_literal(&self, expr: ExprId) -> bool {
        self.is_literal(expr)
            || matches!(self.get(expr), view @ Expr::Conditional(..) if self.has_only_literals(view))
    }

    fn has_only_literals(&self, view: Expr<'_>) -> bool {
        view.operands().all(|operand| self.is_literal(operand))
    }

    fn has_plain_elements(&self, expr: ExprId, is_head: bool) -> bool {
        let (function, elements) = match self.get(expr) {
            Expr::Aggregate { function, elements, .. } => (Some(function), elements),
            Expr::TheoryAtom { elements, .. } => (None, elements),
            _ => return false,
        };
        elements.iter().all(|&element| {
            let view @ Expr::Element { tuple, literal, condition } = self.get(element) else {
                return false;
            };
            self.has_only_literals(view)
                && match function {
                    Some(AggregateFunction::Braces) => tuple.is_empty() && literal.is_some(),
                    Some(_) if is_head => literal.is_some() || condition.len() == 1,
                    _ => literal.is_none(),
                }
        })
    }
}
