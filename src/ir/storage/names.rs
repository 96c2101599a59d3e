//! Interned strings.

use super::index::Index;

/// An interned string: a function name or the value of a string term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::ir) struct NameId(u32);

#[derive(Default)]
pub(in crate::ir) struct Names {
    names: Vec<Box<str>>,
    bytes: usize,
    index: Index,
}

impl Names {
    #[inline]
    pub(in crate::ir) fn get(&self, name: NameId) -> &str {
        &self.names[name.index()]
    }

    #[inline]
    pub(in crate::ir) fn find(&self, name: &str) -> Option<NameId> {
        let matches = |position: usize| *self.names[position] == *name;
        self.index.find(self.index.hash(name), matches).map(|position| NameId(position as u32))
    }

    #[inline]
    pub(in crate::ir) fn intern(&mut self, name: &str) -> NameId {
        self.find(name).unwrap_or_else(|| {
            self.index.insert(self.index.hash(name), self.names.len());
            self.names.push(name.into());
            self.bytes += name.len();
            NameId(self.names.len() as u32 - 1)
        })
    }

    pub(in crate::ir) fn bytes(&self) -> usize {
        self.bytes
    }
}

impl NameId {
    #[inline]
    pub(in crate::ir) fn index(self) -> usize {
        self.0 as usize
    }
}
