//! Planning inside `¬∃`, `∀`, aggregates and heads.
//!
//! A body can hold conditions. A condition holds only literals, so there each of these is left for a label.

use super::conjuncts::Enclosing;
use super::cost::{Planned, Price, Priced};
use super::guarding;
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
        return Ok(literal(planner, cx, enclosing, item, false)?.map(|it| smallvec![it]));
    }
    match Denial::of(cx, item) {
        Some(denial) if !denial.variables.is_empty() || !cx.is_literal(denial.denied) => {
            negation(planner, cx, enclosing, item, &denial)
        }
        Some(_) => Ok(Priced::free(smallvec![item])),
        None => in_place(planner, cx, enclosing, item, enclosing.place.cycle),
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
    let one = match cx.get(formula) {
        _ if enclosing.place.role == Role::Premise => {
            literal(planner, cx, enclosing, formula, true)?
        }
        Expr::Aggregate { .. } | Expr::TheoryAtom { .. } => {
            elements(planner, cx, enclosing, formula, place(Role::Chosen))?
        }
        Expr::Conditional(..) => {
            return element(planner, cx, enclosing, formula, place(Role::Disjunct));
        }
        _ => Priced::free(formula),
    };
    Ok(one.map(|it| smallvec![it]))
}

/// What the rewrites of the strategy offer in place of `item`, each with the price of having used that rewrite.
fn respellings(
    planner: &Planner,
    cx: &mut Context,
    item: ExprId,
) -> Outcome<SmallVec<[Priced<ExprId>; 2]>> {
    let mut found = SmallVec::new();
    for rewrite in planner.strategy.rewrites {
        if let Action::Respell(respell) = rewrite.action {
            found.extend(respell(cx, item)?.map(|plan| Priced { plan, price: rewrite.price() }));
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
    let (arguments, mut needs_no_guard) = (enclosing.visible_in(cx, item)?, true);
    for disjunct in disjuncts(cx, &[denial.denied]) {
        let disjunct = cx.expr(Expr::Exists(&denial.variables, disjunct))?;
        needs_no_guard = needs_no_guard
            && guarding::is_within_an_atom(cx, &mut planner.analyses, disjunct, &arguments)?;
    }
    // `None` is the label. Without a search it comes first only if it can be no larger than an atom.
    let mut alternatives: SmallVec<[_; 2]> = smallvec![None];
    if !(needs_no_guard && cx.is_literal(denial.denied)) {
        alternatives.extend((cx.peel(item).0 == 0).then_some(Some(Priced::free(item))));
        alternatives.extend(respellings(planner, cx, item)?.into_iter().map(Some));
    }
    alternatives.rotate_left(usize::from(!needs_no_guard && !planner.search.has_budget()));
    let best =
        search::with_costing(planner, search::Costing::Full, |planner| {
            search::cheapest(planner, &alternatives, |planner, alternative| match *alternative {
                None => Ok(negated_label(planner, cx, enclosing, denial)?
                    .map(|it| it.map(|it| smallvec![it]))),
                Some(Priced { plan, mut price }) => {
                    let plan =
                        in_place(planner, cx, enclosing, plan, Cycle::None)?.charged_to(&mut price);
                    Ok(Some(Priced { plan, price }))
                }
            })
        })?;
    best.ok_or(Stop::Refused(NO_GUARD, item))
}

/// A `∀`, an arrow, an aggregate or a theory atom, with its conditions planned. Their atoms may be on `cycle`.
fn in_place(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    item: ExprId,
    cycle: Cycle,
) -> Planned<Items> {
    let (negations, core) = cx.peel(item);
    match cx.get(core) {
        Expr::Forall(..) | Expr::Implies(..) if negations == 0 => {
            search::with_costing(planner, search::Costing::Full, |planner| {
                universal(planner, cx, enclosing, item, cycle)
            })
        }
        Expr::Aggregate { .. } | Expr::TheoryAtom { .. } => {
            let place = Place::new(
                Role::Element(Monotonicity::of(cx, item)),
                &[],
                if negations > 0 { Cycle::None } else { cycle },
            );
            let mut planned = elements(planner, cx, enclosing, core, place)?;
            // gringo never evaluates a negated aggregate in a recursive rule.
            for &other in enclosing.planned.iter().filter(|_| negations > 0) {
                if planner.analyses.recursiveness(cx, enclosing.place.cycle, other)? > 0 {
                    planned.price.unevaluated += 2;
                    break;
                }
            }
            Ok(planned.map(|it| smallvec![cx.negate_times(negations, it)]))
        }
        _ => Ok(Priced::free(smallvec![item])),
    }
}

/// A formula that one literal can stand for, in the place of `formula` in a condition or a conclusion.
fn literal(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    formula: ExprId,
    is_conclusion: bool,
) -> Planned<ExprId> {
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
    let mut best = match &denial {
        Some(denial) => negated_label(planner, cx, enclosing, denial)?,
        None => None,
    };
    if may_label && best.is_none_or(|best| best.price.unevaluated > 0) {
        let is_in_premise = !is_conclusion && place.is_premise();
        let subject = Subject { formula, arguments: &arguments, is_negated: false, is_in_premise };
        let mut both = [best, labels::label(planner, cx, enclosing, subject)?];
        // gringo evaluates a recursion through a monotone aggregate, so there the positive label wins a tie.
        both.rotate_left(usize::from(place.role == Role::Element(Monotonicity::Monotone)));
        best = search::most_evaluated(both.into_iter().flatten());
    }
    if best.is_none() && is_refusable {
        return Err(Stop::Refused(NO_GUARD, formula));
    }
    planner.has_unlabelled_premise |= best.is_none();
    Ok(best.unwrap_or(Priced::free(formula)))
}

/// `denial`, over a formula that binds its own variables.
fn negated_label(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    denial: &Denial,
) -> Outcome<Option<Priced<ExprId>>> {
    let formula = denial.witness(cx)?;
    let atom = projected(cx, &denial.variables, denial.denied)?;
    if !denial.variables.is_empty() && atom.is_some_and(|atom| planner.analyses.is_total(cx, atom))
    {
        return Ok(Some(Priced::free(cx.negate_times(denial.negations, formula))));
    }
    let arguments = enclosing.visible_in(cx, formula)?;
    let subject =
        Subject { formula, arguments: &arguments, is_negated: true, is_in_premise: false };
    let Some(Priced { plan, price }) = labels::label(planner, cx, enclosing, subject)? else {
        return Ok(None);
    };
    // Before a `∧` or a `∨`, `¬` would move in to the leaves. So a quantifier stays, even if it binds nothing.
    let plan = match cx.get(plan) {
        Expr::Exists(..) => cx.negate_times(denial.negations, plan),
        _ if denial.variables.is_empty() => cx.implies(plan, cx.bottom()),
        _ => {
            let unused: Variables =
                denial.variables.iter().copied().filter(|it| !arguments.contains(it)).collect();
            cx.expr(Expr::Exists(&unused, plan)).map(|it| cx.negate_times(denial.negations, it))?
        }
    };
    Ok(Some(Priced { plan, price }))
}

/// The outer literals of a condition with the variables `given`: all in a search, and else those that bind these.
fn outer_literals(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    given: &[TermId],
) -> Outcome<Items> {
    let guards = enclosing.guards(cx)?;
    let guard = match planner.search.is_running() {
        true => guards.all(cx, enclosing.usable),
        false => guards.least(cx, given, given, enclosing.usable, false),
    };
    let guard = guards.tested(cx, guard, &[])?;
    guarding::formulas_of(planner, cx, enclosing, &guard)
}

/// `∀Y (A → B)`, as several of that kind whose A lists literals and whose B is one.
fn universal(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    item: ExprId,
    cycle: Cycle,
) -> Planned<Items> {
    let given = enclosing.visible_in(cx, item)?;
    let outer = outer_literals(planner, cx, enclosing, &given)?;
    let mut global = free_in_all(cx, outer.iter().copied())?;
    global.extend(given.iter().copied());
    let place = Place {
        outer: &outer,
        outer_cycle: enclosing.place.cycle,
        ..Place::new(Role::Premise, &given, cycle)
    };
    cheapest_implications(planner, cx, item, &global, place)
}

/// The cheapest plan for `item` or one of its respellings, for all values of the variables that are not `global`.
fn cheapest_implications(
    planner: &mut Planner,
    cx: &mut Context,
    item: ExprId,
    global: &SmallSet<TermId>,
    place: Place,
) -> Planned<Items> {
    let mut taken = global.clone();
    taken.extend(cx.free_variables(item)?.iter().copied());
    // Nested quantifiers and arrows make one premise.
    let (mut premises, mut conclusion) = (Items::new(), item);
    while let view @ (Expr::Forall(..) | Expr::Implies(..)) = cx.get(conclusion) {
        if let Expr::Implies(premise, rest) = view {
            premises.push(premise);
            conclusion = rest;
        } else {
            let names = &mut planner.analyses.names;
            conclusion = opened(cx, conclusion, &mut taken, |cx, stem, _| names.like(cx, stem))?;
        }
    }
    let (premise, conclusion) =
        (cx.and(premises.iter().copied()), cx.or(disjuncts(cx, &[conclusion])));
    let merged = quantified(cx, premise, conclusion, global)?;
    // `None` is the formula as it is.
    let mut alternatives = SmallVec::<[_; 2]>::new();
    let is_tried = planner.search.has_budget() || !planner.strategy.searches();
    if is_tried {
        alternatives.extend(respellings(planner, cx, merged)?.into_iter().map(Some));
    }
    alternatives.push(None);
    let best = search::cheapest(planner, &alternatives, |planner, alternative| {
        let Some(Priced { plan, mut price }) = *alternative else {
            let implication = Conjunction::new(premises.clone(), &[conclusion], &place);
            return implications(planner, cx, implication, global).map(Some);
        };
        let mut items = Items::new();
        for part in conjuncts(cx, &[plan]) {
            items.extend(
                cheapest_implications(planner, cx, part, global, place)?.charged_to(&mut price),
            );
        }
        Ok(Some(Priced { plan: items, price }))
    })?;
    best.ok_or(Stop::Refused(NO_GUARD, item))
}

/// The plan of one premise and its conclusion.
fn implications(
    planner: &mut Planner,
    cx: &mut Context,
    implication: Conjunction,
    global: &SmallSet<TermId>,
) -> Planned<Items> {
    // A variable of the premise that the conclusion has only in an element is no local one.
    let (conclusion, mut used) =
        (implication.conclusions[0], Variables::from_slice(implication.place.used_outside));
    if cx.features(conclusion).has_any(Features::CONDITION) {
        let of_premise = outer_variables(cx, &implication.items)?;
        used.extend(
            cx.free_variables(conclusion)?.iter().copied().filter(|&it| of_premise.contains(it)),
        );
    }
    let place = &Place { used_outside: &used, ..*implication.place };
    let Priced { plan, price } =
        search::best_plan(planner, cx, Conjunction { place, ..implication })?;
    let spelled = plan.iter().map(|it| {
        let premise = conjunction_of(cx, &it.items);
        quantified(cx, premise, it.conclusions[0], global)
    });
    Ok(Priced { plan: spelled.collect::<Outcome<_>>()?, price })
}

fn quantified(
    cx: &mut Context,
    premise: ExprId,
    conclusion: ExprId,
    global: &SmallSet<TermId>,
) -> Outcome<ExprId> {
    let implication = cx.implies(premise, conclusion);
    let local: Variables =
        outer_variables(cx, &[implication])?.iter().filter(|&it| !global.contains(it)).collect();
    Ok(cx.expr(Expr::Forall(&local, implication))?)
}

/// An aggregate or a theory atom with the condition of each element planned for `place`.
fn elements(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    leaf: ExprId,
    place: Place,
) -> Planned<ExprId> {
    let is_theory = matches!(cx.get(leaf), Expr::TheoryAtom { .. });
    let is_braces =
        matches!(cx.get(leaf), Expr::Aggregate { function: AggregateFunction::Braces, .. });
    let (mut planned, mut price) = (Items::new(), Price::default());
    for each in cx.get(leaf).operands().collect::<Items>() {
        let Expr::Element { literal, .. } = cx.get(each) else { continue };
        // What repeated elements mean is up to the theory, and a test between bare braces would count twice.
        let is_test = is_braces && literal.is_some_and(|it| cx.atoms_of(it).next().is_none());
        let place = if is_theory {
            Place::new(Role::Element(Monotonicity::Unknown), &[], Cycle::None)
        } else {
            place
        };
        let copies = element(
            planner,
            cx,
            enclosing,
            each,
            Place { is_single: is_theory || is_test, ..place },
        )?;
        if is_test && copies.plan.len() > 1 {
            return Err(Stop::Refused(COUNTED_TWICE, leaf));
        }
        planned.extend(copies.charged_to(&mut price));
    }
    Ok(Priced { plan: cx.with_operands(leaf, &planned), price })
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
    let (given, tuple): (_, Variables) =
        (enclosing.visible_in(cx, element)?, cx.get(element).terms().collect());
    let mut outer = outer_literals(planner, cx, enclosing, &given)?;
    // In a body the literal is matched like any other, and so may guard.
    outer.extend(literal.filter(|_| matches!(place.role, Role::Element(_))));
    let mut used: SmallSet<_> =
        given.into_iter().chain(cx.variables_in(tuple.iter().copied())).collect();
    used.extend(free_in_all(cx, literal)?.iter());
    let used: Variables = used.iter().collect();
    let place =
        Place { used_outside: &used, outer: &outer, outer_cycle: enclosing.place.cycle, ..place };
    let Priced { plan, price } =
        search::best_plan(planner, cx, Conjunction::new(items, &[], &place))?;
    let copies =
        plan.iter().map(|it| &it.items).map(|condition| match (cx.get(element), literal) {
            (Expr::Conditional(..), Some(literal)) => {
                cx.expr(Expr::Conditional(literal, condition))
            }
            _ => cx.expr(Expr::Element { tuple: &tuple, literal, condition }),
        });
    Ok(Priced { plan: copies.collect::<Result<_, _>>()?, price })
}
