//! Choosing a guard: the few literals of a conjunction that bind and narrow some of its variables.
//!
//! One atom that holds them all is best. Otherwise they are joined along the shortest paths, since
//! `a(X), b(Y)` alone would ground to a product.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use super::binder::{BinderId, Binders, Grade};
use super::bindings::Bindings;
use crate::{Context, ExprId, IrError, TermId};

pub(super) type Guard = SmallVec<[ExprId; 4]>;

/// The search for a path gives up after this many variables.
const MOST_VISITED: usize = 24;

/// A guard for those of `wanted` that `bindings` binds.
pub(super) fn guard(
    cx: &mut Context,
    binders: &mut Binders,
    bindings: &Bindings,
    wanted: &[TermId],
) -> Result<Guard, IrError> {
    let wanted: SmallVec<[TermId; 8]> =
        wanted.iter().copied().filter(|&variable| bindings.is_bound(variable)).collect();
    let mut cover =
        Cover { binders, bindings, chosen: SmallVec::new(), covered: Covered::default() };
    for &variable in &wanted {
        if !cover.covered.contains(variable) {
            cover.reach(variable, &wanted);
        }
    }
    let Cover { chosen, covered, .. } = cover;
    let mut guard: Guard = chosen.iter().filter_map(|&binder| binders[binder].literal).collect();

    let comparisons = wanted
        .iter()
        .filter_map(|&variable| bindings.of(variable))
        .flat_map(|found| &found.comparisons);
    for &comparison in comparisons.take(MOST_VISITED) {
        if !guard.contains(&comparison)
            && binders
                .leaf(cx, comparison)?
                .needs
                .iter()
                .all(|&variable| covered.contains(variable))
        {
            guard.push(comparison);
        }
    }
    Ok(guard)
}

/// A set of variables that is a short list until it grows.
#[derive(Default)]
pub(super) struct Covered {
    first: SmallVec<[TermId; 16]>,
    rest: Option<HashSet<TermId>>,
}

impl Covered {
    pub(super) fn contains(&self, variable: TermId) -> bool {
        self.first.contains(&variable)
            || self.rest.as_ref().is_some_and(|rest| rest.contains(&variable))
    }

    pub(super) fn insert(&mut self, variable: TermId) {
        if self.first.len() == self.first.inline_size() {
            self.rest.get_or_insert_default().insert(variable);
        } else if !self.contains(variable) {
            self.first.push(variable);
        }
    }
}

struct Cover<'a> {
    binders: &'a Binders,
    bindings: &'a Bindings,
    chosen: SmallVec<[BinderId; 4]>,
    covered: Covered,
}

impl Cover<'_> {
    fn binders_of(&self, variable: TermId) -> impl Iterator<Item = BinderId> {
        let found = self.bindings.of(variable).into_iter().flat_map(|found| &found.binders);
        found.copied().filter(|&binder| self.binders[binder].literal.is_some())
    }

    fn reach(&mut self, variable: TermId, wanted: &[TermId]) {
        let path = if self.chosen.is_empty() { None } else { self.path_from(variable) };
        for binder in path.unwrap_or_default() {
            self.take(binder);
        }
        if self.covered.contains(variable) {
            return;
        }
        // The atom that holds the most of what is wanted, and the least else.
        let atoms =
            self.binders_of(variable).filter(|&binder| self.binders[binder].grade == Grade::Atom);
        let best = atoms.min_by_key(|&binder| {
            let gives = &self.binders[binder].gives;
            let held = wanted
                .iter()
                .take(MOST_VISITED)
                .filter(|variable| gives.binary_search(variable).is_ok());
            (std::cmp::Reverse(held.count()), gives.len())
        });
        if let Some(binder) = best.or_else(|| self.binders_of(variable).next()) {
            self.take(binder);
        }
    }

    /// The fewest binders that lead from a covered variable to `goal`, in that order.
    fn path_from(&self, goal: TermId) -> Option<Vec<BinderId>> {
        let (mut towards_goal, mut queue) = (HashMap::new(), VecDeque::from([goal]));
        while let Some(variable) = queue.pop_front().filter(|_| towards_goal.len() < MOST_VISITED) {
            let mut cheap: Vec<_> = self
                .binders_of(variable)
                .filter(|&binder| self.binders[binder].grade < Grade::Costly)
                .collect();
            cheap.sort_by_key(|&binder| self.binders[binder].grade);
            for binder in cheap {
                let linked = self.binders[binder].gives.iter().chain(&self.binders[binder].needs);
                for &next in linked.take(MOST_VISITED).filter(|&&next| next != goal) {
                    if self.covered.contains(next) {
                        let steps = std::iter::successors(Some((binder, variable)), |step| {
                            towards_goal.get(&step.1).copied()
                        });
                        return Some(steps.map(|step| step.0).collect());
                    }
                    if towards_goal.try_insert(next, (binder, variable)).is_ok() {
                        queue.push_back(next);
                    }
                }
            }
        }
        None
    }

    /// Takes `binder`, after the first binders of all that it needs.
    fn take(&mut self, binder: BinderId) {
        let mut pending = SmallVec::<[BinderId; 4]>::from_slice(&[binder]);
        while let Some(&binder) = pending.last() {
            let missing =
                self.binders[binder].needs.iter().find(|&&needed| !self.covered.contains(needed));
            if let Some(first) =
                missing.and_then(|&needed| self.bindings.of(needed)).map(|found| found.binders[0])
            {
                pending.push(first);
                continue;
            }
            pending.pop();
            self.chosen.push(binder);
            self.binders[binder].gives.iter().for_each(|&given| self.covered.insert(given));
        }
    }
}
