//! Comparing two programs: ground ones exactly, and others by a search and a proof.

pub(super) mod compare;
pub(super) mod domains;
pub(super) mod ground;
mod neighbours;
