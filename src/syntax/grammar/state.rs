//! What the grammar works on.

use std::collections::VecDeque;
use std::ops::Range;

use super::lookahead::Lookahead;
use super::parentheses::Parentheses;
use super::stacks::{Group, OpenBraces, Terms};
use crate::ir::{Context, Expr, ExprId, IrError, RuleId, Term, TermId};
use crate::syntax::Diagnostic;
use crate::syntax::cursor::Cursor;
use crate::syntax::lexer::Kind;
use crate::syntax::problem::{Expected, Place, RuleSide, Step, refusal};

/// One text gives the same warning at most this often.
const MOST_LIKE_WARNINGS: usize = 10;

/// What one statement gave.
pub(in crate::syntax) enum Statement {
    Rule(RuleId),
    /// One for each element of `#minimize`, or each pair of `#edge`.
    Rules(Vec<RuleId>),
    /// A ground choice with no bounds, as the rule that has its atoms for a head.
    Choice(RuleId),
    /// `#show.` or `#show p/1.`
    Show(RuleId),
    Part(Option<TermId>),
    Include(String),
}

/// A cursor, the context that is built in, and the stacks that stand in for recursion.
pub(in crate::syntax) struct Parser<'a> {
    pub(in crate::syntax) cursor: Cursor<'a>,
    pub(in crate::syntax) cx: &'a mut Context,
    pub(in crate::syntax) warnings: Vec<Diagnostic>,
    /// Whether to stop at the first token that needs a grounder.
    pub(in crate::syntax) is_ground: bool,
    /// If it is there, it collects the place of each formula.
    pub(in crate::syntax) places: Option<Vec<(ExprId, Range<usize>)>>,
    /// Whether a formula was spelled in a way that clingo does not read, even if it came to a plain rule.
    pub(in crate::syntax) has_own_spelling: bool,
    pub(super) side: RuleSide,
    /// The head, then the body, then the operands of the open groups.
    pub(super) exprs: Vec<ExprId>,
    pub(super) groups: Vec<Group>,
    pub(super) braces: Vec<OpenBraces>,
    /// The variables of open quantifiers, and the tuples of open elements.
    pub(super) tuples: Vec<TermId>,
    pub(super) terms: Terms,
    pub(super) lookahead: Lookahead,
    pub(super) parentheses: Parentheses,
    /// The position of each `&` that has been surveyed, and whether it works on bits.
    pub(super) ampersands: VecDeque<(usize, bool)>,
}

impl<'a> Parser<'a> {
    pub(in crate::syntax) fn new(cx: &'a mut Context, cursor: Cursor<'a>) -> Self {
        Self {
            cursor,
            cx,
            warnings: Vec::new(),
            is_ground: true,
            places: None,
            has_own_spelling: false,
            side: RuleSide::Head,
            exprs: Vec::new(),
            groups: Vec::new(),
            braces: Vec::new(),
            tuples: Vec::new(),
            terms: Terms::default(),
            lookahead: Lookahead::default(),
            parentheses: Parentheses::default(),
            ampersands: VecDeque::new(),
        }
    }

    pub(in crate::syntax) fn place(&self, statement_start: usize) -> Place {
        let is_in_parentheses = self.groups.last().is_some() && self.braces.is_empty();
        Place { statement_start, side: self.side, is_ground: self.is_ground, is_in_parentheses }
    }

    #[inline]
    pub(super) fn located<T>(&self, result: Result<T, IrError>) -> Step<T> {
        result.map_err(|error| refusal(&error, self.cursor.span()).into())
    }

    #[inline]
    pub(super) fn term(&mut self, term: Term<'_>) -> Step<TermId> {
        let term = self.cx.term(term);
        self.located(term)
    }

    pub(super) fn expr(&mut self, expr: Expr<'_>) -> Step<ExprId> {
        let expr = self.cx.expr(expr);
        self.located(expr)
    }

    pub(super) fn expect(&mut self, kind: Kind, expected: Expected) -> Step {
        if self.cursor.eat(kind) { Ok(()) } else { expected.missing() }
    }

    /// Takes the token that `quoted` spells between its backquotes.
    pub(super) fn expect_spelled(&mut self, quoted: &'static str) -> Step {
        match self.cursor.eat_spelled(quoted.trim_matches('`')) {
            true => Ok(()),
            false => Expected::Described(quoted).missing(),
        }
    }

    pub(super) fn warn(&mut self, warning: Diagnostic) {
        let alike = self.warnings.iter().filter(|other| other.message() == warning.message());
        if alike.count() < MOST_LIKE_WARNINGS {
            self.warnings.push(warning);
        }
    }

    /// Notes that `expr` was read from `start` up to the current token.
    #[inline]
    pub(super) fn note_place(&mut self, expr: ExprId, start: usize) {
        if let Some(places) = &mut self.places {
            places.push((expr, start..self.cursor.previous_end()));
        }
    }

    /// Notes that `expr` starts where its operand `first` was last read.
    #[inline]
    pub(super) fn note_place_from(&mut self, expr: ExprId, first: ExprId) {
        let place = self
            .places
            .as_ref()
            .and_then(|places| places.iter().rev().take(1 << 10).find(|place| place.0 == first));
        if let Some(start) = place.map(|place| place.1.start) {
            self.note_place(expr, start);
        }
    }
}
