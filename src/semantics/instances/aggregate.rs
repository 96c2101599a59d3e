//! A ground aggregate as a formula, after Ferraris: for each set I of tuples that does not satisfy it,
//! if all of I hold then some other tuple does.

use super::values::{Outcome, holds, order};
use crate::ir::{AggregateFunction, Context, ExprId, Relation, Term, TermId};
use crate::semantics::SemanticsError;

/// The formula has a conjunct for up to every subset of this many tuples.
const MOST_OPEN_TUPLES: usize = 10;

pub(super) struct GroundAggregate {
    pub(super) function: AggregateFunction,
    /// The first term of each distinct tuple, and the formula under which the tuple is in the set.
    pub(super) tuples: Vec<(Option<TermId>, ExprId)>,
}

type Bound = Option<(Relation, TermId)>;

impl GroundAggregate {
    pub(super) fn formula(&self, cx: &mut Context, left: Bound, right: Bound) -> Outcome<ExprId> {
        let (certain, open): (Vec<_>, Vec<_>) =
            self.tuples.iter().copied().partition(|tuple| tuple.1 == cx.top());
        if open.len() > MOST_OPEN_TUPLES {
            return Err(SemanticsError::TooManyInstances);
        }
        let mut conjuncts = Vec::new();
        for subset in 0..1_usize << open.len() {
            let members = |is_in| {
                open.iter()
                    .enumerate()
                    .filter(move |(bit, _)| (subset >> bit & 1 == 1) == is_in)
                    .map(|(_, tuple)| *tuple)
            };
            let value = self.value(
                cx,
                certain.iter().copied().chain(members(true)).map(|tuple| tuple.0).collect(),
            )?;
            if left.is_some_and(|(relation, bound)| !holds(cx, bound, relation, value))
                || right.is_some_and(|(relation, bound)| !holds(cx, value, relation, bound))
            {
                let (all, some_other) = (
                    cx.and(members(true).map(|tuple| tuple.1)),
                    cx.or(members(false).map(|tuple| tuple.1)),
                );
                conjuncts.push(if all == cx.top() {
                    some_other
                } else {
                    cx.implies(all, some_other)
                });
            }
        }
        Ok(if conjuncts.contains(&cx.bottom()) { cx.bottom() } else { cx.and(conjuncts) })
    }

    fn value(&self, cx: &mut Context, weights: Vec<Option<TermId>>) -> Outcome<TermId> {
        let terms = weights.iter().flatten().copied();
        let numbers = terms.clone().filter_map(|weight| cx.get(weight).as_number());
        let (extreme, otherwise) = match self.function {
            AggregateFunction::Sum => (None, Term::Number(numbers.fold(0, i32::wrapping_add))),
            AggregateFunction::SumPlus => (
                None,
                Term::Number(numbers.filter(|&number| number > 0).fold(0, i32::wrapping_add)),
            ),
            AggregateFunction::Min => {
                (terms.min_by(|&one, &other| order(cx, one, other)), Term::Supremum)
            }
            AggregateFunction::Max => {
                (terms.max_by(|&one, &other| order(cx, one, other)), Term::Infimum)
            }
            AggregateFunction::Braces | AggregateFunction::Count => {
                (None, Term::Number(weights.len() as i32))
            }
        };
        Ok(extreme.map_or_else(|| cx.term(otherwise), Ok)?)
    }
}
