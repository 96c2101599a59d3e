//! Terms inside theory atoms, whose operators are any runs of punctuation.

use super::literal::{integer, unescape};
use super::state::Parser;
use crate::ir::{Limit, Term, TermId, is_theory_operator};
use crate::syntax::cursor::Cursor;
use crate::syntax::lexer::{Kind, end_of_run};
use crate::syntax::problem::{Expected, Step};

/// The operator of a theory that starts under the cursor.
pub(super) fn operator<'a>(at: &Cursor<'a>) -> Option<&'a str> {
    match &at.text()[at.start()..end_of_run(at.text(), at.start(), is_theory_operator)] {
        "" if at.kind() == Kind::Not => Some("not"),
        "" | "." | ";" | ":" | ":-" => None,
        operator => Some(operator),
    }
}

/// Reads one term, as the list of its tokens.
pub(super) fn theory_term(p: &mut Parser<'_>) -> Step<TermId> {
    let (mut tokens, mut closers) = (Vec::new(), Vec::new());
    let (mut needs_operand, mut previous) = (true, "");
    let mut is_after_name = false;
    loop {
        let (kind, operator) = (p.cursor.kind(), operator(&p.cursor));
        let text = operator.unwrap_or(p.cursor.spelling());
        let closer = match text {
            "(" if needs_operand || is_after_name => Some(")"),
            "[" if needs_operand => Some("]"),
            "{" if needs_operand => Some("}"),
            _ => None,
        };
        let may_close =
            !needs_operand || matches!((previous, text), ("(" | "[" | "{", _) | (",", ")"));
        let is_symbol = if let Some(closer) = closer {
            closers.push(closer);
            p.located(p.cx.limits().check(Limit::TermDepth, closers.len()))?;
            needs_operand = true;
            true
        } else if operator.is_some()
            || (kind == Kind::Comma && !needs_operand && !closers.is_empty())
        {
            needs_operand = true;
            true
        } else if may_close && closers.pop_if(|closer| *closer == text).is_some() {
            needs_operand = false;
            true
        } else if needs_operand {
            needs_operand = false;
            false
        } else if closers.is_empty() {
            return p.term(Term::Theory(&tokens));
        } else {
            return Expected::Described("an operator, `,` or the closing bracket").missing();
        };
        tokens.push(if is_symbol { symbol(p, text)? } else { operand(p)? });
        (previous, is_after_name) = (text, kind == Kind::Name);
    }
}

fn symbol(p: &mut Parser<'_>, text: &str) -> Step<TermId> {
    let symbol = p.term(Term::TheorySymbol(text))?;
    p.cursor.skip_to(p.cursor.start() + text.len());
    Ok(symbol)
}

fn operand(p: &mut Parser<'_>) -> Step<TermId> {
    let term = match (p.cursor.kind(), p.cursor.spelling()) {
        (Kind::Number, _) => {
            let number = integer(p, false)?;
            return p.term(Term::Number(number));
        }
        (Kind::String, _) => {
            unescape(p)?;
            let string = p.cx.term(Term::String(&p.terms.unescaped));
            p.located(string)?
        }
        (Kind::Name, name) => p.term(Term::constant(name))?,
        (Kind::Variable, name) if name != "_" => p.term(Term::Variable(name))?,
        (_, "#inf" | "#infimum") => p.term(Term::Infimum)?,
        (_, "#sup" | "#supremum") => p.term(Term::Supremum)?,
        _ => return Expected::Described("a theory term").missing(),
    };
    p.cursor.advance();
    Ok(term)
}
