//! `pairs-as-count`: "two that differ" becomes a count. As `<` is total,
//!
//! φ(U) ∧ φ(V) ∧ t(U) = t(V) ∧ d(U) < d(V)   is   ∃U (φ(U) ∧ K = t(U)) ∧ `2 <= #count{ d(U) : φ(U), K = t(U) }`,
//!
//! and the same holds for `!=`. The first grounds once for each pair, and the second once for each U.
//!
//! An equation of sums gives a key too: `X-U = Y-V` says that `X-Y` and `U-V` agree.
//!
//! φ(U) and φ(V) must be the same literals but for their variables, and nothing else may use U or V. No recursion may run
//! through φ, and the conjunction must be no condition, since aggregates do not nest. In a weak constraint with a
//! variable weight, d(U) must be all of U, or clingo would warn of weights that no pair gives.
#![doc = example!("pairs-as-count",
    ":- at(A,T), at(B,T), (A < B and T > 0).",
    ":- T > 0, exists A (at(A,T)), 2 <= #count{ A1 : at(A1,T) }.")]

use super::linear::{Linear, is_integer};
use super::twins::{Twins, twins};
use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("pairs-as-count", "count for pairs", Action::Restate(offers)).of_comparisons();

fn offers<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Examined<'a>) -> Offers<'a> {
    let conjunction @ Conjunction { items, place, .. } = &at.conjunction;
    let mut offers = Vec::new();
    if place.is_condition() || has_effects(cx, items) {
        return Ok(offers);
    }
    for &difference in items {
        let Some((Relation::NotEqual | Relation::Less | Relation::Greater, terms)) =
            link(cx, analyses, difference)
        else {
            continue;
        };
        let Some(twins) = twins(cx, items, terms)? else { continue };
        if place.used_outside.iter().any(|&it| twins.0.contains(it) || twins.is_second(it)) {
            continue;
        }
        let Some((rest, copy)) = one_copy(cx, analyses, items, difference, &twins)? else {
            continue;
        };
        let first: Variables = twins.0.entries().iter().map(|it| it.0).collect();
        let witness = cx.and(copy.iter().copied());
        // gringo overrates a count whose tuples repeat, and would warn of weights that no pair gives.
        let may_warn = analyses.has_variable_weight && first[..] != terms[..1];
        if may_warn || analyses.cycles.run_through(cx, place.cycle, witness)? {
            continue;
        }
        let element = local_element(cx, analyses, &copy, &first, difference, terms[0])?;
        let two = cx.term(Term::Number(2))?;
        let count = aggregate(cx, two, Relation::LessEqual, AggregateFunction::Count, &[element])?;
        // The `∃` binds the variables that the copies share. The rest may do that without it.
        let (exists, others) =
            (cx.expr(Expr::Exists(&first, witness))?, cx.and(rest.iter().copied()));
        let shared = free(cx, exists)?;
        let with =
            |more: &[ExprId]| Offer::of(conjunction.with_items([&rest, more].concat().into()), &[]);
        offers.extend((!shared.is_empty()).then(|| with(&[exists, count])));
        offers.extend(
            (shared.is_empty() || analyses.binds(cx, others, &shared)?).then(|| with(&[count])),
        );
    }
    Ok(offers)
}

/// The items that have no twin variable, and φ(U) with an equation for each key. There is nothing if the others, but
/// for `difference`, are not two copies and equations between their keys.
fn one_copy(
    cx: &mut Context,
    analyses: &mut Analyses,
    items: &[ExprId],
    difference: ExprId,
    twins: &Twins,
) -> Outcome<Option<(Items, Items)>> {
    let [mut rest, mut first, mut second, mut keys] = <[Items; 4]>::default();
    let mut keyed = Vec::new();
    for &item in items.iter().filter(|&&item| item != difference) {
        let variables = free(cx, item)?;
        match (
            variables.iter().any(|&it| twins.0.contains(it)),
            variables.iter().any(|&it| twins.is_second(it)),
        ) {
            (false, false) => rest.push(item),
            _ if !analyses.is_plain_literal(cx, item) => return Ok(None),
            (true, false) => first.push(item),
            (false, true) => second.push(item),
            (true, true) => {
                let Some(own) = key(cx, analyses, item, twins)? else { return Ok(None) };
                // Two equations over the same variables mostly say the same, and the count would have needless keys.
                let is_alike = |it: &Variables| {
                    it.len() == variables.len() && it.iter().all(|&it| variables.contains(&it))
                };
                if keyed.iter().any(is_alike) {
                    return Ok(None);
                }
                keyed.push(variables);
                let key = analyses.new_variable(cx, item, "K", own)?;
                keys.push(compare(cx, key, Relation::Equal, own)?);
            }
        }
    }
    let images =
        first.iter().map(|&item| renamed(cx, item, &twins.0)).collect::<Result<Items, _>>()?;
    let is_copy =
        images.iter().all(|it| second.contains(it)) && second.iter().all(|it| images.contains(it));
    Ok((is_copy && !first.is_empty()).then(|| (rest, first.into_iter().chain(keys).collect())))
}

/// The term t(U), if `equation` says that t(U) = t(V).
fn key(
    cx: &mut Context,
    analyses: &Analyses,
    equation: ExprId,
    twins: &Twins,
) -> Outcome<Option<TermId>> {
    let Some((Relation::Equal, [left, right])) = link(cx, analyses, equation) else {
        return Ok(None);
    };
    let is_first = |cx: &Context, term| !cx.variables_in([term]).any(|it| twins.is_second(it));
    for (own, other) in [(left, right), (right, left)] {
        if is_first(cx, own) && twins.image(cx, own)? == other {
            return Ok(Some(own));
        }
    }
    let is_arithmetic = is_integer(cx, left) || is_integer(cx, right);
    let Some(sum) = Linear::difference(cx, left, right).filter(|_| is_arithmetic) else {
        return Ok(None);
    };
    let mut own = sum.clone();
    own.summands.retain(|it| is_first(cx, it.0));
    // A key of one summand would hold of symbols too, where the equation does not.
    let mut is_key = sum.constant == 0 && own.summands.len() > 1;
    for &(term, factor) in &own.summands {
        let image = (twins.image(cx, term)?, factor.wrapping_neg());
        is_key = is_key && factor != 0 && image.0 != term && sum.summands.contains(&image);
    }
    Ok((is_key && sum.summands.len() == 2 * own.summands.len())
        .then(|| own.term(cx))
        .transpose()?)
}

/// The element `counted : copy`, with local names for `variables`.
pub(super) fn local_element(
    cx: &mut Context,
    analyses: &mut Analyses,
    copy: &[ExprId],
    variables: &[TermId],
    difference: ExprId,
    counted: TermId,
) -> Outcome<ExprId> {
    let mut local = Twins::default();
    for &variable in variables {
        let name = analyses.local_name(cx, difference, variable, variable)?;
        local.0.get_or_insert_with(variable, || name);
    }
    let mut condition =
        copy.iter().map(|&item| renamed(cx, item, &local.0)).collect::<Result<Items, _>>()?;
    let mut tuple = local.image(cx, counted)?;
    // clingo warns of a global variable in a tuple, so such a term gets a local name.
    if cx.variables_in([counted]).any(|it| !variables.contains(&it)) {
        let name = analyses.new_variable(cx, difference, "T", tuple)?;
        condition.push(compare(cx, name, Relation::Equal, tuple)?);
        tuple = name;
    }
    Ok(cx.expr(Expr::Element { tuple: &[tuple], literal: None, condition: &condition })?)
}
