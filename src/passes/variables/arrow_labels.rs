//! The last row of [`HeadLabels`](super::HeadLabels): arrows in the conditions of an aggregate.
//!
//! With only `L ← (F → G)`, a smaller model could hold L while the arrow fails in it, and so make the aggregate
//! false for no reason. The extra rule for M makes M true in just those models.

use smallvec::smallvec;

use super::nested::Draft;
use crate::{Context, Expr, ExprId, Features, IrError, Memo, Recursion, TermId};

/// Replaces each aggregate without variables that has an arrow in a condition by its label M.
pub(super) struct ArrowLabels<'a> {
    pub(super) part: Option<TermId>,
    pub(super) rules: &'a mut Vec<Draft>,
}

impl Recursion for ArrowLabels<'_> {
    type Value = ExprId;

    fn base_case(&mut self, cx: &Context, expr: ExprId) -> Option<ExprId> {
        let has_aggregate = cx.features(expr).has_any(Features::CONDITION);
        (!has_aggregate || cx.peel(expr).0 > 0 || matches!(cx.get(expr), Expr::TheoryAtom { .. }))
            .then_some(expr)
    }

    fn needs(&mut self, cx: &Context, expr: ExprId, needed: &mut Vec<ExprId>) {
        match cx.get(expr) {
            Expr::Aggregate { .. } | Expr::Iff(..) | Expr::Conditional(..) => {}
            Expr::Implies(_, conclusion) => needed.push(conclusion),
            view => needed.extend(view.operands()),
        }
    }

    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        values: &[ExprId],
    ) -> Result<ExprId, IrError> {
        match cx.get(expr) {
            Expr::Aggregate { .. } => {}
            Expr::Iff(..) | Expr::Conditional(..) => return Ok(expr),
            Expr::Implies(premise, _) => return Ok(cx.implies(premise, values[0])),
            _ => return Ok(cx.with_operands(expr, values)),
        }
        let mut arrows = OutermostArrows { part: self.part, found: Vec::new() };
        if !cx.free_variables(expr)?.is_empty() {
            return Ok(expr);
        }
        let over_labels = Memo::new().evaluate(cx, expr, &mut arrows)?;
        if arrows.found.is_empty() {
            return Ok(expr);
        }
        let whole = cx.label_over(expr, &[], self.part)?;
        self.rules.push(Draft { head: smallvec![whole], body: smallvec![over_labels] });
        for (label, arrow) in arrows.found {
            let lies = smallvec![cx.negate_times(2, over_labels), label, cx.implies(arrow, whole)];
            self.rules.push(Draft { head: smallvec![label], body: smallvec![arrow] });
            self.rules.push(Draft { head: smallvec![whole], body: lies });
        }
        Ok(whole)
    }
}

/// Replaces the outermost arrows outside `¬` by labels, and lists each after its label.
struct OutermostArrows {
    part: Option<TermId>,
    found: Vec<(ExprId, ExprId)>,
}

impl Recursion for OutermostArrows {
    type Value = ExprId;

    fn base_case(&mut self, cx: &Context, expr: ExprId) -> Option<ExprId> {
        let has_arrow = cx.features(expr).has_any(Features::IMPLIES | Features::IFF);
        (!has_arrow
            || cx.peel(expr).0 > 0
            || matches!(cx.get(expr), Expr::Exists(..) | Expr::Forall(..)))
        .then_some(expr)
    }

    fn needs(&mut self, cx: &Context, expr: ExprId, needed: &mut Vec<ExprId>) {
        if !matches!(cx.get(expr), Expr::Implies(..) | Expr::Iff(..)) {
            needed.extend(cx.get(expr).operands());
        }
    }

    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        values: &[ExprId],
    ) -> Result<ExprId, IrError> {
        if !matches!(cx.get(expr), Expr::Implies(..) | Expr::Iff(..)) {
            return Ok(cx.with_operands(expr, values));
        }
        let label = cx.label_over(expr, &[], self.part)?;
        self.found.push((label, expr));
        Ok(label)
    }
}
