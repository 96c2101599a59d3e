//! Reading a ground program, one rule or one term.

use super::cursor::Cursor;
use super::grammar::{Parser, term};
use super::lexer::Kind;
use super::pieces::{Assembled, Bookmark, Language, Pieces, explained};
use super::{Diagnostic, DiagnosticKind, Dialect, ParseError};
use crate::ir::{Context, Program, RuleId, TermId};
use crate::pipeline::PassError;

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

/// Reads one rule or directive, with variables or without, in the [strict dialect](Dialect::Strict).
///
/// ```
/// let mut cx = denest::Context::new();
/// let rule = denest::syntax::parse_rule(&mut cx, "{ h(X) } :- e(X,_).")?;
/// assert_eq!(cx.display(cx.get(rule).body()[0]).to_string(), "e(X,_)");
/// assert!(denest::syntax::parse_rule(&mut cx, "a. b.").is_err());
/// # Ok::<(), denest::syntax::ParseError>(())
/// ```
///
/// # Errors
///
/// If the text is anything else, or passes a [`Limit`](crate::Limit) of `cx`.
pub fn parse_rule(cx: &mut Context, text: &str) -> Result<RuleId, ParseError> {
    let (mut pieces, mut mark) = (Pieces::new(Language::ForGrounder), Bookmark::default());
    let include = pieces.read_to_include(cx, &mut mark, text, Dialect::Strict);
    let read = pieces.assemble(cx).map_err(|(errors, cut)| ParseError::new(text, errors, cut))?;
    match read.pieces[..] {
        [only] if include.is_none() && mark.part.is_none() => Ok(only.rule),
        _ => Err(unexpected(text, 0, "expected exactly one rule")),
    }
}

/// Reads one term. An atom is read as the term that is spelled like it, which is how [`Program::map_atoms`] gives one.
///
/// ```
/// let mut cx = denest::Context::new();
/// let term = denest::syntax::parse_term(&mut cx, "at(X,T+1)")?;
/// assert_eq!(cx.signature_of(term), Some(denest::Signature::new("at", 2)));
/// assert!(denest::syntax::parse_term(&mut cx, "1. evil").is_err());
/// # Ok::<(), denest::syntax::ParseError>(())
/// ```
///
/// # Errors
///
/// As [`parse_rule`].
pub fn parse_term(cx: &mut Context, text: &str) -> Result<TermId, ParseError> {
    let mut parser = Parser::new(cx, Cursor::new(text, 0, Dialect::Strict));
    parser.is_ground = false;
    match term(&mut parser) {
        Ok(term) if parser.cursor.kind() == Kind::End => Ok(term),
        Ok(_) => Err(unexpected(text, parser.cursor.start(), "expected the end of the term")),
        Err(problem) => Err(ParseError::new(text, vec![explained(*problem, &parser, 0)], false)),
    }
}

fn unexpected(text: &str, start: usize, message: &str) -> ParseError {
    let diagnostic = Diagnostic::new(DiagnosticKind::Unexpected, start..text.len(), message);
    ParseError::new(text, vec![diagnostic], false)
}

/// Lets a pass use `?` on what it reads.
impl From<ParseError> for PassError {
    fn from(error: ParseError) -> Self {
        Self::other(error)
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
