//! Measuring a program.

use crate::ir::{Context, Expr, IdMap, Program, Rule};

/// How large a [`Program`] is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// The number of rules.
    pub rules: usize,
    /// The number of distinct atoms, labels and atoms with variables included.
    pub atoms: usize,
    /// The number of distinct labels.
    pub labels: usize,
    /// The items in all heads and bodies, plus the operands of each distinct connective above the
    /// HT-literals. For a flat program this is the number of literals.
    pub nodes: usize,
}

impl Context {
    /// The sum of [`Self::tree_size`] over the head and the body.
    pub(crate) fn rule_tree_size(&self, rule: Rule<'_>) -> usize {
        rule.exprs().map(|expr| self.tree_size(expr) as usize).fold(0, usize::saturating_add)
    }
}

impl Program {
    /// Counts rules, atoms and nodes.
    pub fn size(&self, cx: &Context) -> Size {
        let nodes = self.iter().map(|rule| cx.get(rule).exprs().count()).sum();
        let mut size = Size { rules: self.len(), atoms: 0, labels: 0, nodes };
        let mut labels = IdMap::new();
        for expr in self.subexpressions(cx) {
            match cx.get(expr) {
                Expr::Atom(_) | Expr::Pattern(_) => {
                    size.atoms += 1;
                    let label = cx.applied_label(expr);
                    size.labels += usize::from(
                        label.is_some_and(|(label, _)| labels.insert(label, ()).is_none()),
                    );
                }
                view if !cx.is_literal(expr) => size.nodes += view.operands().count(),
                _ => {}
            }
        }
        size
    }
}
