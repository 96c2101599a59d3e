//! The connectives of one group: which a token is in its place and dialect, and their precedence.

use super::stacks::{Enclosure, Group, Prefix, Seen};
use super::state::Parser;
use crate::syntax::lexer::Kind;
use crate::syntax::problem::{Problem, Step};
use crate::syntax::{Dialect, ambiguity};

/// The binary connectives, tightest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Connective {
    And,
    Or,
    Implies,
    Iff,
    /// clingo's `,` and `;` between the items of a body.
    Separator,
}

impl Group {
    #[inline]
    pub(super) fn new(enclosure: Enclosure, first: usize, prefix: Prefix) -> Self {
        Self {
            enclosure,
            first: first as u32,
            starts: [first as u32; 4],
            mark: 0,
            prefix,
            seen: Seen::default(),
        }
    }

    #[inline]
    pub(super) fn start(&self, connective: Connective) -> usize {
        self.starts[connective as usize] as usize
    }

    #[inline]
    pub(super) fn is_parenthesised(&self) -> bool {
        matches!(self.enclosure, Enclosure::Parentheses | Enclosure::InnerCondition)
    }
}

/// The connective that the current token is in `group`.
#[inline]
pub(super) fn connective(p: &mut Parser<'_>, group: &mut Group) -> Step<Option<Connective>> {
    let connective = match p.cursor.kind() {
        Kind::And | Kind::Comma => Connective::And,
        Kind::Or => Connective::Or,
        Kind::Name if p.cursor.is("or") || p.cursor.is("v") => Connective::Or,
        Kind::Name if p.cursor.is("and") => Connective::And,
        Kind::Iff => Connective::Iff,
        Kind::Semicolon
            if !group.is_parenthesised()
                && !matches!(group.enclosure, Enclosure::Head | Enclosure::Body) =>
        {
            return Ok(None);
        }
        kind @ (Kind::Semicolon | Kind::Implies) => {
            let had_both = group.seen.arrow && group.seen.semicolon;
            *if kind == Kind::Implies {
                &mut group.seen.arrow
            } else {
                &mut group.seen.semicolon
            } = true;
            if !had_both && group.seen.arrow && group.seen.semicolon {
                p.warn(ambiguity::if_then_else(&p.cursor));
            }
            if kind == Kind::Implies { Connective::Implies } else { Connective::Or }
        }
        _ => return Ok(None),
    };
    if group.is_parenthesised() { Ok(Some(connective)) } else { in_list(p, group, connective) }
}

/// Outside parentheses, the dialects rank `,` and `;` differently.
fn in_list(
    p: &mut Parser<'_>,
    group: &mut Group,
    connective: Connective,
) -> Step<Option<Connective>> {
    let ambiguous = |position| Err(Box::new(Problem::Ambiguous(position)));
    let (kind, is_after_condition) = (p.cursor.kind(), std::mem::take(&mut group.seen.condition));
    if kind == Kind::Comma {
        group.mark = p.exprs.len() as u32;
    }
    if p.cursor.dialect() == Dialect::Clingo
        && matches!(
            group.enclosure,
            Enclosure::Body | Enclosure::BodyCondition | Enclosure::Element | Enclosure::Weighted
        )
    {
        let seen = &mut group.seen;
        let had_both = seen.separator && seen.looser_than_and;
        seen.separator |= kind == Kind::Comma;
        seen.looser_than_and |= kind != Kind::Semicolon && connective > Connective::And;
        if !had_both && seen.separator && seen.looser_than_and {
            p.warn(ambiguity::comma_beside_or(&p.cursor));
        }
    }
    Ok(Some(match (p.cursor.dialect(), group.enclosure, kind) {
        (_, Enclosure::HeadCondition, Kind::Name) if connective == Connective::Or => {
            return Err(ambiguity::or_after_condition(&p.cursor).into());
        }
        (_, Enclosure::HeadCondition, Kind::Or) => return Ok(None),
        (Dialect::Clingo, Enclosure::Head, Kind::Comma) => Connective::Or,
        (Dialect::Strict, Enclosure::Head, Kind::Comma) => return ambiguous(p.cursor.start()),
        (Dialect::Nlp, _, _) | (_, Enclosure::Head, _) => connective,
        (Dialect::Clingo, _, Kind::Comma | Kind::Semicolon) => Connective::Separator,
        (Dialect::Strict, _, Kind::Semicolon) if is_after_condition => Connective::Separator,
        (Dialect::Strict, _, Kind::Semicolon) => return ambiguous(p.cursor.start()),
        (Dialect::Strict, _, _) => {
            if kind == Kind::Comma && group.seen.comma == 0 {
                group.seen.comma = p.cursor.start() as u32;
            }
            group.seen.looser_than_and |= connective > Connective::And;
            if group.seen.comma != 0 && group.seen.looser_than_and {
                return ambiguous(group.seen.comma as usize);
            }
            connective
        }
        _ => connective,
    }))
}

/// Builds everything in `group` that binds tighter than `connective`, leaving one operand of it.
#[inline(always)]
pub(super) fn reduce(p: &mut Parser<'_>, group: &mut Group, connective: Connective) -> Step {
    for tighter in [Connective::And, Connective::Or, Connective::Implies, Connective::Iff] {
        if tighter >= connective {
            break;
        }
        if p.exprs.len() > group.start(tighter) + 1 {
            build(p, tighter, group.start(tighter))?;
        }
    }
    let end = p.exprs.len() as u32;
    group.starts =
        std::array::from_fn(|at| if at < connective as usize { end } else { group.starts[at] });
    Ok(())
}

/// Replaces the operands from `start` on, at least two, by `connective` over them.
pub(super) fn build(p: &mut Parser<'_>, connective: Connective, start: usize) -> Step {
    let operands = &p.exprs[start..];
    let (first, mut built) = (operands[0], operands[operands.len() - 1]);
    match connective {
        Connective::And => built = p.cx.and_of(operands),
        Connective::Or => built = p.cx.or_of(operands),
        _arrow => {
            for &left in operands.iter().rev().skip(1) {
                built = match connective {
                    Connective::Implies => p.cx.implies(left, built),
                    _ => p.cx.iff(left, built),
                };
                p.located(p.cx.check_limits())?;
            }
        }
    }
    p.note_place_from(built, first);
    p.exprs.truncate(start);
    p.exprs.push(built);
    p.located(p.cx.check_limits())
}

/// Ends an item of a list. The operands of a head's `|`, or of any other list's `&`, stay a list.
pub(super) fn finish_list(p: &mut Parser<'_>, group: &mut Group) -> Step {
    let listed = if group.enclosure == Enclosure::Head { Connective::Or } else { Connective::And };
    let is_list = group.start(listed) == group.start(Connective::Iff);
    reduce(p, group, if is_list { listed } else { Connective::Separator })?;
    group.starts = [p.exprs.len() as u32; 4];
    group.seen.comma = 0;
    Ok(())
}
