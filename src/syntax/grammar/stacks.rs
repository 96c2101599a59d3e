//! The frames of the parser's stacks. Positions fit 32 bits, since no text is longer than 2³⁰ bytes.

use std::ops::Range;

use crate::ir::{AggregateFunction, Operator, Relation, TermId};

/// What a [`Group`] is the inside of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Enclosure {
    Head,
    Body,
    Parentheses,
    /// A quantifier, which ends with its one operand.
    Exists,
    Forall,
    /// What follows the `:` of a conditional literal that stands in one of the first three.
    HeadCondition,
    BodyCondition,
    InnerCondition,
    /// A part of an element between braces.
    Element,
    /// The condition of an element of `#minimize`.
    Weighted,
}

/// A formula that is being read.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub(super) enclosure: Enclosure,
    /// Where in `Parser::exprs` its list starts.
    pub(super) first: u32,
    /// Where the pending operands of `&`, `|`, `->` and `<->` start.
    pub(super) starts: [u32; 4],
    /// For a quantifier, where in `Parser::tuples` its variables start. For a body, where in
    /// `Parser::exprs` the item after the last comma starts.
    pub(super) mark: u32,
    pub(super) prefix: Prefix,
    pub(super) seen: Seen,
}

/// The start of an operand.
#[derive(Clone, Copy, Default)]
pub(super) struct Prefix {
    pub(super) negations: u32,
    /// The position of the first `not`, and of what follows the last.
    pub(super) start: u32,
    pub(super) core: u32,
}

/// The tokens met in one group that are in doubt when they come together.
#[derive(Clone, Copy, Default)]
pub(super) struct Seen {
    /// The position of the first `,` in a list, or 0.
    pub(super) comma: u32,
    /// Whether there was a `,` that clingo's dialect took for a separator.
    pub(super) separator: bool,
    pub(super) looser_than_and: bool,
    pub(super) arrow: bool,
    pub(super) semicolon: bool,
    /// Whether the last operand ended in a condition.
    pub(super) condition: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Braced {
    Aggregate(Option<(Relation, TermId)>, AggregateFunction),
    TheoryAtom(TermId),
}

/// An aggregate or a theory atom whose `}` is still to come.
#[derive(Clone, Copy)]
pub(super) struct OpenBraces {
    pub(super) braced: Braced,
    pub(super) prefix: Prefix,
    pub(super) position: usize,
    /// Where in `Parser::exprs` the elements start, and the formulas of the current one.
    pub(super) first_element: usize,
    pub(super) first_operand: usize,
    pub(super) first_term: usize,
    pub(super) colons: u8,
}

/// The stacks for reading terms.
#[derive(Default)]
pub(super) struct Terms {
    pub(super) pending: Vec<Pending>,
    pub(super) lists: Vec<OpenList>,
    pub(super) arguments: Vec<TermId>,
    pub(super) unescaped: String,
}

/// An operator that waits for its last operand.
#[derive(Clone, Copy)]
pub(super) enum Pending {
    Unary(Operator),
    Binary(TermId, Operator),
}

#[derive(Clone, PartialEq)]
pub(super) enum Listed {
    Function(Range<usize>),
    Call(Range<usize>),
    /// A tuple, or a term in parentheses.
    Tuple,
    Absolute,
}

/// Terms between parentheses or bars.
pub(super) struct OpenList {
    pub(super) listed: Listed,
    /// Where in `Terms::arguments` the alternatives of a pool start, and the terms of the current one.
    pub(super) first_alternative: usize,
    pub(super) first_argument: usize,
    pub(super) first_pending: usize,
    pub(super) has_comma: bool,
    pub(super) position: usize,
}
