//! `move-to-premise`: A → B ∨ c becomes A ∧ ¬c → B for a comparison c, which may save the conclusion its label.
//!
//! The terms of c must have one value each. One without a value makes a conclusion false, but would make the implication true.
#![doc = example!("move-to-premise",
    "h :- forall X (n(X) -> a(X) or X < 3).",
    "h :- forall X ((n(X) and not X < 3) -> a(X)).")]

use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("move-to-premise", "comparison moved to a premise", Action::Simplify(simplify));

fn simplify<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Conjunction<'a>) -> Simpler<'a> {
    let Conjunction { items, conclusions, place } = at;
    if place.role != Role::Premise || !matches!(cx.get(conclusions[0]), Expr::Or(_)) {
        return Ok(None);
    }
    let is_test = |&it: &ExprId| is_comparison(cx, it) && analyses.is_total(cx, it);
    let (tests, rest): (Items, Items) = disjuncts(cx, conclusions).partition(is_test);
    if tests.is_empty() {
        return Ok(None);
    }
    let items = items.iter().copied().chain(tests.iter().map(|&it| cx.negate(it))).collect();
    Ok(Some(smallvec![Conjunction::new(items, &[cx.or(rest)], place)]))
}
