//! Terms.

use super::features::Features;
use crate::ir::storage::{Index, NameId, Shortcut, Span, TermId};
use crate::ir::terms::operator::Operator;

/// A term without its arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::ir) enum Functor {
    Number(i32),
    String(NameId),
    Function { name: NameId, negated: bool },
    Tuple { negated: bool },
    Infimum,
    Supremum,
    Variable(NameId),
    Anonymous,
    Operation(Operator),
    Pool,
    Call(NameId),
    Theory,
    TheorySymbol(NameId),
}

impl Functor {
    pub(in crate::ir) fn name(self) -> Option<NameId> {
        match self {
            Self::String(name)
            | Self::Function { name, .. }
            | Self::Variable(name)
            | Self::Call(name)
            | Self::TheorySymbol(name) => Some(name),
            _ => None,
        }
    }

    /// What it adds to the features of its arguments.
    pub(in crate::ir) fn features(self) -> Features {
        let evaluation = Features::OPEN_TERM | Features::EVALUATION;
        match self {
            Self::Pool | Self::Operation(Operator::Interval) => {
                evaluation | Features::SEVERAL_VALUES
            }
            Self::Operation(_) => evaluation,
            Self::Call(_) => evaluation | Features::CALL,
            Self::Anonymous => Features::OPEN_TERM | Features::ANONYMOUS,
            Self::Variable(_) | Self::Theory | Self::TheorySymbol(_) => Features::OPEN_TERM,
            _ => Features::NONE,
        }
    }
}

pub(in crate::ir) struct TermEntry {
    pub(in crate::ir) functor: Functor,
    pub(in crate::ir) arguments: Span,
    pub(in crate::ir) depth: u32,
    /// A lower bound on the spelling, which shared subterms can make exponentially long.
    pub(in crate::ir) bytes: u32,
    pub(in crate::ir) features: Features,
    /// Whether it is a function of a few distinct variables, as `p(X,Y)` is.
    pub(in crate::ir) is_simple: bool,
}

#[derive(Default)]
pub(in crate::ir) struct Terms {
    pub(in crate::ir) entries: Vec<TermEntry>,
    pub(in crate::ir) arguments: Vec<TermId>,
    pub(in crate::ir) index: Index,
    /// Most terms are small numbers, or a name alone. These find them with no hashing.
    pub(in crate::ir) by_number: Shortcut,
    pub(in crate::ir) by_name: Shortcut,
    /// The variables `A` to `Z`.
    pub(in crate::ir) by_letter: [Option<TermId>; 26],
}

impl Terms {
    pub(in crate::ir) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(in crate::ir) fn reserve(&mut self, terms: usize) {
        self.entries.reserve(terms);
    }

    pub(in crate::ir) fn pooled(&self) -> usize {
        self.arguments.len()
    }
}
