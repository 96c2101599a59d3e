//! What the id of a rule says about it, so that a program knows its form without a context.

use crate::ir::programs::form::Form;

/// A [`Form`], or one of the two kinds of rule that need a grounder. Every tag has a meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::ir) enum Class {
    Disjunctive,
    GeneralisedDisjunctive,
    HtLiteral,
    HtNnf,
    Nested,
    Theory,
    /// It needs a grounder, and clingo reads it as it is.
    OpenPlain,
    /// It needs a translation, and then a grounder.
    OpenNested,
}

impl Class {
    pub(in crate::ir) const BY_TAG: [Self; 8] = [
        Self::Disjunctive,
        Self::GeneralisedDisjunctive,
        Self::HtLiteral,
        Self::HtNnf,
        Self::Nested,
        Self::Theory,
        Self::OpenPlain,
        Self::OpenNested,
    ];

    #[inline]
    pub(in crate::ir) fn form(self) -> Form {
        match self {
            Self::Disjunctive => Form::Disjunctive,
            Self::GeneralisedDisjunctive => Form::GeneralisedDisjunctive,
            Self::HtLiteral | Self::OpenPlain => Form::HtLiteral,
            Self::HtNnf => Form::HtNnf,
            Self::Nested => Form::Nested,
            Self::Theory | Self::OpenNested => Form::Theory,
        }
    }
}
