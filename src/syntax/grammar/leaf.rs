//! The leaves of a formula: atoms, comparisons, and the bounds of aggregates.

use smallvec::SmallVec;

use super::ampersand::{Surroundings, skip_parentheses, starts_absolute_value};
use super::parentheses::{Content, is_less_than_negative};
use super::stacks::Braced;
use super::state::Parser;
use super::term::{term, term_in};
use super::tokens::{
    aggregate, continues_term, is_bar, is_word_operator, relation, starts_formula, starts_term,
};
use crate::ir::{Expr, ExprId, Relation, TermId};
use crate::syntax::Dialect;
use crate::syntax::ambiguity;
use crate::syntax::lexer::Kind;
use crate::syntax::problem::{Expected, RuleSide, Step, refusal};

pub(super) enum Leaf {
    Whole(ExprId),
    /// The cursor is at the `{`.
    Braced(Braced),
}

pub(super) fn leaf(p: &mut Parser<'_>, is_in_parentheses: bool) -> Step<Leaf> {
    if p.cursor.is("&") {
        return theory_atom(p);
    }
    if aggregate(&p.cursor).is_some() {
        return start_of_aggregate(p, None);
    }
    if !starts_term(&p.cursor)
        || p.cursor.is("||") && !starts_absolute_value(&mut p.parentheses, &p.cursor)
    {
        return Expected::Operand.missing();
    }
    let leaf = Surroundings { start: p.cursor.clone(), is_after_braces: false, is_in_parentheses };
    let first = term_in(p, Some(&leaf))?;
    let mut links = SmallVec::<[(Relation, TermId); 2]>::new();
    // In a head, `<-` after a whole leaf starts the body, unless clingo would go on with a chain.
    let is_atom = p.cx.is_atom_shaped(first);
    let goes_on = |p: &Parser<'_>, is_first| {
        if is_first { !is_atom } else { p.cursor.dialect() == Dialect::Clingo }
    };
    if is_atom && p.cursor.is("<-") && starts_atom_or_formula(p) {
        if is_in_parentheses {
            let span = leaf.start.start()..p.cursor.previous_end();
            return Ok(Leaf::Whole(p.cx.pattern(first).map_err(|error| refusal(&error, span))?));
        }
        if p.side == RuleSide::Body || !p.braces.is_empty() {
            p.warn(ambiguity::less_than_negative(&p.cursor));
        }
    }
    while let Some(relation) = eat_relation(p, goes_on(p, links.is_empty()) || is_in_parentheses) {
        if links.is_empty() && aggregate(&p.cursor).is_some() {
            return start_of_aggregate(p, Some((relation, first)));
        }
        links.push((relation, term_in(p, Some(&leaf))?));
    }
    Ok(Leaf::Whole(match links[..] {
        [] if aggregate(&p.cursor).is_some() => {
            return start_of_aggregate(p, Some((Relation::LessEqual, first)));
        }
        [] if is_atom => {
            let span = leaf.start.start()..p.cursor.previous_end();
            p.cx.pattern(first).map_err(|error| refusal(&error, span))?
        }
        [] if leaf.start.is("~") || leaf.start.spelling().eq_ignore_ascii_case("not") => {
            p.cursor = leaf.start;
            return Expected::Operand.missing();
        }
        [] => return Expected::Relation.missing(),
        _ => p.expr(Expr::Comparison(first, &links))?,
    }))
}

/// Whether what follows the current token is an atom that no operator goes on with, or is no term at all.
fn starts_atom_or_formula(p: &mut Parser<'_>) -> bool {
    let mut at = p.cursor.peek();
    if starts_formula(&at) || (at.kind() == Kind::Open && !p.parentheses.opens_term(&at)) {
        return true;
    }
    at.eat(Kind::Minus);
    let is_name = at.eat(Kind::Name);
    if is_name && at.kind() == Kind::Open {
        skip_parentheses(&mut at);
    }
    is_name && !continues_term(&at)
}

/// Takes a relation. The `<` of `<-` is one where no body can start, or if `splits_arrow`.
fn eat_relation(p: &mut Parser<'_>, splits_arrow: bool) -> Option<Relation> {
    if let Some(relation) = relation(&p.cursor) {
        p.cursor.advance();
        return Some(relation);
    }
    let is_inside = p.side == RuleSide::Body || !p.braces.is_empty();
    let is_less =
        p.cursor.is("<-") && (splits_arrow || is_inside || is_less_than_negative(&p.cursor));
    is_less.then(|| {
        p.cursor.skip_to(p.cursor.start() + 1);
        Relation::Less
    })
}

fn start_of_aggregate(p: &mut Parser<'_>, left: Option<(Relation, TermId)>) -> Step<Leaf> {
    let function = aggregate(&p.cursor);
    p.cursor.eat(Kind::Directive);
    match function.filter(|_| p.cursor.kind() == Kind::OpenBrace) {
        Some(function) => Ok(Leaf::Braced(Braced::Aggregate(left, function))),
        None => Expected::Described("`{`").missing(),
    }
}

fn theory_atom(p: &mut Parser<'_>) -> Step<Leaf> {
    p.cursor.advance();
    let name = plain_atom(p, "the name of a theory atom")?;
    Ok(match p.cursor.kind() {
        Kind::OpenBrace => Leaf::Braced(Braced::TheoryAtom(name)),
        _ => Leaf::Whole(p.expr(Expr::TheoryAtom { name, elements: &[], guard: None })?),
    })
}

/// Reads a term that is spelled like an atom.
pub(super) fn plain_atom(p: &mut Parser<'_>, description: &'static str) -> Step<TermId> {
    let start = p.cursor.clone();
    if matches!(start.kind(), Kind::Name | Kind::Minus) {
        let term = term(p)?;
        if p.cx.is_atom_shaped(term) {
            return Ok(term);
        }
    }
    p.cursor = start;
    Expected::Described(description).missing()
}

/// Reads the bound after the `}` of an aggregate, if there is one.
pub(super) fn right_bound(
    p: &mut Parser<'_>,
    is_in_parentheses: bool,
) -> Step<Option<(Relation, TermId)>> {
    let relation = match eat_relation(p, is_in_parentheses) {
        Some(relation) => relation,
        None if starts_bound(p, is_in_parentheses) => Relation::LessEqual,
        None => return Ok(None),
    };
    let leaf = Surroundings { start: p.cursor.clone(), is_after_braces: true, is_in_parentheses };
    Ok(Some((relation, term_in(p, Some(&leaf))?)))
}

/// After a `}`, a `|` or a word may start a bound or be a connective.
fn starts_bound(p: &mut Parser<'_>, is_in_parentheses: bool) -> bool {
    if is_bar(&p.cursor) {
        return starts_absolute_value(&mut p.parentheses, &p.cursor);
    }
    if !is_word_operator(&p.cursor) {
        return starts_term(&p.cursor);
    }
    // clingo reads `or (a, b)` and `or -a` as terms.
    let (next, follows_clingo) =
        (p.cursor.peek(), p.cursor.dialect() == Dialect::Clingo && !is_in_parentheses);
    match next.kind() {
        Kind::Open => {
            p.parentheses.content(&next) != Content::Formula
                && (follows_clingo || next.gap().is_empty())
        }
        Kind::Minus => follows_clingo || next.gap().is_empty(),
        Kind::And => follows_clingo,
        _ => !starts_term(&next) && !starts_formula(&next),
    }
}
