//! How the truth of an aggregate changes as more of its conditions hold.

use crate::{AggregateFunction, Context, Expr, ExprId, Relation};

/// How the truth of an aggregate can change as more of its conditions hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Monotonicity {
    /// From false to true only, as with `#count{…} > 2`.
    Monotone,
    /// From true to false only, as with `#count{…} < 2`. Such an aggregate is a negation.
    Antimonotone,
    /// From false to true to false, as with `#count{…} = 2`.
    Convex,
    /// In any way, as with `!=`, or a `#sum` whose weights may be negative.
    Unknown,
}

impl Monotonicity {
    /// That of `aggregate`. Anything else, a negated aggregate too, is [unknown](Self::Unknown).
    pub fn of(cx: &Context, aggregate: ExprId) -> Self {
        let Expr::Aggregate { left, function, elements, right } = cx.get(aggregate) else {
            return Self::Unknown;
        };
        let is_natural = |&element: &ExprId| {
            let weight = cx.get(element).terms().next().and_then(|it| cx.get(it).as_number());
            weight.is_some_and(|weight| weight >= 0)
        };
        let (mut lower, mut upper) = (false, false);
        for (relation, is_left) in
            left.map(|it| (it.0, true)).into_iter().chain(right.map(|it| (it.0, false)))
        {
            match relation {
                Relation::NotEqual => return Self::Unknown,
                Relation::Equal => (lower, upper) = (true, true),
                _ if matches!(relation, Relation::Less | Relation::LessEqual) == is_left => {
                    lower = true
                }
                _ => upper = true,
            }
        }
        match function {
            AggregateFunction::Sum if !elements.iter().all(is_natural) => Self::Unknown,
            _ if lower && upper => Self::Convex,
            _ if upper == (function == AggregateFunction::Min) => Self::Monotone,
            _ => Self::Antimonotone,
        }
    }
}
