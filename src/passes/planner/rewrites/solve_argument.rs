//! `solve-argument`: `p(X-A)` becomes `p(V)`, `V = X-A`, and that equation solved for X and for A.
//!
//! In a recursion gringo starts from each new atom. Without these equations it then scans all X and A for those that fit.
//! Elsewhere it pays only if gringo finds the atom small, and so takes it early. It always holds.
#![doc = example!("solve-argument",
    "at(X) :- n(X), (step(A) and at(X-A)).",
    "at(X) :- n(X), step(A), at(V), V = X-A, X = V+A, A = X-V.")]

use super::linear::solutions;
use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("solve-argument", "solved argument", Action::Contract(offers));

fn offers<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Examined<'a>) -> Offers<'a> {
    let (conjunction @ Conjunction { items, place, .. }, mut offers) =
        (&at.conjunction, Vec::new());
    for (position, &item) in items.iter().enumerate() {
        let Expr::Pattern(atom) = cx.get(item) else { continue };
        let is_computed = cx.features(item).has_any(Features::EVALUATION);
        if !is_computed || !analyses.is_single(cx, item) || !analyses.is_plain_literal(cx, item) {
            continue;
        }
        let mut new: Items = smallvec![item];
        let atom = cx.replace_subterms(atom, |cx, term| {
            if !matches!(cx.get(term), Term::Operation(..)) {
                return Ok(None);
            }
            if cx.variables_in([term]).nth(1).is_none() {
                return Ok(Some(term));
            }
            let value = analyses.new_variable(cx, item, "V", term)?;
            let solved = solutions(cx, [value, term])?;
            if solved.is_empty() {
                return Ok(Some(term));
            }
            new.push(compare(cx, value, Relation::Equal, term)?);
            new.extend(solved);
            Ok(Some(value))
        })?;
        if new.len() > 1 && !has_effects(cx, items) {
            new[0] = cx.expr(Expr::Pattern(atom))?;
            let is_recursive = analyses.cycles.run_through(cx, place.cycle, item)?;
            let depends_on = if is_recursive { &[] } else { &items[position..=position] };
            offers.push(Offer::of(conjunction.replacing(position, &new), depends_on));
        }
    }
    Ok(offers)
}
