//! The state that planning needs, and its entry: one rule.

use std::mem::replace;

use super::cost::{CostModel, Planned, Priced};
use super::labels::Definitions;
use super::prelude::*;
use super::rewrites::{ALL, Distributes, Strategy};
use super::search::{self, SMALL, Search};
use crate::analysis::Dependencies;
use crate::passes::variables::nested::Copies;
use crate::passes::variables::scope::{rename_apart, scoped};

/// A larger rule is a shared formula that [`Scope`](crate::passes::Scope) has been through.
const LARGEST_TREE: u32 = 1 << 16;

pub(super) struct Planner {
    pub(super) strategy: Strategy,
    pub(super) analyses: Analyses,
    pub(super) search: Search,
    pub(super) definitions: Definitions,
    pub(super) copies: Copies,
    /// Whether any rule may get an interval, and not only one that has some.
    pub(super) writes_intervals: bool,
    part: Option<TermId>,
    /// Whether the last rule has something in a premise that no label may stand for.
    pub(super) has_unlabelled_premise: bool,
}

impl Planner {
    pub(super) fn new(
        cx: &Context,
        program: &Program,
        strategy: Strategy,
        model: Box<dyn CostModel>,
    ) -> Self {
        Self {
            strategy,
            analyses: Analyses::new(cx, program, model.wants_long_shots()),
            search: Search::new(model),
            definitions: Definitions::default(),
            copies: Copies::default(),
            writes_intervals: false,
            part: None,
            has_unlabelled_premise: false,
        }
    }

    /// The rules that stand for `rule`, which is in `part` of the program.
    pub(super) fn rule(
        &mut self,
        cx: &mut Context,
        rule: Rule,
        part: Option<TermId>,
    ) -> Planned<Vec<Draft>> {
        let best = |planner: &mut Self, cx: &mut Context, body: Conjunction<'_>| {
            Ok(Some(search::best_plan(planner, cx, body)?.map(drafts)))
        };
        Ok(self.plan(cx, rule, Draft::of(rule), part, best)?.unwrap_or_default())
    }

    /// The same for a `rule` that clingo reads as it is. There are none unless they are a clear gain.
    pub(super) fn plain_rule(
        &mut self,
        cx: &mut Context,
        rule: Rule,
        part: Option<TermId>,
    ) -> Outcome<Option<Priced<Vec<Draft>>>> {
        let names = &mut Names::beside(rule.exprs());
        let draft = scoped(cx, Draft::of(rule), &self.analyses.normaliser.values, names)?;
        let better = |planner: &mut Self, cx: &mut Context, body: Conjunction<'_>| {
            let plan = search::clearly_better(planner, cx, body)?;
            Ok(plan.filter(|_| !planner.has_unlabelled_premise).map(|it| it.map(drafts)))
        };
        match self.plan(cx, rule, draft, part, better) {
            Err(Stop::Refused(..)) => Ok(None),
            planned => planned,
        }
    }

    /// What `choose` makes of `draft`, which stands for `rule`.
    fn plan(
        &mut self,
        cx: &mut Context,
        rule: Rule,
        mut draft: Draft,
        part: Option<TermId>,
        choose: impl FnOnce(&mut Self, &mut Context, Conjunction) -> Outcome<Option<Priced<Vec<Draft>>>>,
    ) -> Outcome<Option<Priced<Vec<Draft>>>> {
        self.start(cx, rule, &draft, part);
        self.search.model.start_rule(cx, rule.id())?;
        if self.strategy.enters_conditions
            && draft.has(cx, Features::CONDITION)
            && size(cx, draft.items()) < LARGEST_TREE
        {
            rename_apart(cx, &mut draft, &mut self.analyses.names)?;
        }
        let mut in_head: Variables = free_in_all(cx, draft.head.iter().copied())?.iter().collect();
        if draft.head.iter().any(|&it| cx.features(it).has_any(Features::CONDITION)) {
            let global = outer_variables(cx, &draft.items().collect::<Items>())?;
            in_head.retain(|variable| global.contains(*variable));
        }
        let usual = self.strategy;
        if usual.searches() && self.may_not_label_in_conditions(cx, &draft, &in_head)? {
            self.strategy.distributes = Distributes::InConditions;
        }
        let is_estimated = self.strategy.searches() && size(cx, draft.items()) <= SMALL;
        let place = Place::new(Role::Body, &in_head, self.analyses.cycles.of_rule(cx, rule));
        let planned = choose(self, cx, Conjunction::new(draft.body, &draft.head, &place));
        // The plans of another strategy must not serve the next rule.
        if replace(&mut self.strategy, usual).distributes != usual.distributes {
            self.definitions = Definitions::default();
        }
        let Some(mut planned) = planned? else { return Ok(None) };
        cx.note(rule.id(), || {
            planned.price.describe(ALL.iter().map(|it| it.summary), is_estimated)
        });
        self.analyses.helpers.append_to(cx, &mut planned.plan);
        Ok(Some(planned))
    }

    /// What is external depends on which elements gringo knows to be facts, and a guard can hide that. A variable that
    /// only the atom of a `#heuristic` or a `#project` binds has no guard.
    fn may_not_label_in_conditions(
        &mut self,
        cx: &mut Context,
        draft: &Draft,
        in_head: &[TermId],
    ) -> Outcome<bool> {
        Ok(match draft.head.first().map(|&head| cx.get(head)) {
            Some(Expr::Directive(Directive::External, _)) => draft.has(cx, Features::CONDITION),
            Some(Expr::Directive(Directive::Heuristic | Directive::Project, _)) => {
                let body = cx.and(draft.body.iter().copied());
                draft.has(cx, Features::SCOPE) && !self.analyses.binds(cx, body, in_head)?
            }
            _ => false,
        })
    }

    /// Forgets what does not carry over from the last rule to `rule`.
    fn start(&mut self, cx: &Context, rule: Rule, draft: &Draft, part: Option<TermId>) {
        let has = |features| draft.has(cx, features);
        let (may_negate, is_weighed) =
            (has(Features::SCOPE | Features::IMPLIES), has_variable_weight(cx, rule.head()));
        let is_new_part = replace(&mut self.part, part) != part;
        if is_new_part {
            self.analyses.safety = Safety::new(cx, part);
        }
        // Plans depend on the head, and a new name of one rule may be taken in the next.
        let is_new_kind = replace(&mut self.analyses.has_variable_weight, is_weighed) != is_weighed;
        let has_intervals = self.writes_intervals || has(Features::SEVERAL_VALUES);
        let is_new_kind = is_new_kind
            | (replace(&mut self.analyses.may_write_intervals, has_intervals) != has_intervals);
        let has_leftovers = self.analyses.names.has_given_any() || self.has_unlabelled_premise;
        if is_new_part || is_new_kind || has_leftovers || may_negate {
            self.definitions = Definitions::default();
            self.analyses.local_names.clear();
        }
        (self.analyses.names, self.has_unlabelled_premise) = (Names::beside(draft.items()), false);
        self.analyses.derived =
            if may_negate { Dependencies::derived_by(cx, rule) } else { Vec::new() };
    }
}

fn drafts(rules: Conjunctions) -> Vec<Draft> {
    rules.into_iter().map(|it| Draft { head: it.conclusions[..].into(), body: it.items }).collect()
}
