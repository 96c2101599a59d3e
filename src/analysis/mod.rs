//! What a pass asks of rules with variables. The built-in passes ask nothing else.
//!
//! | to | use |
//! |---|---|
//! | list the operands of nested `∧` or `∨` | [`conjuncts`], [`disjuncts`] |
//! | tell the kind of a conjunct | [`is_branching`], [`is_comparison`] |
//! | find the global variables of a rule, or a variable that it lacks | [`global_variables`], [`Fresh`] |
//! | replace variables or constants | [`substitute`] |
//! | match or unify terms, and keep two rules' variables apart | [`matching`], [`Unification`], [`rename_apart`] |
//! | remove pools | [`unpool`] |
//! | learn what a conjunction binds | [`Safety`], [`Bindings`] |
//! | learn which `∨` must be distributed for safety | [`Safety::examine`] |
//! | learn whether a rule is safe | [`Admit::unsafe_variable`](crate::passes::Admit::unsafe_variable) |
//! | learn whether an aggregate is monotone | [`Monotonicity`] |
//! | follow predicates through a program | [`Dependencies`] |
//! | learn which predicates an instance gives | [`inputs`] |

mod bindings;
mod bounds;
mod closure;
mod dependencies;
mod examination;
mod inputs;
mod junctions;
mod leaf;
mod monotonicity;
mod safety;
mod substitute;
mod surroundings;
mod terms;
mod unify;
mod unpool;
mod variables;

pub use bindings::{Binder, Bindings};
pub use dependencies::Dependencies;
pub use examination::Examination;
pub use inputs::inputs;
#[cfg(feature = "solver")]
pub(crate) use inputs::{Derivers, derivers};
pub use junctions::{conjuncts, disjuncts, is_branching};
pub use leaf::is_comparison;
pub use monotonicity::Monotonicity;
pub use safety::Safety;
pub use substitute::{rename_apart, substitute};
pub use surroundings::{Status, Surroundings};
pub use terms::is_projectable;
pub use unify::{Unification, Unifier, matching};
pub use unpool::unpool;
pub use variables::{Fresh, global_variables};

type Variables = smallvec::SmallVec<[crate::TermId; 4]>;
type Formulas = smallvec::SmallVec<[crate::ExprId; 8]>;
