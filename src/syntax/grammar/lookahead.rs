//! Looking atoms up ahead of the parser, and building new ones straight from their text.
//!
//! Nearly all atoms are written in the very spelling that they are stored under, so their text finds
//! them. In a large program each such search is a cache miss. Made in a batch, the misses overlap.

use smallvec::SmallVec;

use crate::ir::{AtomId, Context, Term, TermId};
use crate::syntax::lexer::{end_of_run, is_word};

const BATCH_BYTES: usize = 2048;

/// Text that looks like an atom whose arguments have no parts, such as `edge(1,b,"c")`.
///
/// It may lie in a comment or a string. Then no token starts there, and it is passed over.
struct Candidate {
    start: usize,
    open: usize,
    end: usize,
    atom: Option<AtomId>,
}

#[derive(Default)]
pub(super) struct Lookahead {
    candidates: Vec<Candidate>,
    next: usize,
    scanned_to: usize,
    /// How many atoms of this batch were new.
    built: usize,
}

impl Lookahead {
    /// The atom with plain arguments that starts at `start`, and where it ends. Anything in doubt is
    /// left to the parser.
    #[inline]
    pub(super) fn atom_at(
        &mut self,
        cx: &mut Context,
        text: &str,
        start: usize,
    ) -> Option<(AtomId, usize)> {
        if start >= self.scanned_to {
            self.scan(cx, text, start);
        }
        while self.candidates.get(self.next)?.start < start {
            self.next += 1;
        }
        let Candidate { open, end, atom, .. } =
            *self.candidates.get(self.next).filter(|next| next.start == start)?;
        self.next += 1;
        let build = || {
            let spelling = &text[start..end];
            cx.find_atom(spelling)
                .or_else(|| build(cx, spelling, open - start).inspect(|_| self.built += 1))
        };
        Some((atom.or_else(build)?, end))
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
                let open = at;
                at = end_of_arguments(text, open + 1);
                if bytes.get(at) == Some(&b')') {
                    self.candidates.push(Candidate { start, open, end: at + 1, atom: None });
                } else if bytes.get(at).is_some_and(u8::is_ascii_uppercase) {
                    // Rules with variables are read another way.
                    break;
                }
            }
        }
        self.scanned_to = at;
        self.candidates
            .iter()
            .for_each(|candidate| cx.prepare_to_find(&bytes[candidate.start..candidate.end]));
        // Where most atoms are new, each is searched for just before it is built anyway.
        let is_mostly_new = 2 * std::mem::take(&mut self.built) > self.candidates.len();
        for candidate in self.candidates.iter_mut().filter(|_| !is_mostly_new) {
            candidate.atom = cx.find_atom(&text[candidate.start..candidate.end]);
        }
    }
}

#[inline]
fn end_of_arguments(text: &str, mut at: usize) -> usize {
    loop {
        match text.as_bytes().get(at) {
            Some(b'"') => at = end_of_plain_string(text, at),
            Some(b'-' | b'0'..=b'9' | b'a'..=b'z') => at = end_of_run(text, at + 1, is_word),
            _ => return at,
        }
        match text.as_bytes().get(at) {
            Some(b',') => at += 1,
            _ => return at,
        }
    }
}

/// After the closing quote; or at the opening one, if the string has escapes or does not end.
#[inline]
fn end_of_plain_string(text: &str, quote: usize) -> usize {
    let end = end_of_run(text, quote + 1, |byte| !matches!(byte, b'"' | b'\\' | b'\n' | b'\r'));
    if text.as_bytes().get(end) == Some(&b'"') { end + 1 } else { quote }
}

/// Builds the new atom `spelling`, whose `(` is at `open`, if that is how clingo would spell it.
#[inline(never)]
fn build(cx: &mut Context, spelling: &str, open: usize) -> Option<AtomId> {
    let (mut arguments, mut start) = (SmallVec::<[TermId; 8]>::new(), open + 1);
    while start < spelling.len() {
        let (argument, end) = match spelling.as_bytes()[start] {
            b'"' => {
                let end = end_of_plain_string(spelling, start);
                (cx.term(Term::String(spelling.get(start + 1..end - 1)?)), end)
            }
            b'a'..=b'z' => {
                let end = end_of_run(spelling, start, is_word);
                (cx.term(Term::constant(&spelling[start..end])), end)
            }
            _ => {
                let end = end_of_run(spelling, start + 1, is_word);
                (cx.number(decimal(&spelling.as_bytes()[start..end])?), end)
            }
        };
        arguments.push(argument.ok()?);
        start = end + 1;
    }
    cx.new_flat_atom(spelling, &spelling[..open], &arguments).ok()
}

/// The value of an integer in its shortest spelling, if it has at most nine digits.
#[inline]
fn decimal(text: &[u8]) -> Option<i32> {
    let (sign, digits) = match text {
        b"0" => return Some(0),
        [b'-', digits @ ..] => (-1, digits),
        digits => (1, digits),
    };
    if !matches!(digits, [b'1'..=b'9', ..]) || digits.len() > 9 {
        return None;
    }
    digits.iter().try_fold(0, |value, digit| {
        digit.is_ascii_digit().then(|| 10 * value + sign * i32::from(digit - b'0'))
    })
}
