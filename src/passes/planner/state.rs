//! What is planned, and what a plan is.

use std::fmt::Write;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::cost::{Cost, Model, Sizes};
use crate::analysis::{Bindings, Safety};
use crate::descent::Descent;
use crate::passes::variables::cycles::{Cycle, Cycles};
use crate::passes::variables::formulas::{Names, free, free_in_all, is_external, outer_variables};
use crate::passes::variables::inward::Normaliser;
use crate::passes::variables::nested::{Copies, Draft, Outcome};
use crate::passes::variables::scope::rename_apart;
use crate::passes::variables::values::Values;
use crate::passes::variables::{Items, Variables};
use crate::{Context, Expr, ExprId, Features, IrError, Predicate, Program, Rule, RuleId, TermId};

/// Only a conjunction with at most this many nodes is searched. The parts of a larger one are, each on its own.
pub(super) const SMALL: u32 = 96;
/// How many plans one search may estimate.
const BUDGET: u32 = 2000;
/// A larger rule is a shared formula that [`Scope`](crate::passes::variables::Scope) has been through.
const LARGEST_TREE: u32 = 1 << 16;

/// Which rewrites may be chosen.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Any,
    /// None: every `∨` is distributed.
    Distribute,
    /// These two leave conditions and equations as they are.
    OnlySplit,
    OnlyCount,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Choice {
    #[default]
    Cheapest,
    Random(u64),
}

/// What a conjunction is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Body,
    /// The body of a label's rule.
    Definition,
    Premise,
    /// The condition of an element in a body.
    Element,
    /// That of an element in a head, where a label is always sound.
    Chosen,
    /// That of a disjunct in a head, where a `∨` means two disjuncts.
    Disjunct,
}

/// What stands around a conjunction.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub(super) role: Role,
    /// Its variables that are used outside it.
    pub(super) used_outside: &'a [TermId],
    /// For a condition: literals that hold wherever it matters, and so may guard.
    pub(super) outer: &'a [ExprId],
    /// For a definition: those of its items that are its guard.
    pub(super) guard: &'a [ExprId],
    /// What its own atoms may be on, and what those of the context may.
    pub(super) cycle: Cycle,
    pub(super) outer_cycle: Cycle,
    /// Whether a second copy of it could change the meaning, as with the element of a theory atom.
    pub(super) is_single: bool,
}

impl<'a> Place<'a> {
    pub(super) fn new(role: Role, used_outside: &'a [TermId], cycle: Cycle) -> Self {
        Self {
            role,
            used_outside,
            outer: &[],
            guard: &[],
            cycle,
            outer_cycle: cycle,
            is_single: false,
        }
    }

    pub(super) fn is_condition(&self) -> bool {
        !matches!(self.role, Role::Body | Role::Definition)
    }
}

/// A conjunction, and what follows from it: the head of a rule, or a conclusion.
#[derive(Clone, Default)]
pub(super) struct Conjunction {
    pub(super) items: Items,
    pub(super) conclusions: SmallVec<[ExprId; 2]>,
}

pub(super) type Conjunctions = SmallVec<[Conjunction; 1]>;

/// The things that a plan does, for `--explain`.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Distribute,
    Open,
    Label,
    Guard,
    Inline,
    Split,
    Count,
}

const STEPS: [&str; 7] = [
    "distributed `or`",
    "opened `exists`",
    "label",
    "guard",
    "conditional literal",
    "split join",
    "count for pairs",
];

/// All about a plan but its formulas.
#[derive(Clone, Copy, Default)]
pub(super) struct Price {
    pub(super) cost: Cost,
    /// How many guards may tie a `not` or an aggregate into a recursion. The program would no longer ground to facts.
    pub(super) unevaluated: u32,
    steps: [u16; STEPS.len()],
}

impl Price {
    pub(super) fn add(&mut self, other: &Self) {
        (self.cost, self.unevaluated) =
            (self.cost + other.cost, self.unevaluated.saturating_add(other.unevaluated));
        self.steps
            .iter_mut()
            .zip(other.steps)
            .for_each(|(own, more)| *own = own.saturating_add(more));
    }

    pub(super) fn note(&mut self, step: Step) {
        self.steps[step as usize] = self.steps[step as usize].saturating_add(1);
    }

    pub(super) fn labels(&self) -> f32 {
        f32::from(self.steps[Step::Label as usize])
    }

    fn describe(&self, is_estimated: bool) -> String {
        let mut text = String::new();
        for (count, step) in self.steps.iter().zip(STEPS).filter(|it| *it.0 > 0) {
            _ = write!(text, "{count} × {step}, ");
        }
        text += if text.is_empty() { "as it stands, " } else { "" };
        match is_estimated {
            true => text + &format!("estimated size {:.0}", self.cost.size),
            false => text + "no estimate",
        }
    }
}

/// A conjunction in which each `∨` and `∃` can get a label.
pub(super) struct Examined {
    pub(super) branch: Conjunction,
    /// For the context and the items, in that order.
    pub(super) bindings: Bindings,
    /// Whether it is safe by its bindings alone. If it leans on its head or on bounds, a rewrite could spoil that.
    pub(super) is_safe: bool,
}

/// One disjunct of a formula that is to get a label, with its guard.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Request {
    pub(super) guard: SmallVec<[ExprId; 4]>,
    pub(super) disjunct: ExprId,
    pub(super) arguments: Variables,
    pub(super) cycle: Cycle,
}

/// A formula that binds its own variables.
#[derive(Clone, Copy)]
pub(super) struct Definition {
    pub(super) formula: ExprId,
    pub(super) price: Price,
}

/// Conjunctions whose disjunction stands for one.
#[derive(Clone, Default)]
pub(super) struct Planned {
    pub(super) branches: Conjunctions,
    pub(super) price: Price,
}

impl Planned {
    pub(super) fn add(&mut self, other: Self) {
        self.price.add(&other.price);
        if self.branches.is_empty() {
            self.branches = other.branches
        } else {
            self.branches.extend(other.branches)
        }
    }
}

/// How closely a conjunction is looked at.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Costing {
    /// The best plan is wanted. Nothing will be compared with it, so its cost is not.
    Skip,
    Full,
    /// The cost as it stands is wanted, with no rewrites inside.
    Shallow,
}

/// The state of the search in one small conjunction.
pub(super) struct Search {
    pub(super) budget: u32,
    pub(super) random: u64,
    costing: Costing,
    /// The formulas whose labels are being planned, outermost first.
    pub(super) open: Vec<ExprId>,
}

pub(super) struct Planner {
    pub(super) style: Style,
    pub(super) choice: Choice,
    pub(super) normaliser: Normaliser,
    pub(super) safety: Safety,
    pub(super) cycles: Cycles,
    pub(super) model: Model,
    pub(super) copies: Copies,
    part: Option<TermId>,
    /// How often each `∃` occurs, by the label that it would get.
    uses: HashMap<Predicate, f32>,

    /// The rules of labels that were planned outside any search, and those of the current one.
    pub(super) large: Descent<Request, Definition>,
    pub(super) small: HashMap<(Request, Costing), Definition>,
    pub(super) search: Option<Search>,
    /// An atom stands for a planned formula while that serves as a guard. This maps each to the other.
    pub(super) placeholders: HashMap<ExprId, ExprId>,

    pub(super) names: Names,
    /// The name that a variable of a formula gets where it earlier local.
    local_names: HashMap<(ExprId, TermId), TermId>,
    pub(super) has_left_work: bool,
}

impl Planner {
    pub(super) fn new(
        cx: &Context,
        program: &Program,
        style: Style,
        choice: Choice,
        sizes: Sizes,
        cycles: Cycles,
    ) -> Self {
        Self {
            style,
            choice,
            normaliser: Normaliser::new(Values::of(cx, program)),
            safety: Safety::new(cx, None),
            cycles,
            model: Model::new(sizes),
            copies: Copies::default(),
            part: None,
            uses: HashMap::new(),
            large: Descent::default(),
            small: HashMap::new(),
            search: None,
            placeholders: HashMap::new(),
            names: Names::default(),
            local_names: HashMap::new(),
            has_left_work: false,
        }
    }

    /// The rules that stand for `rule`.
    pub(super) fn rule(
        &mut self,
        cx: &mut Context,
        rule: Rule<'_>,
        part: Option<TermId>,
    ) -> Outcome<Vec<Draft>> {
        // What is external depends on which elements gringo knows to be facts, and a guard can hide that.
        if self.style != Style::Any
            || !is_external(cx, rule.head())
            || !Draft::of(rule).has(cx, Features::CONDITION)
        {
            return self.rule_in_style(cx, rule, part);
        }
        (self.style, self.large) = (Style::Distribute, Descent::default());
        let drafts = self.rule_in_style(cx, rule, part);
        (self.style, self.large) = (Style::Any, Descent::default());
        drafts
    }

    fn rule_in_style(
        &mut self,
        cx: &mut Context,
        rule: Rule<'_>,
        part: Option<TermId>,
    ) -> Outcome<Vec<Draft>> {
        if std::mem::replace(&mut self.part, part) != part {
            (self.safety, self.large) = (Safety::new(cx, part), Descent::default());
        }
        // A new name of one rule may be taken in the next.
        if self.names.has_given_any()
            || self.has_left_work
            || rule.exprs().any(|it| cx.features(it).has_any(Features::SCOPE))
        {
            self.large = Descent::default();
            self.local_names.clear();
        }
        (self.names, self.has_left_work) = (Names::beside(rule.exprs()), false);
        let mut draft = Draft::of(rule);
        if self.plans_conditions()
            && draft.has(cx, Features::CONDITION)
            && size(cx, draft.items()) < LARGEST_TREE
        {
            rename_apart(cx, &mut draft, &mut self.names)?;
        }
        let mut kept: Variables = free_in_all(cx, draft.head.iter().copied())?.iter().collect();
        if draft.head.iter().any(|&it| cx.features(it).has_any(Features::CONDITION)) {
            let global = outer_variables(cx, &draft.items().collect::<Items>())?;
            kept.retain(|variable| global.contains(*variable));
        }
        let is_estimated = self.style != Style::Distribute && size(cx, draft.items()) <= SMALL;
        let place = Place::new(Role::Body, &kept, self.cycles.of_rule(cx, rule));
        let planned = self.conjunction(
            cx,
            Conjunction { items: draft.body, conclusions: draft.head[..].into() },
            place,
        )?;
        cx.note(rule.id(), || planned.price.describe(is_estimated));
        Ok(planned
            .branches
            .into_iter()
            .map(|it| Draft { head: it.conclusions[..].into(), body: it.items })
            .collect())
    }

    /// Whether the last rule has something in a premise that no label may stand for.
    pub(super) fn has_left_work(&self) -> bool {
        self.has_left_work
    }

    pub(super) fn plans_conditions(&self) -> bool {
        matches!(self.style, Style::Any | Style::Distribute)
    }

    /// Runs `work` within a search, if there is one or if `formulas` are small enough to start one.
    pub(super) fn searching<T>(
        &mut self,
        cx: &mut Context,
        formulas: &[ExprId],
        work: impl FnOnce(&mut Self, &mut Context) -> T,
    ) -> T {
        let formulas = formulas.iter().copied();
        if self.search.is_some()
            || self.style == Style::Distribute
            || size(cx, formulas.clone()) > SMALL
        {
            return work(self, cx);
        }
        let random = if let Choice::Random(seed) = self.choice {
            seed ^ u64::from(size(cx, formulas.clone())) << 32
        } else {
            0
        };
        self.search = Some(Search {
            budget: BUDGET,
            random,
            costing: if cx.keeps_notes() { Costing::Full } else { Costing::Skip },
            open: Vec::new(),
        });
        self.model.start(formulas);
        let result = work(self, cx);
        self.search = None;
        self.small.clear();
        result
    }

    /// Whether there is a search, and it may try one more plan.
    pub(super) fn has_budget(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.budget > 0)
    }

    pub(super) fn costing(&self) -> Costing {
        self.search.as_ref().map_or(Costing::Skip, |search| search.costing)
    }

    /// Runs `work` with `costing`, or with the current one if that comes later.
    pub(super) fn with_costing<T>(
        &mut self,
        costing: Costing,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let before = self.costing();
        self.search.iter_mut().for_each(|search| search.costing = costing.max(before));
        let result = work(self);
        self.search.iter_mut().for_each(|search| search.costing = before);
        result
    }

    /// A new name for `variable` of `formula`, the same each time.
    pub(super) fn local_name(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        variable: TermId,
    ) -> Result<TermId, IrError> {
        let name = match self.local_names.get(&(formula, variable)) {
            Some(&name) => name,
            None => self.names.like(cx, variable)?,
        };
        self.local_names.insert((formula, variable), name);
        self.model.learn_like(cx, name, variable);
        Ok(name)
    }

    /// Counts how often each small `∃` occurs in `rules`, under any names.
    pub(super) fn count_uses(
        &mut self,
        cx: &mut Context,
        rules: impl IntoIterator<Item = RuleId>,
    ) -> Result<(), IrError> {
        self.uses.clear();
        for rule in rules {
            let mut pending: Items =
                cx.get(rule).exprs().filter(|&it| cx.tree_size(it) <= SMALL).collect();
            while let Some(formula) = pending.pop() {
                if cx.features(formula).has_any(Features::SCOPE) {
                    pending.extend(cx.get(formula).operands());
                    if let Some(label) = label_of(cx, formula)? {
                        *self.uses.entry(label).or_default() += 1.0;
                    }
                }
            }
        }
        self.uses.retain(|_, count| *count > 1.0);
        Ok(())
    }

    /// How many places a label for `formula` would serve, if it has no guard.
    pub(super) fn users(&self, cx: &mut Context, formula: ExprId) -> Result<f32, IrError> {
        let label = if self.uses.is_empty() { None } else { label_of(cx, formula)? };
        Ok(label.and_then(|label| self.uses.get(&label).copied()).unwrap_or(1.0))
    }
}

fn label_of(cx: &mut Context, formula: ExprId) -> Result<Option<Predicate>, IrError> {
    if !matches!(cx.get(formula), Expr::Exists(..)) {
        return Ok(None);
    }
    let arguments = free(cx, formula)?;
    let label = cx.label_over(formula, &arguments, None)?;
    Ok(cx.atoms_of(label).next().map(|atom| atom.predicate))
}

pub(super) fn size(cx: &Context, formulas: impl IntoIterator<Item = ExprId>) -> u32 {
    formulas.into_iter().fold(0, |size, formula| size.saturating_add(cx.tree_size(formula)))
}
