//! `substitute-value`: `p(X), X = c` becomes `p(c)`, for a value c. The equation stays if anything else has X.
//!
//! gringo takes an atom with a bound variable to be selective. So with the equation it may scan all of `p(c)` again for
//! each new atom of a recursion.
#![doc = example!("substitute-value", "h(G) :- gate(G,K), (K = nor and low(G)).", "h(G) :- gate(G,nor), low(G).")]

use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("substitute-value", "substituted value", Action::Simplify(simplify))
        .of_comparisons();

fn simplify<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Conjunction<'a>) -> Simpler<'a> {
    let Conjunction { items, place, .. } = at;
    // Each substitution copies the conjunction, so a long one is left alone.
    for (position, &item) in items.iter().enumerate().filter(|_| items.len() <= SMALL as usize) {
        let Some((variable, _, value)) = both_ways(cx, analyses, item).find(|it| {
            it.1 == Relation::Equal
                && analyses.is_total(cx, item)
                && cx.get(it.0).as_variable().is_some()
                && cx.is_value(it.2)
        }) else {
            continue;
        };
        let mut rest = items.clone();
        for item in &mut rest {
            if let Expr::Pattern(atom) = cx.get(*item)
                && cx.alternatives(&atom).len() == 1
                && analyses.is_plain_literal(cx, *item)
            {
                let arguments = cx.get(atom).arguments().iter();
                let arguments: Variables =
                    arguments.map(|&it| if it == variable { value } else { it }).collect();
                let atom = cx.with_arguments(atom, &arguments)?;
                *item = cx.expr(Expr::Pattern(atom))?;
            }
        }
        if rest != *items {
            let (with, without) =
                (at.with_items(rest.clone()), at.with_items(rest).replacing(position, &[]));
            let is_used = place.used_outside.contains(&variable)
                || free_in_all(cx, without.formulas())?.contains(variable);
            return Ok(Some(smallvec![if is_used { with } else { without }]));
        }
    }
    Ok(None)
}
