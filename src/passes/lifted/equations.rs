//! Writes `p(X,X)` for `p(X,Y), X = Y`, as a person would. The grounder then has an index to use.

use super::binder::holding_links;
use super::job::Items;
use super::terms::replace_in;
use crate::{Context, Expr, ExprId, IrError, Relation, Term, TermId};

/// Each equation rewrites the whole rule, so a long one is left as it is.
const LONGEST_RULE: usize = 16;

/// Removes each `X = Y` from a safe rule of literals.
pub(super) fn substitute_equations(
    cx: &mut Context,
    head: &mut Items,
    body: &mut Items,
) -> Result<(), IrError> {
    if head.len() + body.len() > LONGEST_RULE {
        return Ok(());
    }
    while let Some((position, (variable, image))) =
        (0..body.len()).find_map(|at| Some((at, equation(cx, body[at])?)))
    {
        if !head.iter().chain(&*body).all(|&item| cx.is_literal(item)) {
            break;
        }
        body.remove(position);
        for item in head.iter_mut().chain(body.iter_mut()) {
            let (negations, core) = cx.peel(*item);
            let core = replace_in(cx, core, |_, term| Ok((term == variable).then_some(image)))?;
            *item = cx.negate_times(negations, core);
        }
    }
    Ok(())
}

/// The variable that `literal` equates with another, and that other.
fn equation(cx: &Context, literal: ExprId) -> Option<(TermId, TermId)> {
    let (negations, core) = cx.peel(literal);
    let Expr::Comparison(left, links @ [_]) = cx.get(core) else { return None };
    let (Some(Relation::Equal), right) = holding_links(negations, links).next()? else {
        return None;
    };
    let is_variable = |term| matches!(cx.get(term), Term::Variable(_));
    (is_variable(left) && is_variable(right) && left != right).then_some((right, left))
}
