//! Reading and printing programs as text. The [language guide](crate::guide::language) has the grammar.

mod advice;
mod ambiguity;
mod cursor;
mod diagnostic;
mod dialect;
mod grammar;
mod lexer;
mod parser;
mod pieces;
mod printer;
mod problem;
mod reader;
mod recovery;
mod source;
mod sources;

pub use diagnostic::{Diagnostic, DiagnosticKind, ParseError};
pub use dialect::Dialect;
pub use parser::{Parsed, parse, parse_rule, parse_term, parse_with};
pub(crate) use pieces::Language;
pub use printer::Printable;
pub(crate) use printer::{Printer, printed_size};
pub(crate) use reader::read_as;
pub use reader::{Input, ReadError, read};
pub use source::{Loader, Source};
pub use sources::Sources;
