//! Constants and connectives.

use super::digest::Tag;
use super::features::Features;
use crate::ir::storage::{AnchoredIndex, Class, ExprId, Span, TermId};

/// A constant or a connective.
pub(in crate::ir) struct Node {
    pub(in crate::ir) operands: Span,
    /// The term of an atom with variables. Most leaves are such, and this saves them a table.
    pub(in crate::ir) pattern: Option<TermId>,
    pub(in crate::ir) tree_size: u32,
    pub(in crate::ir) tag: Tag,
    pub(in crate::ir) class: Class,
    pub(in crate::ir) features: Features,
}

pub(in crate::ir) struct Nodes {
    pub(in crate::ir) entries: Vec<Node>,
    pub(in crate::ir) operands: Vec<ExprId>,
    pub(in crate::ir) index: AnchoredIndex,
}

pub(in crate::ir) const TRUE: usize = 0;
pub(in crate::ir) const FALSE: usize = 1;

impl Nodes {
    pub(in crate::ir) fn new() -> Self {
        let mut index = AnchoredIndex::new();
        let constant = |tag| {
            index.skip();
            Node {
                operands: Span::default(),
                pattern: None,
                tree_size: 1,
                tag,
                class: Class::HtLiteral,
                features: Features::NONE,
            }
        };
        Self { entries: [Tag::True, Tag::False].map(constant).into(), operands: Vec::new(), index }
    }

    pub(in crate::ir) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(in crate::ir) fn reserve(&mut self, nodes: usize) {
        self.entries.reserve(nodes);
        self.operands.reserve(3 * nodes);
        self.index.reserve(nodes);
    }

    pub(in crate::ir) fn pooled(&self) -> usize {
        self.operands.len()
    }
}
