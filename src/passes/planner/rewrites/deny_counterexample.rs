//! `deny-counterexample`: ∀Y (A → B) becomes ¬∃Y (A ∧ ¬B). The counterexample is a conjunction, in which an order can give
//! way to a least value or to a chain.
//!
//! B must be a literal whose terms have one value each, and no recursion may run through it.
#![doc = example!("deny-counterexample",
    "first(X) :- n(X), forall Y (n(Y) -> X <= Y).",
    "first(X) :- n(X), not exists Y (n(X) and n(Y) and not X <= Y).")]

use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("deny-counterexample", "denied counterexample", Action::Unwrap(offers));

fn offers<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Examined<'a>) -> Offers<'a> {
    let (conjunction @ Conjunction { items, place, .. }, mut offers) =
        (&at.conjunction, Vec::new());
    for (position, &item) in items.iter().enumerate() {
        let Expr::Forall(variables, inner) = cx.get(item) else { continue };
        let Expr::Implies(premise, conclusion) = cx.get(inner) else { continue };
        let mut parts: Items = conjuncts(cx, &[premise]).collect();
        let is_order = |&it: &ExprId| {
            link(cx, analyses, it)
                .is_some_and(|it| !matches!(it.0, Relation::Equal | Relation::NotEqual))
        };
        let variables = Variables::from_slice(variables);
        if !parts.iter().chain([&conclusion]).any(is_order)
            || conclusion == cx.bottom()
            || !cx.is_literal(conclusion)
            || !analyses.is_total(cx, conclusion)
            || cx.features(conclusion).has_any(Features::ANONYMOUS)
            || place.outer_cycle == Cycle::Negative
            || has_effects(cx, &[item])
            || analyses.cycles.run_through(cx, place.cycle, conclusion)?
        {
            continue;
        }
        let (negations, core) = cx.peel(conclusion);
        parts.push(if negations == 1 { core } else { cx.negate(core) });
        let counterexample = cx.and(parts);
        let exists = cx.expr(Expr::Exists(&variables, counterexample))?;
        offers.push(Offer::of(conjunction.replacing(position, &[cx.negate(exists)]), &[]));
    }
    Ok(offers)
}
