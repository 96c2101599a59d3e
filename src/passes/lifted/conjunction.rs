//! Removing the disjunctions of a body or a condition.
//!
//! 1. A disjunction that binds further variables gets a label, as soon as it can. That may guard others.
//! 2. If some can never be labelled, one of them is distributed, and all starts over in each branch.
//! 3. Otherwise one is distributed if the rest is short, and the others get labels.

use std::collections::VecDeque;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::binder::projected;
use super::bindings::Bindings;
use super::job::{Items, Job, Outcome, Stop, Strategy};
use super::label::{conjuncts, disjuncts, is_branching};
use super::terms::{Variables, free};
use crate::{Context, Expr, ExprId, TermId};

/// A rule is short enough to copy if it weighs no more, in literals.
pub(super) const SHORT: usize = 8;
/// How often one conjunction is distributed by choice. This keeps the output linear.
const MOST_CHOSEN_SPLITS: usize = 3;

/// What stands around a conjunction.
#[derive(Clone, Copy, Default)]
pub(super) struct Setting<'a> {
    /// The variables that are used outside it, and must be bound.
    pub(super) kept: &'a [TermId],
    /// The variables that are bound outside it.
    pub(super) given: &'a [TermId],
    /// Literals that hold wherever it matters, and so may guard.
    pub(super) context: &'a [ExprId],
    /// The size of what is copied with it.
    pub(super) weight: usize,
    /// Whether the visitor needs the bindings even for a list of literals.
    pub(super) has_conditions: bool,
    pub(super) is_classical: bool,
    /// In a premise, a label that is defined in one direction would lose answer sets.
    pub(super) is_premise: bool,
}

/// A disjunction in a conjunction, and the variables that it shares.
struct Disjunction {
    position: usize,
    arguments: Variables,
    disjuncts: Items,
    /// How many of the disjuncts a label would have to guard.
    guards: usize,
}

pub(super) type Visitor<'v, 'a> = &'v mut dyn FnMut(&mut Job<'a>, &[ExprId], &Bindings) -> Outcome;

impl<'a> Job<'a> {
    /// Gives `visit` safe conjunctions with no `∨`, whose disjunction stands for `items`.
    pub(super) fn branches(
        &mut self,
        items: &[ExprId],
        setting: Setting<'_>,
        visit: Visitor<'_, 'a>,
    ) -> Outcome {
        let mut pending = SmallVec::<[(Items, usize); 4]>::new();
        pending.push((items.into(), 0));
        while let Some((items, splits)) = pending.pop() {
            let mut items = self.open(&items, setting)?;
            let distributed = self.with_bindings(|job, bindings| {
                if !setting.has_conditions && job.is_plainly_safe(&items, setting.kept)? {
                    return visit(job, &items, bindings).map(|()| None);
                }
                let distributed = job.label_disjunctions(&mut items, setting, splits, bindings)?;
                if distributed.is_none() {
                    job.check_safety(&items, setting, bindings)?;
                    visit(job, &items, bindings)?;
                }
                Outcome::Ok(distributed)
            })?;
            let Some(position) = distributed else { continue };
            let alternatives = disjuncts(self.cx, items[position]);
            if splits >= MOST_CHOSEN_SPLITS || !self.may_label(setting) {
                self.spend(alternatives.len() - 1, items.len())?;
            }
            for alternative in alternatives.into_iter().rev() {
                items[position] = alternative;
                pending.push((items.clone(), splits + 1));
            }
        }
        Ok(())
    }

    fn may_label(&self, setting: Setting<'_>) -> bool {
        self.strategy == Strategy::Label && (setting.is_classical || !setting.is_premise)
    }

    /// The conjuncts of `items`. Two `∃` with their variables set free would ground to a product, so
    /// only one falls away.
    fn open(&mut self, items: &[ExprId], setting: Setting<'_>) -> Outcome<Items> {
        let (cx, may_label, mut has_opened) = (&*self.cx, self.may_label(setting), false);
        let is_over_atom = |exists: ExprId| {
            cx.get(exists).operands().all(|inner| matches!(cx.get(inner), Expr::Pattern(_)))
        };
        let mut items = conjuncts(cx, items, |exists| {
            !may_label || (!is_over_atom(exists) && !std::mem::replace(&mut has_opened, true))
        });
        for item in &mut items {
            if is_branching(self.cx, *item)
                && let Expr::Exists(_, inner) = self.cx.get(*item)
                && self.cx.is_literal(inner)
            {
                *item = projected(self.cx, *item)?.unwrap_or(inner);
            }
        }
        Ok(items)
    }

    /// Labels what should be, and returns the position of a disjunction to distribute.
    fn label_disjunctions(
        &mut self,
        items: &mut [ExprId],
        setting: Setting<'_>,
        splits: usize,
        bindings: &mut Bindings,
    ) -> Outcome<Option<usize>> {
        let mut first = None;
        for (position, &item) in items.iter().enumerate() {
            if is_branching(self.cx, item) {
                first = first.or(Some(position));
            } else {
                bindings.add_leaf(self.cx, &mut self.memory.binders, item)?;
            }
        }
        if first.is_none() || !self.may_label(setting) {
            return Ok(first);
        }
        // A guard from outside a condition can tie it into a recursion, so distribution comes first.
        if splits >= MOST_CHOSEN_SPLITS || setting.weight > SHORT {
            self.add_context(setting, bindings)?;
        }
        let disjunctions = self.shared_variables(items, setting)?;
        let (mut ready, stuck) = self.label_binding_ones(items, disjunctions, setting, bindings)?;
        let chosen = match stuck {
            None if splits < MOST_CHOSEN_SPLITS => self
                .worth_distributing(items, &ready, setting, bindings)
                .map(|index| ready.remove(index).position),
            stuck => stuck,
        };
        // One that needs no guard may be the best guard of the others.
        for is_guarded in [false, true] {
            for disjunction in ready.iter().filter(|each| (each.guards > 0) == is_guarded) {
                self.put_label(items, disjunction, setting, bindings)?;
            }
        }
        Ok(chosen)
    }

    fn add_context(&mut self, setting: Setting<'_>, bindings: &mut Bindings) -> Outcome {
        for literal in conjuncts(self.cx, setting.context, |_| true) {
            bindings.add_leaf(self.cx, &mut self.memory.binders, literal)?;
        }
        Ok(())
    }

    fn put_label(
        &mut self,
        items: &mut [ExprId],
        disjunction: &Disjunction,
        setting: Setting<'_>,
        bindings: &mut Bindings,
    ) -> Outcome {
        let item = &mut items[disjunction.position];
        let Disjunction { arguments, disjuncts, .. } = disjunction;
        *item = self.label(disjuncts, arguments, bindings, setting.is_classical)?;
        Ok(bindings.add_leaf(self.cx, &mut self.memory.binders, *item)?)
    }

    fn shared_variables(
        &mut self,
        items: &[ExprId],
        setting: Setting<'_>,
    ) -> Outcome<Vec<Disjunction>> {
        let mut occurrences: SmallVec<[TermId; 32]> =
            setting.kept.iter().chain(setting.given).copied().collect();
        for &item in items {
            occurrences.extend_from_slice(self.cx.free_variables(item)?);
        }
        occurrences.sort_unstable();
        let is_shared = |variable: &TermId| {
            occurrences.get(occurrences.partition_point(|other| other < variable) + 1)
                == Some(variable)
        };
        let mut disjunctions = Vec::new();
        for (position, &item) in items.iter().enumerate() {
            if is_branching(self.cx, item) {
                let (mut arguments, disjuncts) = (free(self.cx, item)?, disjuncts(self.cx, item));
                arguments.retain(|variable| is_shared(variable));
                let guards = self.guards_needed(&disjuncts, &arguments)?;
                disjunctions.push(Disjunction { position, arguments, disjuncts, guards });
            }
        }
        Ok(disjunctions)
    }

    /// Step 1. Returns those that could be labelled now, and the position of one that cannot.
    fn label_binding_ones(
        &mut self,
        items: &mut [ExprId],
        all: Vec<Disjunction>,
        setting: Setting<'_>,
        bindings: &mut Bindings,
    ) -> Outcome<(Vec<Disjunction>, Option<usize>)> {
        let mut queue: VecDeque<usize> = (0..all.len()).collect();
        let (mut undecided, mut left): (Vec<_>, _) =
            (all.into_iter().map(Some).collect(), queue.len());
        let (mut ready, mut waiting_for, mut announced) =
            (Vec::new(), HashMap::<TermId, Vec<usize>>::new(), bindings.bound.len());
        while let Some(index) = queue.pop_front() {
            if let Some(disjunction) = undecided[index].take() {
                let (formula, arguments) = (items[disjunction.position], &disjunction.arguments);
                let binds_more = bindings.first_unbound(arguments).is_some();
                if binds_more
                    && self.bound_by(formula, arguments, bindings)?.len() < arguments.len()
                {
                    arguments
                        .iter()
                        .for_each(|&argument| waiting_for.entry(argument).or_default().push(index));
                    undecided[index] = Some(disjunction);
                } else if binds_more && left > 1 {
                    self.put_label(items, &disjunction, setting, bindings)?;
                } else {
                    ready.push(disjunction);
                }
                left -= usize::from(undecided[index].is_none());
            }
            if queue.is_empty() && left > 0 {
                bindings.add_bounds(self.cx, &mut self.memory.binders)?;
            }
            if queue.is_empty() {
                queue.extend(
                    bindings.bound[announced..]
                        .iter()
                        .filter_map(|variable| waiting_for.remove(variable))
                        .flatten(),
                );
                announced = bindings.bound.len();
            }
        }
        Ok((ready, undecided.into_iter().flatten().next().map(|stuck| stuck.position)))
    }

    /// Step 3: the one of `ready` whose label would cost the most, if copying the rest is cheaper.
    fn worth_distributing(
        &self,
        items: &[ExprId],
        ready: &[Disjunction],
        setting: Setting<'_>,
        bindings: &Bindings,
    ) -> Option<usize> {
        let rest = items
            .iter()
            .map(|&item| weight(self.cx, item))
            .fold(setting.weight, usize::saturating_add)
            - 1;
        let (mut best, mut most_guards) = (None, 0);
        for (index, disjunction) in ready.iter().enumerate().filter(|_| rest <= SHORT) {
            let (alternatives, guards) = (&disjunction.disjuncts, disjunction.guards);
            // Such a label has no more instances than its atoms, and the rest may have many for each.
            let is_small_table = guards == 0
                && alternatives.iter().all(|&alternative| self.cx.is_literal(alternative))
                && bindings.bound.len() > disjunction.arguments.len();
            let copies = alternatives.len();
            let is_cheaper = copies > 1
                && !is_small_table
                && (copies - 1) * rest <= 2 * copies + 4 + SHORT * guards;
            if is_cheaper && (best.is_none() || guards > most_guards) {
                (best, most_guards) = (Some(index), guards);
            }
        }
        best
    }

    fn check_safety(
        &mut self,
        items: &[ExprId],
        setting: Setting<'_>,
        bindings: &mut Bindings,
    ) -> Outcome {
        self.add_context(setting, bindings)?;
        bindings.assume(&mut self.memory.binders, setting.given.iter().copied());
        if self.first_unsafe(items, setting, bindings)?.is_some() {
            bindings.add_bounds(self.cx, &mut self.memory.binders)?;
            return self
                .first_unsafe(items, setting, bindings)?
                .map_or(Ok(()), |variable| Err(Stop::Unsafe(variable)));
        }
        Ok(())
    }

    fn first_unsafe(
        &mut self,
        items: &[ExprId],
        setting: Setting<'_>,
        bindings: &Bindings,
    ) -> Outcome<Option<TermId>> {
        let mut unbound = bindings.first_unbound(setting.kept);
        for &item in items {
            if unbound.is_none() && !self.cx.is_ground(item) {
                unbound = bindings.first_unbound(&self.memory.binders.leaf(self.cx, item)?.needs);
            }
        }
        Ok(unbound)
    }
}

/// What a copy of `item` costs the grounder, in literals. A disjunction counts as its label.
pub(super) fn weight(cx: &Context, item: ExprId) -> usize {
    if cx.is_literal(item) || is_branching(cx, item) {
        return 1;
    }
    match cx.get(cx.peel(item).1) {
        Expr::Exists(..) => cx.tree_size(item) as usize / 2,
        Expr::Directive(..) => 1,
        _ => SHORT + 1,
    }
}
