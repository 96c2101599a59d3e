//! What a token can be in the grammar.

use crate::ir::{AggregateFunction, Operator, Relation};
use crate::syntax::cursor::Cursor;
use crate::syntax::lexer::Kind;

/// The operator on two terms that the token is, `&` aside.
#[inline]
pub(super) fn arithmetic(at: &Cursor<'_>) -> Option<Operator> {
    if !matches!(at.kind(), Kind::Arithmetic | Kind::Minus) {
        return None;
    }
    Some(match at.spelling() {
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "/" => Operator::Divide,
        "\\" => Operator::Modulo,
        "**" => Operator::Power,
        "^" => Operator::Xor,
        "?" => Operator::Or,
        _ => Operator::Interval,
    })
}

#[inline]
pub(super) fn relation(at: &Cursor<'_>) -> Option<Relation> {
    (at.kind() == Kind::Relation).then(|| match at.spelling() {
        "<" => Relation::Less,
        "<=" => Relation::LessEqual,
        ">" => Relation::Greater,
        ">=" => Relation::GreaterEqual,
        "=" | "==" => Relation::Equal,
        _ => Relation::NotEqual,
    })
}

/// The function of the aggregate that the token starts.
#[inline]
pub(super) fn aggregate(at: &Cursor<'_>) -> Option<AggregateFunction> {
    use AggregateFunction::{Braces, Count, Max, Min, Sum, SumPlus};
    match at.kind() {
        Kind::OpenBrace => Some(Braces),
        Kind::Directive => {
            [Count, Sum, SumPlus, Min, Max].into_iter().find(|function| at.is(function.keyword()))
        }
        _ => None,
    }
}

/// Whether the token goes on with the term before it, or compares it. It may also be `<-`.
pub(super) fn continues_term(at: &Cursor<'_>) -> bool {
    arithmetic(at).is_some() || at.kind() == Kind::Relation || aggregate(at).is_some()
}

/// Whether the token is a bar, or two with no space between.
pub(super) fn is_bar(at: &Cursor<'_>) -> bool {
    at.is("|") || at.is("||")
}

pub(super) fn starts_term(at: &Cursor<'_>) -> bool {
    match at.kind() {
        Kind::Name | Kind::Number | Kind::String | Kind::Variable | Kind::Open | Kind::Minus => {
            true
        }
        _ => {
            is_bar(at)
                || matches!(at.spelling(), "~" | "@" | "#inf" | "#infimum" | "#sup" | "#supremum")
        }
    }
}

#[inline]
pub(super) fn starts_quantifier(at: &Cursor<'_>) -> bool {
    at.kind() == Kind::Quantifier
        || (at.kind() == Kind::Name
            && (at.is("exists") || at.is("forall"))
            && at.peek().kind() == Kind::Variable)
}

/// Whether the token starts an operand of a formula, and no term.
pub(super) fn starts_formula(at: &Cursor<'_>) -> bool {
    matches!(at.kind(), Kind::Not | Kind::True | Kind::False | Kind::And)
        || aggregate(at).is_some()
        || starts_quantifier(at)
}

/// Whether the token is a name that is a connective where one may stand.
#[inline]
pub(super) fn is_word_operator(at: &Cursor<'_>) -> bool {
    at.kind() == Kind::Name && (at.is("and") || at.is("or") || at.is("v"))
}
