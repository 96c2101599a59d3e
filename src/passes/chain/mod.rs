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
//! | `cycles` | whether a formula may depend on the head of its rule |
//! | `estimate` | what a rule will cost the grounder |

mod admit;
mod arrow_labels;
mod classical;
mod cycles;
mod define;
mod estimate;
mod formulas;
mod head_labels;
mod heads;
mod inward;
mod lower;
mod narrow;
mod nested;
mod plan;
mod scope;
mod values;

pub use admit::Admit;
pub use classical::Classical;
pub use define::Define;
pub use head_labels::HeadLabels;
pub use heads::Heads;
pub use inward::Inward;
pub use lower::Lower;
pub use plan::{CountPairs, Plan, PlanWhole, SplitJoins};
pub use scope::Scope;

pub(super) use admit::{AdmitWhole, CheckSafety};
pub(super) use head_labels::MultiplyHeads;
pub(super) use plan::MultiplyBodies;

type Variables = smallvec::SmallVec<[crate::TermId; 4]>;
type Items = smallvec::SmallVec<[crate::ExprId; 8]>;
