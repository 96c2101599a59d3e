//! The digests of formulas that need a grounder, with their variables numbered.
//!
//! Saved translations hold the names made from these, so **no value here may change**.
//! `docs/translations.md` specifies the format.

use std::fmt::Write;

use crate::ir::arena::{Digest, Features, OpenKind, Tag};
use crate::ir::terms::variables::Numbering;
use crate::ir::{Context, ExprId, IrError, TermId};

/// A larger operand is written as its digest, which keeps the work linear.
const LARGEST_IN_PLACE: u32 = 16;

impl Context {
    /// The name of the label of `formula` over `arguments`, in `part`.
    pub(in crate::ir) fn open_label_name(
        &mut self,
        formula: ExprId,
        arguments: &[TermId],
        part: Option<TermId>,
    ) -> Result<Digest, IrError> {
        let mut text = std::mem::take(&mut self.open.scratch);
        if !self.is_written_in_place(formula) {
            self.free_variables(formula)?;
            self.fill_open(
                formula,
                |cx, node| cx.is_written_in_place(node) || cx.open.digests.contains(node),
                |cx, node| {
                    start(Tag::Open, &mut text);
                    cx.write_node(node, &mut Numbering::default(), &mut text);
                    cx.open.digests.insert(node, Digest::hash(text.as_bytes()));
                },
            )?;
        }
        let mut numbering = Numbering::default();
        start(Tag::OpenLabel, &mut text);
        arguments.iter().for_each(|&argument| write_variable(argument, &mut numbering, &mut text));
        self.write_operand(formula, &mut numbering, &mut text);
        part.inspect(|&part| self.spell_term(part, &mut text));
        let name = Digest::hash(text.as_bytes());
        self.open.scratch = text;
        Ok(name)
    }

    /// A scope is kept apart, so that the names of its own variables do not matter.
    #[inline]
    fn is_written_in_place(&self, expr: ExprId) -> bool {
        self.tree_size(expr) <= LARGEST_IN_PLACE && !self.features(expr).has_any(Features::SCOPE)
    }

    fn write_operand(&mut self, operand: ExprId, numbering: &mut Numbering, text: &mut String) {
        let (negations, core) = self.peel(operand);
        (0..negations).for_each(|_| text.push('~'));
        let digest = match self.is_ground(core) {
            true => self.digest(core),
            false if self.is_written_in_place(core) => {
                return self.write_node(core, numbering, text);
            }
            false => self.open.digests[core],
        };
        text.push('#');
        text.push_str(str::from_utf8(&digest.name()).unwrap_or_default());
        for &variable in self.known_free_variables(core) {
            write_variable(variable, numbering, text);
        }
    }

    /// It recurses only into operands that are written in place.
    fn write_node(&mut self, node: ExprId, numbering: &mut Numbering, text: &mut String) {
        // Most nodes are atoms.
        if let Some(atom) = self.entry(&self.nodes.entries, node).pattern {
            text.push_str("atom ");
            self.write_term(atom, numbering, text);
            return text.push_str("()");
        }
        let (tag, count) = (self.node_parts(node).0, self.node_parts(node).1.len());
        match tag {
            Tag::Open => self.write_kind_and_terms(node, numbering, text),
            connective => text.push(char::from(connective as u8)),
        }
        text.push('(');
        for position in 0..count {
            self.write_operand(self.node_parts(node).1[position], numbering, text);
        }
        text.push(')');
    }

    fn write_kind_and_terms(&self, node: ExprId, numbering: &mut Numbering, text: &mut String) {
        let (kind, terms, bounds) = self.open_parts(node);
        match kind {
            OpenKind::Pattern => text.push_str("atom"),
            OpenKind::Comparison => text.push_str("comparison"),
            OpenKind::Aggregate { function, has_left } => {
                text.extend([if has_left { "bounded" } else { "aggregate" }, function.keyword()]);
            }
            OpenKind::Element { has_literal: true } => text.push_str("literal"),
            OpenKind::Element { has_literal: false } => text.push_str("element"),
            OpenKind::Conditional => text.push_str("conditional"),
            OpenKind::Exists => text.push_str("exists"),
            OpenKind::Forall => text.push_str("forall"),
            OpenKind::TheoryAtom => text.push_str("theory"),
            OpenKind::Directive(_) => text.push_str("directive"),
        }
        let bounds = bounds.iter().map(|&(relation, term)| (Some(relation), term));
        for (relation, term) in terms.iter().map(|&term| (None, term)).chain(bounds) {
            text.push(' ');
            relation.inspect(|relation| text.push_str(relation.symbol()));
            self.write_term(term, numbering, text);
        }
    }

    #[inline]
    fn write_term(&self, term: TermId, numbering: &mut Numbering, text: &mut String) {
        self.spell_term_with(term, text, |variable, text| {
            write_variable(variable, numbering, text)
        });
        // No term holds a NUL.
        text.push('\0');
    }
}

fn start(tag: Tag, text: &mut String) {
    text.clear();
    text.push(char::from(tag as u8));
}

#[inline(always)]
fn write_variable(variable: TermId, numbering: &mut Numbering, text: &mut String) {
    text.push('$');
    match numbering.number(variable) {
        digit @ 0..10 => text.push(char::from(b'0' + digit as u8)),
        number => _ = write!(text, "{number}"),
    }
}
