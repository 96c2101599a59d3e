use std::collections::BTreeSet;
use std::io::Write;

use super::text::TextWriter;
use super::{EmitError, Options};
use crate::ir::{Disjunctive, Symbol};

/// Writes `program` in clingo's language, one rule a line.
///
/// `#show` lines hide the labels. They name the program's own choice of signatures if it has one, and
/// else every signature that occurs, so joining outputs hides nothing.
///
/// # Errors
///
/// If `out` fails.
#[deprecated(
    since = "0.4.0",
    note = "use `emit::gringo`, which writes the same and takes any program"
)]
pub fn clingo(
    program: Disjunctive<'_>,
    options: Options,
    out: impl Write,
) -> Result<(), EmitError> {
    write_ground(program, options, out)
}

pub(super) fn write_ground(
    program: Disjunctive<'_>,
    options: Options,
    out: impl Write,
) -> Result<(), EmitError> {
    let cx = program.context();
    let (mut keys, mut last) = (BTreeSet::new(), None);
    let note_signature = |symbol: Symbol<'_>| {
        if last.replace(symbol.signature_key()) != last {
            keys.extend(last);
        }
    };
    let mut sink = TextWriter::write(program, options, b" | ", ":- #true", note_signature, out)?;
    if options.show {
        let shown = program.program().shown(cx).unwrap_or_else(|| {
            let mut all: Vec<_> = keys.into_iter().map(|key| cx.view_signature(key)).collect();
            all.sort_unstable();
            all
        });
        sink.bytes(b"#show.\n");
        sink.format(|out| shown.iter().try_for_each(|shown| writeln!(out, "#show {shown}.")))?;
    }
    Ok(sink.finish()?)
}
