//! Rules, choice rules and `#show`.

use super::formula::formulas;
use super::state::Parser;
use super::term::{atom, integer};
use crate::ir::Signature;
use crate::syntax::dialect::LONGEST_COPIED_BODY;
use crate::syntax::lexer::Kind;
use crate::syntax::problem::{Expected, Side, Step, refusal};

pub(in crate::syntax) fn statement(p: &mut Parser<'_>) -> Step {
    p.side = Side::Head;
    p.exprs.clear();
    let is_choice = p.cursor.kind() == Kind::OpenBrace;
    match p.cursor.kind() {
        Kind::Directive if p.cursor.spelling() == "#show" => return show(p),
        Kind::OpenBrace => choice(p)?,
        Kind::If => {}
        _ => formulas(p)?,
    }

    let head_len = p.exprs.len();
    if p.cursor.eat(Kind::If) {
        p.side = Side::Body;
        if p.cursor.kind() != Kind::Period {
            formulas(p)?;
        }
    }
    if p.cursor.kind() != Kind::Period {
        let after_choice = is_choice && p.side == Side::Head;
        return (if after_choice { Expected::AfterChoice } else { Expected::Operator }).missing();
    }

    if is_choice {
        insert_choice_rules(p, head_len)?;
    } else {
        let (head, body) = p.exprs.split_at(head_len);
        p.program.insert(p.cx.rule(head, body));
    }
    p.located(p.cx.check_limits())?;
    p.cursor.advance();
    Ok(())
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

/// `{a; b} :- B.` is `a | not a :- B. b | not b :- B.`
fn insert_choice_rules(p: &mut Parser<'_>, atoms: usize) -> Step {
    let (atoms, mut body) = p.exprs.split_at(atoms);
    let shared;
    if atoms.len() > 1 && body.len() > LONGEST_COPIED_BODY {
        shared = [p.cx.and_of(body)];
        body = &shared;
    }
    for &atom in atoms {
        p.program.insert(p.cx.rule(&[atom, p.cx.negate(atom)], body));
        p.located(p.cx.check_limits())?;
    }
    Ok(())
}

/// `#show.`, `#show p/1.` or `#show -p/1.`
fn show(p: &mut Parser<'_>) -> Step {
    p.cursor.advance();
    if p.cursor.eat(Kind::Period) {
        p.program.hide_by_default();
        return Ok(());
    }
    let is_negated = p.cursor.eat(Kind::Minus);
    let (name, name_span) = (p.cursor.spelling(), p.cursor.span());
    let has_slash =
        p.cursor.eat(Kind::Name) && p.cursor.spelling() == "/" && p.cursor.eat(Kind::Other);
    if !has_slash || p.cursor.kind() != Kind::Number {
        return Expected::Signature.missing();
    }
    let arity = integer(p, false)?.unsigned_abs();
    if p.cursor.kind() != Kind::Period {
        return Expected::Period.missing();
    }
    let signature = if is_negated { Signature::negated } else { Signature::new }(name, arity);
    p.program.show(p.cx, signature).map_err(|error| refusal(&error, name_span))?;
    p.cursor.advance();
    Ok(())
}
