//! `or-as-count`: φ ∨ ψ becomes `1 <= #count{ 1 : φ; 1 : ψ }`, for conjunctions of literals φ and ψ.
//!
//! It serves in `#heuristic` and `#project`, where the atom of the head binds variables and yet can guard no label. That
//! atom must bind every variable of the `∨`, and no condition of the rule may need a bound that the `∨` gives.
#![doc = example!("or-as-count",
    "#project x(X) : (a(X) or not b(X)).",
    "#project x(X) : 1 <= #count{ 1 : a(X); 1 : not b(X) }.")]

use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("or-as-count", "`or` as a count", Action::Shrink(shrink));

fn shrink<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Conjunction<'a>) -> Simpler<'a> {
    let head = at.conclusions.first().map(|&head| cx.get(head));
    let Some(Expr::Directive(Directive::Heuristic | Directive::Project, &[atom, ..])) = head else {
        return Ok(None);
    };
    let (atom, one, mut items) =
        (cx.expr(Expr::Pattern(atom))?, cx.term(Term::Number(1))?, at.items.clone());
    let matched = analyses.safety.bindings(cx, &[atom], &Surroundings::new())?;
    let may_need_bounds = items.iter().any(|&it| cx.features(it).has_any(Features::SCOPE));
    for item in items.iter_mut().filter(|_| !has_effects(cx, &at.items)).collect::<Vec<_>>() {
        let parts: Vec<Items> =
            disjuncts(cx, &[*item]).map(|it| conjuncts(cx, &[it]).collect()).collect();
        let is_movable =
            |&it: &ExprId| cx.is_literal(it) && !(may_need_bounds && is_comparison(cx, it));
        if parts.len() > 1
            && parts.iter().flatten().all(is_movable)
            && free(cx, *item)?.iter().all(|&it| matched.is_bound(it))
        {
            *item = at_least(cx, 1, one, &parts)?;
        }
    }
    Ok((items != at.items).then(|| smallvec![at.with_items(items)]))
}
