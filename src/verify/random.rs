//! Checking a pass on random programs.

use std::panic::{AssertUnwindSafe, catch_unwind};

use proptest::strategy::ValueTree;

use super::checker::Checker;
use super::counterexample::Counterexample;
use super::error::VerifyError;
use super::faithful::Effort;
use super::fault::Fault;
use super::property::Property;
use super::strategy::{Generator, Sample, Shape, Shrinker};
use crate::ir::{Context, Program};
use crate::pipeline::{Guarantees, Pass, PassError};

const MOST_SHRINKING_STEPS: usize = 4096;

/// Many quick cases find more than a few thorough ones.
const EXACT_ATOMS: usize = 4;
const EXACT_INSTANCES: usize = 6;
const ANSWER_SETS: usize = 16;

/// Checks all that `pass` declares on 500 random programs, the same ones on every run.
///
/// They are [varied](Shape::varied), and have [variables](Shape::with_variables) if the pass handles them.
///
/// ```
/// denest::verify::assert_pass(&denest::passes::Nnf);
/// ```
///
/// # Panics
///
/// With a shrunk [`Counterexample`], if there is one. [`Checker::random`] returns it instead.
#[track_caller]
pub fn assert_pass(pass: &dyn Pass) {
    if let Err(error) = Checker::new(pass).random(Shape::new(pass.requires()), 500, 0) {
        panic!("\n{error}");
    }
}

impl Checker<'_> {
    /// Checks all that the pass declares on `cases` programs of `shape`, which `seed` fixes.
    ///
    /// The shape is [varied](Shape::varied), and has [variables](Shape::with_variables) if the pass
    /// handles them. Each program is built in a fresh [`Context`], so the pass must hold no ids of its own.
    ///
    /// # Errors
    ///
    /// A shrunk counterexample, also for a pass that fails or panics; or a spent budget.
    pub fn random(&self, shape: Shape, cases: u32, seed: u64) -> Result<(), VerifyError> {
        let shape = if self.pass.handles_variables() { shape.with_variables() } else { shape };
        let effort = Effort { sampled_atoms: 1, ..self.effort.preferring(ANSWER_SETS) };
        let (quick, mut seeds) = (Self { pass: self.pass, effort }, fastrand::Rng::with_seed(seed));
        for _ in 0..cases {
            let shrinker = Shrinker::new(Generator::new(shape.varied(), seeds.u64(..)).program());
            if let Err(error) = quick.check_sample(&shrinker.current()) {
                return Err(quick.smallest(shrinker, error));
            }
        }
        Ok(())
    }

    fn smallest(&self, mut shrinker: Shrinker<Program>, mut error: VerifyError) -> VerifyError {
        let mut has_more = error.counterexample().is_some() && shrinker.simplify();
        for _ in 0..MOST_SHRINKING_STEPS {
            if !has_more || self.effort.budget.check().is_err() {
                break;
            }
            has_more = match self.check_sample(&shrinker.current()) {
                Err(smaller) if gives_no_program(&smaller) == gives_no_program(&error) => {
                    error = smaller;
                    shrinker.simplify()
                }
                _ => shrinker.complicate(),
            };
        }
        error
    }

    fn check_sample(&self, sample: &Sample<Program>) -> Result<(), VerifyError> {
        let mut cx = Context::new();
        let program = sample.build(&mut cx)?;
        let mut checker = self.clone();
        checker.effort.exact_atoms =
            if program.is_ground() { EXACT_ATOMS } else { EXACT_INSTANCES };
        let message = match catch_unwind(AssertUnwindSafe(|| checker.all(&mut cx, &program))) {
            // A pass that is not polynomial may decline.
            Ok(Err(VerifyError::Pass(PassError::TooLarge { .. })))
                if !self.pass.guarantees().contains(Guarantees::POLYNOMIAL) =>
            {
                return Ok(());
            }
            Ok(Err(VerifyError::Pass(error))) => error.to_string(),
            Ok(Err(VerifyError::Semantics(error))) => {
                format!("its output cannot be judged: {error}")
            }
            Ok(result) => return result.map(drop),
            Err(panic) => (panic.downcast_ref::<String>().map(String::as_str))
                .or_else(|| panic.downcast_ref::<&str>().copied())
                .unwrap_or("a panic")
                .to_owned(),
        };
        let failure = Fault::Failed(message).into();
        let counterexample =
            Counterexample::new(&mut cx, self.pass, Property::Form, &program, failure);
        Err(VerifyError::Refuted(Box::new(counterexample)))
    }
}

/// For a counterexample, whether the pass failed outright. Shrinking must not trade one kind for the other.
fn gives_no_program(error: &VerifyError) -> Option<bool> {
    error.counterexample().map(|found| matches!(found.fault(), Fault::Failed(_)))
}
