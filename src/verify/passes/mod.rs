//! Checks of what one pass promises: a file for each property, and the random tests that run them.

pub(super) mod checker;
pub(super) mod counterexample;
pub(super) mod faithful;
pub(super) mod fault;
mod instances;
mod labels;
mod modular;
pub(super) mod property;
mod proving;
#[cfg(feature = "proptest")]
pub(super) mod random;
#[cfg(feature = "proptest")]
pub(super) mod report;
mod strong;
#[cfg(feature = "proptest")]
pub(super) mod trial;
