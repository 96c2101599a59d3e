use std::io::Write;

use super::EmitError;
use super::sink::Sink;
use crate::syntax::{Content, Sources};

/// How much is written between two looks at the buffer.
const CHUNK: usize = 1 << 14;

/// Writes the facts that [`skim`](crate::syntax::skim) left in `sources`, as [`gringo`](super::gringo) would have.
///
/// ```
/// use denest::syntax::{Source, skim};
///
/// let mut cx = denest::Context::new();
/// let text: String = (0..20_000).map(|n| format!("e({n}, a). ")).collect();
/// let input = skim(&mut cx, [Source::new("instance.lp", text)], None)?;
/// let mut facts = Vec::new();
/// denest::emit::skimmed_facts(&input.sources, &mut facts)?;
/// assert!(input.program.len() == 10_000 && facts.starts_with(b"e(10000,a).\ne(10001,a).\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `out` fails.
pub fn skimmed_facts(sources: &Sources, out: impl Write) -> Result<(), EmitError> {
    let (mut sink, mut is_in_string) = (Sink::new(out), false);
    for (passage, source) in sources.passages().filter(|it| it.0.content == Content::Facts) {
        for chunk in source.text().as_bytes()[passage.span()].chunks(CHUNK) {
            let mut copied = 0;
            for (at, &byte) in chunk.iter().enumerate() {
                // Such strings have no escapes.
                is_in_string ^= byte == b'"';
                if (byte <= b' ' || byte == b'.') && !is_in_string {
                    sink.bytes(&chunk[copied..at]);
                    sink.bytes(if byte == b'.' { b".\n" } else { b"" });
                    copied = at + 1;
                }
            }
            sink.bytes(&chunk[copied..]);
            sink.flush_if_full()?;
        }
    }
    Ok(sink.finish()?)
}
