//! Quantifiers, arrows and aggregates, in a conjunction that has no `∨` left.
//!
//! A body can hold conditions. A condition holds only literals, so there all of these get labels.

use smallvec::smallvec;

use super::binder::{has_total_terms, projected};
use super::bindings::Bindings;
use super::conjunction::{SHORT, Setting, Visitor};
use super::job::{Items, Job, NESTED_PREMISE, Outcome, Stop, Strategy};
use super::label::{conjuncts, disjuncts};
use super::terms::{Variables, free, has_anonymous, variables_in};
use crate::{AggregateFunction, Expr, ExprId, Features, Relation, Term, TermId};

const MISPLACED: [&str; 2] = [
    "this cannot stand here: its elements or its kind do not fit the place",
    "in a body an element is `tuple : condition`, and in a head it is `tuple : literal : condition`",
];
const COUNTED_TWICE: [&str; 2] = [
    "between bare braces, a comparison or a constant with this condition would be counted once for each disjunct",
    "write `#count{ … }` with a tuple",
];

/// A premise is copied for each conjunct of its conclusion if it is no larger, and at most this often.
const LARGEST_COPIED_PREMISE: usize = 12;
const MOST_COPIES: usize = 8;
const MOST_PREMISES_MOVED: usize = 16;

/// Where a condition stands, and what it may use of the conjunction around it.
pub(super) struct Outside {
    pub(super) given: Variables,
    pub(super) context: Items,
    pub(super) is_classical: bool,
}

impl Outside {
    pub(super) fn setting<'s>(&'s self, kept: &'s [TermId], is_premise: bool) -> Setting<'s> {
        Setting {
            kept,
            given: &self.given,
            context: &self.context,
            weight: 1,
            has_conditions: true,
            is_classical: self.is_classical,
            is_premise,
        }
    }
}

impl<'a> Job<'a> {
    pub(super) fn outside(
        &mut self,
        formula: ExprId,
        around: &Bindings,
        is_classical: bool,
    ) -> Outcome<Outside> {
        // An aggregate may bind the variables of its bounds, and must not come to guard itself.
        let inner: Items = match self.cx.get(formula) {
            Expr::Aggregate { elements, .. } => elements.into(),
            _ => smallvec![formula],
        };
        let inner = self.cx.and(inner);
        let given = free(self.cx, inner)?;
        Ok(Outside {
            context: self.guard(around, &given)?.into_iter().collect(),
            given,
            is_classical,
        })
    }

    /// Appends what clingo's bodies have for `item`.
    pub(super) fn body_literals(
        &mut self,
        item: ExprId,
        around: &Bindings,
        is_classical: bool,
        body: &mut Items,
    ) -> Outcome {
        if self.cx.is_literal(item) {
            body.push(item);
            return Ok(());
        }
        let (negations, core) = self.cx.peel(item);
        if let Expr::Exists(..) = self.cx.get(core) {
            return self.negated_existential(negations, core, around, body);
        }
        let outside = self.outside(core, around, is_classical || negations > 0)?;
        match self.cx.get(core) {
            Expr::Forall(..) | Expr::Implies(..) => {
                self.conditional_literals(core, &outside, body)?
            }
            _ => {
                let flat = self.with_flat_elements(core, &outside, false)?;
                body.push(self.cx.negate_times(negations, flat));
            }
        }
        Ok(())
    }

    /// A guarded label under `¬` could make a stratified program unstratified, so there is none.
    fn negated_existential(
        &mut self,
        negations: u8,
        exists: ExprId,
        around: &Bindings,
        body: &mut Items,
    ) -> Outcome {
        let arguments = free(self.cx, exists)?;
        if self.guards_needed(&disjuncts(self.cx, exists), &arguments)? == 0 {
            body.push(self.literal_for(self.cx.negate_times(negations, exists), around, true)?);
            return Ok(());
        }
        let (outside, one, mut elements) =
            (self.outside(exists, around, true)?, self.cx.term(Term::Number(1))?, Items::new());
        let inner: Items = self.cx.get(exists).operands().collect();
        self.conditions(&inner, outside.setting(&[], false), &mut |job, condition, _| {
            elements.push(job.cx.expr(match negations {
                1 => Expr::Conditional(job.cx.bottom(), condition),
                _ => Expr::Element { tuple: std::slice::from_ref(&one), literal: None, condition },
            })?);
            Ok(())
        })?;
        if negations == 1 {
            body.extend(elements);
        } else {
            let left = Some((Relation::LessEqual, one));
            let some = self.cx.expr(Expr::Aggregate {
                left,
                function: AggregateFunction::Count,
                elements: &elements,
                right: None,
            })?;
            body.push(self.cx.negate_times(2, some));
        }
        Ok(())
    }

    /// One literal that is equivalent to `formula` wherever the conjunction `around` it holds.
    fn literal_for(
        &mut self,
        formula: ExprId,
        around: &Bindings,
        is_classical: bool,
    ) -> Outcome<ExprId> {
        if self.cx.is_literal(formula) {
            return Ok(formula);
        }
        let ((negations, core), arguments) = (self.cx.peel(formula), free(self.cx, formula)?);
        if !matches!(self.cx.get(core), Expr::Exists(..)) {
            return self.label(&disjuncts(self.cx, formula), &arguments, around, is_classical);
        }
        let atom = match projected(self.cx, core)? {
            Some(atom) => atom,
            None => self.label(
                &disjuncts(self.cx, core),
                &arguments,
                around,
                is_classical || negations > 0,
            )?,
        };
        Ok(self.cx.negate_times(negations, atom))
    }

    /// Gives `visit` safe lists of literals whose disjunction stands for the condition `items`.
    pub(super) fn conditions(
        &mut self,
        items: &[ExprId],
        setting: Setting<'_>,
        visit: Visitor<'_, 'a>,
    ) -> Outcome {
        self.branches(items, setting, &mut |job, items, bindings| {
            let (mut literals, top) = (Items::new(), job.cx.top());
            for &item in items.iter().filter(|&&item| item != top) {
                // The truth of these does not depend on the world, so a label is safe even in a premise.
                let is_fixed =
                    job.cx.peel(item).0 > 0 || matches!(job.cx.get(item), Expr::TheoryAtom { .. });
                let needs_both_ways = setting.is_premise
                    && !setting.is_classical
                    && !is_fixed
                    && !job.cx.is_literal(item);
                literals.push(match needs_both_ways {
                    false => job.assigning_literal_for(item, bindings, setting.is_classical)?,
                    true if job.cx.is_ground(item) => job.define_both_ways(item, item, &[])?,
                    true => return Err(Stop::Refused(NESTED_PREMISE, item)),
                });
            }
            visit(job, &literals, bindings)
        })
    }

    /// As [`Self::literal_for`], but an aggregate that binds a variable is not guarded by itself.
    fn assigning_literal_for(
        &mut self,
        item: ExprId,
        around: &Bindings,
        is_classical: bool,
    ) -> Outcome<ExprId> {
        if self.cx.is_literal(item) || !matches!(self.cx.get(item), Expr::Aggregate { .. }) {
            return self.literal_for(item, around, is_classical);
        }
        let needs = self.memory.binders.leaf(self.cx, item)?.needs.clone();
        let (guard, arguments) = (self.guard(around, &needs)?, free(self.cx, item)?);
        let body = self.cx.and(guard.into_iter().chain([item]));
        self.define(&[body], &arguments, is_classical)
    }

    /// `∀Y (A → B)` as `B : A`.
    fn conditional_literals(
        &mut self,
        formula: ExprId,
        outside: &Outside,
        body: &mut Items,
    ) -> Outcome {
        let (mut pending, mut copies) = (vec![(Items::new(), formula)], 0);
        while let Some((mut premise, conclusion)) = pending.pop() {
            let conclusion = self.move_to_premise(&mut premise, conclusion);
            let size: usize = premise.iter().map(|&item| self.cx.tree_size(item) as usize).sum();
            if let Expr::And(parts) = self.cx.get(conclusion)
                && (self.strategy == Strategy::Distribute
                    || (size <= LARGEST_COPIED_PREMISE && copies + parts.len() <= MOST_COPIES))
            {
                copies += parts.len();
                pending.extend(parts.iter().rev().map(|&part| (premise.clone(), part)));
                self.spend(1, size + 1)?;
            } else if outside.is_classical
                || !self.split_arrow_in_premise(&premise, conclusion, &mut pending)?
            {
                self.conditional_literal(&premise, conclusion, outside, body)?;
            }
        }
        Ok(())
    }

    /// Moves out of `conclusion` its own premises, and the comparisons among its disjuncts.
    fn move_to_premise(&mut self, premise: &mut Items, mut conclusion: ExprId) -> ExprId {
        for _ in 0..MOST_PREMISES_MOVED {
            conclusion = match self.cx.get(conclusion) {
                Expr::Forall(_, inner) => inner,
                Expr::Implies(more, inner) => {
                    premise.push(more);
                    inner
                }
                _ => break,
            };
        }
        let Expr::Or(operands) = self.cx.get(conclusion) else { return conclusion };
        let cx = &*self.cx;
        // A term with no value makes a conclusion false, but would make the implication true.
        let is_test = |&operand: &ExprId| {
            matches!(cx.get(cx.peel(operand).1), Expr::Comparison(..))
                && has_total_terms(cx, operand)
        };
        let (tests, rest): (Items, Items) = operands.iter().copied().partition(is_test);
        premise.extend(tests.iter().map(|&test| cx.negate(test)));
        self.cx.or(rest)
    }

    /// In here-and-there, `(F → G) → K` is `(¬F → K) ∧ (G → K) ∧ (K ∨ F ∨ ¬G)`.
    fn split_arrow_in_premise(
        &mut self,
        premise: &[ExprId],
        conclusion: ExprId,
        pending: &mut Vec<(Items, ExprId)>,
    ) -> Outcome<bool> {
        let items = conjuncts(self.cx, premise, |_| true);
        for (position, &item) in items.iter().enumerate() {
            let cases: Vec<_> = match self.cx.get(item) {
                Expr::Implies(f, g) => {
                    let (not_f, not_g) = (
                        self.memory.inward.negated(self.cx, f)?,
                        self.memory.inward.negated(self.cx, g)?,
                    );
                    vec![
                        (not_f, conclusion),
                        (g, conclusion),
                        (self.cx.top(), self.cx.or([conclusion, f, not_g])),
                    ]
                }
                Expr::Or(_) => match self.cx.features(item).has_any(Features::IMPLIES) {
                    true => disjuncts(self.cx, item)
                        .into_iter()
                        .map(|disjunct| (disjunct, conclusion))
                        .collect(),
                    false => continue,
                },
                _ => continue,
            };
            self.spend(cases.len(), items.len() + self.cx.tree_size(conclusion) as usize)?;
            for (instead, conclusion) in cases.into_iter().rev() {
                let mut premise = items.clone();
                premise[position] = instead;
                pending.push((premise, conclusion));
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn conditional_literal(
        &mut self,
        premise: &[ExprId],
        conclusion: ExprId,
        outside: &Outside,
        body: &mut Items,
    ) -> Outcome {
        let mut kept = free(self.cx, conclusion)?;
        if self.cx.is_literal(conclusion) {
            kept.extend(self.memory.binders.leaf(self.cx, conclusion)?.needs.iter().copied());
        }
        self.conditions(premise, outside.setting(&kept, true), &mut |job, condition, bindings| {
            let literal = job.literal_for(conclusion, bindings, outside.is_classical)?;
            body.push(job.cx.expr(Expr::Conditional(literal, condition))?);
            Ok(())
        })
    }

    /// An aggregate or a theory atom with one element for each disjunct of each condition.
    pub(super) fn with_flat_elements(
        &mut self,
        leaf: ExprId,
        outside: &Outside,
        is_head: bool,
    ) -> Outcome<ExprId> {
        let (function, elements): (_, Items) = match self.cx.get(leaf) {
            Expr::Aggregate { function, elements, .. } => (Some(function), elements.into()),
            Expr::TheoryAtom { elements, .. } => (None, elements.into()),
            _ => return Err(Stop::Refused(MISPLACED, leaf)),
        };
        let mut flat = Items::new();
        for element in elements {
            let (tuple, mut literal, mut condition) =
                self.parts_of(element).ok_or(Stop::Refused(MISPLACED, leaf))?;
            let is_braces = function == Some(AggregateFunction::Braces);
            if is_head && function.is_some() && literal.is_none() && condition.len() == 1 {
                literal = condition.pop();
            }
            if literal.is_some() != (is_braces || (is_head && function.is_some()))
                || literal.is_some_and(|literal| !self.cx.is_literal(literal))
                || (is_braces && !tuple.is_empty())
            {
                return Err(Stop::Refused(MISPLACED, leaf));
            }
            let core = literal.map(|literal| self.cx.peel(literal).1);
            let own = core.into_iter().flat_map(|core| self.cx.get(core).terms());
            // In a body the literal is matched like any other, so it may bind, and hold `_`.
            let own = own.filter(|&term| is_head || !has_anonymous(self.cx, term));
            let mut kept: Variables =
                variables_in(self.cx, tuple.iter().copied().chain(own)).collect();
            kept.extend(
                literal.map(|literal| free(self.cx, literal)).transpose()?.into_iter().flatten(),
            );
            let context: Items = literal
                .filter(|_| !is_head)
                .into_iter()
                .chain(outside.context.iter().copied())
                .collect();
            let mut setting = Setting { context: &context, ..outside.setting(&kept, !is_head) };
            let is_test = core
                .is_some_and(|core| !matches!(self.cx.get(core), Expr::Atom(_) | Expr::Pattern(_)));
            if function.is_none() || (is_braces && is_test) {
                // What repeated elements mean is up to the theory, or they count twice.
                (setting.weight, setting.is_classical) =
                    (SHORT + 1, setting.is_classical || function.is_none());
            }
            let before = flat.len();
            self.conditions(&condition, setting, &mut |job, condition, _| {
                flat.push(job.cx.expr(Expr::Element { tuple: &tuple, literal, condition })?);
                Ok(())
            })?;
            if is_braces && is_test && flat.len() > before + 1 {
                return Err(Stop::Refused(COUNTED_TWICE, leaf));
            }
        }
        Ok(self.cx.with_operands(leaf, &flat))
    }

    /// The tuple, the literal and the condition of an element, under the quantifier for its variables.
    pub(super) fn parts_of(&self, element: ExprId) -> Option<(Vec<TermId>, Option<ExprId>, Items)> {
        let element =
            if let Expr::Exists(_, inner) = self.cx.get(element) { inner } else { element };
        let Expr::Element { tuple, literal, condition } = self.cx.get(element) else { return None };
        Some((tuple.to_vec(), literal, condition.into()))
    }
}
