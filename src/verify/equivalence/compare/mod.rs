//! Comparing two encodings: a search for a difference and an attempt at a proof, in turns.

mod conclusion;
mod contest;
mod contexts;
mod entrant;
mod instances;
mod interface;
mod sameness;
mod search;
mod supply;

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::domains::compare_over;
use crate::ir::{Context, Program, Signature};
use crate::semantics::SemanticsError;
use crate::solve::{Budget, Z3};
use crate::verify::VerifyError;
use contest::Contest;
use interface::{Interface, names};

pub use conclusion::{Compared, Conclusion, Grounds, Obstacle, Tried, Witness};
pub(in crate::verify) use interface::parameters;
pub use interface::undefined_predicates;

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

    /// Sets the inputs. They are otherwise the predicates that neither program defines.
    pub fn inputs<'a>(self, inputs: impl IntoIterator<Item = Signature<'a>>) -> Self {
        Self { inputs: Some(inputs.into_iter().map(|it| it.to_string()).collect()), ..self }
    }

    /// Sets the outputs. They are otherwise what `#show` says, or else the predicates that both programs define.
    pub fn outputs<'a>(self, outputs: impl IntoIterator<Item = Signature<'a>>) -> Self {
        Self { outputs: Some(outputs.into_iter().map(|it| it.to_string()).collect()), ..self }
    }

    /// Takes as instances the input atoms in the answer sets of `generator`. What it shows counts as an input too.
    pub fn instances_from(self, generator: Program) -> Self {
        Self { generator: Some(generator), ..self }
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

    /// Runs this program as Python, and not `python3`.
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
    /// If a program is foreign or refused, a signature is in neither, clingo is missing or fails, or `budget` is
    /// interrupted. Strong equivalence does without clingo, and trouble with z3 is only an [`Obstacle`].
    pub fn run(
        &self,
        cx: &mut Context,
        first: &Program,
        second: &Program,
        budget: &Budget,
    ) -> Result<Compared, VerifyError> {
        let programs = [first, second];
        programs
            .into_iter()
            .chain(&self.generator)
            .try_for_each(|program| program.check_context(cx))?;
        if self.is_strong {
            let conclusion = self.strongly(cx, programs, budget)?;
            return Ok(Compared { inputs: Vec::new(), outputs: Vec::new(), conclusion });
        }
        let mut interface =
            Interface::of_encodings(cx, programs, self.inputs.as_deref(), self.outputs.as_deref())?;
        if let Some(shown) =
            self.generator.as_ref().and_then(|it| it.shown(cx)).filter(|_| self.inputs.is_none())
        {
            let is_shown = |it: &&_| cx.signature(**it).is_some_and(|it| shown.contains(&it));
            interface.inputs.extend(interface.all.iter().filter(is_shown));
        }
        let (inputs, outputs) = (names(cx, &interface.inputs), names(cx, &interface.all_outputs()));
        Ok(Compared {
            inputs,
            outputs,
            conclusion: Contest::hold(self, cx, programs, &interface, budget)?,
        })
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
        Contest::hold(&unrestricted, cx, programs, &interface, budget)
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
