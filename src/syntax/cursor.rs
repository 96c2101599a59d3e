//! The parser's place in a text.

use std::ops::Range;

use super::Dialect;
use super::lexer::{Kind, Lexer, Token};

/// The current token. A clone looks ahead, or remembers a place to go back to.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    lexer: Lexer<'a>,
    token: Token,
    previous_end: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str, position: usize, dialect: Dialect) -> Self {
        let mut lexer = Lexer::new(text, dialect);
        lexer.seek(position);
        Self { token: lexer.next(), lexer, previous_end: position }
    }

    #[inline]
    pub(super) fn text(&self) -> &'a str {
        self.lexer.text()
    }

    #[inline]
    pub(super) fn dialect(&self) -> Dialect {
        self.lexer.dialect()
    }

    #[inline]
    pub(super) fn kind(&self) -> Kind {
        self.token.kind
    }

    #[inline]
    pub(super) fn start(&self) -> usize {
        self.token.start
    }

    #[inline]
    pub(super) fn span(&self) -> Range<usize> {
        self.token.span()
    }

    #[inline]
    pub(super) fn spelling(&self) -> &'a str {
        &self.text()[self.span()]
    }

    #[inline]
    pub(super) fn previous_end(&self) -> usize {
        self.previous_end
    }

    /// A cursor at the next token.
    pub(super) fn peek(&self) -> Self {
        let mut next = self.clone();
        next.advance();
        next
    }

    #[inline(never)]
    pub(super) fn advance(&mut self) {
        self.previous_end = self.token.end;
        self.token = self.lexer.next();
    }

    /// Takes the text up to `end` as read, whatever tokens it holds.
    #[inline]
    pub(super) fn skip_to(&mut self, end: usize) {
        self.token.end = end;
        self.lexer.seek(end);
        self.advance();
    }

    /// Takes the first byte of the current token for a token of its own.
    pub(super) fn split_off_first(&mut self, kind: Kind) {
        self.token = Token { kind, start: self.token.start, end: self.token.start + 1 };
        self.lexer.seek(self.token.end);
    }

    #[inline]
    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        let is_there = self.token.kind == kind;
        if is_there {
            self.advance();
        }
        is_there
    }

    #[inline]
    pub(super) fn is(&self, spelling: &str) -> bool {
        &self.text().as_bytes()[self.span()] == spelling.as_bytes()
    }

    pub(super) fn eat_spelled(&mut self, spelling: &str) -> bool {
        self.is(spelling) && self.eat(self.kind())
    }

    /// The white space and comments before the current token.
    pub(super) fn gap(&self) -> &'a str {
        &self.text()[self.previous_end..self.start()]
    }

    pub(super) fn is_at_decimal_point(&self) -> bool {
        let around = self.text().as_bytes().get(self.token.start.wrapping_sub(1)..=self.token.end);
        matches!(around, Some([b'0'..=b'9', b'.', b'0'..=b'9']))
    }
}
