//! Why a definition was not evaluated.

use crate::ir::IrError;

/// The largest alphabet that brute force accepts. It has 3¹² = 531,441 HT-interpretations.
pub const MAX_ATOMS: usize = 12;

/// Why a definition was not evaluated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SemanticsError {
    /// The alphabet has this many atoms, which is more than [`MAX_ATOMS`].
    #[error("brute force stops at {MAX_ATOMS} atoms, and the alphabet has {0}")]
    AlphabetTooLarge(usize),
    /// The instantiator does not cover this part of the language.
    #[error("the instantiator does not cover {0}")]
    Uncovered(&'static str),
    /// The instances are too many to write out, or never end.
    #[error("the program has too many instances for the plain instantiator")]
    TooManyInstances,
    /// The program belongs to another context, or a limit was passed.
    #[error(transparent)]
    Ir(#[from] IrError),
}
