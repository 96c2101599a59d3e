//! Making a subformula bind its own variables, so that it can get a label.

use std::cell::OnceCell;

use smallvec::{SmallVec, smallvec};

use super::cost::{Cost, Purpose};
use super::guards::{Choices, Guard, Guards};
use super::planner::{
    Conjunction, Costing, Definition, Examined, Place, Planned, Planner, Price, Request, Role, Step,
};
use super::search::MOST_FOLLOWED;
use crate::analysis::{Bindings, Status, Surroundings, conjuncts, disjuncts, is_branching};
use crate::descent::{Descend, Descent};
use crate::passes::variables::cycles::Cycle;
use crate::passes::variables::formulas::{free, outer_variables, projected};
use crate::passes::variables::nested::{Outcome, Stop};
use crate::passes::variables::{Items, Variables};
use crate::small_map::{SmallMap, SmallSet};
use crate::{Context, Expr, ExprId, Features, IrError, TermId};

pub(super) const NO_GUARD: [&str; 2] = [
    "this needs a label, and only the head binds one of its variables",
    "bind each variable by a positive atom of the body too",
];

/// A conjunction whose items are being planned.
pub(super) struct Enclosing<'a> {
    /// The context and the items.
    conjuncts: &'a [ExprId],
    /// The same, with those that have been planned replaced.
    pub(super) planned: Items,
    pub(super) bindings: &'a Bindings,
    pub(super) place: Place<'a>,
    guards: OnceCell<Guards<'a>>,
}

impl<'a> Enclosing<'a> {
    pub(super) fn guards(&self, cx: &mut Context) -> Result<&Guards<'a>, IrError> {
        if let Some(guards) = self.guards.get() {
            return Ok(guards);
        }
        let guards = Guards::new(cx, self.conjuncts, self.place.outer.len(), self.bindings)?;
        Ok(self.guards.get_or_init(|| guards))
    }

    /// The variables of `formula` that are in scope around it.
    pub(super) fn visible_in(
        &self,
        cx: &mut Context,
        formula: ExprId,
    ) -> Result<Variables, IrError> {
        Ok(cx
            .free_variables(formula)?
            .iter()
            .copied()
            .filter(|&it| self.bindings.is_visible(it))
            .collect())
    }
}

/// What the disjuncts of one formula have in common.
#[derive(Default)]
struct Shared {
    covering: OnceCell<Choices>,
    spelled: SmallVec<[SpelledGuard; 2]>,
}

/// A guard, its formulas, and its unevaluated.
type SpelledGuard = (Guard, SmallVec<[ExprId; 4]>, u32);

/// A formula to label.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub(super) formula: ExprId,
    pub(super) arguments: &'a [TermId],
    /// The binders before this turn may guard it.
    pub(super) turn: usize,
    /// Whether the label will stand under `not`, or in a premise.
    pub(super) is_negated: bool,
    pub(super) is_in_premise: bool,
}

impl Planner {
    /// The plan that rewrites no more: each `∨` and `∃` is left for a label.
    pub(super) fn finish(
        &mut self,
        cx: &mut Context,
        examined: &Examined,
        place: Place<'_>,
    ) -> Outcome<Planned> {
        let Examined { branch, bindings, .. } = examined;
        let (conjuncts, offset): (Items, _) =
            (place.outer.iter().chain(&branch.items).copied().collect(), place.outer.len());
        let mut enclosing = Enclosing {
            conjuncts: &conjuncts,
            planned: conjuncts.clone(),
            bindings,
            place,
            guards: OnceCell::new(),
        };
        let (mut price, mut earlier) = (
            Price::default(),
            SmallVec::<[usize; 8]>::from_elem(bindings.binders().len(), conjuncts.len()),
        );
        for (turn, binder) in bindings.binders().iter().enumerate() {
            let Some(position) = binder.position().filter(|&position| position >= offset) else {
                continue;
            };
            earlier[position] = earlier[position].min(turn);
            if is_branching(cx, conjuncts[position]) {
                let is_in_premise = matches!(place.role, Role::Premise | Role::Element);
                let subject = Subject {
                    formula: conjuncts[position],
                    arguments: binder.gives(),
                    turn,
                    is_negated: false,
                    is_in_premise,
                };
                let definition = self
                    .label(cx, &enclosing, subject)?
                    .ok_or(Stop::Refused(NO_GUARD, subject.formula))?;
                enclosing.planned[position] = definition.formula;
                price.add(&definition.price);
            }
        }
        let mut items = Items::new();
        for position in offset..conjuncts.len() {
            match conjuncts[position] {
                item if cx.is_literal(item) => {
                    items.push(self.placeholders.get(&item).copied().unwrap_or(item))
                }
                item if is_branching(cx, item) || !self.plans_conditions() => {
                    items.push(enclosing.planned[position])
                }
                item => {
                    self.item(cx, &enclosing, item, earlier[position], &mut items, &mut price)?
                }
            }
        }
        let conclusions = self.tail(cx, &enclosing, &branch.conclusions, &mut price)?;
        if self.costing() != Costing::Skip {
            let purpose = match place.role {
                Role::Body => Purpose::Rule(
                    conclusions.len(),
                    conclusions.len() > 1
                        || conclusions
                            .iter()
                            .any(|&it| matches!(cx.get(it), Expr::Aggregate { .. })),
                ),
                Role::Definition => Purpose::Definition,
                Role::Premise => Purpose::Premise(branch.conclusions[0]),
                _ => Purpose::Element,
            };
            price.cost = price.cost + self.cost(cx, purpose, &branch.items, place)?;
        }
        Ok(Planned { branches: smallvec![Conjunction { items, conclusions }], price })
    }

    fn cost(
        &mut self,
        cx: &mut Context,
        purpose: Purpose,
        items: &[ExprId],
        place: Place<'_>,
    ) -> Result<Cost, IrError> {
        self.search.iter_mut().for_each(|search| search.budget = search.budget.saturating_sub(1));
        self.model.cost(cx, purpose, items, place.used_outside, place.outer)
    }

    /// A formula that binds its arguments, and is equivalent to the subject wherever the enclosing holds. There is none
    /// if only the head binds an argument.
    pub(super) fn label(
        &mut self,
        cx: &mut Context,
        enclosing: &Enclosing<'_>,
        subject: Subject<'_>,
    ) -> Outcome<Option<Definition>> {
        let (variables, inner) = match cx.get(subject.formula) {
            Expr::Exists(variables, inner) => (Variables::from_slice(variables), inner),
            _ => (Variables::new(), subject.formula),
        };
        let (mut formulas, mut price, mut shared) =
            (Items::new(), Price::default(), Shared::default());
        if !self.is_spelled_with_anonymous(cx, subject.formula) {
            price.note(Step::Label);
        }
        for disjunct in disjuncts(cx, &[inner]) {
            let disjunct = if variables.is_empty() {
                disjunct
            } else {
                cx.expr(Expr::Exists(&variables, disjunct))?
            };
            let Some(definition) = self.guarded(cx, enclosing, subject, disjunct, &mut shared)?
            else {
                return Ok(None);
            };
            match cx.get(definition.formula) {
                Expr::Or(branches) => formulas.extend_from_slice(branches),
                _ => formulas.push(definition.formula),
            }
            price.add(&definition.price);
        }
        Ok(Some(Definition { formula: cx.or(formulas), price }))
    }

    fn is_spelled_with_anonymous(&self, cx: &Context, formula: ExprId) -> bool {
        matches!(cx.get(formula), Expr::Exists(_, inner) if matches!(cx.get(inner), Expr::Pattern(_)))
    }

    /// `disjunct` under the best of its guards.
    fn guarded(
        &mut self,
        cx: &mut Context,
        enclosing: &Enclosing<'_>,
        subject: Subject<'_>,
        disjunct: ExprId,
        shared: &mut Shared,
    ) -> Outcome<Option<Definition>> {
        let Some(guards) =
            self.guard_choices(cx, enclosing, subject, disjunct, &shared.covering)?
        else {
            return Ok(None);
        };
        let cycle = if subject.is_negated { Cycle::None } else { enclosing.place.cycle };
        let mut choices = SmallVec::<[(Request, u32); 2]>::new();
        for guard in guards {
            let known = shared
                .spelled
                .iter()
                .position(|known| known.0 == guard)
                .unwrap_or(shared.spelled.len());
            if known == shared.spelled.len() {
                let (formulas, unevaluated) = self.spell(cx, enclosing, subject, &guard)?;
                shared.spelled.push((guard, SmallVec::from_slice(&formulas), unevaluated));
            }
            let (_, guard, unevaluated) = &shared.spelled[known];
            let (guard, arguments) =
                (SmallVec::from_slice(guard), Variables::from_slice(subject.arguments));
            choices.push((Request { guard, disjunct, arguments, cycle }, *unevaluated));
        }
        if let ([only], true) = (&choices[..], self.search.is_some()) {
            return self.priced(cx, only, subject.formula).map(Some);
        }
        let widest = choices.iter().map(|choice| &choice.0.guard).max_by_key(|guard| guard.len());
        let all: Items = widest.into_iter().flatten().copied().chain([disjunct]).collect();
        self.searching(cx, &all, |this, cx| {
            if !this.has_budget() {
                choices.truncate(1);
            }
            let plan_all = |this: &mut Self, cx: &mut Context, choices: &[(Request, u32)]| {
                choices
                    .iter()
                    .map(|choice| this.priced(cx, choice, subject.formula))
                    .collect::<Outcome<SmallVec<[_; 2]>>>()
            };
            if choices.len() > MOST_FOLLOWED && this.costing() != Costing::Shallow {
                let firsts =
                    this.with_costing(Costing::Shallow, |this| plan_all(this, cx, &choices))?;
                let (scores, mut positions) = (this.scores(firsts.iter().map(|it| &it.price)), 0..);
                // The first stays, since a rewrite may pay the most where there is the least guard.
                let best =
                    (1..scores.len()).min_by(|&one, &other| scores[one].total_cmp(&scores[other]));
                let least = choices.iter().position(|choice| choice.0.guard.is_empty());
                choices.retain(|_| [Some(0), best, least].contains(&positions.next()));
            }
            let costing = if choices.len() > 1 { Costing::Full } else { Costing::Skip };
            let definitions = this.with_costing(costing, |this| plan_all(this, cx, &choices))?;
            let best = if definitions.len() > 1 {
                this.choose(definitions.iter().map(|it| &it.price))
            } else {
                0
            };
            Ok(Some(definitions[best]))
        })
    }

    /// The definition for a request with this many unevaluated, and what `subject` has to pay for it.
    fn priced(
        &mut self,
        cx: &mut Context,
        (request, unevaluated): &(Request, u32),
        subject: ExprId,
    ) -> Outcome<Definition> {
        let mut definition = self.definition(cx, request.clone(), subject)?;
        definition.price.unevaluated += unevaluated;
        match request.guard.is_empty() {
            true => {
                definition.price.cost = definition.price.cost.shared_by(self.users(cx, subject)?)
            }
            false => definition.price.note(Step::Guard),
        }
        Ok(definition)
    }

    /// The guards to try, first the one to take where there is no search.
    fn guard_choices(
        &mut self,
        cx: &mut Context,
        enclosing: &Enclosing<'_>,
        subject: Subject<'_>,
        disjunct: ExprId,
        covering: &OnceCell<Choices>,
    ) -> Outcome<Option<Choices>> {
        let Subject { arguments, turn, .. } = subject;
        let has_effects = cx.features(disjunct).has_any(Features::CALL | Features::THEORY_ATOM);
        let is_within_an_atom = !has_effects && self.is_within_an_atom(cx, disjunct, arguments)?;
        // Such a label is no larger than the atom, whatever stands around it.
        if is_within_an_atom
            && (cx.is_literal(disjunct) || self.is_spelled_with_anonymous(cx, disjunct))
        {
            return Ok(Some(smallvec![Guard::default()]));
        }
        let missing = self.missing(cx, disjunct, arguments)?;
        let guards = enclosing.guards(cx)?;
        let is_unbound =
            |&variable: &TermId| guards.least(cx, &[variable], &[], turn).binders.is_empty();
        if !enclosing.bindings.is_complete() && missing.iter().any(is_unbound) {
            let given = Surroundings::new()
                .with(Status::Bound, arguments.iter().copied().filter(|it| !is_unbound(it)));
            if !self.safety.is_safe(
                cx,
                disjunct,
                &given.with(Status::Wanted, arguments.iter().copied()),
            )? {
                return Ok(None);
            }
        }
        // A function or a theory must meet no values that the rule would not have brought to it.
        if has_effects {
            let all = guards.all(cx, turn);
            return Ok(Some(smallvec![guards.tested(cx, all, &[])?]));
        }
        let mut choices = match covering.get() {
            Some(known) => known.clone(),
            None => guards
                .covering(cx, arguments, turn)
                .map(|all| covering.get_or_init(|| all).clone())?,
        };
        if missing.len() < arguments.len() || arguments.is_empty() {
            let least = guards.least(cx, &missing, arguments, turn);
            let least = if least.binders.is_empty() {
                least
            } else {
                guards.tested(cx, least, arguments)?
            };
            choices.retain(|other| *other != least);
            // Outside a search, a label that may be a product gets the guard. In one, the plainer plan comes first.
            choices.insert(
                usize::from(!is_within_an_atom && !self.has_budget()).min(choices.len()),
                least,
            );
        }
        Ok(Some(choices))
    }

    /// Whether `disjunct` is safe alone, and one of its atoms has all of `arguments`.
    pub(super) fn is_within_an_atom(
        &mut self,
        cx: &mut Context,
        disjunct: ExprId,
        arguments: &[TermId],
    ) -> Result<bool, IrError> {
        let mut has_atom = arguments.is_empty();
        for conjunct in conjuncts(cx, &[without_quantifiers(cx, disjunct)]) {
            if !has_atom && matches!(cx.get(conjunct), Expr::Pattern(_)) {
                let own = cx.free_variables(conjunct)?;
                has_atom = arguments.len() <= own.len().min(64)
                    && arguments.iter().all(|argument| own.contains(argument));
            }
        }
        Ok(has_atom
            && self.safety.is_safe(
                cx,
                disjunct,
                &Surroundings::new().with(Status::Wanted, arguments.iter().copied()),
            )?)
    }

    /// Those of `arguments` that `disjunct` needs a guard for.
    fn missing(
        &mut self,
        cx: &mut Context,
        disjunct: ExprId,
        arguments: &[TermId],
    ) -> Result<Variables, IrError> {
        if let Some(own) = cx.simple_variables(disjunct) {
            let own = if cx.peel(disjunct).0 == 0 { own } else { &[] };
            return Ok(arguments
                .iter()
                .copied()
                .filter(|argument| !own.contains(argument))
                .collect());
        }
        let wanted = Surroundings::new().with(Status::Wanted, arguments.iter().copied());
        let items: Items = conjuncts(cx, &[without_quantifiers(cx, disjunct)]).collect();
        let bindings = self.safety.bindings(cx, &items, &wanted)?;
        Ok(arguments.iter().copied().filter(|&argument| !bindings.is_bound(argument)).collect())
    }

    /// The formulas of `guard`, and how many of them are [unevaluated](Price::unevaluated).
    fn spell(
        &mut self,
        cx: &mut Context,
        enclosing: &Enclosing<'_>,
        subject: Subject<'_>,
        guard: &Guard,
    ) -> Outcome<(Items, u32)> {
        if *guard == Guard::default() {
            return Ok(Default::default());
        }
        let (mut formulas, mut unevaluated) = (self.formulas(cx, enclosing, guard)?, 0);
        self.project_guard(cx, &mut formulas, subject.arguments)?;
        for &turn in &guard.binders {
            let is_outer = enclosing.guards(cx)?.is_outer(turn);
            let cycle = if is_outer { enclosing.place.outer_cycle } else { enclosing.place.cycle };
            let formula = enclosing.bindings.binders()[turn].formula();
            if subject.is_negated || (subject.is_in_premise && is_outer) {
                let is_placeholder =
                    self.cycles.may_be_positive(cycle) && self.placeholders.contains_key(&formula);
                unevaluated +=
                    u32::from(is_placeholder || self.cycles.run_through(cx, cycle, formula)?);
            }
        }
        Ok((formulas, unevaluated))
    }

    /// With `e(X,_)` for `e(X,Y)`, clingo makes one instance for each X, and not one for each pair.
    fn project_guard(
        &mut self,
        cx: &mut Context,
        guard: &mut [ExprId],
        arguments: &[TermId],
    ) -> Result<(), IrError> {
        let mut counts = SmallMap::<TermId, u32>::default();
        arguments.iter().for_each(|&variable| _ = counts.get_or_insert_with(variable, || 2));
        for &formula in &*guard {
            cx.free_variables(formula)?
                .iter()
                .for_each(|&variable| *counts.get_or_insert_with(variable, || 0) += 1);
        }
        for formula in
            guard.iter_mut().filter(|_| counts.entries().iter().any(|entry| entry.1 == 1))
        {
            let (unused, kept): (Variables, Variables) =
                free(cx, *formula)?.into_iter().partition(|&it| counts.get(it) == Some(&1));
            if unused.is_empty() || !matches!(cx.get(*formula), Expr::Pattern(_)) {
                continue;
            }
            *formula = match self.placeholders.get(formula) {
                Some(&planned) => {
                    let (inner, atom) =
                        (conjunction_of(cx, &[planned]), cx.expr(Expr::Exists(&unused, *formula))?);
                    let placeholder = cx
                        .expr(Expr::Exists(&unused, inner))
                        .and_then(|it| self.placeholder(cx, it, &kept))?;
                    self.model.alias(placeholder, atom);
                    placeholder
                }
                None => projected(cx, &unused, *formula)?.unwrap_or(*formula),
            };
        }
        Ok(())
    }

    /// The formulas of `guard`, with an atom in the place of each that has been planned.
    pub(super) fn formulas(
        &mut self,
        cx: &mut Context,
        enclosing: &Enclosing<'_>,
        guard: &Guard,
    ) -> Outcome<Items> {
        let mut formulas = Items::new();
        for binder in guard.binders.iter().map(|&turn| &enclosing.bindings.binders()[turn]) {
            let planned = binder
                .position()
                .filter(|_| is_branching(cx, binder.formula()))
                .map(|at| enclosing.planned[at]);
            formulas.push(match planned {
                Some(planned) if !cx.is_literal(planned) => {
                    let placeholder = self.placeholder(cx, planned, binder.gives())?;
                    if self.search.is_some() {
                        self.model.alias(placeholder, binder.formula());
                    }
                    placeholder
                }
                _ => planned.unwrap_or(binder.formula()),
            });
        }
        formulas.extend(enclosing.guards(cx)?.tests(guard));
        Ok(conjuncts(cx, &formulas).collect())
    }

    fn placeholder(
        &mut self,
        cx: &mut Context,
        planned: ExprId,
        arguments: &[TermId],
    ) -> Result<ExprId, IrError> {
        if let Some(&known) = self.placeholders.get(&planned) {
            return Ok(known);
        }
        // An atom over variables alone is the quickest to analyse, so the number is part of the name.
        let atom = cx.predicate(&format!("aux_{:032x}", self.placeholders.len()), arguments)?;
        self.placeholders.extend([(atom, planned), (planned, atom)]);
        Ok(atom)
    }

    fn definition(
        &mut self,
        cx: &mut Context,
        request: Request,
        subject: ExprId,
    ) -> Outcome<Definition> {
        // Literals over the arguments alone leave nothing to plan.
        let mut items: Items = request.guard.iter().copied().collect();
        items.extend((!items.contains(&request.disjunct)).then_some(request.disjunct));
        let mut is_done = request.arguments.len() <= 16;
        for &item in &items {
            is_done = is_done
                && cx.is_literal(item)
                && cx.free_variables(item)?.iter().all(|it| request.arguments.contains(it));
        }
        if is_done {
            let mut price = Price::default();
            if self.costing() != Costing::Skip {
                price.cost = self.cost(
                    cx,
                    Purpose::Definition,
                    &items,
                    Place::new(Role::Definition, &request.arguments, request.cycle),
                )?;
            }
            items
                .iter_mut()
                .for_each(|item| *item = self.placeholders.get(item).copied().unwrap_or(*item));
            return Ok(Definition { formula: conjunction_of(cx, &items), price });
        }
        let key = (request, self.costing());
        let Some(search) = &mut self.search else { return self.value(cx, key.0) };
        if let Some(&known) = self.small.get(&key) {
            return Ok(known);
        }
        search.open.push(subject);
        let definition = self.compute(cx, &key.0);
        self.search.iter_mut().for_each(|search| _ = search.open.pop());
        definition.inspect(|&definition| _ = self.small.insert(key, definition))
    }
}

fn without_quantifiers(cx: &Context, mut formula: ExprId) -> ExprId {
    while let Expr::Exists(_, inner) = cx.get(formula) {
        formula = inner;
    }
    formula
}

/// The conjunction of `items`. A lone `∧`, `∨` or `∃` gets a `⊤` beside it, so that it is still one conjunct.
pub(super) fn conjunction_of(cx: &mut Context, items: &[ExprId]) -> ExprId {
    match *items {
        [only] if is_branching(cx, only) => cx.and([only, cx.top()]),
        _ => cx.and(items.iter().copied()),
    }
}

impl Descend for Planner {
    type Key = Request;
    type Value = Definition;
    type Error = Stop;

    fn table(&mut self) -> &mut Descent<Request, Definition> {
        &mut self.large
    }

    fn placeholder(request: &Request) -> Definition {
        Definition { formula: request.disjunct, price: Price::default() }
    }

    fn compute(&mut self, cx: &mut Context, request: &Request) -> Outcome<Definition> {
        let place = Place {
            guard: &request.guard,
            ..Place::new(Role::Definition, &request.arguments, request.cycle)
        };
        let mut branch = Conjunction {
            items: request.guard.iter().copied().chain([request.disjunct]).collect(),
            conclusions: SmallVec::new(),
        };
        // A label for all of it would be the one that is being defined.
        let last = branch.items.len() - 1;
        while let Expr::Exists(..) = cx.get(branch.items[last]) {
            self.open(cx, &mut branch, &[last], place)?;
        }
        let (mut formulas, mut price) = (Items::new(), Price::default());
        for disjunct in disjuncts(cx, &[branch.items[last]]) {
            branch.items[last] = disjunct;
            let planned = self.conjunction(cx, branch.clone(), place)?;
            for Conjunction { items, .. } in &planned.branches {
                let body = conjunction_of(cx, items);
                let mut private = match cx.features(body).has_any(Features::CONDITION) {
                    true => outer_variables(cx, items)?.iter().collect(),
                    false => free(cx, body)?,
                };
                let arguments: SmallSet<_> = request.arguments.iter().copied().collect();
                private.retain(|variable| !arguments.contains(*variable));
                formulas.push(cx.expr(Expr::Exists(&private, body))?);
            }
            price.add(&planned.price);
        }
        Ok(Definition { formula: cx.or(formulas), price })
    }
}
