//! The variables that a conjunction binds, and by what.

use super::binder::{Binder, BinderId, Binders, Grade};
use super::bounds::bounded_variables;
use super::terms::{Variables, free};
use crate::{Context, ExprId, IdMap, IrError, TermId};

/// A variable remembers this many binders and comparisons, which keeps the search for a guard short.
const MOST_REMEMBERED: usize = 12;

#[derive(Default)]
pub(super) struct Variable {
    /// The binders that give it a value. The first does not depend on it, even indirectly.
    pub(super) binders: Vec<BinderId>,
    /// Those that need it, or did until it was bound.
    pub(super) dependants: Vec<BinderId>,
    pub(super) comparisons: Vec<ExprId>,
}

/// A map that is cleared in constant time, and keeps its memory.
#[derive(Default)]
struct Table {
    /// Where each variable was last put. It is still there only if `entries` agrees.
    positions: IdMap<TermId, usize>,
    entries: Vec<(TermId, Variable)>,
    len: usize,
}

impl Table {
    fn clear(&mut self) {
        self.len = 0;
    }

    #[inline]
    fn position(&self, variable: TermId) -> Option<usize> {
        self.positions
            .get(variable)
            .copied()
            .filter(|&at| at < self.len && self.entries[at].0 == variable)
    }

    #[inline]
    fn get(&self, variable: TermId) -> Option<&Variable> {
        self.position(variable).map(|at| &self.entries[at].1)
    }

    #[inline]
    fn entry(&mut self, variable: TermId) -> &mut Variable {
        let at = self.position(variable).unwrap_or_else(|| self.push(variable));
        &mut self.entries[at].1
    }

    fn push(&mut self, variable: TermId) -> usize {
        match self.entries.get_mut(self.len) {
            Some((key, old)) => {
                *key = variable;
                old.binders.clear();
                old.dependants.clear();
                old.comparisons.clear();
            }
            None => self.entries.push((variable, Variable::default())),
        }
        self.positions.insert(variable, self.len);
        self.len += 1;
        self.len - 1
    }
}

#[derive(Default)]
pub(super) struct Bindings {
    variables: Table,
    /// The binders to try again.
    pending: Vec<BinderId>,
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
        self.variables.get(variable).filter(|found| !found.binders.is_empty())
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
        let found = binders.leaf(cx, leaf)?;
        if found.is_comparison {
            self.comparisons.push(leaf);
            found.needs.iter().for_each(|&variable| {
                remember(&mut self.variables.entry(variable).comparisons, leaf)
            });
        }
        for binder in found.binders.clone() {
            self.add(binders, binder);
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
            self.variables.entry(needed).dependants.push(binder);
        }
        let mut first = Some(binder);
        while let Some(binder) = first.take().or_else(|| self.pending.pop()) {
            if self.first_unbound(&binders[binder].needs).is_some() {
                continue;
            }
            for &given in &binders[binder].gives {
                let variable = self.variables.entry(given);
                if variable.binders.is_empty() {
                    self.bound.push(given);
                    self.pending.extend_from_slice(&variable.dependants);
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

#[inline]
fn remember<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if list.len() < MOST_REMEMBERED && !list.contains(&item) {
        list.push(item);
    }
}
