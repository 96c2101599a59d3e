//! The second row of [`Scope`](super::Scope): a `∀` with no premise ranges over what its negated atoms bind.

use smallvec::smallvec;

use super::values::Values;
use super::{Items, Variables};
use crate::{Context, Expr, ExprId, IrError, Memo, Recursion};

/// Replaces each such `∀` of a formula, innermost first.
pub(super) struct Denials<'a> {
    pub(super) values: &'a Values,
    pub(super) failures: Memo<ExprId>,
}

impl Recursion for Denials<'_> {
    type Value = ExprId;

    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        operands: &[ExprId],
    ) -> Result<ExprId, IrError> {
        let rebuilt = cx.with_operands(expr, operands);
        as_denial(cx, rebuilt, self.values, &mut self.failures)
    }
}

/// `∀Y ¬φ` as `¬∃Y φ`, and likewise for a `∧` or a `∨` of negations and comparisons.
fn as_denial(
    cx: &mut Context,
    formula: ExprId,
    values: &Values,
    failures: &mut Memo<ExprId>,
) -> Result<ExprId, IrError> {
    let Expr::Forall(variables, inner) = cx.get(formula) else { return Ok(formula) };
    let variables = Variables::from_slice(variables);
    let mut parts: Items = match cx.get(inner) {
        Expr::And(parts) | Expr::Or(parts) => parts.into(),
        _ => smallvec![inner],
    };
    if !parts.iter().all(|&it| matches!(cx.get(it), Expr::Not(_) | Expr::Comparison(..))) {
        return Ok(formula);
    }
    for part in &mut parts {
        let denied = if let Expr::Not(denied) = cx.get(*part) { denied } else { cx.negate(*part) };
        *part = failures.evaluate(cx, denied, &mut NegationFails(values))?;
    }
    let witness = if let Expr::And(_) = cx.get(inner) { cx.or(parts) } else { cx.and(parts) };
    cx.expr(Expr::Exists(&variables, witness)).map(|exists| cx.negate(exists))
}

/// Maps φ to a formula that is true just where `not φ` is false. That is φ itself, unless a term has no value.
struct NegationFails<'a>(&'a Values);

impl Recursion for NegationFails<'_> {
    type Value = ExprId;

    fn base_case(&mut self, cx: &Context, expr: ExprId) -> Option<ExprId> {
        let is_exact = match cx.get(cx.peel(expr).1) {
            Expr::And(_) | Expr::Or(_) => self.0.are_total(cx, expr),
            _ => self.0.is_total(cx, expr),
        };
        is_exact.then_some(expr)
    }

    fn needs(&mut self, cx: &Context, expr: ExprId, needed: &mut Vec<ExprId>) {
        let (negations, core) = cx.peel(expr);
        if let Expr::And(operands) | Expr::Or(operands) = cx.get(core) {
            needed.extend(operands.iter().map(|&operand| cx.negate_times(negations % 2, operand)));
        }
    }

    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        operands: &[ExprId],
    ) -> Result<ExprId, IrError> {
        let ((negations, core), operands) = (cx.peel(expr), operands.iter().copied());
        Ok(match (cx.get(core), negations == 1) {
            (Expr::And(_), false) | (Expr::Or(_), true) => cx.and(operands),
            (Expr::And(_), true) | (Expr::Or(_), false) => cx.or(operands),
            _ => cx.implies(cx.negate(expr), cx.bottom()),
        })
    }
}
