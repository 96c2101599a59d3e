//! The paper's σ1 to σ4, the distributive translation that it compares them with, and the removal of arrows.

mod distribute;
mod double_negation;
mod head_negation;
mod implication;
mod label;
mod nnf;

pub use distribute::Distribute;
pub use double_negation::DoubleNegation;
pub use head_negation::HeadNegation;
pub use implication::Implication;
pub use label::Labelling;
pub use nnf::Nnf;
