//! Programs as text that every dialect reads back the same, or that clingo reads.

mod display;
mod formula;
mod statement;

pub use display::Printable;
pub(crate) use statement::{Printer, printed_size};
