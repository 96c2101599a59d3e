//! The bounds of what is generated.

use crate::ir::Form;

/// The form and the bounds of what is generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub(in crate::verify) form: Form,
    pub(super) atoms: Option<u8>,
    pub(in crate::verify) rules: Option<usize>,
    pub(super) depth: Option<u32>,
    pub(super) width: Option<usize>,
    pub(super) is_varied: bool,
    pub(super) has_variables: bool,
}

impl Shape {
    /// Within `form`, with at most 5 atoms, 4 rules, 2 levels of binary connectives, and 4 items in a list.
    pub const fn new(form: Form) -> Self {
        Self {
            form,
            atoms: None,
            rules: None,
            depth: None,
            width: None,
            is_varied: false,
            has_variables: false,
        }
    }

    /// Sets the size of the alphabet, which is at least 1. It is `a`, `b`, `c`, `-a`, `p(4)`, `p(5)`, ….
    #[must_use]
    pub fn max_atoms(self, atoms: u8) -> Self {
        Self { atoms: Some(atoms.max(1)), ..self }
    }

    /// Sets the most rules in a program, which is at least 1.
    #[must_use]
    pub fn max_rules(self, rules: usize) -> Self {
        Self { rules: Some(rules.max(1)), ..self }
    }

    /// Sets the most levels of binary connectives, up to 8. A shared subexpression adds one.
    #[must_use]
    pub fn max_depth(self, depth: u32) -> Self {
        Self { depth: Some(depth.min(8)), ..self }
    }

    /// Sets the most items in a head, a body, a conjunction or a disjunction, which is at least 2.
    #[must_use]
    pub fn max_width(self, width: usize) -> Self {
        Self { width: Some(width.max(2)), ..self }
    }

    /// Lets each bound that is not set vary from program to program.
    ///
    /// Some programs then have a list of up to 70 items, a formula up to 36 levels deep, or up to 40
    /// rules. Atoms are easy to confuse, some are labels, and there are `#show` statements and empty rules.
    #[must_use]
    pub fn varied(self) -> Self {
        Self { is_varied: true, ..self }
    }

    /// Gives a third of the programs safe rules with variables, comparisons and aggregates, over the values
    /// 1 and 2. In [`Form::Theory`] they nest, and have quantifiers.
    #[must_use]
    pub fn with_variables(self) -> Self {
        Self { has_variables: true, ..self }
    }
}
