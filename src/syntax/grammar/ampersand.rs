//! Whether an `&` beside a comparison is "and" or the operation on bits.
//!
//! | its other side | reading |
//! |---|---|
//! | a number, a variable or a term over them | bits |
//! | an atom with arguments, or anything that is no term | and |
//! | another comparison | and, inside parentheses or in `nlp`; else in doubt |
//! | a bare name | in doubt |

use std::ops::Range;

use super::parentheses::{Content, Parentheses};
use super::state::Parser;
use super::tokens::{aggregate, arithmetic, is_bar, is_word_operator, starts_formula, starts_term};
use crate::syntax::cursor::Cursor;
use crate::syntax::lexer::Kind;
use crate::syntax::problem::{Ampersand, Problem, Step};
use crate::syntax::{Dialect, ambiguity};

/// The leaf that a term belongs to.
#[derive(Clone)]
pub(super) struct Surroundings<'a> {
    /// At the first term of the leaf, or at the bound after a `}`.
    pub(super) start: Cursor<'a>,
    pub(super) is_after_braces: bool,
    pub(super) is_in_parentheses: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Name,
    Atom,
    Term,
}

/// What stands before or after a [`Segment`].
#[derive(Clone, Copy, PartialEq)]
enum Link {
    Nothing,
    Relation,
    Braces,
    Ampersand(usize),
}

/// A term with no `&` outside its parentheses.
struct Segment {
    shape: Shape,
    span: Range<usize>,
    after: Link,
}

/// Whether the `&` under the cursor works on bits.
pub(super) fn is_on_bits(p: &mut Parser<'_>, leaf: &Surroundings<'_>) -> Step<bool> {
    while p.ampersands.front().is_some_and(|known| known.0 < p.cursor.start()) {
        p.ampersands.pop_front();
    }
    if p.ampersands.is_empty() {
        survey(p, leaf)?;
    }
    Ok(p.ampersands.front() == Some(&(p.cursor.start(), true)))
}

/// Decides each `&` from the start of the leaf up to the first that can only be "and".
fn survey(p: &mut Parser<'_>, leaf: &Surroundings<'_>) -> Step {
    let before = if leaf.is_after_braces { Link::Braces } else { Link::Nothing };
    let segments = segments(&mut p.parentheses, leaf.start.clone(), before);
    let (mut before, mut rest) = (before, &segments[..]);
    while let Some(last) =
        rest.iter().position(|segment| !matches!(segment.after, Link::Ampersand(_)))
    {
        let (run, after) = (&rest[..=last], rest[last].after);
        if let [first, second, ..] = run
            && let Link::Ampersand(position) = first.after
        {
            let position = match run[last - 1].after {
                Link::Ampersand(last) if after == Link::Nothing => last,
                _ => position,
            };
            let whole = segments[0].span.start..segments[segments.len() - 1].span.end;
            let doubt =
                Ampersand { position, whole, operands: first.span.start..run[last].span.end };
            let is_one = second.span == run[last].span;
            let on_bits = match (before, after) {
                (Link::Nothing, Link::Nothing) => false,
                (Link::Nothing, _) => first.shape != Shape::Name || in_doubt(p, doubt, false)?,
                (_, Link::Nothing) => run[last].shape != Shape::Name || in_doubt(p, doubt, false)?,
                (Link::Braces, _) | (_, Link::Braces) if is_one => false,
                _ if leaf.is_in_parentheses || p.cursor.dialect() == Dialect::Nlp => {
                    if is_one {
                        false
                    } else {
                        return Err(Box::new(Problem::Ampersand(doubt)));
                    }
                }
                _ => in_doubt(p, doubt, true)?,
            };
            p.ampersands.extend(run.iter().filter_map(|segment| match segment.after {
                Link::Ampersand(position) if position >= p.cursor.start() => {
                    Some((position, on_bits))
                }
                _ => None,
            }));
        }
        (before, rest) = (after, &rest[last + 1..]);
    }
    Ok(())
}

/// clingo's dialect takes the `&` for bits, and the others refuse it.
fn in_doubt(p: &mut Parser<'_>, doubt: Ampersand, warns: bool) -> Step<bool> {
    if p.cursor.dialect() != Dialect::Clingo {
        return Err(Box::new(Problem::Ampersand(doubt)));
    }
    if warns {
        p.warn(ambiguity::ampersand(p.cursor.text(), &doubt));
    }
    Ok(true)
}

fn segments(parentheses: &mut Parentheses, mut at: Cursor<'_>, mut before: Link) -> Vec<Segment> {
    let mut segments: Vec<Segment> = Vec::new();
    loop {
        let is_formula =
            starts_formula(&at) || (at.kind() == Kind::Open && !parentheses.opens_term(&at));
        if matches!(before, Link::Ampersand(_)) && (is_formula || !starts_term(&at)) {
            break;
        }
        let (start, shape) = (at.start(), skip_term(parentheses, &mut at).0);
        let span = start..at.previous_end().max(start);
        let after = match at.kind() {
            Kind::And if at.is("&") => Link::Ampersand(at.start()),
            Kind::Relation if aggregate(&at.peek()).is_some() => Link::Braces,
            Kind::Relation => Link::Relation,
            Kind::If if at.is("<-") && shape == Shape::Term => Link::Relation,
            _ if aggregate(&at).is_some() => Link::Braces,
            _ => Link::Nothing,
        };
        let is_compared =
            [before, after].iter().any(|link| matches!(link, Link::Relation | Link::Braces));
        if shape == Shape::Atom && !is_compared {
            break;
        }
        segments.push(Segment { shape, span, after });
        if matches!(after, Link::Nothing | Link::Braces) {
            return segments;
        }
        before = after;
        at.advance();
    }
    if let Some(last) = segments.last_mut() {
        last.after = Link::Nothing;
    }
    segments
}

/// Whether the `|` under the cursor starts a whole absolute value, with no operand after it.
pub(super) fn starts_absolute_value(parentheses: &mut Parentheses, at: &Cursor<'_>) -> bool {
    let mut at = at.clone();
    let is_whole = skip_term(parentheses, &mut at).1;
    let is_connective =
        is_word_operator(&at) && (starts_term(&at.peek()) || starts_formula(&at.peek()));
    is_whole
        && (is_connective
            || aggregate(&at).is_some()
            || at.kind() == Kind::And
            || is_bar(&at)
            || !(starts_term(&at) || starts_formula(&at)))
}

/// Moves past a term up to its first `&`, and says what it looks like and whether it is whole.
fn skip_term(parentheses: &mut Parentheses, at: &mut Cursor<'_>) -> (Shape, bool) {
    at.eat(Kind::Minus);
    let (mut shape, mut bars, mut needs_operand) = (None, 0_usize, true);
    loop {
        let mut this = Shape::Term;
        if is_bar(at) && (needs_operand || bars > 0) {
            bars = if needs_operand { bars + 1 } else { bars - 1 };
            at.skip_to(at.start() + 1);
        } else if needs_operand && starts_term(at) {
            needs_operand = at.kind() == Kind::Minus || at.is("~") || at.is("@");
            let is_name = at.eat(Kind::Name);
            if at.kind() == Kind::Open && !needs_operand {
                this = match is_name {
                    true => Shape::Atom,
                    false if shape.is_none() && parentheses.content(at) == Content::Name => {
                        Shape::Name
                    }
                    false => Shape::Term,
                };
                skip_parentheses(at);
            } else if is_name {
                this = Shape::Name;
            } else {
                at.advance();
            }
        } else if !needs_operand
            && (arithmetic(at).is_some()
                || (bars > 0 && matches!(at.kind(), Kind::And | Kind::Semicolon)))
        {
            needs_operand = true;
            at.advance();
        } else {
            return (shape.unwrap_or(Shape::Term), bars == 0 && !needs_operand);
        }
        shape = Some(if shape.is_none() { this } else { Shape::Term });
    }
}

pub(super) fn skip_parentheses(at: &mut Cursor<'_>) {
    let mut depth = 0_usize;
    loop {
        depth =
            depth + usize::from(at.kind() == Kind::Open) - usize::from(at.kind() == Kind::Close);
        at.advance();
        if depth == 0 || at.kind() == Kind::End {
            return;
        }
    }
}
