//! Comparing two encodings: a search for a difference and an attempt at a proof, in turns.

mod advice;
mod assumptions;
mod bounded;
mod conclusion;
mod contest;
mod contexts;
mod entrant;
mod instances;
mod interface;
mod parameters;
mod sameness;
mod search;
mod supply;

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::domains::compare_over;
use crate::ir::{Context, Program, Signature};
use crate::passes::Admit;
use crate::semantics::SemanticsError;
use crate::solve::{Budget, Z3};
use crate::verify::VerifyError;
use assumptions::Assumptions;
use contest::Contest;
use interface::{Interface, lone_constants, names};

pub use conclusion::{Compared, Conclusion, Grounds, Nearest, Obstacle, Tried, Witness};
pub(in crate::verify) use instances::Instances;
pub use interface::undefined_predicates;
pub(in crate::verify) use parameters::parameters;

const MOST_INSTANCES: usize = 5000;

/// What the search and the proof may each spend before the other has its turn.
struct Round {
    /// Counted from the start.
    instances: usize,
    values: usize,
    searching: Duration,
    /// For one random instance, and for one question to z3.
    patience: Duration,
    /// For an instance that must be compared in full.
    answer_sets: usize,
}

type Progress = Arc<dyn Fn(&str) + Send + Sync>;

/// Finds out whether two programs, with or without variables, mean the same.
///
/// It searches for a difference with Python's module `clingo`, and for a proof with `z3`. Both run as child processes, and
/// clingo runs the programs' scripts. The [manual](crate::guide::comparing) says what each can do.
///
/// ```no_run
/// use denest::syntax::{Source, read};
/// use denest::verify::{Comparison, Conclusion};
///
/// let mut cx = denest::Context::new();
/// let old = read(&mut cx, [Source::new("old", "big(X) :- n(X), X > 2.")], None)?.program;
/// let new = read(&mut cx, [Source::new("new", "big(X) :- n(X), X >= 2.")], None)?.program;
/// let compared = Comparison::on_instances().run(&mut cx, &old, &new, &Default::default())?;
/// let Conclusion::Different(witness) = compared.conclusion else { panic!() };
/// assert_eq!(witness.text, "n(2).\n#show big/1.\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Comparison {
    is_strong: bool,
    inputs: Option<Vec<String>>,
    outputs: Option<Vec<String>>,
    generator: Option<Program>,
    assumptions: Option<Program>,
    most_instances: usize,
    z3: Option<Z3>,
    python: Option<PathBuf>,
    on_progress: Option<Progress>,
}

impl Comparison {
    /// Asks for the same outputs and costs, whatever facts are added over the inputs.
    pub fn on_instances() -> Self {
        Self {
            is_strong: false,
            inputs: None,
            outputs: None,
            generator: None,
            assumptions: None,
            most_instances: MOST_INSTANCES,
            z3: Some(Z3::default()),
            python: None,
            on_progress: None,
        }
    }

    /// Asks for the same answer sets and costs, whatever rules are added. Inputs, outputs and `#show` play no part.
    pub fn strong() -> Self {
        Self { is_strong: true, ..Self::on_instances() }
    }

    /// Sets the inputs. They are otherwise the predicates that have no atom without a fact of their own, and those that
    /// the instances give.
    pub fn inputs<'a>(self, inputs: impl IntoIterator<Item = Signature<'a>>) -> Self {
        Self { inputs: Some(inputs.into_iter().map(|it| it.to_string()).collect()), ..self }
    }

    /// Sets the outputs. They are otherwise what `#show` says, or else the predicates that both programs define.
    pub fn outputs<'a>(self, outputs: impl IntoIterator<Item = Signature<'a>>) -> Self {
        Self { outputs: Some(outputs.into_iter().map(|it| it.to_string()).collect()), ..self }
    }

    /// Takes as instances the input atoms in the answer sets of `generator`. What it shows counts as an input too, or
    /// without `#show`, what it derives.
    pub fn instances_from(self, generator: Program) -> Self {
        Self { generator: Some(generator), ..self }
    }

    /// Takes only those instances with which `assumptions` have an answer set. These are constraints on the inputs, and
    /// may have helper rules. A proof uses the constraints that read nothing but facts.
    pub fn assume(self, assumptions: Program) -> Self {
        Self { assumptions: Some(assumptions), ..self }
    }

    /// Draws at most `count` instances; the default is 5,000. With 0 there is no search, and clingo is not needed.
    pub fn most_instances(self, count: usize) -> Self {
        Self { most_instances: count, ..self }
    }

    /// Only searches.
    pub fn without_z3(self) -> Self {
        Self { z3: None, ..self }
    }

    /// Runs this program as z3, and not the one on `PATH`.
    pub fn z3(self, path: impl Into<PathBuf>) -> Self {
        Self { z3: Some(Z3(Some(path.into()))), ..self }
    }

    /// Runs this program as Python, and not the `python3` or `python` on `PATH`.
    pub fn python(self, path: impl Into<PathBuf>) -> Self {
        Self { python: Some(path.into()), ..self }
    }

    /// Calls `handler` with a few words on what is going on, many times a second.
    pub fn on_progress(self, handler: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { on_progress: Some(Arc::new(handler)), ..self }
    }

    /// Compares two programs. When the time of `budget` runs out, the conclusion is [`Conclusion::Undecided`].
    ///
    /// # Errors
    ///
    /// If a program is foreign, unsafe or refused, a signature is in neither, clingo is missing or fails, or `budget` is
    /// interrupted. Strong equivalence does without clingo, and trouble with z3 is only an [`Obstacle`].
    pub fn run(
        &self,
        cx: &mut Context,
        first: &Program,
        second: &Program,
        budget: &Budget,
    ) -> Result<Compared, VerifyError> {
        let programs = [first, second];
        for program in programs.into_iter().chain(&self.generator).chain(&self.assumptions) {
            program.check_context(cx)?;
            Admit::check_plain_rules(cx, program)?;
        }
        if self.is_strong {
            let (conclusion, (inputs, outputs, left_out, lone_constants)) =
                (self.strongly(cx, programs, budget)?, Default::default());
            return Ok(Compared { inputs, outputs, left_out, lone_constants, conclusion });
        }
        let mut interface = Interface::of_encodings(cx, programs, self)?;
        let assume =
            |text| Assumptions::new(cx, text, programs, self.generator.as_ref(), &mut interface);
        let assumptions = self.assumptions.as_ref().map(assume).transpose()?;
        let gaps = std::mem::take(&mut interface.gaps);
        let mut conclusion =
            Contest::hold(self, cx, programs, (&interface, gaps), assumptions.as_ref(), budget)?;
        if let Conclusion::Different(witness) = &mut conclusion {
            witness.oddity = self
                .generator
                .is_none()
                .then(|| advice::oddity(cx, programs, &interface, witness))
                .flatten();
            if interface.guesses_outputs {
                witness.outputs_without_helpers =
                    advice::outputs_without_helpers(cx, programs, &interface, witness);
            }
        }
        let (inputs, outputs) = (names(cx, &interface.inputs), names(cx, &interface.all_outputs()));
        let (left_out, lone_constants) =
            (interface.left_out(cx, programs), lone_constants(cx, programs));
        Ok(Compared { inputs, outputs, left_out, lone_constants, conclusion })
    }

    fn strongly(
        &self,
        cx: &mut Context,
        programs: [&Program; 2],
        budget: &Budget,
    ) -> Result<Conclusion, VerifyError> {
        let is_finite = programs.iter().all(|program| sameness::has_no_variables(cx, program));
        if is_finite
            && (programs.iter().all(|it| it.is_ground()) || parameters(cx, programs).is_empty())
        {
            let found = compare_over(cx, programs, &[], budget).and_then(|found| {
                found.map(|it| contexts::witness(cx, programs, it, budget)).transpose()
            });
            match found {
                Ok(None) => return Ok(Conclusion::Proved(Grounds::SameModels)),
                Ok(Some(witness)) => return Ok(Conclusion::Different(witness)),
                Err(VerifyError::Semantics(
                    SemanticsError::Uncovered(_) | SemanticsError::TooManyInstances,
                )) => {}
                Err(VerifyError::Solve(crate::solve::SolveError::TimedOut)) => {
                    return Ok(Conclusion::Undecided(Tried::default()));
                }
                Err(error) => return Err(error),
            }
        }
        let (interface, unrestricted) =
            (Interface::open(cx, programs), Self { generator: None, ..self.clone() });
        Contest::hold(&unrestricted, cx, programs, (&interface, Vec::new()), None, budget)
    }

    fn report(&self, activity: impl FnOnce() -> String) {
        if let Some(handler) = &self.on_progress {
            handler(&activity());
        }
    }
}

impl fmt::Debug for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Comparison")
            .field("is_strong", &self.is_strong)
            .field("inputs", &self.inputs)
            .field("outputs", &self.outputs)
            .finish_non_exhaustive()
    }
}
