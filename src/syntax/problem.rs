//! Why the grammar stopped, as data. `advice` finds the words.

use std::ops::Range;

use super::{Diagnostic, DiagnosticKind};
use crate::ir::IrError;

/// Boxed, so that the grammar's results stay small.
pub(super) type Step<T = ()> = Result<T, Box<Problem>>;

pub(super) enum Problem {
    /// The current token is not what was expected.
    Unexpected(Expected),
    /// The dialects differ on the `,` or `;` at this position.
    Ambiguous(usize),
    /// This `&` can be "and", or the operation on bits.
    Ampersand(Ampersand),
    Explained(Diagnostic),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RuleSide {
    Head,
    Body,
}

/// The statement in which a problem was met.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) statement_start: usize,
    pub(super) side: RuleSide,
    /// Whether only ground programs are read.
    pub(super) is_ground: bool,
    pub(super) is_in_parentheses: bool,
}

/// What the parser was looking for. A number is the position of the `(` that is open.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expected {
    Operand,
    NegatedAtom,
    Operator,
    Close(usize),
    Term,
    TermSeparator(usize),
    ChoiceAtom,
    ChoiceSeparator,
    AfterChoice,
    Signature,
    Period,
    Relation,
    /// The `|` that ends an absolute value.
    Bar,
    /// A `;`, or the `}` for the `{` at this position.
    ElementSeparator(usize),
    /// What this says.
    Described(&'static str),
}

impl Expected {
    #[cold]
    pub(super) fn missing<T>(self) -> Step<T> {
        Err(Box::new(Problem::Unexpected(self)))
    }
}

impl From<Diagnostic> for Box<Problem> {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::new(Problem::Explained(diagnostic))
    }
}

/// The diagnostic for something at `span` that the IR refused.
pub(super) fn refusal(error: &IrError, span: Range<usize>) -> Diagnostic {
    let kind = match error {
        IrError::LimitExceeded { .. } => DiagnosticKind::LimitExceeded,
        _ => DiagnosticKind::InvalidToken,
    };
    Diagnostic::new(kind, span, error.to_string())
}

/// An `&` with two readings.
pub(super) struct Ampersand {
    pub(super) position: usize,
    /// The comparisons and names that it stands among.
    pub(super) whole: Range<usize>,
    /// The terms that it would join as an operation.
    pub(super) operands: Range<usize>,
}
