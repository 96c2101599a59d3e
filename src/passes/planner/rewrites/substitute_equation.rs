//! `substitute-equation`: χ ∧ X = Y becomes χ with X for Y, as a person would write it. Pairs can then be told by their shape.
//!
//! Y may occur only in literals of the conjunction itself, and X must stay global.
#![doc = example!("substitute-equation", ":- p(X,Y), (X = Y and q(Y)).", ":- p(X,X), q(X).")]

use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("substitute-equation", "substituted equation", Action::Simplify(simplify))
        .of_comparisons();

fn simplify<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Conjunction<'a>) -> Simpler<'a> {
    let Conjunction { items, place, .. } = at;
    // Each substitution copies the conjunction, so a long one is left alone.
    for (position, &item) in items.iter().enumerate().filter(|_| items.len() <= SMALL as usize) {
        let Some((Relation::Equal, [left, right])) = link(cx, analyses, item) else { continue };
        let are_variables = [left, right].iter().all(|&it| cx.get(it).as_variable().is_some());
        if left == right || !are_variables {
            continue;
        }
        let compound: Items =
            items.iter().copied().filter(|&it| !analyses.is_plain_literal(cx, it)).collect();
        let mut fixed = free_in_all(cx, at.with_items(compound).formulas())?;
        fixed.extend(place.used_outside.iter().copied());
        let Some((from, to)) =
            [(right, left), (left, right)].into_iter().find(|it| !fixed.contains(it.0))
        else {
            continue;
        };
        let (mut names, mut rest) = (SmallMap::default(), items.clone());
        names.get_or_insert_with(from, || to);
        rest.remove(position);
        for item in &mut rest {
            if free(cx, *item)?.contains(&from) {
                *item = renamed(cx, *item, &names)?;
            }
        }
        // Without the equation, a variable that only conditions have would turn local.
        if place.used_outside.contains(&to) || outer_variables(cx, &rest)?.contains(to) {
            return Ok(Some(smallvec![at.with_items(rest)]));
        }
    }
    Ok(None)
}
