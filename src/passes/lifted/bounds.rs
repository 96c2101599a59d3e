//! clingo also binds a variable that has an integer bound on both sides, as in `0 < X, X+Y < 4, 0 < Y`.

use hashbrown::HashSet;

use super::binder::holding_links;
use super::terms::is_constant;
use crate::{Context, Expr, ExprId, Operator, Relation, Term, TermId};

/// `c₁·X₁ + … + cₙ·Xₙ ≥ some constant`, as its variables, each with whether its `c` is positive.
type Inequality = Vec<(TermId, bool)>;

/// The variables that `comparisons` bound on both sides.
pub(super) fn bounded_variables(
    cx: &Context,
    comparisons: &[ExprId],
    parameters: &[TermId],
) -> Vec<TermId> {
    let mut inequalities: Vec<Inequality> = Vec::new();
    for &comparison in comparisons {
        let (negations, core) = cx.peel(comparison);
        let Expr::Comparison(mut left, links) = cx.get(core) else { continue };
        for (relation, right) in holding_links(negations, links) {
            use Relation::{Equal, Greater, GreaterEqual, Less, LessEqual};
            if let Some(Equal | Greater | GreaterEqual) = relation {
                inequalities.extend(at_least(cx, left, right, parameters));
            }
            if let Some(Equal | Less | LessEqual) = relation {
                inequalities.extend(at_least(cx, right, left, parameters));
            }
            left = right;
        }
    }

    // A variable and `true` stand for its lower bound, and with `false` for its upper.
    let (mut known, mut bounded, mut before) = (HashSet::new(), Vec::new(), None);
    while before.replace(known.len()) != Some(known.len()) {
        for inequality in inequalities.iter().chain(inequalities.iter().rev()) {
            let open: Vec<_> = inequality
                .iter()
                .filter(|&&(variable, sign)| !known.contains(&(variable, !sign)))
                .take(2)
                .collect();
            for bound in inequality.iter().filter(|bound| open.iter().all(|open| open == bound)) {
                if known.insert(*bound) && known.contains(&(bound.0, !bound.1)) {
                    bounded.push(bound.0);
                }
            }
        }
    }
    bounded
}

/// `greater ≥ lesser`, if both are linear.
fn at_least(
    cx: &Context,
    greater: TermId,
    lesser: TermId,
    parameters: &[TermId],
) -> Option<Inequality> {
    let is_constant = |term| is_constant(cx, term, parameters);
    let (mut pending, mut sum) = (vec![(greater, 1_i64), (lesser, -1)], Vec::new());
    while let Some((term, factor)) = pending.pop() {
        match cx.get(term) {
            Term::Variable(_) => sum.push((term, factor)),
            Term::Operation(Operator::Add, &[left, right]) => {
                pending.extend([(left, factor), (right, factor)])
            }
            Term::Operation(Operator::Subtract, &[left, right]) => {
                pending.extend([(left, factor), (right, factor.checked_neg()?)])
            }
            Term::Operation(Operator::Minus, &[operand]) => {
                pending.push((operand, factor.checked_neg()?))
            }
            Term::Operation(Operator::Interval, &[low, high]) => {
                pending.push((if factor > 0 { high } else { low }, factor))
            }
            Term::Number(_)
            | Term::Function(_, [])
            | Term::NegatedFunction(_, [])
            | Term::Operation(..)
            | Term::Pool(_)
                if is_constant(term) => {}
            Term::Operation(Operator::Multiply, &[left, right]) => {
                let (linear, by) =
                    [(left, right), (right, left)].into_iter().find(|&(_, by)| is_constant(by))?;
                // The value of a `#const` is not known here, and its sign matters only beside others.
                pending.push((
                    linear,
                    factor.checked_mul(cx.get(by).as_number().unwrap_or(1).into())?,
                ));
            }
            _ => return None,
        }
    }
    sum.sort_by_key(|summand| summand.0);
    let summands = sum.chunk_by(|one, next| one.0 == next.0);
    let totals = summands
        .map(|same| (same[0].0, same.iter().map(|summand| i128::from(summand.1)).sum::<i128>()));
    Some(
        totals
            .filter(|total| total.1 != 0)
            .map(|(variable, total)| (variable, total > 0))
            .collect(),
    )
}
