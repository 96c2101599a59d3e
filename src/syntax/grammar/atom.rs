//! Ground atoms and the two constants.

use super::state::Parser;
use super::term::term;
use super::tokens::continues_term;
use crate::ir::{AtomId, ExprId};
use crate::syntax::lexer::Kind;
use crate::syntax::problem::{Expected, Step, refusal};
use crate::syntax::{Diagnostic, DiagnosticKind, Dialect};

/// Reads a ground atom, with its strong negation.
#[inline]
pub(super) fn atom(p: &mut Parser<'_>, expected: Expected) -> Step<AtomId> {
    if p.cursor.kind() == Kind::Name
        && let Some((atom, end)) = p.lookahead.atom_at(p.cx, p.cursor.text(), p.cursor.start())
    {
        p.cursor.skip_to(end);
        return Ok(atom);
    }
    atom_by_its_terms(p, expected)
}

#[inline(never)]
fn atom_by_its_terms(p: &mut Parser<'_>, expected: Expected) -> Step<AtomId> {
    let (start, next) = (p.cursor.start(), p.cursor.peek());
    match p.cursor.kind() {
        Kind::Name if next.kind() == Kind::Open => {}
        Kind::Name => {
            if let Some(atom) = p.cx.find_atom(p.cursor.spelling()) {
                p.cursor = next;
                return Ok(atom);
            }
        }
        Kind::Minus if next.kind() == Kind::Name => {}
        Kind::Minus => {
            p.cursor = next;
            return Expected::NegatedAtom.missing();
        }
        _ => return expected.missing(),
    }
    let term = term(p)?;
    p.cx.atom_of_term(term).map_err(|error| refusal(&error, start..p.cursor.previous_end()).into())
}

/// Takes `#true` or `#false`, in any spelling of the dialect.
#[inline]
pub(super) fn constant(p: &mut Parser<'_>) -> Option<ExprId> {
    let value = match p.cursor.kind() {
        Kind::True => true,
        Kind::False => false,
        Kind::Name if (p.cursor.is("true") || p.cursor.is("false")) && is_truth_word(p) => {
            p.cursor.is("true")
        }
        _ => return None,
    };
    p.cursor.advance();
    Some(if value { p.cx.top() } else { p.cx.bottom() })
}

/// Whether the `true` or `false` here is a constant of the dialect. Warns where it only looks like one.
fn is_truth_word(p: &mut Parser<'_>) -> bool {
    let next = p.cursor.peek();
    if next.kind() == Kind::Open || continues_term(&next) {
        return false;
    }
    if p.cursor.dialect() == Dialect::Strict {
        let word = p.cursor.spelling();
        let message = format!("`{word}` is an ordinary atom here");
        if p.warnings.iter().all(|warning| warning.message() != message) {
            let warning = Diagnostic::new(DiagnosticKind::Ambiguous, p.cursor.span(), message);
            p.warn(
                warning.with_help(format!("write `#{word}` for the constant, or choose a dialect")),
            );
        }
    }
    p.cursor.dialect() == Dialect::Nlp
}
