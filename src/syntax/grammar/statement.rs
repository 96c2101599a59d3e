//! Rules and choice rules.

use super::atom::atom;
use super::directive::{directive, show};
use super::formula::formulas;
use super::stacks::Enclosure;
use super::state::{Parser, Statement};
use crate::syntax::lexer::Kind;
use crate::syntax::problem::{Expected, RuleSide, Step};

#[inline]
pub(in crate::syntax) fn statement(p: &mut Parser<'_>) -> Step<Statement> {
    p.side = RuleSide::Head;
    p.exprs.clear();
    p.groups.clear();
    if !p.is_ground {
        p.braces.clear();
        p.tuples.clear();
        p.ampersands.clear();
        if let Some(statement) = directive(p)? {
            return Ok(statement);
        }
    }
    let is_choice = p.is_ground && p.cursor.kind() == Kind::OpenBrace;
    match p.cursor.kind() {
        Kind::Directive if p.cursor.is("#show") => return show(p),
        Kind::If => {}
        _ if is_choice => choice(p)?,
        _ => formulas(p, Enclosure::Head)?,
    }

    let head_len = p.exprs.len();
    if p.cursor.kind() == Kind::If {
        p.has_own_spelling |= !p.cursor.is(":-");
        p.cursor.advance();
        p.side = RuleSide::Body;
        if p.cursor.kind() != Kind::Period {
            formulas(p, Enclosure::Body)?;
        }
    }
    if p.cursor.kind() != Kind::Period {
        return if is_choice && p.side == RuleSide::Head {
            Expected::AfterChoice
        } else {
            Expected::Operator
        }
        .missing();
    }
    let (head, body) = p.exprs.split_at(head_len);
    let rule = p.cx.rule(head, body);
    p.located(p.cx.check_limits())?;
    p.cursor.advance();
    Ok(if is_choice { Statement::Choice(rule) } else { Statement::Rule(rule) })
}

/// `{a; b}`: leaves the atoms in `exprs`.
fn choice(p: &mut Parser<'_>) -> Step {
    p.cursor.advance();
    if p.cursor.eat(Kind::CloseBrace) {
        return Ok(());
    }
    loop {
        let atom = atom(p, Expected::ChoiceAtom)?;
        p.exprs.push(atom.into());
        if p.cursor.eat(Kind::CloseBrace) {
            return Ok(());
        }
        if !p.cursor.eat(Kind::Semicolon) {
            return Expected::ChoiceSeparator.missing();
        }
    }
}
