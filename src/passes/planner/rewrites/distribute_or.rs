//! `distribute-or`: χ ∧ (φ ∨ ψ) becomes χ ∧ φ and χ ∧ ψ: two rules, two conditional literals or two elements.
//!
//! It does not apply where a second copy would count twice, as in the element of a theory atom.
#![doc = example!("distribute-or",
    "h(X) :- n(X), (a(X) or not b(X)).",
    "h(X) :- n(X), a(X). h(X) :- n(X), not b(X).")]

use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("distribute-or", "distributed `or`", Action::Expand(offers));

fn offers<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Examined<'a>) -> Offers<'a> {
    let conjunction @ Conjunction { items, place, .. } = &at.conjunction;
    let is_or = |&it: &usize| {
        !place.is_single && !cx.is_literal(items[it]) && matches!(cx.get(items[it]), Expr::Or(_))
    };
    let positions: SmallVec<[usize; 4]> = (0..items.len()).filter(is_or).collect();
    // Beside other labels, copies of a conjunction gain little unless this label's guard would be a join.
    let is_wanted = analyses.wants_long_shots || positions.len() == 1;
    let wanted =
        positions.into_iter().filter(|it| is_wanted || needs_a_join(at, it + place.outer.len()));
    Ok(wanted.map(|it| Offer::of_all(distribute(cx, conjunction, it), &[])).collect())
}

/// The conjunctions that stand for `conjunction`, with the `∨` at `position` distributed.
pub(crate) fn distribute<'a>(
    cx: &Context,
    at: &Conjunction<'a>,
    position: usize,
) -> Conjunctions<'a> {
    distributed(cx, &at.items, position).into_iter().map(|items| at.with_items(items)).collect()
}

/// Whether no one binder before the conjunct at `position` gives all the variables that it needs.
fn needs_a_join(examined: &Examined, position: usize) -> bool {
    let binders = examined.bindings.binders();
    let (earlier, own) = binders
        .split_at(binders.iter().position(|it| it.position() == Some(position)).unwrap_or(0));
    let needs = own.first().map_or(&[][..], |own| own.needs());
    !needs.is_empty()
        && !earlier.iter().any(|other| needs.iter().all(|it| other.gives().contains(it)))
}
