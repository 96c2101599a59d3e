//! The texts that were read, cut into passages that can be copied for clingo.
//!
//! clingo and denest agree on most text. They differ on denest's own spellings of a plain rule, on blanks beyond ASCII, on a
//! lone carriage return after a `%`, and outside clingo's dialect, on a `%` within a block comment.

use std::borrow::Cow;
use std::ops::Range;

use super::cursor::Cursor;
use super::grammar::{Parser, Statement, statement};
use super::lexer::{Kind, Lexer};
use super::{Dialect, Source};
use crate::ir::{Context, RuleId, TermId};

/// One statement, or a run of facts. Only blanks and comments lie between two passages of one source.
#[derive(Clone, Debug)]
pub(crate) struct Passage {
    pub(crate) source: u32,
    pub(crate) span: Range<u32>,
    /// The part that it stands in.
    pub(crate) part: Option<TermId>,
    pub(crate) content: Content,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Content {
    /// The numbers of its rules among all that were read.
    Rules(Range<u32>),
    /// Facts that were [skimmed](super::skim).
    Facts,
    /// `#program`.
    Part(Option<TermId>),
    Include,
    /// The empty passage at the end of a source.
    End,
}

impl Passage {
    pub(crate) fn span(&self) -> Range<usize> {
        self.span.start as usize..self.span.end as usize
    }
}

impl Source {
    /// Whether clingo reads the statement at `span` as the `rules` that denest read.
    pub(crate) fn is_plain_clingo(
        &self,
        cx: &mut Context,
        span: Range<usize>,
        rules: &[RuleId],
    ) -> bool {
        let start = Cursor::new(self.text(), span.start, Dialect::Clingo);
        // The ground grammar has forms of its own for a few terms, such as `-0`.
        let mut is_read_alike = |is_ground| {
            let mut parser = Parser::new(cx, start.clone());
            parser.is_ground = is_ground;
            let is_same = match statement(&mut parser) {
                Ok(Statement::Rule(rule) | Statement::Show(rule)) => rules == [rule],
                Ok(Statement::Rules(all)) => rules == all,
                read => read.is_ok() && rules.is_empty(),
            };
            is_same && !parser.has_own_spelling && parser.cursor.previous_end() == span.end
        };
        let is_ascii = |at: Cursor<'_>| at.kind() == Kind::String || at.spelling().is_ascii();
        (is_read_alike(false) || is_read_alike(true))
            && if start.is("#script") {
                !has_lone_return(&self.text()[span])
            } else {
                self.tokens(span.clone()).all(is_ascii)
                    && self.gaps(span).all(|gap| matches!(self.for_clingo(gap), Cow::Borrowed(_)))
            }
    }

    /// The blanks and comments at `gap`, changed only where clingo would read anything else in them.
    pub(crate) fn for_clingo(&self, gap: Range<usize>) -> Cow<'_, str> {
        let (text, mut written) = (self.text(), String::new());
        for (span, is_comment) in self.blanks_and_comments(gap.clone()) {
            match &text[span.clone()] {
                blank @ (" " | "\t" | "\r" | "\n") => written += blank,
                "\u{feff}" => {}
                _ if !is_comment => written.push(' '),
                _ => written += &self.comment_for_clingo(span),
            }
        }
        if written == text[gap.clone()] { Cow::Borrowed(&text[gap]) } else { Cow::Owned(written) }
    }

    /// The comments within the statement at `span`.
    pub(crate) fn comments(&self, span: Range<usize>) -> impl Iterator<Item = Cow<'_, str>> {
        let gaps = self
            .gaps(span.clone())
            .filter(move |_| !self.text()[span.start..].starts_with("#script"));
        let comments = gaps.flat_map(|gap| self.blanks_and_comments(gap)).filter(|it| it.1);
        comments.map(|(comment, _)| self.comment_for_clingo(comment))
    }

    fn comment_for_clingo(&self, span: Range<usize>) -> Cow<'_, str> {
        let (comment, after) = (&self.text()[span.clone()], &self.text()[span.end..]);
        let Some(inside) = comment.strip_prefix("%*").and_then(|it| it.strip_suffix("*%")) else {
            // For clingo, only a line feed ends a line.
            let goes_on =
                after.starts_with('\r') && !after.trim_start_matches('\r').starts_with('\n');
            let hides_text = goes_on && !after.trim_start().is_empty();
            return if hides_text {
                Cow::Owned(format!("{comment}\n"))
            } else {
                Cow::Borrowed(comment)
            };
        };
        let end = Lexer::new(comment, Dialect::Clingo).end_of_comment(0);
        if end == Some(comment.len()) && !(inside.contains('%') && has_lone_return(inside)) {
            return Cow::Borrowed(comment);
        }
        let lines = comment.split(['\n', '\r']).filter(|line| !line.is_empty());
        Cow::Owned(lines.map(|line| format!("% {line}\n")).collect())
    }

    /// Each character of `gap` that is outside a comment, and each comment, with whether it is one.
    fn blanks_and_comments(&self, gap: Range<usize>) -> impl Iterator<Item = (Range<usize>, bool)> {
        let (lexer, mut start) =
            (Lexer::new(self.text(), self.dialect.unwrap_or_default()), gap.start);
        std::iter::from_fn(move || {
            let blank = self.text().get(start..gap.end)?.chars().next()?;
            let comment = lexer.end_of_comment(start);
            let span = start..comment.unwrap_or(start + blank.len_utf8());
            start = span.end;
            Some((span, comment.is_some()))
        })
    }

    fn tokens(&self, span: Range<usize>) -> impl Iterator<Item = Cursor<'_>> {
        let first = Cursor::new(self.text(), span.start, self.dialect.unwrap_or_default());
        std::iter::successors(Some(first), |at| Some(at.peek()))
            .take_while(move |at| at.start() < span.end)
    }

    fn gaps(&self, span: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        self.tokens(span).map(|at| at.previous_end()..at.start())
    }
}

fn has_lone_return(text: &str) -> bool {
    text.matches('\r').count() > text.matches("\r\n").count()
}
