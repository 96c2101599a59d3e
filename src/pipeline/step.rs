//! Running one pass, and holding it to what it states.

use std::sync::Arc;

use super::{Pass, PassError};
use crate::ir::{Context, Form, Program, RuleId};

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub(super) pass: Arc<dyn Pass>,
    /// The narrowest form of the ground rules that the pass gets of a program that is not ground.
    pub(super) ground_rules_from: Option<Form>,
}

impl Step {
    /// The output, unless the pass had nothing to do.
    pub(super) fn run(
        &self,
        cx: &mut Context,
        input: &Program,
        began_ground: bool,
    ) -> Result<Option<Program>, PassError> {
        match self.ground_rules_from {
            // How a rule is treated must not depend on whether others have kept their variables.
            Some(narrowest) if !(began_ground && input.is_ground()) => {
                run_on_ground_rules(&*self.pass, narrowest, cx, input)
            }
            _ => run_if_needed(&*self.pass, cx, input),
        }
    }
}

/// A pass that is skipped must find the program in the form that it would have left.
pub(crate) fn run_if_needed(
    pass: &dyn Pass,
    cx: &mut Context,
    input: &Program,
) -> Result<Option<Program>, PassError> {
    check_ground(pass, input)?;
    if pass.is_needed(cx, input) {
        return run_validated(pass, cx, input).map(Some);
    }
    check_input(pass, input)?;
    check_output(pass, input, input).map(|()| None)
}

pub(crate) fn run_validated(
    pass: &dyn Pass,
    cx: &mut Context,
    input: &Program,
) -> Result<Program, PassError> {
    check_ground(pass, input)?;
    check_input(pass, input)?;
    let mut output = pass.run(cx, input)?;
    cx.check_limits()?;
    output.check_context(cx)?;
    output.is_for_grounder |= input.is_for_grounder;
    check_output(pass, input, &output)?;
    // A pass that starts from `Program::new` must not lose the user's `#show` statements.
    if !output.has_show_statements() {
        output.show_as(input);
    }
    output.follow_show_statements(cx, input);
    Ok(output)
}

fn check_ground(pass: &dyn Pass, input: &Program) -> Result<(), PassError> {
    if input.is_ground() || pass.handles_variables() {
        Ok(())
    } else {
        Err(PassError::NeedsGroundProgram(pass.name().to_owned()))
    }
}

/// For a grounder, the forms below `HtLiteral` are all alike.
fn lies_within(program: &Program, form: Form) -> bool {
    program.form() <= if program.is_ground() { form } else { form.max(Form::HtLiteral) }
}

fn check_input(pass: &dyn Pass, input: &Program) -> Result<(), PassError> {
    let (required, found) = (pass.requires(), input.form());
    if lies_within(input, required) {
        Ok(())
    } else {
        Err(PassError::WrongInput { pass: pass.name().to_owned(), required, found })
    }
}

fn check_output(pass: &dyn Pass, input: &Program, output: &Program) -> Result<(), PassError> {
    // For a grounder, the forms above `HtLiteral` are all alike too.
    let is_nested = !input.is_ground() && input.form() > Form::HtLiteral;
    let given = if is_nested { pass.requires().max(input.form()) } else { input.form() };
    let (claimed, found) = (pass.produces(given), output.form());
    // What needed a grounder is still meant for one, even if no variable is left.
    if lies_within(output, if input.is_ground() { claimed } else { claimed.max(Form::HtLiteral) }) {
        Ok(())
    } else {
        Err(PassError::WrongOutput { pass: pass.name().to_owned(), claimed, found })
    }
}

/// Gives `pass` each run of ground rules as a program of its own, which keeps all else in its place.
fn run_on_ground_rules(
    pass: &dyn Pass,
    narrowest: Form,
    cx: &mut Context,
    input: &Program,
) -> Result<Option<Program>, PassError> {
    let is_taken = |rule: RuleId| rule.is_ground() && rule.form() >= narrowest;
    if !input.iter().any(is_taken)
        || input.is_multi_shot(cx)
        || !input.computed_constants(cx).is_empty()
    {
        return Ok(None);
    }
    let (mut output, mut has_run) = (input.without_rules(), false);
    let rules: Vec<_> = input.sections().collect();
    for run in rules.chunk_by(|one, next| is_taken(one.0) == is_taken(next.0)) {
        let mut part = Program::new(cx);
        if is_taken(run[0].0) {
            part.extend_sections(run.iter().copied());
        }
        match if part.is_empty() { None } else { run_if_needed(pass, cx, &part)? } {
            Some(translated) => {
                output.extend_sections(translated.sections());
                has_run = true;
            }
            None => output.extend_sections(run.iter().copied()),
        }
    }
    Ok(has_run.then_some(output))
}
