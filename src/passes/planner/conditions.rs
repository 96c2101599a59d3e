//! What becomes of `¬∃`, `∀`, aggregates and heads.
//!
//! A body can hold conditions. A condition holds only literals, so there all of these are left for a label.

use smallvec::{SmallVec, smallvec};

use super::labels::{Enclosing, NO_GUARD, Subject, conjunction_of};
use super::planner::{Conjunction, Costing, Definition, Place, Planner, Price, Role, Step, Style};
use crate::analysis::{conjuncts, disjuncts, is_comparison};
use crate::passes::variables::cycles::Cycle;
use crate::passes::variables::formulas::{Denial, free_in_all, opened, outer_variables, projected};
use crate::passes::variables::nested::{Outcome, Stop};
use crate::passes::variables::{Items, Variables};
use crate::small_map::SmallSet;
use crate::{AggregateFunction, Context, Expr, ExprId, Features, Relation, Term, TermId};

const COUNTED_TWICE: [&str; 2] = [
    "between bare braces, a comparison or a constant with this condition would be counted once for each disjunct",
    "write `#count{ … }` with a tuple",
];

/// Conjuncts that stand for one.
#[derive(Default)]
struct Spelling {
    items: Items,
    price: Price,
}

impl From<Definition> for Spelling {
    fn from(Definition { formula, price }: Definition) -> Self {
        Self { items: smallvec![formula], price }
    }
}

impl Planner {
    /// Appends what stands for `item`, which is no literal, `∨` or `∃`. The binders before `turn` may guard it.
    pub(super) fn item(
        &mut self,
        cx: &mut Context,
        enclosing: &Enclosing<'_>,
        item: ExprId,
        turn: usize,
        items: &mut Items,
        price: &mut Price,
    ) -> Outcome {
        let (negations, core) = cx.peel(item);
        let spelling = match cx.get(core) {
            _ if enclosing.place.is_condition() => {
                self.literal(cx, enclosing, item, turn, false)?.into()
            }
            _ if Denial::of(cx, item).is_some() => {
                self.with_costing(Costing::Full, |this| this.denial(cx, enclosing, item, turn))?
            }
            Expr::Forall(..) | Expr::Implies(..) if negations == 0 => self
                .with_costing(Costing::Full, |this| {
                    this.universal(cx, enclosing, item, turn, enclosing.place.cycle)
                })?,
            Expr::Aggregate { .. } | Expr::TheoryAtom { .. } => {
                let mut spelling = Spelling::default();
                let cycle = if negations > 0 { Cycle::None } else { enclosing.place.cycle };
                let planned = self.elements(
                    cx,
                    enclosing,
                    core,
                    turn,
                    (Role::Element, cycle),
                    &mut spelling.price,
                )?;
                spelling.items.push(cx.negate_times(negations, planned));
                spelling
            }
            _ => Spelling { items: smallvec![item], price: Price::default() },
        };
        items.extend(spelling.items);
        price.add(&spelling.price);
        Ok(())
    }

    /// What stands for the head of a rule, or for a conclusion.
    pub(super) fn tail(
        &mut self,
        cx: &mut Context,
        enclosing: &Enclosing<'_>,
        conclusions: &[ExprId],
        price: &mut Price,
    ) -> Outcome<SmallVec<[ExprId; 2]>> {
        let (mut planned, turn) = (SmallVec::new(), enclosing.bindings.binders().len());
        for &formula in conclusions {
            match cx.get(formula) {
                _ if cx.is_literal(formula) || !self.plans_conditions() => planned.push(formula),
                _ if enclosing.place.role == Role::Premise => {
                    let definition = self.literal(cx, enclosing, formula, turn, true)?;
                    planned.push(definition.formula);
                    price.add(&definition.price);
                }
                Expr::Aggregate { .. } | Expr::TheoryAtom { .. } => {
                    planned.push(self.elements(
                        cx,
                        enclosing,
                        formula,
                        turn,
                        (Role::Chosen, enclosing.place.cycle),
                        price,
                    )?);
                }
                Expr::Conditional(literal, _) => {
                    for condition in self.conditions(
                        cx,
                        enclosing,
                        formula,
                        turn,
                        (Role::Disjunct, enclosing.place.cycle),
                        false,
                        price,
                    )? {
                        planned.push(cx.expr(Expr::Conditional(literal, &condition))?);
                    }
                }
                _ => planned.push(formula),
            }
        }
        Ok(planned)
    }

    /// A formula that one literal can stand for, in the place of `formula` in a condition or a conclusion.
    fn literal(
        &mut self,
        cx: &mut Context,
        enclosing: &Enclosing<'_>,
        formula: ExprId,
        turn: usize,
        is_conclusion: bool,
    ) -> Outcome<Definition> {
        let (arguments, denial) = (enclosing.visible_in(cx, formula)?, Denial::of(cx, formula));
        let is_in_premise =
            !is_conclusion && matches!(enclosing.place.role, Role::Premise | Role::Element);
        let subject =
            Subject { formula, arguments: &arguments, turn, is_negated: false, is_in_premise };
        let may_wrap = match enclosing.place.role {
            _ if is_conclusion => true,
            // There `Define` names nothing but arrows.
            Role::Disjunct if enclosing.place.cycle == Cycle::Any => {
                matches!(cx.get(formula), Expr::Implies(..)) && arguments.is_empty()
            }
            _ => self.may_label(cx, formula, enclosing.place)?,
        };
        let mut choices = SmallVec::<[Definition; 2]>::new();
        if let Some(denial) = &denial {
            choices.extend(self.negated_label(cx, enclosing, denial, turn)?);
        }
        let (negations, core) = cx.peel(formula);
        if !may_wrap
            && denial.is_none()
            && (negations > 0 || matches!(cx.get(core), Expr::TheoryAtom { .. }))
        {
            // Its truth is the same in both worlds, so it may stand under `¬¬`.
            let anything = [self.names.variable(cx)?];
            let denial = Denial { negations: 2, variables: anything[..].into(), denied: formula };
            choices.extend(self.negated_label(cx, enclosing, &denial, turn)?);
        }
        if may_wrap && choices.first().is_none_or(|first| first.price.unevaluated > 0) {
            choices.extend(self.label(cx, enclosing, subject)?);
        }
        match choices.into_iter().min_by_key(|choice| choice.price.unevaluated) {
            Some(best) => Ok(best),
            None if may_wrap || denial.is_some() => Err(Stop::Refused(NO_GUARD, formula)),
            None => {
                self.has_left_work = true;
                Ok(Definition { formula, price: Price::default() })
            }
        }
    }

    /// `denial`, over a formula that binds its own variables.
    fn negated_label(
        &mut self,
        cx: &mut Context,
        enclosing: &Enclosing<'_>,
        denial: &Denial,
        turn: usize,
    ) -> Outcome<Option<Definition>> {
        let formula = denial.witness(cx)?;
        let arguments = enclosing.visible_in(cx, formula)?;
        if projected(cx, &denial.variables, denial.denied)?
            .is_some_and(|atom| self.normaliser.values.is_total(cx, atom))
            && !denial.variables.is_empty()
        {
            return Ok(Some(Definition {
                formula: cx.negate_times(denial.negations, formula),
                price: Price::default(),
            }));
        }
        let subject = Subject {
            formula,
            arguments: &arguments,
            turn,
            is_negated: true,
            is_in_premise: false,
        };
        let Some(Definition { formula, price }) = self.label(cx, enclosing, subject)? else {
            return Ok(None);
        };
        // Before a `∧` or a `∨`, `¬` would move in to the leaves. So a quantifier stays, even if it binds nothing.
        let formula = match cx.get(formula) {
            Expr::Exists(..) => cx.negate_times(denial.negations, formula),
            _ if denial.variables.is_empty() => cx.implies(formula, cx.bottom()),
            _ => {
                let unused: Variables =
                    denial.variables.iter().copied().filter(|it| !arguments.contains(it)).collect();
                cx.expr(Expr::Exists(&unused, formula))
                    .map(|exists| cx.negate_times(denial.negations, exists))?
            }
        };
        Ok(Some(Definition { formula, price }))
    }

    /// A negation in a body: under a label, or spelled out as conditional literals.
    fn denial(
        &mut self,
        cx: &mut Context,
        enclosing: &Enclosing<'_>,
        item: ExprId,
        turn: usize,
    ) -> Outcome<Spelling> {
        let Some(denial) = Denial::of(cx, item) else {
            return Ok(Spelling { items: smallvec![item], price: Price::default() });
        };
        if denial.variables.is_empty() && cx.is_literal(denial.denied) {
            return Ok(Spelling { items: smallvec![item], price: Price::default() });
        }
        let (arguments, mut needs_no_guard) = (enclosing.visible_in(cx, item)?, true);
        for disjunct in disjuncts(cx, &[denial.denied]) {
            let disjunct = cx.expr(Expr::Exists(&denial.variables, disjunct))?;
            needs_no_guard = needs_no_guard && self.is_within_an_atom(cx, disjunct, &arguments)?;
        }
        let mut choices = Vec::<Spelling>::new();
        if needs_no_guard || self.has_budget() {
            choices.extend(self.negated_label(cx, enclosing, &denial, turn)?.map(Spelling::from));
        }
        let is_atom = needs_no_guard && cx.is_literal(denial.denied);
        if choices.is_empty() || (self.has_budget() && !is_atom) {
            choices.push(match denial.negations {
                1 => {
                    let implication = cx.implies(denial.denied, cx.bottom());
                    let universal = cx.expr(Expr::Forall(&denial.variables, implication))?;
                    self.universal(cx, enclosing, universal, turn, Cycle::None)?
                }
                _ => self.some(cx, enclosing, &denial, turn)?,
            });
        }
        let best = self.choose(choices.iter().map(|choice| &choice.price));
        Ok(choices.swap_remove(best))
    }

    /// `¬¬∃Y φ` as `not not 1 <= #count{ 1 : φ }`.
    fn some(
        &mut self,
        cx: &mut Context,
        enclosing: &Enclosing<'_>,
        denial: &Denial,
        turn: usize,
    ) -> Outcome<Spelling> {
        let (one, condition, mut price) =
            ([cx.term(Term::Number(1))?], [denial.witness(cx)?], Price::default());
        let elements =
            [cx.expr(Expr::Element { tuple: &one, literal: None, condition: &condition })?];
        let left = Some((Relation::LessEqual, one[0]));
        let count = cx.expr(Expr::Aggregate {
            left,
            function: AggregateFunction::Count,
            elements: &elements,
            right: None,
        })?;
        let count =
            self.elements(cx, enclosing, count, turn, (Role::Element, Cycle::None), &mut price)?;
        Ok(Spelling { items: smallvec![cx.negate_times(2, count)], price })
    }

    /// What the conditions of `formula` may use of the enclosing: all of it in a search, and else what binds their variables.
    fn context(
        &mut self,
        cx: &mut Context,
        enclosing: &Enclosing<'_>,
        given: &[TermId],
        turn: usize,
    ) -> Outcome<Items> {
        let guards = enclosing.guards(cx)?;
        let guard = if self.search.is_some() {
            guards.all(cx, turn)
        } else {
            guards.least(cx, given, given, turn)
        };
        let guard = guards.tested(cx, guard, &[])?;
        self.formulas(cx, enclosing, &guard)
    }

    /// `∀Y (A → B)`, as several of that kind whose A lists literals and whose B is one.
    fn universal(
        &mut self,
        cx: &mut Context,
        enclosing: &Enclosing<'_>,
        item: ExprId,
        turn: usize,
        cycle: Cycle,
    ) -> Outcome<Spelling> {
        let given = enclosing.visible_in(cx, item)?;
        let context = self.context(cx, enclosing, &given, turn)?;
        let mut outside = free_in_all(cx, context.iter().copied())?;
        outside.extend(given.iter().copied());
        let mut taken = outside.clone();
        taken.extend(cx.free_variables(item)?.iter().copied());
        let place = Place {
            outer: &context,
            outer_cycle: enclosing.place.cycle,
            ..Place::new(Role::Premise, &given, cycle)
        };
        self.implication(cx, Items::new(), item, (&outside, taken), place)
    }

    /// `premises → conclusion`, for all values of the variables that are not `outside`.
    fn implication(
        &mut self,
        cx: &mut Context,
        mut premises: Items,
        mut conclusion: ExprId,
        (outside, mut taken): (&SmallSet<TermId>, SmallSet<TermId>),
        place: Place<'_>,
    ) -> Outcome<Spelling> {
        loop {
            conclusion = match cx.get(conclusion) {
                Expr::Forall(..) => {
                    opened(cx, conclusion, &mut taken, |cx, stem, _| self.names.like(cx, stem))?
                }
                Expr::Implies(premise, rest) => {
                    premises.push(premise);
                    rest
                }
                _ => break,
            };
        }
        // A term with no value makes a conclusion false, but would make the implication true.
        if let Expr::Or(_) = cx.get(conclusion) {
            let is_test =
                |&it: &ExprId| is_comparison(cx, it) && self.normaliser.values.is_total(cx, it);
            let (tests, rest): (Items, Items) = disjuncts(cx, &[conclusion]).partition(is_test);
            premises.extend(tests.iter().map(|&test| cx.negate(test)));
            conclusion = cx.or(rest);
        }
        let mut choices = Vec::new();
        if matches!(cx.get(conclusion), Expr::And(_))
            && (self.has_budget()
                || (self.style == Style::Distribute && cx.tree_size(conclusion) < 256))
        {
            let mut apart = Spelling::default();
            for part in conjuncts(cx, &[conclusion]) {
                let spelling =
                    self.implication(cx, premises.clone(), part, (outside, taken.clone()), place)?;
                apart.items.extend(spelling.items);
                apart.price.add(&spelling.price);
            }
            if self.style == Style::Distribute {
                return Ok(apart);
            }
            choices.push(apart);
        }
        // A variable of the premise that the conclusion has only in an element is no local one.
        let (of_premises, mut kept) =
            (outer_variables(cx, &premises)?, Variables::from_slice(place.used_outside));
        if cx.features(conclusion).has_any(Features::CONDITION) {
            kept.extend(
                cx.free_variables(conclusion)?
                    .iter()
                    .copied()
                    .filter(|&it| of_premises.contains(it)),
            );
        }
        let planned = self.conjunction(
            cx,
            Conjunction { items: premises, conclusions: smallvec![conclusion] },
            Place { used_outside: &kept, ..place },
        )?;
        let mut whole = Spelling { items: Items::new(), price: planned.price };
        whole.price.note(Step::Inline);
        for Conjunction { items, conclusions } in planned.branches {
            let premise = conjunction_of(cx, &items);
            let implication = cx.implies(premise, conclusions[0]);
            let own: Variables = outer_variables(cx, &[implication])?
                .iter()
                .filter(|&it| !outside.contains(it))
                .collect();
            whole.items.push(cx.expr(Expr::Forall(&own, implication))?);
        }
        choices.push(whole);
        let best = self.choose(choices.iter().map(|choice| &choice.price));
        Ok(choices.swap_remove(best))
    }

    /// An aggregate or a theory atom with an element for each disjunct of each condition.
    fn elements(
        &mut self,
        cx: &mut Context,
        enclosing: &Enclosing<'_>,
        leaf: ExprId,
        turn: usize,
        (role, cycle): (Role, Cycle),
        price: &mut Price,
    ) -> Outcome<ExprId> {
        let is_theory = matches!(cx.get(leaf), Expr::TheoryAtom { .. });
        let is_braces =
            matches!(cx.get(leaf), Expr::Aggregate { function: AggregateFunction::Braces, .. });
        let mut planned = Items::new();
        for element in cx.get(leaf).operands().collect::<Items>() {
            let Expr::Element { tuple, literal, .. } = cx.get(element) else { continue };
            let (tuple, is_test) = (
                tuple.to_vec(),
                is_braces && literal.is_some_and(|it| cx.atoms_of(it).next().is_none()),
            );
            // What repeated elements mean is up to the theory, and a test between bare braces would count twice.
            let place = if is_theory { (Role::Element, Cycle::None) } else { (role, cycle) };
            let conditions =
                self.conditions(cx, enclosing, element, turn, place, is_theory || is_test, price)?;
            if is_test && conditions.len() > 1 {
                return Err(Stop::Refused(COUNTED_TWICE, leaf));
            }
            for condition in conditions {
                planned.push(cx.expr(Expr::Element {
                    tuple: &tuple,
                    literal,
                    condition: &condition,
                })?);
            }
        }
        Ok(cx.with_operands(leaf, &planned))
    }

    /// Lists whose disjunction stands for the condition of `element`.
    #[expect(
        clippy::too_many_arguments,
        reason = "each is one fact about the place of the element"
    )]
    fn conditions(
        &mut self,
        cx: &mut Context,
        enclosing: &Enclosing<'_>,
        element: ExprId,
        turn: usize,
        (role, cycle): (Role, Cycle),
        is_single: bool,
        price: &mut Price,
    ) -> Outcome<Vec<Items>> {
        let mut items: Items = cx.get(element).operands().collect();
        let literal = (!matches!(cx.get(element), Expr::Element { literal: None, .. }))
            .then(|| items.remove(0));
        let given = enclosing.visible_in(cx, element)?;
        let mut context = self.context(cx, enclosing, &given, turn)?;
        let mut kept: SmallSet<_> =
            given.into_iter().chain(cx.variables_in(cx.get(element).terms())).collect();
        kept.extend(free_in_all(cx, literal)?.iter());
        // In a body the literal is matched like any other, and so may guard.
        context.extend(literal.filter(|_| role == Role::Element));
        let kept: Variables = kept.iter().collect();
        let place = Place {
            role,
            used_outside: &kept,
            outer: &context,
            guard: &[],
            cycle,
            outer_cycle: enclosing.place.cycle,
            is_single,
        };
        let planned =
            self.conjunction(cx, Conjunction { items, conclusions: SmallVec::new() }, place)?;
        price.add(&planned.price);
        Ok(planned.branches.into_iter().map(|branch| branch.items).collect())
    }
}
