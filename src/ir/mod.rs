//! The hash-consed representation of programs. It imports nothing from the rest of the crate.
//!
//! A term, a formula or a rule is called *open* here if it is not ground: it has a variable, an operation, or
//! anything else that only a grounder can work out.

mod arena;
mod atom;
mod atom_view;
mod context;
mod declaration;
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
mod open;
mod open_digest;
mod operator;
mod plain;
mod program;
mod rule;
mod sections;
mod shown;
mod signature;
mod size;
mod spelling;
mod storage;
mod term;
mod variables;
mod walk;

pub use arena::Features;
pub use atom::{Atom, AtomSet, Symbol};
pub use atom_view::{AtomView, Predicate};
pub use context::Context;
pub use declaration::Declaration;
pub use disjunctive::Disjunctive;
pub use error::IrError;
pub use expr::Expr;
pub use form::Form;
pub use id::Id;
pub use label::Label;
pub use limits::{Limit, Limits};
pub use memo::{Memo, Recursion};
pub use operator::{AggregateFunction, Directive, Operator, Relation};
pub use program::Program;
pub use rule::Rule;
pub use signature::Signature;
pub use size::Size;
pub use storage::{AtomId, ExprId, IdMap, RuleId, TermId};
pub use term::Term;

pub(crate) use sections::Section;
pub(crate) use term::is_theory_operator;
