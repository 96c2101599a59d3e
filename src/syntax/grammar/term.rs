//! Atoms and their ground terms, as clingo spells them.

use super::state::{OpenList, Parser};
use crate::ir::{AtomId, Limit, Term, TermId};
use crate::syntax::lexer::Kind;
use crate::syntax::problem::{Expected, Step, refusal};
use crate::syntax::{Diagnostic, DiagnosticKind};

/// Reads an atom, with its strong negation.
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
    let start = p.cursor.start();
    let is_negated = p.cursor.eat(Kind::Minus);
    if p.cursor.kind() != Kind::Name {
        return (if is_negated { Expected::NegatedAtom } else { expected }).missing();
    }
    if !is_negated
        && let Some(atom) = p.cx.find_atom(p.cursor.spelling())
        && p.cursor.peek().kind() != Kind::Open
    {
        p.cursor.advance();
        return Ok(atom);
    }
    let term = self::term(p, is_negated)?;
    p.cx.atom_of_term(term).map_err(|error| refusal(&error, start..p.cursor.previous_end()).into())
}

fn term(p: &mut Parser<'_>, mut is_negated: bool) -> Step<TermId> {
    p.terms.open.clear();
    p.terms.arguments.clear();
    loop {
        while p.cursor.eat(Kind::Minus) {
            is_negated = !is_negated;
        }
        let Some(mut term) = start_of_term(p, std::mem::take(&mut is_negated))? else {
            continue;
        };
        loop {
            let Some(list) = p.terms.open.last_mut() else { return Ok(term) };
            p.terms.arguments.push(term);
            list.has_comma |= p.cursor.kind() == Kind::Comma;
            let may_end_in_comma = list.name.is_empty();
            let position = list.position;
            if p.cursor.eat(Kind::Comma) && !(may_end_in_comma && p.cursor.kind() == Kind::Close) {
                break;
            }
            if p.cursor.kind() != Kind::Close {
                return Expected::TermSeparator(position).missing();
            }
            term = close_list(p)?;
        }
    }
}

/// Reads a term that has no arguments, or opens the list of one that has and returns `None`.
fn start_of_term(p: &mut Parser<'_>, is_negated: bool) -> Step<Option<TermId>> {
    let (span, spelling) = (p.cursor.span(), p.cursor.spelling());
    let term = match (p.cursor.kind(), spelling) {
        (Kind::Open, _) => return open_list(p, 0..0, is_negated),
        (Kind::Name, _) => {
            p.cursor.advance();
            if p.cursor.kind() == Kind::Open {
                return open_list(p, span, is_negated);
            }
            p.cx.term(function(spelling, is_negated, &[]))
        }
        (Kind::Number, _) => {
            let number = integer(p, is_negated)?;
            p.cx.term(Term::Number(number))
        }
        (Kind::String | Kind::Directive, _) if is_negated => {
            return Err(no_negation(span).into());
        }
        (Kind::String, _) => {
            unescape(p)?;
            p.cursor.advance();
            p.cx.term(Term::String(&p.terms.unescaped))
        }
        (Kind::Directive, "#inf" | "#infimum" | "#sup" | "#supremum") => {
            p.cursor.advance();
            p.cx.term(if spelling.starts_with("#inf") { Term::Infimum } else { Term::Supremum })
        }
        _ => return Expected::Term.missing(),
    };
    term.map(Some).map_err(|error| refusal(&error, span).into())
}

/// Takes a `(`. Returns the term if the list is empty.
fn open_list(
    p: &mut Parser<'_>,
    name: std::ops::Range<usize>,
    is_negated: bool,
) -> Step<Option<TermId>> {
    let (first_argument, position) = (p.terms.arguments.len(), p.cursor.start());
    let is_tuple = name.is_empty();
    p.terms.open.push(OpenList { name, is_negated, first_argument, has_comma: false, position });
    // An empty list adds no depth, and `Context::term` checks the exact figure.
    p.located(p.cx.limits().check(Limit::TermDepth, p.terms.open.len() - 1))?;
    p.cursor.advance();
    if is_tuple && p.cursor.eat(Kind::Comma) && p.cursor.kind() != Kind::Close {
        return Expected::TermSeparator(position).missing();
    }
    if p.cursor.kind() == Kind::Close { close_list(p).map(Some) } else { Ok(None) }
}

/// Takes the `)` of the innermost open list.
fn close_list(p: &mut Parser<'_>) -> Step<TermId> {
    let Some(list) = p.terms.open.pop() else {
        return Expected::Term.missing();
    };
    let span = list.position..p.cursor.span().end;
    let refused = |error| refusal(&error, span.clone());
    let arguments = &p.terms.arguments[list.first_argument..];
    let name = &p.cursor.text()[list.name];
    let mut term = match (name, arguments) {
        ("", &[parenthesised]) if !list.has_comma => parenthesised,
        ("", _) => p.cx.term(Term::Tuple(arguments)).map_err(refused)?,
        _ => p.cx.term(function(name, list.is_negated, arguments)).map_err(refused)?,
    };
    if name.is_empty() && list.is_negated {
        term = p.cx.negated_term(term).map_err(refused)?.ok_or_else(|| no_negation(span))?;
    }
    p.terms.arguments.truncate(list.first_argument);
    p.cursor.advance();
    Ok(term)
}

/// Takes a number token.
pub(super) fn integer(p: &mut Parser<'_>, is_negated: bool) -> Step<i32> {
    let invalid = |message| Diagnostic::new(DiagnosticKind::InvalidToken, p.cursor.span(), message);
    let spelling = p.cursor.spelling();
    let (radix, digits) = match spelling.as_bytes() {
        [b'0', b'x', ..] => (16, &spelling[2..]),
        [b'0', b'o', ..] => (8, &spelling[2..]),
        [b'0', b'b', ..] => (2, &spelling[2..]),
        [b'0', b'0'..=b'9', ..] => {
            return Err(invalid("an integer cannot start with 0")
                .with_help("drop the leading zeros, or quote it to make it a string")
                .into());
        }
        _ => (10, spelling),
    };
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(invalid("this is no integer, and a name cannot start with a digit").into());
    }
    let number = (i64::from_str_radix(digits, radix).ok())
        .and_then(|magnitude| i32::try_from(if is_negated { -magnitude } else { magnitude }).ok())
        .ok_or_else(|| {
            invalid("this integer does not fit in 32 bits")
                .with_help("clingo would silently wrap it; quote it to make it a string")
        })?;
    p.cursor.advance();
    Ok(number)
}

/// Puts the value of the string token in `terms.unescaped`.
fn unescape(p: &mut Parser<'_>) -> Step {
    let start = p.cursor.start() + 1;
    let mut characters = p.cursor.text()[start..p.cursor.span().end - 1].char_indices();
    p.terms.unescaped.clear();
    while let Some((offset, character)) = characters.next() {
        p.terms.unescaped.push(match character {
            '\\' => match characters.next() {
                Some((_, 'n')) => '\n',
                Some((_, escaped @ ('"' | '\\'))) => escaped,
                _ => {
                    let span = start + offset..start + characters.offset();
                    let message = "unknown escape in a string";
                    return Err(Diagnostic::new(DiagnosticKind::InvalidToken, span, message)
                        .with_help(r#"the escapes are `\"`, `\n`, and `\\` for a backslash"#)
                        .into());
                }
            },
            plain => plain,
        });
    }
    Ok(())
}

fn function<'a>(name: &'a str, is_negated: bool, arguments: &'a [TermId]) -> Term<'a> {
    if is_negated {
        Term::NegatedFunction(name, arguments)
    } else {
        Term::Function(name, arguments)
    }
}

fn no_negation(span: std::ops::Range<usize>) -> Diagnostic {
    let message =
        "arithmetic is not supported: `-` goes only before a 32-bit integer or a function";
    Diagnostic::new(DiagnosticKind::Unsupported, span, message)
}
