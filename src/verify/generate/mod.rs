//! Random programs for the tests of a pass.

mod feedback;
mod novelty;
pub mod strategy;
