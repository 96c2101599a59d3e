//! Random programs for the tests of a pass.

mod feedback;
mod growth;
mod novelty;
pub mod strategy;
