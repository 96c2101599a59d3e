//! Atoms, and the predicates that they apply.

pub(super) mod atom;
pub(super) mod signature;
pub(super) mod view;
