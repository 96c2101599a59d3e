//! Interned strings.

use super::index::Index;
use super::pool::Span;

/// An interned string: a function name or the value of a string term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::ir) struct NameId(u32);

#[derive(Default)]
pub(in crate::ir) struct Names {
    text: String,
    spans: Vec<Span>,
    index: Index,
}

impl Names {
    pub(in crate::ir) fn get(&self, name: NameId) -> &str {
        &self.text[self.spans[name.0 as usize].range()]
    }

    pub(in crate::ir) fn find(&self, name: &str) -> Option<NameId> {
        let matches = |position: usize| self.text[self.spans[position].range()] == *name;
        self.index.find(self.index.hash(name), matches).map(|position| NameId(position as u32))
    }

    pub(in crate::ir) fn intern(&mut self, name: &str) -> NameId {
        self.find(name).unwrap_or_else(|| {
            let (start, position) = (self.text.len(), self.spans.len());
            self.text.push_str(name);
            self.spans.push(Span::new(start, self.text.len()));
            self.index.insert(self.index.hash(name), position);
            NameId(position as u32)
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
