//! Terms, by operator precedence over explicit stacks.

use std::ops::Range;

use smallvec::SmallVec;

use super::ampersand::{Surroundings, is_on_bits};
use super::literal::{integer, unescape};
use super::stacks::{Listed, OpenList, Pending};
use super::state::Parser;
use super::tokens::{arithmetic, is_bar, starts_term};
use crate::ir::{IrError, Limit, Operator, Term, TermId};
use crate::syntax::lexer::{Kind, end_of_run, end_of_variable_list, is_word};
use crate::syntax::problem::{Expected, Step, refusal};
use crate::syntax::{Diagnostic, DiagnosticKind};

/// Reads a term in which every `&` works on bits.
pub(in crate::syntax) fn term(p: &mut Parser<'_>) -> Step<TermId> {
    term_in(p, None)
}

/// Reads one or more terms with commas between them.
pub(super) fn terms(p: &mut Parser<'_>) -> Step<Vec<TermId>> {
    let mut terms = vec![term(p)?];
    while p.cursor.eat(Kind::Comma) {
        terms.push(term(p)?);
    }
    Ok(terms)
}

/// Reads a term. In a `leaf` of a formula, an `&` may end it.
pub(super) fn term_in(p: &mut Parser<'_>, leaf: Option<&Surroundings<'_>>) -> Step<TermId> {
    p.terms.pending.clear();
    p.terms.lists.clear();
    p.terms.arguments.clear();
    loop {
        let mut operand = start_of_operand(p)?;
        while let Some(mut term) = operand {
            let operator = match p.cursor.kind() {
                _ if p.is_ground => None,
                Kind::And if p.cursor.is("&") => match leaf.filter(|_| p.terms.lists.is_empty()) {
                    Some(leaf) => is_on_bits(p, leaf)?.then_some(Operator::And),
                    None => Some(Operator::And),
                },
                // `a?` is a query.
                Kind::Arithmetic if p.cursor.is("?") && !starts_term(&p.cursor.peek()) => None,
                _ => arithmetic(&p.cursor),
            };
            term = reduce(p, term, operator)?;
            if let Some(operator) = operator {
                p.terms.pending.push(Pending::Binary(term, operator));
                p.cursor.advance();
                break;
            }
            if p.terms.lists.is_empty() {
                return Ok(term);
            }
            p.terms.arguments.push(term);
            operand = go_on_with_list(p)?;
        }
    }
}

/// Applies to `term` the pending operators that bind tighter than `next`.
#[inline]
fn reduce(p: &mut Parser<'_>, mut term: TermId, next: Option<Operator>) -> Step<TermId> {
    let floor = p.terms.lists.last().map_or(0, |list| list.first_pending);
    let loosest = next.map_or(0, |next| next.precedence() + u8::from(next == Operator::Power));
    while p.terms.pending.len() > floor {
        term = match p.terms.pending[p.terms.pending.len() - 1] {
            Pending::Unary(Operator::Minus) => negated(p, term)?,
            Pending::Unary(operator) => p.term(Term::Operation(operator, &[term]))?,
            Pending::Binary(_, operator) if operator.precedence() < loosest => break,
            Pending::Binary(left, operator) => p.term(Term::Operation(operator, &[left, term]))?,
        };
        p.terms.pending.pop();
    }
    Ok(term)
}

/// `-term`. Only a ground program has double signs worked out, since elsewhere text is kept as it is.
pub(super) fn negated(p: &mut Parser<'_>, term: TermId) -> Step<TermId> {
    let is_unsigned =
        |term| matches!(term, Term::Number(1..) | Term::Function(..) | Term::Tuple(_));
    let alternatives = p.cx.alternatives(&term).to_vec();
    let takes_sign = p.is_ground
        || (is_unsigned(p.cx.get(alternatives[0]))
            && (alternatives.len() == 1 || p.cx.is_atom_shaped(term)));
    if !takes_sign {
        return p.term(Term::Operation(Operator::Minus, &[term]));
    }
    let mut signed = Vec::new();
    for alternative in alternatives {
        let negated = p.cx.negated_term(alternative);
        signed.push(p.located(negated)?.ok_or_else(|| no_negation(p.cursor.span()))?);
    }
    if let [only] = signed[..] { Ok(only) } else { p.term(Term::Pool(&signed)) }
}

/// Reads a term that has no parts; or takes a prefix or opens a list, and returns `None`.
fn start_of_operand(p: &mut Parser<'_>) -> Step<Option<TermId>> {
    let (span, spelling) = (p.cursor.span(), p.cursor.spelling());
    let term = match (p.cursor.kind(), spelling) {
        (Kind::Name, _) => {
            if let Some(term) = function_of_variables(p)? {
                return Ok(Some(term));
            }
            p.cursor.advance();
            if p.cursor.kind() == Kind::Open {
                return open_list(p, Listed::Function(span));
            }
            p.cx.term(Term::constant(spelling))
        }
        (Kind::Number, _) => {
            let number = integer(p, false)?;
            p.cx.term(Term::Number(number))
        }
        (Kind::Open, _) => return open_list(p, Listed::Tuple),
        (Kind::Minus, _) => return minus(p),
        (Kind::String, _) => {
            unescape(p)?;
            p.cursor.advance();
            p.cx.term(Term::String(&p.terms.unescaped))
        }
        (Kind::Directive, "#inf" | "#infimum" | "#sup" | "#supremum") => {
            p.cursor.advance();
            p.cx.term(if spelling.starts_with("#inf") { Term::Infimum } else { Term::Supremum })
        }
        _ if p.is_ground => return Expected::Term.missing(),
        (Kind::Variable, _) => {
            p.cursor.advance();
            p.cx.term(if spelling == "_" { Term::Anonymous } else { Term::Variable(spelling) })
        }
        (_, "~") => {
            p.terms.pending.push(Pending::Unary(Operator::Complement));
            p.cursor.advance();
            return Ok(None);
        }
        (_, "@") => {
            p.cursor.advance();
            let name = p.cursor.span();
            p.expect(Kind::Name, Expected::Described("the name of a function"))?;
            if p.cursor.kind() == Kind::Open {
                return open_list(p, Listed::Call(name));
            }
            p.cx.term(Term::Call(&p.cursor.text()[name], &[]))
        }
        (_, "|" | "||") => return open_list(p, Listed::Absolute),
        _ => return Expected::Term.missing(),
    };
    term.map(Some).map_err(|error| refusal(&error, span).into())
}

/// Reads `p(X,Y)`, the commonest term in an encoding, with no tokens and no stack.
#[inline]
fn function_of_variables(p: &mut Parser<'_>) -> Step<Option<TermId>> {
    let (text, open) = (p.cursor.text(), p.cursor.span().end);
    let has_list = !p.is_ground && text.as_bytes().get(open) == Some(&b'(');
    let Some(end) = has_list.then(|| end_of_variable_list(text, open)).flatten() else {
        return Ok(None);
    };
    let (mut arguments, mut start) = (SmallVec::<[TermId; 8]>::new(), open + 1);
    while start < end {
        let stop = end_of_run(text, start, is_word);
        arguments.push(p.term(Term::Variable(&text[start..stop]))?);
        start = stop + 1;
    }
    let term = p.term(Term::Function(p.cursor.spelling(), &arguments))?;
    p.cursor.skip_to(end);
    Ok(Some(term))
}

fn minus(p: &mut Parser<'_>) -> Step<Option<TermId>> {
    p.cursor.advance();
    match p.cursor.kind() {
        // The least integer has no positive twin.
        Kind::Number if !p.cursor.is("0") => {
            let number = integer(p, true)?;
            p.term(Term::Number(number)).map(Some)
        }
        Kind::String | Kind::Directive if p.is_ground => Err(no_negation(p.cursor.span()).into()),
        _ => {
            p.terms.pending.push(Pending::Unary(Operator::Minus));
            Ok(None)
        }
    }
}

/// Takes a `(` or a `|`. Returns the term if the list is empty.
fn open_list(p: &mut Parser<'_>, listed: Listed) -> Step<Option<TermId>> {
    let (first, position) = (p.terms.arguments.len(), p.cursor.start());
    // An empty list adds no depth, and `Context::term` checks the exact figure.
    p.located(p.cx.limits().check(Limit::TermDepth, p.terms.lists.len()))?;
    p.terms.lists.push(OpenList {
        listed,
        first_alternative: first,
        first_argument: first,
        first_pending: p.terms.pending.len(),
        has_comma: false,
        position,
    });
    p.cursor.skip_to(position + 1);
    go_on_with_list(p)
}

/// Takes the separators up to the next term of the innermost list, or closes it and returns it.
fn go_on_with_list(p: &mut Parser<'_>) -> Step<Option<TermId>> {
    while let Some(list) = p.terms.lists.last_mut() {
        let is_empty = p.terms.arguments.len() == list.first_argument;
        let is_absolute = list.listed == Listed::Absolute;
        let takes_comma = !is_absolute && (!is_empty || list.listed == Listed::Tuple);
        let has_comma = takes_comma && p.cursor.eat(Kind::Comma);
        list.has_comma |= has_comma;

        let is_pool = p.cursor.kind() == Kind::Semicolon && !p.is_ground;
        let is_closed =
            if is_absolute { is_bar(&p.cursor) } else { p.cursor.kind() == Kind::Close };
        let may_end =
            if is_absolute { !is_empty } else { !has_comma || list.listed == Listed::Tuple };
        if !may_end || !(is_pool || is_closed) {
            return match is_empty != has_comma {
                true => Ok(None),
                false if is_absolute => Expected::Bar.missing(),
                false => Expected::TermSeparator(list.position).missing(),
            };
        }
        let span = list.position..p.cursor.start() + 1;
        let closed =
            end_alternative(p, is_closed).map_err(|error| refusal(&error, span.clone()))?;
        p.cursor.skip_to(span.end);
        if closed.is_some() {
            return Ok(closed);
        }
    }
    Expected::Term.missing()
}

/// Builds the terms since the last `;`, and the whole list if it `is_closed`.
fn end_alternative(p: &mut Parser<'_>, is_closed: bool) -> Result<Option<TermId>, IrError> {
    let Some(list) = p.terms.lists.last_mut() else { return Ok(None) };
    let (text, arguments) = (p.cursor.text(), &p.terms.arguments[list.first_argument..]);
    let alternative = match (&list.listed, arguments) {
        (Listed::Tuple, &[parenthesised]) if !list.has_comma => parenthesised,
        (Listed::Tuple, _) => p.cx.term(Term::Tuple(arguments))?,
        (Listed::Function(name), _) => p.cx.term(Term::Function(&text[name.clone()], arguments))?,
        (Listed::Call(name), _) => p.cx.term(Term::Call(&text[name.clone()], arguments))?,
        (Listed::Absolute, _) => arguments[0],
    };
    p.terms.arguments.truncate(list.first_argument);
    p.terms.arguments.push(alternative);
    (list.first_argument, list.has_comma) = (p.terms.arguments.len(), false);
    if !is_closed {
        return Ok(None);
    }
    let whole = match p.terms.arguments[list.first_alternative..] {
        [only] => only,
        ref alternatives => p.cx.term(Term::Pool(alternatives))?,
    };
    let is_absolute = list.listed == Listed::Absolute;
    p.terms.arguments.truncate(list.first_alternative);
    p.terms.lists.pop();
    if is_absolute {
        p.cx.term(Term::Operation(Operator::Absolute, &[whole])).map(Some)
    } else {
        Ok(Some(whole))
    }
}

fn no_negation(span: Range<usize>) -> Diagnostic {
    let message =
        "arithmetic is not supported: `-` goes only before a 32-bit integer, a function or a tuple";
    Diagnostic::new(DiagnosticKind::Unsupported, span, message)
}
