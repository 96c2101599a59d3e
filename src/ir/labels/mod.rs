//! Labels, and the digests that name them.

pub(super) mod digest;
pub(super) mod label;
pub(super) mod open_digest;
