//! Writers: [`gringo`] and [`asp_core_2`] for any translation; [`dlv`] and [`aspif`] for ground ones;
//! [`nested`] and [`dot`] for people; and [`integers`] for another tool's backend.
//!
//! Each streams to any [`io::Write`](std::io::Write), buffers for itself, and refuses what it cannot
//! write before its first byte.

mod aspif;
mod clingo;
mod dlv;
mod dot;
mod error;
mod explain;
mod facts;
mod gringo;
mod integers;
mod names;
mod nested;
mod options;
mod readable;
mod sink;
mod source_map;
mod standard;
mod text;

pub use aspif::aspif;
#[expect(deprecated, reason = "it stays public")]
pub use clingo::clingo;
pub use dlv::dlv;
pub use dot::dot;
pub use error::EmitError;
pub use facts::skimmed_facts;
pub use gringo::gringo;
pub use integers::{Backend, integers};
pub use nested::nested;
pub use options::{Labels, Options};
pub(crate) use readable::readable;
pub use source_map::{Origin, SourceMap};
pub use standard::asp_core_2;

#[cfg(feature = "solver")]
pub(crate) use {aspif::write as write_aspif, gringo::signatures};
