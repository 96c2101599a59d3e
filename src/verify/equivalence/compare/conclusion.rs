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
}

/// How much was tried in vain.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Tried {
    /// The instances on which clingo found no difference.
    pub instances: usize,
    /// The instances that were given up: they took too long, or a script failed on them.
    pub skipped: usize,
    /// For strong equivalence, the largest domain over which the programs agree under any added rules.
    pub domain: Vec<String>,
    /// What stood in the way.
    pub obstacles: Vec<Obstacle>,
}

/// Why there is no proof, or why there was no search. It displays as a sentence without its full stop.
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
        }
    }
}
