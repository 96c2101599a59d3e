//! The names of labels in one output.

use super::Labels;
use crate::ir::{AtomId, Context, ExprId, IdMap};

pub(crate) struct Names<'a> {
    cx: &'a Context,
    pub(super) style: Labels,
    numbers: IdMap<AtomId, u32>,
    last_number: u32,
}

impl<'a> Names<'a> {
    pub(crate) fn new(cx: &'a Context, style: Labels) -> Self {
        Self { cx, style, numbers: IdMap::new(), last_number: 0 }
    }

    /// The name of `atom`. Short names count up in the order in which they are asked for.
    pub(super) fn of(&mut self, atom: impl Into<ExprId>) -> String {
        let atom = atom.into();
        self.alias(atom).unwrap_or_else(|| match atom.as_atom() {
            Some(atom) => self.cx.get(atom).to_string(),
            None => self.cx.display(atom).to_string(),
        })
    }

    /// The short name of `expr` with its arguments, if it is a label and short names are wanted.
    #[inline]
    pub(crate) fn alias(&mut self, expr: ExprId) -> Option<String> {
        if self.style == Labels::Short { self.short_name(expr) } else { None }
    }

    fn short_name(&mut self, expr: ExprId) -> Option<String> {
        let (atom, arguments) = self.cx.applied_label(expr)?;
        let name = |number| format!("aux_{number}");
        let number = self.numbers.get_or_insert_with(atom, || {
            self.last_number += 1;
            while self.cx.has_name(&name(self.last_number)) {
                self.last_number += 1;
            }
            self.last_number
        });
        let arguments: Vec<_> =
            arguments.iter().map(|&term| self.cx.display(term).to_string()).collect();
        Some(
            name(*number)
                + &if arguments.is_empty() {
                    String::new()
                } else {
                    format!("({})", arguments.join(","))
                },
        )
    }
}
