//! Terms: how they are built, spelled and searched for variables.

pub(super) mod operator;
pub(super) mod spelling;
pub(super) mod term;
pub(super) mod variables;
