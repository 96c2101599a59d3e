//! `range-of-window`: two bounds that move together become a range. `S <= T <= S+k` becomes `T = S..S+k`, and also
//! `S = T-k..T`, so that gringo scans all pairs in neither order. The same serves `-1 <= X-U <= 1`, and two periods that
//! overlap: `T < S+D, S < T+E`.
//!
//! Each variable must stand under arithmetic in one of the two, or between two integers. Like clingo, this takes it that
//! no integer overflows.
#![doc = example!("range-of-window",
    ":- p(S), (q(T) and S <= T < S+3).",
    ":- p(S), q(T), T = S..S+2, S = T-2..T.")]

use super::comparisons::unchained;
use super::linear::{Linear, is_integer};
use super::range_of_distance::binders_of;
use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("range-of-window", "range for a window", Action::Contract(offers))
        .of_comparisons();

/// A comparison of `sides`, the lesser first, which over the integers says that `slack` is not negative.
struct Bound {
    comparison: ExprId,
    sides: [TermId; 2],
    slack: Linear,
}

fn offers<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Examined<'a>) -> Offers<'a> {
    if !analyses.may_write_intervals {
        return Ok(Vec::new());
    }
    let (items, mut offers) = (unchained(cx, analyses, &at.conjunction.items)?, Vec::new());
    let mut bounds = SmallVec::<[Bound; 4]>::new();
    for &comparison in &items {
        for (lesser, relation, greater) in both_ways(cx, analyses, comparison) {
            if matches!(relation, Relation::Less | Relation::LessEqual)
                && let Some(mut slack) = Linear::difference(cx, greater, lesser)
                && let Some(constant) =
                    slack.constant.checked_sub((relation == Relation::Less).into())
            {
                slack.constant = constant;
                bounds.push(Bound { comparison, sides: [lesser, greater], slack });
            }
        }
    }
    for (position, one) in bounds.iter().enumerate() {
        for other in
            bounds[position + 1..].iter().filter(|it| are_integers(cx, one, it)).collect::<Vec<_>>()
        {
            let mut ranges = Items::new();
            let mut moving = Variables::new();
            for &(variable, factor) in &one.slack.summands {
                let is_once = |it: &Bound| {
                    cx.variables_in(it.sides).filter(|&it| it == variable).count() == 1
                };
                if factor.abs_diff(0) == 1
                    && other.slack.factor(variable) == -factor
                    && is_once(one)
                    && is_once(other)
                {
                    let (low, high) = if factor == 1 { (one, other) } else { (other, one) };
                    let ends = [
                        low.slack.without(variable).negated().term(cx)?,
                        high.slack.without(variable).term(cx)?,
                    ];
                    let interval = cx.term(Term::Operation(Operator::Interval, &ends))?;
                    ranges.push(compare(cx, variable, Relation::Equal, interval)?);
                    moving.push(variable);
                }
            }
            // Bounds on one variable alone stay where they are.
            if ranges.len() > 1 && !has_effects(cx, &items) {
                let mut rest = items.clone();
                rest.retain(|it| ![one.comparison, other.comparison].contains(it));
                rest.extend(ranges);
                let widths = cx.variables_in(one.sides.into_iter().chain(other.sides));
                let widths: Variables = widths.filter(|it| !moving.contains(it)).collect();
                offers.push(Offer::of(at.conjunction.with_items(rest), &binders_of(at, &widths)));
            }
        }
    }
    Ok(offers)
}

/// Whether both comparisons hold only where all their summands are integers, and none of these cancels out.
fn are_integers(cx: &Context, one: &Bound, other: &Bound) -> bool {
    let sides = || one.sides.into_iter().chain(other.sides);
    let is_summand = |term| {
        let has = |sum| {
            Linear::difference(cx, sum, sum)
                .is_some_and(|it| it.summands.iter().any(|it| it.0 == term))
        };
        is_integer(cx, term) || sides().any(|side| is_integer(cx, side) && has(side))
    };
    let is_between = |term| {
        [(one, other), (other, one)].iter().any(|(low, high)| {
            [low.sides[1], high.sides[0]] == [term; 2]
                && is_summand(low.sides[0])
                && is_summand(high.sides[1])
        })
    };
    let mut summands = one.slack.summands.iter().chain(&other.slack.summands);
    sides().all(|side| is_summand(side) || is_between(side)) && summands.all(|it| it.1 != 0)
}
