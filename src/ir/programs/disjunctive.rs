//! The proof that a program is ready for a solver.

use crate::ir::formulas::negation::Stored;
use crate::ir::{AtomId, Context, ExprId, Form, IrError, Program, RuleId, Term};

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

impl Context {
    /// Builds the rule `head ← positive, not negative` of atoms.
    ///
    /// ```
    /// let mut cx = denest::Context::new();
    /// let (edge, cut) = (cx.atom_of_names("edge", ["a", "b"])?, cx.proposition("cut")?);
    /// let rule = cx.rule_of_atoms(&[edge], &[], &[cut]);
    /// assert_eq!(cx.display(rule).to_string(), "edge(a,b) :- not cut.");
    /// # Ok::<(), denest::IrError>(())
    /// ```
    pub fn rule_of_atoms(
        &mut self,
        head: &[AtomId],
        positive: &[AtomId],
        negative: &[AtomId],
    ) -> RuleId {
        let head: Vec<_> = head.iter().map(|&atom| atom.into()).collect();
        let negated = negative.iter().map(|&atom| self.negate(atom));
        let body: Vec<_> = positive.iter().map(|&atom| atom.into()).chain(negated).collect();
        self.rule(&head, &body)
    }

    /// Builds an atom whose arguments are constants.
    ///
    /// # Errors
    ///
    /// As [`Self::atom`].
    pub fn atom_of_names<'a>(
        &mut self,
        predicate: &str,
        names: impl IntoIterator<Item = &'a str>,
    ) -> Result<AtomId, IrError> {
        self.atom(predicate, names.into_iter().map(Term::constant))
    }
}
