//! `split-conclusion`: ∀Y (A → B ∧ C) becomes ∀Y (A → B) ∧ ∀Y (A → C), which saves the conclusion its label. It always holds.
#![doc = example!("split-conclusion",
    "h :- forall X (n(X) -> a(X) and b(X)).",
    "h :- forall X (n(X) -> a(X)), forall X (n(X) -> b(X)).")]

use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("split-conclusion", "split conclusion", Action::Respell(respell));

/// The premise is copied for each conjunct, so a larger conclusion is left alone.
const LARGEST: u32 = 255;

fn respell(cx: &mut Context, item: ExprId) -> Outcome<Option<ExprId>> {
    let (variables, inner) = match cx.get(item) {
        Expr::Forall(variables, inner) => (Variables::from_slice(variables), inner),
        _ => (Variables::new(), item),
    };
    let Expr::Implies(premise, conclusion) = cx.get(inner) else { return Ok(None) };
    if !matches!(cx.get(conclusion), Expr::And(_)) || cx.tree_size(conclusion) > LARGEST {
        return Ok(None);
    }
    let mut parts = Items::new();
    for part in conjuncts(cx, &[conclusion]) {
        let implication = cx.implies(premise, part);
        parts.push(cx.expr(Expr::Forall(&variables, implication))?);
    }
    Ok(Some(cx.and(parts)))
}
