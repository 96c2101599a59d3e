//! `move-to-conclusion`: A ∧ l → ⊥ becomes A → ¬l, which is much smaller if A has only facts. For ¬∃Y φ in place of l, the
//! conclusion is ∃Y φ.
//!
//! The terms of l must have one value each. The move can take an atom out from under `not`, and so close a positive loop.
//! So no atom of the formula may depend on the head in any way.
#![doc = example!("move-to-conclusion",
    ":- forall X (X = 1..9 and not a(X) -> #false).",
    ":- forall X (X = 1..9 -> a(X)).")]

use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("move-to-conclusion", "atom moved to a conclusion", Action::Contract(offers));

fn offers<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Examined<'a>) -> Offers<'a> {
    let conjunction @ Conjunction { items, place, .. } = &at.conjunction;
    let mut offers = Vec::new();
    let is_denied = place.role == Role::Premise && conjunction.conclusions[..] == [cx.bottom()];
    // Where any atom may depend on the head, only the premise of a denial gets labels.
    if !is_denied || place.outer_cycle == Cycle::Any || items.len() < 2 || has_effects(cx, items) {
        return Ok(offers);
    }
    for &item in items {
        let item = analyses.resolved(item);
        if analyses.cycles.may_depend_on_head(cx, place.outer_cycle, item)? {
            return Ok(offers);
        }
    }
    for (position, &item) in items.iter().enumerate() {
        let mut rest = items.clone();
        rest.remove(position);
        let has_condition = cx.features(item).has_any(Features::CONDITION);
        let conclusion = match Denial::of(cx, item) {
            _ if is_comparison(cx, item) || has_condition => continue,
            Some(denial) if denial.negations == 1 => denial.witness(cx)?,
            _ if !analyses.is_plain_literal(cx, item) || !analyses.is_total(cx, item) => continue,
            _ if cx.peel(item).0 == 1 => cx.peel(item).1,
            _ => cx.negate(item),
        };
        // An atom narrows the join that it is in, which a conclusion cannot.
        let narrows =
            conclusion == cx.negate(item) && !rest.iter().all(|&it| is_comparison(cx, it));
        let depends_on = if narrows { &items[position..=position] } else { &[] };
        offers.push(Offer::of(Conjunction::new(rest, &[conclusion], place), depends_on));
    }
    Ok(offers)
}
