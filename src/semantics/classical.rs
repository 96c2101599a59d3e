//! Truth in classical logic.

use super::alphabet::{is_coherent, not_ground};
use crate::ir::{AtomSet, Context, Expr, ExprId, IdMap, Program};

/// Whether `expr` is classically true when just the atoms of `interpretation` are.
///
/// # Panics
///
/// If it is not ground.
pub fn is_true(cx: &Context, expr: ExprId, interpretation: &AtomSet) -> bool {
    truth_table(cx, &cx.subexpressions([expr]), interpretation)[expr]
}

/// Whether `interpretation` is a classical model of `program`, with each rule read as `B → H`.
///
/// # Panics
///
/// If it is not ground.
pub fn is_model(cx: &Context, program: &Program, interpretation: &AtomSet) -> bool {
    Models::of(cx, program).contains(interpretation)
}

/// The classical models of one program.
pub(super) struct Models<'a> {
    cx: &'a Context,
    program: &'a Program,
    subexpressions: Vec<ExprId>,
}

impl<'a> Models<'a> {
    pub(super) fn of(cx: &'a Context, program: &'a Program) -> Self {
        Self { cx, program, subexpressions: program.subexpressions(cx) }
    }

    pub(super) fn contains(&self, interpretation: &AtomSet) -> bool {
        let truth = truth_table(self.cx, &self.subexpressions, interpretation);
        is_coherent(self.cx, interpretation)
            && self.program.iter().map(|rule| self.cx.get(rule)).all(|rule| {
                !rule.body().iter().all(|&b| truth[b]) || rule.head().iter().any(|&h| truth[h])
            })
    }
}

/// The value of each of `exprs`, in which operands come first.
pub(super) fn truth_table(
    cx: &Context,
    exprs: &[ExprId],
    interpretation: &AtomSet,
) -> IdMap<ExprId, bool> {
    let mut truth = IdMap::<ExprId, bool>::new();
    for &expr in exprs {
        let value = match cx.get(expr) {
            Expr::True => true,
            Expr::False => false,
            Expr::Atom(atom) => interpretation.contains(&atom),
            Expr::Not(phi) => !truth[phi],
            Expr::And(operands) => operands.iter().all(|&phi| truth[phi]),
            Expr::Or(operands) => operands.iter().any(|&phi| truth[phi]),
            Expr::Implies(phi, psi) => !truth[phi] || truth[psi],
            Expr::Iff(phi, psi) => truth[phi] == truth[psi],
            _ => not_ground(),
        };
        truth.insert(expr, value);
    }
    truth
}
