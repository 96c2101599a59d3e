//! The elements of aggregates and theory atoms. Their formulas are left to the caller.

use super::leaf::right_bound;
use super::stacks::{Braced, OpenBraces, Prefix};
use super::state::Parser;
use super::term::term;
use super::theory::{operator, theory_term};
use crate::ir::{AggregateFunction, Expr, ExprId};
use crate::syntax::lexer::Kind;
use crate::syntax::problem::{Expected, Step};
use crate::syntax::{Diagnostic, DiagnosticKind};

pub(super) enum Progress {
    /// The caller must read a formula into `Parser::exprs`, and then call [`resume`].
    NeedsFormula,
    Closed(ExprId, Prefix),
}

/// Takes a `{` and what follows it, up to the first formula.
pub(super) fn open(
    p: &mut Parser<'_>,
    braced: Braced,
    prefix: Prefix,
    is_in_parentheses: bool,
) -> Step<Progress> {
    let (first, position) = (p.exprs.len(), p.cursor.start());
    let mut open = OpenBraces {
        braced,
        prefix,
        position,
        first_element: first,
        first_operand: first,
        first_term: p.tuples.len(),
        colons: 0,
    };
    p.cursor.advance();
    if p.cursor.kind() == Kind::CloseBrace {
        return close(p, open, is_in_parentheses);
    }
    let needs_formula = start_element(p, &mut open)?;
    p.braces.push(open);
    if needs_formula { Ok(Progress::NeedsFormula) } else { resume(p, is_in_parentheses) }
}

/// Goes on after a tuple or a formula.
pub(super) fn resume(p: &mut Parser<'_>, is_in_parentheses: bool) -> Step<Progress> {
    let Some(mut open) = p.braces.pop() else { return Expected::Operand.missing() };
    loop {
        let most_colons = if matches!(open.braced, Braced::TheoryAtom(_)) { 1 } else { 2 };
        let needs_formula = if p.cursor.kind() == Kind::Colon && open.colons < most_colons {
            if open.colons == 1 {
                check_literal(p, &open)?;
            }
            open.colons += 1;
            p.cursor.advance();
            !matches!(p.cursor.kind(), Kind::Semicolon | Kind::CloseBrace)
        } else if matches!(p.cursor.kind(), Kind::Semicolon | Kind::CloseBrace) {
            end_element(p, &open)?;
            if !p.cursor.eat(Kind::Semicolon) {
                return close(p, open, is_in_parentheses);
            }
            start_element(p, &mut open)?
        } else {
            return Expected::ElementSeparator(open.position).missing();
        };
        if needs_formula {
            p.braces.push(open);
            return Ok(Progress::NeedsFormula);
        }
    }
}

fn has_bare_braces(open: &OpenBraces) -> bool {
    matches!(open.braced, Braced::Aggregate(_, AggregateFunction::Braces))
}

/// Reads the tuple of an element. Returns whether it starts with a literal instead.
fn start_element(p: &mut Parser<'_>, open: &mut OpenBraces) -> Step<bool> {
    (open.first_operand, open.colons) = (p.exprs.len(), u8::from(has_bare_braces(open)));
    let is_theory = matches!(open.braced, Braced::TheoryAtom(_));
    let mut has_term = !has_bare_braces(open)
        && (p.cursor.kind() != Kind::Colon || (is_theory && operator(&p.cursor).is_some()));
    while has_term {
        let term = if is_theory { theory_term(p)? } else { term(p)? };
        p.tuples.push(term);
        has_term = p.cursor.eat(Kind::Comma);
    }
    Ok(has_bare_braces(open))
}

fn check_literal(p: &Parser<'_>, open: &OpenBraces) -> Step {
    if matches!(p.exprs[open.first_operand..], [only] if p.cx.is_literal(only)) {
        return Ok(());
    }
    let [message, help] = match p.exprs[open.first_operand..] {
        [only] if matches!(p.cx.get(p.cx.peel(only).1), Expr::TheoryAtom { .. }) => [
            "a theory atom cannot be chosen or counted",
            "choose a plain atom, and let it imply the theory atom: `{ a }. &sum{ x } = 1 :- a.`",
        ],
        _ => [
            "what is chosen or counted must be one literal; a formula may stand only in its condition",
            "separate the elements with `;`, and count a formula with `#count{ X : formula }`",
        ],
    };
    let span = open.position..p.cursor.previous_end();
    Err(Diagnostic::new(DiagnosticKind::Unsupported, span, message).with_help(help).into())
}

fn end_element(p: &mut Parser<'_>, open: &OpenBraces) -> Step {
    if has_bare_braces(open) && open.colons == 1 {
        check_literal(p, open)?;
    }
    let (literal, condition) = p.exprs[open.first_operand..]
        .split_at(usize::from(has_bare_braces(open) || open.colons == 2));
    let element = p.cx.expr(Expr::Element {
        tuple: &p.tuples[open.first_term..],
        literal: literal.first().copied(),
        condition,
    });
    let element = p.located(element)?;
    p.tuples.truncate(open.first_term);
    p.exprs.truncate(open.first_operand);
    p.exprs.push(element);
    Ok(())
}

/// Takes the `}` and the bound or guard after it.
fn close(p: &mut Parser<'_>, open: OpenBraces, is_in_parentheses: bool) -> Step<Progress> {
    p.cursor.advance();
    let elements = p.exprs.split_off(open.first_element);
    let whole = match open.braced {
        Braced::Aggregate(left, function) => {
            let right = right_bound(p, is_in_parentheses)?;
            Expr::Aggregate { left, function, elements: &elements, right }
        }
        Braced::TheoryAtom(name) => {
            let guard = operator(&p.cursor).map(|_| theory_term(p)).transpose()?;
            Expr::TheoryAtom { name, elements: &elements, guard }
        }
    };
    Ok(Progress::Closed(p.expr(whole)?, open.prefix))
}
