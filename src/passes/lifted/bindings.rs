//! The variables that a conjunction binds, and by what.

use hashbrown::HashMap;
use smallvec::{SmallVec, smallvec};

use super::binder::{Binder, BinderId, Binders, Grade};
use super::bounds::bounded_variables;
use super::terms::{Variables, free};
use crate::{Context, Expr, ExprId, IrError, TermId};

/// A variable remembers this many binders and comparisons, which keeps the search for a guard short.
const MOST_REMEMBERED: usize = 12;

#[derive(Default)]
pub(super) struct Variable {
    /// The binders that give it a value. The first does not depend on it, even indirectly.
    pub(super) binders: SmallVec<[BinderId; 3]>,
    /// Those that need it, or did until it was bound.
    pub(super) dependants: SmallVec<[BinderId; 2]>,
    pub(super) comparisons: SmallVec<[ExprId; 2]>,
}

#[derive(Default)]
pub(super) struct Bindings {
    variables: HashMap<TermId, Variable>,
    comparisons: Vec<ExprId>,
    /// How many of them have been searched for bounds.
    searched: usize,
    /// In the order in which they were bound.
    pub(super) bound: Vec<TermId>,
}

impl Bindings {
    pub(super) fn clear(&mut self) {
        self.variables.clear();
        self.comparisons.clear();
        self.bound.clear();
        self.searched = 0;
    }

    #[inline]
    pub(super) fn of(&self, variable: TermId) -> Option<&Variable> {
        self.variables.get(&variable).filter(|found| !found.binders.is_empty())
    }

    #[inline]
    pub(super) fn is_bound(&self, variable: TermId) -> bool {
        self.of(variable).is_some()
    }

    pub(super) fn first_unbound(&self, variables: &[TermId]) -> Option<TermId> {
        variables.iter().copied().find(|&variable| !self.is_bound(variable))
    }

    pub(super) fn add_leaf(
        &mut self,
        cx: &mut Context,
        binders: &mut Binders,
        leaf: ExprId,
    ) -> Result<(), IrError> {
        if cx.is_ground(leaf) {
            return Ok(());
        }
        for binder in binders.leaf(cx, leaf)?.binders.clone() {
            self.add(binders, binder);
        }
        if let Expr::Comparison(..) = cx.get(cx.peel(leaf).1) {
            self.comparisons.push(leaf);
            for &variable in &binders.leaf(cx, leaf)?.needs {
                remember(&mut self.variables.entry(variable).or_default().comparisons, leaf);
            }
        }
        Ok(())
    }

    /// Takes `variables` as bound, by something that cannot guard.
    pub(super) fn assume(
        &mut self,
        binders: &mut Binders,
        variables: impl IntoIterator<Item = TermId>,
    ) {
        let gives: Variables =
            variables.into_iter().filter(|&variable| !self.is_bound(variable)).collect();
        if !gives.is_empty() {
            let binder = binders.add(Binder {
                literal: None,
                needs: Variables::new(),
                gives,
                grade: Grade::Costly,
            });
            self.add(binders, binder);
        }
    }

    fn add(&mut self, binders: &Binders, binder: BinderId) {
        for &needed in &binders[binder].needs {
            self.variables.entry(needed).or_default().dependants.push(binder);
        }
        let mut pending: SmallVec<[BinderId; 4]> = smallvec![binder];
        while let Some(binder) = pending.pop() {
            if self.first_unbound(&binders[binder].needs).is_some() {
                continue;
            }
            for &given in &binders[binder].gives {
                let variable = self.variables.entry(given).or_default();
                if variable.binders.is_empty() {
                    self.bound.push(given);
                    pending.extend(variable.dependants.iter().copied());
                }
                remember(&mut variable.binders, binder);
            }
        }
    }

    /// Binds what has bounds on both sides. This is slower, and so the last resort.
    pub(super) fn add_bounds(
        &mut self,
        cx: &mut Context,
        binders: &mut Binders,
    ) -> Result<(), IrError> {
        if std::mem::replace(&mut self.searched, self.comparisons.len()) == self.comparisons.len() {
            return Ok(());
        }
        let mut gives: Variables =
            bounded_variables(cx, &self.comparisons, &binders.parameters).into();
        gives.retain(|variable| !self.is_bound(*variable));
        if gives.is_empty() {
            return Ok(());
        }
        gives.sort_unstable();
        let (mut used, mut needs) = (Vec::new(), Variables::new());
        for &comparison in &self.comparisons {
            let others = free(cx, comparison)?
                .into_iter()
                .filter(|variable| gives.binary_search(variable).is_err());
            let others: Variables = others.collect();
            if self.first_unbound(&others).is_none() {
                used.push(comparison);
                needs.extend(others);
            }
        }
        // If the bounds rest on a variable that is still free, they can guard nothing yet.
        let kept = bounded_variables(cx, &used, &binders.parameters);
        let literal = gives.iter().all(|variable| kept.contains(variable)).then(|| cx.and(used));
        let binder = binders.add(Binder { literal, needs, gives, grade: Grade::Costly });
        self.add(binders, binder);
        Ok(())
    }
}

fn remember<A: smallvec::Array<Item: PartialEq>>(list: &mut SmallVec<A>, item: A::Item) {
    if list.len() < MOST_REMEMBERED && !list.contains(&item) {
        list.push(item);
    }
}
