use std::io::Write;

use super::explain::explain;
use super::names::Names;
use super::sink::Sink;
use super::{EmitError, Options};
use crate::ir::{Context, Limit, Program};
use crate::syntax::{Printer, printed_size};

/// Writes a program of any form in the input language. With hashed labels it parses back the same.
///
/// # Errors
///
/// If `out` fails, the program is foreign, or its shared subexpressions, written out, would pass
/// [`Limit::InputSize`].
pub fn nested(
    cx: &Context,
    program: &Program,
    options: Options,
    out: impl Write,
) -> Result<(), EmitError> {
    program.check_context(cx)?;
    cx.limits().check(Limit::InputSize, printed_size(cx, program))?;

    let (mut sink, mut names) = (Sink::new(out), Names::new(cx, options.labels));
    sink.format(|out| Printer::new(cx, out, |expr| names.alias(expr)).program(program))?;
    if options.explain {
        sink.format(|out| explain(cx, program, &mut names, "% ", out))?;
    }
    Ok(sink.finish()?)
}
