//! The containers behind the IR, one a file. None knows what a program is.

mod anchored;
mod class;
mod id;
mod id_map;
mod index;
mod names;
mod pool;
mod probed;
mod shortcut;
mod spellings;

pub use id::{AtomId, ExprId, RuleId, TermId};
pub use id_map::IdMap;

pub(super) use anchored::AnchoredIndex;
pub(super) use class::Class;
pub(super) use id::{Base, Bits, INLINE_NEGATIONS, foreign_id};
pub(super) use index::Index;
pub(super) use names::{NameId, Names};
pub(super) use pool::Span;
pub(super) use shortcut::Shortcut;
pub(super) use spellings::Spellings;
