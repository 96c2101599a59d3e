//! Reading a ground program.

use super::pieces::{Assembled, Bookmark, Language, Pieces};
use super::{Diagnostic, Dialect, ParseError};
use crate::ir::{Context, Program};

/// Reads a ground program in the [strict dialect](Dialect::Strict), and ignores warnings.
///
/// [`read`](super::read) takes variables, and the rest of clingo's language.
///
/// # Errors
///
/// If the text is no program, or passes a [`Limit`](crate::Limit) of `cx`.
pub fn parse(cx: &mut Context, text: &str) -> Result<Program, ParseError> {
    parse_with(cx, text, Dialect::Strict).map(|parsed| parsed.program)
}

/// Reads a ground program in the given dialect.
///
/// ```
/// use denest::Context;
/// use denest::syntax::{DiagnosticKind, Dialect, parse_with};
///
/// let mut cx = Context::new();
/// let parsed = parse_with(&mut cx, "a :- b; c.", Dialect::Clingo)?;
/// assert_eq!(cx.display(&parsed.program).to_string(), "a :- b, c.\n");
///
/// let error = parse_with(&mut cx, "a :- b; c.", Dialect::Strict).unwrap_err();
/// assert_eq!(error.diagnostics()[0].kind(), DiagnosticKind::Ambiguous);
/// assert_eq!(error.diagnostics()[0].span(), 6..7);
/// # Ok::<(), denest::syntax::ParseError>(())
/// ```
///
/// # Errors
///
/// As [`parse`].
pub fn parse_with(cx: &mut Context, text: &str, dialect: Dialect) -> Result<Parsed, ParseError> {
    let mut pieces = Pieces::new(Language::Ground);
    pieces.read_to_include(cx, &mut Bookmark::default(), text, dialect);
    match pieces.assemble(cx) {
        Ok(Assembled { program, warnings, .. }) => Ok(Parsed { program, warnings }),
        Err((errors, is_truncated)) => Err(ParseError::new(text, errors, is_truncated)),
    }
}

/// What [`parse_with`] read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The program.
    pub program: Program,
    /// What was accepted but may not mean what its author thinks.
    pub warnings: Vec<Diagnostic>,
}
