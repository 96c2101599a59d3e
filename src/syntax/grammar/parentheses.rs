//! Whether a `(` opens a term or a formula.
//!
//! One scan to the matching `)` settles it, and all parentheses inside, so the work is linear.

use super::tokens::{continues_term, is_word_operator};
use crate::syntax::cursor::Cursor;
use crate::syntax::lexer::{Kind, end_of_variable_list};

/// What stands between two parentheses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// A term follows from what is inside, or from the operator after it.
    Term,
    /// One name, which is a term and an atom.
    Name,
    /// Only atoms and what joins them: `(a | b)`, `(p(X), q)`.
    Atoms,
    Formula,
}

#[derive(Clone, Copy, Default)]
struct Evidence {
    entry: usize,
    is_argument_list: bool,
    of_term: bool,
    of_formula: bool,
    tokens: usize,
}

#[derive(Default)]
pub(super) struct Parentheses {
    /// By position, ascending.
    scanned: Vec<(usize, Content)>,
    open: Vec<Evidence>,
}

impl Parentheses {
    /// What the `(` under the cursor holds.
    pub(super) fn content(&mut self, at: &Cursor<'_>) -> Content {
        let found = self.scanned.binary_search_by_key(&at.start(), |entry| entry.0);
        let index = found.unwrap_or_else(|_| {
            self.scan(at.clone());
            0
        });
        self.scanned[index].1
    }

    pub(super) fn opens_term(&mut self, at: &Cursor<'_>) -> bool {
        matches!(self.content(at), Content::Term | Content::Name)
    }

    fn scan(&mut self, mut at: Cursor<'_>) {
        self.scanned.clear();
        self.open.clear();
        let mut group = Evidence::default();
        let (mut after_operand, mut after_name) = (false, false);
        while at.kind() != Kind::End {
            let kind = at.kind();
            if let Some(end) = (kind == Kind::Open && after_name)
                .then(|| end_of_variable_list(at.text(), at.start()))
                .flatten()
            {
                at.skip_to(end);
                (after_name, group.tokens) = (false, group.tokens + 2);
                continue;
            }
            let is_connective = after_operand && is_word_operator(&at);
            match kind {
                Kind::Open => {
                    let inner = Evidence {
                        entry: self.scanned.len(),
                        is_argument_list: after_name,
                        ..Evidence::default()
                    };
                    self.open.push(std::mem::replace(&mut group, inner));
                    self.scanned.push((at.start(), Content::Formula));
                }
                Kind::Close => {}
                Kind::Name => group.of_formula |= is_connective,
                Kind::Variable if after_name => group.of_formula = true,
                Kind::Variable | Kind::Number | Kind::String | Kind::Arithmetic | Kind::Other => {
                    group.of_term = true
                }
                Kind::Minus => group.of_term |= after_operand,
                Kind::Directive => group.of_term = true,
                Kind::Comma | Kind::Semicolon | Kind::And | Kind::Or if at.span().len() == 1 => {}
                _ => group.of_formula = true,
            }
            let was_after_name =
                std::mem::replace(&mut after_name, kind == Kind::Name && !is_connective);
            after_operand = after_name
                || matches!(kind, Kind::Variable | Kind::Number | Kind::String | Kind::Close);
            at.advance();
            if kind != Kind::Close {
                group.tokens += 1;
                continue;
            }
            self.scanned[group.entry].1 = match group {
                Evidence { of_formula: true, .. } => Content::Formula,
                _ if group.of_term || continues_term(&at) || is_less_than_negative(&at) => {
                    Content::Term
                }
                Evidence { tokens: 2, .. } if was_after_name => Content::Name,
                _ => Content::Atoms,
            };
            let inner = std::mem::replace(&mut group, self.open.pop().unwrap_or_default());
            if self.open.is_empty() {
                return;
            }
            group.tokens += 2;
            group.of_term |= inner.of_term && !inner.is_argument_list;
            group.of_formula |= inner.of_formula && !inner.is_argument_list;
        }
    }
}

/// `<-1`, as opposed to the arrow of a rule.
pub(super) fn is_less_than_negative(at: &Cursor<'_>) -> bool {
    at.is("<-")
        && matches!(at.peek().kind(), Kind::Number | Kind::Variable)
        && !continues_term(&at.peek().peek())
}
