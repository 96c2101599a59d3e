//! Planning inside `¬∃`, `∀`, aggregates and heads.
//!
//! A body can hold conditions. A condition holds only literals, so there each of these is left for a label.

use super::conjuncts::Enclosing;
use super::cost::{Planned, Price, Priced};
use super::guarding::{formulas_of, is_within_an_atom};
use super::labels::{self, NO_GUARD, Subject, conjunction_of};
use super::prelude::*;
use super::rewrites::Action;
use super::search;
use super::state::Planner;

const COUNTED_TWICE: [&str; 2] = [
    "between bare braces, a comparison or a constant with this condition would be counted once for each disjunct",
    "write `#count{ … }` with a tuple",
];

/// The conjuncts that stand for `item`, which is no literal, `∨` or `∃`.
pub(super) fn conjunct(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    item: ExprId,
) -> Planned<Items> {
    if enclosing.place.is_condition() {
        return literal(planner, cx, enclosing, item, false);
    }
    match Denial::of(cx, item) {
        Some(denial) if !denial.variables.is_empty() || !cx.is_literal(denial.denied) => {
            negation(planner, cx, enclosing, item, &denial)
        }
        Some(_) => Ok(Priced::free(smallvec![item])),
        None => in_place(planner, cx, enclosing, Priced::free(item), enclosing.place.cycle),
    }
}

/// What stands for a disjunct of a head, or for a conclusion, that is no literal.
pub(super) fn conclusion(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    formula: ExprId,
) -> Planned<Items> {
    let place = |role| Place::new(role, &[], enclosing.place.cycle);
    match cx.get(formula) {
        _ if enclosing.place.role == Role::Premise => {
            literal(planner, cx, enclosing, formula, true)
        }
        Expr::Conditional(..) => element(planner, cx, enclosing, formula, place(Role::Disjunct)),
        Expr::Aggregate { .. } | Expr::TheoryAtom { .. } => {
            elements(planner, cx, enclosing, formula, place(Role::Chosen))
        }
        _ => Ok(Priced::free(smallvec![formula])),
    }
}

/// Formulas for one conjunct, each with the price of the rewrite that gave it. `None` stands for the caller's own plan.
type Spellings = SmallVec<[Option<Priced<ExprId>>; 2]>;

fn respellings(planner: &Planner, cx: &mut Context, item: ExprId) -> Outcome<Spellings> {
    let mut found = Spellings::new();
    for rewrite in planner.strategy.rewrites {
        if let Action::Respell(respell) = rewrite.action
            && let Some(plan) = respell(cx, item)?
        {
            found.push(Some(Priced { plan, price: rewrite.price() }));
        }
    }
    Ok(found)
}

/// A negation in a body: under a label, or respelled so that it needs none.
fn negation(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    item: ExprId,
    denial: &Denial,
) -> Planned<Items> {
    let (arguments, mut is_small) = (enclosing.visible_in(cx, item)?, true);
    for disjunct in disjuncts(cx, &[denial.denied]) {
        let disjunct = cx.expr(Expr::Exists(&denial.variables, disjunct))?;
        is_small = is_small && is_within_an_atom(planner, cx, disjunct, &arguments)?;
    }
    let mut spellings: Spellings = smallvec![None];
    if !(is_small && cx.is_literal(denial.denied)) {
        spellings.extend((cx.peel(item).0 == 0).then_some(Some(Priced::free(item))));
        spellings.extend(respellings(planner, cx, item)?);
    }
    // Without a search, the label comes first only if it can be no larger than an atom.
    spellings.rotate_left(usize::from(!is_small && !planner.search.has_budget()));
    let best = search::cheapest(planner, &spellings, |planner, spelling| match *spelling {
        None => negated_label(planner, cx, enclosing, denial),
        Some(spelling) => in_place(planner, cx, enclosing, spelling, Cycle::None).map(Some),
    });
    best?.ok_or(Stop::Refused(NO_GUARD, item))
}

/// Plans the conditions of each `∀`, arrow, aggregate or theory atom in `spelling`. Their atoms may be on `cycle`.
fn in_place(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    spelling: Priced<ExprId>,
    cycle: Cycle,
) -> Planned<Items> {
    let (mut plan, mut price) = (Items::new(), spelling.price);
    for item in conjuncts(cx, &[spelling.plan]) {
        let (negations, core) = cx.peel(item);
        let planned = match cx.get(core) {
            Expr::Forall(..) | Expr::Implies(..) if negations == 0 => {
                universal(planner, cx, enclosing, item, cycle)?
            }
            Expr::Aggregate { .. } | Expr::TheoryAtom { .. } => {
                // gringo never evaluates a negated aggregate in a recursive rule.
                let body = cx.and(enclosing.planned.iter().copied().filter(|_| negations > 0));
                let is_recursive =
                    planner.analyses.recursiveness(cx, enclosing.place.cycle, body)? > 0;
                price.unevaluated += 2 * u32::from(is_recursive);
                let cycle = if negations > 0 { Cycle::None } else { cycle };
                let place = Place::new(Role::Element(Monotonicity::of(cx, item)), &[], cycle);
                elements(planner, cx, enclosing, item, place)?
            }
            _ => Priced::free(smallvec![item]),
        };
        plan.extend(planned.charged_to(&mut price));
    }
    Ok(Priced { plan, price })
}

/// A formula that one literal can stand for, in the place of `formula` in a condition or a conclusion.
fn literal(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    formula: ExprId,
    is_conclusion: bool,
) -> Planned<Items> {
    let (arguments, place) = (enclosing.visible_in(cx, formula)?, enclosing.place);
    let may_label = match place.role {
        _ if is_conclusion => true,
        // There `Define` labels nothing but arrows.
        Role::Disjunct if place.cycle == Cycle::Any => {
            matches!(cx.get(formula), Expr::Implies(..)) && arguments.is_empty()
        }
        _ => planner.analyses.may_label(cx, formula, place)?,
    };
    let ((negations, core), mut denial) = (cx.peel(formula), Denial::of(cx, formula));
    let is_refusable = may_label || denial.is_some();
    if !is_refusable && (negations > 0 || matches!(cx.get(core), Expr::TheoryAtom { .. })) {
        // Its truth is the same in both worlds, so it may stand under `¬¬`.
        let variables = smallvec![planner.analyses.names.variable(cx)?];
        denial = Some(Denial { negations: 2, variables, denied: formula });
    }
    let mut best = denial.map_or(Ok(None), |it| negated_label(planner, cx, enclosing, &it))?;
    if may_label && best.as_ref().is_none_or(|best| best.price.unevaluated > 0) {
        // gringo evaluates a recursion through a monotone aggregate.
        let is_monotone = place.role == Role::Element(Monotonicity::Monotone);
        let is_in_premise = !is_conclusion && place.is_premise() && !is_monotone;
        let subject = Subject { formula, arguments: &arguments, is_negated: false, is_in_premise };
        let label = labels::label(planner, cx, enclosing, subject)?;
        let label = label.map(|it| it.map(|formula| smallvec![formula]));
        best = search::most_evaluated(best.into_iter().chain(label));
    }
    if best.is_none() && is_refusable {
        return Err(Stop::Refused(NO_GUARD, formula));
    }
    planner.has_unlabelled_premise |= best.is_none();
    Ok(best.unwrap_or(Priced::free(smallvec![formula])))
}

/// `denial`, over a formula that binds its own variables.
fn negated_label(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    denial: &Denial,
) -> Outcome<Option<Priced<Items>>> {
    let (Denial { negations, variables, denied }, formula) = (denial, denial.witness(cx)?);
    let atom = projected(cx, variables, *denied)?;
    if !variables.is_empty() && atom.is_some_and(|atom| planner.analyses.is_total(cx, atom)) {
        return Ok(Some(Priced::free(smallvec![cx.negate_times(*negations, formula)])));
    }
    let arguments = &enclosing.visible_in(cx, formula)?;
    let subject = Subject { formula, arguments, is_negated: true, is_in_premise: false };
    let Some(label) = labels::label(planner, cx, enclosing, subject)? else { return Ok(None) };
    // Before a `∧` or a `∨`, `¬` would move in to the leaves. So a quantifier stays, even if it binds nothing.
    let unused: Variables =
        variables.iter().copied().filter(|it| !arguments.contains(it)).collect();
    let negated = match cx.get(label.plan) {
        Expr::Exists(..) => cx.negate_times(*negations, label.plan),
        _ if variables.is_empty() => cx.implies(label.plan, cx.bottom()),
        _ => {
            cx.expr(Expr::Exists(&unused, label.plan)).map(|it| cx.negate_times(*negations, it))?
        }
    };
    Ok(Some(label.map(|_| smallvec![negated])))
}

/// The outer literals of a condition with the variables `given`: all in a search, and else those that bind these.
fn outer_literals(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    given: &[TermId],
) -> Outcome<Items> {
    let (guards, is_searched) = (enclosing.guards(cx)?, planner.search.is_running());
    let guard = if is_searched { guards.all(cx) } else { guards.least(cx, given, given) };
    let guard = guards.tested(cx, guard, &[])?;
    formulas_of(planner, cx, enclosing, &guard)
}

/// `∀Y (A → B)`, as several of that kind whose A lists literals and whose B is one.
fn universal(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    item: ExprId,
    cycle: Cycle,
) -> Planned<Items> {
    let mut used = enclosing.visible_in(cx, item)?;
    let outer = &outer_literals(planner, cx, enclosing, &used)?;
    let mut global = free_in_all(cx, outer.iter().copied())?;
    global.extend(used.iter().copied());
    let mut taken = global.clone();
    taken.extend(cx.free_variables(item)?.iter().copied());
    let (premises, conclusion) = premises_of(cx, item, &mut taken, &mut planner.analyses.names)?;
    // A variable of the premise that the conclusion has only in an element is no local one.
    if cx.features(conclusion).has_any(Features::CONDITION) {
        let of_premise = outer_variables(cx, &premises)?;
        used.extend(free(cx, conclusion)?.into_iter().filter(|&it| of_premise.contains(it)));
    }
    let quantified = |cx: &mut Context, premises: &[ExprId], conclusion| {
        let premise = conjunction_of(cx, premises);
        let implication = cx.implies(premise, conclusion);
        let variables = outer_variables(cx, &[implication])?;
        let local: Variables = variables.iter().filter(|&it| !global.contains(it)).collect();
        cx.expr(Expr::Forall(&local, implication))
    };
    let mut spellings = Spellings::new();
    if planner.search.has_budget() || !planner.strategy.searches() {
        let merged = quantified(cx, &premises, conclusion)?;
        spellings = respellings(planner, cx, merged)?;
    }
    spellings.push(None);
    let outer_cycle = enclosing.place.cycle;
    let place = Place { outer, outer_cycle, ..Place::new(Role::Premise, &used, cycle) };
    let best = search::cheapest(planner, &spellings, |planner, spelling| {
        if let Some(spelling) = *spelling {
            return in_place(planner, cx, enclosing, spelling, cycle).map(Some);
        }
        let implication = Conjunction::new(premises.clone(), &[conclusion], &place);
        let Priced { plan, price } = search::best_plan(planner, cx, implication)?;
        let parts = plan.iter().map(|it| quantified(cx, &it.items, it.conclusions[0]));
        Ok(Some(Priced { plan: parts.collect::<Result<_, _>>()?, price }))
    });
    best?.ok_or(Stop::Refused(NO_GUARD, item))
}

/// An aggregate or a theory atom under any negations, with the condition of each element planned for `place`.
fn elements(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    item: ExprId,
    place: Place,
) -> Planned<Items> {
    let (negations, leaf) = cx.peel(item);
    let is_theory = matches!(cx.get(leaf), Expr::TheoryAtom { .. });
    let is_braces =
        matches!(cx.get(leaf), Expr::Aggregate { function: AggregateFunction::Braces, .. });
    let unknown = Role::Element(Monotonicity::Unknown);
    let place = if is_theory { Place::new(unknown, &[], Cycle::None) } else { place };
    let (mut planned, mut price) = (Items::new(), Price::default());
    for each in cx.get(leaf).operands().collect::<Items>() {
        let Expr::Element { literal, .. } = cx.get(each) else { continue };
        // What repeated elements mean is up to the theory, and a test between bare braces would count twice.
        let is_test = is_braces && literal.is_some_and(|it| cx.atoms_of(it).next().is_none());
        let role = if is_test && place.is_premise() { unknown } else { place.role };
        let place = Place { role, aggregate: Some(leaf), is_single: is_theory || is_test, ..place };
        let copies = element(planner, cx, enclosing, each, place)?.charged_to(&mut price);
        if is_test && copies.len() > 1 {
            return Err(Stop::Refused(COUNTED_TWICE, leaf));
        }
        planned.extend(copies);
    }
    let leaf = cx.with_operands(leaf, &planned);
    Ok(Priced { plan: smallvec![cx.negate_times(negations, leaf)], price })
}

/// Copies of an element, or of a conditional literal in a head, whose conditions together stand for its own.
fn element(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    element: ExprId,
    place: Place,
) -> Planned<Items> {
    let mut items: Items = cx.get(element).operands().collect();
    let literal =
        (!matches!(cx.get(element), Expr::Element { literal: None, .. })).then(|| items.remove(0));
    let tuple: &Variables = &cx.get(element).terms().collect();
    let given = enclosing.visible_in(cx, element)?;
    let outer = &mut outer_literals(planner, cx, enclosing, &given)?;
    // In a body the literal is matched like any other, and so may guard.
    outer.extend(literal.filter(|_| place.is_premise()));
    let mut used: SmallSet<_> = given.into_iter().collect();
    used.extend(cx.variables_in(tuple.iter().copied()));
    used.extend(free_in_all(cx, literal)?.iter());
    let used_outside: &Variables = &used.iter().collect();
    let place = &Place { used_outside, outer, outer_cycle: enclosing.place.cycle, ..place };
    let Priced { plan, price } =
        search::best_plan(planner, cx, Conjunction::new(items, &[], place))?;
    let copies = plan.iter().map(|it| match (cx.get(element), literal) {
        (Expr::Conditional(..), Some(literal)) => cx.expr(Expr::Conditional(literal, &it.items)),
        _ => cx.expr(Expr::Element { tuple, literal, condition: &it.items }),
    });
    Ok(Priced { plan: copies.collect::<Result<_, _>>()?, price })
}
