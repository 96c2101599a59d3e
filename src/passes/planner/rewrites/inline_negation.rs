//! `inline-negation`: ¬∃Y φ becomes ∀Y (φ → ⊥), which is a conditional literal and needs no label. It always holds.
#![doc = example!("inline-negation",
    "h(X) :- n(X), not exists Y (a(Y) and Y < X).",
    "h(X) :- n(X), forall Y ((a(Y) and Y < X) -> #false).")]

use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("inline-negation", "conditional literal", Action::Respell(respell));

fn respell(cx: &mut Context, item: ExprId) -> Outcome<Option<ExprId>> {
    let Some(Denial { negations: 1, variables, denied }) =
        Denial::of(cx, item).filter(|_| cx.peel(item).0 == 1)
    else {
        return Ok(None);
    };
    let implication = cx.implies(denied, cx.bottom());
    Ok(Some(cx.expr(Expr::Forall(&variables, implication))?))
}
