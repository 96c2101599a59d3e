//! The hash-consed representation of programs. It imports nothing from the rest of the crate.

mod arena;
mod atom;
mod context;
mod digest;
mod disjunctive;
mod error;
mod expr;
mod form;
mod id;
mod import;
mod label;
mod limits;
mod memo;
mod negation;
mod program;
mod rule;
mod signature;
mod size;
mod storage;
mod term;

pub use atom::{Atom, AtomSet, Symbol};
pub use context::Context;
pub use disjunctive::Disjunctive;
pub use error::IrError;
pub use expr::Expr;
pub use form::Form;
pub use id::Id;
pub use label::Label;
pub use limits::{Limit, Limits};
pub use memo::{Memo, Recursion};
pub use program::Program;
pub use rule::Rule;
pub use signature::Signature;
pub use size::Size;
pub use storage::{AtomId, ExprId, IdMap, RuleId, TermId};
pub use term::Term;
