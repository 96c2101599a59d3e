//! Terms by a small number.

use super::id::TermId;

const PAGE_LEN: usize = 1 << 8;

/// A vector in pages, so that a few large numbers take little room.
#[derive(Default)]
pub(in crate::ir) struct Shortcut(Vec<Option<Box<[Option<TermId>; PAGE_LEN]>>>);

impl Shortcut {
    /// The keys that it takes lie below this.
    pub(in crate::ir) const KEYS: usize = 1 << 22;

    #[inline]
    pub(in crate::ir) fn get(&self, key: usize) -> Option<TermId> {
        self.0.get(key / PAGE_LEN)?.as_ref()?[key % PAGE_LEN]
    }

    pub(in crate::ir) fn insert(&mut self, key: usize, term: TermId) {
        if self.0.len() <= key / PAGE_LEN {
            self.0.resize_with(key / PAGE_LEN + 1, || None);
        }
        self.0[key / PAGE_LEN].get_or_insert_with(|| Box::new([None; PAGE_LEN]))[key % PAGE_LEN] =
            Some(term);
    }
}
