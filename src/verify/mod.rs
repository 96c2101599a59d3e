//! Checks of what a pass promises, and of the equivalence of two programs.
//!
//! A [`Checker`] tests one pass on one program, or on many random ones. A failure is a small
//! [`Counterexample`] that prints as a program for clingo. The
//! [guide](crate::guide::writing_a_pass) shows the usual three-line test.
//!
//! ```
//! use denest::verify::Checker;
//!
//! let mut cx = denest::Context::new();
//! let program = denest::parse(&mut cx, "p. q. r | (p & q).")?;
//! Checker::new(&denest::passes::paper()).all(&mut cx, &program)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To compare two programs, use a [`Comparison`]. It takes any programs, and runs clingo and z3. For ground programs,
//! [`equivalence`] and [`strong_equivalence`] need no child process, and give the difference as ids rather than text.

mod equivalence;
mod error;
#[cfg(feature = "proptest")]
mod generate;
mod passes;
mod proof;
mod sets;
mod shrink;

pub use equivalence::compare::{
    Compared, Comparison, Conclusion, Grounds, Nearest, Obstacle, Tried, Witness,
    undefined_predicates,
};
pub use equivalence::domains::DomainSearch;
#[expect(deprecated, reason = "it stays public")]
pub use equivalence::domains::search_domains;
pub use equivalence::ground::{Difference, Side, Verdict, equivalence, strong_equivalence};
pub use error::VerifyError;
#[cfg(feature = "proptest")]
pub use generate::strategy;
pub use passes::checker::Checker;
pub use passes::counterexample::Counterexample;
pub use passes::faithful::MAX_EXACT_ATOMS;
pub use passes::fault::Fault;
pub use passes::property::{Coverage, Property};
#[cfg(feature = "proptest")]
pub use passes::random::assert_pass;
#[cfg(feature = "proptest")]
pub use passes::report::Report;
