//! `drop-contradiction`: χ ∧ (φ ∨ ψ) becomes χ ∧ ψ, if χ ∧ φ contradicts itself. One branch always stays, to bind what the `∨` did.
//!
//! It finds two comparisons of the same terms that exclude each other, and equations with two different numerals. Two names
//! may be equal by a `#const`. It finds a literal beside its negation only in a constraint, since elsewhere such a branch
//! may still define an atom or declare an external one.
#![doc = example!("drop-contradiction",
    "h(X) :- X = 1, (X = 2 or X != 1 or p(X) and X < 2).",
    "h(X) :- X = 1, p(X), X < 2.")]

use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("drop-contradiction", "dropped contradiction", Action::Simplify(simplify));

fn simplify<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Conjunction<'a>) -> Simpler<'a> {
    let Conjunction { items, conclusions, place } = at;
    let is_constraint = place.role == Role::Body && conclusions.is_empty();
    let has_comparison = items.iter().any(|&it| is_comparison(cx, it));
    for (position, &item) in items.iter().enumerate() {
        let Expr::Or(branches) = cx.get(item) else { continue };
        if items.len() > SMALL as usize || cx.tree_size(item) > SMALL {
            continue;
        }
        // Most branches are atoms, which only a constraint's other literals can contradict.
        let is_possible = |&branch: &ExprId| {
            let is_atom = cx.is_literal(branch) && !(has_comparison && is_comparison(cx, branch));
            (is_atom && !is_constraint) || !contradicts(cx, analyses, branch, items, is_constraint)
        };
        let (possible, dropped): (Items, Items) = branches.iter().copied().partition(is_possible);
        if !possible.is_empty()
            && !dropped.is_empty()
            && !has_effects(cx, &at.formulas().collect::<Items>())
        {
            return Ok(Some(smallvec![at.replacing(position, &[cx.or(possible)])]));
        }
    }
    Ok(None)
}

/// Whether a conjunct of `branch` excludes another, or one of `items`.
fn contradicts(
    cx: &Context,
    analyses: &Analyses,
    branch: ExprId,
    items: &[ExprId],
    is_constraint: bool,
) -> bool {
    let own: Items = conjuncts(cx, &[branch]).collect();
    let others = || own.iter().chain(items).copied();
    let is_denied =
        |one| others().any(|it| denies(cx, analyses, one, it) || denies(cx, analyses, it, one));
    let is_excluded =
        |one| others().flat_map(|it| both_ways(cx, analyses, it)).any(|it| exclude(cx, one, it));
    own.iter().any(|&one| {
        (is_constraint && is_denied(one)) || both_ways(cx, analyses, one).any(is_excluded)
    })
}

/// Whether `one` is the negation of `other`.
fn denies(cx: &Context, analyses: &Analyses, one: ExprId, other: ExprId) -> bool {
    match cx.get(one) {
        Expr::Not(denied) => {
            denied == other && cx.is_literal(other) && analyses.is_single(cx, other)
        }
        Expr::Implies(denied, conclusion) => denied == other && conclusion == cx.bottom(),
        _ => false,
    }
}

/// Whether no values satisfy both comparisons.
fn exclude(
    cx: &Context,
    one: (TermId, Relation, TermId),
    other: (TermId, Relation, TermId),
) -> bool {
    use std::cmp::Ordering::{Equal, Greater, Less};
    let admits = |relation, order: std::cmp::Ordering| match relation {
        Relation::Equal => order.is_eq(),
        Relation::NotEqual => order.is_ne(),
        Relation::Less => order.is_lt(),
        Relation::LessEqual => order.is_le(),
        Relation::Greater => order.is_gt(),
        Relation::GreaterEqual => order.is_ge(),
    };
    match (cx.get(one.2).as_number(), cx.get(other.2).as_number()) {
        _ if one.0 != other.0 || one.0 == one.2 => false,
        (Some(bound), Some(value)) if other.1 == Relation::Equal => {
            !admits(one.1, value.cmp(&bound))
        }
        (Some(value), Some(bound)) if one.1 == Relation::Equal => {
            !admits(other.1, value.cmp(&bound))
        }
        _ => {
            let is_common = |order| admits(one.1, order) && admits(other.1, order);
            one.2 == other.2 && ![Less, Equal, Greater].into_iter().any(is_common)
        }
    }
}
