//! The operators, relations, aggregate functions and directives of clingo's language.

use std::fmt;

/// An operation on terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// `-t`.
    Minus,
    /// `~t`.
    Complement,
    /// `|t|`.
    Absolute,
    /// `s..t`: each integer from `s` to `t`.
    Interval,
    /// `s^t`, on bits.
    Xor,
    /// `s?t`, on bits.
    Or,
    /// `s&t`, on bits.
    And,
    /// `s+t`.
    Add,
    /// `s-t`.
    Subtract,
    /// `s*t`.
    Multiply,
    /// `s/t`.
    Divide,
    /// `s\t`.
    Modulo,
    /// `s**t`.
    Power,
}

impl Operator {
    pub(crate) const fn symbol(self) -> &'static str {
        match self {
            Self::Minus | Self::Subtract => "-",
            Self::Complement => "~",
            Self::Absolute => "|",
            Self::Interval => "..",
            Self::Xor => "^",
            Self::Or => "?",
            Self::And => "&",
            Self::Add => "+",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Modulo => "\\",
            Self::Power => "**",
        }
    }

    /// Higher binds tighter. `**` groups to the right, and the others to the left.
    pub(crate) const fn precedence(self) -> u8 {
        match self {
            Self::Interval => 1,
            Self::Xor => 2,
            Self::Or => 3,
            Self::And => 4,
            Self::Add | Self::Subtract => 5,
            Self::Multiply | Self::Divide | Self::Modulo => 6,
            Self::Power => 7,
            Self::Minus | Self::Complement | Self::Absolute => 8,
        }
    }

    pub(crate) const fn arity(self) -> usize {
        if matches!(self, Self::Minus | Self::Complement | Self::Absolute) { 1 } else { 2 }
    }
}

/// How two terms are compared. It displays as its symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `=`.
    Equal,
    /// `!=`.
    NotEqual,
    /// `<`.
    Less,
    /// `<=`.
    LessEqual,
    /// `>`.
    Greater,
    /// `>=`.
    GreaterEqual,
}

impl Relation {
    /// The relation that holds of two values exactly when this one does not.
    #[must_use]
    pub const fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterEqual,
            Self::LessEqual => Self::Greater,
            Self::Greater => Self::LessEqual,
            Self::GreaterEqual => Self::Less,
        }
    }

    /// The relation that holds of two values exactly when this one holds of them in the other order.
    #[must_use]
    pub const fn converse(self) -> Self {
        match self {
            Self::Equal | Self::NotEqual => self,
            Self::Less => Self::Greater,
            Self::LessEqual => Self::GreaterEqual,
            Self::Greater => Self::Less,
            Self::GreaterEqual => Self::LessEqual,
        }
    }

    pub(crate) const fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessEqual => "<=",
            Self::Greater => ">",
            Self::GreaterEqual => ">=",
        }
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.symbol())
    }
}

/// What an aggregate computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AggregateFunction {
    /// Bare braces, which count literals. In a head this is a choice.
    Braces,
    /// `#count`.
    Count,
    /// `#sum`.
    Sum,
    /// `#sum+`.
    SumPlus,
    /// `#min`.
    Min,
    /// `#max`.
    Max,
}

impl AggregateFunction {
    pub(crate) const fn keyword(self) -> &'static str {
        match self {
            Self::Braces => "",
            Self::Count => "#count",
            Self::Sum => "#sum",
            Self::SumPlus => "#sum+",
            Self::Min => "#min",
            Self::Max => "#max",
        }
    }
}

/// A statement that is no rule. It is stored as the head of one, whose body is its condition.
///
/// Each variant lists the terms that go with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Directive {
    /// `#show t : body.`
    Show,
    /// `#show p/n.`, with the constant `p` or `-p` and the number `n`; or `#show.`, with no terms.
    ShowSignature,
    /// `:~ body. [weight@priority, tuple…]`. Each element of `#minimize` or `#maximize` is one.
    Minimize,
    /// `#external atom : body. [value]`, where the value may be missing.
    External,
    /// `#heuristic atom : body. [bias@priority, modifier]`
    Heuristic,
    /// `#edge (from, to) : body.`
    Edge,
    /// `#project atom : body.`
    Project,
    /// `#script`, with its whole text as a string.
    Script,
    /// `#const`, `#defined`, `#theory`, `#project p/n` or `#include <…>`, with its whole text as a string.
    /// [`Context::declaration`](crate::Context::declaration) has the parts of the first, second and fourth.
    Declaration,
}

impl Directive {
    pub(crate) const fn takes(self, terms: usize) -> bool {
        match self {
            Self::Show | Self::Project | Self::Script | Self::Declaration => terms == 1,
            Self::ShowSignature => terms == 0 || terms == 2,
            Self::Minimize => terms >= 2,
            Self::External => terms == 1 || terms == 2,
            Self::Heuristic => terms == 4,
            Self::Edge => terms == 2,
        }
    }

    pub(crate) const fn has_body(self) -> bool {
        !matches!(self, Self::ShowSignature | Self::Script | Self::Declaration)
    }

    /// Whether its first term is an atom.
    pub(crate) const fn has_atom(self) -> bool {
        matches!(self, Self::External | Self::Heuristic | Self::Project)
    }
}
