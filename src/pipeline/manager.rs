//! A checked sequence of passes.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Instant;

use super::step::Step;
use super::{Guarantees, Pass, PassError, PipelineError, Stage};
use crate::ir::{Context, Form, Program, Rule};

/// Passes that run one after another. A pipeline is itself a [`Pass`].
///
/// It rejects a wrong order as it is built. As it runs, it validates the form of the input and of
/// each pass's output.
///
/// ```
/// use denest::passes::{DoubleNegation, HeadNegation, Labelling, Nnf};
/// use denest::{Guarantees, Pass, Pipeline};
///
/// let sigma = Pipeline::new("sigma")
///     .then(Nnf)?
///     .then(Labelling)?
///     .then(DoubleNegation)?
///     .then(HeadNegation)?;
/// assert_eq!(sigma.guarantees(), Guarantees::PSM);
///
/// assert!(Pipeline::new("too soon").then(Nnf)?.then(HeadNegation).is_err());
/// # Ok::<(), denest::PipelineError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pipeline {
    name: String,
    steps: Vec<Step>,
    requires: Form,
}

impl Pipeline {
    /// A pipeline with no passes, which changes nothing.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), steps: Vec::new(), requires: Form::Theory }
    }

    /// Adds `pass` at the end.
    ///
    /// After passes that keep the form of their input, this can narrow what the pipeline requires.
    ///
    /// # Errors
    ///
    /// [`PipelineError::WrongOrder`] if no input would reach `pass` in the form that it needs.
    pub fn then(mut self, pass: impl Pass + 'static) -> Result<Self, PipelineError> {
        let fits =
            |&input: &Form| input <= self.requires && self.produces(input) <= pass.requires();
        let Some(widest_input) = Form::ALL.iter().copied().rfind(fits) else {
            return Err(PipelineError::WrongOrder {
                pass: pass.name().to_owned(),
                required: pass.requires(),
                previous: self.passes().last().map_or("", Pass::name).to_owned(),
                found: self.produces(self.requires),
            });
        };
        self.requires = widest_input;
        self.steps.push(Step { pass: Arc::new(pass), ground_rules_from: None });
        Ok(self)
    }

    /// Adds `pass`, which takes only ground programs, so that the pipeline can take any.
    ///
    /// It gets a ground program whole. Of any other it gets the ground rules whose form is at least
    /// `narrowest`, and none if the program is [multi-shot](Program::is_multi_shot) or
    /// [computes a constant](Program::computed_constants).
    ///
    /// # Errors
    ///
    /// As [`Self::then`], and [`PipelineError::NeedsWholeProgram`].
    pub fn then_on_ground_rules(
        self,
        pass: impl Pass + 'static,
        narrowest: Form,
    ) -> Result<Self, PipelineError> {
        if !pass.guarantees().contains(Guarantees::STRONGLY_FAITHFUL | Guarantees::MODULAR) {
            return Err(PipelineError::NeedsWholeProgram(pass.name().to_owned()));
        }
        let mut longer = self.then(pass)?;
        longer
            .steps
            .iter_mut()
            .rev()
            .take(1)
            .for_each(|step| step.ground_rules_from = Some(narrowest));
        Ok(longer)
    }

    /// The passes, in order.
    pub fn passes(&self) -> impl ExactSizeIterator<Item = &dyn Pass> {
        self.steps.iter().map(|step| &*step.pass)
    }

    /// Translates `program`.
    ///
    /// # Errors
    ///
    /// If the input is of the wrong form or context, or a pass fails or leaves the wrong form.
    pub fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        self.run_each(cx, program, |step, cx, input| step.run(cx, input, program.is_ground()))
    }

    /// Translates `program`, and shows `observer` the result of each pass that ran.
    ///
    /// ```
    /// # let mut cx = denest::Context::new();
    /// let program = denest::parse(&mut cx, "a :- not (b & c).")?;
    /// let mut sizes = Vec::new();
    /// denest::passes::paper().run_observed(&mut cx, &program, |stage| {
    ///     sizes.push(format!("{}: {}", stage.pass().name(), stage.size().rules));
    /// })?;
    /// assert_eq!(sizes, ["nnf: 1", "label: 10", "double-negation: 10", "head-negation: 14"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Self::run`].
    pub fn run_observed(
        &self,
        cx: &mut Context,
        program: &Program,
        mut observer: impl FnMut(Stage<'_>),
    ) -> Result<Program, PassError> {
        self.run_each(cx, program, |step, cx, input| {
            let start = Instant::now();
            let output = step.run(cx, input, program.is_ground())?;
            if let Some(program) = &output {
                observer(Stage { pass: &*step.pass, elapsed: start.elapsed(), cx, program });
            }
            Ok(output)
        })
    }

    fn run_each(
        &self,
        cx: &mut Context,
        program: &Program,
        mut run: impl FnMut(&Step, &mut Context, &Program) -> Result<Option<Program>, PassError>,
    ) -> Result<Program, PassError> {
        program.check_context(cx)?;
        let mut current = Cow::Borrowed(program);
        for step in &self.steps {
            let output = run(step, cx, &current);
            if let Some(output) = output.map_err(|error| as_written(error, &current, program))? {
                current = Cow::Owned(output);
            }
        }
        Ok(current.into_owned())
    }

    /// Translates the rules that `chosen` picks and keeps the rest: ρ(Π₀) ∪ (Π ∖ Π₀).
    ///
    /// ```
    /// # let mut cx = denest::Context::new();
    /// let program = denest::parse(&mut cx, "a | b :- not c. c :- a | b.")?;
    /// let output = denest::passes::paper()
    ///     .run_on_part(&mut cx, &program, |_, rule| rule.form() > denest::Form::Disjunctive)?;
    /// assert!(output.contains(program.rules()[0]) && !output.contains(program.rules()[1]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Self::run`], and [`PassError::NotStronglyFaithful`]: without that, the result could have
    /// other answer sets.
    pub fn run_on_part(
        &self,
        cx: &mut Context,
        program: &Program,
        mut chosen: impl FnMut(&Context, Rule<'_>) -> bool,
    ) -> Result<Program, PassError> {
        if !self.guarantees().contains(Guarantees::STRONGLY_FAITHFUL) {
            return Err(PassError::NotStronglyFaithful(self.name.clone()));
        }
        program.check_context(cx)?;
        let (taken, kept): (Vec<_>, _) =
            program.sections().partition(|&(rule, _)| chosen(cx, cx.get(rule)));
        let (mut part, mut rest) = (program.without_rules(), program.without_rules());
        part.extend_sections(taken);
        rest.extend_sections(kept);
        rest.merge(&self.run(cx, &part)?)?;
        Ok(rest)
    }
}

/// `error` is about a rule of `stage`. This makes it name the rule of `input` that that one came from.
fn as_written(mut error: PassError, stage: &Program, input: &Program) -> PassError {
    let (rule, position) = match &mut error {
        PassError::Refused(refusal) => (&mut refusal.rule, None),
        PassError::TooLarge { rule, position, .. } => (rule, Some(position)),
        _ => return error,
    };
    let origin = stage.sections().find(|found| found.0 == *rule).and_then(|found| found.1.origin);
    let mut written = input.sections().enumerate();
    if let Some((at, (original, _))) =
        written.find(|(_, it)| origin.is_some() && it.1.origin == origin)
    {
        *rule = original;
        position.into_iter().for_each(|position| *position = at);
    }
    error
}

impl Pass for Pipeline {
    fn name(&self) -> &str {
        &self.name
    }

    fn requires(&self) -> Form {
        self.requires
    }

    fn produces(&self, input: Form) -> Form {
        self.passes().fold(input, |form, pass| pass.produces(form))
    }

    fn guarantees(&self) -> Guarantees {
        let identity = Guarantees::PSM | Guarantees::STRONGLY_EQUIVALENT;
        self.passes().fold(identity, |all, pass| all & pass.guarantees())
    }

    fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        Self::run(self, cx, program)
    }

    fn handles_variables(&self) -> bool {
        self.steps
            .iter()
            .all(|step| step.pass.handles_variables() || step.ground_rules_from.is_some())
    }
}
