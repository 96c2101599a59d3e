//! Reading a ground program.

use super::advice::explain;
use super::cursor::Cursor;
use super::grammar::{Parser, statement};
use super::lexer::Kind;
use super::problem::refusal;
use super::recovery::skip_statement;
use super::{Diagnostic, Dialect, ParseError};
use crate::ir::{Context, Limit, Program};

const MOST_ERRORS: usize = 10;

/// Reads a program in the [strict dialect](Dialect::Strict), and ignores warnings.
///
/// # Errors
///
/// If the text is no program, or passes a [`Limit`] of `cx`.
pub fn parse(cx: &mut Context, text: &str) -> Result<Program, ParseError> {
    parse_with(cx, text, Dialect::Strict).map(|parsed| parsed.program)
}

/// Reads a program in the given dialect.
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
    if let Err(error) = cx.limits().check(Limit::InputSize, text.len()) {
        return Err(ParseError::new(text, vec![refusal(&error, 0..0)], true));
    }
    cx.reserve_for_text(text.len());
    let mut parser = Parser::new(cx, Cursor::new(text, dialect));
    let mut errors = Vec::new();
    while parser.cursor.kind() != Kind::End {
        let start = parser.cursor.start();
        let Err(problem) = statement(&mut parser) else { continue };
        let is_fatal = parser.cx.check_limits().is_err();
        errors.push(explain(*problem, &parser.cursor, parser.place(start), reprint));
        skip_statement(&mut parser.cursor, start);
        if is_fatal || errors.len() == MOST_ERRORS {
            break;
        }
    }
    if errors.is_empty() {
        Ok(Parsed { program: parser.program, warnings: parser.warnings })
    } else {
        Err(ParseError::new(text, errors, parser.cursor.kind() != Kind::End))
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

/// `rule` as `dialect` reads it, in a spelling that all dialects share.
fn reprint(rule: &str, dialect: Dialect) -> Option<String> {
    let mut cx = Context::new();
    let program = parse_with(&mut cx, rule, dialect).ok()?.program;
    Some(cx.display(&program).to_string().trim_end().replace('\n', " "))
}
