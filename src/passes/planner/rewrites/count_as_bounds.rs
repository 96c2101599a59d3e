//! `count-as-bounds`: `N = #count{…}, N > t` becomes `#count{…} > t`, and likewise for the other aggregates. Over guessed
//! atoms the first grounds once for each value of N.
//!
//! Nothing else may use N but comparisons that have it alone on one side. No recursion may run through the aggregate, since
//! there an equation is not monotone where a bound is.
#![doc = example!("count-as-bounds",
    ":- n(X), N = #count{ Y : e(X,Y) }, (N > 1 and N < X).",
    ":- n(X), 1 < #count{ Y : e(X,Y) } < X.")]

use super::comparisons::unchained;
use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("count-as-bounds", "bounds for a count", Action::Restate(offers)).of_comparisons();

fn offers<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Examined<'a>) -> Offers<'a> {
    let (conjunction @ Conjunction { place, .. }, mut offers) = (&at.conjunction, Vec::new());
    for &item in &conjunction.items {
        let Some((value, function, elements)) = assignment(cx, item) else { continue };
        let items = unchained(cx, analyses, &conjunction.items)?;
        let (mut rest, mut bounds) = (Items::new(), Vec::new());
        for &other in items.iter().filter(|&&other| other != item) {
            match both_ways(cx, analyses, other).find(|it| it.0 == value) {
                Some((_, relation, term)) => bounds.push((relation, term)),
                None => rest.push(other),
            }
        }
        let mut used = free_in_all(cx, conjunction.with_items(rest.clone()).formulas())?;
        used.extend(free_in_all(cx, elements.iter().copied())?.iter());
        used.extend(cx.variables_in(bounds.iter().map(|it| it.1)));
        if bounds.is_empty()
            || used.contains(value)
            || place.used_outside.contains(&value)
            || place.is_single
            || has_effects(cx, &items)
            || analyses.cycles.run_through(cx, place.cycle, item)?
        {
            continue;
        }
        for pair in bounds.chunks(2) {
            let left = pair.get(1).map(|_| (pair[0].0.converse(), pair[0].1));
            let (right, elements) = (pair.last().copied(), &elements);
            rest.push(cx.expr(Expr::Aggregate { left, function, elements, right })?);
        }
        offers.push(Offer::of(conjunction.with_items(rest), &[]));
    }
    Ok(offers)
}
