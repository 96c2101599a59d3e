//! The definitions of the paper's section 2, executable and plain.
//!
//! They work by brute force and share no code with the passes, so they can judge them. Whatever
//! enumerates interpretations refuses an alphabet of more than [`MAX_ATOMS`] atoms.
//!
//! A program with variables means what its instances do: [`ground`] and [`instantiate`] give those.
//!
//! Strong negation is the usual extension: `-p` is an atom, and no model holds both `p` and `-p`.
//! Labels and atoms that `#show` hides are atoms like any other here.
//!
//! ```
//! use denest::semantics::{answer_sets, equilibrium_models};
//!
//! let mut cx = denest::Context::new();
//! let program = denest::parse(&mut cx, "p. q. r | (p & q).")?;
//! let stable = answer_sets(&mut cx, &program)?;
//! assert_eq!(stable, equilibrium_models(&cx, &program)?);
//! assert_eq!(cx.display(&stable[0]).to_string(), "{p, q}");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alphabet;
mod classical;
mod error;
mod here_and_there;
mod instances;
mod reduct;

pub use classical::{is_model, is_true};
pub use error::{MAX_ATOMS, SemanticsError};
pub use here_and_there::{HtInterpretation, World, equilibrium_models, ht_models};
pub use instances::{ground, ground_with_directives, instantiate};
pub use reduct::{answer_sets, reduct};

#[cfg(feature = "solver")]
pub(crate) use instances::{
    Instantiator, calculate, constants_of, inside, outer_variables, seen_as, unsafe_variable,
    values_of,
};
