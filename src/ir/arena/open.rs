//! The nodes that need a grounder: what they hold beside their operands.

use super::digest::Digest;
use crate::ir::Declaration;
use crate::ir::storage::{ExprId, IdMap, Index, Span, TermId};
use crate::ir::terms::operator::{AggregateFunction, Directive, Relation};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::ir) enum OpenKind {
    Pattern,
    Comparison,
    Aggregate { function: AggregateFunction, has_left: bool },
    Element { has_literal: bool },
    Conditional,
    Exists,
    Forall,
    TheoryAtom,
    Directive(Directive),
}

#[derive(Clone, Copy)]
pub(in crate::ir) struct OpenEntry {
    pub(in crate::ir) kind: OpenKind,
    pub(in crate::ir) terms: Span,
    pub(in crate::ir) bounds: Span,
}

#[derive(Default)]
pub(in crate::ir) struct Open {
    /// One for each node with the tag `Open` that is no pattern.
    pub(in crate::ir) entries: IdMap<ExprId, OpenEntry>,
    pub(in crate::ir) terms: Vec<TermId>,
    pub(in crate::ir) bounds: Vec<(Relation, TermId)>,
    pub(in crate::ir) index: Index,
    /// Each pattern by its term. Most leaves are patterns, and this needs no hashing.
    pub(in crate::ir) patterns: IdMap<TermId, ExprId>,
    /// The free variables of a node, in `variables`, once they have been asked for.
    pub(in crate::ir) free: IdMap<ExprId, Span>,
    pub(in crate::ir) variables: Vec<TermId>,
    /// The digest of a large node with its variables numbered, once a label has needed it.
    pub(in crate::ir) digests: IdMap<ExprId, Digest>,
    /// What the head of each `#const`, `#defined`, `#project p/n` and `#show p/n` says.
    pub(in crate::ir) declarations: hashbrown::HashMap<ExprId, Declaration>,
    /// What is being hashed.
    pub(in crate::ir) scratch: String,
}

impl Open {
    pub(in crate::ir) fn pooled(&self) -> usize {
        self.terms.len() + self.bounds.len() + self.variables.len()
    }
}
