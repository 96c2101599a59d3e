//! The proof that a program is ready for a solver.

use super::negation::Stored;
use super::{AtomId, Context, ExprId, Form, IrError, Program};

/// A program that has been checked to be [`Form::Disjunctive`]. Writers and solvers take only this.
#[derive(Clone, Copy, Debug)]
pub struct Disjunctive<'a> {
    cx: &'a Context,
    program: &'a Program,
}

impl<'a> Disjunctive<'a> {
    /// Checks `program`.
    ///
    /// # Errors
    ///
    /// As [`Program::check`].
    pub fn new(cx: &'a Context, program: &'a Program) -> Result<Self, IrError> {
        program.check(cx, Form::Disjunctive)?;
        Ok(Self { cx, program })
    }

    /// The context of the program.
    pub fn context(self) -> &'a Context {
        self.cx
    }

    /// The program.
    pub fn program(self) -> &'a Program {
        self.program
    }

    /// Whether a literal of a disjunctive program is negative, and its atom.
    #[inline]
    pub(crate) fn split_literal(literal: ExprId) -> (bool, AtomId) {
        match literal.unpack() {
            (negations, Stored::Atom(atom)) => (negations == 1, atom),
            _ => unreachable!("the program was checked to be disjunctive"),
        }
    }
}
