//! Why a writer stopped.

use crate::ir::IrError;

/// Why a writer stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum EmitError {
    /// The destination failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The program belongs to another context, or its text would pass a limit.
    #[error(transparent)]
    Ir(#[from] IrError),
    /// The format has no way to write an atom.
    #[error("{format} cannot hold the atom `{atom}`: {reason}")]
    #[non_exhaustive]
    Unwritable {
        /// The name of the format.
        format: &'static str,
        /// The start of the atom's text.
        atom: String,
        /// What the format lacks.
        reason: &'static str,
    },
}
