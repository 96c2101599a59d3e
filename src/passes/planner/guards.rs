//! Guards: formulas that follow from a conjunction, and bind or narrow some of its variables.

use std::cell::Cell;

use super::prelude::*;

/// A variable remembers this many binders and comparisons, and a wide guard has this many, so that each is quick to find.
const MOST_REMEMBERED: usize = 8;

/// Binders by their index, and comparisons by their position.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Guard {
    pub(super) binders: SmallVec<[usize; 4]>,
    pub(super) tests: SmallVec<[usize; 4]>,
}

pub(super) type Choices = SmallVec<[Guard; 2]>;

#[derive(Default)]
struct Holders {
    binders: SmallVec<[u32; 4]>,
    tests: SmallVec<[u32; 4]>,
}

/// What one conjunction has for guards.
pub(super) struct Guards<'a> {
    binders: &'a [Binder],
    /// The outer literals and the items.
    conjuncts: &'a [ExprId],
    /// How many of them are outer literals.
    outer: usize,
    holders: SmallMap<TermId, Holders>,
    /// How many of the binders come before the formula that is to be guarded.
    pub(super) usable: Cell<usize>,
}

impl<'a> Guards<'a> {
    pub(super) fn new(
        cx: &mut Context,
        conjuncts: &'a [ExprId],
        outer: usize,
        bindings: &'a Bindings,
    ) -> Outcome<Self> {
        let mut holders = SmallMap::<TermId, Holders>::default();
        let remember = |list: &mut SmallVec<[u32; 4]>, at: usize| {
            if list.len() < MOST_REMEMBERED && list.last() != Some(&(at as u32)) {
                list.push(at as u32);
            }
        };
        for (index, binder) in bindings.binders().iter().enumerate() {
            for &it in binder.gives() {
                remember(&mut holders.get_or_insert_with(it, Holders::default).binders, index);
            }
        }
        for (position, &item) in conjuncts.iter().enumerate() {
            if is_comparison(cx, item) && !cx.features(item).has_any(Features::CALL) {
                for &it in cx.free_variables(item)? {
                    remember(&mut holders.get_or_insert_with(it, Holders::default).tests, position);
                }
            }
        }
        Ok(Self { binders: bindings.binders(), conjuncts, outer, holders, usable: Cell::new(0) })
    }

    /// The binders of `variable` that are usable.
    fn of(&self, variable: TermId) -> impl Iterator<Item = usize> {
        let all = self.holders.get(variable).into_iter().flat_map(|found| &found.binders);
        all.map(|&index| index as usize).take_while(move |&index| index < self.usable.get())
    }

    pub(super) fn is_outer(&self, index: usize) -> bool {
        self.binders[index].position().is_some_and(|position| position < self.outer)
    }

    fn is_atom(&self, cx: &Context, index: usize) -> bool {
        matches!(cx.get(self.binders[index].formula()), Expr::Pattern(_))
    }

    /// Whether a binder is an atom, or a formula that gets a label and then is one.
    fn is_table(&self, cx: &Context, index: usize) -> bool {
        let binder = &self.binders[index];
        self.is_atom(cx, index)
            || (binder.position().is_some() && is_branching(cx, binder.formula()))
    }

    /// The fewest usable binders that bind what they can of `wanted`. It prefers those of the conjunction itself.
    pub(super) fn least(&self, cx: &Context, wanted: &[TermId], useful: &[TermId]) -> Guard {
        self.avoiding(cx, wanted, useful, &|index| self.is_outer(index))
    }

    /// Among tables it prefers those that are not to `avoid`, and then those with the most of `useful` and the least else.
    pub(super) fn avoiding(
        &self,
        cx: &Context,
        wanted: &[TermId],
        useful: &[TermId],
        avoid: &dyn Fn(usize) -> bool,
    ) -> Guard {
        let (mut guard, mut covered) = (Guard::default(), SmallSet::default());
        let useful = &useful[..useful.len().min(32)];
        let mut pending: SmallVec<[TermId; 8]> = wanted.iter().rev().copied().collect();
        while let Some(variable) = pending.pop() {
            if covered.contains(variable) {
                continue;
            }
            let tables = self.of(variable).filter(|&index| self.is_table(cx, index));
            let best = tables.min_by_key(|&index| {
                let gives = self.binders[index].gives();
                let held = gives.iter().take(32).filter(|it| useful.contains(it)).count();
                (avoid(index), std::cmp::Reverse(held), gives.len())
            });
            let Some(index) = best.or_else(|| self.of(variable).next()) else { continue };
            guard.binders.push(index);
            // What an equation needs is covered only by what comes before it.
            let (binder, is_table) = (&self.binders[index], self.is_table(cx, index));
            let gives = binder.gives().iter().copied();
            covered.extend(gives.filter(|&it| is_table || self.of(it).next() == Some(index)));
            pending.extend_from_slice(if is_table { &[] } else { binder.needs() });
        }
        guard.binders.sort_unstable();
        guard
    }

    /// Ever narrower guards that bind what they can of `arguments`.
    pub(super) fn covering(&self, cx: &mut Context, arguments: &[TermId]) -> Outcome<Choices> {
        let least = self.least(cx, arguments, arguments);
        let mut choices: Choices = smallvec![self.tested(cx, least.clone(), arguments)?];
        // With no other binder to choose from, there is nothing to narrow it by.
        for is_wide in [false, true].into_iter().filter(|_| least.binders.len() < self.usable.get())
        {
            let guard = self.narrowed(cx, least.clone(), is_wide);
            if choices.iter().all(|other| other.binders != guard.binders) {
                choices.push(self.tested(cx, guard, arguments)?);
            }
        }
        Ok(choices)
    }

    /// The variables that `guard` binds.
    fn covered(&self, guard: &Guard) -> SmallSet<TermId> {
        guard.binders.iter().flat_map(|&index| self.binders[index].gives()).copied().collect()
    }

    /// `guard`, unless it is empty, with the comparisons that have no other variables than its own and `known`.
    pub(super) fn tested(
        &self,
        cx: &mut Context,
        mut guard: Guard,
        known: &[TermId],
    ) -> Outcome<Guard> {
        if guard.binders.is_empty() {
            return Ok(guard);
        }
        let mut covered = self.covered(&guard);
        covered.extend(known.iter().copied());
        for holders in covered.iter().filter_map(|variable| self.holders.get(variable)) {
            for position in holders.tests.iter().map(|&position| position as usize) {
                let fits = guard.tests.len() < MOST_REMEMBERED && !guard.tests.contains(&position);
                let variables = cx.free_variables(self.conjuncts[position])?;
                if fits && variables.iter().all(|&it| covered.contains(it)) {
                    guard.tests.push(position);
                }
            }
        }
        guard.tests.sort_unstable();
        Ok(guard)
    }

    /// `guard` with the tables that have none but its variables. If it is to be `wide`, also with those that it joins with.
    fn narrowed(&self, cx: &Context, mut guard: Guard, is_wide: bool) -> Guard {
        let (mut covered, mut next) = (self.covered(&guard), 0);
        while next < covered.entries().len() && guard.binders.len() < MOST_REMEMBERED {
            let variable = covered.entries()[next].0;
            for index in self.of(variable).filter(|&index| is_wide || !self.is_outer(index)) {
                let binder = &self.binders[index];
                let fits = is_wide || binder.gives().iter().all(|&it| covered.contains(it));
                let is_pure = !cx.features(binder.formula()).has_any(Features::CALL);
                if fits && is_pure && self.is_atom(cx, index) && !guard.binders.contains(&index) {
                    guard.binders.push(index);
                    covered.extend(binder.gives().iter().copied());
                }
            }
            next += 1;
        }
        guard.binders.sort_unstable();
        guard
    }

    /// All usable atoms, and whatever else binds a variable first.
    pub(super) fn all(&self, cx: &Context) -> Guard {
        let is_taken = |&index: &usize| {
            let (gives, is_atom) = (self.binders[index].gives(), self.is_atom(cx, index));
            gives.iter().any(|&variable| is_atom || self.of(variable).next() == Some(index))
        };
        Guard { binders: (0..self.usable.get()).filter(is_taken).collect(), tests: SmallVec::new() }
    }

    pub(super) fn tests(&self, guard: &Guard) -> Items {
        guard.tests.iter().map(|&position| self.conjuncts[position]).collect()
    }
}
