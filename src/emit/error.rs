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
    /// The format has no way to write a statement.
    #[error("{format} has no {lack}, which `{statement}` needs")]
    #[non_exhaustive]
    Inexpressible {
        /// The name of the format.
        format: &'static str,
        /// The start of the statement's text.
        statement: String,
        /// What the format lacks.
        lack: &'static str,
    },
}
