//! The chain of passes for rules with variables. It rewrites formulas until each subformula that is to get a label
//! binds its own variables, and then labels with no decision left to make.
//!
//! Each file named for a pass opens with its definition. The others hold what they share:
//!
//! | file | says |
//! |---|---|
//! | `nested` | which rules the chain takes, and how a step gives one up |
//! | `formulas` | how a `∨` is distributed and an `∃` opened |
//! | `values` | which terms have exactly one value |
//! | `cycles` | whether a formula may depend on the head of its rule, or on a guess |

mod admit;
mod arrow_labels;
mod classical;
pub(super) mod cycles;
pub(super) mod define;
mod denials;
pub(super) mod formulas;
mod head_labels;
mod heads;
pub(super) mod inward;
mod lift;
pub(super) mod lower;
mod narrow;
pub(super) mod nested;
mod positive;
pub(super) mod scope;
pub(super) mod values;

pub use admit::Admit;
pub use classical::Classical;
pub use define::Define;
pub use head_labels::HeadLabels;
pub use heads::Heads;
pub use inward::Inward;
pub use lift::{Lift, Multiply};
pub use lower::Lower;
pub use scope::Scope;

pub(super) use admit::AdmitWhole;
use admit::CheckSafety;
pub(super) use head_labels::MultiplyHeads;
pub(super) use lift::{Chain, LIFT, MULTIPLY};
pub(super) use positive::Positive;

pub(super) type Variables = smallvec::SmallVec<[crate::TermId; 4]>;
pub(super) type Items = smallvec::SmallVec<[crate::ExprId; 8]>;
