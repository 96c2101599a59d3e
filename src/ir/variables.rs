//! The variables of terms and expressions.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;
use smallvec::{SmallVec, smallvec};

use super::negation::Stored;
use super::storage::Span;
use super::{Context, Expr, ExprId, IrError, Term, TermId};

/// Searching this many variables is quicker than hashing them.
const SCANNED: usize = 12;

/// Distinct variables, numbered in the order of their first occurrence.
#[derive(Default)]
pub(super) struct Numbering {
    first: SmallVec<[TermId; SCANNED]>,
    rest: Option<IndexSet<TermId, DefaultHashBuilder>>,
}

impl Numbering {
    #[inline]
    pub(super) fn number(&mut self, variable: TermId) -> usize {
        match self.first.iter().position(|&known| known == variable) {
            Some(number) => number,
            None if self.first.len() < SCANNED => {
                self.first.push(variable);
                self.first.len() - 1
            }
            None => SCANNED + self.rest.get_or_insert_default().insert_full(variable).0,
        }
    }

    fn iter(&self) -> impl Iterator<Item = TermId> {
        self.first.iter().chain(self.rest.iter().flatten()).copied()
    }
}

impl Context {
    /// The variables of `expr` that no quantifier in it binds, in the order of their first occurrence.
    ///
    /// Those of aggregate elements and conditional literals count: whether they are local depends on
    /// the rest of the rule. `_` does not.
    ///
    /// # Errors
    ///
    /// If the lists, which are remembered, pass [`Limit::Ids`](crate::Limit::Ids).
    #[inline]
    pub fn free_variables(&mut self, expr: ExprId) -> Result<&[TermId], IrError> {
        if self.open_node(expr).is_some_and(|node| !self.open.free.contains(node)) {
            self.fill_open(
                expr,
                |cx, node| cx.open.free.contains(node),
                Self::find_free_variables,
            )?;
        }
        Ok(self.known_free_variables(expr))
    }

    /// `term` and all terms inside it, in the order of the text.
    pub fn subterms(&self, term: TermId) -> impl Iterator<Item = TermId> {
        let mut pending: SmallVec<[TermId; 16]> = smallvec![term];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(self.arguments_of(term).iter().rev().copied());
            Some(term)
        })
    }

    /// The node under the negations that `expr` counts, unless it is ground.
    #[inline]
    pub(super) fn open_node(&self, expr: ExprId) -> Option<ExprId> {
        match expr.unpack().1 {
            Stored::Node(node) if !self.is_ground(node) => Some(node),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn known_free_variables(&self, expr: ExprId) -> &[TermId] {
        self.open_node(expr).map_or(&[], |node| &self.open.variables[self.open.free[node].range()])
    }

    /// Calls `fill` on each node within `root` that is neither ground nor done, operands first.
    pub(super) fn fill_open(
        &mut self,
        root: ExprId,
        is_done: impl Fn(&Self, ExprId) -> bool,
        mut fill: impl FnMut(&mut Self, ExprId),
    ) -> Result<(), IrError> {
        let mut pending: SmallVec<[ExprId; 16]> = self.open_node(root).into_iter().collect();
        while let Some(&node) = pending.last() {
            let waiting = pending.len();
            if !is_done(self, node) {
                let operands =
                    self.node_parts(node).1.iter().filter_map(|&operand| self.open_node(operand));
                pending.extend(operands.filter(|&operand| !is_done(self, operand)));
                if pending.len() > waiting {
                    continue;
                }
                self.check_limits()?;
                fill(self, node);
            }
            pending.pop();
        }
        Ok(())
    }

    fn find_free_variables(&mut self, node: ExprId) {
        let (view, mut numbering) = (self.get(node), Numbering::default());
        let variables = view.terms().flat_map(|term| self.subterms(term));
        variables
            .filter(|&term| matches!(self.get(term), Term::Variable(_)))
            .for_each(|variable| _ = numbering.number(variable));
        let bound = match view {
            Expr::Exists(..) | Expr::Forall(..) => numbering.iter().count(),
            _ => 0,
        };
        for &operand in self.node_parts(node).1 {
            self.known_free_variables(operand)
                .iter()
                .for_each(|&variable| _ = numbering.number(variable));
        }
        let start = self.open.variables.len();
        self.open.variables.extend(numbering.iter().skip(bound));
        self.open.free.insert(node, Span::new(start, self.open.variables.len()));
    }
}
