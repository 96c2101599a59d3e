//! Reading and printing programs as text. The [language guide](crate::guide::language) has the grammar.

mod advice;
mod ambiguity;
mod cursor;
mod diagnostic;
mod dialect;
mod grammar;
mod lexer;
mod parser;
mod passages;
mod pieces;
mod printer;
mod problem;
mod reader;
mod recovery;
mod skimmer;
mod source;
mod sources;

pub use diagnostic::{Diagnostic, DiagnosticKind, ParseError};
pub use dialect::Dialect;
pub use parser::{Parsed, parse, parse_rule, parse_term, parse_with};
pub(crate) use passages::{Content, Passage};
pub(crate) use pieces::Language;
pub use printer::Printable;
pub(crate) use printer::{Printer, printed_size};
pub use reader::{Input, ReadError, read, skim};
pub(crate) use reader::{Reading, read_as};
pub use source::{Loader, Source};
pub use sources::Sources;
