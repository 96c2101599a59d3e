//! The digests of formulas that need a grounder, with their variables numbered.
//!
//! Saved translations hold the names made from these, so **no value here may change**.
//! `docs/translations.md` specifies the format.

use std::fmt::Write;

use super::arena::{Digest, OpenKind, Tag};
use super::variables::Numbering;
use super::{Context, ExprId, IrError, TermId};

impl Context {
    /// The name of the label of `formula` over `arguments`, in `part`.
    pub(super) fn open_label_name(
        &mut self,
        formula: ExprId,
        arguments: &[TermId],
        part: Option<TermId>,
    ) -> Result<Digest, IrError> {
        self.free_variables(formula)?;
        let (mut bytes, mut text) = std::mem::take(&mut self.open.scratch);
        self.fill_open(
            formula,
            |cx, node| cx.open.digests.contains(node),
            |cx, node| {
                let digest = cx.open_digest(node, &mut bytes, &mut text);
                cx.open.digests.insert(node, digest);
            },
        )?;

        let mut numbering = Numbering::default();
        arguments.iter().for_each(|&argument| _ = numbering.number(argument));
        text.clear();
        part.inspect(|&part| self.spell_term(part, &mut text));
        bytes.clear();
        bytes.push(Tag::OpenLabel as u8);
        push_number(&mut bytes, arguments.len());
        self.push_operand(formula, &mut numbering, &mut bytes);
        bytes.extend_from_slice(text.as_bytes());
        let name = Digest::hash(&bytes);
        self.open.scratch = (bytes, text);
        Ok(name)
    }

    fn open_digest(&mut self, node: ExprId, bytes: &mut Vec<u8>, text: &mut String) -> Digest {
        let (tag, mut numbering) = (self.node_parts(node).0, Numbering::default());
        bytes.clear();
        bytes.extend([Tag::Open as u8, tag as u8]);
        if tag == Tag::Open {
            text.clear();
            self.spell_open(node, &mut numbering, text);
            push_number(bytes, text.len());
            bytes.extend_from_slice(text.as_bytes());
        }
        for position in 0..self.node_parts(node).1.len() {
            self.push_operand(self.node_parts(node).1[position], &mut numbering, bytes);
        }
        Digest::hash(bytes)
    }

    /// A word for the kind of `node`, and then its terms.
    fn spell_open(&self, node: ExprId, numbering: &mut Numbering, text: &mut String) {
        let (kind, terms, bounds) = self.open_parts(node);
        text.extend(match kind {
            OpenKind::Pattern => ["atom", ""],
            OpenKind::Comparison => ["comparison", ""],
            OpenKind::Aggregate { function, has_left: true } => ["bounded", function.keyword()],
            OpenKind::Aggregate { function, has_left: false } => ["aggregate", function.keyword()],
            OpenKind::Element { has_literal: true } => ["literal", ""],
            OpenKind::Element { has_literal: false } => ["element", ""],
            OpenKind::Conditional => ["conditional", ""],
            OpenKind::Exists => ["exists", ""],
            OpenKind::Forall => ["forall", ""],
            OpenKind::TheoryAtom => ["theory", ""],
            OpenKind::Directive(_) => ["directive", ""],
        });
        let bounds = bounds.iter().map(|&(relation, term)| (relation.symbol(), term));
        for (relation, term) in terms.iter().map(|&term| ("", term)).chain(bounds) {
            text.extend([" ", relation]);
            self.spell_term_with(term, text, |variable, _, text| {
                match numbering.number(variable) {
                    digit @ 0..10 => text.extend(['$', char::from(b'0' + digit as u8)]),
                    number => _ = write!(text, "${number}"),
                }
            });
        }
    }

    /// The digest of `operand`, and the number that each of its free variables has in the parent.
    fn push_operand(&mut self, operand: ExprId, numbering: &mut Numbering, bytes: &mut Vec<u8>) {
        let digest = match self.open_node(operand) {
            Some(node) => (0..operand.unpack().0)
                .fold(self.open.digests[node], |digest, _| digest.under(Tag::Not)),
            None => self.digest(operand),
        };
        bytes.extend_from_slice(digest.as_bytes());
        for &variable in self.known_free_variables(operand) {
            push_number(bytes, numbering.number(variable));
        }
    }
}

fn push_number(bytes: &mut Vec<u8>, number: usize) {
    bytes.extend_from_slice(&(number as u32).to_be_bytes());
}
