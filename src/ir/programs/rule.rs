//! Rules: one type for every stage.

use crate::ir::arena::{Rules, list_at};
use crate::ir::storage::{Class, Span};
use crate::ir::{Context, ExprId, Form, RuleId};

/// `h₁ ∨ … ∨ hₘ ← b₁ ∧ … ∧ bₙ`, as [`Context::get`] reads it.
///
/// An empty head is `⊥` and an empty body is `⊤`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule<'a> {
    id: RuleId,
    exprs: &'a [ExprId],
    head_len: usize,
}

impl<'a> Rule<'a> {
    /// The id of this rule.
    pub fn id(self) -> RuleId {
        self.id
    }

    /// The disjuncts of the head.
    pub fn head(self) -> &'a [ExprId] {
        &self.exprs[..self.head_len]
    }

    /// The conjuncts of the body.
    pub fn body(self) -> &'a [ExprId] {
        &self.exprs[self.head_len..]
    }

    /// The narrowest form that the rule has.
    ///
    /// One that is not ground is [`Form::HtLiteral`] if clingo reads it, and else [`Form::Theory`].
    pub fn form(self) -> Form {
        self.id.form()
    }

    /// Whether all of its expressions are [ground](Context::is_ground).
    pub fn is_ground(self) -> bool {
        self.id.is_ground()
    }

    /// The head's expressions, then the body's.
    pub fn exprs(self) -> impl Iterator<Item = ExprId> + 'a {
        self.exprs.iter().copied()
    }

    /// The same rule over a copy of its lists, which leaves the context free to change.
    #[inline]
    pub(in crate::ir) fn copied_to(self, buffer: &mut Vec<ExprId>) -> Rule<'_> {
        buffer.clear();
        buffer.extend_from_slice(self.exprs);
        Rule { id: self.id, exprs: buffer, head_len: self.head_len }
    }
}

impl Context {
    /// Builds the rule with the disjunction of `head` and the conjunction of `body`.
    pub fn rule(&mut self, head: &[ExprId], body: &[ExprId]) -> RuleId {
        let mut key = self.rules.index.key(head.len());
        if head.is_empty() && body.is_empty() {
            key.add(self.top());
        }
        let mut widest = |exprs: &[ExprId]| {
            exprs.iter().fold(Class::Disjunctive, |class, &expr| {
                self.check_expr(expr);
                key.add(expr);
                class.max(self.class(expr))
            })
        };
        let class = match widest(body) {
            // Negated atoms are at home in a body.
            Class::GeneralisedDisjunctive => widest(head),
            class => class.max(widest(head)),
        };
        let class = match class {
            ground if ground < Class::OpenPlain => ground,
            _ if self.is_plain(head, body) => Class::OpenPlain,
            _ => Class::OpenNested,
        };

        let Rules { bounds, exprs, index } = &mut self.rules;
        let is_at = |position| {
            let (exprs, head_len) = list_at(bounds, exprs, position);
            exprs.split_at(head_len) == (head, body)
        };
        let known = index.find_or_file(key, is_at);
        let position = known.unwrap_or_else(|| {
            bounds.extend([Span::push(exprs, head).end(), Span::push(exprs, body).end()]);
            bounds.len() / 2 - 1
        });
        self.base.rule(position, class)
    }

    #[inline]
    pub(in crate::ir) fn view_rule(&self, id: RuleId) -> Rule<'_> {
        let (exprs, head_len) = list_at(&self.rules.bounds, &self.rules.exprs, self.base.index(id));
        Rule { id, exprs, head_len }
    }
}

impl RuleId {
    pub(crate) fn form(self) -> Form {
        self.class().form()
    }

    #[inline]
    pub(crate) fn is_ground(self) -> bool {
        self.class() < Class::OpenPlain
    }
}
