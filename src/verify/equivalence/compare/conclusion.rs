//! What a comparison found.

use std::fmt;

use crate::semantics::HtInterpretation;
use crate::solve::SolveError;
use crate::verify::Side;

/// The result of a [`Comparison`](super::Comparison).
#[derive(Debug)]
#[must_use]
#[non_exhaustive]
pub struct Compared {
    /// The signatures whose facts may be added, sorted. Strong equivalence has none.
    pub inputs: Vec<String>,
    /// The signatures whose atoms are compared, sorted. Strong equivalence has none.
    pub outputs: Vec<String>,
    /// The signatures that only one program defines and that are not compared, each with that program.
    pub left_out: Vec<(String, Side)>,
    /// The names that only one program has a `#const` for, each with that program. With any, there is no proof.
    pub lone_constants: Vec<(String, Side)>,
    /// Whether the programs agree.
    pub conclusion: Conclusion,
}

/// Whether two programs agree.
#[derive(Debug)]
#[non_exhaustive]
pub enum Conclusion {
    /// They do.
    Proved(Grounds),
    /// They do not, and solving both has confirmed it.
    Different(Witness),
    /// There is neither a proof nor a difference.
    Undecided(Tried),
}

/// Why two programs are known to agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grounds {
    /// They have the same statements, up to the names of variables and hidden predicates.
    SameStatements,
    /// They say the same once hidden predicates are inlined, and what is not compared is left out.
    SameDefinitions,
    /// There are only so many instances, and clingo found no answer set of one program on any that the other lacks.
    NoLoneAnswerSet,
    /// They have no variables, and the same HT-models.
    SameModels,
    /// There are only so many instances, and clingo compared all answer sets on each.
    AllInstances(usize),
    /// z3 found a proof. It assumes that no integer overflows, that grounding ends, and that what is added neither uses
    /// nor overrides a name that a `#const` of the programs defines.
    Z3,
}

/// What tells two programs apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The statements to add to both, one a line.
    pub text: String,
    /// The compared atoms and terms of an answer set that, with these costs, only one program then has.
    pub answer_set: Vec<String>,
    /// Each cost that is not 0, and its priority, highest first.
    pub costs: Vec<(i64, i32)>,
    /// The program that has it.
    pub side: Side,
    /// For strong equivalence of ground programs, an HT-model of one alone, and that program.
    pub ht_model: Option<(HtInterpretation, Side)>,
    /// How a near answer set of the other program differs, if one was found. Only a witness of facts has it.
    pub nearest: Option<Nearest>,
    /// What makes the facts look ill-formed, if anything does. [Assumptions](super::Comparison::assume) rule such facts out.
    pub oddity: Option<String>,
    /// If nothing named the outputs and only helpers differ, the outputs that are no helpers.
    pub outputs_without_helpers: Option<Vec<String>>,
}

impl Witness {
    pub(super) fn new(text: String, answer_set: Vec<String>, side: Side) -> Self {
        let (costs, ht_model, nearest, oddity, outputs_without_helpers) = Default::default();
        Self { text, answer_set, costs, side, ht_model, nearest, oddity, outputs_without_helpers }
    }
}

/// An answer set of the other program, as it differs from that of a [`Witness`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Nearest {
    /// The atoms and terms that only the witness has.
    pub lacks: Vec<String>,
    /// Those that only this one has.
    pub adds: Vec<String>,
    /// Each of its costs that is not 0, and its priority, highest first.
    pub costs: Vec<(i64, i32)>,
}

/// How much was tried in vain.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Tried {
    /// The instances on which clingo found no difference.
    pub instances: usize,
    /// The instances that were given up: they took too long, or clingo failed on them.
    pub skipped: usize,
    /// For strong equivalence, the largest domain over which the programs agree under any added rules.
    pub domain: Vec<String>,
    /// The programs agree on every instance whose values and parameters are numbers from 1 to this.
    pub agreed_up_to: Option<usize>,
    /// What stood in the way.
    pub obstacles: Vec<Obstacle>,
}

/// Why there is no proof, why there was no search, or why agreement would not count. It displays as a sentence without its full stop.
#[derive(Debug)]
#[non_exhaustive]
pub enum Obstacle {
    /// A proof cannot express this construct.
    Inexpressible(&'static str),
    /// z3 knows only in part what this construct means.
    Approximated(&'static str),
    /// z3 could not derive this statement of this program from the other.
    Unproved(Side, String),
    /// z3 is missing, or failed.
    Z3(SolveError),
    /// clingo is missing, which only strong equivalence can do without.
    Clingo(SolveError),
    /// Answer sets of `base` alone say nothing of programs with this construct.
    Unsearchable(&'static str),
    /// All instances cannot be decided at once with this construct.
    Unbounded(String),
    /// The programs have no output in common.
    NoCommonOutput,
    /// Only this program has a `#const` for this name.
    LoneConstant(Side, String),
    /// The instances that were given have no fact of these inputs.
    UnreachedInputs(Vec<String>),
    /// The instances that were given have no `#const` for these parameters.
    UnsetParameters(Vec<String>),
    /// No instance with a fact was found that meets the assumptions.
    UnmetAssumptions,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Inexpressible(construct) => write!(f, "a proof cannot express {construct}"),
            Self::Approximated(construct) => write!(f, "a proof knows little of {construct}"),
            Self::Unproved(_, statement) => {
                write!(f, "z3 did not derive `{statement}` from the other program")
            }
            Self::Z3(SolveError::Unavailable { solver, .. }) => {
                write!(
                    f,
                    "proofs need z3, and {solver} cannot be started; `pip install z3-solver` brings it"
                )
            }
            Self::Z3(error) => write!(f, "no proof: {error}"),
            Self::Clingo(error) => write!(f, "no facts were tried: {error}"),
            Self::Unsearchable(construct) => write!(f, "the search does not cover {construct}"),
            Self::Unbounded(construct) => {
                write!(f, "all instances cannot be decided at once, because of {construct}")
            }
            Self::NoCommonOutput => write!(f, "the programs have no output in common"),
            Self::LoneConstant(side, name) => {
                let side = if *side == Side::First { "first" } else { "second" };
                write!(
                    f,
                    "only the {side} program has a `#const {name}`, so they can agree on one value of `{name}` at most"
                )
            }
            Self::UnreachedInputs(names) => {
                write!(f, "the instances have no fact of {}", names.join(", "))
            }
            Self::UnsetParameters(names) => {
                write!(f, "the instances have no `#const` for {}", names.join(", "))
            }
            Self::UnmetAssumptions => {
                write!(f, "no instance with a fact was found that meets the assumptions")
            }
        }
    }
}
