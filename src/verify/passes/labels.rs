//! Whether each new label means its formula, which is what lets outputs be joined.

use super::faithful::Translation;
use super::fault::Fault;
use crate::ir::{AtomId, Context, ExprId, Program};
use crate::semantics::{HtInterpretation, World};
use crate::solve::{Budget, Search};
use crate::verify::equivalence::ground::countermodel;
use crate::verify::error::VerifyError;
use crate::verify::sets::union;

/// Each label that the pass introduced, with its formula; or `None` if one stands for nothing here.
fn meanings(cx: &Context, translation: Translation<'_>) -> Option<Vec<(AtomId, ExprId)>> {
    let mut known = translation.alphabet(cx);
    let mut pending: Vec<_> = translation.output.atoms(cx);
    let mut meanings = Vec::new();
    while !pending.is_empty() {
        let start = meanings.len();
        for atom in pending.into_iter().filter(|&atom| known.insert(atom)) {
            let formula = cx.get(atom).as_label()?.formula().filter(|&phi| cx.is_ground(phi))?;
            meanings.push((atom, formula));
        }
        let formulas = meanings[start..].iter().map(|&(_, formula)| formula);
        pending = cx.subexpressions(formulas).into_iter().filter_map(ExprId::as_atom).collect();
    }
    Some(meanings)
}

/// `L ↔ φ` for each new label.
pub(in crate::verify) fn definitions(
    cx: &mut Context,
    translation: Translation<'_>,
) -> Option<Program> {
    let mut program = Program::new(cx);
    for (label, formula) in meanings(cx, translation)? {
        program
            .extend([cx.rule(&[label.into()], &[formula]), cx.rule(&[formula], &[label.into()])]);
    }
    Some(program)
}

fn wrong_label(cx: &Context, formula: ExprId) -> Fault {
    Fault::WrongLabel(format!("{:.1000}", cx.display(formula)))
}

/// A label that holds in an answer set of the output, while its formula does not.
pub(in crate::verify) fn wrong_in_an_answer_set(
    cx: &mut Context,
    translation: Translation<'_>,
    budget: &Budget,
) -> Result<Option<Fault>, VerifyError> {
    let meanings = meanings(cx, translation).unwrap_or_default();
    if meanings.is_empty() {
        return Ok(None);
    }
    let lies: Vec<_> =
        meanings.iter().map(|&(label, formula)| (label.into(), cx.not(formula))).collect();
    let lies: Vec<_> = lies.into_iter().map(|pair| cx.and(<[ExprId; 2]>::from(pair))).collect();
    let some_lie = cx.or(lies.iter().copied());
    let no_lie = cx.not(some_lie);
    let mut lying = translation.output.clone();
    lying.insert(cx.rule(&[], &[no_lie]));
    let Some(atoms) = Search::new(cx, &lying, budget).next(cx)? else { return Ok(None) };
    let model = HtInterpretation::new(atoms.clone(), atoms);
    let position = lies.iter().position(|&lie| model.is_true(cx, World::There, lie));
    Ok(position.map(|position| wrong_label(cx, meanings[position].1)))
}

/// A label in a rule of the output that does not follow from the input, once labels mean their formulas.
pub(in crate::verify) fn wrong_when_joined(
    cx: &mut Context,
    translation: Translation<'_>,
    budget: &Budget,
) -> Result<Option<Fault>, VerifyError> {
    let Some(defined) = definitions(cx, translation).filter(|rules| !rules.is_empty()) else {
        return Ok(None);
    };
    let premises = union(translation.input, &defined)?;
    let Some(model) = countermodel(cx, &premises, translation.output, budget)? else {
        return Ok(None);
    };
    let broken = translation.output.iter().map(|rule| {
        let mut alone = Program::new(cx);
        alone.insert(rule);
        alone
    });
    let mut atoms = broken.filter(|rule| !model.is_model(cx, rule)).flat_map(|rule| rule.atoms(cx));
    Ok(atoms.find_map(|atom| cx.get(atom).as_label()?.formula()).map(|phi| wrong_label(cx, phi)))
}
