//! The passes that plan: each is a list of rewrites and a cost model.

use super::cost::{CostModel, Estimate, MostRewritten, Random};
use super::prelude::*;
use super::rewrites::{ALL, COUNT_PAIRS, MULTIPLY, PLAN, Rewrite, SPLIT_JOINS, Strategy};
use super::search::SMALL;
use super::state::Planner;
use crate::passes::forecast::Forecast;
use crate::passes::variables::define::Namer;
use crate::passes::variables::lower::lowered;
use crate::passes::variables::nested::{Nested, chain_pass, rewrite_chosen, rewrite_nested};
use crate::passes::variables::values::Values;
use crate::{Form, Guarantees, PassError};

/// The seed of the random cost model, which takes the place of the estimate.
type Seed = Option<u64>;
type Translated = Result<Program, PassError>;

/// `plan`: rewrites each body until every subformula that is left binds its own variables.
///
/// It chooses among guards and [rewrites](crate::guide::translations#planning) by an estimate of what gringo will make of
/// the result. Each choice is strongly equivalent, so a bad estimate costs time and never an answer. It sees one rule at
/// a time, and its search is bounded. So it is linear, unless it [must distribute](crate::guide::translations#size).
///
/// ```
/// # use denest::{Context, Pass, passes::Plan, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = ":- in(X,Y), in(U,V), (X = U and Y != V).";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let after = Plan::new().run(&mut cx, &before)?;
/// # let after = cx.display(&after).to_string();
/// assert_eq!(after, ":- exists Y (in(X,Y)), 2 <= #count{ Y1 : in(X,Y1) }.\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Plan(Seed);

/// `plan-whole`: [`Plan`] and then [`Define`](crate::passes::Define), for a program to which only facts will be added.
///
/// It takes the sizes of the predicates from the program, and counts the rules that a label serves. It also labels in
/// a premise if no recursion runs through that, which is why it is neither modular nor strongly faithful.
///
/// ```
/// # use denest::{Context, Pass, emit, passes::PlanWhole, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = "h :- 1 < #count{ X : n(X), (a(X) -> b(X)) }.";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let after = PlanWhole::new().run(&mut cx, &before)?;
/// # let mut text = Vec::new();
/// # emit::nested(&cx, &after, emit::Options::new().labels(emit::Labels::Short), &mut text)?;
/// # let after = String::from_utf8(text)?;
/// assert_eq!(after, "h :- 1 < #count{ X : n(X), aux_1(X) }.\naux_1(X) :- n(X), (a(X) -> b(X)).\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct PlanWhole(Seed);

/// `plan-all`: [`PlanWhole`], which also tries its rewrites on plain rules. It leaves one as written unless it expects a
/// clear gain.
///
/// ```
/// # use denest::{Context, Pass, passes::PlanAll, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = "n(1..999). near(X,Y) :- n(X), n(Y), Y-X = 1. twin(X,Y) :- near(X,Y), n(Y).";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let after = PlanAll::new().run(&mut cx, &before)?;
/// # let rule = |at: usize| cx.display(after.rules()[at]).to_string();
/// assert_eq!(rule(1), "near(X,Y) :- n(X), n(Y), Y-X = 1, Y = X+1, X = Y-1.");
/// assert_eq!(rule(2), "twin(X,Y) :- near(X,Y), n(Y).");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct PlanAll(Seed);

/// `split-joins`: projects variables away from parts of the bodies of plain rules, as lpopt does, where the estimate
/// says that this grounds better. It takes the sizes of the predicates from the program.
///
/// ```
/// # use denest::{Context, Pass, emit, passes::SplitJoins, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = "{ e(1..50,1..50) }. far(A,D) :- e(A,B), e(B,C), e(C,D).";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let after = SplitJoins.run(&mut cx, &before)?;
/// # let mut text = Vec::new();
/// # emit::nested(&cx, &after, emit::Options::new().labels(emit::Labels::Short), &mut text)?;
/// # let after = String::from_utf8(text)?;
/// assert!(after.ends_with("far(A,D) :- aux_1(A,C), e(C,D).\naux_1(A,C) :- e(A,B), e(B,C).\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct SplitJoins;

/// `count-pairs`: writes "two that differ" as a count in plain constraints and directives, where the estimate says
/// that this grounds better. It takes the sizes of the predicates from the program.
///
/// ```
/// # use denest::{Context, Pass, passes::CountPairs, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = "{ at(1..50,1..50) }. :- at(A,T), at(B,T), A < B.";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let after = CountPairs.run(&mut cx, &before)?;
/// assert_eq!(cx.display(after.rules()[1]).to_string(), ":- at(_,T), 2 <= #count{ A1 : at(A1,T) }.");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct CountPairs;

/// As [`Plan`], but it distributes wherever it can.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MultiplyBodies;

chain_pass!(Plan, "plan", Guarantees::PSM | Guarantees::STRONGLY_EQUIVALENT);
chain_pass!(
    PlanWhole,
    "plan-whole",
    Guarantees::POLYNOMIAL | Guarantees::FAITHFUL | Guarantees::EQUIVALENT_ON_INSTANCES
);
chain_pass!(
    PlanAll,
    "plan-all",
    Guarantees::POLYNOMIAL | Guarantees::FAITHFUL | Guarantees::EQUIVALENT_ON_INSTANCES,
    from Disjunctive,
    leaves Theory
);
chain_pass!(
    MultiplyBodies,
    "multiply-bodies",
    Guarantees::MODULAR | Guarantees::STRONGLY_EQUIVALENT
);
chain_pass!(
    SplitJoins,
    "split-joins",
    Guarantees::POLYNOMIAL | Guarantees::STRONGLY_FAITHFUL,
    from Disjunctive,
    leaves Disjunctive
);
chain_pass!(
    CountPairs,
    "count-pairs",
    Guarantees::POLYNOMIAL | Guarantees::STRONGLY_FAITHFUL,
    from Disjunctive,
    leaves Disjunctive
);

impl Plan {
    /// The planner that chooses by the estimate.
    pub const fn new() -> Self {
        Self(None)
    }

    /// A planner that ignores the estimate, and chooses as `seed` has it. With it, tests reach every rewrite.
    pub const fn at_random(seed: u64) -> Self {
        Self(Some(seed))
    }

    fn translate(self, cx: &mut Context, program: &Program) -> Translated {
        let planner = Planner::new(cx, program, PLAN, model(self.0, Estimate::default()));
        plan_nested(cx, program, planner, None)
    }
}

impl PlanWhole {
    /// The planner that chooses by the estimate.
    pub const fn new() -> Self {
        Self(None)
    }

    /// As [`Plan::at_random`].
    pub const fn at_random(seed: u64) -> Self {
        Self(Some(seed))
    }

    fn translate(self, cx: &mut Context, program: &Program) -> Translated {
        plan_whole(cx, program, self.0, false)
    }
}

impl PlanAll {
    /// The planner that chooses by the estimate.
    pub const fn new() -> Self {
        Self(None)
    }

    /// As [`Plan::at_random`].
    pub const fn at_random(seed: u64) -> Self {
        Self(Some(seed))
    }

    fn translate(self, cx: &mut Context, program: &Program) -> Translated {
        plan_whole(cx, program, self.0, true)
    }
}

impl MultiplyBodies {
    fn translate(self, cx: &mut Context, program: &Program) -> Translated {
        let planner = Planner::new(cx, program, MULTIPLY, Box::new(Estimate::default()));
        plan_nested(cx, program, planner, Some(Forecast::new()))
    }
}

impl SplitJoins {
    fn translate(self, cx: &mut Context, program: &Program) -> Translated {
        rewrite_plain_rules(cx, program, SPLIT_JOINS)
    }
}

impl CountPairs {
    fn translate(self, cx: &mut Context, program: &Program) -> Translated {
        rewrite_plain_rules(cx, program, COUNT_PAIRS)
    }
}

chain_pass!(Rewrite, self => self.name, self.promises());

impl Rewrite {
    fn promises(&self) -> Guarantees {
        match self.needs_whole {
            true => {
                Guarantees::POLYNOMIAL | Guarantees::FAITHFUL | Guarantees::EQUIVALENT_ON_INSTANCES
            }
            false => Guarantees::PSM | Guarantees::STRONGLY_EQUIVALENT,
        }
    }

    /// Alone, a rewrite is used wherever the planner would consider it. A rule where that is nowhere stays as it is.
    fn translate(&self, cx: &mut Context, program: &Program) -> Translated {
        let (only, model) = (Strategy::of(&ALL[self.number()..][..1]), Box::new(MostRewritten));
        let mut planner = Planner::new(cx, program, only, model);
        planner.writes_intervals = true;
        if self.needs_whole {
            planner.analyses.know_whole(cx, program);
        }
        rewrite_nested(cx, program, |cx, rule, _, output| {
            let planned = planner.rule(cx, rule, output.current_part())?;
            match planned.price.rewrites[self.number()] {
                0 => _ = output.insert(rule.id()),
                _ => output.extend(planned.plan.iter().map(|draft| draft.build(cx))),
            }
            Ok(())
        })
    }
}

/// Plans each nested rule of a whole program, and if it `takes_plain_rules`, those too, and writes the rules of their labels.
fn plan_whole(
    cx: &mut Context,
    program: &Program,
    seed: Seed,
    takes_plain_rules: bool,
) -> Translated {
    let (mut nested, values) = (Nested::of(program), Values::of(cx, program));
    let mut is_chosen = |cx: &Context, rule: Rule| {
        nested.has(cx, rule) || (takes_plain_rules && may_gain(cx, rule))
    };
    let planned: Vec<_> = program.iter().filter(|&rule| is_chosen(cx, cx.get(rule))).collect();
    let model = model(seed, Estimate::of_whole(cx, program, &planned)?);
    let mut planner = Planner::new(cx, program, PLAN, model);
    planner.analyses.know_whole(cx, program);
    let has_interval =
        |rule: Rule| rule.exprs().any(|it| cx.features(it).has_any(Features::SEVERAL_VALUES));
    planner.writes_intervals = takes_plain_rules
        || program.iter().map(|it| cx.get(it)).any(|it| !it.is_ground() && has_interval(it));
    let mut namer = Namer::new(cx, values, true);
    rewrite_chosen(cx, program, is_chosen, |cx, rule, _, output| {
        let planned = match rule.form() > Form::HtLiteral {
            true => Some(planner.rule(cx, rule, output.current_part())?),
            // Such a part may be grounded again, which would define its labels twice.
            false if output.current_part().is_some_and(|it| cx.get(it).arguments().is_empty()) => {
                None
            }
            false => planner.plain_rule(cx, rule, output.current_part())?,
        };
        output.extend(planned.is_none().then(|| rule.id()));
        for draft in planned.unwrap_or_default().plan {
            // What the planner had to leave in a premise must not get a label.
            let drafts = match planner.has_unlabelled_premise {
                true => vec![draft],
                false => namer.name_all(cx, draft, output.current_part())?,
            };
            output.extend(drafts.iter().map(|draft| draft.build(cx)));
        }
        Ok(())
    })
}

/// Whether `rule` is plain, has a join, and is small enough to search.
fn may_gain(cx: &Context, rule: Rule) -> bool {
    let items: Items = rule.exprs().collect();
    let has_condition = items.iter().any(|&it| cx.features(it).has_any(Features::CONDITION));
    (rule.body().len() > 1 || has_condition)
        && is_open_to_rewriting(cx, rule)
        && !has_effects(cx, &items)
        && size(cx, items) <= SMALL
}

/// Whether `rule` is plain and has variables. What an `#external` declares depends on how its condition is grounded,
/// and not only on what that means, so it is left alone.
fn is_open_to_rewriting(cx: &Context, rule: Rule) -> bool {
    !rule.is_ground() && rule.form() <= Form::HtLiteral && !is_external(cx, rule.head())
}

/// Plans each nested rule. With a `forecast`, it first refuses a rule that would be too large once distributed.
fn plan_nested(
    cx: &mut Context,
    program: &Program,
    mut planner: Planner,
    mut forecast: Option<Forecast>,
) -> Translated {
    rewrite_nested(cx, program, |cx, rule, position, output| {
        if let Some(forecast) = &mut forecast {
            forecast.add(cx, rule.id(), position, [rule.head(), rule.body()])?;
        }
        let drafts = planner.rule(cx, rule, output.current_part())?.plan;
        output.extend(drafts.iter().map(|draft| draft.build(cx)));
        Ok(())
    })
}

fn model(seed: Seed, estimate: Estimate) -> Box<dyn CostModel> {
    match seed {
        Some(seed) => Box::new(Random::new(seed)),
        None => Box::new(estimate),
    }
}

fn rewrite_plain_rules(cx: &mut Context, program: &Program, strategy: Strategy) -> Translated {
    let is_chosen =
        |cx: &Context, rule: Rule| is_open_to_rewriting(cx, rule) && rule.body().len() > 1;
    let planned: Vec<_> = program.iter().filter(|&rule| is_chosen(cx, cx.get(rule))).collect();
    let (model, values) = (Estimate::of_whole(cx, program, &planned)?, Values::of(cx, program));
    let mut planner = Planner::new(cx, program, strategy, Box::new(model));
    let mut namer = Namer::new(cx, values.clone(), false);
    rewrite_chosen(cx, program, is_chosen, |cx, rule, _, output| {
        for draft in planner.rule(cx, rule, output.current_part())?.plan {
            if draft.build(cx) == rule.id() {
                output.insert(rule.id());
                continue;
            }
            for draft in namer.name_all(cx, draft, output.current_part())? {
                output.insert(lowered(cx, draft, &values)?.build(cx));
            }
        }
        Ok(())
    })
}
