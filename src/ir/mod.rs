//! The hash-consed representation of programs. It imports nothing from the rest of the crate.
//!
//! A term, a formula or a rule is called *open* here if it is not ground: it has a variable, an operation, or
//! anything else that only a grounder can work out.

mod arena;
mod atoms;
mod context;
mod error;
mod formulas;
mod id;
mod labels;
mod limits;
mod programs;
mod storage;
mod terms;

pub use arena::Features;
pub use atoms::atom::{Atom, AtomSet, Symbol};
pub use atoms::signature::Signature;
pub use atoms::view::{AtomView, Predicate};
pub use context::Context;
pub use error::IrError;
pub use formulas::expr::Expr;
pub use formulas::memo::{Memo, Recursion};
pub use id::Id;
pub use labels::label::Label;
pub use limits::{Limit, Limits};
pub use programs::declaration::Declaration;
pub use programs::disjunctive::Disjunctive;
pub use programs::fact_counts::{ArgumentCounts, FactCounts};
pub use programs::form::Form;
pub use programs::program::Program;
pub use programs::rule::Rule;
pub use programs::size::Size;
pub use storage::{AtomId, ExprId, IdMap, RuleId, TermId};
pub use terms::operator::{AggregateFunction, Directive, Operator, Relation};
pub use terms::term::Term;

pub(crate) use programs::sections::Section;
pub(crate) use terms::term::is_theory_operator;
