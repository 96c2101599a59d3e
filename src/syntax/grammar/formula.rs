//! Formulas: operands and connectives in turn, over a stack of groups, so depth costs no call stack.

use super::ampersand::starts_absolute_value;
use super::atom::{atom, constant};
use super::braces::{self, Progress};
use super::group::{Connective, build, connective, finish_list, reduce};
use super::leaf::{Leaf, leaf};
use super::stacks::{Enclosure, Group, Prefix};
use super::state::Parser;
use super::tokens::{is_word_operator, starts_quantifier};
use crate::ir::{Context, Expr, ExprId, Features, Limit, Term};
use crate::syntax::Dialect;
use crate::syntax::advice;
use crate::syntax::lexer::Kind;
use crate::syntax::problem::{Expected, Step};

/// What the parser looks for next.
#[derive(PartialEq)]
enum Next {
    Operand,
    Connective,
    Nothing,
}

/// Reads a head, a body or a condition, and appends its disjuncts or conjuncts to `exprs`.
pub(super) fn formulas(p: &mut Parser<'_>, enclosure: Enclosure) -> Step {
    let mut group = Group::new(enclosure, p.exprs.len(), Prefix::default());
    loop {
        let mut next = operand(p, &mut group)?;
        while next == Next::Connective {
            next = after_operand(p, &mut group)?;
        }
        if next == Next::Nothing {
            return Ok(());
        }
    }
}

#[inline(always)]
fn operand(p: &mut Parser<'_>, group: &mut Group) -> Step<Next> {
    let (start, mut negations) = (p.cursor.start() as u32, 0);
    while p.cursor.eat(Kind::Not) {
        negations += 1;
    }
    let prefix = Prefix { negations, start, core: p.cursor.start() as u32 };
    if p.cursor.kind() == Kind::Open && (p.is_ground || !p.parentheses.opens_term(&p.cursor)) {
        p.has_own_spelling = true;
        enter(p, group, Enclosure::Parentheses, prefix)?;
        p.cursor.advance();
        return Ok(Next::Operand);
    }
    let operand = match constant(p) {
        Some(constant) => constant,
        None if p.is_ground => atom(p, Expected::Operand)?.into(),
        None => return open_operand(p, group, prefix),
    };
    push(p, operand, prefix)
}

/// An operand that may need a grounder.
#[inline(never)]
fn open_operand(p: &mut Parser<'_>, group: &mut Group, prefix: Prefix) -> Step<Next> {
    if starts_quantifier(&p.cursor) {
        return quantifier(p, group, prefix);
    }
    match leaf(p, group.is_parenthesised())? {
        Leaf::Whole(leaf) => push(p, leaf, prefix),
        Leaf::Braced(braced) => {
            let progress = braces::open(p, braced, prefix, group.is_parenthesised())?;
            follow(p, group, progress)
        }
    }
}

fn quantifier(p: &mut Parser<'_>, group: &mut Group, prefix: Prefix) -> Step<Next> {
    let is_exists = p.cursor.is("exists") || p.cursor.is("∃");
    enter(p, group, if is_exists { Enclosure::Exists } else { Enclosure::Forall }, prefix)?;
    group.mark = p.tuples.len() as u32;
    p.cursor.advance();
    loop {
        if p.cursor.kind() != Kind::Variable || p.cursor.is("_") {
            return Expected::Described("a variable with a name").missing();
        }
        let variable = p.term(Term::Variable(p.cursor.spelling()))?;
        p.tuples.push(variable);
        p.cursor.advance();
        if !p.cursor.eat(Kind::Comma) && p.cursor.kind() != Kind::Variable {
            let next = p.cursor.peek();
            let starts_range =
                matches!(next.kind(), Kind::Number | Kind::Variable | Kind::OpenBrace)
                    || (next.kind() == Kind::Name && !is_word_operator(&next));
            if matches!(p.cursor.kind(), Kind::Colon | Kind::Period)
                || (p.cursor.is("in") && starts_range)
            {
                return Err(advice::quantifier_spelling(&p.cursor, is_exists).into());
            }
            return Ok(Next::Operand);
        }
    }
}

fn follow(p: &mut Parser<'_>, group: &mut Group, progress: Progress) -> Step<Next> {
    match progress {
        Progress::NeedsFormula => {
            enter(p, group, Enclosure::Element, Prefix::default()).map(|()| Next::Operand)
        }
        Progress::Closed(leaf, prefix) => push(p, leaf, prefix),
    }
}

#[inline]
fn enter(p: &mut Parser<'_>, group: &mut Group, enclosure: Enclosure, prefix: Prefix) -> Step {
    p.groups.push(std::mem::replace(group, Group::new(enclosure, p.exprs.len(), prefix)));
    p.located(p.cx.limits().check(Limit::Ids, p.groups.len()))
}

#[inline]
fn leave(p: &mut Parser<'_>, group: &mut Group) -> Group {
    std::mem::replace(group, p.groups.pop().unwrap_or(*group))
}

#[inline(always)]
fn push(p: &mut Parser<'_>, mut expr: ExprId, prefix: Prefix) -> Step<Next> {
    p.note_place(expr, prefix.core as usize);
    for count in 0..prefix.negations {
        expr = p.cx.not(expr);
        p.has_own_spelling |= count == 2;
        p.note_place(expr, prefix.start as usize);
        if count > 2 {
            p.located(p.cx.check_limits())?;
        }
    }
    p.exprs.push(expr);
    Ok(Next::Connective)
}

#[inline(always)]
fn after_operand(p: &mut Parser<'_>, group: &mut Group) -> Step<Next> {
    if group.enclosure == Enclosure::Parentheses && p.cursor.kind() == Kind::Close {
        return close_parentheses(p, group);
    }
    if matches!(group.enclosure, Enclosure::Exists | Enclosure::Forall) {
        return close_quantifier(p, group);
    }
    if group.enclosure == Enclosure::Parentheses
        && p.cursor.kind() == Kind::If
        && !p.cursor.is(":-")
        && !p.is_ground
    {
        // What stands before the arrow waits, as one operand, for the `)`.
        reduce(p, group, Connective::Separator)?;
        p.cursor.advance();
        return Ok(Next::Operand);
    }
    match connective(p, group)? {
        Some(Connective::And) => {}
        Some(Connective::Separator) => finish_list(p, group)?,
        Some(connective) => reduce(p, group, connective)?,
        None => return end_of_group(p, group),
    }
    p.has_own_spelling |= match p.cursor.kind() {
        Kind::Comma | Kind::Semicolon => false,
        kind => kind != Kind::Or || group.enclosure != Enclosure::Head,
    };
    p.cursor.advance();
    Ok(Next::Operand)
}

#[inline(always)]
fn close_parentheses(p: &mut Parser<'_>, group: &mut Group) -> Step<Next> {
    reduce(p, group, Connective::Separator)?;
    let first = group.first as usize;
    if p.exprs.len() > first + 1 {
        p.exprs[first..].reverse();
        build(p, Connective::Implies, first)?;
    }
    let (prefix, mut inner) = (leave(p, group).prefix, p.exprs.pop().unwrap_or(p.cx.top()));
    // `not (p(1..2))` is in doubt where `not p(1..2)` is clingo's, so the two must stay apart.
    if !p.is_ground && prefix.negations > 0 && is_literal_with_several_values(p.cx, inner) {
        inner = p.cx.and_of(&[inner, p.cx.top()]);
    }
    p.cursor.advance();
    push(p, inner, prefix)
}

fn is_literal_with_several_values(cx: &Context, expr: ExprId) -> bool {
    cx.is_literal(expr) && cx.features(expr).has_any(Features::SEVERAL_VALUES)
}

#[inline(never)]
fn close_quantifier(p: &mut Parser<'_>, group: &mut Group) -> Step<Next> {
    let (inner, formula) = (leave(p, group), p.exprs.pop().unwrap_or(p.cx.top()));
    let variables = p.tuples.split_off(inner.mark as usize);
    let quantify = if inner.enclosure == Enclosure::Exists { Expr::Exists } else { Expr::Forall };
    let quantified = p.expr(quantify(&variables, formula))?;
    push(p, quantified, inner.prefix)
}

/// The current token is no connective of `group`.
fn end_of_group(p: &mut Parser<'_>, group: &mut Group) -> Step<Next> {
    let starts_condition = p.cursor.kind() == Kind::Colon && !p.is_ground;
    // `a||X|>1` is `a | |X| > 1`.
    if !p.is_ground && p.cursor.is("||") {
        let mut first = p.cursor.clone();
        first.split_off_first(Kind::Or);
        if starts_absolute_value(&mut p.parentheses, &first.peek()) {
            p.cursor = first;
            return Ok(Next::Connective);
        }
    }
    match group.enclosure {
        Enclosure::Head | Enclosure::Body | Enclosure::Parentheses if starts_condition => {
            open_condition(p, group)
        }
        Enclosure::Parentheses => Expected::Close(group.prefix.core as usize).missing(),
        Enclosure::HeadCondition | Enclosure::BodyCondition | Enclosure::InnerCondition
            if starts_condition =>
        {
            Expected::Described("the end of the condition; put a second one in parentheses")
                .missing()
        }
        Enclosure::HeadCondition | Enclosure::BodyCondition | Enclosure::InnerCondition => {
            close_condition(p, group)
        }
        Enclosure::Element => {
            finish_list(p, group)?;
            leave(p, group);
            let progress = braces::resume(p, group.is_parenthesised())?;
            follow(p, group, progress)
        }
        _ => finish_list(p, group).map(|()| Next::Nothing),
    }
}

/// Makes one operand of what stands before the `:`: the last item of a list, or all in the parentheses.
fn open_condition(p: &mut Parser<'_>, group: &mut Group) -> Step<Next> {
    let (last_item, conjuncts) = (group.mark as usize, group.start(Connective::And));
    let (enclosure, from) = match group.enclosure {
        Enclosure::Head => (Enclosure::HeadCondition, Some(conjuncts.max(last_item))),
        Enclosure::Body if p.cursor.dialect() == Dialect::Nlp || last_item > conjuncts => {
            (Enclosure::BodyCondition, Some(conjuncts.max(last_item)))
        }
        Enclosure::Body => (Enclosure::BodyCondition, None),
        _ => (Enclosure::InnerCondition, None),
    };
    match from {
        Some(from) if p.exprs.len() > from + 1 => build(p, Connective::And, from)?,
        Some(_) => {}
        None => {
            reduce(p, group, Connective::Separator)?;
            group.starts = [p.exprs.len() as u32 - 1; 4];
        }
    }
    enter(p, group, enclosure, Prefix::default())?;
    p.cursor.advance();
    match p.cursor.kind() {
        Kind::Period | Kind::Semicolon | Kind::If | Kind::Close => close_condition(p, group),
        _ => Ok(Next::Operand),
    }
}

fn close_condition(p: &mut Parser<'_>, group: &mut Group) -> Step<Next> {
    finish_list(p, group)?;
    let first = leave(p, group).first as usize;
    let operands = p.exprs.split_off(first - 1);
    let conditional = p.expr(Expr::Conditional(operands[0], &operands[1..]))?;
    p.note_place_from(conditional, operands[0]);
    p.exprs.push(conditional);
    group.seen.condition = true;
    Ok(Next::Connective)
}
