//! What must be distributed, and how the rest is chosen.

use smallvec::{SmallVec, smallvec};

use super::planner::{
    Choice, Conjunction, Conjunctions, Costing, Examined, Place, Planned, Planner, Price, Role,
    Step, Style,
};
use super::rewrites::Rewrite;
use crate::analysis::{Bindings, Status, Surroundings, conjuncts, disjuncts, is_branching};
use crate::passes::variables::Items;
use crate::passes::variables::cycles::Cycle;
use crate::passes::variables::formulas::{
    Denial, distributed, free, free_in_all, opened, outer_variables,
};
use crate::passes::variables::nested::Outcome;
use crate::{Context, Expr, ExprId, Features, IrError};

/// A rewrite is searched further if at first costing it costs at most this many times the best.
const PROMISING: f32 = 1.3;
pub(super) const MOST_FOLLOWED: usize = 2;
const CLEARLY: f32 = 0.98;
/// What a label adds to a regret. The estimate is too rough to pay for one with a small gain.
const LABEL: f32 = 0.04;

impl Planner {
    /// The best plan found for `branch`.
    pub(super) fn conjunction(
        &mut self,
        cx: &mut Context,
        branch: Conjunction,
        place: Place<'_>,
    ) -> Outcome<Planned> {
        let all: Items =
            place.outer.iter().chain(&branch.items).chain(&branch.conclusions).copied().collect();
        self.searching(cx, &all, |this, cx| {
            let mut planned = Planned::default();
            for examined in this.prepare(cx, smallvec![branch], place, &mut planned.price)? {
                planned.add(this.improve(cx, &examined, None, place, true)?);
            }
            Ok(planned)
        })
    }

    /// The best plan for `examined` or for one of its rewrites. `first` is its price at first costing, if that is known.
    ///
    /// Each rewrite is judged at first costing, where nothing inside it is rewritten. Only the best are followed.
    fn improve(
        &mut self,
        cx: &mut Context,
        examined: &Examined,
        first: Option<Price>,
        place: Place<'_>,
        may_open: bool,
    ) -> Outcome<Planned> {
        let is_searched =
            self.has_budget() && self.costing() != Costing::Shallow && examined.is_safe;
        let rewrites =
            if is_searched { self.rewrites(cx, examined, place, may_open)? } else { Vec::new() };
        if rewrites.is_empty() {
            return self.finish(cx, examined, place);
        }
        self.with_costing(Costing::Full, |this| {
            this.compare(cx, examined, first, rewrites, place, may_open)
        })
    }

    fn compare(
        &mut self,
        cx: &mut Context,
        examined: &Examined,
        first: Option<Price>,
        rewrites: Vec<Rewrite>,
        place: Place<'_>,
        may_open: bool,
    ) -> Outcome<Planned> {
        let first = first.map_or_else(|| self.first_sight(cx, examined, place), Ok)?;
        let (mut prices, mut ways) = (vec![first], Vec::new());
        for Rewrite { step, branches } in rewrites {
            let mut own = Price::default();
            own.note(step);
            let parts = self.prepare(cx, branches.into(), place, &mut own)?;
            if self.has_budget() && parts.iter().all(|part| part.is_safe) {
                let firsts = parts
                    .iter()
                    .map(|part| self.first_sight(cx, part, place))
                    .collect::<Outcome<Vec<_>>>()?;
                prices.push(firsts.iter().fold(own, |mut sum, first| {
                    sum.add(first);
                    sum
                }));
                ways.push((step, own, parts, firsts));
            }
        }
        let scores = self.scores(prices.iter());
        let best = scores.iter().copied().fold(f32::MAX, f32::min);
        let rank = |at: usize| scores[1..].iter().filter(|&&other| other < scores[at]).count();
        let mut followed = vec![self.finish(cx, examined, place)?];
        for (at, (step, price, parts, firsts)) in (1..).zip(ways) {
            // What is opened or distributed may only pay once its join is split in another way, or counted.
            let is_start = matches!(step, Step::Open | Step::Distribute);
            let is_promising = scores[at] <= best * PROMISING
                && rank(at) < MOST_FOLLOWED
                && (is_start || scores[at] < scores[0]);
            if is_promising || (is_start && self.has_budget()) {
                let mut plan = Planned { price, branches: SmallVec::new() };
                for (part, first) in parts.iter().zip(firsts) {
                    plan.add(self.improve(cx, part, Some(first), place, may_open && is_start)?);
                }
                followed.push(plan);
            }
        }
        let best = self.choose(followed.iter().map(|plan| &plan.price));
        Ok(followed.swap_remove(best))
    }

    fn first_sight(
        &mut self,
        cx: &mut Context,
        examined: &Examined,
        place: Place<'_>,
    ) -> Outcome<Price> {
        self.with_costing(Costing::Shallow, |this| Ok(this.finish(cx, examined, place)?.price))
    }

    /// The position of the best of `prices`. The plainer plans come first, and a later one must be clearly better.
    pub(super) fn choose<'a>(&mut self, prices: impl Iterator<Item = &'a Price> + Clone) -> usize {
        let scores = self.scores(prices);
        (1..scores.len())
            .fold(0, |best, at| if scores[at] < scores[best] * CLEARLY { at } else { best })
    }

    pub(super) fn scores<'a>(
        &mut self,
        prices: impl Iterator<Item = &'a Price> + Clone,
    ) -> SmallVec<[f32; 8]> {
        if let (Choice::Random(_), Some(search)) = (self.choice, &mut self.search) {
            let next = |_| {
                search.random = search
                    .random
                    .wrapping_mul(0x5851_f42d_4c95_7f2d)
                    .wrapping_add(0x1405_7b7e_f767_814f);
                1.0 + (search.random >> 54) as f32 / 256.0
            };
            return prices.map(next).collect();
        }
        let safest = prices.clone().map(|price| price.unevaluated).min().unwrap_or_default();
        let regrets = self.model.regrets(prices.clone().map(|price| price.cost.total));
        prices
            .zip(regrets)
            .map(|(price, regret)| {
                if price.unevaluated > safest { f32::MAX } else { regret + LABEL * price.labels() }
            })
            .collect()
    }

    /// Takes the steps that there is no choice about, until each `∨` and `∃` that is left can get a label.
    fn prepare(
        &mut self,
        cx: &mut Context,
        mut pending: Conjunctions,
        place: Place<'_>,
        price: &mut Price,
    ) -> Outcome<Vec<Examined>> {
        let mut done = Vec::with_capacity(pending.len());
        pending.reverse();
        while let Some(mut branch) = pending.pop() {
            branch.items = conjuncts(cx, &branch.items).collect();
            let mut unfit = SmallVec::<[usize; 4]>::new();
            for (position, &item) in branch.items.iter().enumerate() {
                if !cx.is_literal(item) && self.must_open(cx, item, place)? {
                    unfit.push(position);
                }
            }
            if unfit.is_empty() {
                self.substitute_equations(cx, &mut branch, place)?;
                let (bindings, is_safe) = self.bindings(cx, &branch, place, &mut unfit)?;
                if unfit.is_empty() {
                    done.push(Examined { branch, bindings, is_safe });
                    continue;
                }
            }
            let first = pending.len();
            if unfit.iter().any(|&at| matches!(cx.get(branch.items[at]), Expr::Exists(..))) {
                self.open(cx, &mut branch, &unfit, place)?;
                pending.push(branch);
            } else if let Expr::Implies(premise, conclusion) = cx.get(branch.items[unfit[0]]) {
                self.split_arrow(cx, &branch, unfit[0], [premise, conclusion], &mut pending)?;
            } else {
                price.note(Step::Distribute);
                let branches = distributed(cx, &branch.items, unfit[0]);
                pending.extend(
                    branches.into_iter().map(|items| Conjunction {
                        items,
                        conclusions: branch.conclusions.clone(),
                    }),
                );
            }
            pending[first..].reverse();
            self.copies.add(
                cx,
                (pending.len() - first).saturating_sub(1),
                branch_width(&pending),
            )?;
            cx.check_limits()?;
        }
        Ok(done)
    }

    /// Whether no label may stand for `item`, and there is a way to do without.
    fn must_open(
        &mut self,
        cx: &mut Context,
        item: ExprId,
        place: Place<'_>,
    ) -> Result<bool, IrError> {
        if !is_branching(cx, item) {
            let is_arrow =
                matches!(cx.get(item), Expr::Implies(..)) && Denial::of(cx, item).is_none();
            return Ok(is_arrow
                && place.role == Role::Premise
                && free(cx, item)?.is_empty()
                && !self.may_label(cx, item, place)?);
        }
        // A theory atom must be grounded for just the values that the distributed rule has.
        Ok(place.role == Role::Disjunct
            || (self.style == Style::Distribute && !place.is_single)
            || cx.features(item).has_any(Features::THEORY_ATOM)
            || !self.may_label(cx, item, place)?)
    }

    /// Whether a label that is defined in one direction may stand for `item`.
    pub(super) fn may_label(
        &mut self,
        cx: &mut Context,
        item: ExprId,
        place: Place<'_>,
    ) -> Result<bool, IrError> {
        Ok(match (place.role, place.cycle) {
            (Role::Premise | Role::Element, Cycle::Any) => false,
            (Role::Premise | Role::Element, cycle) => !self.cycles.run_through(cx, cycle, item)?,
            _ => true,
        })
    }

    /// What `branch` binds. If that is not enough, `unfit` gets the items to open or distribute.
    fn bindings(
        &mut self,
        cx: &mut Context,
        branch: &Conjunction,
        place: Place<'_>,
        unfit: &mut SmallVec<[usize; 4]>,
    ) -> Outcome<(Bindings, bool)> {
        let mut around =
            Surroundings::new().with(Status::Wanted, place.used_outside.iter().copied());
        if place.role == Role::Premise {
            around = around.with(Status::Wanted, outer_variables(cx, &branch.conclusions)?.iter());
        }
        let all: Items = place.outer.iter().chain(&branch.items).copied().collect();
        let head = if place.role == Role::Body { &branch.conclusions[..] } else { &[] };
        let found = self.safety.examine(cx, &all, head, &around)?;
        unfit.extend(found.to_open.iter().filter_map(|at| at.checked_sub(place.outer.len())));
        Ok((found.bindings, found.is_certain))
    }

    /// Drops the quantifier of each `∃` at `positions`.
    pub(super) fn open(
        &mut self,
        cx: &mut Context,
        branch: &mut Conjunction,
        positions: &[usize],
        place: Place<'_>,
    ) -> Outcome {
        let mut taken = free_in_all(
            cx,
            place.outer.iter().chain(&branch.items).chain(&branch.conclusions).copied(),
        )?;
        taken.extend(place.used_outside.iter().copied());
        for &position in positions {
            let item = branch.items[position];
            let Expr::Exists(variables, _) = cx.get(item) else { continue };
            // An element has no quantifier to keep its variables from the rest of the rule.
            if place.is_condition() && place.role != Role::Premise {
                taken.extend(variables.iter().copied());
            }
            let name = |cx: &mut Context, variable, is_first| match is_first {
                true => self.local_name(cx, item, variable),
                false => self.names.like(cx, variable),
            };
            branch.items[position] = opened(cx, item, &mut taken, name)?;
        }
        Ok(())
    }

    /// In here-and-there, `(F → G) → K` is `(¬F → K) ∧ (G → K) ∧ (K ∨ F ∨ ¬G)`.
    fn split_arrow(
        &mut self,
        cx: &mut Context,
        branch: &Conjunction,
        position: usize,
        [f, g]: [ExprId; 2],
        pending: &mut Conjunctions,
    ) -> Outcome {
        let (not_f, not_g, k) = (
            self.normaliser.complement(cx, f)?,
            self.normaliser.complement(cx, g)?,
            branch.conclusions[0],
        );
        let either: Items = disjuncts(cx, &[k, f, not_g]).collect();
        for (instead, conclusion) in [(not_f, k), (g, k), (cx.top(), cx.or(either))] {
            let mut items = branch.items.clone();
            items[position] = instead;
            pending.push(Conjunction { items, conclusions: smallvec![conclusion] });
        }
        Ok(())
    }
}

fn branch_width(pending: &[Conjunction]) -> usize {
    pending.last().map_or(0, |branch| branch.items.len() + branch.conclusions.len())
}
