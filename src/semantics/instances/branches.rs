//! The condition of a head's conditional literal, multiplied out.
//!
//! clingo makes each branch a disjunct of the head. Under recursion that is weaker than one disjunct
//! with the whole condition.

use super::values::{Evaluator, Outcome};
use crate::ir::{Expr, ExprId, Term};
use crate::semantics::SemanticsError;

/// The conjunctions whose disjunction is `formula`.
pub(super) fn branches(evaluator: &mut Evaluator<'_>, formula: ExprId) -> Outcome<Vec<ExprId>> {
    let cx = &mut *evaluator.cx;
    let (negations, core) = cx.peel(formula);
    let operands: Vec<_> =
        cx.get(core).operands().map(|operand| cx.negate_times(negations, operand)).collect();
    let is_pool = |term| matches!(cx.get(term), Term::Pool(_));
    match (negations, cx.get(core)) {
        (_, view) if view.terms().flat_map(|term| cx.subterms(term)).any(is_pool) => {
            Err(SemanticsError::Uncovered("a pool in the condition of a disjunctive head"))
        }
        (1, Expr::And(_)) | (0 | 2, Expr::Or(_)) => {
            let each = operands.into_iter().map(|operand| branches(evaluator, operand));
            Ok(each.collect::<Outcome<Vec<_>>>()?.concat())
        }
        (_, Expr::And(_) | Expr::Or(_)) => {
            let mut picks = vec![Vec::new()];
            for operand in operands {
                let options = branches(evaluator, operand)?;
                evaluator.spend(
                    picks.len().saturating_mul(options.len()).saturating_mul(picks[0].len() + 1),
                )?;
                let extended = |pick: Vec<_>| {
                    options.iter().map(move |&option| [&pick[..], &[option]].concat())
                };
                picks = picks.into_iter().flat_map(extended).collect();
            }
            Ok(picks.into_iter().map(|pick| evaluator.cx.and(pick)).collect())
        }
        (0, Expr::Exists(variables, inner)) => {
            let variables = variables.to_vec();
            let inner = branches(evaluator, inner)?.into_iter();
            inner.map(|branch| Ok(evaluator.cx.expr(Expr::Exists(&variables, branch))?)).collect()
        }
        (1, view @ Expr::Comparison(_, links)) => {
            let links: Vec<_> = view.terms().zip(links.iter().copied()).collect();
            let negated = |(left, link)| {
                let comparison = cx.expr(Expr::Comparison(left, &[link]))?;
                Ok(cx.negate(comparison))
            };
            links.into_iter().map(negated).collect()
        }
        _ => Ok(vec![formula]),
    }
}
