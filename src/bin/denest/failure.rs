//! How a command ends, and its exit status.

use std::io;

use denest::emit::EmitError;
use denest::solve::SolveError;
use denest::verify::VerifyError;
use denest::{IrError, PassError, PipelineError};

use super::report;

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

pub(crate) enum Failure {
    /// A check said no, and its result is printed.
    Refuted,
    /// Bad input or usage: a message, and lines of help.
    Refused(String, Vec<String>),
    /// Bad input, whose diagnostics are printed.
    Reported,
    /// A search ended without a complete result.
    Unfinished(String),
    /// A check could not decide or a grounding did not end, and the command has said how far it looked.
    Undecided,
    /// The reader of the output has all that it wants.
    PipeClosed,
}

impl Failure {
    pub(crate) fn refused(message: impl ToString) -> Self {
        Self::Refused(message.to_string(), Vec::new())
    }

    pub(crate) fn with_help(mut self, line: impl Into<String>) -> Self {
        if let Self::Refused(_, help) = &mut self {
            help.push(line.into());
        }
        self
    }

    pub(crate) fn report(self) -> u8 {
        match self {
            Self::PipeClosed => 0,
            Self::Refuted => 1,
            Self::Reported => 2,
            Self::Undecided => 3,
            Self::Refused(message, help) => {
                report::error(&message, &help);
                2
            }
            Self::Unfinished(reason) => {
                report::error(&format!("the search did not finish: {reason}"), &[]);
                3
            }
        }
    }
}

/// An error in writing the output. Errors in reading name their file instead.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::PipeClosed,
            _ => Self::refused(format!("cannot write the output: {error}")),
        }
    }
}

impl From<IrError> for Failure {
    fn from(error: IrError) -> Self {
        Self::refused(error)
    }
}

impl From<PipelineError> for Failure {
    fn from(error: PipelineError) -> Self {
        Self::refused(error).with_help("`denest passes` lists what each pass needs and leaves")
    }
}

impl From<PassError> for Failure {
    fn from(error: PassError) -> Self {
        let failure = Self::refused(&error);
        match error {
            PassError::TooLarge { .. } => failure.with_help(
                "use `--pipeline compact`, which is linear, or raise `--distribute-limit`",
            ),
            PassError::WrongInput { .. } => {
                failure.with_help("put a pass that leaves that form before it; see `denest passes`")
            }
            PassError::NeedsGroundProgram(_) => {
                failure.with_help("the named pipelines take any program, as in `--passes compact`")
            }
            _ => failure,
        }
    }
}

impl From<EmitError> for Failure {
    fn from(error: EmitError) -> Self {
        match error {
            EmitError::Io(error) => error.into(),
            EmitError::Unwritable { .. } => {
                Self::refused(error).with_help("clingo and aspif hold every atom")
            }
            EmitError::Inexpressible { .. } => {
                Self::refused(error).with_help("`--to clingo` holds every program")
            }
            other => Self::refused(other),
        }
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Emit(error) => error.into(),
            SolveError::TimedOut | SolveError::Interrupted => Self::Unfinished(error.to_string()),
            SolveError::Unavailable { .. } => Self::refused(error)
                .with_help("`pip install clingo` installs clingo, and `--solver-path` gives a path")
                .with_help("`--solver builtin` needs nothing, and takes ground programs"),
            other => Self::refused(other),
        }
    }
}

impl From<VerifyError> for Failure {
    fn from(error: VerifyError) -> Self {
        match error {
            VerifyError::Pass(error) => error.into(),
            VerifyError::Solve(error) => error.into(),
            other => Self::refused(other),
        }
    }
}
