//! Why a pipeline could not be built or run.

use crate::ir::{ExprId, Form, IrError, Limit, RuleId, TermId};

/// Why a [`Pipeline`](crate::Pipeline) or a [`Registry`](crate::Registry) refused a pass.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PipelineError {
    /// A pass needs a narrower form than the passes before it leave.
    #[error(
        "wrong order: `{pass}` needs the form `{required}`, but after `{previous}` the program may be `{found}`"
    )]
    #[non_exhaustive]
    WrongOrder {
        /// The pass that was being added.
        pass: String,
        /// The form that it needs.
        required: Form,
        /// The pass before it.
        previous: String,
        /// The form that the pipeline leaves there.
        found: Form,
    },
    /// No pass has this name.
    #[error("no pass is called `{name}`; there are {}", known.join(", "))]
    #[non_exhaustive]
    UnknownPass {
        /// The name that was asked for.
        name: String,
        /// The names that there are.
        known: Vec<String>,
    },
    /// A pass of this name is registered already.
    #[error("a pass called `{0}` is registered already")]
    DuplicateName(String),
    /// Only a pass that is strongly faithful and modular can be given a part of a program.
    #[error(
        "`{0}` is not both strongly faithful and modular, so it cannot be given the ground rules alone"
    )]
    NeedsWholeProgram(String),
}

/// Why a [`Pass`](crate::Pass) gave no program.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PassError {
    /// A limit was passed, or a program belongs to another context.
    #[error(transparent)]
    Ir(#[from] IrError),
    /// The input is outside the form that the pass needs.
    #[error("`{pass}` needs the form `{required}`, but the program is `{found}`")]
    #[non_exhaustive]
    WrongInput {
        /// The name of the pass.
        pass: String,
        /// The form that it needs.
        required: Form,
        /// The form of the input.
        found: Form,
    },
    /// The output is outside the form that the pass claims: a fault of the pass.
    #[error("`{pass}` claims to leave the form `{claimed}`, but left `{found}`")]
    #[non_exhaustive]
    WrongOutput {
        /// The name of the pass.
        pass: String,
        /// The form that it claims.
        claimed: Form,
        /// The form of its output.
        found: Form,
    },
    /// Distribution would write more than [`Limit::DistributedLiterals`] allows.
    #[error(
        "distributing rule {} would bring the output to {} rules with {} literals, over the limit on {} ({limit})",
        position + 1, magnitude(*rules), magnitude(*literals), Limit::DistributedLiterals
    )]
    TooLarge {
        /// The rule at which the output passes the limit.
        rule: RuleId,
        /// Its position in the input of the pass, from 0.
        position: usize,
        /// The rules that the output would have up to there.
        rules: f64,
        /// The literals that the output would have up to there.
        literals: f64,
        /// The value of the limit.
        limit: usize,
    },
    /// Only a strongly faithful pipeline can translate a part of a program.
    #[error("`{0}` is not strongly faithful, so it cannot translate a part of a program")]
    NotStronglyFaithful(String),
    /// The pass of this name takes only ground programs.
    #[error("`{0}` takes only ground programs, and this one needs grounding")]
    NeedsGroundProgram(String),
    /// A rule is unsafe, or has no meaning that can be translated.
    #[error(transparent)]
    Refused(Box<Refusal>),
    /// A failure of a pass outside this crate.
    #[error(transparent)]
    Other(Box<dyn std::error::Error + Send + Sync>),
}

impl PassError {
    /// Wraps a message or an error of your own pass.
    pub fn other(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Other(error.into())
    }
}

/// Why one rule cannot be translated. [`Sources::locate`](crate::syntax::Sources::locate) finds its place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Refusal {
    /// The rule.
    pub rule: RuleId,
    /// The cause, in one line.
    pub message: String,
    /// The way to mend it, in one line.
    pub help: String,
    /// The variable that nothing binds, if that is the cause.
    pub variable: Option<TermId>,
    /// The formula at fault. For an unsafe variable it is a disjunct that fails to bind it.
    pub formula: Option<ExprId>,
    /// A rule to write instead, which is known to be accepted.
    pub instead: Option<RuleId>,
}

impl Refusal {
    /// A refusal of `rule` as a whole.
    pub fn new(rule: RuleId, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            rule,
            message: message.into(),
            help: help.into(),
            variable: None,
            formula: None,
            instead: None,
        }
    }
}

impl From<Refusal> for PassError {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(Box::new(refusal))
    }
}

fn magnitude(count: f64) -> String {
    match count {
        ..1e15 => format!("{count}"),
        _ if count.is_finite() => format!("about {count:.1e}"),
        _ => "more than 1e308".to_owned(),
    }
}
