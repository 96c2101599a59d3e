//! One random program, put to a pass.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::checker::Checker;
use super::counterexample::Counterexample;
use super::fault::{Fault, Finding};
use super::property::Property;
use super::report::Trial;
use crate::ir::{Context, Program};
use crate::pipeline::{Guarantees, PassError, run_validated};
use crate::verify::error::VerifyError;

/// Of the programs with variables, one in so many gets a [thorough trial](Checker::trial).
pub(in crate::verify) const THOROUGH: usize = 5;

impl Checker<'_> {
    /// What the pass makes of `program`, unless it declines.
    pub(in crate::verify) fn output(
        &self,
        cx: &mut Context,
        program: &Program,
    ) -> Result<Option<Program>, VerifyError> {
        self.guarded(cx, program, |cx| {
            let output = run_validated(self.pass, cx, program);
            if let Err(PassError::WrongOutput { .. }) = output {
                self.check(cx, program, Property::Form)?;
            }
            Ok(output?)
        })
    }

    /// As [`Self::all`], but as long as there is no fault, with no new run of the pass and no check that another
    /// implies. Unless it is thorough, it leaves out the slow check of modularity, and checks faithfulness only under
    /// contexts.
    pub(in crate::verify) fn trial(
        &self,
        cx: &mut Context,
        program: &Program,
        output: &Program,
        is_thorough: bool,
    ) -> Result<Trial, VerifyError> {
        let is_changed = output != program;
        let [is_strong, is_equivalent] =
            [Guarantees::STRONGLY_FAITHFUL, Guarantees::STRONGLY_EQUIVALENT]
                .map(|it| self.pass.guarantees().contains(it));
        let is_needed = |property: &Property| match property {
            Property::Form => is_changed,
            Property::Modular => is_thorough,
            Property::StronglyFaithful if is_equivalent => false,
            Property::Faithful if is_equivalent && program.is_ground() => false,
            Property::Faithful if is_strong => is_changed && is_thorough,
            _ => is_changed,
        };
        let trial = self.guarded(cx, program, |cx| {
            let mut trial = if is_changed { Trial::Changed } else { Trial::Unchanged };
            for property in self.declared().into_iter().filter(is_needed) {
                match self.decide_on(cx, program, output, property) {
                    Ok(Finding::Holds(_)) => {}
                    Ok(Finding::Fails(_)) => self.refute_first(cx, program)?,
                    Err(VerifyError::Semantics(_)) => trial = Trial::Unjudged,
                    Err(error) => return Err(error),
                }
            }
            Ok(trial)
        });
        Ok(trial?.unwrap_or(Trial::Declined))
    }

    /// Fails with the first property that does not hold, among those that can be judged.
    fn refute_first(&self, cx: &mut Context, program: &Program) -> Result<(), VerifyError> {
        let checker = Self { effort: self.effort.with_all_instances(), ..self.clone() };
        self.declared().into_iter().try_for_each(|property| {
            match checker.check(cx, program, property) {
                Ok(_) | Err(VerifyError::Semantics(_)) => Ok(()),
                Err(error) => Err(error),
            }
        })
    }

    /// What `work` gives, unless the pass declines `program`. If it fails or panics, that is a counterexample.
    pub(in crate::verify) fn guarded<T>(
        &self,
        cx: &mut Context,
        program: &Program,
        work: impl FnOnce(&mut Context) -> Result<T, VerifyError>,
    ) -> Result<Option<T>, VerifyError> {
        let message = match catch_unwind(AssertUnwindSafe(|| work(cx))) {
            Ok(Err(VerifyError::Pass(PassError::Refused(_)))) => return Ok(None),
            Ok(Err(VerifyError::Pass(PassError::TooLarge { .. })))
                if !self.pass.guarantees().contains(Guarantees::POLYNOMIAL) =>
            {
                return Ok(None);
            }
            Ok(Err(VerifyError::Pass(error))) => error.to_string(),
            Ok(Err(VerifyError::Semantics(error))) => {
                format!("its output cannot be judged: {error}")
            }
            Ok(result) => return result.map(Some),
            Err(panic) => (panic.downcast_ref::<String>().map(String::as_str))
                .or_else(|| panic.downcast_ref::<&str>().copied())
                .unwrap_or("a panic")
                .to_owned(),
        };
        let failure = Fault::Failed(message).into();
        let counterexample = Counterexample::new(cx, self.pass, Property::Form, program, failure);
        Err(VerifyError::Refuted(Box::new(counterexample)))
    }
}
