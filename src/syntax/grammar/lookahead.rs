//! Looking atoms up ahead of the parser.
//!
//! Most atoms have been met before, in the very spelling that they are stored under, so their text
//! finds them. In a large program each such search is a cache miss. Made in a batch, the misses overlap.

use crate::ir::{AtomId, Context};
use crate::syntax::lexer::{end_of_run, is_word};

const BATCH_BYTES: usize = 2048;

/// Text that looks like an atom whose arguments are only words, such as `edge(1,b)`.
///
/// It may lie in a comment or a string. Then no token starts there, and it is passed over.
struct Candidate {
    start: usize,
    end: usize,
    atom: Option<AtomId>,
}

#[derive(Default)]
pub(super) struct Lookahead {
    candidates: Vec<Candidate>,
    next: usize,
    scanned_to: usize,
}

impl Lookahead {
    /// The known atom with plain arguments that starts at `start`, and where it ends.
    #[inline]
    pub(super) fn atom_at(
        &mut self,
        cx: &Context,
        text: &str,
        start: usize,
    ) -> Option<(AtomId, usize)> {
        if start >= self.scanned_to {
            self.scan(cx, text, start);
        }
        while self.candidates.get(self.next)?.start < start {
            self.next += 1;
        }
        let Candidate { end, atom, .. } =
            *self.candidates.get(self.next).filter(|next| next.start == start)?;
        self.next += 1;
        // It may have been built since the scan.
        Some((atom.or_else(|| cx.find_atom(&text[start..end]))?, end))
    }

    #[inline(never)]
    fn scan(&mut self, cx: &Context, text: &str, from: usize) {
        let bytes = text.as_bytes();
        self.candidates.clear();
        self.next = 0;
        let mut at = from;
        while at < bytes.len().min(from + BATCH_BYTES) {
            let start = end_of_run(text, at, |byte| !is_word(byte));
            at = end_of_run(text, start, is_word);
            if bytes.get(at) == Some(&b'(') {
                at = end_of_run(text, at + 1, |byte| is_word(byte) || byte == b',');
                if bytes.get(at) == Some(&b')') {
                    self.candidates.push(Candidate { start, end: at + 1, atom: None });
                }
            }
        }
        self.scanned_to = at;
        for candidate in &mut self.candidates {
            candidate.atom = cx.find_atom(&text[candidate.start..candidate.end]);
        }
    }
}
