//! The variables of terms and expressions.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;
use smallvec::SmallVec;

use crate::ir::arena::{Functor, OpenKind, Tag};
use crate::ir::formulas::negation::Stored;
use crate::ir::storage::Span;
use crate::ir::{Context, ExprId, IrError, TermId};

/// Searching this many variables is quicker than hashing them.
const SCANNED: usize = 12;

/// Distinct variables, numbered in the order of their first occurrence.
#[derive(Default)]
pub(in crate::ir) struct Numbering {
    first: [Option<TermId>; SCANNED],
    rest: Option<Box<IndexSet<TermId, DefaultHashBuilder>>>,
}

impl Numbering {
    #[inline]
    pub(in crate::ir) fn number(&mut self, variable: TermId) -> usize {
        for (number, slot) in self.first.iter_mut().enumerate() {
            if *slot.get_or_insert(variable) == variable {
                return number;
            }
        }
        self.number_past_first(variable)
    }

    #[inline(never)]
    fn number_past_first(&mut self, variable: TermId) -> usize {
        SCANNED + self.rest.get_or_insert_default().insert_full(variable).0
    }

    fn iter(&self) -> impl Iterator<Item = TermId> {
        self.first
            .iter()
            .map_while(|&slot| slot)
            .chain(self.rest.as_deref().into_iter().flatten().copied())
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
        if self.simple_variables(expr).is_some() {
            return Ok(self.simple_variables(expr).unwrap_or_default());
        }
        let Some(node) = self.open_node(expr) else { return Ok(&[]) };
        match self.open.free.get(node) {
            Some(&span) => Ok(&self.open.variables[span.range()]),
            None => self.new_free_variables(expr),
        }
    }

    #[inline(never)]
    fn new_free_variables(&mut self, expr: ExprId) -> Result<&[TermId], IrError> {
        self.fill_open(expr, Self::knows_free_variables, Self::find_free_variables)?;
        Ok(self.known_free_variables(expr))
    }

    /// The arguments of a literal like `p(X,Y)` or `not p(X,Y)`: up to 16 distinct variables, and no `-`.
    ///
    /// Most literals of an encoding are such, and this takes constant time.
    #[inline]
    pub fn simple_variables(&self, literal: ExprId) -> Option<&[TermId]> {
        self.simple_arguments(self.node_under(literal)?.pattern?)
            .filter(|_| literal.unpack().0 <= 2)
    }

    /// `term` and all terms inside it, in the order of the text.
    #[inline]
    pub fn subterms(&self, term: TermId) -> impl Iterator<Item = TermId> {
        let (mut siblings, mut outer) =
            ([].iter(), SmallVec::<[std::slice::Iter<'_, TermId>; 4]>::new());
        let mut root = Some(term);
        std::iter::from_fn(move || {
            let term = root.take().or_else(|| siblings.next().copied()).or_else(|| {
                siblings = outer.pop()?;
                siblings.next().copied()
            })?;
            if let arguments @ [_, ..] = self.arguments_of(term) {
                let later = std::mem::replace(&mut siblings, arguments.iter());
                if later.len() > 0 {
                    outer.push(later);
                }
            }
            Some(term)
        })
    }

    /// The variables of `terms`, and each `_`, in the order of the text. They may repeat.
    #[inline]
    pub fn variables_in(
        &self,
        terms: impl IntoIterator<Item = TermId>,
    ) -> impl Iterator<Item = TermId> {
        let subterms = terms
            .into_iter()
            .filter(|&term| !self.is_value(term))
            .flat_map(|term| self.subterms(term));
        subterms
            .filter(|&term| matches!(self.functor(term), Functor::Variable(_) | Functor::Anonymous))
    }

    /// The node under the negations that `expr` counts, unless it is ground.
    #[inline]
    pub(in crate::ir) fn open_node(&self, expr: ExprId) -> Option<ExprId> {
        match expr.unpack().1 {
            Stored::Node(node) if !self.is_ground(node) => Some(node),
            _ => None,
        }
    }

    #[inline]
    fn knows_free_variables(&self, node: ExprId) -> bool {
        self.simple_variables(node).is_some() || self.open.free.contains(node)
    }

    #[inline]
    pub(in crate::ir) fn known_free_variables(&self, expr: ExprId) -> &[TermId] {
        let listed = |node| &self.open.variables[self.open.free[node].range()];
        self.open_node(expr)
            .map_or(&[], |node| self.simple_variables(node).unwrap_or_else(|| listed(node)))
    }

    /// Calls `fill` on each node within `root` that is neither ground nor done, operands first.
    pub(in crate::ir) fn fill_open(
        &mut self,
        root: ExprId,
        is_done: impl Fn(&Self, ExprId) -> bool,
        mut fill: impl FnMut(&mut Self, ExprId),
    ) -> Result<(), IrError> {
        let (mut current, mut pending) = (self.open_node(root), SmallVec::<[ExprId; 16]>::new());
        while let Some(node) = current.take().or_else(|| pending.pop()) {
            if is_done(self, node) {
                continue;
            }
            let waiting = pending.len();
            for position in 0..self.node_parts(node).1.len() {
                match self
                    .open_node(self.node_parts(node).1[position])
                    .filter(|&operand| !is_done(self, operand))
                {
                    Some(leaf) if self.tree_size(leaf) == 1 => fill(self, leaf),
                    Some(operand) if pending.len() == waiting => pending.extend([node, operand]),
                    Some(operand) => pending.push(operand),
                    None => {}
                }
            }
            if pending.len() == waiting {
                self.check_limits()?;
                fill(self, node);
            }
        }
        Ok(())
    }

    #[inline]
    fn number_variables(&self, term: TermId, numbering: &mut Numbering) {
        for term in self.subterms(term) {
            if let Functor::Variable(_) = self.functor(term) {
                numbering.number(term);
            }
        }
    }

    fn find_free_variables(&mut self, node: ExprId) {
        let (mut numbering, mut bound) = (Numbering::default(), 0);
        if self.node_parts(node).0 == Tag::Open {
            let (kind, terms, links) = self.open_parts(node);
            terms
                .iter()
                .chain(links.iter().map(|link| &link.1))
                .for_each(|&term| self.number_variables(term, &mut numbering));
            if matches!(kind, OpenKind::Exists | OpenKind::Forall) {
                bound = numbering.iter().count();
            }
        }
        for &operand in self.node_parts(node).1 {
            self.known_free_variables(operand)
                .iter()
                .for_each(|&variable| _ = numbering.number(variable));
        }
        let start = self.open.variables.len();
        numbering.iter().skip(bound).for_each(|variable| self.open.variables.push(variable));
        self.open.free.insert(node, Span::new(start, self.open.variables.len()));
    }
}
