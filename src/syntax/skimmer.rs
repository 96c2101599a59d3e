//! Checking and counting the facts of a large instance, without building them.
//!
//! It takes only a fact whose text needs no grammar: `name(argument, …).` over decimal integers, names, strings without
//! escapes and functions of those. All else is left to the parser, and so is each error.

use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexMap;
use smallvec::SmallVec;
use xxhash_rust::xxh3::xxh3_64;

use super::lexer::{end_of_run, is_word};
use crate::ir::{ArgumentCounts, FactCounts, Signature};

/// So many facts are built like any rule, which keeps a small program whole and in its order.
const BUILT: usize = 10_000;
/// Of more different values in one argument, a sample is counted.
const MOST_VALUES: usize = 4096;
/// An integer with no more digits fits in 32 bits.
const DIGITS: usize = 9;
const DEEPEST_TERM: usize = 16;

#[derive(Default)]
pub(super) struct Skimmer {
    /// By name, and then by arity.
    relations: IndexMap<Box<str>, SmallVec<[Relation; 1]>, DefaultHashBuilder>,
    seen: usize,
    /// The arguments of the fact that was scanned last.
    arguments: Vec<Range<usize>>,
}

struct Relation {
    rows: usize,
    is_skimmed: bool,
    columns: Vec<Column>,
}

/// The values of one argument. It counts those whose hash starts with `halvings` zeros, which is a fair sample.
#[derive(Clone)]
struct Column {
    counts: HashMap<u64, u32>,
    halvings: u32,
    /// It is there as long as all values are integers.
    range: Option<(i32, i32)>,
}

impl Skimmer {
    /// Counts the facts from `start` on, and gives the end of the last that need not be built.
    ///
    /// The first fact of each predicate is built, so that a program names all of its predicates.
    pub(super) fn skim(&mut self, text: &str, start: usize) -> Option<usize> {
        let (mut at, mut skimmed) = (start, None);
        while let Some((name, end)) = self.scan(text, at) {
            let (arity, relations) = (self.arguments.len(), &mut self.relations);
            let number = relations
                .get_index_of(name)
                .unwrap_or_else(|| relations.insert_full(name.into(), SmallVec::new()).0);
            let namesakes = &mut relations[number];
            let known = namesakes.iter().position(|it| it.columns.len() == arity);
            let is_built = known.is_none() || self.seen < BUILT;
            if is_built && skimmed.is_some() {
                // The parser comes back to this one.
                break;
            }
            if known.is_none() {
                let (counts, range) = (HashMap::new(), Some((i32::MAX, i32::MIN)));
                let columns = vec![Column { counts, halvings: 0, range }; arity];
                namesakes.push(Relation { rows: 0, is_skimmed: false, columns });
            }
            let last = namesakes.len() - 1;
            let relation = &mut namesakes[known.unwrap_or(last)];
            for (column, argument) in relation.columns.iter_mut().zip(&self.arguments) {
                column.add(&text[argument.clone()]);
            }
            (relation.rows, self.seen) = (relation.rows + 1, self.seen + 1);
            if is_built {
                break;
            }
            (relation.is_skimmed, skimmed) = (true, Some(end));
            at = end_of_run(text, end, |byte| matches!(byte, b'\n' | b' ' | b'\r' | b'\t'));
        }
        skimmed
    }

    /// The predicates of which some facts were not built, and the counts of all their facts that were scanned.
    pub(super) fn counts(&self) -> impl Iterator<Item = (Signature<'_>, FactCounts)> {
        self.relations.iter().flat_map(|(name, namesakes)| {
            namesakes.iter().filter(|it| it.is_skimmed).map(
                move |Relation { rows, columns, .. }| {
                    let arguments = columns.iter().map(Column::counts).collect();
                    (
                        Signature::new(name, columns.len() as u32),
                        FactCounts { facts: *rows, arguments },
                    )
                },
            )
        })
    }

    /// The name and the end of the fact that starts at `start`.
    fn scan<'a>(&mut self, text: &'a str, start: usize) -> Option<(&'a str, usize)> {
        let byte = |at: usize| text.as_bytes().get(at).copied();
        let after_spaces = |at| end_of_run(text, at, |byte| byte == b' ');
        let open = end_of_name(text, start).filter(|&end| byte(end) == Some(b'('))?;
        let (mut at, mut argument, mut depth) = (open, open, 1);
        self.arguments.clear();
        while depth > 0 {
            // `at` is at a `(` or a `,`.
            at = after_spaces(at + 1);
            argument = if depth == 1 { at } else { argument };
            let name = end_of_name(text, at);
            at = name.or_else(|| end_of_integer_or_string(text, at))?;
            if name.is_some() && byte(at) == Some(b'(') {
                depth = Some(depth + 1).filter(|&it| it <= DEEPEST_TERM)?;
                continue;
            }
            while depth > 0 {
                self.arguments.extend((depth == 1).then_some(argument..at));
                at = after_spaces(at);
                match byte(at)? {
                    b',' => break,
                    b')' => (at, depth) = (at + 1, depth - 1),
                    _ => return None,
                }
            }
        }
        (byte(at)? == b'.' && byte(at + 1) != Some(b'.')).then_some((&text[start..open], at + 1))
    }
}

fn end_of_name(text: &str, start: usize) -> Option<usize> {
    text.as_bytes().get(start).filter(|first| first.is_ascii_lowercase())?;
    Some(end_of_run(text, start, is_word)).filter(|&end| &text[start..end] != "not")
}

/// A letter after an integer is found by the caller, which looks for a `,` or a `)`.
fn end_of_integer_or_string(text: &str, start: usize) -> Option<usize> {
    let bytes = &text.as_bytes()[start..];
    let first = match bytes {
        [b'"', ..] => {
            let end = end_of_run(text, start + 1, |byte| byte >= b' ' && !b"\"\\".contains(&byte));
            return (text.as_bytes().get(end) == Some(&b'"')).then_some(end + 1);
        }
        [b'0', ..] => return Some(start + 1),
        [b'1'..=b'9', ..] => start,
        [b'-', b'1'..=b'9', ..] => start + 1,
        _ => return None,
    };
    Some(end_of_run(text, first, |byte| byte.is_ascii_digit())).filter(|end| end - first <= DIGITS)
}

impl Column {
    fn add(&mut self, value: &str) {
        self.range = self.range.and_then(|(least, greatest)| {
            value.parse().ok().map(|number: i32| (least.min(number), greatest.max(number)))
        });
        let hash = xxh3_64(value.as_bytes());
        if hash.leading_zeros() >= self.halvings {
            *self.counts.entry(hash).or_default() += 1;
            if self.counts.len() > MOST_VALUES {
                self.halvings += 1;
                self.counts.retain(|hash, _| hash.leading_zeros() >= self.halvings);
            }
        }
    }

    fn counts(&self) -> ArgumentCounts {
        let pairs = self.counts.values().map(|&it| u64::from(it) * u64::from(it - 1) / 2);
        let scale = 1_u64 << self.halvings.min(u32::BITS);
        ArgumentCounts {
            values: (self.counts.len() as u64 * scale) as usize,
            equal_pairs: pairs.sum::<u64>().saturating_mul(scale),
            range: self.range,
        }
    }
}
