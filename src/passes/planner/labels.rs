//! Making a subformula bind its own variables, so that it can get a label.
//!
//! Where χ implies the *guards* G and G′, χ ∧ (φ ∨ ψ) is χ ∧ ((G ∧ φ) ∨ (G′ ∧ ψ)). Each disjunct is then planned as the
//! body of a rule.

use hashbrown::HashMap;

use super::conjuncts::Enclosing;
use super::cost::{Planned, Price, Priced, Query};
use super::guarding::{self, Spelled};
use super::guards::Choices;
use super::prelude::*;
use super::rewrites::open_exists;
use super::search::{self, Costing};
use super::state::Planner;
use crate::descent::{Descend, Descent};

pub(super) const NO_GUARD: [&str; 2] = [
    "this needs a label, and only the head binds one of its variables",
    "bind each variable by a positive atom of the body too",
];

/// A formula to label.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub(super) formula: ExprId,
    pub(super) arguments: &'a [TermId],
    /// Whether the label will stand under `not`, or in a premise.
    pub(super) is_negated: bool,
    pub(super) is_in_premise: bool,
}

/// One disjunct of a formula that is to get a label, with its guard.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Guarded {
    guard: SmallVec<[ExprId; 4]>,
    disjunct: ExprId,
    arguments: Variables,
    cycle: Cycle,
}

/// The plans of the guarded disjuncts so far.
#[derive(Default)]
pub(super) struct Definitions {
    outside_searches: Descent<Guarded, Priced<ExprId>>,
    pub(super) in_this_search: HashMap<(Guarded, Costing), Priced<ExprId>>,
    /// The formulas whose labels this search is planning, outermost first.
    pub(super) under_way: Vec<ExprId>,
}

/// A formula that binds its arguments, and is equivalent to the subject wherever `enclosing` holds. There is none if
/// only the head binds an argument.
pub(super) fn label(
    planner: &mut Planner,
    cx: &mut Context,
    enclosing: &Enclosing,
    subject: Subject,
) -> Outcome<Option<Priced<ExprId>>> {
    let (variables, inner) = match cx.get(subject.formula) {
        Expr::Exists(variables, inner) => (Variables::from_slice(variables), inner),
        _ => (Variables::new(), subject.formula),
    };
    let labels = u16::from(!is_projected_atom(cx, subject.formula));
    let (mut formulas, mut price) = (Items::new(), Price { labels, ..Price::default() });
    // The disjuncts mostly have the same guards to choose from.
    let (mut covering, mut spelled) = (Choices::new(), SmallVec::<[Spelled; 2]>::new());
    let cycle = if subject.is_negated { Cycle::None } else { enclosing.place.cycle };
    for disjunct in disjuncts(cx, &[inner]) {
        let disjunct = cx.expr(Expr::Exists(&variables, disjunct))?;
        let mut choices = SmallVec::<[(Guarded, u32); 2]>::new();
        for guard in guarding::choices(planner, cx, enclosing, subject, disjunct, &mut covering)? {
            let known = spelled.iter().position(|it| it.guard == guard).unwrap_or(spelled.len());
            if known == spelled.len() {
                spelled.push(guarding::spell(planner, cx, enclosing, subject, guard)?);
            }
            let Spelled { formulas, unevaluated, .. } = &spelled[known];
            let (guard, arguments) =
                (SmallVec::from_slice(formulas), Variables::from_slice(subject.arguments));
            choices.push((Guarded { guard, disjunct, arguments, cycle }, *unevaluated));
        }
        let Some(mut best) = best_guard(planner, cx, &mut choices, subject.formula)? else {
            return Ok(None);
        };
        if labels == 0 && best.price.guards == 0 && enclosing.planned.len() > 1 {
            best.price.cost = planner.search.model.share_of_projection(best.price.cost);
        }
        let formula = best.charged_to(&mut price);
        match cx.get(formula) {
            Expr::Or(bodies) => formulas.extend_from_slice(bodies),
            _ => formulas.push(formula),
        }
    }
    Ok(Some(Priced { plan: cx.or(formulas), price }))
}

/// The best plan for one of `choices`, each with the tests that its guard leaves [unevaluated](Price::unevaluated).
fn best_guard(
    planner: &mut Planner,
    cx: &mut Context,
    choices: &mut [(Guarded, u32)],
    subject: ExprId,
) -> Outcome<Option<Priced<ExprId>>> {
    // Without a search the first is taken, and it must not keep a recursion from being evaluated.
    if !planner.search.has_budget() {
        choices.sort_by_key(|choice| choice.1);
    }
    let widest = choices
        .iter()
        .map(|it| &it.0)
        .max_by_key(|it| it.guard.len())
        .filter(|_| !planner.search.is_running());
    let formulas: Items =
        widest.into_iter().flat_map(|it| it.guard.iter().chain([&it.disjunct])).copied().collect();
    search::searching(planner, cx, &formulas, |planner, cx| {
        search::cheapest(planner, choices, |planner, (guarded, unevaluated)| {
            let Priced { plan, mut price } = definition(planner, cx, guarded, subject)?;
            price.unevaluated += unevaluated;
            match guarded.guard.is_empty() {
                true => price.cost = planner.search.model.share(cx, subject, price.cost)?,
                false => price.guards = price.guards.saturating_add(1),
            }
            Ok(Some(Priced { plan, price }))
        })
    })
}

/// The plan for `guarded`, which is a disjunct of `subject`.
fn definition(
    planner: &mut Planner,
    cx: &mut Context,
    guarded: &Guarded,
    subject: ExprId,
) -> Planned<ExprId> {
    // Literals over the arguments alone leave nothing to plan.
    let mut items = Items::from_slice(&guarded.guard);
    items.extend((!items.contains(&guarded.disjunct)).then_some(guarded.disjunct));
    let (used_outside, mut is_flat) = (&guarded.arguments[..], guarded.arguments.len() <= 16);
    for &item in &items {
        is_flat = is_flat
            && cx.is_literal(item)
            && cx.free_variables(item)?.iter().all(|it| used_outside.contains(it));
    }
    if is_flat {
        let query = Query::definition(&items, used_outside);
        let price = Price { cost: search::cost(planner, cx, query)?, ..Price::default() };
        items.iter_mut().for_each(|item| *item = planner.analyses.resolved(*item));
        return Ok(Priced { plan: conjunction_of(cx, &items), price });
    }
    if !planner.search.is_running() {
        return planner.value(cx, guarded.clone());
    }
    let key = (guarded.clone(), planner.search.costing);
    if let Some(&known) = planner.definitions.in_this_search.get(&key) {
        return Ok(known);
    }
    planner.definitions.under_way.push(subject);
    let definition = planner.compute(cx, guarded);
    planner.definitions.under_way.pop();
    definition.inspect(|&it| _ = planner.definitions.in_this_search.insert(key, it))
}

/// The conjunction of `items`. A lone `∧`, `∨` or `∃` gets a `⊤` beside it, so that it is still one conjunct.
pub(super) fn conjunction_of(cx: &mut Context, items: &[ExprId]) -> ExprId {
    match *items {
        [only] if is_branching(cx, only) => cx.and([only, cx.top()]),
        _ => cx.and(items.iter().copied()),
    }
}

impl Descend for Planner {
    type Key = Guarded;
    type Value = Priced<ExprId>;
    type Error = Stop;

    fn table(&mut self) -> &mut Descent<Guarded, Priced<ExprId>> {
        &mut self.definitions.outside_searches
    }

    fn placeholder(guarded: &Guarded) -> Priced<ExprId> {
        Priced::free(guarded.disjunct)
    }

    fn compute(&mut self, cx: &mut Context, guarded: &Guarded) -> Planned<ExprId> {
        let Guarded { guard, disjunct, arguments, cycle } = guarded;
        let place = Place { guard, ..Place::new(Role::Definition, arguments, *cycle) };
        let mut body =
            Conjunction::new(guard.iter().chain([disjunct]).copied().collect(), &[], &place);
        // A label for all of it would be the one that is being defined.
        while let Expr::Exists(..) = cx.get(body.items[guard.len()]) {
            open_exists::open(cx, &mut self.analyses, &mut body, &[guard.len()])?;
        }
        let (mut formulas, mut price) = (Items::new(), Price::default());
        let arguments: SmallSet<_> = arguments.iter().copied().collect();
        for disjunct in disjuncts(cx, &[body.items[guard.len()]]) {
            body.items[guard.len()] = disjunct;
            for rule in search::best_plan(self, cx, body.clone())?.charged_to(&mut price) {
                let body = conjunction_of(cx, &rule.items);
                let variables = outer_variables(cx, &rule.items)?;
                let private: Variables =
                    variables.iter().filter(|&it| !arguments.contains(it)).collect();
                formulas.push(cx.expr(Expr::Exists(&private, body))?);
            }
        }
        Ok(Priced { plan: cx.or(formulas), price })
    }
}
