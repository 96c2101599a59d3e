//! The fixpoint that finds what a conjunction binds.

use std::collections::VecDeque;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::bindings::Use;
use super::bounds::bounded_variables;
use super::{
    Binder, Bindings, Formulas, Safety, Status, Surroundings, Variables, is_branching,
    is_comparison,
};
use crate::small_map::SmallSet;
use crate::{Context, Expr, ExprId, Features, IrError, TermId};

/// A conjunct is tried again when one of its variables has been bound.
pub(super) struct Closure<'a> {
    safety: &'a mut Safety,
    conjuncts: &'a [ExprId],
    found: Bindings,
    progress: SmallVec<[Progress; 8]>,
    /// Literals come first, since they make the best guards.
    queues: [VecDeque<usize>; 2],
    waiting: HashMap<TermId, SmallVec<[usize; 2]>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Untried,
    Waiting,
    Queued,
    Done,
}

impl<'a> Closure<'a> {
    pub(super) fn new(
        safety: &'a mut Safety,
        cx: &mut Context,
        conjuncts: &'a [ExprId],
        around: &Surroundings,
    ) -> Result<Self, IrError> {
        let mut found =
            Bindings { binders: Vec::with_capacity(conjuncts.len()), ..Bindings::default() };
        for &(variable, status) in around.0.entries() {
            let (count, is_bound) = (u32::from(status > Status::Visible), status == Status::Bound);
            found.uses.get_or_insert_with(variable, || Use { count, is_visible: true, is_bound });
        }
        for &conjunct in conjuncts {
            let has_locals = cx.features(conjunct).has_any(Features::CONDITION);
            for &variable in cx.free_variables(conjunct)? {
                let known = found.uses.get_or_insert_with(variable, Use::default);
                (known.count, known.is_visible) =
                    (known.count + 1, known.is_visible || !has_locals);
            }
            if has_locals {
                for variable in safety.outer.of(cx, conjunct)? {
                    found.uses.get_or_insert_with(variable, Use::default).is_visible = true;
                }
            }
        }
        let progress = SmallVec::from_elem(Progress::Untried, conjuncts.len());
        Ok(Self {
            safety,
            conjuncts,
            found,
            progress,
            queues: Default::default(),
            waiting: HashMap::new(),
        })
    }

    pub(super) fn finish(
        mut self,
        cx: &mut Context,
        around: &Surroundings,
        trusts_names: bool,
    ) -> Result<Bindings, IrError> {
        let rank_of = |cx: &Context, item| match cx.is_literal(item) {
            true => u8::from(cx.peel(item).0 > 0 || is_comparison(cx, item)),
            false => 2,
        };
        let ranks: SmallVec<[u8; 16]> =
            self.conjuncts.iter().map(|&item| rank_of(cx, item)).collect();
        for rank in 0..3 {
            for position in (0..ranks.len()).filter(|&at| ranks[at] == rank) {
                self.attempt(cx, position)?;
                self.retry(cx, rank == 2)?;
            }
        }
        let is_lacking = |this: &Self| {
            this.progress.iter().any(|&it| it != Progress::Done)
                || around.wanted().any(|it| !this.found.is_bound(it))
        };
        for trusts_names in [false, true].into_iter().take(1 + usize::from(trusts_names)) {
            if is_lacking(&self) && self.conjuncts.iter().any(|&item| is_comparison(cx, item)) {
                self.add_bounds(cx, trusts_names)?;
                self.retry(cx, true)?;
            }
        }
        self.found.stuck.extend((0..ranks.len()).filter(|&at| self.progress[at] != Progress::Done));
        self.found.unbound = around.wanted().find(|&variable| !self.found.is_bound(variable));
        for position in self.found.stuck.clone() {
            if self.found.unbound.is_none() {
                self.found.unbound = self.first_need(cx, self.conjuncts[position])?;
            }
        }
        Ok(self.found)
    }

    #[inline]
    fn retry(&mut self, cx: &mut Context, compounds_too: bool) -> Result<(), IrError> {
        while let Some(position) = self.queues[0]
            .pop_front()
            .or_else(|| compounds_too.then(|| self.queues[1].pop_front())?)
        {
            self.attempt(cx, position)?;
        }
        Ok(())
    }

    fn attempt(&mut self, cx: &mut Context, position: usize) -> Result<(), IrError> {
        let (item, is_new) =
            (self.conjuncts[position], self.progress[position] == Progress::Untried);
        self.progress[position] = Progress::Done;
        if self.binds(cx, position, is_new)? {
            return Ok(());
        }
        self.progress[position] = Progress::Waiting;
        if is_new {
            for &variable in cx.free_variables(item)?.iter().filter(|&&it| !self.found.is_bound(it))
            {
                self.waiting.entry(variable).or_default().push(position);
            }
        }
        Ok(())
    }

    /// Binds what the conjunct can, and says whether it is safe.
    fn binds(&mut self, cx: &mut Context, position: usize, is_new: bool) -> Result<bool, IrError> {
        let item = self.conjuncts[position];
        let whole = |needs, gives| Binder { position: Some(position), formula: item, needs, gives };
        if let Some(own) = cx.simple_variables(item) {
            if cx.peel(item).0 == 0 {
                self.add(cx, whole(Variables::new(), Variables::from_slice(own)));
            }
            return Ok(own.iter().all(|&variable| self.found.is_bound(variable)));
        }
        if is_branching(cx, item) {
            let around = self.found.around(cx, item)?;
            let is_safe = self.safety.is_safe(cx, item, &around)?;
            if is_safe {
                let shared: Variables = self.found.shared_by(cx, item)?.collect();
                let needs = shared.iter().copied().filter(|&it| self.found.is_bound(it)).collect();
                self.add(cx, whole(needs, shared));
            }
            return Ok(is_safe);
        }
        let (leaf, inner) = (self.safety.leaf(cx, item)?, self.inner_needs(cx, item)?);
        // One way of a chain of equations may open the next.
        let mut has_changed = true;
        let mut takes_atom = is_new && matches!(cx.get(item), Expr::Pattern(_));
        while std::mem::take(&mut has_changed) {
            for way in &leaf.ways {
                let needs = || way.needs.iter().chain(&inner).copied();
                let is_useful = std::mem::take(&mut takes_atom)
                    || way.gives.iter().any(|&it| !self.found.is_bound(it));
                if is_useful && needs().all(|variable| self.found.is_bound(variable)) {
                    self.add(
                        cx,
                        Binder {
                            formula: way.formula,
                            ..whole(needs().collect(), way.gives.clone())
                        },
                    );
                    has_changed = leaf.ways.len() > 2;
                }
            }
        }
        if !leaf.needs.iter().chain(&inner).all(|&variable| self.found.is_bound(variable)) {
            return Ok(false);
        }
        for (condition, wanted) in Safety::conditions(cx, item, false)? {
            let mut around = self.found.around(cx, condition)?;
            for variable in wanted {
                around.raise(
                    variable,
                    if self.found.is_bound(variable) { Status::Bound } else { Status::Wanted },
                );
            }
            if !self.safety.is_safe(cx, condition, &around)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The variables of the operands of `item` that are not its own.
    fn inner_needs(&self, cx: &mut Context, item: ExprId) -> Result<Variables, IrError> {
        let parts: Formulas = match cx.get(item) {
            _ if cx.is_literal(item) => return Ok(Variables::new()),
            Expr::Aggregate { elements, .. } => elements.into(),
            _ => Formulas::from_slice(&[item]),
        };
        let mut needs = SmallSet::default();
        for part in parts {
            needs.extend(
                cx.free_variables(part)?.iter().copied().filter(|&it| self.found.is_visible(it)),
            );
        }
        Ok(needs.iter().collect())
    }

    fn first_need(&mut self, cx: &mut Context, item: ExprId) -> Result<Option<TermId>, IrError> {
        if is_branching(cx, item) {
            return Ok(self.found.shared_by(cx, item)?.find(|&it| !self.found.is_bound(it)));
        }
        let (leaf, inner) = (self.safety.leaf(cx, item)?, self.inner_needs(cx, item)?);
        Ok(inner.iter().chain(&leaf.needs).copied().find(|&it| !self.found.is_bound(it)))
    }

    fn add(&mut self, cx: &Context, binder: Binder) {
        for &variable in &binder.gives {
            self.found.uses.get_or_insert_with(variable, Use::default).is_bound = true;
            if self.waiting.is_empty() {
                continue;
            }
            for position in self.waiting.remove(&variable).into_iter().flatten() {
                if self.progress[position] == Progress::Waiting {
                    self.progress[position] = Progress::Queued;
                    self.queues[usize::from(!cx.is_literal(self.conjuncts[position]))]
                        .push_back(position);
                }
            }
        }
        self.found.binders.push(binder);
    }

    /// Binds what has bounds on both sides. That may give many values, and so is the last resort.
    fn add_bounds(&mut self, cx: &mut Context, trusts_names: bool) -> Result<(), IrError> {
        let all: Vec<_> =
            self.conjuncts.iter().copied().filter(|&item| is_comparison(cx, item)).collect();
        let bounded = |cx: &Context, these: &[ExprId]| -> SmallSet<TermId> {
            let variables = bounded_variables(cx, these, &self.safety.parameters, trusts_names);
            variables.into_iter().filter(|&variable| !self.found.is_bound(variable)).collect()
        };
        let gives = bounded(cx, &all);
        if gives.entries().is_empty() {
            return Ok(());
        }
        let is_known = |variable| gives.contains(variable) || self.found.is_bound(variable);
        let is_usable = |&it: &ExprId| cx.variables_in(cx.get(cx.peel(it).1).terms()).all(is_known);
        let usable: Vec<_> = all.iter().copied().filter(is_usable).collect();
        let is_enough = bounded(cx, &usable).entries().len() == gives.entries().len();
        let formula = cx.and(if is_enough { usable } else { all });
        let needs = cx
            .free_variables(formula)?
            .iter()
            .copied()
            .filter(|&it| self.found.is_bound(it))
            .collect();
        self.add(cx, Binder { position: None, formula, needs, gives: gives.iter().collect() });
        Ok(())
    }
}
