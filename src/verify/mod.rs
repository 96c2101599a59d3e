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

mod checker;
mod compare;
mod counterexample;
mod domains;
mod equivalence;
mod error;
mod faithful;
mod fault;
mod labels;
mod modular;
mod neighbours;
#[cfg(feature = "proptest")]
mod novelty;
mod proof;
mod property;
mod proving;
#[cfg(feature = "proptest")]
mod random;
#[cfg(feature = "proptest")]
mod report;
mod sets;
mod shrink;
#[cfg(feature = "proptest")]
mod steering;
#[cfg(feature = "proptest")]
pub mod strategy;
mod strong;
#[cfg(feature = "proptest")]
mod trial;

pub use checker::Checker;
pub use compare::{
    Compared, Comparison, Conclusion, Grounds, Obstacle, Tried, Witness, undefined_predicates,
};
pub use counterexample::Counterexample;
pub use domains::{DomainSearch, search_domains};
pub use equivalence::{Difference, Side, Verdict, equivalence, strong_equivalence};
pub use error::VerifyError;
pub use faithful::MAX_EXACT_ATOMS;
pub use fault::Fault;
pub use property::{Coverage, Property};
#[cfg(feature = "proptest")]
pub use random::assert_pass;
#[cfg(feature = "proptest")]
pub use report::Report;
