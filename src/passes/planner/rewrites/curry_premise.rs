//! `curry-premise`: A ∧ D₁ ∧ … ∧ Dₙ → K becomes A → (D₁ → … (Dₙ → K)), for disjunctions Dᵢ that no label may stand for.
//!
//! Distributing them would be exponential. Each inner arrow is a conclusion, where a label is always sound, so this form
//! is linear. A variable is quantified at the arrow whose premise binds it first.
#![doc = example!("curry-premise",
    "h :- forall X (n(X) and (a(X) or b(X)) -> c(X)).",
    "h :- forall X (n(X) -> (n(X) and (a(X) -> c(X)) and (b(X) -> c(X)))).")]

use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("curry-premise", "curried premise", Action::Shrink(shrink));

fn shrink<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Conjunction<'a>) -> Simpler<'a> {
    let (Conjunction { items, conclusions, place }, offset) = (at, at.place.outer.len());
    if place.role != Role::Premise {
        return Ok(None);
    }
    let used = outer_variables(cx, conclusions)?;
    let around = Surroundings::new()
        .with(Status::Wanted, used.iter().chain(place.used_outside.iter().copied()));
    let bindings = analyses.safety.bindings(cx, &at.conjuncts().collect::<Items>(), &around)?;
    // Each disjunction starts a level, unless it is the first thing in the premise.
    let (mut level_of, mut own_levels, mut last) =
        (SmallMap::<TermId, usize>::default(), vec![0; items.len()], 0);
    let mut is_empty = items.iter().all(|&it| is_branching(cx, it));
    for binder in bindings.binders() {
        let position = binder.position().and_then(|it| it.checked_sub(offset));
        if let Some(position) = position.filter(|&it| is_branching(cx, items[it])) {
            last += usize::from(!std::mem::take(&mut is_empty));
            own_levels[position] = last;
        }
        let level = if binder.position().is_some() && position.is_none() { 0 } else { last };
        binder.gives().iter().for_each(|&it| _ = level_of.get_or_insert_with(it, || level));
    }
    let is_early = |it: &TermId| level_of.get(*it).is_none_or(|&level| level == 0);
    if last == 0 || !bindings.is_complete() || !place.used_outside.iter().all(is_early) {
        return Ok(None);
    }
    let mut levels = vec![(Variables::new(), Items::new()); last + 1];
    level_of.entries().iter().for_each(|&(variable, level)| levels[level].0.push(variable));
    for (&item, own) in items.iter().zip(own_levels) {
        let variables = outer_variables(cx, &[item])?;
        let latest = free(cx, item)?.iter().filter_map(|&it| level_of.get(it).copied()).max();
        let level = own.max(latest.unwrap_or(0));
        levels[level].0.extend(variables.iter().filter(|&it| !level_of.contains(it)));
        levels[level].1.push(item);
    }
    if levels[0].1.is_empty() {
        return Ok(None);
    }
    let mut conclusion = conclusions[0];
    for (level, (variables, premises)) in levels.iter().enumerate().skip(1).rev() {
        // The `⊥` keeps the next arrow from being read as more of this premise.
        let inner = if level < last { cx.or([cx.bottom(), conclusion]) } else { conclusion };
        let premise = cx.and(premises.iter().copied());
        let implication = cx.implies(premise, inner);
        conclusion = cx.expr(Expr::Forall(variables, implication))?;
    }
    Ok(Some(smallvec![Conjunction::new(levels.swap_remove(0).1, &[conclusion], place)]))
}
