//! The rows of [`Positive`](super::Positive) for aggregates.

use smallvec::smallvec;

use super::{Condition, Scope, Tests};
use crate::analysis::Monotonicity;
use crate::passes::variables::formulas::{aggregate, opposite_bounds, outer_variables};
use crate::passes::variables::values::Named;
use crate::passes::variables::{Items, Variables};
use crate::{AggregateFunction, Context, Expr, ExprId, IrError, Operator, Relation, Term, TermId};

/// Tests in a condition with more nodes than this are not distributed.
const LARGEST_DISTRIBUTED: u32 = 24;

/// Counting twice copies the tests, which would be exponential for counts inside counts.
const LARGEST_COUNTED_TWICE: u32 = 512;

/// An element, with its condition split.
struct Element {
    tuple: Variables,
    literal: Option<ExprId>,
    condition: Condition,
    /// The variables in scope in its condition.
    scope: Scope,
}

impl Tests<'_> {
    /// C(`test`). For an aggregate whose bounds may have no value, that is a `∀` over their values.
    pub(super) fn complement(&mut self, cx: &mut Context, test: ExprId) -> Result<ExprId, IrError> {
        let Some(Named { variables, equations, literal }) = self.with_named_bounds(cx, test)?
        else {
            return self.normaliser.complement(cx, test);
        };
        let premise = cx.and(equations);
        let implication = cx.implies(premise, cx.negate(literal));
        cx.expr(Expr::Forall(&variables, implication))
    }

    /// `formula` over new variables, if it is an aggregate with a bound that may have no value, or several.
    fn with_named_bounds(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
    ) -> Result<Option<Named>, IrError> {
        if !matches!(cx.get(cx.peel(formula).1), Expr::Aggregate { .. }) {
            return Ok(None);
        }
        let named = self.normaliser.values.named(cx, formula, &mut self.names)?.pop();
        Ok(named.filter(|named| !named.variables.is_empty()))
    }

    /// The positive form of an aggregate, which is decided if it is negated.
    pub(super) fn aggregate(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        given: &Scope,
    ) -> Result<ExprId, IrError> {
        let rewritten = match cx.peel(formula) {
            (0, _) => return self.elements(cx, formula, given),
            (1, core) => match self.with_named_bounds(cx, formula)? {
                Some(Named { variables, equations, literal }) => {
                    let all = cx.and(equations.into_iter().chain([literal]));
                    cx.expr(Expr::Exists(&variables, all))?
                }
                None => opposite_bounds(cx, core)?,
            },
            (_, core) => core,
        };
        self.positive(cx, rewritten, given)
    }

    /// `formula` with no tied test in an element, or only where gringo evaluates its label.
    fn elements(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        given: &Scope,
    ) -> Result<ExprId, IrError> {
        let Expr::Aggregate { function, elements, .. } = cx.get(formula) else {
            return Ok(formula);
        };
        let (written, mut elements) = (Items::from_slice(elements), Vec::new());
        for element in written {
            let Expr::Element { tuple, literal, condition } = cx.get(element) else {
                return Ok(formula);
            };
            // Between bare braces the literal binds variables too, and a test would count once for each copy.
            if literal.is_some_and(|it| cx.atoms_of(it).next().is_none()) {
                return Ok(formula);
            }
            let (tuple, items): (Variables, Items) =
                (tuple.into(), literal.iter().chain(condition).copied().collect());
            for condition in self.conditions(cx, &items, given, LARGEST_DISTRIBUTED)? {
                let mut scope = given.clone();
                scope.extend(outer_variables(cx, &condition.untied)?.iter());
                elements.push(Element { tuple: tuple.clone(), literal, condition, scope });
            }
        }
        let mut rebuilt = Items::new();
        for Element { tuple, literal, condition, scope } in &elements {
            let mut items: Items =
                condition.untied.iter().copied().filter(|&it| Some(it) != *literal).collect();
            for &test in &condition.tied {
                items.push(self.positive(cx, test, scope)?);
            }
            rebuilt.push(cx.expr(Expr::Element { tuple, literal: *literal, condition: &items })?);
        }
        let rebuilt = cx.with_operands(formula, &rebuilt);
        let is_tied = elements.iter().any(|element| !element.condition.tied.is_empty());
        let is_count = matches!(function, AggregateFunction::Count | AggregateFunction::Braces);
        if is_tied
            && is_count
            && cx.tree_size(rebuilt) <= LARGEST_COUNTED_TWICE
            && Monotonicity::of(cx, formula) != Monotonicity::Monotone
            && self.is_decided(cx, formula)?
        {
            return self.two_counts(cx, rebuilt, &elements, given);
        }
        Ok(rebuilt)
    }

    /// Of N candidate tuples exactly K are in, if at least K are in and at least N − K are out. Both are monotone.
    fn two_counts(
        &mut self,
        cx: &mut Context,
        count: ExprId,
        elements: &[Element],
        given: &Scope,
    ) -> Result<ExprId, IrError> {
        let Expr::Aggregate { left, function, elements: inside, right } = cx.get(count) else {
            return Ok(count);
        };
        let inside = Items::from_slice(inside);
        let (all, counted, tuple) =
            (self.names.variable(cx)?, self.names.variable(cx)?, self.names.variable(cx)?);
        let (mut candidates, mut absences) = (Vec::new(), Items::new());
        for element in elements {
            let (mut candidate, own) = (element.condition.untied.clone(), tuple_of(cx, element)?);
            candidate.push(compare(cx, tuple, Relation::Equal, own)?);
            let denied = cx.and(candidate.iter().chain(&element.condition.tied).copied());
            let local: Variables = element.scope.iter().skip(given.entries().len()).collect();
            let absent = cx.implies(denied, cx.bottom());
            absences.push(cx.expr(Expr::Forall(&local, absent))?);
            candidates.push(candidate);
        }
        let mut scope = given.clone();
        scope.insert(tuple);
        let absent = cx.and(absences);
        let absent = self.positive(cx, absent, &scope)?;
        let (mut any, mut outside) = (Items::new(), Items::new());
        for mut condition in candidates {
            any.push(cx.expr(Expr::Element {
                tuple: &[tuple],
                literal: None,
                condition: &condition,
            })?);
            condition.push(absent);
            outside.push(cx.expr(Expr::Element {
                tuple: &[tuple],
                literal: None,
                condition: &condition,
            })?);
        }
        let zero = cx.term(Term::Number(0))?;
        let range = cx.term(Term::Operation(Operator::Interval, &[zero, all]))?;
        let rest = cx.term(Term::Operation(Operator::Subtract, &[all, counted]))?;
        let mut items: Items = smallvec![
            aggregate(cx, all, Relation::Equal, AggregateFunction::Count, &any)?,
            compare(cx, counted, Relation::Equal, range)?,
            aggregate(cx, counted, Relation::LessEqual, function, &inside)?,
            aggregate(cx, rest, Relation::LessEqual, AggregateFunction::Count, &outside)?,
        ];
        items.extend(left.map(|(relation, it)| compare(cx, it, relation, counted)).transpose()?);
        items.extend(right.map(|(relation, it)| compare(cx, counted, relation, it)).transpose()?);
        let items = cx.and(items);
        cx.expr(Expr::Exists(&[all, counted], items))
    }
}

/// One term for what `element` counts: its tuple, or its atom with the number of `not` before it.
fn tuple_of(cx: &mut Context, element: &Element) -> Result<TermId, IrError> {
    let mut terms = element.tuple.clone();
    if let Some((negations, atom)) = element.literal.map(|it| cx.peel(it)) {
        terms.extend(cx.term_of_atom(atom)?);
        terms.push(cx.term(Term::Number(negations.into()))?);
    }
    cx.term(Term::Tuple(&terms))
}

fn compare(
    cx: &mut Context,
    left: TermId,
    relation: Relation,
    right: TermId,
) -> Result<ExprId, IrError> {
    cx.expr(Expr::Comparison(left, &[(relation, right)]))
}
