//! What the rest of a rule does with the variables of a formula.

use crate::TermId;
use crate::small_map::SmallMap;

/// What the rest of a rule does with a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Status {
    /// It is in scope, and so not local to an element.
    Visible,
    /// It is used there, and the formula must bind it.
    Wanted,
    /// It is bound there.
    Bound,
}

/// The [`Status`] of each variable that is known outside a formula.
#[derive(Clone, Debug, Default)]
pub struct Surroundings(pub(super) SmallMap<TermId, Status>);

impl Surroundings {
    /// No variable is known.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives `status` to each of `variables` that has no later one.
    #[inline]
    #[must_use]
    pub fn with(mut self, status: Status, variables: impl IntoIterator<Item = TermId>) -> Self {
        variables.into_iter().for_each(|variable| self.raise(variable, status));
        self
    }

    /// The status of `variable`, if it is known.
    #[inline]
    pub fn status(&self, variable: TermId) -> Option<Status> {
        self.0.get(variable).copied()
    }

    #[inline]
    pub(super) fn raise(&mut self, variable: TermId, status: Status) {
        let known = self.0.get_or_insert_with(variable, || status);
        *known = status.max(*known);
    }

    #[inline]
    pub(super) fn wanted(&self) -> impl Iterator<Item = TermId> {
        self.0.entries().iter().filter(|entry| entry.1 == Status::Wanted).map(|entry| entry.0)
    }
}
