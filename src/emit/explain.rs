//! Comments that give the formula of each label, in linear space.

use std::collections::VecDeque;
use std::fmt::{self, Write};

use super::names::Names;
use crate::ir::{Context, ExprId, IdMap, Program};
use crate::syntax::Printer;

/// A larger subformula gets a line of its own, so that sharing is never written out twice.
const LARGEST_INLINE: u32 = 16;
const LONGEST_RULE: usize = 60;

/// Writes a line, starting with `comment`, for each label of `program` and each large subformula.
pub(super) fn explain(
    cx: &Context,
    program: &Program,
    names: &mut Names<'_>,
    comment: &str,
    out: &mut dyn Write,
) -> fmt::Result {
    let mut subjects =
        Subjects { cx, names, queue: VecDeque::new(), seen: IdMap::new(), numbered: 0 };
    for atom in
        program.subexpressions(cx).into_iter().filter(|&expr| cx.applied_label(expr).is_some())
    {
        subjects.name(atom);
    }
    while let Some(subject) = subjects.queue.pop_front() {
        write!(out, "{comment}{} = ", subjects.name(subject).unwrap_or_default())?;
        let label = cx.applied_label(subject).and_then(|(label, _)| cx.get(label).as_label());
        match label.map_or(Some(subject), |label| label.formula()) {
            Some(formula) => {
                let is_opened = |expr: ExprId| expr == formula && cx.applied_label(expr).is_none();
                let alias = |expr| if is_opened(expr) { None } else { subjects.name(expr) };
                Printer::new(cx, out, alias).formula(formula)?;
            }
            None => out.write_str("a label of the input")?,
        }
        out.write_char('\n')?;
    }
    for (rule, note) in cx.notes() {
        // A note is one comment, whatever a pass has put in it.
        writeln!(
            out,
            "{comment}plan for `{:.LONGEST_RULE$}`: {}",
            cx.display(*rule),
            note.replace(['\n', '\r'], " ")
        )?;
    }
    Ok(())
}

/// The labels and large subformulas that need a line.
struct Subjects<'a, 'b> {
    cx: &'a Context,
    names: &'a mut Names<'b>,
    queue: VecDeque<ExprId>,
    seen: IdMap<ExprId, u32>,
    numbered: u32,
}

impl Subjects<'_, '_> {
    /// The name of `expr` if it needs a line, which it then gets.
    fn name(&mut self, expr: ExprId) -> Option<String> {
        let label = self.cx.applied_label(expr).map(|(label, _)| self.cx.first_use(label));
        if label.is_none() && self.cx.tree_size(expr) <= LARGEST_INLINE {
            return None;
        }
        let subject = label.unwrap_or(expr);
        let number = *self.seen.get_or_insert_with(subject, || {
            self.queue.push_back(subject);
            self.numbered += u32::from(label.is_none());
            self.numbered
        });
        Some(label.map_or_else(|| format!("@{number}"), |_| self.names.of(expr)))
    }
}
