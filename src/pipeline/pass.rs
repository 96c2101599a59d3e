//! One step of a translation.

use std::fmt;
use std::sync::Arc;

use super::{Guarantees, PassError};
use crate::ir::{Context, Form, Program};

/// A function from programs to programs, with a statement of what it needs and what it promises.
///
/// The [guide to passes](crate::guide::writing_a_pass) writes one and tests it.
pub trait Pass: Send + Sync {
    /// The name in a [`Registry`](crate::Registry), in reports and in errors.
    fn name(&self) -> &str;

    /// The widest form that the pass accepts.
    fn requires(&self) -> Form;

    /// The form that the pass leaves, given a program of the form `input`.
    ///
    /// A pass that establishes a form returns that form; one that keeps any form returns `input`.
    fn produces(&self, input: Form) -> Form;

    /// What the pass promises. The `verify` module tests these promises.
    fn guarantees(&self) -> Guarantees;

    /// Translates `program`, which has the form that the pass [requires](Self::requires).
    ///
    /// # Errors
    ///
    /// If the program is of another form or context, or the pass refuses it.
    fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError>;

    /// Whether the pass has work to do. If not, a [`Pipeline`](crate::Pipeline) skips it unreported.
    fn is_needed(&self, _cx: &Context, _program: &Program) -> bool {
        true
    }

    /// Whether the pass takes programs that are not [ground](Program::is_ground). If not, a
    /// [`Pipeline`](crate::Pipeline) refuses to hand it one.
    ///
    /// Such programs have two forms: [`Form::HtLiteral`] is what clingo reads, and [`Form::Theory`] is all.
    fn handles_variables(&self) -> bool {
        false
    }
}

macro_rules! forward_pass {
    ($($pointer:ty),*) => {$(
        impl<P: Pass + ?Sized> Pass for $pointer {
            fn name(&self) -> &str {
                P::name(self)
            }

            fn requires(&self) -> Form {
                P::requires(self)
            }

            fn produces(&self, input: Form) -> Form {
                P::produces(self, input)
            }

            fn guarantees(&self) -> Guarantees {
                P::guarantees(self)
            }

            fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
                P::run(self, cx, program)
            }

            fn is_needed(&self, cx: &Context, program: &Program) -> bool {
                P::is_needed(self, cx, program)
            }

            fn handles_variables(&self) -> bool {
                P::handles_variables(self)
            }
        }
    )*};
}

forward_pass!(&P, Box<P>, Arc<P>);

impl fmt::Debug for dyn Pass + '_ {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pass").field(&self.name()).finish()
    }
}
