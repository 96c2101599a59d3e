//! `solve-equation`: beside `Y-X = 1` it puts `Y = X+1` and `X = Y-1`, which follow. gringo binds a variable by either of
//! these, where it would test the first on every pair.
#![doc = example!("solve-equation",
    ":- p(X), (q(Y) and Y-X = 1).",
    ":- p(X), q(Y), Y-X = 1, Y = X+1, X = Y-1.")]

use super::linear::solutions;
use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("solve-equation", "solved equation", Action::Contract(offers)).of_comparisons();

fn offers<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Examined<'a>) -> Offers<'a> {
    let (conjunction @ Conjunction { items, .. }, mut offers) = (&at.conjunction, Vec::new());
    for (position, &item) in items.iter().enumerate() {
        let Some((Relation::Equal, sides)) = link(cx, analyses, item) else { continue };
        let mut equations = solutions(cx, sides)?;
        equations.retain(|it| !items.contains(it));
        // One that has been solved for a variable is not solved again.
        let variables = free(cx, item)?;
        let is_solved = |&other: &ExprId| {
            let is_like = |sides: [TermId; 2]| {
                variables.iter().all(|&it| cx.variables_in(sides).any(|own| own == it))
            };
            other != item
                && matches!(link(cx, analyses, other), Some((Relation::Equal, sides)) if is_like(sides))
        };
        if !equations.is_empty() && !items.iter().any(is_solved) && !has_effects(cx, items) {
            equations.insert(0, item);
            offers.push(Offer::of(conjunction.replacing(position, &equations), &[]));
        }
    }
    Ok(offers)
}
