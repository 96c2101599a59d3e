//! `range-of-distance`: a bound on the distance of two variables gives each a range around the other, in place of a scan
//! of all pairs. `|X-U| <= k` becomes `D = -k..k`, `D = X-U`, and that equation solved for X and for U.
//!
//! The distance may be a sum of absolute values and squares, or in an equation with a positive numeral, a product of
//! absolute values. Every integer is below a symbol, so unless k is arithmetic, a second copy stays for the case that k is no
//! integer. Like clingo, this takes it that no integer overflows.
#![doc = example!("range-of-distance",
    ":- p(X), (q(U) and |X-U| <= 2).",
    ":- p(X), q(U), D = -2..2, D = X-U, X = D+U, U = X-D.")]

use super::linear::{LARGEST_TERM, is_integer, solutions};
use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("range-of-distance", "range for a distance", Action::Contract(offers))
        .of_comparisons();

fn offers<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Examined<'a>) -> Offers<'a> {
    let (conjunction @ Conjunction { items, place, .. }, mut offers) =
        (&at.conjunction, Vec::new());
    for (position, &item) in items.iter().enumerate() {
        for (distance, relation, bound) in both_ways(cx, analyses, item) {
            let is_equation = relation == Relation::Equal;
            let is_upper = is_equation || matches!(relation, Relation::Less | Relation::LessEqual);
            let takes_products = is_equation && cx.get(bound).as_number().is_some_and(|it| it > 0);
            let differences = differences(cx, distance, takes_products).filter(|_| is_upper);
            let Some(differences) = differences.filter(|all| !all.is_empty()) else { continue };
            // ASP-Core-2 has neither of these operators.
            let is_beyond = |it: TermId| {
                matches!(cx.get(it), Term::Operation(Operator::Absolute | Operator::Power, _))
            };
            if !analyses.may_write_intervals
                && !cx.subterms(distance).take(LARGEST_TERM).any(is_beyond)
            {
                continue;
            }
            let is_integer = is_equation || is_integer(cx, bound);
            let aside = past_the_integers(cx, bound)?;
            if has_effects(cx, items) || items.contains(&aside) || (!is_integer && place.is_single)
            {
                continue;
            }
            let (mut new, mut offsets) = (Items::new(), SmallMap::default());
            for (difference, is_squared) in differences {
                let most = match cx.get(bound) {
                    Term::Number(most @ 0..) if is_squared => {
                        cx.term(Term::Number(most.isqrt()))?
                    }
                    _ => bound,
                };
                let (offset, equations) = ranged(cx, analyses, item, difference, most)?;
                offsets.get_or_insert_with(difference, || offset);
                new.extend(equations);
            }
            let distance = cx.replace_subterms(distance, |_, it| Ok(offsets.get(it).copied()))?;
            let is_offset = |it: &(TermId, TermId)| {
                cx.get(distance) == Term::Operation(Operator::Absolute, &[it.1])
            };
            if relation != Relation::LessEqual || !offsets.entries().iter().any(is_offset) {
                new.push(compare(cx, distance, relation, bound)?);
            }
            let mut cases: Conjunctions = smallvec![conjunction.replacing(position, &new)];
            cases.extend((!is_integer).then(|| conjunction.replacing(position, &[aside, item])));
            offers.push(Offer::of_all(
                cases,
                &binders_of(at, &cx.variables_in([bound]).collect::<Variables>()),
            ));
        }
    }
    Ok(offers)
}

/// The test that `term` is above every integer.
fn past_the_integers(cx: &mut Context, term: TermId) -> Result<ExprId, IrError> {
    let greatest = cx.term(Term::Number(i32::MAX))?;
    compare(cx, term, Relation::Greater, greatest)
}

/// The sums of several variables that are no larger than `distance`, each with whether its square is no larger either.
/// There is nothing if a summand of `distance` may be negative.
fn differences(
    cx: &Context,
    distance: TermId,
    takes_products: bool,
) -> Option<SmallVec<[(TermId, bool); 2]>> {
    let (mut found, mut pending) = (SmallVec::new(), SmallVec::<[_; 4]>::from_elem(distance, 1));
    for step in 0..LARGEST_TERM {
        let Some(term) = pending.pop() else { return Some(found) };
        let (inner, is_squared) = match cx.get(term) {
            Term::Number(0..) => continue,
            Term::Operation(Operator::Absolute, &[inner]) => (inner, false),
            Term::Operation(Operator::Multiply, &[inner, same]) if inner == same => (inner, true),
            Term::Operation(Operator::Power, &[inner, by]) if cx.get(by) == Term::Number(2) => {
                (inner, true)
            }
            // No factor of a positive product is 0. In a sum it might be.
            Term::Operation(operator, &[left, right])
                if operator == Operator::Add
                    || (operator == Operator::Multiply && takes_products && step == 0) =>
            {
                pending.extend([right, left]);
                continue;
            }
            _ => return None,
        };
        let is_sum =
            matches!(cx.get(inner), Term::Operation(Operator::Add | Operator::Subtract, _));
        if is_sum && cx.variables_in([inner]).nth(1).is_some() {
            found.push((inner, is_squared));
        }
    }
    None
}

/// A new variable for `difference`, and equations that let it range up to `most` either way and tie it to its variables.
fn ranged(
    cx: &mut Context,
    analyses: &mut Analyses,
    comparison: ExprId,
    difference: TermId,
    most: TermId,
) -> Outcome<(TermId, Items)> {
    let least = match cx.get(most) {
        Term::Number(most) => cx.term(Term::Number(most.saturating_neg()))?,
        _ => cx.term(Term::Operation(Operator::Minus, &[most]))?,
    };
    let interval = cx.term(Term::Operation(Operator::Interval, &[least, most]))?;
    let definition = compare(cx, difference, Relation::Equal, interval)?;
    let key = cx.and([comparison, definition]);
    let offset = analyses.new_variable(cx, key, "D", interval)?;
    let mut equations: Items = smallvec![
        compare(cx, offset, Relation::Equal, interval)?,
        compare(cx, offset, Relation::Equal, difference)?,
    ];
    equations.extend(solutions(cx, [offset, difference])?);
    Ok((offset, equations))
}

/// The conjuncts that give values to the `widths` of a range. A range that is wide loses badly.
pub(super) fn binders_of(at: &Examined, widths: &[TermId]) -> Items {
    let gives = |it: &&Binder| widths.iter().any(|own| it.gives().contains(own));
    at.bindings.binders().iter().filter(gives).map(Binder::formula).collect()
}
