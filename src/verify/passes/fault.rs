//! What a check can find.

use std::fmt;

use super::property::Coverage;
use crate::ir::{Form, Program};

/// How a pass went wrong. An answer set is given as the sorted names of its atoms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The output has this answer set, and the input does not.
    Gained(Vec<String>),
    /// The input has this answer set, and the output does not.
    Lost(Vec<String>),
    /// The output has this answer set several times, with different labels.
    Repeated(Vec<String>),
    /// This rule is written when the parts of the program are translated apart, but not together.
    OnlyApart(String),
    /// This rule is written when the program is translated whole, but not in parts.
    OnlyTogether(String),
    /// The output is outside the form that the pass claims.
    #[non_exhaustive]
    WrongForm {
        /// The form that it claims.
        claimed: Form,
        /// The form of its output.
        found: Form,
    },
    /// The output shows other atoms than the input.
    ShowsOtherAtoms,
    /// The pass says that it is not needed, and yet changes the program.
    SkipsWork,
    /// The output gives the label of this formula another meaning.
    WrongLabel(String),
    /// This variable is unsafe in the output, though the input is safe.
    Unsafe(String),
    /// The pass failed or panicked on a random program, with this message.
    Failed(String),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Gained(atoms) => write!(f, "it gains the answer set {{{}}}", atoms.join(", ")),
            Self::Lost(atoms) => write!(f, "it loses the answer set {{{}}}", atoms.join(", ")),
            Self::Repeated(atoms) => {
                write!(f, "it repeats the answer set {{{}}}", atoms.join(", "))
            }
            Self::OnlyApart(rule) => write!(f, "only the parts, translated apart, give `{rule}`"),
            Self::OnlyTogether(rule) => write!(f, "only the whole program gives `{rule}`"),
            Self::WrongForm { claimed, found } => {
                write!(f, "it claims `{claimed}` and leaves `{found}`")
            }
            Self::ShowsOtherAtoms => f.write_str("it changes which atoms are shown"),
            Self::SkipsWork => f.write_str("`is_needed` says no, but `run` changes the program"),
            Self::WrongLabel(formula) => {
                write!(f, "its label for `{formula}` means something else")
            }
            Self::Unsafe(variable) => write!(f, "it leaves the variable `{variable}` unsafe"),
            Self::Failed(message) => write!(f, "it fails: {message}"),
        }
    }
}

/// A fault, while its programs are still in their context.
pub(in crate::verify) struct Failure {
    pub(in crate::verify) fault: Fault,
    /// For a fault in the answer sets: the output of the pass, and what was added to both sides.
    pub(in crate::verify) programs: Option<(Program, Program)>,
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self { fault, programs: None }
    }
}

/// The result of a check that was decided.
pub(in crate::verify) enum Finding {
    Holds(Coverage),
    Fails(Box<Failure>),
}

impl Finding {
    pub(in crate::verify) fn of(failure: impl Into<Failure>) -> Self {
        Self::Fails(Box::new(failure.into()))
    }

    pub(in crate::verify) fn failure(self) -> Option<Failure> {
        match self {
            Self::Holds(_) => None,
            Self::Fails(failure) => Some(*failure),
        }
    }

    /// Goes on to look for another fault, unless there is one already.
    pub(in crate::verify) fn or_else<E>(
        self,
        look: impl FnOnce() -> Result<Option<Fault>, E>,
    ) -> Result<Self, E> {
        Ok(match self {
            Self::Holds(_) => look()?.map_or(self, Self::of),
            Self::Fails(_) => self,
        })
    }

    pub(in crate::verify) fn sampled(self) -> Self {
        if let Self::Holds(_) = self { Self::Holds(Coverage::Sampled) } else { self }
    }
}
