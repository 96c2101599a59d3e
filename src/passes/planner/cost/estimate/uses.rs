//! How many places one label would serve.

use hashbrown::HashMap;

use crate::passes::planner::search::SMALL;
use crate::passes::variables::Items;
use crate::passes::variables::formulas::free;
use crate::{Context, Expr, ExprId, Features, IrError, Predicate, RuleId};

/// How often each `∃` that is repeated occurs, by the label that it would get.
#[derive(Default)]
pub(super) struct Uses(HashMap<Predicate, f32>);

impl Uses {
    pub(super) fn count(cx: &mut Context, rules: &[RuleId]) -> Result<Self, IrError> {
        let (mut pending, mut quantified) = (Items::new(), Items::new());
        for &rule in rules {
            pending.extend(cx.get(rule).exprs().filter(|&it| cx.tree_size(it) <= SMALL));
            while let Some(formula) = pending.pop() {
                if cx.features(formula).has_any(Features::SCOPE) {
                    pending.extend(cx.get(formula).operands());
                    quantified
                        .extend(matches!(cx.get(formula), Expr::Exists(..)).then_some(formula));
                }
            }
        }
        let mut counts = HashMap::<_, f32>::new();
        for &formula in quantified.iter().filter(|_| quantified.len() > 1) {
            if let Some(label) = label_of(cx, formula)? {
                *counts.entry(label).or_default() += 1.0;
            }
        }
        counts.retain(|_, count| *count > 1.0);
        Ok(Self(counts))
    }

    /// How many places a label for `formula` would serve, if it has no guard.
    pub(super) fn of(&self, cx: &mut Context, formula: ExprId) -> Result<f32, IrError> {
        let is_counted = !self.0.is_empty() && matches!(cx.get(formula), Expr::Exists(..));
        let label = if is_counted { label_of(cx, formula)? } else { None };
        Ok(label.and_then(|label| self.0.get(&label).copied()).unwrap_or(1.0))
    }
}

fn label_of(cx: &mut Context, formula: ExprId) -> Result<Option<Predicate>, IrError> {
    let arguments = free(cx, formula)?;
    let label = cx.label_over(formula, &arguments, None)?;
    Ok(cx.atoms_of(label).next().map(|atom| atom.predicate))
}
