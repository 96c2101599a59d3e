//! Puts `∃X` around the smallest subformula of a body that holds every occurrence of X.
//!
//! It changes no meaning. But where each level of a deep formula has variables of its own, the lists of
//! free variables would otherwise take quadratic space.

use hashbrown::HashMap;

use super::formulas::free;
use crate::analysis::global_variables;
use crate::{Context, Expr, ExprId, Features, IrError, TermId};

/// Smaller bodies have nothing to gain, and larger ones are shared and no trees.
const SIZES: std::ops::Range<usize> = 256..1 << 24;

/// A connective on the way to the current leaf.
struct Ancestor {
    expr: ExprId,
    first_leaf: usize,
    /// Where its operands start among those that are done.
    first_operand: usize,
    variables: Vec<TermId>,
}

fn junction(cx: &Context, expr: ExprId) -> Option<&[ExprId]> {
    match cx.get(expr) {
        Expr::And(operands) | Expr::Or(operands) if !cx.is_ground(expr) => Some(operands),
        _ => None,
    }
}

pub(super) fn narrow_scopes(
    cx: &mut Context,
    head: &[ExprId],
    body: &mut [ExprId],
) -> Result<(), IrError> {
    let is_deep = |&item: &ExprId| SIZES.contains(&(cx.tree_size(item) as usize));
    if !body.iter().any(is_deep)
        || body.iter().map(|&item| cx.tree_size(item) as usize).sum::<usize>() >= SIZES.end
    {
        return Ok(());
    }
    // The first and the last leaf in which each variable occurs.
    let mut extent = HashMap::<TermId, (usize, usize)>::new();
    let (mut pending, mut leaves): (Vec<_>, _) =
        (head.iter().chain(&*body).rev().copied().collect(), 0);
    let mut leaves_in_head = 0;
    while let Some(expr) = pending.pop() {
        let is_in_head = leaves < head.len();
        if let Some(operands) = junction(cx, expr).filter(|_| !is_in_head) {
            pending.extend(operands.iter().rev());
            continue;
        }
        cx.free_variables(expr)?
            .iter()
            .for_each(|&variable| extent.entry(variable).or_insert((leaves, leaves)).1 = leaves);
        leaves += 1;
        leaves_in_head += usize::from(is_in_head);
    }
    // A local variable has its scope already.
    let all = [head, body].concat();
    if all.iter().any(|&item| cx.features(item).has_any(Features::CONDITION)) {
        let global: hashbrown::HashSet<_> = global_variables(cx, &all)?.into_iter().collect();
        extent.iter_mut().filter(|it| !global.contains(it.0)).for_each(|it| it.1.1 = usize::MAX);
    }
    let mut leaf = leaves_in_head;
    body.iter_mut()
        .try_for_each(|item| narrow(cx, *item, &extent, &mut leaf).map(|narrowed| *item = narrowed))
}

fn narrow(
    cx: &mut Context,
    root: ExprId,
    extent: &HashMap<TermId, (usize, usize)>,
    leaf: &mut usize,
) -> Result<ExprId, IrError> {
    let (mut ancestors, mut done, mut expr) = (Vec::<Ancestor>::new(), Vec::new(), root);
    loop {
        while let Some(operands) = junction(cx, expr) {
            ancestors.push(Ancestor {
                expr,
                first_leaf: *leaf,
                first_operand: done.len(),
                variables: Vec::new(),
            });
            expr = operands[0];
        }
        for variable in free(cx, expr)?.into_iter().filter(|variable| extent[variable].1 == *leaf) {
            let around =
                ancestors.partition_point(|ancestor| ancestor.first_leaf <= extent[&variable].0);
            ancestors[..around]
                .iter_mut()
                .rev()
                .take(1)
                .for_each(|innermost| innermost.variables.push(variable));
        }
        *leaf += 1;
        done.push(expr);
        loop {
            let Some(parent) = ancestors.last() else { return Ok(done[0]) };
            if let Some(&next) = junction(cx, parent.expr)
                .and_then(|operands| operands.get(done.len() - parent.first_operand))
            {
                expr = next;
                break;
            }
            let rebuilt = cx.with_operands(parent.expr, &done.split_off(parent.first_operand));
            done.push(cx.expr(Expr::Exists(&parent.variables, rebuilt))?);
            ancestors.pop();
        }
    }
}
