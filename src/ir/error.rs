//! Why an atom, a term or a program was refused.

use super::{Form, Limit, Limits};

/// Why an atom, a term or a program was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum IrError {
    /// The name of a predicate or function is no identifier.
    #[error(
        "{0:?} is not a name: use a lower-case letter, then letters, digits, `_` and `'`, and not the keyword `not`"
    )]
    InvalidName(String),
    /// The name of a variable does not start with a capital.
    #[error("{0:?} is not a variable: use an upper-case letter, then letters, digits, `_` and `'`")]
    InvalidVariable(String),
    /// The parts of a term or an expression do not fit together.
    #[error("{0}")]
    Malformed(&'static str),
    /// Something that takes only ground programs was given one that is not
    /// [ground](crate::Program::is_ground).
    #[error("the program needs grounding: it has variables, or other parts of clingo's language")]
    NeedsGrounding,
    /// A label's name was used with strong negation or in a signature to show.
    #[error("`{0}` is reserved for a label, which is hidden and has no strong negation")]
    ReservedName(String),
    /// A string holds a character that solvers cannot read back.
    #[error("a string cannot hold the character {0:?}")]
    InvalidCharacter(char),
    /// A [`Limit`] was passed.
    #[error("over the limit on {limit} ({value})")]
    #[non_exhaustive]
    LimitExceeded {
        /// Which limit.
        limit: Limit,
        /// Its value.
        value: usize,
    },
    /// The program, or one of its rules, was built in another context.
    #[error("the program belongs to another context")]
    ForeignProgram,
    /// The program is outside the form that was needed.
    #[error("the program has the form `{found}`, where `{required}` is needed")]
    #[non_exhaustive]
    WrongForm {
        /// The form that was needed.
        required: Form,
        /// The narrowest form that the program has.
        found: Form,
    },
}

impl Limits {
    /// Lets a pass refuse work before it starts.
    ///
    /// # Errors
    ///
    /// [`IrError::LimitExceeded`] if `used` is more than `limit` allows.
    #[inline]
    pub fn check(&self, limit: Limit, used: usize) -> Result<(), IrError> {
        let value = self.get(limit);
        if used <= value { Ok(()) } else { Err(IrError::LimitExceeded { limit, value }) }
    }
}
