//! `negate-literal`: `p(X+1) → ⊥` becomes `not p(X+1)`, which needs no conditional literal.
//!
//! The two differ only where a term has no value. So the rest of the conjunction must already do arithmetic on each
//! variable that the literal does arithmetic on, and the literal must not divide.
#![doc = example!("negate-literal",
    ":- t(X+1), (p(X+1) -> #false).",
    ":- t(X+1), not p(X+1).")]

use super::linear::{LARGEST_TERM, is_integer};
use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("negate-literal", "negated literal", Action::Simplify(simplify));

fn simplify<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Conjunction<'a>) -> Simpler<'a> {
    // What an `#external` declares depends on how its condition is grounded.
    let applies = at.items.len() <= SMALL as usize && at.place.outer_cycle != Cycle::Negative;
    for (position, &item) in at.items.iter().enumerate().filter(|_| applies) {
        let Expr::Implies(denied, conclusion) = cx.get(item) else { continue };
        if conclusion != cx.bottom() || !cx.is_literal(denied) || !analyses.is_single(cx, denied) {
            continue;
        }
        let literals = at.conjuncts().filter(|&it| cx.is_literal(it) && analyses.is_single(cx, it));
        let integers: SmallSet<_> = literals
            .flat_map(|it| subterms(cx, it).take(LARGEST_TERM))
            .filter(|&it| is_integer(cx, it))
            .flat_map(|it| cx.get(it).arguments().iter().copied())
            .collect();
        let is_known = |&it: &TermId| is_integer(cx, it) || integers.contains(it);
        let has_value = |term| match cx.get(term) {
            Term::Operation(Operator::Divide | Operator::Modulo | Operator::Power, _) => false,
            Term::Operation(_, operands) => operands.iter().all(is_known),
            _ => true,
        };
        let mut terms = subterms(cx, denied);
        if terms.by_ref().take(LARGEST_TERM).all(has_value) && terms.next().is_none() {
            return Ok(Some(smallvec![at.replacing(position, &[cx.negate(denied)])]));
        }
    }
    Ok(None)
}

fn subterms(cx: &Context, literal: ExprId) -> impl Iterator<Item = TermId> {
    cx.get(cx.peel(literal).1).terms().flat_map(|term| cx.subterms(term))
}
