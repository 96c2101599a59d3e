//! Reading and writing comparisons of two terms.

use super::*;

/// The relation that `literal` asserts of two terms with one value at most.
pub(super) fn link(
    cx: &Context,
    analyses: &Analyses,
    literal: ExprId,
) -> Option<(Relation, [TermId; 2])> {
    let (negations, core) = cx.peel(literal);
    let Expr::Comparison(left, &[(relation, right)]) = cx.get(core) else { return None };
    let relation = if negations == 1 { relation.negated() } else { relation };
    analyses.is_single(cx, core).then_some((relation, [left, right]))
}

/// The same from each side: `X < Y` gives itself and `Y > X`.
pub(super) fn both_ways(
    cx: &Context,
    analyses: &Analyses,
    literal: ExprId,
) -> impl Iterator<Item = (TermId, Relation, TermId)> + use<> {
    let ways = |(relation, [left, right]): (Relation, [TermId; 2])| {
        [(left, relation, right), (right, relation.converse(), left)]
    };
    link(cx, analyses, literal).into_iter().flat_map(ways)
}

pub(super) fn compare(
    cx: &mut Context,
    left: TermId,
    relation: Relation,
    right: TermId,
) -> Result<ExprId, IrError> {
    cx.expr(Expr::Comparison(left, &[(relation, right)]))
}

/// `items`, with each chain such as `X < Y < Z` taken apart into its links.
pub(super) fn unchained(
    cx: &mut Context,
    analyses: &Analyses,
    items: &[ExprId],
) -> Result<Items, IrError> {
    let mut all = Items::new();
    for &item in items {
        match cx.get(item) {
            Expr::Comparison(mut left, links @ [_, _, ..]) if analyses.is_single(cx, item) => {
                for (relation, right) in SmallVec::<[_; 4]>::from_slice(links) {
                    all.push(compare(cx, std::mem::replace(&mut left, right), relation, right)?);
                }
            }
            _ => all.push(item),
        }
    }
    Ok(all)
}
