//! Errors and warnings about a text, as data.

use std::fmt;
use std::ops::Range;

/// What a [`Diagnostic`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// A token that the grammar does not allow there.
    Unexpected,
    /// A parenthesis, brace, string, comment or rule that does not end.
    Unclosed,
    /// The [dialects](super::Dialect) read this differently.
    Ambiguous,
    /// A spelling from another language or from a word processor, such as `&&` or a curly quote.
    ForeignSpelling,
    /// Something that the language lacks, or that needs a grounder where a ground program is read.
    Unsupported,
    /// A malformed integer, string or name.
    InvalidToken,
    /// A [`Limit`](crate::Limit) was passed.
    LimitExceeded,
    /// A file that `#include` names cannot be read.
    Include,
    /// Nothing binds a variable.
    Unsafe,
    /// A finding of your own.
    Lint,
}

/// One error or warning, with its place in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

/// Boxed, so that the parser's results stay the size of a pointer.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: DiagnosticKind,
    span: Range<usize>,
    message: String,
    help: Vec<String>,
    source: usize,
    related: Option<(Range<usize>, String)>,
}

impl Diagnostic {
    /// A diagnostic about the bytes `span` of the first source. [`Sources::lint`](super::Sources::lint) finds
    /// both for a rule.
    #[cold]
    pub fn new(kind: DiagnosticKind, span: Range<usize>, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            message: message.into(),
            help: Vec::new(),
            source: 0,
            related: None,
        }))
    }

    /// Adds a line of help.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help.push(help.into());
        self
    }

    pub(crate) fn in_source(mut self, source: usize) -> Self {
        self.0.source = source;
        self
    }

    pub(crate) fn with_related(mut self, span: Range<usize>, note: String) -> Self {
        self.0.related = Some((span, note));
        self
    }

    /// Which of the [`Sources`](super::Sources) it is in, from 0.
    pub fn source(&self) -> usize {
        self.0.source
    }

    /// A second place in the same text, and what to say of it.
    pub fn related(&self) -> Option<(Range<usize>, &str)> {
        self.0.related.as_ref().map(|(span, note)| (span.clone(), note.as_str()))
    }

    /// What it is about.
    pub fn kind(&self) -> DiagnosticKind {
        self.0.kind
    }

    /// The bytes of the text that it points at. They may be none, as where a `.` is missing.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Ways to mend it, one line each.
    pub fn help(&self) -> &[String] {
        &self.0.help
    }

    /// Where the span starts in `text`, the text that was parsed. Both count from 1, and columns
    /// count characters.
    pub fn line_and_column(&self, text: &str) -> (usize, usize) {
        line_and_column(text, self.0.span.start)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        self.help().iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

/// Why a text is no program. It displays as its first error, with line and column.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}:{}: {}", position.0, position.1, diagnostics[0])]
pub struct ParseError {
    diagnostics: Vec<Diagnostic>,
    position: (usize, usize),
    is_truncated: bool,
}

impl ParseError {
    /// `diagnostics` must not be empty.
    pub(super) fn new(text: &str, diagnostics: Vec<Diagnostic>, is_truncated: bool) -> Self {
        Self { position: diagnostics[0].line_and_column(text), diagnostics, is_truncated }
    }

    /// The errors in the order of the text: at least one, at most one a rule, and at most ten.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether reading stopped before the end of the text, so that there may be more errors.
    pub fn is_truncated(&self) -> bool {
        self.is_truncated
    }
}

pub(crate) fn line_and_column(text: &str, position: usize) -> (usize, usize) {
    let before = text.get(..position).unwrap_or(text);
    let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
    let line = before.rsplit(['\n', '\r']).next().unwrap_or(before);
    (breaks + 1, line.trim_start_matches('\u{feff}').chars().count() + 1)
}
