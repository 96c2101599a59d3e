//! The checks of one pass.

use super::counterexample::Counterexample;
use super::faithful::{Effort, Translation};
use super::fault::{Failure, Fault, Finding};
use super::property::{Coverage, Property};
use super::{instances, labels, modular, strong};
use crate::analysis;
use crate::ir::{Context, Program, TermId};
use crate::pipeline::{Guarantees, Pass, PassError, run_validated};
use crate::semantics::{constants_of, unsafe_variable};
use crate::solve::Budget;
use crate::verify::equivalence::domains::small_domain;
use crate::verify::equivalence::ground::{Side, Verdict, strong_equivalence};
use crate::verify::error::VerifyError;
use crate::verify::sets::union;
use crate::verify::shrink::shrink;

/// Tests what a pass promises, with judges that share no code with any pass.
///
/// A "no" is [`VerifyError::Refuted`], with the program cut down to the rules that the fault needs.
///
/// A program with variables is judged by its [instances](crate::semantics::ground): all of them for
/// faithfulness, and those over a small domain where other rules may be added. Costs, shown terms and other
/// directives are compared as [atoms of their own](crate::guide::writing_a_pass#what-is-checked).
#[derive(Clone, Debug)]
pub struct Checker<'a> {
    pub(in crate::verify) pass: &'a dyn Pass,
    pub(in crate::verify) effort: Effort,
    /// The values of the variables under contexts, if they are not to be taken from the program.
    pub(in crate::verify) domain: Option<Vec<TermId>>,
    #[cfg(feature = "proptest")]
    pub(in crate::verify) seeds: Vec<String>,
    #[cfg(feature = "proptest")]
    pub(in crate::verify) demanded: usize,
}

impl<'a> Checker<'a> {
    /// A checker for `pass`, with no time limit.
    pub fn new(pass: &'a dyn Pass) -> Self {
        Self {
            pass,
            effort: Effort::full(Budget::new()),
            domain: None,
            #[cfg(feature = "proptest")]
            seeds: Vec::new(),
            #[cfg(feature = "proptest")]
            demanded: 0,
        }
    }

    /// Bounds the checks. [`Budget::at_most`] sets how many answer sets are compared before a check
    /// settles for [`Coverage::Sampled`]; the default is 4,096, and fewer beyond 16 atoms.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { effort: Effort::full(budget), ..self }
    }

    /// The properties that the pass declares, and its form. Being polynomial cannot be tested.
    ///
    /// Equivalence on instances is left out where strong faithfulness implies it.
    pub fn declared(&self) -> Vec<Property> {
        let guaranteed = [
            (Guarantees::NONE, Property::Form),
            (Guarantees::FAITHFUL, Property::Faithful),
            (Guarantees::STRONGLY_FAITHFUL, Property::StronglyFaithful),
            (Guarantees::STRONGLY_EQUIVALENT, Property::StronglyEquivalent),
            (Guarantees::EQUIVALENT_ON_INSTANCES, Property::EquivalentOnInstances),
            (Guarantees::MODULAR, Property::Modular),
        ];
        let declares = |guarantee| self.pass.guarantees().contains(guarantee);
        let is_declared = |&(guarantee, property): &_| {
            declares(guarantee)
                && !(property == Property::EquivalentOnInstances
                    && declares(Guarantees::STRONGLY_FAITHFUL))
        };
        guaranteed.into_iter().filter(is_declared).map(|(_, property)| property).collect()
    }

    /// Checks everything that the pass [declares](Self::declared) on `program`.
    ///
    /// # Errors
    ///
    /// As [`Self::check`].
    pub fn all(&self, cx: &mut Context, program: &Program) -> Result<Coverage, VerifyError> {
        self.declared().into_iter().try_fold(Coverage::Exact, |so_far, property| {
            let coverage = self.check(cx, program, property)?;
            Ok(if so_far == Coverage::Exact { coverage } else { so_far })
        })
    }

    /// Checks one property on `program`, whether or not the pass declares it.
    ///
    /// # Errors
    ///
    /// A counterexample; or the pass's own error, or a spent budget, which leave the check undecided.
    pub fn check(
        &self,
        cx: &mut Context,
        program: &Program,
        property: Property,
    ) -> Result<Coverage, VerifyError> {
        self.refute(cx, program, property, |cx, program| self.decide(cx, program, property))
    }

    /// Checks that the pass is faithful on `program` when `context` is added to both sides.
    ///
    /// # Errors
    ///
    /// As [`Self::check`].
    pub fn in_context(
        &self,
        cx: &mut Context,
        program: &Program,
        context: &Program,
    ) -> Result<Coverage, VerifyError> {
        context.check_context(cx)?;
        self.refute(cx, program, Property::StronglyFaithful, |cx, input| {
            let output = run_validated(self.pass, cx, input)?;
            if input.is_ground() && context.is_ground() {
                return Translation { input, output: &output }.compare(cx, context, &self.effort);
            }
            self.faithful(cx, &union(input, context)?, &union(&output, context)?)
        })
    }

    fn refute(
        &self,
        cx: &mut Context,
        program: &Program,
        property: Property,
        mut decide: impl FnMut(&mut Context, &Program) -> Result<Finding, VerifyError>,
    ) -> Result<Coverage, VerifyError> {
        program.check_context(cx)?;
        let failure = match decide(cx, program)? {
            Finding::Holds(coverage) => return Ok(coverage),
            Finding::Fails(failure) => *failure,
        };
        let (program, failure) = shrink(program, failure, |fewer| {
            self.effort.budget.check().ok()?;
            decide(cx, fewer).ok()?.failure()
        });
        let counterexample = Counterexample::new(cx, self.pass, property, &program, failure);
        Err(VerifyError::Refuted(Box::new(counterexample)))
    }

    fn decide(
        &self,
        cx: &mut Context,
        input: &Program,
        property: Property,
    ) -> Result<Finding, VerifyError> {
        let output = match run_validated(self.pass, cx, input) {
            Err(PassError::WrongOutput { claimed, found, .. }) if property == Property::Form => {
                return Ok(Finding::of(Fault::WrongForm { claimed, found }));
            }
            output => output?,
        };
        self.decide_on(cx, input, &output, property)
    }

    /// Whether `output`, which the pass made of `input`, shows a fault.
    pub(in crate::verify) fn decide_on(
        &self,
        cx: &mut Context,
        input: &Program,
        output: &Program,
        property: Property,
    ) -> Result<Finding, VerifyError> {
        match property {
            Property::Form => Ok(self.well_formed(cx, input, output)),
            Property::Modular => modular::decide(cx, self.pass, input, output, &self.effort.budget),
            Property::Faithful if input.is_ground() || analysis::inputs(cx, input).is_empty() => {
                self.faithful(cx, input, output)
            }
            // Without its instance, most rules of an encoding have no instances to compare.
            Property::Faithful => Ok(self.faithful(cx, input, output)?.sampled()),
            Property::EquivalentOnInstances => instances::decide(cx, input, output, &self.effort),
            _ if input.shown(cx) != output.shown(cx) => Ok(Finding::of(Fault::ShowsOtherAtoms)),
            _ if input.is_ground() && output.is_ground() => {
                self.under_contexts(cx, Translation { input, output }, property)
            }
            _ => {
                let mut domain = self.domain.clone().map_or_else(|| small_domain(cx, input), Ok)?;
                // A name that a `#const` defines is no value.
                let constants = constants_of(cx, input);
                domain.retain(|&value| cx.subterms(value).all(|it| !constants.contains_key(&it)));
                let [input, output] =
                    &self.effort.instantiator.together(cx, [input, output], &domain)?;
                Ok(self.under_contexts(cx, Translation { input, output }, property)?.sampled())
            }
        }
    }

    fn well_formed(&self, cx: &Context, input: &Program, output: &Program) -> Finding {
        if !self.pass.is_needed(cx, input) && input != output {
            return Finding::of(Fault::SkipsWork);
        }
        match unsafe_variable(cx, output) {
            Some(variable) if unsafe_variable(cx, input).is_none() => {
                Finding::of(Fault::Unsafe(cx.display(variable).to_string()))
            }
            _ => Finding::Holds(Coverage::Exact),
        }
    }

    fn faithful(
        &self,
        cx: &mut Context,
        input: &Program,
        output: &Program,
    ) -> Result<Finding, VerifyError> {
        let [input, output] = &self.effort.instantiator.ground(cx, [input, output])?;
        let translation = Translation { input, output };
        let shows_otherwise = |&atom: &_| input.shows(cx, atom) != output.shows(cx, atom);
        if translation.alphabet(cx).iter().any(shows_otherwise) {
            return Ok(Finding::of(Fault::ShowsOtherAtoms));
        }
        let finding = translation.compare(cx, &Program::new(cx), &self.effort)?;
        finding.or_else(|| labels::wrong_in_an_answer_set(cx, translation, &self.effort.budget))
    }

    fn under_contexts(
        &self,
        cx: &mut Context,
        translation: Translation<'_>,
        property: Property,
    ) -> Result<Finding, VerifyError> {
        let (Translation { input, output }, budget) = (translation, &self.effort.budget);
        if property == Property::StronglyFaithful {
            let finding = strong::decide(cx, translation, &self.effort)?;
            return finding.or_else(|| labels::wrong_when_joined(cx, translation, budget));
        }
        let Verdict::Different(difference) = strong_equivalence(cx, input, output, budget)? else {
            return Ok(Finding::Holds(Coverage::Exact));
        };
        let fault = if difference.side == Side::First { Fault::Lost } else { Fault::Gained };
        let fault = fault(cx.sorted_names(&difference.answer_set));
        Ok(Finding::of(Failure { fault, programs: Some((output.clone(), difference.context)) }))
    }
}
