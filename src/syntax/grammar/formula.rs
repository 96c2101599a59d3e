//! Heads and bodies: operator precedence over explicit stacks, so depth costs no call stack.

use super::state::{Group, Parser};
use super::term::atom;
use crate::ir::{ExprId, Limit};
use crate::syntax::lexer::Kind;
use crate::syntax::problem::{Expected, Problem, Side, Step};
use crate::syntax::{Diagnostic, DiagnosticKind, Dialect};

/// The binary operators, tightest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Operator {
    And,
    Or,
    Implies,
    Iff,
    /// clingo's `,` and `;` between the items of a body.
    Separator,
}

impl Group {
    fn new(start: usize, negations: u32, position: usize) -> Self {
        // All three fit, since no text is longer than 2³⁰ bytes.
        Self { starts: [start as u32; 4], negations, position: position as u32 }
    }

    fn start(&self, operator: Operator) -> usize {
        self.starts[operator as usize] as usize
    }
}

/// The operators met outside parentheses in a body, which the dialects rank differently.
#[derive(Default)]
struct Mix {
    comma: Option<usize>,
    has_looser_operator: bool,
}

/// Reads a head or a body, and appends its disjuncts or conjuncts to `exprs`.
pub(super) fn formulas(p: &mut Parser<'_>) -> Step {
    p.groups.clear();
    let mut group = Group::new(p.exprs.len(), 0, 0);
    let mut mix = Mix::default();
    loop {
        let mut negations = 0;
        while p.cursor.eat(Kind::Not) {
            negations += 1;
        }
        if p.cursor.kind() == Kind::Open {
            p.groups.push(group);
            p.located(p.cx.limits().check(Limit::Ids, p.groups.len()))?;
            group = Group::new(p.exprs.len(), negations, p.cursor.start());
            p.cursor.advance();
            continue;
        }
        let operand = constant_or_atom(p)?;
        push_negated(p, operand, negations)?;

        while p.cursor.kind() == Kind::Close {
            let Some(outer) = p.groups.pop() else { break };
            reduce(p, &mut group, Operator::Separator)?;
            let inner = p.exprs.pop().unwrap_or(operand);
            push_negated(p, inner, group.negations)?;
            group = outer;
            p.cursor.advance();
        }

        match operator(p, &mut mix)? {
            Some(Operator::And) => {}
            Some(Operator::Separator) => finish_list(p, &mut group)?,
            Some(operator) => reduce(p, &mut group, operator)?,
            None if p.groups.is_empty() => return finish_list(p, &mut group),
            None => return Expected::Close(group.position as usize).missing(),
        }
        p.cursor.advance();
    }
}

#[inline(always)]
fn push_negated(p: &mut Parser<'_>, mut expr: ExprId, negations: u32) -> Step {
    for count in 0..negations {
        expr = p.cx.not(expr);
        if count > 2 {
            p.located(p.cx.check_limits())?;
        }
    }
    p.exprs.push(expr);
    Ok(())
}

#[inline]
fn constant_or_atom(p: &mut Parser<'_>) -> Step<ExprId> {
    let kind = p.cursor.kind();
    let value = match kind {
        Kind::True => true,
        Kind::False => false,
        Kind::Name if is_truth_word(p) => p.cursor.spelling() == "true",
        _ => return Ok(atom(p, Expected::Operand)?.into()),
    };
    p.cursor.advance();
    Ok(if value { p.cx.top() } else { p.cx.bottom() })
}

/// Whether the name here is a constant of the dialect. Warns where it only looks like one.
#[inline]
fn is_truth_word(p: &mut Parser<'_>) -> bool {
    let word = &p.cursor.text().as_bytes()[p.cursor.span()];
    if !matches!(word, b"true" | b"false") || p.cursor.peek().kind() == Kind::Open {
        return false;
    }
    if p.cursor.dialect() == Dialect::Strict {
        let word = p.cursor.spelling();
        let message = format!("`{word}` is an ordinary atom here");
        if p.warnings.iter().all(|warning| warning.message() != message) {
            let warning = Diagnostic::new(DiagnosticKind::Ambiguous, p.cursor.span(), message)
                .with_help(format!("write `#{word}` for the constant, or choose a `--dialect`"));
            p.warnings.push(warning);
        }
    }
    p.cursor.dialect() == Dialect::Nlp
}

/// The operator that the current token is in this place and dialect.
#[inline]
fn operator(p: &Parser<'_>, mix: &mut Mix) -> Step<Option<Operator>> {
    let operator = match p.cursor.kind() {
        Kind::And | Kind::Comma => Operator::And,
        Kind::Or | Kind::Semicolon => Operator::Or,
        Kind::Name if p.cursor.spelling() == "v" => Operator::Or,
        Kind::Implies => Operator::Implies,
        Kind::Iff => Operator::Iff,
        _ => return Ok(None),
    };
    if !p.groups.is_empty() {
        return Ok(Some(operator));
    }
    let ambiguous = |position| Err(Box::new(Problem::Ambiguous(position)));
    Ok(Some(match (p.cursor.dialect(), p.side, p.cursor.kind()) {
        (Dialect::Clingo, Side::Head, Kind::Comma) => Operator::Or,
        (Dialect::Clingo, Side::Body, Kind::Comma | Kind::Semicolon) => Operator::Separator,
        (Dialect::Strict, Side::Head, Kind::Comma) => {
            return ambiguous(p.cursor.start());
        }
        (Dialect::Strict, Side::Body, Kind::Semicolon) => {
            return ambiguous(p.cursor.start());
        }
        (Dialect::Strict, Side::Body, kind) => {
            mix.comma = mix.comma.or((kind == Kind::Comma).then_some(p.cursor.start()));
            mix.has_looser_operator |= operator > Operator::And;
            if let Some(comma) = mix.comma.filter(|_| mix.has_looser_operator) {
                return ambiguous(comma);
            }
            operator
        }
        _ => operator,
    }))
}

/// Builds everything in `group` that binds tighter than `operator`, leaving one operand of it.
#[inline(always)]
fn reduce(p: &mut Parser<'_>, group: &mut Group, operator: Operator) -> Step {
    for tighter in [Operator::And, Operator::Or, Operator::Implies, Operator::Iff] {
        if tighter >= operator {
            break;
        }
        if p.exprs.len() > group.start(tighter) + 1 {
            build(p, tighter, group.start(tighter))?;
        }
    }
    let end = p.exprs.len() as u32;
    group.starts =
        std::array::from_fn(|at| if at < operator as usize { end } else { group.starts[at] });
    Ok(())
}

/// Replaces the operands from `start` on, at least two, by `operator` over them.
fn build(p: &mut Parser<'_>, operator: Operator, start: usize) -> Step {
    let operands = &p.exprs[start..];
    let mut built = operands[operands.len() - 1];
    match operator {
        Operator::And => built = p.cx.and_of(operands),
        Operator::Or => built = p.cx.or_of(operands),
        _arrow => {
            for &left in operands.iter().rev().skip(1) {
                built = match operator {
                    Operator::Implies => p.cx.implies(left, built),
                    _ => p.cx.iff(left, built),
                };
                p.located(p.cx.check_limits())?;
            }
        }
    }
    p.exprs.truncate(start);
    p.exprs.push(built);
    p.located(p.cx.check_limits())
}

/// Ends an outermost group. The operands of a head's `|` or a body's `&` stay a list.
fn finish_list(p: &mut Parser<'_>, group: &mut Group) -> Step {
    let listed = if p.side == Side::Head { Operator::Or } else { Operator::And };
    let is_list = group.start(listed) == group.start(Operator::Iff);
    reduce(p, group, if is_list { listed } else { Operator::Separator })?;
    *group = Group::new(p.exprs.len(), 0, 0);
    Ok(())
}
