//! The digests of ground formulas.

use crate::ir::arena::{AtomKind, Digest, Digests, Tag};
use crate::ir::formulas::negation::Stored;
use crate::ir::{Context, ExprId, IdMap};

impl Context {
    #[inline]
    pub(in crate::ir) fn digest(&mut self, expr: ExprId) -> Digest {
        if let (_, Stored::Node(_)) = expr.unpack() {
            self.fill_digests(expr);
        }
        self.known_digest(&self.labels.digests.of_nodes, expr)
    }

    fn fill_digests(&mut self, root: ExprId) {
        let mut digests = std::mem::take(&mut self.labels.digests);
        let Digests { of_nodes, pending, bytes } = &mut digests;
        let missing = |of_nodes: &IdMap<_, _>, expr: ExprId| match expr.unpack().1 {
            Stored::Node(node) if !of_nodes.contains(node) => Some(node),
            _ => None,
        };
        pending.extend(missing(of_nodes, root));
        while let Some(&node) = pending.last() {
            let ((tag, operands), waiting) = (self.node_parts(node), pending.len());
            if !of_nodes.contains(node) {
                pending.extend(operands.iter().filter_map(|&operand| missing(of_nodes, operand)));
                if pending.len() > waiting {
                    continue;
                }
                let operands = operands.iter().map(|&operand| self.known_digest(of_nodes, operand));
                let digest = Digest::of_node(tag, operands, bytes);
                of_nodes.insert(node, digest);
            }
            pending.pop();
        }
        self.labels.digests = digests;
    }

    #[inline]
    fn known_digest(&self, of_nodes: &IdMap<ExprId, Digest>, expr: ExprId) -> Digest {
        let (negations, stored) = expr.unpack();
        let inner = match stored {
            Stored::Node(node) => of_nodes[node],
            Stored::Atom(atom) => match self.entry(&self.atoms.entries, atom) {
                entry if matches!(entry.kind, AtomKind::Symbol { .. }) => entry.digest,
                label => label.digest.under(Tag::Label),
            },
        };
        (0..negations).fold(inner, |digest, _| digest.under(Tag::Not))
    }
}
