//! The guards that are worth trying for one disjunct of a label, and their formulas.

use super::conjuncts::Enclosing;
use super::guards::{Choices, Guard};
use super::labels::{Subject, conjunction_of};
use super::prelude::*;
use super::search::SMALL;
use super::state::Planner;

/// Outside a search, this many literals of a longer guard get a label of their own.
const LONGEST_GUARD: usize = 4;

pub(super) struct Spelled {
    pub(super) guard: Guard,
    pub(super) formulas: Items,
    /// How likely they are to tie the label into a recursion where gringo will not evaluate it.
    pub(super) unevaluated: u32,
}

/// The guards to try, first the one to take where there is no search. There is none if only the head binds an argument.
pub(super) fn choices(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    subject: Subject,
    disjunct: ExprId,
    covering: &mut Choices,
) -> Outcome<Choices> {
    let arguments = subject.arguments;
    let has_effects = has_effects(cx, &[disjunct]);
    let is_within_an_atom = !has_effects && is_within_an_atom(planner, cx, disjunct, arguments)?;
    // Such a label is no larger than the atom, whatever stands around it.
    if is_within_an_atom && (cx.is_literal(disjunct) || is_projected_atom(cx, disjunct)) {
        return Ok(smallvec![Guard::default()]);
    }
    let (missing, guards) = (missing(planner, cx, disjunct, arguments)?, enclosing.guards(cx)?);
    let is_unbound = |&it: &TermId| guards.least(cx, &[it], &[]).binders.is_empty();
    if !enclosing.bindings.is_complete() && missing.iter().any(is_unbound) {
        let around = Surroundings::new()
            .with(Status::Bound, arguments.iter().copied().filter(|it| !is_unbound(it)))
            .with(Status::Wanted, arguments.iter().copied());
        if !planner.analyses.safety.is_safe(cx, disjunct, &around)? {
            return Ok(Choices::new());
        }
    }
    // A function or a theory must meet no values that the rule would not have brought to it.
    if has_effects {
        return Ok(smallvec![guards.tested(cx, guards.all(cx), &[])?]);
    }
    // A formula that many paths lead to gets one label only if no path adds to its guard. Such are a large formula, and
    // an arrow in a conclusion, which all copies of the premise have.
    let (place, binders) = (enclosing.place, enclosing.bindings.binders());
    let is_arrow = matches!(cx.get(subject.formula), Expr::Implies(..) | Expr::Forall(..));
    let is_large = cx.tree_size(subject.formula) > SMALL && !place.guard.is_empty();
    if !subject.is_negated
        && (is_large || (is_arrow && place.role == Role::Premise && !subject.is_in_premise))
    {
        let is_new =
            |at: usize| !guards.is_outer(at) && !place.guard.contains(&binders[at].formula());
        return Ok(smallvec![guards.avoiding(cx, arguments, arguments, &is_new)]);
    }
    if covering.is_empty() {
        *covering = guards.covering(cx, arguments)?;
    }
    let mut choices = covering.clone();
    if missing.len() < arguments.len() || arguments.is_empty() {
        let least = guards.tested(cx, guards.least(cx, &missing, arguments), arguments)?;
        choices.retain(|other| *other != least);
        // In a search the plainer plan comes first. Outside one, a label that is large or may be a product gets the guard.
        let is_harmless = is_within_an_atom && cx.tree_size(disjunct) <= SMALL;
        let position = usize::from(!is_harmless && !planner.search.has_budget());
        choices.insert(position.min(choices.len()), least);
    }
    // A guard with the predicate of the head surely ties the label into a recursion.
    let is_derived = |at: usize| planner.analyses.is_derived(cx, binders[at].formula());
    if subject.is_negated && choices.iter().all(|it| it.binders.iter().any(|&at| is_derived(at))) {
        choices.push(guards.avoiding(cx, &missing, arguments, &is_derived));
    }
    Ok(choices)
}

/// Whether `disjunct` is safe alone, and one of its atoms has all of `arguments`.
pub(super) fn is_within_an_atom(
    planner: &mut Planner,
    cx: &mut Context,
    disjunct: ExprId,
    arguments: &[TermId],
) -> Outcome<bool> {
    let mut has_atom = arguments.is_empty();
    for conjunct in inner_conjuncts(cx, disjunct) {
        if !has_atom && matches!(cx.get(conjunct), Expr::Pattern(_)) {
            let own = cx.free_variables(conjunct)?;
            has_atom = arguments.len() <= own.len().min(64)
                && arguments.iter().all(|argument| own.contains(argument));
        }
    }
    Ok(has_atom && planner.analyses.binds(cx, disjunct, arguments)?)
}

/// Those of `arguments` that `disjunct` needs a guard for.
fn missing(
    planner: &mut Planner,
    cx: &mut Context,
    disjunct: ExprId,
    arguments: &[TermId],
) -> Outcome<Variables> {
    let (items, mut missing) = (inner_conjuncts(cx, disjunct), Variables::from_slice(arguments));
    // Most disjuncts are atoms over variables, and tests that bind nothing.
    let mut may_bind = false;
    for &item in &items {
        match (cx.peel(item).0, cx.simple_variables(item), cx.get(item)) {
            (0, Some(own), _) => missing.retain(|it| !own.contains(it)),
            (_, Some(_), _) => {}
            (.., Expr::Comparison(_, [(relation, _)]))
                if *relation != Relation::Equal && items.len() == 1 => {}
            _ => may_bind = true,
        }
    }
    if may_bind && !missing.is_empty() {
        let wanted = Surroundings::new().with(Status::Wanted, arguments.iter().copied());
        let bindings = planner.analyses.safety.bindings(cx, &items, &wanted)?;
        missing.retain(|it| !bindings.is_bound(*it));
    }
    Ok(missing)
}

/// The conjuncts under the quantifiers of `formula`.
fn inner_conjuncts(cx: &Context, mut formula: ExprId) -> Items {
    while let Expr::Exists(_, inner) = cx.get(formula) {
        formula = inner;
    }
    conjuncts(cx, &[formula]).collect()
}

/// The formulas of `guard`, as they stand in a rule for `subject`.
pub(super) fn spell(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    subject: Subject,
    guard: Guard,
) -> Outcome<Spelled> {
    let (mut formulas, mut unevaluated) = (Items::new(), 0);
    if guard != Guard::default() {
        formulas = formulas_of(planner, cx, enclosing, &guard)?;
        project(planner, cx, &mut formulas, subject.arguments)?;
        if !planner.search.is_running() {
            shorten(planner, cx, &mut formulas, guard.binders.len(), subject.arguments)?;
        }
    }
    for &index in guard.binders.iter().filter(|_| subject.is_negated || subject.is_in_premise) {
        let (binder, place) = (&enclosing.bindings.binders()[index], enclosing.place);
        let is_outer = enclosing.guards(cx)?.is_outer(index);
        if subject.is_negated || is_outer {
            let cycle = if is_outer { place.outer_cycle } else { place.cycle };
            let formula = binder.position().map_or(binder.formula(), |at| enclosing.planned[at]);
            unevaluated = unevaluated.max(planner.analyses.recursiveness(cx, cycle, formula)?);
        }
    }
    Ok(Spelled { guard, formulas, unevaluated })
}

/// The formulas of `guard`, with a placeholder for each that has been planned.
pub(super) fn formulas_of(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    guard: &Guard,
) -> Outcome<Items> {
    let mut formulas = Items::new();
    for binder in guard.binders.iter().map(|&index| &enclosing.bindings.binders()[index]) {
        let position = binder.position().filter(|_| is_branching(cx, binder.formula()));
        formulas.push(match position.map(|at| enclosing.planned[at]) {
            Some(planned) if !cx.is_literal(planned) => {
                let atom = planner.analyses.placeholder(cx, planned, binder.gives())?;
                planner.search.model.add_atom(atom, binder.formula());
                atom
            }
            planned => planned.unwrap_or(binder.formula()),
        });
    }
    formulas.extend(enclosing.guards(cx)?.tests(guard));
    Ok(conjuncts(cx, &formulas).collect())
}

/// Puts labels for the start of a long `guard`, which later guards share. Copying a chain of equations is quadratic.
fn shorten(
    planner: &mut Planner,
    cx: &mut Context,
    guard: &mut Items,
    binders: usize,
    arguments: &[TermId],
) -> Outcome {
    let (analyses, binders) = (&mut planner.analyses, binders.min(guard.len()));
    if binders <= LONGEST_GUARD || !guard.iter().all(|&it| cx.is_literal(it)) {
        return Ok(());
    }
    let mut last_use = SmallMap::<TermId, usize>::default();
    for (position, &formula) in guard.iter().enumerate() {
        free(cx, formula)?.iter().for_each(|&it| *last_use.get_or_insert_with(it, || 0) = position);
    }
    arguments.iter().for_each(|&it| *last_use.get_or_insert_with(it, || 0) = usize::MAX);
    let mut start = 0;
    while binders - start > LONGEST_GUARD {
        let end = start + LONGEST_GUARD - 1;
        let part = cx.and(guard[start..=end].iter().map(|&it| analyses.resolved(it)));
        let (used, hidden): (Variables, Variables) =
            free(cx, part)?.into_iter().partition(|&it| last_use.get(it) > Some(&end));
        if hidden.is_empty() || !analyses.binds(cx, part, &used)? {
            break;
        }
        let part = cx.expr(Expr::Exists(&hidden, part))?;
        (guard[end], start) = (analyses.placeholder(cx, part, &used)?, end);
    }
    guard.drain(..start);
    Ok(())
}

/// With `e(X,_)` for `e(X,Y)`, clingo makes one instance for each X, and not one for each pair.
fn project(
    planner: &mut Planner,
    cx: &mut Context,
    guard: &mut [ExprId],
    arguments: &[TermId],
) -> Outcome {
    let mut counts = SmallMap::<TermId, u32>::default();
    arguments.iter().for_each(|&variable| _ = counts.get_or_insert_with(variable, || 2));
    for &formula in &*guard {
        free(cx, formula)?.iter().for_each(|&it| *counts.get_or_insert_with(it, || 0) += 1);
    }
    for formula in guard.iter_mut().filter(|_| counts.entries().iter().any(|entry| entry.1 == 1)) {
        let (unused, used): (Variables, Variables) =
            free(cx, *formula)?.into_iter().partition(|&it| counts.get(it) == Some(&1));
        if unused.is_empty() || !matches!(cx.get(*formula), Expr::Pattern(_)) {
            continue;
        }
        let planned = planner.analyses.resolved(*formula);
        if planned == *formula {
            *formula = projected(cx, &unused, *formula)?.unwrap_or(*formula);
            continue;
        }
        let inner = conjunction_of(cx, &[planned]);
        let meaning = cx.expr(Expr::Exists(&unused, *formula))?;
        let projection = cx.expr(Expr::Exists(&unused, inner))?;
        *formula = planner.analyses.placeholder(cx, projection, &used)?;
        planner.search.model.add_atom(*formula, meaning);
    }
    Ok(())
}
