//! Reading and printing programs as text. The [language guide](crate::guide::language) has the grammar.

mod advice;
mod cursor;
mod diagnostic;
mod dialect;
mod grammar;
mod lexer;
mod parser;
mod printer;
mod problem;
mod recovery;

pub use diagnostic::{Diagnostic, DiagnosticKind, ParseError};
pub use dialect::Dialect;
pub use parser::{Parsed, parse, parse_with};
pub use printer::Printable;
pub(crate) use printer::{Printer, printed_size};
