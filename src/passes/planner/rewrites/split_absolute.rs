//! `split-absolute`: `|s| = t` becomes the two cases `s = t` and `s = -t`, each with `t >= 0`. For `|s| = |t|` they need no
//! such test. Each case can then be solved for a variable, or give a key to count pairs by.
//!
//! The term s must be arithmetic. The rewrite does not apply where a second copy would count twice.
#![doc = example!("split-absolute",
    ":- q(X,Y), (q(U,V) and |X-U| = |Y-V|).",
    ":- q(X,Y), q(U,V), X-U = Y-V. :- q(X,Y), q(U,V), X-U = -(Y-V).")]

use super::linear::is_integer;
use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("split-absolute", "split absolute value", Action::Expand(offers)).of_comparisons();

fn offers<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Examined<'a>) -> Offers<'a> {
    let conjunction @ Conjunction { items, place, .. } = &at.conjunction;
    for (position, &item) in items.iter().enumerate().filter(|_| !place.is_single) {
        let inside = |term| match cx.get(term) {
            Term::Operation(Operator::Absolute, &[inner]) => Some(inner),
            _ => None,
        };
        let mut equations = both_ways(cx, analyses, item).filter(|it| it.1 == Relation::Equal);
        let Some((signed, other)) = equations.find_map(|(one, _, other)| {
            Some((inside(one).filter(|&it| is_integer(cx, it))?, other))
        }) else {
            continue;
        };
        // A constant gives a range, which needs no second copy.
        if cx.is_value(other) || has_effects(cx, items) {
            continue;
        }
        let (size, mut tests) = (inside(other).unwrap_or(other), Items::new());
        if size == other {
            let zero = cx.term(Term::Number(0))?;
            tests.push(compare(cx, size, Relation::GreaterEqual, zero)?);
        }
        let mut cases = Conjunctions::new();
        for value in [size, cx.term(Term::Operation(Operator::Minus, &[size]))?] {
            let equation = compare(cx, signed, Relation::Equal, value)?;
            cases.push(conjunction.replacing(position, &[&[equation], &tests[..]].concat()));
        }
        // The next one is split in each of the cases.
        return Ok(vec![Offer::of_all(cases, &[])]);
    }
    Ok(Vec::new())
}
