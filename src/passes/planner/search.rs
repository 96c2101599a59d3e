//! The search: it tries alternatives within a budget, and keeps the cheapest safe one. Every choice is made here.

use super::conjuncts::plan_conjuncts;
use super::cost::{Cost, CostModel, Planned, Price, Priced, Query};
use super::normalise::normalise;
use super::prelude::*;
use super::rewrites::{Action, Offer};
use super::state::Planner;

/// Only a conjunction with at most this many nodes is searched. The parts of a larger one are, each on its own.
pub(super) const SMALL: u32 = 96;
/// How many conjunctions one search may price.
const BUDGET: u32 = 2000;
/// An alternative is searched further if its shallow score is at most this many times the best.
const PROMISING: f32 = 1.3;
/// At most this many promising alternatives are searched further.
const MOST_FOLLOWED: usize = 2;
/// An alternative replaces a plainer plan only if its score is below this share of the other's.
const CLEARLY: f32 = 0.98;

/// How much a caller wants to know of the cost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Costing {
    /// Skip costing: there is no alternative.
    Skip,
    /// The cost of the best plan.
    Full,
    /// The cost as it stands, with no rewrites inside.
    Shallow,
}

pub(super) struct Search {
    pub(super) model: Box<dyn CostModel>,
    /// How many more conjunctions may be priced. There is none while the planner is in a large formula.
    budget: Option<u32>,
    pub(super) costing: Costing,
}

impl Search {
    pub(super) fn new(model: Box<dyn CostModel>) -> Self {
        Self { model, budget: None, costing: Costing::Skip }
    }

    pub(super) fn is_running(&self) -> bool {
        self.budget.is_some()
    }

    pub(super) fn has_budget(&self) -> bool {
        self.budget.is_some_and(|left| left > 0)
    }

    /// The best of `plans`. The plainer ones come first, and a later one must be clearly better.
    fn choose<T>(&mut self, mut plans: SmallVec<[Priced<T>; 2]>) -> Option<Priced<T>> {
        if plans.len() > 1 {
            let prices: SmallVec<[Price; 4]> = plans.iter().map(|plan| plan.price).collect();
            let scores = self.model.scores(&prices);
            let better =
                |best: usize, at| if scores[at] < scores[best] * CLEARLY { at } else { best };
            return Some(plans.swap_remove((1..scores.len()).fold(0, better)));
        }
        plans.pop()
    }
}

/// Runs `work` within a search, if one is running or if `formulas` are small enough to start one.
pub(super) fn searching<T>(
    planner: &mut Planner,
    cx: &mut Context,
    formulas: &[ExprId],
    work: impl FnOnce(&mut Planner, &mut Context) -> T,
) -> T {
    let is_small = || size(cx, formulas.iter().copied()) <= SMALL;
    if planner.search.is_running() || !planner.strategy.searches() || !is_small() {
        return work(planner, cx);
    }
    let search = &mut planner.search;
    search.budget = Some(BUDGET);
    search.costing = if cx.keeps_notes() { Costing::Full } else { Costing::Skip };
    search.model.start_search(cx, formulas);
    planner.analyses.new_variables.clear();
    planner.analyses.new_atoms.clear();
    let result = work(planner, cx);
    (planner.search.budget, planner.search.costing) = (None, Costing::Skip);
    planner.definitions.in_this_search.clear();
    result
}

/// Runs `work` with the `new` costing, or with the current one if that comes later.
fn with_costing<T>(planner: &mut Planner, new: Costing, work: impl FnOnce(&mut Planner) -> T) -> T {
    let before = planner.search.costing;
    planner.search.costing = if planner.search.is_running() { new.max(before) } else { before };
    let result = work(planner);
    planner.search.costing = before;
    result
}

/// The cost of one conjunction, if anyone will look at it.
pub(super) fn cost(planner: &mut Planner, cx: &mut Context, query: Query) -> Outcome<Cost> {
    let search = &mut planner.search;
    if search.costing == Costing::Skip {
        return Ok(Cost::default());
    }
    search.budget = search.budget.map(|left| left.saturating_sub(1));
    for (variable, term) in planner.analyses.new_variables.drain(..) {
        search.model.add_variable(cx, variable, term);
    }
    for (atom, formula) in planner.analyses.new_atoms.drain(..) {
        search.model.add_atom(atom, formula);
    }
    Ok(search.model.cost(cx, query)?)
}

/// The cheapest plan for one of `alternatives`, of which the plainer come first. `plan` may find that one has none.
///
/// Without a budget it takes the first that has a plan.
pub(super) fn cheapest<A, T>(
    planner: &mut Planner,
    alternatives: &[A],
    mut plan: impl FnMut(&mut Planner, &A) -> Outcome<Option<Priced<T>>>,
) -> Outcome<Option<Priced<T>>> {
    if let [only] = alternatives {
        return plan(planner, only);
    }
    with_costing(planner, Costing::Full, |planner| {
        let (mut plans, tries_all) = (SmallVec::new(), planner.search.has_budget());
        for alternative in alternatives {
            if plans.is_empty() || tries_all {
                plans.extend(plan(planner, alternative)?);
            }
        }
        Ok(planner.search.choose(plans))
    })
}

/// The first of `plans` that leaves the fewest tests [unevaluated](Price::unevaluated).
pub(super) fn most_evaluated<T>(plans: impl Iterator<Item = Priced<T>>) -> Option<Priced<T>> {
    plans.min_by_key(|plan| plan.price.unevaluated)
}

/// The best plan found for `conjunction`.
pub(super) fn best_plan<'c>(
    planner: &mut Planner,
    cx: &mut Context,
    conjunction: Conjunction<'c>,
) -> Planned<Conjunctions<'c>> {
    searching(planner, cx, &conjunction.formulas().collect::<Items>(), |planner, cx| {
        let mut best = Priced::<Conjunctions<'c>>::default();
        for part in normalise(planner, cx, smallvec![conjunction], &mut best.price)? {
            let plan = improve(planner, cx, &part, None, false)?;
            best.plan.extend(plan.charged_to(&mut best.price));
        }
        Ok(best)
    })
}

/// The best plan for a rule that clingo reads as it is, if that is a clear gain over planning it with no rewrite.
pub(super) fn clearly_better<'c>(
    planner: &mut Planner,
    cx: &mut Context,
    conjunction: Conjunction<'c>,
) -> Outcome<Option<Priced<Conjunctions<'c>>>> {
    searching(planner, cx, &conjunction.formulas().collect::<Items>(), |planner, cx| {
        if !planner.search.is_running() {
            return Ok(None);
        }
        with_costing(planner, Costing::Full, |planner| {
            let rewrites = std::mem::take(&mut planner.strategy.rewrites);
            let as_written = best_plan(planner, cx, conjunction.clone());
            planner.strategy.rewrites = rewrites;
            planner.definitions.in_this_search.clear();
            let (as_written, best) = (as_written?.price, best_plan(planner, cx, conjunction)?);
            let is_rewritten = best.price.rewrites.iter().any(|&count| count > 0);
            Ok((is_rewritten && planner.search.model.is_clear_gain(as_written, best.price))
                .then_some(best))
        })
    })
}

/// What a rewrite offers in place of a conjunction.
struct Alternative<T> {
    parts: T,
    /// The rewrites that led to them.
    price: Price,
    is_expansion: bool,
    /// Whether it may pay only after more rewrites, so that its own score says little.
    pays_later: bool,
    /// As in [`Offer`].
    helpers: Vec<Items>,
}

/// The best plan for `examined` or for one of its rewrites. `shallow` is its shallow price, if that is known.
///
/// Each alternative first gets a shallow price. Only the best are rewritten further.
fn improve<'c>(
    planner: &mut Planner,
    cx: &mut Context,
    examined: &Examined<'c>,
    shallow: Option<Price>,
    is_contracted: bool,
) -> Planned<Conjunctions<'c>> {
    let offers = offers(planner, cx, examined, is_contracted)?;
    if offers.is_empty() {
        return plan_conjuncts(planner, cx, examined);
    }
    with_costing(planner, Costing::Full, |planner| {
        let own = shallow.map_or_else(|| shallow_price(planner, cx, examined), Ok)?;
        let (mut prices, mut alternatives) = (vec![own], Vec::new());
        for Alternative { parts, mut price, is_expansion, pays_later, helpers } in offers {
            for items in &helpers {
                let used_outside: &Variables =
                    &free_in_all(cx, items.iter().copied())?.iter().collect();
                let query = Query::definition(items, used_outside);
                price.cost = price.cost + cost(planner, cx, query)?;
            }
            price.labels += u16::from(!helpers.is_empty());
            let examined = normalise(planner, cx, parts, &mut price)?;
            if planner.search.has_budget() && examined.iter().all(|part| part.is_safe) {
                let (mut parts, mut total) = (Vec::new(), price);
                for part in examined {
                    let shallow = shallow_price(planner, cx, &part)?;
                    total += shallow;
                    parts.push((part, shallow));
                }
                prices.push(total);
                alternatives.push(Alternative { parts, price, is_expansion, pays_later, helpers });
            }
        }
        let scores = planner.search.model.scores(&prices);
        let best = scores.iter().copied().fold(f32::MAX, f32::min);
        let mut plans = smallvec![plan_conjuncts(planner, cx, examined)?];
        for (Alternative { parts, price, is_expansion, pays_later, .. }, &score) in
            alternatives.into_iter().zip(&scores[1..])
        {
            let rank = scores[1..].iter().filter(|&&other| other < score).count();
            let is_promising = score <= best * PROMISING && rank < MOST_FOLLOWED;
            let is_followed = match pays_later {
                true => is_promising || planner.search.has_budget(),
                false => is_promising && score < scores[0],
            };
            if is_followed {
                let mut whole = Priced { plan: Conjunctions::new(), price };
                for (part, shallow) in &parts {
                    let is_contracted = is_contracted || !is_expansion;
                    let plan = improve(planner, cx, part, Some(*shallow), is_contracted)?;
                    whole.plan.extend(plan.charged_to(&mut whole.price));
                }
                plans.push(whole);
            }
        }
        Ok(planner.search.choose(plans).unwrap_or_default())
    })
}

/// What the rewrites of the strategy offer in place of `examined`.
fn offers<'c>(
    planner: &mut Planner,
    cx: &mut Context,
    examined: &Examined<'c>,
    is_contracted: bool,
) -> Outcome<Vec<Alternative<Conjunctions<'c>>>> {
    let (mut all, search) = (Vec::new(), &planner.search);
    let items = &examined.conjunction.items;
    // Some rewrites add conjuncts, so the length also bounds how deep the search goes.
    let is_left =
        items.len() > SMALL as usize || items.iter().any(|it| planner.analyses.strays.contains(it));
    if !search.has_budget() || search.costing == Costing::Shallow || !examined.is_safe || is_left {
        return Ok(all);
    }
    for rewrite in planner.strategy.rewrites_for(cx, items) {
        let (offer, is_expansion) = match rewrite.action {
            Action::Expand(offer) => (offer, true),
            Action::Unwrap(offer) if !is_contracted => (offer, true),
            Action::Contract(offer) | Action::Restate(offer) => (offer, false),
            _ => continue,
        };
        let pays_later = !matches!(rewrite.action, Action::Contract(_));
        for Offer { conjunctions, depends_on, helpers } in
            offer(cx, &mut planner.analyses, examined)?
        {
            // A label for the formula that is being labelled would define itself.
            let mut items = conjunctions.iter().flat_map(|it| &it.items);
            let is_circular = items.any(|it| planner.definitions.under_way.contains(it));
            if search.model.knows_sizes(cx, &depends_on) && !is_circular {
                all.push(Alternative {
                    parts: conjunctions,
                    price: rewrite.price(),
                    is_expansion,
                    pays_later,
                    helpers,
                });
            }
        }
    }
    Ok(all)
}

fn shallow_price(planner: &mut Planner, cx: &mut Context, examined: &Examined) -> Outcome<Price> {
    with_costing(planner, Costing::Shallow, |planner| {
        Ok(plan_conjuncts(planner, cx, examined)?.price)
    })
}
