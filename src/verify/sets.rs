//! Programs and atom sets that several checks build.

use crate::ir::{AtomSet, Context, ExprId, IrError, Program};

/// The atoms of `program` that are no labels.
pub(super) fn symbols(cx: &Context, program: &Program) -> AtomSet {
    program.atoms(cx).into_iter().filter(|&atom| cx.get(atom).as_symbol().is_some()).collect()
}

pub(super) fn union(first: &Program, second: &Program) -> Result<Program, IrError> {
    let mut both = first.clone();
    both.merge(second)?;
    Ok(both)
}

/// A program whose only models within `there` are `here` and `there`: facts, and a cycle over the rest.
pub(super) fn context_allowing(cx: &mut Context, here: &AtomSet, there: &AtomSet) -> Program {
    let mut context = Program::new(cx);
    context.extend(here.iter().map(|&atom| cx.rule(&[atom.into()], &[])));
    let rest: Vec<ExprId> = there.difference(here).map(|&atom| atom.into()).collect();
    let links = rest.iter().zip(rest.iter().cycle().skip(1)).filter(|(from, to)| from != to);
    context.extend(links.map(|(&from, &to)| cx.rule(&[to], &[from])));
    context
}
