//! The smaller translation of ground rules.

mod body_negation;
mod flatten;
mod simplify;

pub use body_negation::BodyNegation;
pub use flatten::Flatten;
pub use simplify::Simplify;
