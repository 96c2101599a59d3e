//! clingo also binds a variable that has an integer bound on both sides, as in `0 < X, X+Y < 4, 0 < Y`.
//! If the bounds contradict each other, it binds every variable that they name, to no value.

use hashbrown::{HashMap, HashSet};

use super::leaf::holding_links;
use super::terms::is_constant;
use crate::{Context, Expr, ExprId, Operator, Relation, Term, TermId};

/// Known bounds are tightened this often. A cycle such as `X < Y, Y < X` could go on for long.
const MOST_TIGHTENINGS: usize = 8;

/// An integer, or `None` for one that a `#const` or an operation gives.
type Number = Option<i128>;

/// `c₁·X₁ + … + cₙ·Xₙ + constant ≥ 0`.
struct Inequality {
    summands: Vec<(TermId, i128)>,
    constant: Number,
}

/// The lower bound of a variable is under `true`, and its upper bound under `false`.
type Bounds = HashMap<(TermId, bool), Number>;

/// The variables that `comparisons` bound on both sides.
///
/// A name may stand for an integer or not, so it is a bound only if one `trusts_names`. So is a contradiction.
pub(super) fn bounded_variables(
    cx: &Context,
    comparisons: &[ExprId],
    parameters: &[TermId],
    trusts_names: bool,
) -> Vec<TermId> {
    let mut inequalities = inequalities(cx, comparisons, parameters);
    inequalities.retain(|inequality| trusts_names || inequality.constant.is_some());
    let mut named: HashSet<_> = inequalities
        .iter()
        .flat_map(|inequality| &inequality.summands)
        // `X < X` does not name `X`.
        .filter(|summand| summand.1 != 0)
        .map(|summand| summand.0)
        .collect();
    // In the order of the text: that of the ids depends on what was read before.
    let terms = comparisons.iter().flat_map(|&comparison| cx.get(cx.peel(comparison).1).terms());
    let mut variables: Vec<_> = cx.variables_in(terms).filter(|it| named.remove(it)).collect();

    let (mut bounds, mut tightenings) = (Bounds::new(), 0);
    loop {
        let (before, mut has_changed) = (bounds.len(), false);
        for inequality in inequalities.iter().chain(inequalities.iter().rev()) {
            match inequality.propagate(&mut bounds) {
                Some(changes) => has_changed |= changes,
                None => return if trusts_names { variables } else { Vec::new() },
            }
        }
        tightenings += usize::from(bounds.len() == before);
        if !has_changed || tightenings == MOST_TIGHTENINGS {
            variables.retain(|&variable| {
                [true, false].iter().all(|&side| bounds.contains_key(&(variable, side)))
            });
            return variables;
        }
    }
}

impl Inequality {
    /// Whether it gave a new or tighter bound, or `None` if it cannot hold.
    fn propagate(&self, bounds: &mut Bounds) -> Option<bool> {
        let largest = |bounds: &Bounds, &(variable, factor): &(TermId, i128)| {
            bounds
                .get(&(variable, factor < 0))
                .map(|bound| bound.and_then(|bound| bound.checked_mul(factor)))
        };
        let summands = || self.summands.iter().filter(|summand| summand.1 != 0);
        let open = summands().filter(|summand| largest(bounds, summand).is_none()).count();
        let total =
            summands().filter_map(|summand| largest(bounds, summand)).fold(self.constant, add);
        if open == 0 && total.is_some_and(|total| total < 0) {
            return None;
        }
        let mut has_changed = false;
        for summand @ &(variable, factor) in summands() {
            let others = match largest(bounds, summand) {
                None if open == 1 => total,
                Some(own) if open == 0 => add(total, own.and_then(i128::checked_neg)),
                _ => continue,
            };
            let bound = others
                .and_then(|others| others.div_euclid(factor.abs()).checked_mul(-factor.signum()));
            let is_tighter = match (bounds.get(&(variable, factor > 0)), bound) {
                (Some(Some(old)), Some(new)) => {
                    if factor > 0 {
                        new > *old
                    } else {
                        new < *old
                    }
                }
                (old, new) => old.is_none() || new.is_some(),
            };
            if is_tighter {
                bounds.insert((variable, factor > 0), bound);
                has_changed = true;
            }
        }
        Some(has_changed)
    }
}

fn add(left: Number, right: Number) -> Number {
    left?.checked_add(right?)
}

fn inequalities(cx: &Context, comparisons: &[ExprId], parameters: &[TermId]) -> Vec<Inequality> {
    use Relation::{Equal, Greater, GreaterEqual, Less, LessEqual};
    let mut found = Vec::new();
    for &comparison in comparisons {
        let (negations, core) = cx.peel(comparison);
        let Expr::Comparison(mut left, links) = cx.get(core) else { continue };
        for (relation, right) in holding_links(negations, links) {
            let gap = i128::from(matches!(relation, Some(Less | Greater)));
            if let Some(Equal | Greater | GreaterEqual) = relation {
                found.extend(at_least(cx, left, right, gap, parameters));
            }
            if let Some(Equal | Less | LessEqual) = relation {
                found.extend(at_least(cx, right, left, gap, parameters));
            }
            left = right;
        }
    }
    found
}

/// `greater ≥ lesser + gap`, if both are linear.
fn at_least(
    cx: &Context,
    greater: TermId,
    lesser: TermId,
    gap: i128,
    parameters: &[TermId],
) -> Option<Inequality> {
    let is_constant = |term| is_constant(cx, term, parameters);
    let (mut pending, mut sum, mut constant) =
        (vec![(greater, 1_i64), (lesser, -1)], Vec::new(), Some(-gap));
    while let Some((term, factor)) = pending.pop() {
        match cx.get(term) {
            Term::Variable(_) => sum.push((term, i128::from(factor))),
            Term::Number(number) => {
                constant = add(constant, Some(i128::from(number) * i128::from(factor)))
            }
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
            Term::Function(_, [])
            | Term::NegatedFunction(_, [])
            | Term::Operation(..)
            | Term::Pool(_)
                if is_constant(term) =>
            {
                constant = None
            }
            Term::Operation(Operator::Multiply, &[left, right]) => {
                let (linear, by) =
                    [(left, right), (right, left)].into_iter().find(|&(_, by)| is_constant(by))?;
                // An unknown factor is taken to be positive.
                let by = cx.get(by).as_number();
                constant = constant.filter(|_| by.is_some());
                pending.push((linear, factor.checked_mul(by.unwrap_or(1).into())?));
            }
            _ => return None,
        }
    }
    sum.sort_by_key(|summand| summand.0);
    let summands = sum
        .chunk_by(|one, next| one.0 == next.0)
        .map(|same| (same[0].0, same.iter().map(|summand| summand.1).sum()));
    Some(Inequality { summands: summands.collect(), constant })
}
