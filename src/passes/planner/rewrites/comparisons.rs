//! Reading and writing comparisons of two terms.

use super::*;

/// The relation that `literal` asserts of two terms with one value at most.
pub(super) fn link(cx: &Context, literal: ExprId) -> Option<(Relation, [TermId; 2])> {
    let (negations, core) = cx.peel(literal);
    let Expr::Comparison(left, &[(relation, right)]) = cx.get(core) else { return None };
    let is_single = !cx.features(core).has_any(Features::SEVERAL_VALUES | Features::ANONYMOUS);
    is_single.then(|| (if negations == 1 { relation.negated() } else { relation }, [left, right]))
}

pub(super) fn compare(
    cx: &mut Context,
    left: TermId,
    relation: Relation,
    right: TermId,
) -> Result<ExprId, IrError> {
    cx.expr(Expr::Comparison(left, &[(relation, right)]))
}
