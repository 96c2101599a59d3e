//! Planning each conjunct of a conjunction that is not rewritten any further.

use std::cell::OnceCell;

use super::conditions::{conclusion, conjunct};
use super::cost::{Planned, Price, Priced, Purpose, Query};
use super::guards::Guards;
use super::labels::{self, NO_GUARD, Subject};
use super::prelude::*;
use super::search;
use super::state::Planner;

/// The conjunction around a formula that is being planned. Guards come from it.
pub(super) struct Enclosing<'a> {
    /// The outer literals and the items.
    conjuncts: &'a [ExprId],
    /// The same, with the plan in place of each `∨` and `∃` that has one.
    pub(super) planned: Items,
    pub(super) bindings: &'a Bindings,
    pub(super) place: &'a Place<'a>,
    /// How many of the binders come before the formula, and so may guard it.
    usable: usize,
    guards: OnceCell<Guards<'a>>,
}

impl<'a> Enclosing<'a> {
    pub(super) fn guards(&self, cx: &mut Context) -> Outcome<&Guards<'a>> {
        let guards = match self.guards.get() {
            Some(guards) => guards,
            None => Guards::new(cx, self.conjuncts, self.place.outer.len(), self.bindings)
                .map(|new| self.guards.get_or_init(|| new))?,
        };
        guards.usable.set(self.usable);
        Ok(guards)
    }

    /// The variables of `formula` that are in scope around it.
    pub(super) fn visible_in(&self, cx: &mut Context, formula: ExprId) -> Outcome<Variables> {
        let free = cx.free_variables(formula)?.iter().copied();
        Ok(free.filter(|&it| self.bindings.is_visible(it)).collect())
    }
}

/// Gives each `∨` and `∃` the guards for a label, and plans the conditions of the other conjuncts and of the head.
pub(super) fn plan_conjuncts<'c>(
    planner: &mut Planner,
    cx: &mut Context,
    examined: &Examined<'c>,
) -> Planned<Conjunctions<'c>> {
    let Examined { conjunction: conjunction @ Conjunction { place, .. }, bindings, .. } = examined;
    let (all, offset): (Items, _) = (conjunction.conjuncts().collect(), place.outer.len());
    let (planned, guards, mut price) = (all.clone(), OnceCell::new(), Price::default());
    let mut enclosing = Enclosing { conjuncts: &all, planned, bindings, place, usable: 0, guards };
    let mut usable = SmallVec::<[usize; 8]>::from_elem(bindings.binders().len(), all.len());
    let is_in_premise = place.is_premise();
    // In the order of the binders, since the plan of one may guard the next.
    for (index, binder) in bindings.binders().iter().enumerate() {
        let Some(position) = binder.position().filter(|&it| it >= offset) else { continue };
        usable[position] = usable[position].min(index);
        if is_branching(cx, all[position]) {
            let (formula, arguments) = (all[position], binder.gives());
            let subject = Subject { formula, arguments, is_negated: false, is_in_premise };
            enclosing.usable = index;
            let label = labels::label(planner, cx, &enclosing, subject)?;
            enclosing.planned[position] =
                label.ok_or(Stop::Refused(NO_GUARD, formula))?.charged_to(&mut price);
        }
    }
    let (mut items, enters_conditions) = (Items::new(), planner.strategy.enters_conditions);
    for (position, &item) in all.iter().enumerate().skip(offset) {
        enclosing.usable = usable[position];
        if cx.is_literal(item) {
            items.push(planner.analyses.resolved(item));
        } else if is_branching(cx, item) || !enters_conditions {
            items.push(enclosing.planned[position]);
        } else {
            items.extend(conjunct(planner, cx, &enclosing, item)?.charged_to(&mut price));
        }
    }
    enclosing.usable = bindings.binders().len();
    let mut conclusions = SmallVec::new();
    for &formula in &conjunction.conclusions {
        if cx.is_literal(formula) || !enters_conditions {
            conclusions.push(formula);
        } else {
            let planned = conclusion(planner, cx, &enclosing, formula)?;
            conclusions.extend(planned.charged_to(&mut price));
        }
    }
    let purpose = match place.role {
        Role::Body => {
            let is_aggregate = |&it: &ExprId| matches!(cx.get(it), Expr::Aggregate { .. });
            let is_choice = conclusions.len() > 1 || conclusions.iter().any(is_aggregate);
            Purpose::Rule { disjuncts: conclusions.len(), is_choice }
        }
        Role::Definition => Purpose::Definition,
        Role::Premise => Purpose::Premise(conjunction.conclusions[0]),
        _ => Purpose::Element(place.aggregate),
    };
    let Place { used_outside, outer, .. } = **place;
    let guarded = if price.guards > 0 { &items[..] } else { &[] };
    let query = Query { purpose, items: &conjunction.items, used_outside, outer, guarded };
    price.cost = price.cost + search::cost(planner, cx, query)?;
    Ok(Priced { plan: smallvec![Conjunction { items, conclusions, place }], price })
}
