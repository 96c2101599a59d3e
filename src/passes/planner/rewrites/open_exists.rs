//! `open-exists`: χ ∧ ∃Y φ becomes χ ∧ φ.
//!
//! Y gets a new name if the rest of the rule has it. The rewrite does not apply in the element of a theory atom, or in a
//! test between bare braces, where each value of Y would count.
#![doc = example!("open-exists",
    "h(X) :- n(X), exists Y (e(X,Y) and a(Y)).",
    "h(X) :- n(X), e(X,Y), a(Y).")]

use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("open-exists", "opened `exists`", Action::Unwrap(offers));

/// More quantifiers than this are opened only all at once.
const MOST_OPENED_SINGLY: usize = 3;

fn offers<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Examined<'a>) -> Offers<'a> {
    let conjunction @ Conjunction { items, place, .. } = &at.conjunction;
    let is_exists = |&at: &usize| !place.is_single && matches!(cx.get(items[at]), Expr::Exists(..));
    let positions: SmallVec<[usize; 4]> = (0..items.len()).filter(is_exists).collect();
    let together = if positions.len() > MOST_OPENED_SINGLY { positions.len() } else { 1 };
    let offer = |positions| {
        let mut opened = conjunction.clone();
        open(cx, analyses, &mut opened, positions).map(|()| Offer::of(opened, &[]))
    };
    positions.chunks(together).map(offer).collect()
}

/// Drops the quantifier of each `∃` at `positions`.
pub(crate) fn open(
    cx: &mut Context,
    analyses: &mut Analyses,
    conjunction: &mut Conjunction,
    positions: &[usize],
) -> Outcome {
    let place = conjunction.place;
    let mut taken = free_in_all(cx, conjunction.formulas())?;
    taken.extend(place.used_outside.iter().copied());
    for &position in positions {
        let item = conjunction.items[position];
        let Expr::Exists(variables, _) = cx.get(item) else { continue };
        // An element has no quantifier to keep its variables from the rest of the rule.
        if place.is_condition() && place.role != Role::Premise {
            taken.extend(variables.iter().copied());
        }
        let name = |cx: &mut Context, variable, is_first| match is_first {
            true => analyses.local_name(cx, item, variable, variable),
            false => analyses.names.like(cx, variable),
        };
        conjunction.items[position] = opened(cx, item, &mut taken, name)?;
    }
    Ok(())
}
