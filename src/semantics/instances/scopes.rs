//! Which variables are global.

use crate::ir::{Context, Expr, ExprId, TermId};

pub(super) fn variables_of(cx: &Context, terms: impl IntoIterator<Item = TermId>) -> Vec<TermId> {
    distinct(
        terms
            .into_iter()
            .flat_map(|term| cx.subterms(term))
            .filter(|&term| cx.get(term).as_variable().is_some()),
    )
}

/// The variables of `exprs` that are neither quantified nor inside an element or a conditional literal.
pub(crate) fn outer_variables(
    cx: &Context,
    exprs: impl IntoIterator<Item = ExprId>,
) -> Vec<TermId> {
    let of = |expr| match cx.get(expr) {
        Expr::Element { .. } | Expr::Conditional(..) => Vec::new(),
        Expr::Exists(bound, inner) | Expr::Forall(bound, inner) => outer_variables(cx, vec![inner])
            .into_iter()
            .filter(|variable| !bound.contains(variable))
            .collect(),
        view => inside(cx, view),
    };
    distinct(exprs.into_iter().flat_map(of))
}

/// The outer variables of the terms and the operands of `view`.
pub(crate) fn inside(cx: &Context, view: Expr<'_>) -> Vec<TermId> {
    distinct(
        variables_of(cx, view.terms())
            .into_iter()
            .chain(outer_variables(cx, view.operands().collect::<Vec<_>>())),
    )
}

fn distinct(terms: impl Iterator<Item = TermId>) -> Vec<TermId> {
    terms.collect::<indexmap::IndexSet<_, hashbrown::DefaultHashBuilder>>().into_iter().collect()
}
