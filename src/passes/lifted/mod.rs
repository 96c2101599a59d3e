//! What [`Lift`](super::Lift) and [`Multiply`](super::Multiply) share. Each file uses only those above it.
//!
//! | file | says |
//! |---|---|
//! | `terms` | what a term can bind, and how many values it has |
//! | `scope`, `inward`, `narrow` | how a rule is brought into normal form |
//! | `binder`, `bounds`, `bindings` | what a conjunction binds |
//! | `guard` | which of its literals a label needs |
//! | `job`, `label` | how a label is made and defined |
//! | `conjunction` | which disjunctions are labelled, and which distributed |
//! | `condition` | what becomes of quantifiers, aggregates and conditional literals |
//! | `equations`, `head` | what becomes of a head, and of a whole rule |
//! | `unsafety`, `lifter` | how one rule is taken through all this, or refused |

mod binder;
mod bindings;
mod bounds;
mod condition;
mod conjunction;
mod equations;
mod guard;
mod head;
mod inward;
mod job;
mod label;
mod lifter;
mod narrow;
mod scope;
mod terms;
mod unsafety;

pub(super) use head::derives_nothing;
pub(super) use job::{NESTED_PREMISE, Strategy, UNNAMED_WITNESS};
pub(super) use lifter::Lifter;
pub(super) use scope::Names;
pub(super) use terms::{has_several_values, with_named_values};
