//! `least-as-min`: φ(U) ∧ t(U) < s becomes ∃U φ(U) ∧ `M = #min{ t(U) : φ(U) }` ∧ M < s, and likewise for `<=`, and with `#max`
//! for `>` and `>=`. Over facts the first grounds once for each pair of U and s, and the second once for each of either.
//!
//! Nothing else may use U, and no recursion may run through φ. The conjunction must be no condition, since aggregates do
//! not nest.
#![doc = example!("least-as-min",
    "#show T : due(T), (at(Y,S) and S < T).",
    "#show T : due(T), M = #min{ S1 : at(Y1,S1) }, M < T.")]

use super::extremes::{Extreme, extremes};
use super::pairs_as_count::local_element;
use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("least-as-min", "least or greatest value", Action::Contract(offers))
        .of_comparisons();

fn offers<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Examined<'a>) -> Offers<'a> {
    let mut offers = Vec::new();
    // gringo would warn of the weights that the extreme of no values gives.
    if analyses.has_variable_weight {
        return Ok(offers);
    }
    for extreme in &extremes(cx, analyses, at)? {
        let Extreme { comparison, part, hidden, term, relation, bound, rest } = extreme;
        let mut rest = rest.clone();
        // The least of no values is `#sup`, which is below nothing, but is equal to itself.
        if !extreme.is_strict() || !extreme.shared(cx)?.is_empty() {
            let mut witness = part.clone();
            if !analyses.is_total(cx, *comparison) {
                witness.push(compare(cx, *term, Relation::LessEqual, *term)?);
            }
            let witness = cx.and(witness);
            rest.push(cx.expr(Expr::Exists(hidden, witness))?);
        }
        let element = local_element(cx, analyses, part, hidden, *comparison, *term)?;
        let value = analyses.new_variable(cx, *comparison, "M", *term)?;
        let function =
            if extreme.is_least() { AggregateFunction::Min } else { AggregateFunction::Max };
        rest.push(aggregate(cx, value, Relation::Equal, function, &[element])?);
        rest.push(compare(cx, value, *relation, *bound)?);
        offers.push(Offer::of(at.conjunction.with_items(rest), &[]));
    }
    Ok(offers)
}
