//! `split-arrow`: (F → G) → K becomes (¬F → K) ∧ (G → K) ∧ (K ∨ F ∨ ¬G), which is the same in here-and-there.
//!
//! It applies to an arrow without variables in a premise where no label may stand for it.
#![doc = example!("split-arrow",
    "h(X) :- n(X), ((a -> b) -> c).",
    "h(X) :- n(X), (not a -> c), (b -> c), (#true -> (c | a | not b)).")]

use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("split-arrow", "split arrow", Action::Simplify(simplify));

fn simplify<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Conjunction<'a>) -> Simpler<'a> {
    let Conjunction { items, conclusions, place } = at;
    for (position, &item) in items.iter().enumerate().filter(|_| place.role == Role::Premise) {
        let Expr::Implies(f, g) = cx.get(item) else { continue };
        if g == cx.bottom() || !free(cx, item)?.is_empty() || analyses.may_label(cx, item, place)? {
            continue;
        }
        let (not_f, not_g) =
            (analyses.normaliser.complement(cx, f)?, analyses.normaliser.complement(cx, g)?);
        let k = conclusions[0];
        let either: Items = disjuncts(cx, &[k, f, not_g]).collect();
        let parts = [(not_f, k), (g, k), (cx.top(), cx.or(either))].map(|(premise, conclusion)| {
            let mut items = items.clone();
            items[position] = premise;
            Conjunction::new(items, &[conclusion], place)
        });
        return Ok(Some(parts.into_iter().collect()));
    }
    Ok(None)
}
