//! What must be distributed, and how the rest is chosen.

use hashbrown::HashSet;
use smallvec::{SmallVec, smallvec};

use super::planner::{
    Branch, Branches, Choice, Planned, Planner, Price, Ready, Role, Setting, Sight, Step, Style,
};
use super::rewrites::Rewrite;
use crate::analysis::{Bindings, Safety, Status, Surroundings, conjuncts, disjuncts, is_branching};
use crate::passes::variables::Items;
use crate::passes::variables::cycles::Cycle;
use crate::passes::variables::formulas::{
    Denial, distributed, free, free_in_all, has_comparison, opened, outer_variables,
};
use crate::passes::variables::nested::Outcome;
use crate::{Context, Directive, Expr, ExprId, Features, IrError, TermId};

/// A rewrite is searched further if at first sight it costs at most this many times the best.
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
        branch: Branch,
        setting: Setting<'_>,
    ) -> Outcome<Planned> {
        let all: Items =
            setting.context.iter().chain(&branch.items).chain(&branch.tail).copied().collect();
        self.searching(cx, &all, |this, cx| {
            let mut planned = Planned::default();
            for ready in this.prepare(cx, smallvec![branch], setting, &mut planned.price)? {
                planned.add(this.improve(cx, &ready, None, setting, true)?);
            }
            Ok(planned)
        })
    }

    /// The best plan for `ready` or for one of its rewrites. `first` is its price at first sight, if that is known.
    ///
    /// Each rewrite is judged at first sight, where nothing inside it is rewritten. Only the best are followed.
    fn improve(
        &mut self,
        cx: &mut Context,
        ready: &Ready,
        first: Option<Price>,
        setting: Setting<'_>,
        may_open: bool,
    ) -> Outcome<Planned> {
        let is_searched = self.has_fuel() && self.sight() != Sight::First && ready.is_safe;
        let rewrites =
            if is_searched { self.rewrites(cx, ready, setting, may_open)? } else { Vec::new() };
        if rewrites.is_empty() {
            return self.finish(cx, ready, setting);
        }
        self.with_sight(Sight::Priced, |this| {
            this.compare(cx, ready, first, rewrites, setting, may_open)
        })
    }

    fn compare(
        &mut self,
        cx: &mut Context,
        ready: &Ready,
        first: Option<Price>,
        rewrites: Vec<Rewrite>,
        setting: Setting<'_>,
        may_open: bool,
    ) -> Outcome<Planned> {
        let first = first.map_or_else(|| self.first_sight(cx, ready, setting), Ok)?;
        let (mut prices, mut ways) = (vec![first], Vec::new());
        for Rewrite { step, branches } in rewrites {
            let mut own = Price::default();
            own.note(step);
            let parts = self.prepare(cx, branches.into(), setting, &mut own)?;
            if self.has_fuel() && parts.iter().all(|part| part.is_safe) {
                let firsts = parts
                    .iter()
                    .map(|part| self.first_sight(cx, part, setting))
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
        let mut followed = vec![self.finish(cx, ready, setting)?];
        for (at, (step, price, parts, firsts)) in (1..).zip(ways) {
            // What is opened or distributed may only pay once its join is split in another way, or counted.
            let is_start = matches!(step, Step::Open | Step::Distribute);
            let is_promising = scores[at] <= best * PROMISING
                && rank(at) < MOST_FOLLOWED
                && (is_start || scores[at] < scores[0]);
            if is_promising || (is_start && self.has_fuel()) {
                let mut plan = Planned { price, branches: SmallVec::new() };
                for (part, first) in parts.iter().zip(firsts) {
                    plan.add(self.improve(cx, part, Some(first), setting, may_open && is_start)?);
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
        ready: &Ready,
        setting: Setting<'_>,
    ) -> Outcome<Price> {
        self.with_sight(Sight::First, |this| Ok(this.finish(cx, ready, setting)?.price))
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
        let safest = prices.clone().map(|price| price.risks).min().unwrap_or_default();
        let regrets = self.model.regrets(prices.clone().map(|price| price.cost.total));
        prices
            .zip(regrets)
            .map(
                |(price, regret)| {
                    if price.risks > safest { f32::MAX } else { regret + LABEL * price.labels() }
                },
            )
            .collect()
    }

    /// Takes the steps that there is no choice about, until each `∨` and `∃` that is left can get a label.
    fn prepare(
        &mut self,
        cx: &mut Context,
        mut pending: Branches,
        setting: Setting<'_>,
        price: &mut Price,
    ) -> Outcome<Vec<Ready>> {
        let mut done = Vec::with_capacity(pending.len());
        pending.reverse();
        while let Some(mut branch) = pending.pop() {
            branch.items = conjuncts(cx, &branch.items).collect();
            let mut unfit = SmallVec::<[usize; 4]>::new();
            for (position, &item) in branch.items.iter().enumerate() {
                if !cx.is_literal(item) && self.must_open(cx, item, setting)? {
                    unfit.push(position);
                }
            }
            if unfit.is_empty() {
                self.substitute_equations(cx, &mut branch, setting)?;
                let (bindings, is_safe) = self.bindings(cx, &branch, setting, &mut unfit)?;
                if unfit.is_empty() {
                    done.push(Ready { branch, bindings, is_safe });
                    continue;
                }
            }
            let first = pending.len();
            if unfit.iter().any(|&at| matches!(cx.get(branch.items[at]), Expr::Exists(..))) {
                self.open(cx, &mut branch, &unfit, setting)?;
                pending.push(branch);
            } else if let Expr::Implies(premise, conclusion) = cx.get(branch.items[unfit[0]]) {
                self.split_arrow(cx, &branch, unfit[0], [premise, conclusion], &mut pending)?;
            } else {
                price.note(Step::Distribute);
                let branches = distributed(cx, &branch.items, unfit[0]);
                pending.extend(
                    branches.into_iter().map(|items| Branch { items, tail: branch.tail.clone() }),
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
        setting: Setting<'_>,
    ) -> Result<bool, IrError> {
        if !is_branching(cx, item) {
            let is_arrow =
                matches!(cx.get(item), Expr::Implies(..)) && Denial::of(cx, item).is_none();
            return Ok(is_arrow
                && setting.role == Role::Premise
                && free(cx, item)?.is_empty()
                && !self.may_label(cx, item, setting)?);
        }
        // A theory atom must be grounded for just the values that the distributed rule has.
        Ok(setting.role == Role::Disjunct
            || (self.style == Style::Distribute && !setting.is_single)
            || cx.features(item).has_any(Features::THEORY_ATOM)
            || !self.may_label(cx, item, setting)?)
    }

    /// Whether a label that is defined in one direction may stand for `item`.
    pub(super) fn may_label(
        &mut self,
        cx: &mut Context,
        item: ExprId,
        setting: Setting<'_>,
    ) -> Result<bool, IrError> {
        Ok(match (setting.role, setting.cycle) {
            (Role::Premise | Role::Element, Cycle::Any) => false,
            (Role::Premise | Role::Element, cycle) => !self.cycles.run_through(cx, cycle, item)?,
            _ => true,
        })
    }

    /// What `branch` binds. If that is not enough, `unfit` gets the items to open or distribute.
    fn bindings(
        &mut self,
        cx: &mut Context,
        branch: &Branch,
        setting: Setting<'_>,
        unfit: &mut SmallVec<[usize; 4]>,
    ) -> Outcome<(Bindings, bool)> {
        let mut around = Surroundings::new().with(Status::Wanted, setting.kept.iter().copied());
        if setting.role == Role::Premise {
            around = around.with(Status::Wanted, outer_variables(cx, &branch.tail)?.iter());
        }
        let (all, offset): (Items, _) =
            (setting.context.iter().chain(&branch.items).copied().collect(), setting.context.len());
        let sure = self.safety.bindings(cx, &all, &around)?;
        let mut needy = self.needy_in_head(cx, branch, setting, &sure)?;
        if sure.is_complete() && needy.is_empty() {
            return Ok((sure, true));
        }
        let stuck = |cx: &Context, bindings: &Bindings| -> SmallVec<[usize; 4]> {
            bindings
                .stuck()
                .iter()
                .filter(|&&at| at >= offset && is_branching(cx, all[at]))
                .map(|at| at - offset)
                .collect()
        };
        // A name among the bounds is believed only if no disjunction or head could bind the variable instead.
        let is_matched = |&head: &ExprId| {
            matches!(cx.get(head), Expr::Directive(Directive::Heuristic | Directive::Project, _))
        };
        let head_may_bind = branch.tail.iter().any(is_matched) && sure.unbound().is_some();
        for position in stuck(cx, &sure) {
            if head_may_bind || self.may_bind(cx, branch.items[position], &sure)? {
                unfit.push(position);
                return Ok((sure, false));
            }
        }
        let (likely, waiting) = match head_may_bind {
            true => (sure, None),
            false => (self.safety.likely_bindings(cx, &all, &around)?, Some(sure)),
        };
        *unfit = stuck(cx, &likely);
        if let Some(sure) = waiting.filter(|_| unfit.is_empty())
            && free_in_all(cx, all.iter().copied())?
                .iter()
                .any(|it| likely.is_bound(it) && !sure.is_bound(it))
            && has_rival_bounds(cx, &all)?
        {
            // It is not known which bounds make the rule safe, so no label may hide or pick some.
            let compares = |&at: &usize| {
                is_branching(cx, branch.items[at]) && has_comparison(cx, branch.items[at])
            };
            unfit.extend((0..branch.items.len()).filter(compares).chain(stuck(cx, &sure)).take(1));
        }
        if unfit.is_empty() {
            // A label would hide the bounds that a disjunct gives.
            needy.extend(likely.stuck().iter().map(|&at| all[at]));
            let needy = free_in_all(cx, needy.iter().copied())?;
            for (position, &item) in branch.items.iter().enumerate() {
                if is_branching(cx, item)
                    && free(cx, item)?.iter().any(|&it| needy.contains(it))
                    && has_comparison(cx, item)
                {
                    unfit.push(position);
                }
            }
        }
        // What only a name or a contradiction binds may not survive a rewrite.
        Ok((likely, false))
    }

    /// The conditions in the head of `branch` that may be safe only by the bounds that its body gives.
    fn needy_in_head(
        &mut self,
        cx: &mut Context,
        branch: &Branch,
        setting: Setting<'_>,
        bindings: &Bindings,
    ) -> Result<Items, IrError> {
        let mut needy = Items::new();
        for &item in branch.tail.iter().filter(|_| setting.role == Role::Body) {
            for (condition, wanted) in Safety::conditions(cx, item, true)? {
                let around = bindings
                    .around(cx, condition)?
                    .with(Status::Bound, setting.kept.iter().copied())
                    .with(Status::Wanted, wanted);
                if has_comparison(cx, condition) && !self.safety.is_safe(cx, condition, &around)? {
                    needy.push(condition);
                }
            }
        }
        Ok(needy)
    }

    /// Whether each disjunct of `item` would bind some variable that is not bound, once all its others are.
    fn may_bind(
        &mut self,
        cx: &mut Context,
        item: ExprId,
        bindings: &Bindings,
    ) -> Result<bool, IrError> {
        const MOST_TRIED: usize = 8;
        for disjunct in disjuncts(cx, &[item]) {
            let (variables, mut binds) = (free(cx, disjunct)?, false);
            for &wanted in variables.iter().filter(|&&it| !bindings.is_bound(it)).take(MOST_TRIED) {
                let others = variables
                    .iter()
                    .copied()
                    .filter(|&it: &TermId| it != wanted && bindings.is_visible(it));
                let around =
                    Surroundings::new().with(Status::Wanted, [wanted]).with(Status::Bound, others);
                binds = binds || self.safety.is_safe(cx, disjunct, &around)?;
            }
            if !binds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Drops the quantifier of each `∃` at `positions`.
    pub(super) fn open(
        &mut self,
        cx: &mut Context,
        branch: &mut Branch,
        positions: &[usize],
        setting: Setting<'_>,
    ) -> Outcome {
        let mut taken = free_in_all(
            cx,
            setting.context.iter().chain(&branch.items).chain(&branch.tail).copied(),
        )?;
        taken.extend(setting.kept.iter().copied());
        for &position in positions {
            let item = branch.items[position];
            let Expr::Exists(variables, _) = cx.get(item) else { continue };
            // An element has no quantifier to keep its variables from the rest of the rule.
            if setting.is_condition() && setting.role != Role::Premise {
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
        branch: &Branch,
        position: usize,
        [f, g]: [ExprId; 2],
        pending: &mut Branches,
    ) -> Outcome {
        let (not_f, not_g, k) = (
            self.normaliser.complement(cx, f)?,
            self.normaliser.complement(cx, g)?,
            branch.tail[0],
        );
        let either: Items = disjuncts(cx, &[k, f, not_g]).collect();
        for (instead, conclusion) in [(not_f, k), (g, k), (cx.top(), cx.or(either))] {
            let mut items = branch.items.clone();
            items[position] = instead;
            pending.push(Branch { items, tail: smallvec![conclusion] });
        }
        Ok(())
    }
}

fn branch_width(pending: &[Branch]) -> usize {
    pending.last().map_or(0, |branch| branch.items.len() + branch.tail.len())
}

/// Whether two of `items` that may give bounds share a variable. `X < 3 or not p(X)` gives none, since one of its
/// disjuncts neither bounds nor binds.
fn has_rival_bounds(cx: &mut Context, items: &[ExprId]) -> Result<bool, IrError> {
    let mut seen = HashSet::new();
    for &item in items {
        let may_bound = |disjunct| {
            conjuncts(cx, &[disjunct]).any(|it| has_comparison(cx, it) || cx.peel(it).0 == 0)
        };
        if has_comparison(cx, item)
            && disjuncts(cx, &[item]).all(may_bound)
            && !free(cx, item)?.iter().all(|&variable| seen.insert(variable))
        {
            return Ok(true);
        }
    }
    Ok(false)
}
