//! `split-join`: χ ∧ φ becomes χ ∧ ∃Y φ, where only the conjuncts φ have Y. The `∃` then gets a label, which projects Y away.
//!
//! Nothing outside the conjunction may use Y, a label must be sound in its place, and it must have no effects.
#![doc = example!("split-join",
    "h(X) :- (a(X) or b(X)), e(X,Y), c(Y).",
    "h(X) :- (a(X) | b(X)), exists Y (e(X,Y) and c(Y)).")]

use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("split-join", "split join", Action::Contract(offers));

/// A set of conjuncts, as bits.
pub(super) type Group = u64;

fn offers<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Examined<'a>) -> Offers<'a> {
    let conjunction @ Conjunction { items, place, .. } = &at.conjunction;
    let mut offers = Vec::new();
    if place.role == Role::Disjunct || items.len() > Group::BITS as usize || has_effects(cx, items)
    {
        return Ok(offers);
    }
    let private = private_variables(cx, at)?;
    for (at, &(_, group)) in private.iter().enumerate() {
        let is_inside = |position: &usize| group >> position & 1 == 1;
        let inside: Items = (0..items.len()).filter(is_inside).map(|at| items[at]).collect();
        if private[..at].iter().any(|earlier| earlier.1 == group)
            || (inside.len() == items.len() && !place.is_condition())
            || inside.iter().all(|item| place.guard.contains(item))
        {
            continue;
        }
        let hidden: Variables =
            private.iter().filter(|it| it.1 & !group == 0).map(|it| it.0).collect();
        let (paired, part) = (paired_atoms(cx, &inside, &hidden)?, cx.and(inside));
        let part = cx.expr(Expr::Exists(&hidden, part))?;
        if analyses.may_label(cx, part, place)? {
            let mut rest: Items =
                (0..items.len()).filter(|at| !is_inside(at)).map(|at| items[at]).collect();
            rest.insert(group.trailing_zeros() as usize, part);
            offers.push(Offer::of(conjunction.with_items(rest), &paired));
        }
    }
    Ok(offers)
}

/// Each variable that nothing outside uses and that is not local to a condition, with the conjuncts that have it.
pub(super) fn private_variables(cx: &mut Context, at: &Examined) -> Outcome<Vec<(TermId, Group)>> {
    let (Conjunction { items, conclusions, place }, bindings) = (&at.conjunction, &at.bindings);
    let mut groups = SmallMap::<TermId, Group>::default();
    for (position, &item) in items.iter().enumerate() {
        for &variable in cx.free_variables(item)? {
            if bindings.is_bound(variable) && !place.used_outside.contains(&variable) {
                *groups.get_or_insert_with(variable, || 0) |= 1 << position;
            }
        }
    }
    let others = place.outer.iter().chain(conclusions).filter(|_| !groups.entries().is_empty());
    let outside = free_in_all(cx, others.copied())?;
    Ok(groups.entries().iter().copied().filter(|it| !outside.contains(it.0)).collect())
}

/// The atoms whose rows are paired with each other once `hidden` is projected away, as in `at(A,T), at(B,T)`. If few
/// values of T are in use, the label is quadratic where the rule need not be.
fn paired_atoms(cx: &mut Context, items: &[ExprId], hidden: &[TermId]) -> Outcome<Items> {
    let mut atoms = SmallVec::<[(ExprId, _, Variables); 4]>::new();
    for &item in items {
        let predicate = cx.atoms_of(item).next().map(|atom| atom.predicate);
        if predicate.is_some() {
            let shown = cx.free_variables(item)?.iter().filter(|it| !hidden.contains(it));
            atoms.push((item, predicate, shown.copied().collect()));
        }
    }
    let adds = |one: &Variables, other: &Variables| one.iter().any(|it| !other.contains(it));
    let has_twin = |one: &&(_, _, Variables)| {
        atoms
            .iter()
            .any(|other| one.1 == other.1 && adds(&one.2, &other.2) && adds(&other.2, &one.2))
    };
    Ok(atoms.iter().filter(has_twin).map(|it| it.0).collect())
}
