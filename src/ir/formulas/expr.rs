//! Expressions: how they are built, stored once and read.

use smallvec::SmallVec;

use super::negation::{Stored, operands_among};
use crate::ir::arena::{FALSE, Features, Node, Nodes, TRUE, Tag};
use crate::ir::storage::{Class, Span};
use crate::ir::{AggregateFunction, AtomId, Context, Directive, ExprId, Form, Relation, TermId};

/// The outermost connective of an expression, as [`Context::get`] reads it.
///
/// The variants from [`Pattern`](Self::Pattern) on need a grounder. A [`Pass`](crate::Pass) meets them
/// only if it declares that it handles variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expr<'a> {
    /// `⊤`.
    True,
    /// `⊥`.
    False,
    /// An atom.
    Atom(AtomId),
    /// `¬φ`: default negation.
    Not(ExprId),
    /// `φ₁ ∧ … ∧ φₙ`, with two or more operands, as written.
    And(&'a [ExprId]),
    /// `φ₁ ∨ … ∨ φₙ`, with two or more operands, as written.
    Or(&'a [ExprId]),
    /// `φ → ψ`.
    Implies(ExprId, ExprId),
    /// `φ ↔ ψ`, which means `(φ → ψ) ∧ (ψ → φ)`.
    Iff(ExprId, ExprId),
    /// An atom with variables, arithmetic, intervals or pools, as the term that is spelled like it.
    Pattern(TermId),
    /// `t₀ < t₁ = t₂ …`: the first term, and one or more links.
    Comparison(TermId, &'a [(Relation, TermId)]),
    /// `left function { elements } right`.
    Aggregate {
        /// `(<, t)` is `t < …`.
        left: Option<(Relation, TermId)>,
        /// What it computes.
        function: AggregateFunction,
        /// Each is an [`Element`](Self::Element).
        elements: &'a [ExprId],
        /// `(<, t)` is `… < t`.
        right: Option<(Relation, TermId)>,
    },
    /// `tuple : literal : condition`, inside an aggregate or a theory atom.
    ///
    /// Bare braces have no tuple. After a tuple, a lone `:` always starts `condition`, also in a head,
    /// where that one literal is what may be derived.
    Element {
        /// The terms that are aggregated.
        tuple: &'a [TermId],
        /// The literal that is counted or chosen.
        literal: Option<ExprId>,
        /// A conjunction.
        condition: &'a [ExprId],
    },
    /// `φ : ψ₁, …, ψₙ`: a conditional literal.
    Conditional(ExprId, &'a [ExprId]),
    /// `∃ X₁ … Xₙ φ`.
    Exists(&'a [TermId], ExprId),
    /// `∀ X₁ … Xₙ φ`.
    Forall(&'a [TermId], ExprId),
    /// `&name { elements } guard`.
    TheoryAtom {
        /// A function.
        name: TermId,
        /// Each is an [`Element`](Self::Element) with no literal.
        elements: &'a [ExprId],
        /// A [`Term::Theory`](crate::Term::Theory) that starts with an operator.
        guard: Option<TermId>,
    },
    /// The whole head of a statement that is no rule.
    Directive(Directive, &'a [TermId]),
}

impl<'a> Expr<'a> {
    /// The immediate subexpressions, left to right.
    #[inline]
    pub fn operands(self) -> impl DoubleEndedIterator<Item = ExprId> + 'a {
        let (left, right, list): (_, _, &[ExprId]) = match self {
            Self::True
            | Self::False
            | Self::Atom(_)
            | Self::Pattern(_)
            | Self::Comparison(..)
            | Self::Directive(..) => (None, None, &[]),
            Self::Aggregate { elements, .. } | Self::TheoryAtom { elements, .. } => {
                (None, None, elements)
            }
            Self::Element { literal, condition, .. } => (literal, None, condition),
            Self::Conditional(literal, condition) => (Some(literal), None, condition),
            Self::Not(operand) | Self::Exists(_, operand) | Self::Forall(_, operand) => {
                (Some(operand), None, &[])
            }
            Self::Implies(left, right) | Self::Iff(left, right) => (Some(left), Some(right), &[]),
            Self::And(operands) | Self::Or(operands) => (None, None, operands),
        };
        left.into_iter().chain(right).chain(list.iter().copied())
    }

    /// The terms that stand in the expression itself, and not in its operands. An atom has none.
    pub fn terms(self) -> impl Iterator<Item = TermId> + 'a {
        let (ends, list, links): ([_; 2], &[TermId], &[(Relation, TermId)]) = match self {
            Self::Pattern(term) => ([Some(term), None], &[], &[]),
            Self::Comparison(first, links) => ([Some(first), None], &[], links),
            Self::Aggregate { left, right, .. } => {
                ([left, right].map(|bound| Some(bound?.1)), &[], &[])
            }
            Self::TheoryAtom { name, guard, .. } => ([Some(name), guard], &[], &[]),
            Self::Element { tuple: terms, .. }
            | Self::Exists(terms, _)
            | Self::Forall(terms, _)
            | Self::Directive(_, terms) => ([None; 2], terms, &[]),
            _ => ([None; 2], &[], &[]),
        };
        ends.into_iter()
            .flatten()
            .chain(list.iter().copied())
            .chain(links.iter().map(|link| link.1))
    }
}

/// Building expressions.
impl Context {
    /// `⊤`.
    #[inline]
    pub fn top(&self) -> ExprId {
        self.base.node(TRUE)
    }

    /// `⊥`.
    #[inline]
    pub fn bottom(&self) -> ExprId {
        self.base.node(FALSE)
    }

    /// The conjunction of `operands`: `⊤` for none, and the operand itself for one.
    pub fn and(&mut self, operands: impl IntoIterator<Item = impl Into<ExprId>>) -> ExprId {
        self.and_of(&collect(operands))
    }

    /// The disjunction of `operands`: `⊥` for none, and the operand itself for one.
    pub fn or(&mut self, operands: impl IntoIterator<Item = impl Into<ExprId>>) -> ExprId {
        self.or_of(&collect(operands))
    }

    /// `premise → conclusion`.
    pub fn implies(&mut self, premise: impl Into<ExprId>, conclusion: impl Into<ExprId>) -> ExprId {
        self.intern_node(Tag::Implies, &[premise.into(), conclusion.into()])
    }

    /// `left ↔ right`.
    pub fn iff(&mut self, left: impl Into<ExprId>, right: impl Into<ExprId>) -> ExprId {
        self.intern_node(Tag::Iff, &[left.into(), right.into()])
    }

    /// The outermost connective of `expr` over new operands.
    ///
    /// # Panics
    ///
    /// If the connective does not take that many operands. `∧`, `∨`, aggregates and conditions
    /// take any number.
    pub fn with_operands(&mut self, expr: ExprId, operands: &[ExprId]) -> ExprId {
        match (self.get(expr), operands) {
            (Expr::And(old) | Expr::Or(old), new) if old.iter().eq(new) => expr,
            (Expr::And(_), _) => self.and_of(operands),
            (Expr::Or(_), _) => self.or_of(operands),
            (Expr::True | Expr::False | Expr::Atom(_), []) => expr,
            (Expr::Not(_), &[operand]) => self.not(operand),
            (Expr::Implies(..), &[left, right]) => self.implies(left, right),
            (Expr::Iff(..), &[left, right]) => self.iff(left, right),
            (Expr::Not(_) | Expr::Implies(..) | Expr::Iff(..), _) => {
                self.refuse_operands(expr, operands)
            }
            _ if !self.is_ground(expr) => self.open_with_operands(expr, operands),
            _ => self.refuse_operands(expr, operands),
        }
    }

    #[cold]
    pub(in crate::ir) fn refuse_operands(&self, expr: ExprId, operands: &[ExprId]) -> ! {
        panic!("{:?} cannot take {} operands", self.get(expr), operands.len())
    }

    #[inline]
    pub(crate) fn and_of(&mut self, operands: &[ExprId]) -> ExprId {
        match *operands {
            [] => self.top(),
            [only] => only,
            _ => self.intern_node(Tag::And, operands),
        }
    }

    #[inline]
    pub(crate) fn or_of(&mut self, operands: &[ExprId]) -> ExprId {
        match *operands {
            [] => self.bottom(),
            [only] => only,
            _ => self.intern_node(Tag::Or, operands),
        }
    }

    pub(in crate::ir) fn intern_node(&mut self, tag: Tag, stored: &[ExprId]) -> ExprId {
        let mut class = match tag {
            Tag::Implies | Tag::Iff => Class::Theory,
            Tag::Not => Class::Nested,
            _ => Class::HtNnf,
        };
        let (mut tree_size, mut key) = (1_u32, self.nodes.index.key(tag as usize));
        for &operand in operands_among(tag, stored) {
            self.check_expr(operand);
            class = class.max(self.class(operand));
            tree_size = tree_size.saturating_add(self.tree_size(operand));
            key.add(operand);
        }
        if class == Class::OpenPlain {
            class = Class::OpenNested;
        }
        let features = match (class, tag) {
            (Class::HtNnf, _) => Features::NONE,
            (Class::Nested, _) => Features::OUTER_NEGATION,
            (_, Tag::Not) => Features::OUTER_NEGATION | self.features(stored[0]),
            (_, Tag::Implies) => Features::IMPLIES | self.features_of_all(stored),
            (_, Tag::Iff) => Features::IFF | self.features_of_all(stored),
            _ => self.features_of_all(stored),
        };

        let Nodes { entries, operands: pool, index } = &mut self.nodes;
        let is_at = |position: usize| {
            entries[position].tag == tag && pool[entries[position].operands.range()] == *stored
        };
        let known = index.find_or_file(key, is_at);
        self.base.node(known.unwrap_or_else(|| {
            entries.push(Node {
                operands: Span::push(pool, stored),
                pattern: None,
                tree_size,
                tag,
                class,
                features,
            });
            entries.len() - 1
        }))
    }

    /// Panics on a foreign atom. Reading a connective's form does so for the rest.
    #[inline]
    pub(in crate::ir) fn check_expr(&self, expr: ExprId) {
        if let (_, Stored::Atom(atom)) = expr.unpack() {
            self.entry(&self.atoms.entries, atom);
        }
    }
}

#[inline]
fn collect(exprs: impl IntoIterator<Item = impl Into<ExprId>>) -> SmallVec<[ExprId; 8]> {
    exprs.into_iter().map(Into::into).collect()
}

/// Reading expressions. Each of these takes constant time.
impl Context {
    /// The truth value of `expr`, if it is a constant under any number of negations.
    #[inline]
    pub fn truth_value(&self, expr: ExprId) -> Option<bool> {
        let (negations, core) = self.peel(expr);
        (core == self.top() || core == self.bottom())
            .then(|| (core == self.top()) == (negations != 1))
    }

    /// The narrowest form that a rule with `expr` in its head can have.
    ///
    /// Of those that need a grounder, a literal is [`Form::HtLiteral`], and all else [`Form::Theory`].
    #[inline]
    pub fn form(&self, expr: ExprId) -> Form {
        self.class(expr).form()
    }

    /// Whether `expr` is an atom, a pattern, a comparison or a constant, under at most two `¬`.
    #[inline(always)]
    pub fn is_literal(&self, expr: ExprId) -> bool {
        let is_leaf = |node: &Node| matches!(node.class, Class::HtLiteral | Class::OpenPlain);
        self.node_under(expr).is_none_or(is_leaf) && expr.unpack().0 <= 2
    }

    /// Whether `expr` is made of atoms, constants and connectives alone.
    #[inline]
    pub fn is_ground(&self, expr: ExprId) -> bool {
        self.node_under(expr).is_none_or(|node| node.class < Class::OpenPlain)
    }

    #[inline]
    pub(in crate::ir) fn class(&self, expr: ExprId) -> Class {
        const OF_ATOM: [Class; 4] =
            [Class::Disjunctive, Class::GeneralisedDisjunctive, Class::HtLiteral, Class::Nested];
        match (self.node_under(expr), expr.unpack().0) {
            (None, negations) => OF_ATOM[negations as usize],
            (Some(node), 0) => node.class,
            (Some(node), 1 | 2) if matches!(node.class, Class::HtLiteral | Class::OpenPlain) => {
                node.class
            }
            (Some(node), _) if node.class == Class::OpenPlain => Class::OpenNested,
            (Some(node), _) => node.class.max(Class::Nested),
        }
    }

    /// What occurs in `expr`, and in its terms.
    #[inline]
    pub fn features(&self, expr: ExprId) -> Features {
        let inner = self.node_under(expr).map_or(Features::NONE, |node| node.features);
        match expr.unpack().0 > 0 && !self.is_literal(expr) {
            true => inner | Features::OUTER_NEGATION,
            false => inner,
        }
    }

    pub(in crate::ir) fn features_of_all(&self, exprs: &[ExprId]) -> Features {
        exprs.iter().fold(Features::NONE, |all, &expr| all | self.features(expr))
    }

    /// The number of nodes that `expr` has as a tree, without sharing, up to `u32::MAX`.
    #[inline]
    pub fn tree_size(&self, expr: ExprId) -> u32 {
        self.node_under(expr).map_or(1, |node| node.tree_size).saturating_add(expr.unpack().0)
    }

    #[inline(always)]
    pub(in crate::ir) fn view_expr(&self, expr: ExprId) -> Expr<'_> {
        if let Some(operand) = expr.without_one_negation() {
            return Expr::Not(operand);
        }
        if let Some(atom) = expr.as_atom() {
            self.entry(&self.atoms.entries, atom);
            return Expr::Atom(atom);
        }
        let node = self.entry(&self.nodes.entries, expr);
        let operands = self.stored_in(node);
        match node.tag {
            Tag::And => Expr::And(operands),
            Tag::Or => Expr::Or(operands),
            Tag::Not => Expr::Not(operands[0]),
            Tag::Implies => Expr::Implies(operands[0], operands[1]),
            Tag::Iff => Expr::Iff(operands[0], operands[1]),
            Tag::Open => node.pattern.map_or_else(|| self.view_open(expr, operands), Expr::Pattern),
            Tag::True => Expr::True,
            _ => Expr::False,
        }
    }

    /// The tag and the operands of the node under the negations that the id holds.
    pub(in crate::ir) fn node_parts(&self, expr: ExprId) -> (Tag, &[ExprId]) {
        let node = self.entry(&self.nodes.entries, expr);
        (node.tag, operands_among(node.tag, self.stored_in(node)))
    }

    #[inline]
    pub(in crate::ir) fn stored_in(&self, node: &Node) -> &[ExprId] {
        &self.nodes.operands[node.operands.range()]
    }
}
