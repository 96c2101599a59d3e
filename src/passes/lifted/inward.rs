//! The paper's ν, with arrows and quantifiers: `¬` comes to stand only on leaves and on `∃`.
//!
//! | φ | ν(φ) |
//! |---|---|
//! | A ↔ B | ν((A → B) ∧ (B → A)) |
//! | ¬(A → B) | ν(¬¬A) ∧ ν(¬B) |
//! | ¬¬(A → B) | ν(¬A) ∨ ν(¬¬B) |
//! | ¬∀Y (A → B) | ¬¬∃Y (ν(A) ∧ ν(¬B)) |
//! | ¬¬∀Y (A → B) | ¬∃Y (ν(A) ∧ ν(¬B)) |
//!
//! Under `¬∃` only classical truth counts, so A may stay positive there, and go on binding Y.

use crate::{Context, Expr, ExprId, Features, IrError, Memo, Recursion, TermId};

/// Nested universal quantifiers become one while that has no more variables.
const MOST_MERGED: usize = 16;

#[derive(Default)]
pub(super) struct Inward {
    arrows: Memo<ExprId>,
    negations: Memo<ExprId>,
}

impl Inward {
    /// `formula` must have explicit scopes.
    pub(super) fn normal_form(
        &mut self,
        cx: &mut Context,
        mut formula: ExprId,
    ) -> Result<ExprId, IrError> {
        if cx.features(formula).has_any(Features::SCOPE | Features::IFF) {
            formula = self.arrows.evaluate(cx, formula, &mut PlainArrows)?;
        }
        self.negations.evaluate(cx, formula, &mut Nu)
    }

    /// The negation of a formula in normal form.
    pub(super) fn negated(&mut self, cx: &mut Context, formula: ExprId) -> Result<ExprId, IrError> {
        self.negations.evaluate(cx, cx.negate(formula), &mut Nu)
    }
}

/// Removes `↔`, and puts one implication directly under each `∀`.
struct PlainArrows;

impl Recursion for PlainArrows {
    type Value = ExprId;

    fn base_case(&mut self, cx: &Context, expr: ExprId) -> Option<ExprId> {
        (!cx.features(expr).has_any(Features::SCOPE | Features::IFF)).then_some(expr)
    }

    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        operands: &[ExprId],
    ) -> Result<ExprId, IrError> {
        match (cx.get(expr), operands) {
            (Expr::Iff(..), &[left, right]) => {
                let both = [cx.implies(left, right), cx.implies(right, left)];
                Ok(cx.and(both))
            }
            (Expr::Forall(variables, _), &[formula]) => {
                let (variables, mut pending, mut conjuncts) =
                    (variables.to_vec(), vec![formula], Vec::new());
                while let Some(conjunct) = pending.pop() {
                    match cx.get(conjunct) {
                        Expr::And(operands) => pending.extend(operands.iter().rev()),
                        _ => conjuncts.push(universal(cx, variables.clone(), conjunct)?),
                    }
                }
                Ok(cx.and(conjuncts))
            }
            _ => Ok(cx.with_operands(expr, operands)),
        }
    }
}

/// ∀`variables` `conclusion`, with the premises of a chain of arrows joined into one.
fn universal(
    cx: &mut Context,
    mut variables: Vec<TermId>,
    mut conclusion: ExprId,
) -> Result<ExprId, IrError> {
    let mut premises = Vec::new();
    loop {
        conclusion = match cx.get(conclusion) {
            Expr::Implies(premise, rest) => {
                premises.push(premise);
                rest
            }
            Expr::Forall(more, rest) if more.len() <= MOST_MERGED => {
                variables.extend(more);
                rest
            }
            _ => break,
        };
    }
    let premise = cx.and(premises);
    let implication = cx.implies(premise, conclusion);
    cx.expr(Expr::Forall(&variables, implication))
}

struct Nu;

impl Recursion for Nu {
    type Value = ExprId;

    fn base_case(&mut self, cx: &Context, expr: ExprId) -> Option<ExprId> {
        let (negations, core) = cx.peel(expr);
        (cx.is_literal(core) || !cx.features(expr).has_any(Features::OUTER_NEGATION))
            .then(|| cx.negate_times(negations, core))
    }

    fn needs(&mut self, cx: &Context, expr: ExprId, needed: &mut Vec<ExprId>) {
        let (negations, core) = cx.peel(expr);
        match cx.get(core) {
            Expr::And(operands) | Expr::Or(operands) => {
                needed.extend(operands.iter().map(|&operand| cx.negate_times(negations, operand)))
            }
            Expr::Implies(premise, conclusion) if negations > 0 => {
                needed.extend([
                    cx.negate_times(negations + 1, premise),
                    cx.negate_times(negations, conclusion),
                ]);
            }
            Expr::Forall(_, implication) if negations > 0 => {
                needed.extend(
                    cx.get(implication)
                        .operands()
                        .zip(0..)
                        .map(|(operand, negations)| cx.negate_times(negations, operand)),
                );
            }
            view => needed.extend(view.operands()),
        }
    }

    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        values: &[ExprId],
    ) -> Result<ExprId, IrError> {
        let ((negations, core), operands) = (cx.peel(expr), values.iter().copied());
        Ok(match (negations, cx.get(core)) {
            (1, Expr::And(_)) | (0 | 2, Expr::Or(_)) | (2, Expr::Implies(..)) => cx.or(operands),
            (_, Expr::And(_) | Expr::Or(_)) | (1, Expr::Implies(..)) => cx.and(operands),
            (1 | 2, Expr::Forall(variables, _)) => {
                let (variables, counterexample) = (variables.to_vec(), cx.and(operands));
                let exists = cx.expr(Expr::Exists(&variables, counterexample))?;
                cx.negate_times(negations + 1, exists)
            }
            _ => {
                let rebuilt = cx.with_operands(core, values);
                cx.negate_times(negations, rebuilt)
            }
        })
    }
}
