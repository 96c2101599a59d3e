//! The steps that there is no choice about. After them, each `∨` and `∃` that is left can get a label.

use super::cost::Price;
use super::prelude::*;
use super::rewrites::{Action, Distributes, distribute_or, open_exists};
use super::state::Planner;
use crate::analysis::Examination;

type Positions = SmallVec<[usize; 4]>;

/// Simplifies each of `pending`, and opens or distributes what no label may stand for.
pub(super) fn normalise<'c>(
    planner: &mut Planner,
    cx: &mut Context,
    mut pending: Conjunctions<'c>,
    price: &mut Price,
) -> Outcome<Vec<Examined<'c>>> {
    let mut done = Vec::with_capacity(pending.len());
    pending.reverse();
    while let Some(mut conjunction) = pending.pop() {
        conjunction.items = conjuncts(cx, &conjunction.items).collect();
        let to_open = without_label(planner, cx, &conjunction)?;
        let results = if !to_open.is_empty() {
            expanded(planner, cx, conjunction, &to_open, price)?
        } else if let Some(results) = rewritten(planner, cx, &conjunction, false, price)? {
            results
        } else {
            let Examination { bindings, is_certain, to_open, .. } =
                examine(planner, cx, &conjunction)?;
            let outer = conjunction.place.outer.len();
            let to_open: Positions =
                to_open.iter().filter_map(|at| at.checked_sub(outer)).collect();
            if to_open.is_empty() {
                done.push(Examined { conjunction, bindings, is_safe: is_certain });
                continue;
            }
            expanded(planner, cx, conjunction, &to_open, price)?
        };
        let width = results.last().map_or(0, |last| last.items.len() + last.conclusions.len());
        planner.copies.add(cx, results.len().saturating_sub(1), width)?;
        pending.extend(results.into_iter().rev());
        cx.check_limits()?;
    }
    Ok(done)
}

/// The positions of the `∨` and `∃` that must not get a label in this place.
fn without_label(
    planner: &mut Planner,
    cx: &mut Context,
    conjunction: &Conjunction,
) -> Outcome<Positions> {
    let (mut positions, place) = (Positions::new(), conjunction.place);
    for (position, &item) in conjunction.items.iter().enumerate() {
        let has = |features| cx.features(item).has_any(features);
        let is_distributed = match planner.strategy.distributes {
            Distributes::WhereItPays => false,
            Distributes::InConditions => place.is_condition() || has(Features::CONDITION),
            Distributes::Everywhere => true,
        };
        // A theory atom must be grounded for just the values that the distributed rule has.
        if is_branching(cx, item)
            && ((place.role == Role::Disjunct && place.cycle != Cycle::None)
                || (is_distributed && !place.is_single)
                || has(Features::THEORY_ATOM)
                || !planner.analyses.may_label(cx, item, place)?)
        {
            positions.push(position);
        }
    }
    Ok(positions)
}

/// What the first rewrite that applies makes of `conjunction`: one that simplifies, or if it `is_too_large`, shrinks.
fn rewritten<'c>(
    planner: &mut Planner,
    cx: &mut Context,
    conjunction: &Conjunction<'c>,
    is_too_large: bool,
    price: &mut Price,
) -> Outcome<Option<Conjunctions<'c>>> {
    for rewrite in planner.strategy.rewrites_for(cx, &conjunction.items) {
        if let (Action::Simplify(apply), false) | (Action::Shrink(apply), true) =
            (rewrite.action, is_too_large)
            && let Some(results) = apply(cx, &mut planner.analyses, conjunction)?
        {
            *price += rewrite.price();
            return Ok(Some(results));
        }
    }
    Ok(None)
}

fn examine(
    planner: &mut Planner,
    cx: &mut Context,
    conjunction: &Conjunction,
) -> Outcome<Examination> {
    let place = conjunction.place;
    let mut around = Surroundings::new().with(Status::Wanted, place.used_outside.iter().copied());
    if place.role == Role::Premise {
        around = around.with(Status::Wanted, outer_variables(cx, &conjunction.conclusions)?.iter());
    }
    let body: Items = conjunction.conjuncts().collect();
    let head = if place.role == Role::Body { &conjunction.conclusions[..] } else { &[] };
    Ok(planner.analyses.safety.examine(cx, &body, head, &around)?)
}

/// Opens each `∃` at `positions`. If there is none, it distributes the first `∨`, or avoids that.
fn expanded<'c>(
    planner: &mut Planner,
    cx: &mut Context,
    mut conjunction: Conjunction<'c>,
    positions: &[usize],
    price: &mut Price,
) -> Outcome<Conjunctions<'c>> {
    if positions.iter().any(|&at| matches!(cx.get(conjunction.items[at]), Expr::Exists(..))) {
        open_exists::open(cx, &mut planner.analyses, &mut conjunction, positions)?;
        return Ok([conjunction].into());
    }
    let disjunctions: Items =
        conjunction.items.iter().copied().filter(|&it| is_branching(cx, it)).collect();
    if planner.strategy.distributes != Distributes::Everywhere
        && planner.search.model.is_too_large_to_distribute(cx, &disjunctions)
        && let Some(results) = rewritten(planner, cx, &conjunction, true, price)?
    {
        return Ok(results);
    }
    *price += distribute_or::REWRITE.price();
    Ok(distribute_or::distribute(cx, &conjunction, positions[0]))
}
