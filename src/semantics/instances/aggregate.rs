//! A ground aggregate as a formula, after Ferraris: for each set I of tuples that does not satisfy it,
//! if all of I hold then some other tuple does.

use std::collections::BTreeMap;

use super::junction::junction;
use super::values::{Outcome, holds, order};
use crate::ir::{AggregateFunction, Context, ExprId, Relation, Term, TermId};
use crate::semantics::SemanticsError;

/// The formula has a conjunct for up to every subset of this many tuples.
const MOST_OPEN_TUPLES: usize = 10;

const MOST_RUNGS: usize = 1 << 16;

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
        let fails = |cx: &Context, value| {
            left.is_some_and(|(relation, bound)| !holds(cx, bound, relation, value))
                || right.is_some_and(|(relation, bound)| !holds(cx, value, relation, bound))
        };
        if open.len() > MOST_OPEN_TUPLES {
            return self.ladder(cx, fails);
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
            if fails(cx, value) {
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

    /// About how many steps [`Self::formula`] takes.
    pub(super) fn work(&self) -> usize {
        let count = self.tuples.len();
        if count > MOST_OPEN_TUPLES { count * count } else { 1 << count }
    }

    /// The same in polynomial size, if more tuples only ever move the value one way. The sets with one value then
    /// share a conjunct: if that value is reached, then it is passed.
    fn ladder(
        &self,
        cx: &mut Context,
        fails: impl Fn(&Context, TermId) -> bool,
    ) -> Outcome<ExprId> {
        let numbers = self.tuples.iter().filter_map(|tuple| cx.get(tuple.0?).as_number());
        let has = |sign| {
            self.function == AggregateFunction::Sum && numbers.clone().any(|it| it.signum() == sign)
        };
        let is_falling = self.function == AggregateFunction::Min || has(-1);
        if is_falling && has(1) {
            return Err(SemanticsError::TooManyInstances);
        }
        // For each value, when some of the tuples that hold would give it.
        let mut reached = BTreeMap::from([(self.value(cx, Vec::new())?, cx.top())]);
        for &(weight, holds) in &self.tuples {
            if reached.len() * self.tuples.len() > MOST_RUNGS {
                return Err(SemanticsError::TooManyInstances);
            }
            for (value, when) in reached.clone() {
                let next = match (self.function, cx.get(value).as_number()) {
                    (AggregateFunction::Braces | AggregateFunction::Count, Some(count)) => {
                        cx.number(count + 1)?
                    }
                    _ => self.value(cx, vec![Some(value), weight])?,
                };
                let ways = [junction(cx, true, vec![when, holds])]
                    .into_iter()
                    .chain(reached.get(&next).copied());
                reached.insert(next, junction(cx, false, ways.collect()));
            }
        }
        let mut rungs = Vec::from_iter(reached);
        rungs.sort_by(|one, other| order(cx, one.0, other.0));
        if !is_falling {
            rungs.reverse();
        }
        let (mut passed, mut conjuncts) = (cx.bottom(), Vec::new());
        for (value, when) in rungs {
            let at_least = junction(cx, false, vec![when, passed]);
            conjuncts.extend(fails(cx, value).then(|| cx.implies(at_least, passed)));
            passed = at_least;
        }
        Ok(cx.and(conjuncts))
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
