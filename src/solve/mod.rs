//! Answer sets of disjunctive programs, from the [`Builtin`] solver, [`Clingo`] or [`Dlv`].
//!
//! ```
//! use denest::solve::{Budget, Builtin, Solver};
//! use denest::{Context, Disjunctive, passes};
//!
//! let mut cx = Context::new();
//! let program = denest::parse(&mut cx, "p. q. r | (p & q).")?;
//! let translated = passes::compact().run(&mut cx, &program)?;
//! for answer_set in Builtin.solve(Disjunctive::new(&cx, &translated)?, &Budget::new())? {
//!     assert_eq!(cx.display(&answer_set?).to_string(), "{p, q}");
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod budget;
mod builtin;
mod clingo;
mod dlv;
mod encoding;
mod enumeration;
mod error;
mod process;
mod profile;
mod sat;
mod search;
mod solver;
mod z3;

pub use budget::Budget;
pub use builtin::Builtin;
pub use clingo::{Clingo, Model, Models};
pub use dlv::Dlv;
pub use error::SolveError;
pub use profile::{Profile, ProfileError, RuleCost};
pub use solver::{AnswerSets, Solver};

pub(crate) use clingo::{Decided, Entrant, Referee, Ruling, refused};
pub(crate) use encoding::HereAndThere;
pub(crate) use search::Search;
pub(crate) use z3::{Satisfiability, Z3};
