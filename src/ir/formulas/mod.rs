//! Formulas: how they are built, read and traversed.

pub(super) mod expr;
pub(super) mod memo;
pub(super) mod negation;
pub(super) mod open;
pub(super) mod walk;
