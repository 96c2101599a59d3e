//! Interned strings.

use super::index::Index;
use super::pool::Span;

/// An interned string: a function name or the value of a string term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::ir) struct NameId(u32);

/// The names share one text, so that those in use stay in the cache.
#[derive(Default)]
pub(in crate::ir) struct Names {
    text: String,
    spans: Vec<Span>,
    index: Index,
}

impl Names {
    #[inline]
    pub(in crate::ir) fn get(&self, name: NameId) -> &str {
        &self.text[self.spans[name.index()].range()]
    }

    /// The name, if it is one byte.
    #[inline]
    pub(in crate::ir) fn letter(&self, name: NameId) -> Option<char> {
        match self.bytes_of(name.index()) {
            &[letter @ ..0x80] => Some(letter.into()),
            _ => None,
        }
    }

    #[inline]
    fn bytes_of(&self, position: usize) -> &[u8] {
        &self.text.as_bytes()[self.spans[position].range()]
    }

    #[inline]
    pub(in crate::ir) fn find(&self, name: &str) -> Option<NameId> {
        self.find_hashed(self.index.hash(name), name)
    }

    #[inline]
    fn find_hashed(&self, hash: u32, name: &str) -> Option<NameId> {
        let matches = |position| self.bytes_of(position) == name.as_bytes();
        self.index.find(hash, matches).map(|position| NameId(position as u32))
    }

    #[inline]
    pub(in crate::ir) fn intern(&mut self, name: &str) -> NameId {
        let hash = self.index.hash(name);
        self.find_hashed(hash, name).unwrap_or_else(|| {
            self.index.insert(hash, self.spans.len());
            self.spans.push(Span::new(self.text.len(), self.text.len() + name.len()));
            self.text.push_str(name);
            NameId(self.spans.len() as u32 - 1)
        })
    }

    pub(in crate::ir) fn bytes(&self) -> usize {
        self.text.len()
    }
}

impl NameId {
    #[inline]
    pub(in crate::ir) fn index(self) -> usize {
        self.0 as usize
    }
}
