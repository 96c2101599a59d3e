//! Symbols and labels.

use super::digest::{Digest, Digests};
use crate::ir::storage::{AtomId, ExprId, IdMap, Index, NameId, Span, Spellings};

#[derive(Clone, Copy)]
pub(in crate::ir) enum AtomKind {
    Symbol {
        text: Span,
        predicate: NameId,
        /// In the pool of `Terms`. The atom as a whole is no term, which saves a search for each.
        arguments: Span,
    },
    /// A label that was read from text has no known formula.
    Label { formula: Option<ExprId>, is_complement: bool },
}

pub(in crate::ir) struct AtomEntry {
    /// Of a symbol, the hash of its text; of a label, its name.
    pub(in crate::ir) digest: Digest,
    pub(in crate::ir) kind: AtomKind,
}

#[derive(Default)]
pub(in crate::ir) struct Atoms {
    pub(in crate::ir) entries: Vec<AtomEntry>,
    pub(in crate::ir) text: String,
    pub(in crate::ir) symbols_by_text: Spellings,
}

impl Atoms {
    pub(in crate::ir) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(in crate::ir) fn bytes(&self) -> usize {
        self.text.len()
    }

    #[inline(always)]
    pub(in crate::ir) fn find_symbol(&self, spelling: &[u8]) -> Option<usize> {
        self.symbols_by_text.find(spelling, |position| {
            matches!(self.entries[position].kind,
                AtomKind::Symbol { text, .. } if self.text.as_bytes()[text.range()] == *spelling)
        })
    }
}

#[derive(Default)]
pub(in crate::ir) struct LabelTable {
    pub(in crate::ir) by_formula: IdMap<ExprId, AtomId>,
    pub(in crate::ir) by_complemented_atom: IdMap<AtomId, AtomId>,
    /// For a label with arguments, the atom whose variables are those of its formula.
    pub(in crate::ir) first_uses: IdMap<AtomId, ExprId>,
    /// Built when the first label is read from text or given arguments. Until then
    /// no name can be met twice.
    pub(in crate::ir) by_name: Option<Index>,
    pub(in crate::ir) digests: Digests,
}
