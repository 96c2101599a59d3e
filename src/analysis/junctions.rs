//! The operands of nested `∧` and `∨`.

use super::Formulas;
use crate::small_map::SmallSet;
use crate::{Context, Expr, ExprId};

/// The conjuncts of `formulas`, through nested `∧`: each once, in the order of the text, and without `⊤`.
pub fn conjuncts(cx: &Context, formulas: &[ExprId]) -> impl Iterator<Item = ExprId> + use<> {
    operands(cx, formulas, true).into_iter()
}

/// The disjuncts of `formulas`, through nested `∨`: each once, in the order of the text, and without `⊥`.
pub fn disjuncts(cx: &Context, formulas: &[ExprId]) -> impl Iterator<Item = ExprId> + use<> {
    operands(cx, formulas, false).into_iter()
}

/// Whether `formula` is a `∧`, a `∨` or an `∃`: what a body can open or distribute.
#[inline]
pub fn is_branching(cx: &Context, formula: ExprId) -> bool {
    !cx.is_literal(formula)
        && matches!(cx.get(formula), Expr::And(_) | Expr::Or(_) | Expr::Exists(..))
}

fn operands(cx: &Context, roots: &[ExprId], of_and: bool) -> Formulas {
    let neutral = if of_and { cx.top() } else { cx.bottom() };
    // Mostly there is nothing to open.
    let stays = |at: usize| {
        cx.is_literal(roots[at]) && roots[at] != neutral && !roots[..at].contains(&roots[at])
    };
    if roots.len() <= 4 && (0..roots.len()).all(stays) {
        return Formulas::from_slice(roots);
    }
    let (mut found, mut seen) = (Formulas::new(), SmallSet::default());
    let (mut siblings, mut outer) = (roots.iter(), smallvec::SmallVec::<[_; 4]>::new());
    loop {
        let Some(&formula) = siblings.next() else {
            let Some(later) = outer.pop() else { return found };
            siblings = later;
            continue;
        };
        if formula == neutral || !seen.insert(formula) {
            continue;
        }
        match ((!cx.is_literal(formula)).then(|| cx.get(formula)), of_and) {
            (Some(Expr::And(inner)), true) | (Some(Expr::Or(inner)), false) => {
                outer.push(std::mem::replace(&mut siblings, inner.iter()));
            }
            _ => found.push(formula),
        }
    }
}
