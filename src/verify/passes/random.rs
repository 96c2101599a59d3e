//! Checking a pass on random programs.

use std::io::Write;

use proptest::strategy::ValueTree;

use super::checker::Checker;
use super::faithful::Effort;
use super::fault::Fault;
use super::report::{Report, Trial};
use super::trial::THOROUGH;
use crate::ir::{Context, Program};
use crate::pipeline::Pass;
use crate::verify::error::VerifyError;
use crate::verify::generate::strategy::{Generator, Sample, Shape, Shrinker};

const MOST_SHRINKING_STEPS: usize = 4096;

/// Many quick cases find more than a few thorough ones.
const EXACT_ATOMS: usize = 4;
const EXACT_INSTANCES: usize = 6;
const ANSWER_SETS: usize = 16;
const INSTANCES: usize = 1;

/// Checks all that `pass` declares on random programs, the same ones on every run.
///
/// It is [`Checker::explore`] with 500 cases. It warns on standard error if the pass changed few of them, or
/// declares no guarantee.
///
/// ```
/// denest::verify::assert_pass(&denest::passes::Nnf);
/// ```
///
/// # Panics
///
/// With a shrunk [`Counterexample`](crate::verify::Counterexample), if there is one. [`Checker::explore`] returns it instead.
#[track_caller]
pub fn assert_pass(pass: &dyn Pass) {
    let report = match Checker::new(pass).explore(Shape::new(pass.requires()), 500, 0) {
        Ok(report) => report,
        Err(error) => panic!("\n{error}"),
    };
    for warning in report.warnings() {
        // The test harness would swallow what `eprintln!` prints in a test that passes.
        _ = writeln!(std::io::stderr(), "warning: `{}` {warning}", pass.name());
    }
}

impl Checker<'_> {
    /// As [`Self::explore`], without the report.
    ///
    /// # Errors
    ///
    /// As [`Self::explore`].
    #[deprecated(
        since = "0.4.0",
        note = "use `Checker::explore`, which also tells how much it tested"
    )]
    pub fn random(&self, shape: Shape, cases: u32, seed: u64) -> Result<(), VerifyError> {
        self.explore(shape, cases, seed).map(drop)
    }

    /// Checks all that the pass declares on `cases` programs of `shape`, which `seed` fixes.
    ///
    /// The shape is [varied](Shape::varied), and has [variables](Shape::with_variables) if the pass handles them.
    /// If it does, or if there are [seeds](Self::seeds), up to as many cases follow that the pass steers: programs
    /// over the whole language that it changes, and variations of those. Last come programs of several related
    /// rules, grown from those that it changes.
    ///
    /// The pass may decline a program with a [`Refusal`](crate::Refusal). Each program is built in a fresh
    /// [`Context`], so the pass must hold no ids of its own.
    ///
    /// # Errors
    ///
    /// A shrunk counterexample, also for a pass that fails or panics; a spent budget; an unreadable seed; or fewer
    /// changed programs than [were demanded](Self::demanding).
    pub fn explore(&self, shape: Shape, cases: u32, seed: u64) -> Result<Report, VerifyError> {
        let shape = if self.pass.handles_variables() { shape.with_variables() } else { shape };
        let effort = Effort {
            sampled_atoms: 1,
            instances: INSTANCES,
            ..self.effort.preferring(ANSWER_SETS)
        };
        let (quick, mut seeds) = (Self { effort, ..self.clone() }, fastrand::Rng::with_seed(seed));
        let mut report = Report::new(self.pass);
        for case in 0..cases as usize {
            let shrinker = Shrinker::new(Generator::new(shape.varied(), seeds.u64(..)).program());
            match quick.check_sample(&shrinker.current(), case % THOROUGH == 0) {
                Ok((trial, is_ground)) => report.count(trial, is_ground),
                Err(error) => return Err(quick.smallest(shrinker, error)),
            }
        }
        quick.steer(shape, cases as usize, seeds.u64(..), &mut report)?;
        match (report.changed, self.demanded) {
            (changed, demanded) if changed < demanded => {
                Err(VerifyError::TooFewChanged { changed, demanded })
            }
            _ => Ok(report),
        }
    }

    fn smallest(&self, mut shrinker: Shrinker<Program>, mut error: VerifyError) -> VerifyError {
        let mut has_more = error.counterexample().is_some() && shrinker.simplify();
        for _ in 0..MOST_SHRINKING_STEPS {
            if !has_more || self.effort.budget.check().is_err() {
                break;
            }
            has_more = match self.check_sample(&shrinker.current(), true) {
                Err(smaller) if gives_no_program(&smaller) == gives_no_program(&error) => {
                    error = smaller;
                    shrinker.simplify()
                }
                _ => shrinker.complicate(),
            };
        }
        error
    }

    /// What became of `sample`, and whether it is ground.
    fn check_sample(
        &self,
        sample: &Sample<Program>,
        is_thorough: bool,
    ) -> Result<(Trial, bool), VerifyError> {
        let mut cx = Context::new();
        let program = sample.build(&mut cx)?;
        let mut checker = self.clone();
        checker.effort.exact_atoms =
            if program.is_ground() { EXACT_ATOMS } else { EXACT_INSTANCES };
        let trial = match checker.output(&mut cx, &program)? {
            Some(output) => {
                checker.trial(&mut cx, &program, &output, is_thorough || program.is_ground())?
            }
            None => Trial::Declined,
        };
        if trial == Trial::Unjudged {
            // These inputs can all be judged, so the output is to blame.
            checker.guarded(&mut cx, &program, |cx| checker.all(cx, &program))?;
        }
        Ok((trial, program.is_ground()))
    }
}

/// For a counterexample, whether the pass failed outright. Shrinking must not trade one kind for the other.
fn gives_no_program(error: &VerifyError) -> Option<bool> {
    error.counterexample().map(|found| matches!(found.fault(), Fault::Failed(_)))
}
