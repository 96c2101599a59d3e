//! Short ways to write a pass.

use std::fmt;

use super::{Guarantees, Pass, PassError};
use crate::ir::{Context, ExprId, Form, Program, Rule};

/// A [`Pass`] made of a closure. Until told otherwise, it takes any ground program, keeps its form,
/// and promises nothing.
///
/// ```
/// use denest::{FnPass, Guarantees};
///
/// let drop_tautologies = FnPass::new("drop-tautologies", |cx, program| {
///     program.rewrite(cx, |_, rule, output| {
///         if !rule.head().iter().any(|item| rule.body().contains(item)) {
///             output.insert(rule.id());
///         }
///         Ok(())
///     })
/// })
/// .guaranteeing(Guarantees::STRONGLY_EQUIVALENT | Guarantees::MODULAR);
/// denest::verify::assert_pass(&drop_tautologies);
/// ```
#[derive(Clone)]
pub struct FnPass<F> {
    name: String,
    run: F,
    requires: Form,
    produces: Option<Form>,
    guarantees: Guarantees,
    handles_variables: bool,
}

impl<F: Fn(&mut Context, &Program) -> Result<Program, PassError> + Send + Sync> FnPass<F> {
    /// The pass that calls `run`.
    pub fn new(name: impl Into<String>, run: F) -> Self {
        let (name, guarantees) = (name.into(), Guarantees::NONE);
        Self {
            name,
            run,
            requires: Form::Theory,
            produces: None,
            guarantees,
            handles_variables: false,
        }
    }

    /// Sets [`Pass::requires`].
    #[must_use]
    pub fn requiring(self, form: Form) -> Self {
        Self { requires: form, ..self }
    }

    /// Sets [`Pass::produces`], whatever the input.
    #[must_use]
    pub fn producing(self, form: Form) -> Self {
        Self { produces: Some(form), ..self }
    }

    /// Sets [`Pass::guarantees`].
    #[must_use]
    pub fn guaranteeing(self, guarantees: Guarantees) -> Self {
        Self { guarantees, ..self }
    }

    /// Sets [`Pass::handles_variables`].
    #[must_use]
    pub fn handling_variables(self) -> Self {
        Self { handles_variables: true, ..self }
    }
}

impl<F: Fn(&mut Context, &Program) -> Result<Program, PassError> + Send + Sync> Pass for FnPass<F> {
    fn name(&self) -> &str {
        &self.name
    }

    fn requires(&self) -> Form {
        self.requires
    }

    fn produces(&self, input: Form) -> Form {
        self.produces.unwrap_or(input)
    }

    fn guarantees(&self) -> Guarantees {
        self.guarantees
    }

    fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        (self.run)(cx, program)
    }

    fn handles_variables(&self) -> bool {
        self.handles_variables
    }
}

impl<F> fmt::Debug for FnPass<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("FnPass").field(&self.name).finish()
    }
}

/// For use inside a pass.
impl Program {
    /// [`Self::rewrite`], with the error type of a pass.
    ///
    /// # Errors
    ///
    /// As [`Self::rewrite`].
    #[deprecated(since = "0.4.0", note = "use `Program::rewrite`, which takes any error type")]
    pub fn rewrite_rules(
        &self,
        cx: &mut Context,
        step: impl FnMut(&mut Context, Rule<'_>, &mut Self) -> Result<(), PassError>,
    ) -> Result<Self, PassError> {
        self.rewrite(cx, step)
    }

    /// [`Self::map_exprs`], for an `image` that may refuse a rule or fail in a way of its own.
    ///
    /// # Errors
    ///
    /// As [`Self::rewrite`].
    pub fn try_map_exprs(
        &self,
        cx: &mut Context,
        image: impl FnMut(&mut Context, ExprId) -> Result<ExprId, PassError>,
    ) -> Result<Self, PassError> {
        self.map_items(cx, image)
    }
}
